//! The words and symbols of the language.

use super::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Number,
    Name,
    /// The word before a colon, which names a claim.
    Label,
    /// An integer exponent such as `²` or `⁻¹`.
    Superscript,
    Let,
    Complex,
    Real,
    Integer,
    Values,
    Refute,
    Where,
    And,
    Or,
    Not,
    In,
    NotIn,
    True,
    False,
    Infinity,
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Radical,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Arrow,
    Implies,
    Equivalent,
    Bar,
    Degree,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    Comma,
    Colon,
    Comment,
    /// Text that is no part of the language.
    Stray,
    // Only the parser makes the rest.
    /// A name that is applied to the bracket after it, not multiplied by it.
    Function,
    /// The name of a function whose argument does not follow in brackets at once.
    Prefix,
    If,
    BarOpen,
    BarClose,
    ExpressionFollows,
    ConditionFollows,
}

impl TokenKind {
    pub fn keyword(word: &str) -> Option<Self> {
        Some(match word {
            "let" => Self::Let,
            "complex" => Self::Complex,
            "real" => Self::Real,
            "integer" => Self::Integer,
            "values" => Self::Values,
            "refute" => Self::Refute,
            "where" => Self::Where,
            "and" => Self::And,
            "or" => Self::Or,
            "not" => Self::Not,
            "in" => Self::In,
            "true" | "True" => Self::True,
            "false" | "False" => Self::False,
            "inf" | "oo" => Self::Infinity,
            _ => return None,
        })
    }

    pub fn is_declaration(self) -> bool {
        matches!(self, Self::Complex | Self::Real | Self::Integer)
    }

    /// Whether a line that begins with this token begins a statement, whatever came before.
    pub fn begins_statement(self) -> bool {
        self.is_declaration()
            || matches!(self, Self::Let | Self::Values | Self::Refute | Self::Label)
    }

    pub fn is_relation(self) -> bool {
        use TokenKind::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
        matches!(
            self,
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual
        )
    }

    pub fn is_inference(self) -> bool {
        matches!(self, Self::Implies | Self::Equivalent)
    }

    pub fn is_arithmetic(self) -> bool {
        use TokenKind::{Caret, Minus, Plus, Radical, Slash, Times};
        matches!(self, Plus | Minus | Times | Slash | Caret | Radical)
    }

    pub fn is_connective(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Not)
    }

    /// Whether a statement continues after a line that ends with this token.
    pub fn is_operator(self) -> bool {
        use TokenKind::{Arrow, Colon, Comma, In, NotIn, Refute, Where};
        self.is_arithmetic()
            || self.is_relation()
            || self.is_connective()
            || self.is_inference()
            || matches!(self, Arrow | In | NotIn | Where | Comma | Colon | Refute)
    }

    pub fn ends_operand(self) -> bool {
        use TokenKind::{
            BarClose, Close, CloseSquare, Degree, Infinity, Name, Number, Superscript,
        };
        matches!(
            self,
            Number | Name | Infinity | Superscript | Degree | Close | CloseSquare | BarClose
        )
    }

    /// The change in the number of open brackets. Intervals pair round ones with square ones.
    pub fn nesting(self) -> isize {
        match self {
            Self::Open | Self::OpenSquare => 1,
            Self::Close | Self::CloseSquare => -1,
            _ => 0,
        }
    }
}

/// A token. Its fields are narrow because a file may have millions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    /// The line ends since the previous token or comment, up to 255.
    pub breaks: u8,
    /// The width of its line's indentation.
    pub indent: u16,
    /// Counted from 1.
    pub line: u32,
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Token {
    pub fn span(&self) -> Span {
        Span::new(self.start as usize, self.end as usize)
    }

    pub fn text<'a>(&self, text: &'a str) -> &'a str {
        &text[self.span().range()]
    }

    pub fn begins_line(&self) -> bool {
        self.breaks > 0
    }
}

/// The index of the bracket that closes the one at `open`.
pub(super) fn closing(tokens: &[Token], open: usize) -> Option<usize> {
    let mut depth = 0;
    (open..tokens.len()).find(|&index| {
        depth += tokens[index].kind.nesting();
        depth == 0
    })
}

/// The index of the innermost bracket that is open after `tokens`.
pub fn innermost_open(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().rposition(|token| {
        depth += token.kind.nesting();
        depth > 0
    })
}
