//! Polynomials over the integers in any number of variables.

use std::cell::{OnceCell, RefCell};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::LazyLock;

use flint3_sys as flint;
use rug::{Integer, Rational};

use super::Ball;
use super::integer::{Fmpq, Fmpz, to_integer};

/// The index of a variable.
pub type Var = usize;

const WIDTHS: usize = 7;

/// Variables are numbered below this.
pub const MAX_VARIABLES: usize = 8 << (WIDTHS - 1);

/// A FLINT context fixes the number of variables, and each costs space in every term. So there is
/// one context for each power of two, and a polynomial moves to a wider one when it has to. In
/// lexicographic order that keeps the order of its terms.
static CONTEXTS: LazyLock<[flint::fmpq_mpoly_ctx_struct; WIDTHS]> = LazyLock::new(|| {
    std::array::from_fn(|width| {
        let mut context = flint::fmpq_mpoly_ctx_struct::default();
        unsafe {
            flint::fmpz_mpoly_ctx_init(&mut context.zctx[0], 8 << width, flint::ordering_t_ORD_LEX);
        }
        context
    })
});

pub(super) type Raw = flint::fmpz_mpoly_struct;
pub(super) type Context = *const flint::fmpz_mpoly_ctx_struct;

fn context(width: usize) -> Context {
    &CONTEXTS[width].zctx[0]
}

fn width_for(var: Var) -> usize {
    (var / 8 + 1).next_power_of_two().ilog2() as usize
}

struct Inner {
    raw: Raw,
    width: usize,
    /// Without trailing zeros, so the same in every context.
    degrees: OnceCell<Box<[u32]>>,
    total_degree: OnceCell<u32>,
    hash: OnceCell<u64>,
    /// `None` if that is the polynomial itself.
    primitive: OnceCell<Option<Poly>>,
}

impl Drop for Inner {
    fn drop(&mut self) {
        unsafe { flint::fmpz_mpoly_clear(&mut self.raw, context(self.width)) }
    }
}

/// An immutable polynomial, cheap to clone, hash and compare.
#[derive(Clone)]
pub struct Poly(Rc<Inner>);

impl Poly {
    pub(super) fn build(width: usize, write: impl FnOnce(*mut Raw, Context)) -> Self {
        let mut inner = Inner {
            raw: Raw::default(),
            width,
            degrees: OnceCell::new(),
            total_degree: OnceCell::new(),
            hash: OnceCell::new(),
            primitive: OnceCell::new(),
        };
        unsafe { flint::fmpz_mpoly_init(&mut inner.raw, context(width)) };
        write(&mut inner.raw, context(width));
        Self(Rc::new(inner))
    }

    pub(super) fn raw(&self) -> *const Raw {
        &self.0.raw
    }

    pub(super) fn width(&self) -> usize {
        self.0.width
    }

    pub(super) fn context(&self) -> Context {
        context(self.width())
    }

    fn widened(&self, width: usize) -> Self {
        if width <= self.width() {
            return self.clone();
        }
        let mut exponents = vec![0u64; 8 << width];
        Self::build(width, |out, wider| unsafe {
            for (index, number) in (0..).zip(self.numbers()) {
                let exponents = exponents.as_mut_ptr();
                flint::fmpz_mpoly_get_term_exp_ui(exponents, self.raw(), index, self.context());
                flint::fmpz_mpoly_push_term_fmpz_ui(out, number, exponents, wider);
            }
        })
    }

    /// Both polynomials in one context.
    pub(super) fn aligned(&self, other: &Self) -> (Self, Self) {
        (self.widened(other.width()), other.widened(self.width()))
    }

    pub(super) fn combine(
        &self,
        other: &Self,
        write: impl FnOnce(*mut Raw, *const Raw, *const Raw, Context),
    ) -> Self {
        let (a, b) = self.aligned(other);
        Self::build(a.width(), |out, ctx| write(out, a.raw(), b.raw(), ctx))
    }

    pub fn one() -> Self {
        thread_local! {
            static ONE: Poly = Poly::new_constant(&1.into());
        }
        ONE.with(Self::clone)
    }

