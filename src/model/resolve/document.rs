//! A whole file, statement by statement.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::LocatedClaim;
use super::environment::Environment;
use super::formula::Resolver;
use crate::model::Kind;
use crate::syntax::spelling::visible;
use crate::syntax::tree::{self, Tree};
use crate::syntax::{self, Error, ErrorCode, Goal, Layout, Span, Statement, excerpt};

const MAX_ERRORS: usize = 1000;
const MAX_STATEMENTS: usize = 200_000;

/// A file, parsed and resolved.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// In the order of the text. A statement with an error gives no claim.
    pub errors: Vec<Error>,
    /// In the order of the text.
    pub claims: Vec<LocatedClaim>,
}

impl Document {
    pub fn parse(text: &str) -> Self {
        let mut document = Self::default();
        match Layout::new(text) {
            Ok(layout) => drop(document.read(text, &layout)),
            Err(error) => document.errors.push(error),
        }
        document
    }

    /// The formatted text. Statements with errors are left as they are.
    pub fn format(text: &str) -> String {
        let Ok(layout) = Layout::new(text) else {
            return text.to_owned();
        };
        let mut sound = Self::default().read(text, &layout);
        sound.resize(layout.statements().count(), false);
        syntax::format(text, &layout, &sound)
    }

    /// Adds the claims and errors of `layout`, and tells which statements are free of errors.
    fn read(&mut self, text: &str, layout: &Layout) -> Vec<bool> {
        let mut reader = Reader::new(text, Kind::Complex);
        let mut sound = Vec::new();
        for statement in layout.statements() {
            if let Some(excess) = self.excess(sound.len()) {
                let message =
                    format!("the file has reached the limit of {excess}; the rest is not read");
                self.errors.push(Error::new(
                    ErrorCode::Limit,
                    statement.first().span(),
                    message,
                ));
                break;
            }
            let result = reader.read(&statement);
            sound.push(result.is_ok());
            match result {
                Ok(claim) => self.claims.extend(claim),
                Err(error) => self
                    .errors
                    .push(reader.environment.recover(text, &statement, error)),
            }
        }
        sound
    }

    fn excess(&self, statements: usize) -> Option<String> {
        if self.errors.len() == MAX_ERRORS {
            return Some(format!("{MAX_ERRORS} errors"));
        }
        (statements == MAX_STATEMENTS).then(|| format!("{MAX_STATEMENTS} statements"))
    }
}

/// Reads statements in order.
pub(super) struct Reader<'a> {
    text: &'a str,
    pub environment: Environment,
    /// The names of the claims so far, with their lines.
    names: FxHashMap<String, u32>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, undeclared: Kind) -> Self {
        Self {
            text,
            environment: Environment::new(undeclared),
            names: FxHashMap::default(),
        }
    }

    pub fn parse(&self, statement: &Statement, goal: Goal) -> Result<Tree, Error> {
        syntax::parse(self.text, statement, goal, &|name| {
            self.environment.role(name)
        })
    }

    pub fn read(&mut self, statement: &Statement) -> Result<Option<LocatedClaim>, Error> {
        let text = self.text;
        match self.parse(statement, Goal::Statement)? {
            Tree::Claim(claim) => return self.claim(statement, &claim).map(Some),
            Tree::Declaration { kind, names } => self.environment.declare(text, kind, &names)?,
            Tree::Let {
                name,
                parameters,
                body,
            } => {
                self.environment.define(text, name, &parameters, &body)?;
            }
            Tree::Values { real } => self.environment.real_values = Ok(real),
            Tree::Expression(_) | Tree::Condition(_) => unreachable!("the goal was a statement"),
        }
        Ok(None)
    }

    fn unique_name(&mut self, span: Span, line: u32) -> Result<String, Error> {
        let name = visible(&self.text[span.range()]).into_owned();
        match self.names.entry(name.clone()) {
            Entry::Vacant(entry) => {
                entry.insert(line);
                Ok(name)
            }
            Entry::Occupied(entry) => {
                let (shown, first) = (excerpt(&name), entry.get());
                let message = format!("the claim in line {first} is already named `{shown}`");
                Err(Error::new(ErrorCode::DuplicateName, span, message)
                    .replace_by(&format!("{name}_{line}")))
            }
        }
    }

    fn claim(&mut self, statement: &Statement, tree: &tree::Claim) -> Result<LocatedClaim, Error> {
        let line = statement.first().line;
        let name = tree
            .name
            .map(|span| self.unique_name(span, line))
            .transpose()?;
        Resolver::new(self.text, &self.environment).claim(statement, tree, name)
    }
}
