//! True facts that tie coordinates together.
//!
//! The decomposition takes `x`, `exp(x)`, `cos(x)` and `floor(x)` for independent coordinates. A cell
//! that breaks a lemma holds no real point. The search picks the instances, and leaving one out can
//! only lose a proof.

use std::sync::LazyLock;

use super::Val;
use super::cells::Level;
use super::run::{Run, bad_advice};
use crate::model::{Condition, Kind, Scope, parse_condition};
use crate::verify::meaning::{Evaluator, Step};

#[derive(Clone, Copy, Debug)]
pub enum Lemma {
    Growth,
    Sine,
    Axis,
    Cosine,
    Whole,
}

/// In the order of [`Lemma`]. `R` is `v` less the whole turns that bring it into `(-pi, pi]`.
const STATEMENTS: [&str; 5] = [
    "real u; csgn(exp(u) - 1) = csgn(u)",
    "real v; csgn(pi - R)*csgn(R) = csgn(sin(v))",
    "real v; csgn(sin(v)) != 0 or csgn(cos(v)) = 1 - 2*csgn(R)",
    "real v; csgn(sin(v)) = 0 or csgn(pi/2 - R)*csgn(pi/2 + R) = csgn(cos(v))",
    "integer n; real u; u != n or u = 0 or u <= -1 or u >= 1",
];

static PARSED: LazyLock<[(Scope, Condition); 5]> = LazyLock::new(|| {
    STATEMENTS.map(|text| {
        let text = text.replace('R', "(v - 2*pi*unwind(i*v))");
        parse_condition(&text, Kind::Complex).expect("a lemma parses")
    })
});

impl Lemma {
    /// Its variables, sorted by name, and what is true of all their values.
    pub fn statement(self) -> &'static (Scope, Condition) {
        &PARSED[self as usize]
    }
}

impl Run<'_, '_> {
    pub fn apply(&mut self, lemma: Lemma, values: &[Val]) -> Step<()> {
        let (scope, statement) = lemma.statement();
        let mut variables = Vec::new();
        for (variable, value) in scope.variables.iter().zip(values) {
            self.admit_real(value)?;
            if variable.kind == Kind::Integer && !self.tower.is_whole(value) {
                return bad_advice();
            }
            variables.push((variable.name.clone(), value.clone()));
        }
        // Signs that come from what the coordinates stand for would only confirm the lemma.
        let level = std::mem::replace(&mut self.signs.level, Level::Cell);
        let known = Some(self.instances.entry(variables.clone()).or_default().clone());
        let truth = Evaluator {
            field: self,
            real_values: false,
            variables,
            known,
        }
        .truth(statement);
        self.signs.level = level;
        self.require(truth?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Expr, Witness};
    use crate::verify::certify::{Balls, Calcium};

    #[test]
    fn every_lemma_is_true_between_and_on_its_edges() {
        for (scope, statement) in PARSED.iter() {
            for step in -24..=24 {
                for unit in [Expr::number((1, 4)), Expr::Pi / Expr::number(4)] {
                    let value = |kind| match kind {
                        Kind::Integer => Expr::number(step / 4),
                        _ => Expr::number(step) * unit.clone(),
                    };
                    let point: Witness = scope
                        .variables
                        .iter()
                        .map(|v| (v.name.clone(), value(v.kind)))
                        .collect();
                    let by_balls = Evaluator::at(&mut Balls(64), false, &point)
                        .unwrap()
                        .truth(statement);
                    let truth = by_balls
                        .or_else(|_| Evaluator::at(&mut Calcium, false, &point)?.truth(statement));
                    assert_eq!(truth, Ok(true), "{statement} at {point:?}");
                }
            }
        }
    }
}
