//! Derivatives by finite differences, which know no rule of calculus.

use rug::Complex;

use super::evaluate::{Place, if_defined};
use super::formula::Term;
use super::number::{Arithmetic, Stop, Value, complex, magnitude};

/// The points are two to the minus this apart.
const STEP: i32 = 34;
/// Of the central difference of order 10, over 2520.
const WEIGHTS: [i32; 11] = [-2, 25, -150, 600, -2100, 0, 2100, -600, 150, -25, 2];
/// Of the ninth and the tenth difference, which are negligible where a function is smooth. Each is
/// blind to what is symmetric in one way.
const ROUGHNESS: [[i32; 11]; 2] = [
    [-1, 8, -27, 48, -42, 0, 42, -48, 27, -8, 1],
    [1, -10, 45, -120, 210, -252, 210, -120, 45, -10, 1],
];

fn size(z: &Complex) -> i32 {
    magnitude(z.real()).max(magnitude(z.imag()))
}

fn combined(weights: [i32; 11], values: &[Complex]) -> Complex {
    let terms = weights.iter().zip(values);
    terms.fold(complex(0), |sum, (weight, value)| {
        sum + value.clone() * *weight
    })
}

impl Place<'_> {
    /// Along a cut, the values are those of the side to which it adheres. Where any part of `term` is not
    /// plainly smooth in some direction, there is no telling whether the derivative is defined.
    pub fn slope(self, term: &Term, by: &str) -> Value {
        self.value(term)?;
        let settled = self
            .point
            .iter()
            .map(|(name, z)| Ok((*name, self.arithmetic.settle(z.clone())?)));
        let point: Vec<_> = settled.collect::<Result<_, _>>()?;
        let place = Place {
            point: &point,
            ..self
        };
        let is_real = point
            .iter()
            .any(|(name, z)| *name == by && z.imag().is_zero());
        let along =
            |direction: (i32, i32)| place.slope_along(term, by, &(complex(direction) >> STEP));
        along((1, 0)).or_else(|stop| if is_real { Err(stop) } else { along((0, 1)) })
    }

    fn slope_along(self, term: &Term, by: &str, step: &Complex) -> Value {
        let stencil = |part: &Term| {
            let value = |k: i32| {
                let moved = self.point.iter().map(|(name, z)| {
                    (
                        *name,
                        if *name == by {
                            step.clone() * k + z
                        } else {
                            z.clone()
                        },
                    )
                });
                let point: Vec<_> = moved.collect();
                if_defined(
                    Place {
                        point: &point,
                        arithmetic: Arithmetic::Searching,
                        ..self
                    }
                    .value(part),
                )
            };
            let values: Vec<_> = (-5..=5).map(value).collect::<Result<_, _>>()?;
            let is_unused = values.iter().all(Option::is_none);
            values.into_iter().collect::<Option<Vec<_>>>().map_or(
                if is_unused {
                    Ok(None)
                } else {
                    Err(Stop::Unsure)
                },
                |values| Ok(Some(values)),
            )
        };
        for part in term.parts().into_iter().filter(|part| part.mentions(by)) {
            let is_tied = |[a, b]: [&Term; 2]| {
                self.value(&Term::binary(a.clone(), '-', b.clone()))
                    .map_or(true, |gap| gap.is_zero())
            };
            let (is_switching, operand) = match part {
                Term::Holds(test) => (
                    test.comparisons()
                        .into_iter()
                        .any(|(_, pair)| is_tied(pair)),
                    None,
                ),
                Term::Call(name, all) if name == "max" || name == "min" => (
                    all.windows(2).any(|pair| is_tied([&pair[0], &pair[1]])),
                    None,
                ),
                Term::Call(name, all) if name != "if" => (false, Some(&all[0])),
                Term::Binary('^', base, power) => (
                    !matches!(**power, Term::Number(_)) && is_tied([base, &Term::Number(0.into())]),
                    Some(&**base),
                ),
                _ => (false, None),
            };
            // An operand that stands still may stand on a branch point.
            let operand = operand
                .filter(|operand| operand.mentions(by))
                .map(stencil)
                .transpose()?
                .flatten();
            let stands_still = operand.is_some_and(|values| {
                size(&(values[0].clone() - &values[10])) < -200
                    && size(&(values[0].clone() - &values[5])) < -200
            });
            let is_rough = stencil(part)?.is_some_and(|values| {
                let scale = size(&values[5]).max(0);
                // A point within noise of a cut counts as on it, but its neighbours here do not.
                let is_apart = !self
                    .value(part)
                    .is_ok_and(|own| size(&(own - &values[5])) < scale - 200);
                is_apart
                    || ROUGHNESS
                        .iter()
                        .any(|&weights| size(&combined(weights, &values)) > scale - 285)
            });
            // Steps that are closer than the points can pass for a straight line.
            let quotient = match part {
                Term::Call(name, all) if name.ends_with("mod") => {
                    Term::binary(all[0].clone(), '/', all[1].clone())
                }
                _ => part.clone(),
            };
            let is_steep = stencil(&quotient)?
                .is_some_and(|values| size(&(values[0].clone() - &values[10])) > -2);
            if is_switching || stands_still || is_rough || is_steep {
                return Err(Stop::Unsure);
            }
        }
        Ok(combined(WEIGHTS, &stencil(term)?.ok_or(Stop::Unsure)?) / step / 2520)
    }
}
