//! Linear relations over the fractions between values.

use std::collections::BTreeMap;

use rug::Rational;

use super::Tactics;
use crate::algebra::{Poly, Var};
use crate::verify::prove::{Tower, Val};

type Vector = BTreeMap<Vec<(Var, u32)>, Rational>;

impl Tactics {
    /// Fractions that combine `basis` into `target`. A member that depends on earlier ones gets 0.
    pub fn express(&self, tower: &Tower, target: &Val, basis: &[Val]) -> Option<Vec<Rational>> {
        self.combinations.get((target.clone(), basis.to_vec()), || {
            solve(tower, target, basis)
        })
    }
}

fn solve(tower: &Tower, target: &Val, basis: &[Val]) -> Option<Vec<Rational>> {
    let lcm = |all: Poly, value: &Val| &all * &value.den.quotient(&all.gcd(&value.den));
    let common = basis.iter().fold(target.den.clone(), lcm);
    // Each row is a vector with the combination of the values that it equals.
    let mut rows: Vec<(Vector, Vec<Rational>)> = Vec::new();
    for (k, value) in basis.iter().chain([target]).enumerate() {
        let terms = tower
            .reduce(&value.num * &common.quotient(&value.den))
            .terms();
        let mut vector: Vector = terms
            .into_iter()
            .map(|(c, powers)| (powers, c.into()))
            .collect();
        let mut combination = vec![Rational::new(); basis.len() + 1];
        combination[k] = 1.into();
        for (row, made_of) in &rows {
            let (pivot, size) = row.first_key_value()?;
            let Some(factor) = vector.get(pivot).map(|entry| entry.clone() / size) else {
                continue;
            };
            for (powers, entry) in row {
                *vector.entry(powers.clone()).or_default() -= entry.clone() * &factor;
            }
            vector.retain(|_, entry| *entry != 0);
            for (own, other) in combination.iter_mut().zip(made_of) {
                *own -= other.clone() * &factor;
            }
        }
        if k == basis.len() {
            combination.pop();
            return vector
                .is_empty()
                .then(|| combination.into_iter().map(|c| -c).collect());
        }
        if !vector.is_empty() {
            rows.push((vector, combination));
        }
    }
    None
}
