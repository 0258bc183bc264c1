//! Walks a point into a condition, one false comparison at a time. This reaches conditions that are
//! thin or far out, which no list or random choice would hit.

use fastrand::Rng;

use super::estimate::truth;
use super::moves::{at, moves, with_value};
use super::pool::{fraction, with_signs};
use super::simplify::simplified;
use crate::model::{Condition, Expr, Function, Kind, Relation, Scope, Witness};

/// A comparison of the condition, and whether it has to be true.
struct Demand {
    left: Expr,
    relation: Relation,
    right: Expr,
    wanted: bool,
}

pub struct Repair<'a> {
    scope: &'a Scope,
    condition: Condition,
    comparisons: Vec<(Expr, Expr)>,
    rng: Rng,
    /// Whether no point has been moved yet. The first stays close to the bounds.
    fresh: bool,
    /// How many more moves may be tried. The condition may well be empty.
    patience: usize,
}

impl<'a> Repair<'a> {
    pub fn new(scope: &'a Scope, condition: Condition) -> Self {
        Self {
            scope,
            comparisons: condition.comparisons(),
            condition,
            rng: Rng::with_seed(3),
            fresh: true,
            patience: 40,
        }
    }

    /// A point that seems to meet the condition, reached without moving variable `fixed`.
    pub fn repaired(&mut self, point: Witness, fixed: Option<usize>) -> Option<Witness> {
        let end = self.walk(point.clone(), fixed);
        self.fresh &= end.as_ref() == Some(&point);
        self.patience += usize::from(end.as_ref().is_some_and(|end| *end != point)) * 2;
        end
    }

    fn walk(&mut self, mut point: Witness, fixed: Option<usize>) -> Option<Witness> {
        let mut free: Vec<_> = (0..point.len()).filter(|&k| Some(k) != fixed).collect();
        self.rng.shuffle(&mut free);
        let count = self.comparisons.len().min(8);
        for round in 0..count + 4 {
            let mut rng = self.rng.fork();
            let Some(demand) = self.unmet(&self.condition, true, &point, &mut rng) else {
                return Some(point);
            };
            self.patience = self.patience.checked_sub(1)?;
            // Moves that keep undoing each other have overshot a narrow set.
            let care = 100_i64.pow(round.saturating_sub(count) as u32);
            let step = |(place, &k)| Some((place, self.step(&demand, &point, k, care, &mut rng)?));
            let (place, moved) = free.iter().enumerate().find_map(step)?;
            // The variable moved last is the likeliest to be held by an earlier comparison.
            free[place..].rotate_left(1);
            point = moved;
        }
        None
    }

    /// A comparison that plainly keeps `condition` from having the truth value `wanted`.
    fn unmet(
        &self,
        condition: &Condition,
        wanted: bool,
        point: &Witness,
        rng: &mut Rng,
    ) -> Option<Demand> {
        match condition {
            Condition::Constant(_) => None,
            Condition::Not(inner) => self.unmet(inner, !wanted, point, rng),
            Condition::In(value, low, high) => self.unmet(
                &Condition::interval(value, low.as_ref(), high.as_ref()),
                wanted,
                point,
                rng,
            ),
            Condition::And(parts) | Condition::Or(parts) => {
                let mut each = parts
                    .iter()
                    .map(|part| self.unmet(part, wanted, point, rng));
                if matches!(condition, Condition::And(_)) == wanted {
                    return each.find_map(|demand| demand);
                }
                let all: Vec<_> = each.collect::<Option<_>>()?;
                rng.choice(all)
            }
            Condition::Compare(left, relation, right) => {
                let unmet = truth(condition, point, self.scope.real_values) == Some(!wanted);
                unmet.then(|| Demand {
                    left: left.clone(),
                    relation: *relation,
                    right: right.clone(),
                    wanted,
                })
            }
        }
    }

