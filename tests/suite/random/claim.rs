//! A claim under test, and what it says at a point.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use rug::Complex;

use super::evaluate::{Place, Point, if_defined};
use super::formula::{self, Term, Test};
use super::number::{Arithmetic, Stop};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Complex,
    Real,
    Integer,
}

/// A variable's name gives its kind.
const VARIABLES: [(&str, Kind); 9] = [
    ("z", Kind::Complex),
    ("w", Kind::Complex),
    ("x", Kind::Real),
    ("y", Kind::Real),
    ("s", Kind::Real),
    ("t", Kind::Real),
    ("u", Kind::Real),
    ("m", Kind::Integer),
    ("n", Kind::Integer),
];

pub struct Claim {
    pub seed: u64,
    pub text: String,
    pub real_values: bool,
    is_rewrite: bool,
    pub variables: Vec<(&'static str, Kind)>,
    pub sides: [Term; 2],
    pub condition: Test,
}

pub enum Finding {
    /// The condition is false, or a side that must be defined is not.
    Silent,
    /// The left side minus the right.
    Gap(Complex),
    /// A rewrite loses its value.
    Lost,
}

impl Finding {
    pub fn is_failure(&self) -> bool {
        match self {
            Self::Silent => false,
            Self::Gap(gap) => !gap.is_zero(),
            Self::Lost => true,
        }
    }
}

impl Claim {
    pub fn new(seed: u64, text: &str, real_values: bool) -> Self {
        let (equation, condition) = text.split_once(" where ").unwrap_or((text, "true"));
        let rewrite = equation.split_once(" -> ");
        let (left, right) = rewrite.or(equation.split_once(" = ")).unwrap();
        let mut claim = Self {
            seed,
            text: text.into(),
            real_values,
            is_rewrite: rewrite.is_some(),
            variables: Vec::new(),
            sides: [left, right].map(|side| formula::term(side).unwrap()),
            condition: formula::test(condition).unwrap(),
        };
        let variables = VARIABLES.into_iter().filter(|(x, _)| claim.mentions(x));
        claim.variables = variables.collect();
        claim
    }

    /// A claim in any variables: those in `kinds`, where the last entry counts, and else complex ones.
    pub fn declared(text: &'static str, kinds: &[(&str, Kind)], real_values: bool) -> Self {
        let claim = Self::new(0, text, real_values);
        let is_variable = |word: &&str| claim.mentions(word) && !["i", "e", "pi"].contains(word);
        let names: BTreeSet<_> = formula::tokens(text)
            .into_iter()
            .filter(is_variable)
            .collect();
        let kind = |name| match kinds
            .iter()
            .rfind(|entry| entry.0 == name)
            .map_or(Kind::Complex, |entry| entry.1)
        {
            Kind::Complex if real_values => Kind::Real,
            kind => kind,
        };
        Self {
            variables: names.into_iter().map(|name| (name, kind(name))).collect(),
            ..claim
        }
    }

    /// The sides and the operands of the condition.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.sides.iter().chain(self.condition.operands())
    }

    fn mentions(&self, name: &str) -> bool {
        self.terms().any(|term| term.mentions(name))
    }

    pub fn varies(&self, term: &Term) -> bool {
        self.variables.iter().any(|(name, _)| term.mentions(name))
    }

    pub fn name(&self) -> String {
        format!("seed_{}", self.seed)
    }

    pub fn declarations(&self) -> impl Iterator<Item = String> {
        self.variables.iter().map(|(name, kind)| match kind {
            Kind::Complex => format!("complex {name}"),
            Kind::Real => format!("real {name}"),
            Kind::Integer => format!("integer {name}"),
        })
    }

    pub fn place<'a>(&self, point: &'a Point, arithmetic: Arithmetic) -> Place<'a> {
        Place {
            point,
            real_values: self.real_values,
            arithmetic,
        }
    }

    pub fn finding(&self, place: Place) -> Result<Finding, Stop> {
        if !place.truth(&self.condition)? {
            return Ok(Finding::Silent);
        }
        let Some(left) = if_defined(place.value(&self.sides[0]))? else {
            return Ok(Finding::Silent);
        };
        Ok(match if_defined(place.value(&self.sides[1]))? {
            Some(right) => Finding::Gap(place.arithmetic.settle(left - right)?),
            None if self.is_rewrite => Finding::Lost,
            None => Finding::Silent,
        })
    }
}

/// The claim with its declarations, so that it means the same anywhere in a file.
impl Display for Claim {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let values = if self.real_values { "real" } else { "complex" };
        writeln!(f, "values {values}")?;
        for declaration in self.declarations() {
            writeln!(f, "{declaration}")?;
        }
        writeln!(f, "{}: {}", self.name(), self.text)
    }
}
