//! Splits text into tokens. It never fails: what it cannot read becomes a `Stray` token.

use super::spelling::{is_invisible, superscript_digit, visible};
use super::{Token, TokenKind};

const TAB_WIDTH: u16 = 4;

pub(super) fn is_line_end(character: char) -> bool {
    matches!(
        character,
        '\n' | '\r' | '\u{b}' | '\u{85}' | '\u{2028}' | '\u{2029}'
    )
}

fn is_pi(character: char) -> bool {
    matches!(character, 'π' | '𝜋')
}

fn continues_word(character: char) -> bool {
    character.is_alphabetic() || matches!(character, '0'..='9' | '_' | '₀'..='₉')
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl Cursor<'_> {
    /// Takes the next visible character if it passes `test`.
    fn eat_if(&mut self, test: impl Fn(char) -> bool) -> bool {
        let mut characters = self.text[self.at..].char_indices();
        match characters.find(|&(_, character)| !is_invisible(character)) {
            Some((offset, character)) if test(character) => {
                self.at += offset + character.len_utf8();
                true
            }
            _ => false,
        }
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.eat_if(|character| character == wanted)
    }

    fn eat_while(&mut self, test: impl Fn(char) -> bool) -> bool {
        let start = self.at;
        while self.eat_if(&test) {}
        self.at > start
    }

    fn digits(&mut self) -> bool {
        self.eat_while(|character| character.is_ascii_digit())
    }

    fn before_colon(mut self) -> bool {
        self.eat_while(|character| character.is_whitespace() && !is_line_end(character));
        self.eat(':') && !self.eat('=')
    }

    fn number(&mut self) -> TokenKind {
        self.digits();
        let mut ahead = *self;
        if ahead.eat('.') && ahead.digits() {
            *self = ahead;
        }
        // `2e-3` is either 0.002 or `2*e - 3`.
        ahead = *self;
        if ahead.eat('e') || ahead.eat('E') {
            ahead.eat_if(|character| matches!(character, '+' | '-' | '−'));
            if ahead.digits() {
                *self = ahead;
                return TokenKind::Stray;
            }
        }
        TokenKind::Number
    }

    /// The rest of the word that began at `start`. Except in a label, `π` is a word by itself.
    fn word(&mut self, start: usize, first: char, may_be_label: bool) -> TokenKind {
        let mut whole = *self;
        if may_be_label {
            whole.eat_while(continues_word);
            let is_clause = matches!(&*visible(&self.text[start..whole.at]), "refute" | "where");
            if whole.before_colon() && !is_clause {
                *self = whole;
                return TokenKind::Label;
            }
        }
        if !is_pi(first) {
            self.eat_while(|character| continues_word(character) && !is_pi(character));
        }
        TokenKind::keyword(&visible(&self.text[start..self.at])).unwrap_or(TokenKind::Name)
    }

    /// The rest of the number or symbol that began with `first`.
    fn symbol(&mut self, first: char) -> TokenKind {
        use TokenKind::*;
        let is_superscript = |character| superscript_digit(character).is_some();
        match first {
            '0'..='9' => self.number(),
            '.' if self.digits() => self.number(),
            '+' => Plus,
            '-' | '−' | '–' if self.eat('>') => Arrow,
            '-' | '−' | '–' | '‐' | '‑' => Minus,
            '*' if self.eat('*') => Caret,
            '*' | '×' | '·' | '⋅' | '∙' | '∗' | '\u{2062}' => Times,
            '/' if self.eat('/') || self.eat('=') => Stray,
            '/' | '÷' | '∕' | '⁄' => Slash,
            '^' => Caret,
            '√' => Radical,
            '=' if self.eat('>') => Implies,
            '⇒' | '⟹' => Implies,
            '⇔' | '⟺' => Equivalent,
            '=' if self.eat('<') => Stray,
            '=' => {
                self.eat('=');
                Equal
            }
            '!' if self.eat('=') => NotEqual,
            '≠' => NotEqual,
            '<' if self.eat('>') => Stray,
            '<' if self.eat('=') => {
                if self.eat('>') {
                    Equivalent
                } else {
                    LessEqual
                }
            }
            '<' => Less,
            '≤' | '⩽' => LessEqual,
            '>' if self.eat('=') => GreaterEqual,
            '>' => Greater,
            '≥' | '⩾' => GreaterEqual,
            '→' | '⟶' => Arrow,
            '∈' => In,
            '∉' => NotIn,
            '∧' => And,
            '∨' => Or,
            '¬' => Not,
            '∞' => Infinity,
            '(' => Open,
            ')' => Close,
            '[' => OpenSquare,
            ']' => CloseSquare,
            ',' => Comma,
            ':' if self.eat('=') => Stray,
            ':' => Colon,
            '⁻' | '⁺' if self.eat_while(is_superscript) => Superscript,
            _ if is_superscript(first) => {
                self.eat_while(is_superscript);
                Superscript
            }
            '\\' => {
                self.eat_while(|character| character.is_ascii_alphabetic());
                Stray
            }
            '|' | '∣' => Bar,
            '°' => Degree,
            '&' => {
                self.eat(first);
                Stray
            }
            _ => Stray,
        }
    }

    fn comment(&mut self, start: usize) -> TokenKind {
        let line = self.text[start..].split(is_line_end).next();
        self.at = start + line.unwrap_or_default().trim_end().len();
        TokenKind::Comment
    }
}

/// The tokens of `text`, and its comments. Its length must fit in 32 bits.
pub(super) fn lex(text: &str) -> (Vec<Token>, Vec<Token>) {
    let (mut tokens, mut comments) = (Vec::<Token>::new(), Vec::new());
    let mut cursor = Cursor { text, at: 0 };
    let (mut breaks, mut indent, mut line) = (1_u8, 0_u16, 1);
    while let Some(first) = text[cursor.at..].chars().next() {
        let start = cursor.at;
        cursor.at += first.len_utf8();
        if is_line_end(first) {
            if !text[start..].starts_with("\r\n") {
                (breaks, indent) = (breaks.saturating_add(1), 0);
                // Editors do not count the rarer line ends.
                line += u32::from(matches!(first, '\n' | '\r'));
            }
        } else if first.is_whitespace() {
            if breaks > 0 && first != '\u{c}' {
                let tab = TAB_WIDTH - indent % TAB_WIDTH;
                indent = indent.saturating_add(if first == '\t' { tab } else { 1 });
            }
        } else if !is_invisible(first) {
            let kind = if first == '#' {
                cursor.comment(start)
            } else if first.is_alphabetic() {
                let after_refute = tokens.last().is_some_and(|t| t.kind == TokenKind::Refute);
                cursor.word(start, first, breaks > 0 || after_refute)
            } else {
                cursor.symbol(first)
            };
            let token = Token {
                kind,
                breaks: std::mem::take(&mut breaks),
                indent,
                line,
                start: start as u32,
                end: cursor.at as u32,
            };
            match kind {
                TokenKind::Comment => comments.push(token),
                _ => tokens.push(token),
            }
        }
    }
    (tokens, comments)
}
