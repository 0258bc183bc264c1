//! Exact complex numbers built from `exp`, `log` and roots, by FLINT's Calcium.

use std::cmp::Ordering;

use flint3_sys as flint;
use rug::Rational;

use super::Ball;
use super::integer::Fmpq;

type Context = *mut flint::ca_ctx_struct;

thread_local! {
    /// Never freed, so that it outlives every number of its thread.
    static CONTEXT: Context = unsafe {
        let context: Context = Box::leak(Box::default());
        flint::ca_ctx_init(context);
        // Keep each question short: an open one is an honest answer.
        flint::ca_ctx_set_option(context, flint::CA_OPT_PREC_LIMIT as i64, 1024);
        flint::ca_ctx_set_option(context, flint::CA_OPT_QQBAR_DEG_LIMIT as i64, 64);
        context
    };
}

fn context() -> Context {
    CONTEXT.with(|context| *context)
}

fn decided(truth: flint::truth_t) -> Option<bool> {
    match truth {
        flint::truth_t_T_TRUE => Some(true),
        flint::truth_t_T_FALSE => Some(false),
        _ => None,
    }
}

/// An exact number. Each question about it may stay open, but is never answered wrongly.
pub struct Exact {
    raw: flint::ca_struct,
    /// The thread's context, which also keeps the number from leaving the thread.
    context: Context,
}

impl Drop for Exact {
    fn drop(&mut self) {
        unsafe { flint::ca_clear(&mut self.raw, self.context) }
    }
}

macro_rules! functions {
    ($($name:ident($($other:ident)?) => $function:ident),+) => {
        $(pub fn $name(&self $(, $other: &Self)?) -> Self {
            Self::build(|out, ctx| unsafe { flint::$function(out, &self.raw, $(&$other.raw,)? ctx) })
        })+
    };
}

impl Clone for Exact {
    fn clone(&self) -> Self {
        Self::build(|out, ctx| unsafe { flint::ca_set(out, &self.raw, ctx) })
    }
}

impl Exact {
    fn build(write: impl FnOnce(*mut flint::ca_struct, Context)) -> Self {
        let (mut raw, context) = (flint::ca_struct::default(), context());
        unsafe { flint::ca_init(&mut raw, context) };
        write(&mut raw, context);
        Self { raw, context }
    }

    pub fn rational(value: &Rational) -> Self {
        Self::build(|out, ctx| unsafe { flint::ca_set_fmpq(out, Fmpq::from(value).raw(), ctx) })
    }

    pub fn i() -> Self {
        Self::build(|out, ctx| unsafe { flint::ca_i(out, ctx) })
    }

    pub fn pi() -> Self {
        Self::build(|out, ctx| unsafe { flint::ca_pi(out, ctx) })
    }

    functions!(
        plus(other) => ca_add, times(other) => ca_mul, negated() => ca_neg, inverse() => ca_inv,
        conj() => ca_conj, exp() => ca_exp, log() => ca_log
    );

    /// By the conjugate, since Calcium's own `re` of `1 + pi*i` is a new symbol rather than 1.
    pub fn re(&self) -> Self {
        self.plus(&self.conj())
            .times(&Self::rational(&(1, 2).into()))
    }

    pub fn im(&self) -> Self {
        self.times(&Self::i()).re().negated()
    }

    /// The principal root.
    pub fn root(&self, order: u32) -> Self {
        let exponent = Fmpq::from(&Rational::from((1, order)));
        Self::build(|out, ctx| unsafe { flint::ca_pow_fmpq(out, &self.raw, exponent.raw(), ctx) })
    }

    pub fn is_zero(&self) -> Option<bool> {
        self.is_number()?;
        decided(unsafe { flint::ca_check_is_zero(&self.raw, self.context) })
    }

    /// Calcium also has infinities and "undefined", about which nothing is to be concluded.
    fn is_number(&self) -> Option<()> {
        decided(unsafe { flint::ca_check_is_number(&self.raw, self.context) })?.then_some(())
    }

    /// The sign of a real number.
    pub fn sign(&self) -> Option<Ordering> {
        if self.is_zero()? {
            return Some(Ordering::Equal);
        }
        [64, 256, 4096]
            .into_iter()
            .find_map(|bits| self.ball(bits).sign())
    }

    pub fn as_rational(&self) -> Option<Rational> {
        let mut value = Fmpq::from(&Rational::new());
        let found = unsafe { flint::ca_get_fmpq(value.raw_mut(), &self.raw, self.context) };
        (found != 0).then(|| value.to_rational())
    }

    pub fn ball(&self, precision: u32) -> Ball {
        Ball::build(precision, |out, bits| unsafe {
            flint::ca_get_acb(out, &self.raw, bits, self.context);
        })
    }
}

/// Real roots. Coefficients are real and come lowest first, and the last is not zero.
impl Exact {
    /// The distinct real roots, ascending. Beyond two distinct roots in the plane, they are found
    /// only if the coefficients of the monic polynomial are algebraic.
    pub fn real_roots(coefficients: &[Self]) -> Option<Vec<Self>> {
        match &Self::squarefree_part(coefficients)?[..] {
            [c, _] => Some(vec![c.negated()]),
            [c, b, _] => {
                // t^2 + b*t + c = (t - centre)^2 - square
                let centre = b.times(&Self::rational(&(-1, 2).into()));
                let square = centre.times(&centre).plus(&c.negated());
                Some(match square.sign()? {
                    Ordering::Less => Vec::new(),
                    Ordering::Equal => vec![centre],
                    Ordering::Greater => {
                        let radius = square.root(2);
                        vec![centre.plus(&radius.negated()), centre.plus(&radius)]
                    }
                })
            }
            monic => Self::algebraic_real_roots(monic),
        }
    }

