//! Real zeros, of functions for the search of boundaries and of polynomials for `rootof`.

use std::cell::RefCell;
use std::collections::VecDeque;

use rug::Float;

use super::number::{BITS, NOISE, SIGNAL, Stop, magnitude, real};

/// A place and the value of a function there.
pub type Sample = (Float, Float);

pub fn differ_in_sign(a: &Sample, b: &Sample) -> bool {
    !a.1.is_zero() && !b.1.is_zero() && (a.1 < 0) != (b.1 < 0)
}

/// The zero between samples of opposite sign, by the secant method kept inside the bracket.
/// There is none across a jump or a pole.
pub fn zero_between(
    f: impl Fn(&Float) -> Option<Float>,
    mut low: Sample,
    mut high: Sample,
    steps: usize,
) -> Option<Float> {
    let (mut older, mut newer) = (low.clone(), high.clone());
    for _ in 0..steps {
        let step = real(&newer.0 - &older.0) / real(&newer.1 - &older.1) * &newer.1;
        let mut t = real(&newer.0 - &step);
        if step.is_finite() && magnitude(&step) < magnitude(&t).max(0) + 40 - BITS as i32 {
            return Some(t);
        }
        let is_converging = magnitude(&newer.1) < magnitude(&older.1);
        if !(is_converging && low.0 < t && t < high.0) {
            t = real(&low.0 + &high.0) / 2;
        }
        let height = f(&t)?;
        if height.is_zero() {
            return Some(t);
        }
        older = std::mem::replace(&mut newer, (t, height));
        if differ_in_sign(&low, &newer) {
            high = newer.clone();
        } else {
            low = newer.clone();
        }
    }
    None
}

/// The distinct real roots in rising order, for coefficients from the lowest degree up.
pub fn real_roots(coefficients: Vec<Float>) -> Result<Vec<Float>, Stop> {
    thread_local! {
        // A region names the same few polynomials over and over.
        static RECENT: RefCell<VecDeque<[Vec<Float>; 2]>> = RefCell::default();
    }
    RECENT.with_borrow_mut(|recent| {
        if let Some([_, roots]) = recent.iter().find(|[known, _]| *known == coefficients) {
            return Ok(roots.clone());
        }
        let roots = isolate(&coefficients)?;
        recent.truncate(63);
        recent.push_front([coefficients, roots.clone()]);
        Ok(roots)
    })
}

pub fn value_at(p: &[Float], t: &Float) -> Float {
    p.iter().rfold(real(0), |sum, c| sum * t + c)
}

pub fn derivative(p: &[Float]) -> Vec<Float> {
    (1..p.len()).map(|k| real(&p[k] * k as u32)).collect()
}

/// A polynomial is monotonic between its turning points, and a multiple root is one of them.
fn isolate(coefficients: &[Float]) -> Result<Vec<Float>, Stop> {
    let degree = coefficients.iter().rposition(|c| !c.is_zero()).unwrap_or(0);
    if degree == 0 {
        return Ok(Vec::new());
    }
    let p = &coefficients[..=degree];
    let at = |t: &Float| value_at(p, t);
    // Fujiwara's bound, rounded up to a power of two.
    let ratios =
        (0..degree).map(|k| (magnitude(&p[k]) - magnitude(&p[degree])) / (degree - k) as i32);
    let bound = real(8) << ratios.fold(0, i32::max);
    let mut marks = vec![-bound.clone()];
    marks.extend(isolate(&derivative(p))?);
    marks.push(bound);
    let mut roots = Vec::new();
    let mut previous: Option<Sample> = None;
    for t in marks {
        let reach = real(t.abs_ref()).max(&real(1));
        let size = p
            .iter()
            .rfold(real(0), |sum, c| sum * &reach + &*c.as_abs());
        let mut here = (t.clone(), at(&t));
        let depth = magnitude(&size) - magnitude(&here.1);
        if depth > NOISE {
            here.1 = real(0);
            roots.push(t);
        } else if depth > SIGNAL {
            return Err(Stop::Unsure);
        }
        if let Some(low) = previous.filter(|low| differ_in_sign(low, &here)) {
            let root = zero_between(|t| Some(at(t)), low, here.clone(), 400);
            roots.push(root.ok_or(Stop::Unsure)?);
        }
        previous = Some(here);
    }
    Ok(roots)
}
