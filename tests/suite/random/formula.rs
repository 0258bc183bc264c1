//! Reads the explicit ASCII formulas of JSON reports, without the product's parser.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use rug::Integer;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(Integer),
    Name(String),
    Binary(char, Box<Term>, Box<Term>),
    Call(String, Vec<Term>),
    /// 1 where the test is true, and otherwise 0.
    Holds(Box<Test>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// Both are defined, and equal or unequal as the flag says.
    Equality(Term, bool, Term),
    /// Both are real, and in one of these orders.
    Order(Term, &'static [Ordering], Term),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

impl Term {
    pub fn binary(left: Self, operator: char, right: Self) -> Self {
        Self::Binary(operator, left.into(), right.into())
    }

    /// The term itself and everything in it.
    pub fn parts(&self) -> Vec<&Self> {
        let mut found = vec![self];
        match self {
            Self::Binary(_, a, b) => found.extend([a, b].into_iter().flat_map(|x| x.parts())),
            Self::Call(_, arguments) => found.extend(arguments.iter().flat_map(Self::parts)),
            Self::Holds(test) => found.extend(test.operands().flat_map(Self::parts)),
            Self::Number(_) | Self::Name(_) => {}
        }
        found
    }

    /// Whether the name is free in the term.
    pub fn mentions(&self, name: &str) -> bool {
        match self {
            Self::Number(_) => false,
            Self::Name(own) => own == name,
            Self::Holds(test) => test.operands().any(|x| x.mentions(name)),
            Self::Binary(_, a, b) => a.mentions(name) || b.mentions(name),
            Self::Call(function, arguments) => {
                let binds = |bound: &Self| function == "rootof" && bound.mentions(name);
                !arguments.get(1).is_some_and(binds) && arguments.iter().any(|x| x.mentions(name))
            }
        }
    }
}

impl Test {
    /// Every comparison, with its operands.
    pub fn comparisons(&self) -> Vec<(&Self, [&Term; 2])> {
        match self {
            Self::Equality(a, _, b) | Self::Order(a, _, b) => vec![(self, [a, b])],
            Self::Not(inner) => inner.comparisons(),
            Self::All(tests) | Self::Any(tests) => {
                tests.iter().flat_map(Self::comparisons).collect()
            }
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = &Term> {
        self.comparisons().into_iter().flat_map(|(_, pair)| pair)
    }
}

/// Splits into words, numbers and symbols.
pub fn tokens(text: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    let mut found = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = match first {
            _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            '<' | '>' | '!' if rest[1..].starts_with('=') => 2,
            _ => first.len_utf8(),
        };
        found.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    found
}

pub fn term(text: &str) -> Result<Term, String> {
    whole(text, Reader::sum)
}

pub fn test(text: &str) -> Result<Test, String> {
    whole(text, Reader::disjunction)
}

fn whole<'a, T>(text: &'a str, rule: fn(&mut Reader<'a>) -> Option<T>) -> Result<T, String> {
    let mut reader = Reader {
        tokens: tokens(text),
        at: 0,
    };
    let read = rule(&mut reader).filter(|_| reader.at == reader.tokens.len());
    read.ok_or_else(|| format!("cannot read `{text}`"))
}

struct Reader<'a> {
    tokens: Vec<&'a str>,
    at: usize,
}

impl<'a> Reader<'a> {
    fn one_of(&mut self, wanted: &[&str]) -> Option<&'a str> {
        let token = self.tokens.get(self.at).filter(|x| wanted.contains(x))?;
        self.at += 1;
        Some(token)
    }

    fn skip(&mut self, wanted: &[&str]) -> bool {
        let found = self.tokens[self.at..].starts_with(wanted);
        self.at += if found { wanted.len() } else { 0 };
        found
    }

    fn list<T>(&mut self, between: &str, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.skip(&[between]) {
            items.push(item(self)?);
        }
        Some(items)
    }

    fn disjunction(&mut self) -> Option<Test> {
        let conjunction = |reader: &mut Self| reader.list("and", Self::literal).map(Test::All);
        self.list("or", conjunction).map(Test::Any)
    }

    fn literal(&mut self) -> Option<Test> {
        match self.one_of(&["not", "true", "false"]) {
            Some("not") => return Some(Test::Not(self.literal()?.into())),
            Some("true") => return Some(Test::All(Vec::new())),
            Some(_) => return Some(Test::Any(Vec::new())),
            None => {}
        }
        let start = self.at;
        self.comparison().or_else(|| {
            self.at = start;
            self.one_of(&["("])?;
            let inner = self.disjunction()?;
            self.one_of(&[")"]).and(Some(inner))
        })
    }

    fn comparison(&mut self) -> Option<Test> {
        let mut left = self.sum()?;
        if self.skip(&["in"]) {
            return self.interval(left);
        }
        if self.skip(&["not", "in"]) {
            return Some(Test::Not(self.interval(left)?.into()));
        }
        let mut links = Vec::new();
        while let Some(relation) = self.one_of(&["=", "!=", "<", "<=", ">", ">="]) {
            let right = self.sum()?;
            links.push(compare(left, relation, right.clone()));
            left = right;
        }
        (!links.is_empty()).then_some(Test::All(links))
    }

    fn interval(&mut self, value: Term) -> Option<Test> {
        // Comparing the value with itself asks that it be real, even if both ends are infinite.
        let mut links = vec![compare(value.clone(), "<=", value.clone())];
        if !self.skip(&["(", "-", "inf"]) {
            let closed = self.one_of(&["(", "["])? == "[";
            let relation = if closed { ">=" } else { ">" };
            links.push(compare(value.clone(), relation, self.sum()?));
        }
        self.one_of(&[","])?;
        if !self.skip(&["inf", ")"]) {
            let end = self.sum()?;
            let closed = self.one_of(&[")", "]"])? == "]";
            links.push(compare(value, if closed { "<=" } else { "<" }, end));
        }
        Some(Test::All(links))
    }

    fn fold(&mut self, operators: &[&str], operand: fn(&mut Self) -> Option<Term>) -> Option<Term> {
        let mut left = operand(self)?;
        while let Some(operator) = self.one_of(operators) {
            left = Term::binary(left, operator.chars().next()?, operand(self)?);
        }
        Some(left)
    }

    fn sum(&mut self) -> Option<Term> {
        self.fold(&["+", "-"], |reader| reader.fold(&["*", "/"], Self::factor))
    }

    fn factor(&mut self) -> Option<Term> {
        if self.skip(&["-"]) {
            return Some(Term::binary(Term::Number(0.into()), '-', self.factor()?));
        }
        let base = self.atom()?;
        if self.skip(&["^"]) {
            return Some(Term::binary(base, '^', self.factor()?));
        }
        Some(base)
    }

    fn atom(&mut self) -> Option<Term> {
        let token = *self.tokens.get(self.at)?;
        self.at += 1;
        let bracketed = match token {
            "(" => self.sum()?,
            "if" if self.skip(&["("]) => {
                let test = Term::Holds(self.disjunction()?.into());
                self.one_of(&[","])?;
                Term::Call(
                    token.into(),
                    [vec![test], self.list(",", Self::sum)?].concat(),
                )
            }
            _ if !token.starts_with(char::is_alphabetic) => return number(token),
            _ if self.skip(&["("]) => Term::Call(token.into(), self.list(",", Self::sum)?),
            _ => return Some(Term::Name(token.into())),
        };
        self.one_of(&[")"]).and(Some(bracketed))
    }
}

fn number(token: &str) -> Option<Term> {
    let whole = |digits: &str| digits.parse().ok().map(Term::Number);
    let Some((units, places)) = token.split_once('.') else {
        return whole(token);
    };
    let scale = whole(&format!("1{}", "0".repeat(places.len())))?;
    Some(Term::binary(
        whole(&format!("{units}{places}"))?,
        '/',
        scale,
    ))
}

fn compare(left: Term, relation: &str, right: Term) -> Test {
    let orders: &[Ordering] = match relation {
        "<" => &[Less],
        "<=" => &[Less, Equal],
        ">" => &[Greater],
        ">=" => &[Greater, Equal],
        _ => return Test::Equality(left, relation == "=", right),
    };
    Test::Order(left, orders, right)
}