    /// The monic polynomial with the same roots, each of them simple.
    fn squarefree_part(coefficients: &[Self]) -> Option<Vec<Self>> {
        let ctx = context();
        let [mut poly, mut part] = [(); 2].map(|()| flint::ca_poly_struct::default());
        unsafe {
            flint::ca_poly_init(&mut poly, ctx);
            flint::ca_poly_init(&mut part, ctx);
            for (k, coefficient) in (0..).zip(coefficients) {
                flint::ca_poly_set_coeff_ca(&mut poly, k, &coefficient.raw, ctx);
            }
            let found = flint::ca_poly_is_proper(&poly, ctx) != 0
                && flint::ca_poly_squarefree_part(&mut part, &poly, ctx) != 0
                && flint::ca_poly_is_proper(&part, ctx) != 0;
            let copy = |k| Self::build(|out, ctx| flint::ca_set(out, part.coeffs.add(k), ctx));
            let monic = found.then(|| (0..part.length as usize).map(copy).collect());
            flint::ca_poly_clear(&mut poly, ctx);
            flint::ca_poly_clear(&mut part, ctx);
            monic
        }
    }

    /// The real roots of a squarefree polynomial, ascending, if its coefficients are algebraic.
    fn algebraic_real_roots(coefficients: &[Self]) -> Option<Vec<Self>> {
        // Limits on the polynomial over the integers that FLINT factors: its degree and its bits.
        let (degree, bits) = (256, 1 << 14);
        let len = coefficients.len();
        unsafe {
            let [poly, roots] = [(); 2].map(|()| flint::_qqbar_vec_init(len as i64));
            let convert =
                |(k, c): (usize, &Self)| flint::ca_get_qqbar(poly.add(k), &c.raw, c.context) != 0;
            let found = coefficients.iter().enumerate().all(convert)
                && flint::_qqbar_roots_poly_squarefree(roots, poly, len as i64, degree, bits) != 0;
            let real = found.then(|| {
                let mut real: Vec<_> = (0..len - 1).map(|k| roots.add(k).cast_const()).collect();
                real.retain(|&root| flint::qqbar_is_real(root) != 0);
                real.sort_by(|&a, &b| flint::qqbar_cmp_re(a, b).cmp(&0));
                let exact = |&root| Self::build(|out, ctx| flint::ca_set_qqbar(out, root, ctx));
                real.iter().map(exact).collect()
            });
            flint::_qqbar_vec_clear(poly, len as i64);
            flint::_qqbar_vec_clear(roots, len as i64);
            real
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(value: i32) -> Exact {
        Exact::rational(&value.into())
    }

    /// The coefficients of `poly` times `t - root` for each of `roots`.
    fn with_roots(poly: &[Exact], roots: &[&Exact]) -> Vec<Exact> {
        roots.iter().fold(poly.to_vec(), |poly, root| {
            let raised = std::iter::once(number(0)).chain(poly.clone());
            let scaled = poly.iter().map(|c| c.times(root).negated());
            let pairs = raised.zip(scaled.chain([number(0)]));
            pairs.map(|(a, b)| a.plus(&b)).collect()
        })
    }

    #[track_caller]
    fn check(poly: &[Exact], expected: &[&Exact]) {
        let roots = Exact::real_roots(poly).unwrap();
        assert_eq!(roots.len(), expected.len());
        for (root, expected) in roots.iter().zip(expected) {
            assert_eq!(root.plus(&expected.negated()).is_zero(), Some(true));
        }
    }

    #[test]
    fn multiple_roots_count_once_and_complex_ones_not_at_all() {
        let [a, b, c] = &[-2, 0, 3].map(number);
        let positive = [1, 0, 1].map(number);
        check(&positive, &[]);
        check(&[number(5)], &[]);
        check(&with_roots(&[number(7)], &[c, c]), &[c]);
        check(&with_roots(&[number(-2)], &[c, a, c]), &[a, c]);
        check(&with_roots(&positive, &[c, a, b, a, c, c]), &[a, b, c]);
        check(&[-2, 0, 0, 1].map(number), &[&number(2).root(3)]);
    }

    #[test]
    fn algebraic_coefficients() {
        let (b, c) = (&number(1), &number(2).root(2));
        let a = &c.negated();
        check(&with_roots(&[number(-3)], &[c, b, c, a]), &[a, b, c]);
        check(&with_roots(&[1, 0, 1].map(number), &[c, c]), &[c]);
        check(&[a.clone(), number(0), number(0), number(1)], &[&c.root(3)]);
    }

    #[test]
    fn transcendental_coefficients() {
        let (e, pi) = (&number(1).exp(), &Exact::pi());
        check(&with_roots(&[e.negated()], &[pi]), &[pi]);
        check(&with_roots(&[number(1)], &[pi, pi]), &[pi]);
        check(&with_roots(&[number(-1)], &[pi, e, pi]), &[e, pi]);
        check(&[pi.clone(), number(1), e.clone()], &[]);
        let radius = &pi.root(2);
        check(
            &[pi.negated(), number(0), number(1)],
            &[&radius.negated(), radius],
        );
        assert!(Exact::real_roots(&[pi.clone(), number(1), number(0), number(1)]).is_none());
    }
}