    pub fn constant(value: impl Into<Integer>) -> Self {
        thread_local! {
            static SMALL: [Poly; 3] = [Poly::new_constant(&(-1).into()), Poly::new_constant(&0.into()), Poly::one()];
        }
        let value = value.into();
        match value.to_i8() {
            Some(small @ -1..=1) => SMALL.with(|known| known[(small + 1) as usize].clone()),
            _ => Self::new_constant(&value),
        }
    }

    fn new_constant(value: &Integer) -> Self {
        Self::build(0, |out, ctx| unsafe {
            flint::fmpz_mpoly_set_fmpz(out, &Fmpz::from(value).0, ctx);
        })
    }

    pub fn variable(var: Var) -> Self {
        thread_local! {
            static KNOWN: RefCell<Vec<Poly>> = RefCell::default();
        }
        KNOWN.with_borrow_mut(|known| {
            for next in known.len()..=var {
                known.push(Self::build(width_for(next), |out, ctx| unsafe {
                    flint::fmpz_mpoly_gen(out, next as i64, ctx);
                }));
            }
            known[var].clone()
        })
    }

    /// The primitive linear polynomial whose root is `value`.
    pub fn with_root(var: Var, value: &Rational) -> Self {
        &Self::variable(var).scale(value.denom()) - &Self::constant(value.numer())
    }

    /// The polynomial without its content. Zero stays zero.
    pub fn primitive(&self) -> Self {
        let compute = || {
            let content = Some(self.content()).filter(|content| *content != 0 && *content != 1);
            content.map(|content| self.quotient(&Self::constant(content)))
        };
        self.0
            .primitive
            .get_or_init(compute)
            .as_ref()
            .unwrap_or(self)
            .clone()
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.0.raw.length as usize
    }

    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    pub fn is_one(&self) -> bool {
        // A small `fmpz` is stored as itself.
        self.numbers() == [1] && self.is_constant()
    }

    pub fn is_constant(&self) -> bool {
        self.len() <= 1 && self.degrees().is_empty()
    }

    pub fn as_constant(&self) -> Option<Integer> {
        self.is_constant().then(|| self.leading_number())
    }

    pub(super) fn numbers(&self) -> &[flint::fmpz] {
        match self.len() {
            0 => &[],
            len => unsafe { std::slice::from_raw_parts(self.0.raw.coeffs, len) },
        }
    }

    /// The coefficient of the first term, or 0.
    pub fn leading_number(&self) -> Integer {
        self.numbers().first().map(to_integer).unwrap_or_default()
    }

    fn degrees(&self) -> &[u32] {
        self.0.degrees.get_or_init(|| {
            let mut degrees = vec![0i64; 8 << self.width()];
            unsafe {
                flint::fmpz_mpoly_degrees_si(degrees.as_mut_ptr(), self.raw(), self.context());
            }
            let used = degrees.iter().rposition(|&d| d > 0).map_or(0, |k| k + 1);
            let narrow = |&degree| u32::try_from(degree).expect("a degree past 2^32");
            degrees[..used].iter().map(narrow).collect()
        })
    }

    pub fn degree(&self, var: Var) -> u32 {
        self.degrees().get(var).copied().unwrap_or(0)
    }

    pub fn uses(&self, var: Var) -> bool {
        self.degree(var) > 0
    }

    pub fn total_degree(&self) -> u32 {
        let compute = || unsafe { flint::fmpz_mpoly_total_degree_si(self.raw(), self.context()) };
        *self
            .0
            .total_degree
            .get_or_init(|| u32::try_from(compute().max(0)).expect("a degree past 2^32"))
    }

