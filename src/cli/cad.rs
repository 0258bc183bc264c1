//! `identic cad`

use std::io::{self, Write};

use serde_json::json;

use super::Exit;
use crate::model::{Kind, Scope, parse_condition};
use crate::polynomial::{self, Decomposition, Request};
use crate::report::output::human;
use crate::report::{Diagnostic, FileReport, printable};

/// Decompose real space into cells for polynomial conditions
#[derive(clap::Args)]
pub struct Arguments {
    /// Such as 'x^2 + y^2 = 1 and x*y < 1/4'
    #[arg(value_name = "FORMULA", required = true)]
    formulas: Vec<String>,
    /// What is the same throughout each cell
    #[arg(long, value_enum, default_value = "local")]
    method: Method,
    /// All variables, base line first [default: chosen from the polynomials]
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    order: Vec<String>,
    /// Leave a cylinder whole where the levels below it decide every formula
    #[arg(long)]
    partial: bool,
    /// Print only the order and the number of cells
    #[arg(long)]
    count: bool,
    /// How to print the cells
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// The sign of every polynomial
    Sign,
    /// The truth of every formula, using equational constraints
    Tti,
    /// The truth of every formula, using local projection
    Local,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Human,
    Json,
}

pub fn run(arguments: &Arguments) -> io::Result<Exit> {
    let (mut scope, mut formulas) = (Scope::default(), Vec::new());
    for text in &arguments.formulas {
        match parse_condition(text, Kind::Real) {
            Ok((own, formula)) => {
                scope.variables.extend(own.variables);
                formulas.push(formula);
            }
            Err(error) => {
                let file = FileReport::new("FORMULA".into(), Ok(text));
                let excerpt = human::render(&file, &Diagnostic::from(&error));
                writeln!(anstream::stderr(), "{}", excerpt.trim_end())?;
                return Ok(Exit::BadInput);
            }
        }
    }
    scope.variables.sort_by(|a, b| a.name.cmp(&b.name));
    scope.variables.dedup();
    let order: Vec<_> = arguments
        .order
        .iter()
        .map(|name| name.trim().to_owned())
        .collect();
    let request = Request {
        scope: &scope,
        formulas: &formulas,
        order: &order,
        partial: arguments.partial,
        method: match arguments.method {
            Method::Sign => polynomial::Method::Sign,
            Method::Tti => polynomial::Method::TruthTable,
            Method::Local => polynomial::Method::Local,
        },
    };
    let found = polynomial::decompose(&request)
        .map_err(|why| io::Error::other(printable(&why).to_string()))?;
    let out = &mut io::BufWriter::new(io::stdout().lock());
    match arguments.format {
        Format::Human => write_human(out, &found, arguments.count)?,
        Format::Json => writeln!(out, "{:#}", to_json(&found, arguments.count))?,
    }
    out.flush().map(|()| Exit::Passed)
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let texts: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(", ")
}

fn write_human(out: &mut impl Write, found: &Decomposition, count_only: bool) -> io::Result<()> {
    writeln!(
        out,
        "order: {}\ncells: {}",
        joined(&found.order),
        found.count()
    )?;
    if count_only {
        return Ok(());
    }
    for cell in found.cells() {
        writeln!(
            out,
            "  ({}) {}: {}",
            joined(&cell.index),
            joined(&cell.truth),
            cell.condition
        )?;
    }
    writeln!(out, "solution: {}", found.solution())
}

fn to_json(found: &Decomposition, count_only: bool) -> serde_json::Value {
    let mut object = json!({"version": 1, "order": found.order, "cells": found.count()});
    if !count_only {
        let cells = found.cells().into_iter().map(|cell| {
            let sample = cell.sample.iter().map(|(name, value)| (name.to_string(), json!(value.to_string())));
            let sample: serde_json::Map<_, _> = sample.collect();
            json!({"index": cell.index, "where": cell.condition.to_string(), "sample": sample, "truth": cell.truth})
        });
        object["decomposition"] = cells.collect();
        object["solution"] = found.solution().to_string().into();
    }
    object
}
