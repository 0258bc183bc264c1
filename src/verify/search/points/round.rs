//! Makes a point that was found simpler to read.

use super::estimate::enclose;
use super::gaussian;
use super::moves::with_value;
use super::pool::fraction;
use super::simplify::simplified;
use crate::model::{Expr, Witness};

/// `point` with each long value, or fraction of a large denominator, replaced by a simpler one, as
/// far as `keeps` allows.
pub fn rounded(mut point: Witness, mut keeps: impl FnMut(&Witness) -> bool) -> Witness {
    for k in 0..point.len() {
        let values = simpler(&point[k].1).into_iter();
        let found = values.map(|x| with_value(&point, k, x)).find(&mut keeps);
        point = found.unwrap_or(point);
    }
    point
}

/// Values that resemble `value`, the simplest first.
fn simpler(value: &Expr) -> Vec<Expr> {
    let awkward = |expr: &Expr| matches!(expr, Expr::Number(k) if *k.denom() >= 32 || *k == 32);
    let (awkward, length) = (value.any(&awkward), value.to_string().len());
    let Some(ball) = (awkward || length > 12)
        .then(|| enclose(value, false))
        .flatten()
    else {
        return Vec::new();
    };
    let (re, im) = ball.approximate();
    let unit = |x: f64| x.clamp(-1.0, 1.0);
    let coarse = [
        (unit(re), 0.0),
        (0.0, unit(im)),
        (re, 0.0),
        (0.0, im),
        (unit(re), unit(im)),
    ];
    let tries = coarse.into_iter().map(|(x, y)| (x, y, 1));
    let tries = tries.chain([1, 2, 4, 10].map(|steps| (re, im, steps)));
    let near = |x: f64, steps: i64| fraction((x * steps as f64).round() as i64, steps);
    let mut values: Vec<_> = tries
        .filter(|(x, y, _)| x.hypot(*y) < 1e9)
        .map(|(x, y, steps)| gaussian(near(x, steps), near(y, steps)))
        .filter(|other| awkward || other.to_string().len() < length)
        .collect();
    let same = simplified(value, false).filter(|same| same.to_string().len() < length);
    values.extend(same);
    values.dedup();
    values
}
