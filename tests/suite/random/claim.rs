//! A claim under test, and what it says at a point.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use rug::Complex;

use super::evaluate::{Place, Point, if_defined};
use super::formula::{self, Term, Test};
use super::number::{Arithmetic, Stop, complex};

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
    /// Two, or more for a derivation.
    pub sides: Vec<Term>,
    /// For each step, its comparison unless it is an equation.
    pub comparisons: Vec<Option<Test>>,
    pub condition: Test,
}

pub enum Finding {
    /// The condition is false, or a side that must be defined is not.
    Silent,
    /// The left side minus the right, and for an inequality whether it is false.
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

/// The sides of a statement, and its comparisons. Those of an inference differ by 1 where it loses a
/// solution, and by -1 where it gains one.
fn read(statement: &str) -> (Vec<Term>, Vec<Option<Test>>) {
    let truth = |text: &str| Term::Holds(formula::test(text).unwrap().into());
    if let Some((before, after)) = statement.split_once(" <=> ") {
        return (vec![truth(before), truth(after)], vec![None]);
    }
    if let Some((before, after)) = statement.split_once(" => ") {
        return (
            vec![
                truth(&format!("({before}) and not ({after})")),
                truth("false"),
            ],
            vec![None],
        );
    }
    let chain = formula::test(statement).unwrap();
    let steps = chain.comparisons();
    let sides = [steps[0].1[0]]
        .into_iter()
        .chain(steps.iter().map(|step| step.1[1]));
    let mut sides: Vec<_> = sides.cloned().collect();
    if let [Term::Call(name, arguments), result] = &sides[..]
        && name == "integral"
    {
        sides = vec![
            Term::Call("diff".into(), vec![result.clone(), arguments[1].clone()]),
            arguments[0].clone(),
        ];
    }
    let inequality = |(test, _): &(&Test, _)| {
        (!matches!(test, Test::Equality(_, true, _))).then(|| (*test).clone())
    };
    (sides, steps.iter().map(inequality).collect())
}

impl Claim {
    pub fn new(seed: u64, text: &str, real_values: bool) -> Self {
        let (equation, condition) = text.split_once(" where ").unwrap_or((text, "true"));
        let (sides, comparisons) = read(&equation.replace(" -> ", " = "));
        let mut claim = Self {
            seed,
            text: text.into(),
            real_values,
            is_rewrite: equation.contains(" -> "),
            variables: Vec::new(),
            sides,
            comparisons,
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

    /// That is all that `identic prove` looks at.
    pub fn first_step(mut self) -> Self {
        self.sides.truncate(2);
        self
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
        let mut whole = Finding::Gap(complex(0));
        for (sides, comparison) in self.sides.windows(2).zip(&self.comparisons) {
            match self.step(place, sides, comparison.as_ref())? {
                failure if failure.is_failure() => return Ok(failure),
                Finding::Silent => whole = Finding::Silent,
                _ => {}
            }
        }
        Ok(whole)
    }

    fn step(
        &self,
        place: Place,
        sides: &[Term],
        comparison: Option<&Test>,
    ) -> Result<Finding, Stop> {
        let Some(left) = if_defined(place.value(&sides[0]))? else {
            return Ok(Finding::Silent);
        };
        Ok(match (if_defined(place.value(&sides[1]))?, comparison) {
            (Some(_), Some(test)) => Finding::Gap(complex(i32::from(!place.truth(test)?))),
            (Some(right), None) => Finding::Gap(place.arithmetic.settle(left - right)?),
            (None, _) if self.is_rewrite => Finding::Lost,
            (None, _) => Finding::Silent,
        })
    }

    /// Whether a failure may come without a difference although both sides are defined.
    pub fn is_comparison(&self) -> bool {
        self.comparisons != [None]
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
