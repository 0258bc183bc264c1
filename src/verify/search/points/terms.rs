//! Arithmetic multiplied out, with everything else left as an atom, and written back in short form.

use std::collections::BTreeMap;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::estimate::{MOST_BITS, bits};
use crate::model::{Expr, Function};

/// A longer product is not worth multiplying out.
const MOST_TERMS: usize = 64;

/// Atoms with their exponents, none of which is zero.
type Monomial = BTreeMap<Expr, i32>;

/// A Laurent polynomial in atoms. Square roots of fractions, such as `i`, have exponent 1.
#[derive(Clone, Default, PartialEq)]
pub struct Terms(BTreeMap<Monomial, Rational>);

fn rational_square(atom: &Expr) -> Option<Rational> {
    match atom {
        Expr::I => Some((-1).into()),
        Expr::Call(Function::Sqrt, radicand) => radicand[0].rational_value().filter(|k| *k != 0),
        _ => None,
    }
}

impl Terms {
    fn term(mut coefficient: Rational, powers: impl IntoIterator<Item = (Expr, i32)>) -> Self {
        let mut monomial = Monomial::new();
        for (atom, exponent) in powers {
            let total = monomial.entry(atom).or_default();
            *total = total.saturating_add(exponent);
        }
        monomial.retain(|atom, exponent| {
            if let Some(square) = rational_square(atom) {
                coefficient *= square.pow(exponent.div_euclid(2));
                *exponent = exponent.rem_euclid(2);
            }
            *exponent != 0
        });
        Self(
            (coefficient != 0)
                .then_some((monomial, coefficient))
                .into_iter()
                .collect(),
        )
    }

    fn number(value: impl Into<Rational>) -> Self {
        Self::term(value.into(), [])
    }

    fn as_number(&self) -> Option<&Rational> {
        let (monomial, coefficient) = self.0.last_key_value()?;
        monomial.is_empty().then_some(coefficient)
    }

    fn plus(mut self, other: impl IntoIterator<Item = (Monomial, Rational)>) -> Self {
        for (monomial, coefficient) in other {
            *self.0.entry(monomial).or_default() += coefficient;
        }
        self.0.retain(|_, coefficient| *coefficient != 0);
        self
    }

