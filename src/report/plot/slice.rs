//! The plane or line of a picture, among the dimensions of a claim.

use std::sync::Arc;

use crate::model::{Expr, Kind, Variable, Witness};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Re,
    Im,
}

/// What a variable stands for in a picture.
#[derive(Clone)]
pub enum Binding {
    Plane,
    Axis(Part),
    Fixed(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    ComplexPlane,
    RealPlane,
    RealLine,
    Integers,
}

impl Space {
    pub fn is_line(self) -> bool {
        matches!(self, Self::RealLine | Self::Integers)
    }
}

pub struct Slice {
    pub space: Space,
    pub real_values: bool,
    bindings: Vec<(Arc<str>, Binding)>,
}

impl Slice {
    /// The slice through `witness` along the variables that `matters` accepts, if there are any.
    /// A complex variable is preferred to real ones, and those to an integer.
    pub fn new(
        variables: &[Variable],
        real_values: bool,
        witness: Option<&Witness>,
        matters: impl Fn(&str) -> bool,
    ) -> Option<Self> {
        let mut ranked: Vec<&Variable> = variables.iter().collect();
        ranked.sort_by_key(|v| {
            (
                v.kind == Kind::Integer,
                !matters(&v.name),
                v.kind == Kind::Real,
            )
        });
        // Names sort so that parameters such as `a` come before the variable `z`.
        let leading = ranked.iter().take_while(|v| {
            v.kind == Kind::Complex && matters(&v.name) == matters(&ranked[0].name)
        });
        let first = *leading.last().or(ranked.first())?;
        let second = ranked[1..].iter().find(|v| v.kind == Kind::Real);
        let space = match (first.kind, second) {
            (Kind::Complex, _) => Space::ComplexPlane,
            (Kind::Real, Some(_)) => Space::RealPlane,
            (Kind::Real, None) => Space::RealLine,
            (Kind::Integer, _) => Space::Integers,
        };
        let bind = |variable: &Variable| match space {
            Space::ComplexPlane if variable == first => Binding::Plane,
            _ if variable == first => Binding::Axis(Part::Re),
            Space::RealPlane if second == Some(&variable) => Binding::Axis(Part::Im),
            _ => Binding::Fixed(match witness.and_then(|w| value_in(w, &variable.name)) {
                Some(value) => value.clone(),
                None if variable.kind == Kind::Integer => Expr::number(2),
                None => Expr::number((1, 2)),
            }),
        };
        Some(Self {
            space,
            real_values,
            bindings: variables
                .iter()
                .map(|v| (v.name.clone(), bind(v)))
                .collect(),
        })
    }

    pub fn binding(&self, name: &str) -> Option<&Binding> {
        value_in(&self.bindings, name)
    }

    /// The labels of the horizontal and the vertical axis.
    pub fn labels(&self) -> [String; 2] {
        let mut labels = [String::new(), String::new()];
        for (name, binding) in &self.bindings {
            match binding {
                Binding::Plane => labels = [format!("re({name})"), format!("im({name})")],
                Binding::Axis(part) => labels[*part as usize] = name.to_string(),
                Binding::Fixed(_) => {}
            }
        }
        labels
    }

    /// The variables that are held fixed, as in `w = -1, x = 2`.
    pub fn fixed(&self) -> Option<String> {
        let fixed = self
            .bindings
            .iter()
            .filter_map(|(name, binding)| match binding {
                Binding::Fixed(value) => Some(format!("{name} = {value}")),
                _ => None,
            });
        Some(fixed.collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty())
    }

    /// Where `witness` is in the slice, as a complex constant, or `None` if it is outside.
    pub fn locate(&self, witness: &Witness) -> Option<Expr> {
        let mut terms = Vec::new();
        for (name, binding) in &self.bindings {
            let value = value_in(witness, name)?;
            match binding {
                Binding::Plane | Binding::Axis(Part::Re) => terms.push(value.clone()),
                Binding::Axis(Part::Im) => terms.push(Expr::I * value.clone()),
                Binding::Fixed(fixed) if fixed == value => {}
                Binding::Fixed(_) => return None,
            }
        }
        Some(Expr::sum(terms))
    }
}

fn value_in<'a, T>(pairs: &'a [(Arc<str>, T)], name: &str) -> Option<&'a T> {
    let pair = pairs.iter().find(|(other, _)| **other == *name);
    pair.map(|(_, value)| value)
}
