//! The surfaces on which something may happen: cuts, poles and the boundaries of conditions.

use super::claim::{Claim, Kind};
use super::evaluate::TURNING_VALUE;
use super::formula::{Term, Test};

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Re,
    Im,
}

/// Where this part of the term meets this level.
#[derive(Clone, PartialEq)]
pub struct Edge {
    pub term: Term,
    pub part: Part,
    pub level: f64,
}

struct Edges<'a> {
    claim: &'a Claim,
    found: Vec<Edge>,
}

/// The edges of the claim, and of conditions reported about it.
pub fn edges(claim: &Claim, reported: &[&Test]) -> Vec<Edge> {
    let mut edges = Edges::new(claim);
    for test in reported
        .iter()
        .copied()
        .chain([&claim.condition])
        .chain(claim.comparisons.iter().flatten())
    {
        edges.of_comparisons(test);
    }
    let terms = reported.iter().flat_map(|test| test.operands());
    for term in terms.chain(claim.terms()).flat_map(Term::parts) {
        edges.of_operation(term);
    }
    for term in claim.terms().flat_map(Term::parts) {
        edges.of_meeting_roots(term);
    }
    edges.found
}

/// Where a comparison of the test may change its truth, cuts aside.
pub fn boundaries(claim: &Claim, test: &Test) -> Vec<Edge> {
    let mut edges = Edges::new(claim);
    edges.of_comparisons(test);
    edges.found
}

/// For each comparison that can only be true on a thin set, the equations of that set.
pub fn equations(claim: &Claim, test: &Test) -> Vec<Vec<Edge>> {
    let of_each = test.comparisons().into_iter().map(|(comparison, pair)| {
        let mut edges = Edges::new(claim);
        match comparison {
            Test::Equality(_, true, _) => edges.of_comparisons(comparison),
            Test::Order(..) => edges.of_being_real(pair),
            _ => {}
        }
        edges.found
    });
    of_each.filter(|found| !found.is_empty()).collect()
}

impl<'a> Edges<'a> {
    fn new(claim: &'a Claim) -> Self {
        let found = Vec::new();
        Self { claim, found }
    }

    fn add(&mut self, term: &Term, re: &[f64], im: &[f64]) {
        let im = if self.may_be_complex(term) { im } else { &[] };
        for (part, levels) in [(Part::Re, re), (Part::Im, im)] {
            for &level in levels {
                let term = term.clone();
                let edge = Edge { term, part, level };
                if self.claim.varies(&edge.term) && !self.found.contains(&edge) {
                    self.found.push(edge);
                }
            }
        }
    }

    fn of_comparisons(&mut self, test: &Test) {
        for (comparison, [a, b]) in test.comparisons() {
            let gap = Term::binary(a.clone(), '-', b.clone());
            if matches!(comparison, Test::Equality(..)) {
                self.add(&gap, &[0.0], &[0.0]);
            } else {
                self.add(&gap, &[0.0], &[]);
                self.of_being_real([a, b]);
            }
        }
    }

    fn of_being_real(&mut self, terms: [&Term; 2]) {
        for term in terms {
            self.add(term, &[], &[0.0]);
        }
    }

    fn of_operation(&mut self, term: &Term) {
        let mut add = |term: &Term, re: &[f64], im: &[f64]| self.add(term, re, im);
        match term {
            Term::Binary('/', _, divisor) => add(divisor, &[0.0], &[0.0]),
            Term::Binary('^', base, power) if !matches!(**power, Term::Number(_)) => {
                add(base, &[0.0], &[0.0]);
            }
            Term::Holds(test) => self.of_comparisons(test),
            Term::Call(name, arguments) => match (name.as_str(), &arguments[0]) {
                ("re" | "im" | "conj" | "rootof" | "exp" | "sin" | "cos" | "if" | "diff", _) => {}
                ("max" | "min", a) => add(
                    &Term::binary(a.clone(), '-', arguments[1].clone()),
                    &[0.0],
                    &[0.0],
                ),
                ("mod" | "fmod", a) => add(
                    &Term::binary(a.clone(), '/', arguments[1].clone()),
                    &[0.0, 1.0, -1.0],
                    &[0.0],
                ),
                ("copysign", _) => add(&arguments[1], &[0.0], &[0.0]),
                ("trunc" | "log1p", z) => add(z, &[0.0, 1.0, -1.0], &[0.0]),
                ("abs" | "arg" | "atan2", z) => add(z, &[0.0], &[0.0]),
                ("atan" | "acot" | "asinh" | "acsch", z) => add(z, &[0.0], &[0.0, 1.0, -1.0]),
                ("unwind", z) => add(&Term::Call("exp".into(), vec![z.clone()]), &[], &[0.0]),
                (_, z) if name.starts_with('a') || name == "floor" || name == "ceil" => {
                    add(z, &[0.0, 1.0, -1.0], &[0.0]);
                }
                (_, z) => add(z, &[0.0], &[0.0]),
            },
            _ => {}
        }
    }

    fn of_meeting_roots(&mut self, term: &Term) {
        if let Term::Call(name, arguments) = term
            && name == "rootof"
            && self.claim.varies(term)
        {
            for k in [1, 2] {
                let arguments = [&arguments[..2], &[Term::Number(k.into())]].concat();
                self.add(&Term::Call(TURNING_VALUE.into(), arguments), &[0.0], &[]);
            }
        }
    }

    fn may_be_complex(&self, term: &Term) -> bool {
        const REAL: [&str; 7] = ["re", "im", "abs", "arg", "atan2", "rootof", TURNING_VALUE];
        match term {
            _ if self.claim.real_values => false,
            Term::Number(_) | Term::Holds(_) => false,
            Term::Name(name) => {
                name == "i"
                    || self
                        .claim
                        .variables
                        .iter()
                        .any(|x| x.0 == name && x.1 == Kind::Complex)
            }
            Term::Binary('^', _, power) if !matches!(**power, Term::Number(_)) => true,
            Term::Binary(_, a, b) => self.may_be_complex(a) || self.may_be_complex(b),
            Term::Call(name, _) => !REAL.contains(&name.as_str()),
        }
    }
}