    fn times(&self, other: &Self) -> Option<Self> {
        for (terms, factor) in [(self, other), (other, self)] {
            if let Some(factor) = factor.as_number() {
                let mut scaled = terms.clone();
                scaled.0.values_mut().for_each(|k| *k *= factor);
                return Some(scaled);
            }
        }
        let pairs = self
            .0
            .iter()
            .flat_map(|a| other.0.iter().map(move |b| (a, b)));
        let products = pairs.flat_map(|((m, a), (n, b))| {
            Self::term(a.clone() * b, m.clone().into_iter().chain(n.clone())).0
        });
        (self.0.len() * other.0.len() <= MOST_TERMS).then(|| Self::default().plus(products))
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Expr> {
        self.0.keys().flat_map(Monomial::keys)
    }

    /// The coefficient of each power of `atom` that occurs.
    pub fn coefficients(&self, atom: &Expr) -> BTreeMap<i32, Expr> {
        let mut groups = BTreeMap::<i32, Self>::new();
        for (mut monomial, coefficient) in self.0.clone() {
            let group = groups.entry(monomial.remove(atom).unwrap_or(0));
            group.or_default().0.insert(monomial, coefficient);
        }
        groups.into_iter().map(|(k, c)| (k, c.written())).collect()
    }

    /// Real terms before imaginary ones, and positive ones before negative ones.
    fn written(&self) -> Expr {
        let mut terms: Vec<_> = self.0.iter().collect();
        terms.sort_by_key(|(monomial, k)| {
            (
                monomial.contains_key(&Expr::I),
                **k < 0,
                monomial.is_empty(),
            )
        });
        let terms = terms.into_iter().map(|(monomial, k)| written(k, monomial));
        terms.fold(Expr::number(0), |sum, term| sum + term)
    }
}

fn written(coefficient: &Rational, monomial: &Monomial) -> Expr {
    // A number such as `10^60 + 1/2` is short only with its whole part apart.
    let (rest, whole) = coefficient.clone().fract_trunc(Integer::new());
    if monomial.is_empty() && rest != 0 && whole != 0 && coefficient.numer().significant_bits() > 48
    {
        return written(&whole.into(), monomial) + written(&rest, monomial);
    }
    let mut top = integer(&coefficient.numer().clone().abs());
    let mut bottom = integer(coefficient.denom());
    let mut powers: Vec<_> = monomial.iter().collect();
    powers.sort_by_key(|(atom, _)| **atom == Expr::I);
    for (atom, &exponent) in powers {
        let power = match exponent.unsigned_abs() {
            1 => atom.clone(),
            k => atom.clone().pow(Expr::number(k)),
        };
        if exponent > 0 {
            top = top * power;
        } else {
            bottom = bottom * power;
        }
    }
    match (top, bottom) {
        (Expr::Number(_), Expr::Number(_)) => Expr::number(coefficient),
        (Expr::Sum(terms), bottom) if *coefficient < 0 && bottom == Expr::number(1) => {
            Expr::sum(terms.iter().map(|term| -term.clone()).collect())
        }
        (top, bottom) if *coefficient < 0 => -(top / bottom),
        (top, bottom) => top / bottom,
    }
}

/// A natural number, as `a*10^k + b` or `a*2^k + b` if that is much shorter.
fn integer(value: &Integer) -> Expr {
    let form = |base: u32| {
        let unit = Integer::from(base).pow(if base == 2 { 20 } else { 6 });
        let (high, low) = value.clone().div_rem_round(unit.clone());
        let (factor, exponent) =
            (Some(high * unit).filter(|k| *k != 0)?).remove_factor(&base.into());
        let power = Expr::number(base).pow(Expr::number(exponent));
        Some(Expr::number(factor) * power + Expr::number(low))
    };
    let long = value.significant_bits() > 24;
    let forms = [10, 2].into_iter().filter(|_| long).filter_map(form);
    let short = forms.min_by_key(|form| form.to_string().len());
    short
        .filter(|form| form.to_string().len() < value.to_string().len())
        .unwrap_or_else(|| Expr::number(value))
}

/// A quotient whose bottom is 1, unless it is a sum other than a Gaussian fraction.
pub struct Fraction {
    pub top: Terms,
    bottom: Terms,
}

impl From<Terms> for Fraction {
    fn from(top: Terms) -> Self {
        let bottom = Terms::number(1);
        Self { top, bottom }
    }
}

impl Fraction {
    /// `None` if `expr` divides by zero or is too long.
    pub fn of(expr: &Expr) -> Option<Self> {
        let atom = |atom: &Expr, k| Some(Self::from(Terms::term(1.into(), [(atom.clone(), k)])));
        let number = |k: i32| Self::from(Terms::number(k));
        match expr {
            Expr::Number(value) => Some(Terms::number(value).into()),
            Expr::Neg(a) => Self::of(a)?.times(&number(-1)),
            Expr::Sum(terms) => terms[1..]
                .iter()
                .try_fold(Self::of(&terms[0])?, |a, b| a.plus(Self::of(b)?)),
            Expr::Product(factors) => (factors[1..].iter())
                .try_fold(Self::of(&factors[0])?, |a, b| a.times(&Self::of(b)?)),
            Expr::Quotient(a, b) => Self::of(a)?.times(&Self::of(b)?.inverse()?),
            Expr::Power(base, exponent) if bits(expr) < MOST_BITS => {
                let whole = exponent.rational_value().filter(Rational::is_integer);
                let Some(k) = whole.and_then(|k| k.numer().to_i16()).map(i32::from) else {
                    return atom(expr, 1);
                };
                match (base.rational_value(), k) {
                    (Some(base), _) => {
                        (base != 0 || k >= 0).then(|| Terms::number(base.pow(k)).into())
                    }
                    (None, 0..=2) => (0..k).try_fold(number(1), |a, _| a.times(&Self::of(base)?)),
                    (None, -2..0) => Self::of(&(**base).clone().pow(Expr::number(-k)))?.inverse(),
                    (None, _) => match &**base {
                        Expr::Neg(size) => {
                            atom(size, k)?.times(&number(if k % 2 == 0 { 1 } else { -1 }))
                        }
                        _ => atom(base, k),
                    },
                }
            }
            _ => atom(expr, 1),
        }
    }

    fn new(top: Terms, bottom: Terms) -> Option<Self> {
        let (monomial, coefficient) = bottom.0.first_key_value()?;
        if bottom.as_number().is_some_and(|k| *k == 1) {
            return Some(Self { top, bottom });
        }
        if bottom.0.len() == 1 {
            let powers = monomial.iter().map(|(atom, k)| (atom.clone(), -k));
            return Some(
                top.times(&Terms::term(coefficient.clone().recip(), powers))?
                    .into(),
            );
        }
        if bottom.atoms().all(|atom| *atom == Expr::I) {
            let conjugate = Terms::number(-2 * coefficient.clone()).plus(bottom.0.clone());
            return Self::new(top.times(&conjugate)?, bottom.times(&conjugate)?);
        }
        Some(Self { top, bottom })
    }

    fn plus(self, other: Self) -> Option<Self> {
        if self.bottom == other.bottom {
            return Self::new(self.top.plus(other.top.0), self.bottom);
        }
        let top = (self.top.times(&other.bottom)?).plus(other.top.times(&self.bottom)?.0);
        Self::new(top, self.bottom.times(&other.bottom)?)
    }

    fn times(self, other: &Self) -> Option<Self> {
        Self::new(
            self.top.times(&other.top)?,
            self.bottom.times(&other.bottom)?,
        )
    }

    fn inverse(self) -> Option<Self> {
        Self::new(self.bottom, self.top)
    }

    /// A quotient of sums gets whole coefficients, most of them positive.
    pub fn written(&self) -> Option<Expr> {
        if self.bottom.0.len() == 1 || self.top.0.is_empty() {
            return Some(self.top.written());
        }
        let coefficients = self.top.0.values().chain(self.bottom.0.values());
        let common = coefficients.fold(Integer::from(1), |lcm, k| lcm.lcm(k.denom()));
        let signs = self.top.0.values().chain(self.bottom.0.values());
        let negative = signs.map(|k| k.cmp0() as i32).sum::<i32>() < 0;
        let scale = Terms::number(if negative { -common } else { common });
        Some(self.top.times(&scale)?.written() / self.bottom.times(&scale)?.written())
    }
}