    /// `point` with variable `k` moved to meet `demand`.
    fn step(
        &self,
        demand: &Demand,
        point: &Witness,
        k: usize,
        care: i64,
        rng: &mut Rng,
    ) -> Option<Witness> {
        let Demand {
            left,
            relation,
            right,
            wanted,
        } = demand;
        let name = &point[k].0;
        let (expr, towards, mark) = match (left.mentions(name), right.mentions(name)) {
            (false, false) => return None,
            (true, false) => (left.clone(), *relation, right.clone()),
            (false, true) => (right.clone(), relation.mirrored(), left.clone()),
            (true, true) => (left.clone() - right.clone(), *relation, Expr::number(0)),
        };
        let accepts = |order| towards.accepts(order) == *wanted;
        let (up, down) = (
            accepts(std::cmp::Ordering::Greater),
            accepts(std::cmp::Ordering::Less),
        );
        let comparison = Condition::Compare(left.clone(), *relation, right.clone());
        let meets =
            |point: &Witness| truth(&comparison, point, self.scope.real_values) != Some(!wanted);
        // A margin may leave the range of the expression, so several are tried.
        let solved = (0..if up || down { 3 } else { 1 }).find_map(|attempt| {
            let level = if up != down && self.fresh && attempt == 0 && care == 1 {
                Expr::call(Function::Re, at(&mark, point)) + Expr::number(if up { 1 } else { -1 })
            } else if up || down {
                self.beyond(&expr, &mark, point, up, care, rng)
            } else {
                at(&mark, point)
            };
            let mut moved = moves(self.scope, point, k, &expr, &level);
            rng.shuffle(&mut moved);
            moved.into_iter().find(meets)
        });
        let scaled = || {
            let values = powers_of_ten(self.scope.variables[k].kind, rng);
            values.map(|value| with_value(point, k, value)).find(meets)
        };
        if up || down {
            solved.or_else(scaled)
        } else {
            solved
        }
    }

    /// A level for `expr` above or below `mark`: part of the way to another of its bounds, or else
    /// off by a margin that is absolute or in proportion to the mark.
    fn beyond(
        &self,
        expr: &Expr,
        mark: &Expr,
        point: &Witness,
        up: bool,
        care: i64,
        rng: &mut Rng,
    ) -> Expr {
        let real = |mark: &Expr| Expr::call(Function::Re, at(mark, point));
        let bounds = self.comparisons.iter().flat_map(|(a, b)| [(a, b), (b, a)]);
        let others: Vec<_> = bounds
            .filter(|&(own, bound)| own == expr && bound != mark)
            .collect();
        let mark = real(mark);
        if let Some((_, other)) = rng.choice(others).filter(|_| rng.u8(..4) > 0) {
            let share = fraction([8, 8, 4, rng.i64(1..16)][rng.usize(..4)], 16);
            return mark.clone() + (real(other) - mark) * share;
        }
        let size = simplified(
            &Expr::call(Function::Abs, mark.clone()),
            self.scope.real_values,
        );
        let unit = size.filter(|size| !size.is_zero() && rng.bool());
        let eighths = [8, 8, 4, 4, 1, rng.i64(1..8), rng.i64(1..80)][rng.usize(..7)];
        let margin = fraction(eighths, 8 * care) * unit.unwrap_or(Expr::number(1));
        if up { mark + margin } else { mark - margin }
    }
}

/// Ever larger and ever smaller values, for an inequality that has no solution in closed form.
fn powers_of_ten(kind: Kind, rng: &mut Rng) -> impl Iterator<Item = Expr> + use<> {
    let [sign, way] = [(); 2].map(|()| if rng.bool() { 1 } else { -1 });
    let exponents = [way, -way]
        .into_iter()
        .flat_map(|way| [1, 2, 4, 8, 32, 128].map(|k| way * k));
    let exponents = exponents.filter(move |&k| k > 0 || kind != Kind::Integer);
    exponents.flat_map(move |k| {
        let size = Expr::number(sign) * Expr::number(10).pow(Expr::number(k));
        let turned = (kind == Kind::Complex).then(|| size.clone() * Expr::I);
        let values = with_signs(std::iter::once(size).chain(turned)).into_iter();
        values.filter_map(|value| simplified(&value, false))
    })
}