    /// The variables that occur, ascending.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Var> + '_ {
        (0..self.degrees().len()).filter(|&var| self.uses(var))
    }

    /// Each term as its coefficient and its nonzero exponents.
    pub fn terms(&self) -> Vec<(Integer, Vec<(Var, u32)>)> {
        let mut exponents = vec![0u64; 8 << self.width()];
        let term = |(index, number)| {
            let (out, raw) = (exponents.as_mut_ptr(), self.raw());
            unsafe { flint::fmpz_mpoly_get_term_exp_ui(out, raw, index as i64, self.context()) };
            let powers = self.variables().map(|var| (var, exponents[var] as u32));
            (to_integer(number), powers.filter(|p| p.1 > 0).collect())
        };
        self.numbers().iter().enumerate().map(term).collect()
    }

    pub fn from_terms(terms: impl IntoIterator<Item = (Integer, Vec<(Var, u32)>)>) -> Self {
        let terms: Vec<_> = terms.into_iter().collect();
        let last = terms.iter().flat_map(|term| &term.1).map(|p| p.0).max();
        let width = width_for(last.unwrap_or(0));
        Self::build(width, |out, ctx| unsafe {
            for (number, powers) in &terms {
                let mut exponents = vec![0u64; 8 << width];
                for &(var, power) in powers {
                    exponents[var] += u64::from(power);
                }
                let number = Fmpz::from(number);
                flint::fmpz_mpoly_push_term_fmpz_ui(out, &number.0, exponents.as_ptr(), ctx);
            }
            flint::fmpz_mpoly_sort_terms(out, ctx);
            flint::fmpz_mpoly_combine_like_terms(out, ctx);
        })
    }

    /// The coefficient of `var^power`, a polynomial in the other variables.
    pub fn coefficient(&self, var: Var, power: u32) -> Self {
        if !self.uses(var) {
            return if power == 0 {
                self.clone()
            } else {
                Self::constant(0)
            };
        }
        Self::build(self.width(), |out, ctx| unsafe {
            let (var, power) = (var as i64, u64::from(power));
            flint::fmpz_mpoly_get_coeff_vars_ui(out, self.raw(), &var, &power, 1, ctx);
        })
    }

    /// All coefficients in `var`, lowest first.
    pub fn coefficients(&self, var: Var) -> Vec<Self> {
        let powers = 0..=self.degree(var);
        powers.map(|power| self.coefficient(var, power)).collect()
    }

    pub fn leading(&self, var: Var) -> Self {
        self.coefficient(var, self.degree(var))
    }

    /// The polynomial without its leading term in `var`.
    pub fn reductum(&self, var: Var) -> Self {
        self - &(&self.leading(var) * &Self::variable(var).pow(self.degree(var)))
    }

    pub fn from_coefficients(coefficients: &[Self], var: Var) -> Self {
        let x = Self::variable(var);
        let horner = |sum: Self, next| &(&sum * &x) + next;
        coefficients.iter().rev().fold(Self::constant(0), horner)
    }

    pub fn scale(&self, factor: &Integer) -> Self {
        Self::build(self.width(), |out, ctx| unsafe {
            flint::fmpz_mpoly_scalar_mul_fmpz(out, self.raw(), &Fmpz::from(factor).0, ctx);
        })
    }

    pub fn pow(&self, exponent: u32) -> Self {
        if exponent == 1 {
            return self.clone();
        }
        Self::build(self.width(), |out, ctx| unsafe {
            let done = flint::fmpz_mpoly_pow_ui(out, self.raw(), exponent.into(), ctx);
            assert!(done != 0, "a power too large to compute");
        })
    }

    pub fn derivative(&self, var: Var) -> Self {
        if !self.uses(var) {
            return Self::constant(0);
        }
        Self::build(self.width(), |out, ctx| unsafe {
            flint::fmpz_mpoly_derivative(out, self.raw(), var as i64, ctx);
        })
    }

    /// `denominator^degree` times the polynomial at `var = numerator/denominator`, where `degree`
    /// is its degree in `var`.
    pub fn substitute(&self, var: Var, numerator: &Self, denominator: &Self) -> Self {
        let mut sum = self.leading(var);
        let mut scale = Self::constant(1);
        for power in (0..self.degree(var)).rev() {
            scale = &scale * denominator;
            sum = &(&sum * numerator) + &(&self.coefficient(var, power) * &scale);
        }
        sum
    }

    /// A positive multiple of the polynomial at `var = value`.
    pub fn specialize(&self, var: Var, value: &Rational) -> Self {
        if !self.uses(var) {
            return self.clone();
        }
        Self::build(self.width(), |out, ctx| unsafe {
            let rational = &CONTEXTS[self.width()];
            // A borrowed view with content 1. It is only read, and never cleared.
            let view = flint::fmpq_mpoly_struct {
                content: [flint::fmpq { num: 1, den: 1 }],
                zpoly: [std::ptr::read(self.raw())],
            };
            let mut result = flint::fmpq_mpoly_struct::default();
            flint::fmpq_mpoly_init(&mut result, rational);
            let (var, value) = (var as i64, Fmpq::from(value));
            let done =
                flint::fmpq_mpoly_evaluate_one_fmpq(&mut result, &view, var, value.raw(), rational);
            assert!(done != 0, "a value too large to compute");
            flint::fmpz_mpoly_swap(out, &mut result.zpoly[0], ctx);
            if flint::fmpz_sgn(&result.content[0].num) < 0 {
                flint::fmpz_mpoly_neg(out, out, ctx);
            }
            flint::fmpq_mpoly_clear(&mut result, rational);
        })
    }

    /// Encloses the value, given an enclosure of each variable that occurs.
    pub fn evaluate(&self, precision: u32, mut value: impl FnMut(Var) -> Ball) -> Ball {
        let values: Vec<_> = self.variables().map(|var| (var, value(var))).collect();
        // Borrowed views in one array, as FLINT wants them. All-zero bytes are the ball 0.
        let mut views: Vec<flint::acb_struct> = Vec::new();
        views.resize_with(8 << self.width(), Default::default);
        for (var, ball) in &values {
            views[*var] = unsafe { std::ptr::read(ball.raw()) };
        }
        Ball::build(precision, |out, bits| unsafe {
            flint::fmpz_mpoly_evaluate_acb(out, self.raw(), views.as_ptr(), bits, self.context());
        })
    }
}

