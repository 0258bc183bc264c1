//! Decompositions for polynomial conditions, as `identic cad` prints them.

use std::convert::Infallible;

use super::cells::{Cells, Description};
use super::convert::to_formula;
use super::coordinates::Coordinates;
use crate::algebra::Var;
use crate::cad::{self, Basis, Clause, Formula, Probe, Space, Test, Tree};
use crate::model::{Condition, Kind, Scope};

/// What is the same throughout each cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// The sign of every polynomial.
    Sign,
    /// The truth of every formula, by equational constraints.
    TruthTable,
    /// The truth of every formula, by local projection.
    Local,
}

pub struct Request<'a> {
    pub scope: &'a Scope,
    pub formulas: &'a [Condition],
    /// All variables, base line first, or none to have them ordered.
    pub order: &'a [String],
    pub method: Method,
    /// Leave a cylinder whole where the levels below already decide every formula.
    pub partial: bool,
}

pub struct Decomposition {
    pub order: Vec<String>,
    writer: Cells,
    tree: Tree<Vec<bool>>,
}

struct Truth<'a> {
    formulas: &'a [Formula],
    partial: bool,
}

impl Test for Truth<'_> {
    type Label = Vec<bool>;
    type Halt = Infallible;

    fn at(&mut self, probe: &mut Probe) -> Result<Vec<bool>, Infallible> {
        Ok(self
            .formulas
            .iter()
            .map(|formula| formula.truth(probe))
            .collect())
    }

    fn is_final(&self, _: &Vec<bool>) -> bool {
        self.partial
    }
}

fn given_order(coordinates: &Coordinates, request: &Request) -> Result<Vec<Var>, String> {
    let mut order = Vec::new();
    for name in request.order {
        match coordinates.find(name) {
            Some(var) if order.contains(&var) => {
                return Err(format!("`{name}` is in the order twice"));
            }
            Some(var) => order.push(var),
            None => return Err(format!("`{name}` is in the order but in no formula")),
        }
    }
    match coordinates
        .real()
        .into_iter()
        .find(|(var, _)| !order.contains(var))
    {
        Some((_, name)) => Err(format!("the order leaves out `{name}`")),
        None => Ok(order),
    }
}

pub fn decompose(request: &Request) -> Result<Decomposition, String> {
    if let Some(variable) = request
        .scope
        .variables
        .iter()
        .find(|v| v.kind != Kind::Real)
    {
        return Err(format!("`{}` must be real", variable.name));
    }
    let coordinates = Coordinates::new(request.scope)?;
    let formulas = request
        .formulas
        .iter()
        .map(|formula| to_formula(&coordinates, formula));
    let mut formulas: Vec<_> = formulas.collect::<Result<_, _>>()?;
    let basis = &Basis::default();
    let polys = Formula::And(formulas.clone()).irreducibles(basis);
    let space = &Space::new(match request.order {
        [] => cad::choose_order(
            basis,
            &polys,
            &coordinates.real().iter().map(|v| v.0).collect::<Vec<_>>(),
            &[],
        ),
        _ => given_order(&coordinates, request)?,
    });
    if request.method == Method::TruthTable {
        formulas = cad::preconditioned(basis, space, formulas);
    }
    let test = &mut Truth {
        formulas: &formulas,
        partial: request.partial,
    };
    let Ok(tree) = match request.method {
        Method::Sign => cad::decompose(
            basis,
            space,
            vec![Clause {
                equation: polys,
                others: Vec::new(),
            }],
            test,
        ),
        Method::TruthTable => cad::decompose(
            basis,
            space,
            formulas
                .iter()
                .flat_map(|f| f.clauses(basis, space))
                .collect(),
            test,
        ),
        Method::Local => cad::decompose_locally(basis, space, test).map(Tree::coarsened),
    };
    let writer = Cells::new(&coordinates, space.order.clone());
    let name = |&var| writer.name(var).to_string();
    Ok(Decomposition {
        order: space.order.iter().map(name).collect(),
        writer,
        tree,
    })
}

impl Decomposition {
    /// The number of cells at the top level.
    pub fn count(&self) -> usize {
        self.tree.len()
    }

    pub fn cells(&self) -> Vec<Description> {
        let mut cells = Vec::new();
        self.writer
            .describe(&self.tree, &[], &Condition::TRUE, &mut cells);
        cells
    }

    /// A cylindrical formula for the union of the formulas' solutions.
    pub fn solution(&self) -> Condition {
        self.writer.solution(0, &self.tree)
    }
}
