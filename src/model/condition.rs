//! Conditions: Boolean combinations of comparisons.

use serde::{Deserialize, Serialize};

use super::Expr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Relation {
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
}

impl Relation {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
            Self::Equal => "=",
            Self::NotEqual => "!=",
        }
    }

    /// The relation with its operands exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessEqual => Self::GreaterEqual,
            Self::Greater => Self::Less,
            Self::GreaterEqual => Self::LessEqual,
            same => same,
        }
    }

    /// The relation in which real numbers stand that do not stand in this one.
    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::GreaterEqual,
            Self::LessEqual => Self::Greater,
            Self::Greater => Self::LessEqual,
            Self::GreaterEqual => Self::Less,
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
        }
    }

    pub fn is_ordering(self) -> bool {
        !matches!(self, Self::Equal | Self::NotEqual)
    }

    /// Whether two real numbers that compare as `order` are related.
    pub fn accepts(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::LessEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterEqual => order.is_ge(),
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
        }
    }
}

/// A finite end of an interval.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct End {
    pub value: Expr,
    pub closed: bool,
}

/// A condition. `Display` prints ASCII that parses back to the same meaning.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Condition {
    Constant(bool),
    /// False if an operand is undefined, or if it is an ordering and an operand is not real.
    /// `a < b <= c` is the `And` of two comparisons, and prints as a chain again.
    Compare(Expr, Relation, Expr),
    /// The value is real and between the ends; `None` is infinite. `not in` is the `Not` of this.
    In(Expr, Option<End>, Option<End>),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

impl Condition {
    pub const TRUE: Self = Self::Constant(true);
    pub const FALSE: Self = Self::Constant(false);

    /// The conjunction, flattened and without constants.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, true)
    }

    /// The disjunction, flattened and without constants.
    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, false)
    }

    /// Membership of an interval as comparisons.
    pub fn interval(value: &Expr, low: Option<&End>, high: Option<&End>) -> Self {
        let ordered = |small: &Expr, large: &Expr, closed| {
            let relation = if closed {
                Relation::LessEqual
            } else {
                Relation::Less
            };
            Self::Compare(small.clone(), relation, large.clone())
        };
        let above = low.map(|end| ordered(&end.value, value, end.closed));
        let below = high.map(|end| ordered(value, &end.value, end.closed));
        let real = (low.is_none() && high.is_none()).then(|| ordered(value, value, true));
        Self::all(above.into_iter().chain(below).chain(real))
    }

    fn join(parts: impl IntoIterator<Item = Self>, conjunction: bool) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Self::Constant(value) if value == conjunction => {}
                Self::Constant(_) => return part,
                Self::And(inner) if conjunction => kept.extend(inner),
                Self::Or(inner) if !conjunction => kept.extend(inner),
                _ => kept.push(part),
            }
        }
        match kept.len() {
            0 => Self::Constant(conjunction),
            1 => kept.remove(0),
            _ if conjunction => Self::And(kept),
            _ => Self::Or(kept),
        }
    }

    /// True where `a` and `b` are equal or both undefined.
    pub fn same(a: &Expr, b: &Expr) -> Self {
        let equal = |a: &Expr, b: &Expr| Self::Compare(a.clone(), Relation::Equal, b.clone());
        Self::Or(vec![equal(a, b), !Self::Or(vec![equal(a, a), equal(b, b)])])
    }

    /// The parts of a conjunction, or else the condition itself unless it is `true`.
    pub fn conjuncts(&self) -> &[Self] {
        match self {
            Self::And(parts) => parts,
            Self::Constant(true) => &[],
            other => std::slice::from_ref(other),
        }
    }

    /// The two sides of every comparison.
    pub fn comparisons(&self) -> Vec<(Expr, Expr)> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Compare(left, _, right) => vec![(left.clone(), right.clone())],
            Self::In(value, low, high) => low
                .iter()
                .chain(high)
                .map(|end| (value.clone(), end.value.clone()))
                .collect(),
            Self::Not(inner) => inner.comparisons(),
            Self::And(parts) | Self::Or(parts) => {
                parts.iter().flat_map(Self::comparisons).collect()
            }
        }
    }

    /// The operands of every comparison.
    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Compare(left, _, right) => vec![left, right],
            Self::In(value, low, high) => std::iter::once(value)
                .chain(low.iter().chain(high).map(|end| &end.value))
                .collect(),
            Self::Not(inner) => inner.operands(),
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::operands).collect(),
        }
    }

    /// The same condition on the images of its operands.
    pub fn map(&self, f: &mut impl FnMut(&Expr) -> Expr) -> Self {
        match self {
            Self::Constant(_) => self.clone(),
            Self::Compare(left, relation, right) => Self::Compare(f(left), *relation, f(right)),
            Self::In(value, low, high) => {
                let value = f(value);
                let [low, high] = [low, high].map(|end| {
                    end.as_ref().map(|end| End {
                        value: f(&end.value),
                        closed: end.closed,
                    })
                });
                Self::In(value, low, high)
            }
            Self::Not(inner) => Self::Not(inner.map(f).into()),
            Self::And(parts) => Self::And(parts.iter().map(|part| part.map(f)).collect()),
            Self::Or(parts) => Self::Or(parts.iter().map(|part| part.map(f)).collect()),
        }
    }
}

impl std::ops::Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Not(inner) => *inner,
            other => Self::Not(other.into()),
        }
    }
}