impl Poly {
    /// The same in every context.
    fn digest(&self) -> u64 {
        *self.0.hash.get_or_init(|| {
            let mut hasher = rustc_hash::FxHasher::default();
            self.degrees().hash(&mut hasher);
            for number in self.numbers() {
                hasher.write_u64(unsafe { flint::fmpz_fdiv_ui(number, (1 << 61) - 1) });
            }
            hasher.finish()
        })
    }
}

impl PartialEq for Poly {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || self.len() == other.len()
                && self.digest() == other.digest()
                && self.cmp(other).is_eq()
    }
}

impl Eq for Poly {}

impl PartialOrd for Poly {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Shorter polynomials come first, and then those in earlier variables.
impl Ord for Poly {
    fn cmp(&self, other: &Self) -> Ordering {
        if Rc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        let outline = self.len().cmp(&other.len());
        let outline = outline.then_with(|| other.degrees().cmp(self.degrees()));
        let outline = outline.then_with(|| self.digest().cmp(&other.digest()));
        outline.then_with(|| {
            let (a, b) = self.aligned(other);
            unsafe { flint::fmpz_mpoly_cmp(a.raw(), b.raw(), a.context()).cmp(&0) }
        })
    }
}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}

impl std::fmt::Debug for Poly {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.terms().iter().try_for_each(|(number, powers)| {
            write!(f, "{number:+}")?;
            powers.iter().try_for_each(|(x, k)| write!(f, "*x{x}^{k}"))
        })
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $function:ident) => {
        impl std::ops::$trait for &Poly {
            type Output = Poly;

            fn $method(self, other: Self) -> Poly {
                self.combine(other, |out, a, b, ctx| unsafe {
                    flint::$function(out, a, b, ctx)
                })
            }
        }
    };
}

operator!(Add, add, fmpz_mpoly_add);
operator!(Sub, sub, fmpz_mpoly_sub);
operator!(Mul, mul, fmpz_mpoly_mul);

impl std::ops::Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        Poly::build(self.width(), |out, ctx| unsafe {
            flint::fmpz_mpoly_neg(out, self.raw(), ctx);
        })
    }
}
