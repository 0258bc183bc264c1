//! What each name in a file refers to. It works on tokens, so it also covers the statement that
//! is being typed.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::definition::declared_kind;
use super::names::Builtin;
use crate::model::Kind;
use crate::syntax::bound_names;
use crate::syntax::spelling::{canonical, is_implicit_variable, visible};
use crate::syntax::{Layout, Span, Statement, Token, TokenKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// All variables of one name are one symbol, since a `let` carries them across declarations.
    Variable,
    /// A `let`, with its parameters.
    Let(Vec<String>),
    Parameter,
    Claim,
}

/// Something that the file gives a name.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub role: Role,
    /// The statement that first has it.
    pub statement: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// An index into the symbols.
    Symbol(usize),
    Builtin(&'static Builtin),
}

/// A name in the text.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub span: Span,
    pub meaning: Meaning,
    /// It gives the name its meaning.
    pub defines: bool,
    /// What it declares a variable to be.
    pub kind: Option<Kind>,
}

#[derive(Debug, Default)]
pub struct Outline {
    pub layout: Layout,
    pub symbols: Vec<Symbol>,
    /// In the order of the text. Unknown names are left out.
    pub mentions: Vec<Mention>,
}

impl Outline {
    pub fn new(text: &str) -> Self {
        let layout = Layout::new(text).unwrap_or_default();
        let mut walker = Walker {
            text,
            ..Walker::default()
        };
        layout
            .statements()
            .for_each(|statement| walker.statement(&statement));
        Self {
            symbols: walker.symbols,
            mentions: walker.mentions,
            layout,
        }
    }

    /// The name under a cursor.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let count = self
            .mentions
            .partition_point(|mention| mention.span.start <= offset);
        self.mentions[..count]
            .last()
            .filter(|mention| mention.span.touches(offset))
    }

    pub fn symbol(&self, mention: &Mention) -> Option<&Symbol> {
        match mention.meaning {
            Meaning::Symbol(index) => Some(&self.symbols[index]),
            Meaning::Builtin(_) => None,
        }
    }

    pub fn mentions_of(&self, meaning: Meaning) -> impl DoubleEndedIterator<Item = &Mention> {
        self.mentions
            .iter()
            .filter(move |mention| mention.meaning == meaning)
    }

    /// The declaration or definition that holds for `mention`, or else the first use.
    pub fn definition(&self, mention: &Mention) -> Option<&Mention> {
        self.symbol(mention)?;
        let mut all = self.mentions_of(mention.meaning);
        let latest = all.rfind(|other| other.defines && other.span <= mention.span);
        latest.or_else(|| self.mentions_of(mention.meaning).next())
    }

    /// The tokens before a cursor, of the statement that it is in or would continue.
    pub fn tokens_before(&self, text: &str, offset: usize) -> &[Token] {
        let begun = self
            .layout
            .statements()
            .take_while(|next| next.span().start < offset);
        let Some(statement) = begun.last() else {
            return &[];
        };
        let count = statement
            .tokens
            .partition_point(|token| token.span().start < offset);
        let (tokens, last) = (&statement.tokens[..count], &statement.tokens[count - 1]);
        let gap = text.get(last.span().end..offset).unwrap_or_default();
        let margin = gap
            .rsplit_once(['\n', '\r'])
            .map(|(_, margin)| margin.len());
        let continues = count < statement.tokens.len()
            || !last.kind.ends_operand() && (last.kind.is_operator() || last.kind.nesting() > 0)
            || margin.is_none_or(|margin| margin > usize::from(statement.first().indent));
        if continues { tokens } else { &[] }
    }

    pub fn is_in_comment(&self, text: &str, offset: usize) -> bool {
        let comments = &self.layout.comments;
        let before = &comments[..comments.partition_point(|comment| comment.span().start < offset)];
        before
            .last()
            .is_some_and(|last| !text[last.span().start..offset].contains(['\n', '\r']))
    }

    /// For each name that can be used at `offset` in the statement that begins at `start`, the
    /// mention that gave it its meaning.
    pub fn in_scope(&self, start: usize, offset: usize) -> Vec<(&Symbol, &Mention)> {
        let mut found = FxHashMap::default();
        for mention in self
            .mentions
            .iter()
            .take_while(|mention| mention.span.end < offset)
        {
            let Some(symbol) = self.symbol(mention) else {
                continue;
            };
            let is_here = symbol.statement.start == start;
            match symbol.role {
                Role::Claim => {}
                Role::Parameter if !is_here => {}
                Role::Let(_) if is_here => {}
                _ if mention.defines => drop(found.insert(&symbol.name, (symbol, mention))),
                _ => drop(found.entry(&symbol.name).or_insert((symbol, mention))),
            }
        }
        let mut found: Vec<_> = found.into_values().collect();
        found.sort_by_key(|(symbol, _)| &symbol.name);
        found
    }
}

