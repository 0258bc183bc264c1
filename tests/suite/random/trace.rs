//! Evaluates the steps of a proof: each point lies in one cell, and meets all that cell's facts.

use rug::Complex;
use serde_json::Value as Json;

use super::claim::Claim;
use super::evaluate::{Place, Point, if_defined};
use super::formula::{self, Term, Test};
use super::judge::{Evidence, at, require, text};
use super::number::{Arithmetic, Stop};
use super::points::Sampler;

/// The sampler looks for the edges of about this many facts.
const SAMPLED_FACTS: usize = 40;

struct Coordinate<'a> {
    name: &'a str,
    value: Term,
    /// Stands in where the value is undefined.
    default: Term,
}

enum Node {
    /// Indices of facts.
    Leaf(Vec<usize>),
    Cells(Vec<(Test, Node)>),
}

struct Trace<'a> {
    coordinates: Vec<Coordinate<'a>>,
    facts: Vec<(&'a str, Test)>,
    root: Node,
}

pub fn check(claim: &Claim, json: &Json, evidence: &mut Evidence) -> Result<(), String> {
    let trace = Trace::read(json)?;
    // A trace speaks of complex values, also under `values real`.
    let claim = &Claim::new(claim.seed, &claim.text, false);
    let facts = trace.facts.iter().map(|(_, fact)| fact);
    let sampled: Vec<_> = facts
        .step_by(1 + trace.facts.len() / SAMPLED_FACTS)
        .collect();
    let mut sampler = Sampler::new(claim);
    for point in [sampler.generic(), sampler.special(&sampled, &[])].concat() {
        match at(&point, trace.check_point(&point))? {
            None => evidence.refused_points += 1,
            Some(facts) => {
                evidence.points += 1;
                evidence.facts += facts;
            }
        }
    }
    evidence.traces += 1;
    Ok(())
}

fn each<'a, T>(
    json: &'a Json,
    read: impl Fn(&'a Json) -> Result<T, String>,
) -> Result<Vec<T>, String> {
    let items = json
        .as_array()
        .ok_or_else(|| format!("{json} is no list"))?;
    items.iter().map(read).collect()
}

fn place<'a>(point: &'a [(&'a str, Complex)]) -> Place<'a> {
    Place {
        point,
        real_values: false,
        arithmetic: Arithmetic::Judging,
    }
}

impl Node {
    fn read(json: &Json, facts: usize) -> Result<Self, String> {
        if json["cells"].is_null() {
            let index = |json: &Json| {
                let index = json.as_u64().map(|k| k as usize).filter(|k| *k < facts);
                index.ok_or_else(|| format!("there is no fact {json}"))
            };
            return each(&json["facts"], index).map(Self::Leaf);
        }
        let cell = |json: &Json| {
            let condition = formula::test(text(&json["where"])?)?;
            Ok((condition, Self::read(&json["node"], facts)?))
        };
        each(&json["cells"], cell).map(Self::Cells)
    }

    /// The facts of the cell in which these coordinates lie.
    fn facts(&self, coordinates: Place) -> Result<&[usize], Stop> {
        let cells = match self {
            Self::Leaf(facts) => return Ok(facts),
            Self::Cells(cells) => cells,
        };
        let mut homes = Vec::new();
        for (condition, node) in cells {
            homes.extend(coordinates.truth(condition)?.then_some(node));
        }
        require(!homes.is_empty(), "no cell has the point")?;
        require(homes.len() == 1, "cells overlap")?;
        homes[0].facts(coordinates)
    }
}

impl<'a> Trace<'a> {
    fn read(json: &'a Json) -> Result<Self, String> {
        let coordinates = each(&json["coordinates"], |json| {
            Ok(Coordinate {
                name: text(&json["name"])?,
                value: formula::term(text(&json["value"])?)?,
                default: formula::term(text(&json["default"])?)?,
            })
        })?;
        let facts = each(&json["facts"], |json| {
            Ok((text(json)?, formula::test(text(json)?)?))
        })?;
        Ok(Self {
            root: Node::read(&json["root"], facts.len())?,
            coordinates,
            facts,
        })
    }

    /// How many facts are confirmed.
    fn check_point(&self, point: &Point) -> Result<usize, Stop> {
        let (here, mut image) = (place(point), Vec::new());
        for coordinate in &self.coordinates {
            let value = if_defined(here.value(&coordinate.value))?;
            let value = value.map_or_else(|| here.value(&coordinate.default), Ok);
            require(value != Err(Stop::Undefined), "a default is undefined")?;
            image.push((coordinate.name, value?));
        }
        let mut confirmed = 0;
        for &index in self.root.facts(place(&image))? {
            let (text, fact) = &self.facts[index];
            match here.truth(fact) {
                Ok(true) => confirmed += 1,
                Ok(false) => return Err(Stop::Invalid(format!("`{text}` is false"))),
                Err(Stop::Unsure) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(confirmed)
    }
}