type Names<'a> = FxHashMap<Cow<'a, str>, usize>;

#[derive(Default)]
struct Walker<'a> {
    text: &'a str,
    symbols: Vec<Symbol>,
    mentions: Vec<Mention>,
    /// The symbol that each declared or defined name has now.
    current: Names<'a>,
    variables: Names<'a>,
    statement: Span,
}

impl<'a> Walker<'a> {
    fn name(&self, token: &Token) -> Cow<'a, str> {
        canonical(token.text(self.text))
    }

    fn add(&mut self, token: &Token, role: Role) -> usize {
        let (name, statement) = (visible(token.text(self.text)).into(), self.statement);
        self.symbols.push(Symbol {
            name,
            role,
            statement,
        });
        self.symbols.len() - 1
    }

    fn variable(&mut self, token: &Token) -> usize {
        let known = self.variables.get(&self.name(token)).copied();
        known.unwrap_or_else(|| {
            let symbol = self.add(token, Role::Variable);
            self.variables.insert(self.name(token), symbol);
            symbol
        })
    }

    fn note_definition(&mut self, token: &Token, symbol: usize, kind: Option<Kind>) {
        let (span, meaning) = (token.span(), Meaning::Symbol(symbol));
        self.mentions.push(Mention {
            span,
            meaning,
            defines: true,
            kind,
        });
    }

    fn statement(&mut self, statement: &Statement) {
        self.statement = statement.span();
        let (tokens, keyword) = (statement.tokens, statement.first().kind);
        match tokens.get(1) {
            Some(name) if keyword == TokenKind::Let && name.kind == TokenKind::Name => {
                self.definition(name, &tokens[2..]);
            }
            _ if keyword.is_declaration() => {
                for token in tokens.iter().filter(|token| token.kind == TokenKind::Name) {
                    let symbol = self.variable(token);
                    self.note_definition(token, symbol, Some(declared_kind(keyword)));
                    self.current.insert(self.name(token), symbol);
                }
            }
            _ => self.formula(tokens, &Names::default()),
        }
    }

    fn definition(&mut self, name: &Token, rest: &[Token]) {
        let equals = rest.iter().position(|token| token.kind == TokenKind::Equal);
        let (head, body) = rest.split_at(equals.unwrap_or(rest.len()));
        let head = head.iter().filter(|token| token.kind == TokenKind::Name);
        let written = head
            .clone()
            .map(|token| visible(token.text(self.text)).into());
        let symbol = self.add(name, Role::Let(written.collect()));
        self.note_definition(name, symbol, None);
        let mut parameters = Names::default();
        for token in head {
            let parameter = self.add(token, Role::Parameter);
            self.note_definition(token, parameter, None);
            parameters.insert(self.name(token), parameter);
        }
        self.formula(body, &parameters);
        self.current.insert(self.name(name), symbol);
    }

    fn formula(&mut self, tokens: &[Token], parameters: &Names) {
        for (token, bound) in tokens.iter().zip(bound_names(self.text, tokens)) {
            if token.kind == TokenKind::Label {
                let symbol = self.add(token, Role::Claim);
                self.note_definition(token, symbol, None);
            } else if token.kind == TokenKind::Name {
                let name = self.name(token);
                let known = parameters.get(&name).or_else(|| self.current.get(&name));
                let meaning = match (known, Builtin::named(&name)) {
                    (Some(&symbol), _) if !bound => Meaning::Symbol(symbol),
                    (_, Some(builtin)) => Meaning::Builtin(builtin),
                    _ if bound || is_implicit_variable(&name) => {
                        Meaning::Symbol(self.variable(token))
                    }
                    _ => continue,
                };
                self.mentions.push(Mention {
                    span: token.span(),
                    meaning,
                    defines: false,
                    kind: None,
                });
            }
        }
    }
}
