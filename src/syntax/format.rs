//! Lays out a file. Only white space changes, so spellings, brackets and comments all stay.

use super::lexer::is_line_end;
use super::roles::pair_bars;
use super::spelling::{is_invisible, visible};
use super::{Edit, Layout, Span, Statement, Token, TokenKind};

use TokenKind::*;

const INDENT: &str = "    ";

struct Writer<'a> {
    text: &'a str,
    output: String,
    line_end: &'a str,
    /// The comments that are not yet written.
    comments: &'a [Token],
}

/// The line end that `text` uses after its first line.
pub fn line_end(text: &str) -> &str {
    let content = text.trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c));
    match content.find(['\n', '\r']).map(|at| &content[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    }
}

/// Small edits that turn `text` into `formatted`, so that an editor's cursors and marks stay put.
pub fn edits_between(text: &str, formatted: &str) -> Vec<Edit> {
    let tokens = |text| Layout::new(text).unwrap_or_default().with_comments();
    let (old, new) = (tokens(text), tokens(formatted));
    let bounds = old.iter().zip(&new).flat_map(|(old, new)| {
        let (old, new) = (old.span(), new.span());
        [(old.start, new.start), (old.end, new.end)]
    });
    let mut start = (0, 0);
    let edits = bounds
        .chain([(text.len(), formatted.len())])
        .filter_map(|end| {
            let (old, new) = std::mem::replace(&mut start, end);
            let (span, piece) = (Span::new(old, end.0), &formatted[new..end.1]);
            (text[span.range()] != *piece).then(|| Edit::replace(span, piece))
        });
    edits.collect()
}

/// Formats `text`. The statements for which `is_sound` is false are copied as they are.
pub fn format(text: &str, layout: &Layout, is_sound: &[bool]) -> String {
    let line_end = line_end(text);
    let mut writer = Writer {
        text,
        output: String::with_capacity(text.len()),
        line_end,
        comments: &layout.comments,
    };
    // Moving its neighbours could change where a broken statement begins or ends.
    let keep_margins = is_sound.contains(&false);
    for (statement, &sound) in layout.statements().zip(is_sound) {
        let margin = if keep_margins {
            writer.margin(statement.first())
        } else {
            ""
        };
        writer.begin_line(statement.first(), margin);
        if sound {
            writer.statement(&statement, margin);
        } else {
            writer.copy(&statement);
        }
    }
    writer.comments_before(text.len(), "");
    if !writer.output.is_empty() {
        writer.output.push_str(line_end);
    }
    writer.output
}

impl<'a> Writer<'a> {
    /// The text before `token`, which begins a line.
    fn margin(&self, token: &Token) -> &'a str {
        let before = &self.text[..token.span().start];
        before.rsplit(is_line_end).next().unwrap_or_default()
    }

    /// Ends the line before `token`, and keeps at most one blank line.
    fn break_line(&mut self, token: &Token, margin: &str) {
        if !self.output.is_empty() {
            for _ in 0..token.breaks.min(2) {
                self.output.push_str(self.line_end);
            }
        }
        self.output.push_str(margin);
    }

    fn comments_before(&mut self, offset: usize, margin: &str) {
        while let Some((comment, rest)) = self.comments.split_first()
            && comment.span().start < offset
        {
            if comment.begins_line() {
                self.break_line(comment, margin);
            } else {
                self.output.push_str("  ");
            }
            self.output.push_str(comment.text(self.text));
            self.comments = rest;
        }
    }

    fn begin_line(&mut self, token: &Token, margin: &str) {
        self.comments_before(token.span().start, margin);
        self.break_line(token, margin);
    }

    /// Copies a statement with the comment on its last line.
    fn copy(&mut self, statement: &Statement) {
        let mut span = statement.span();
        let inside = self
            .comments
            .partition_point(|comment| comment.span().start < span.end);
        self.comments = &self.comments[inside..];
        if let Some((comment, rest)) = self.comments.split_first()
            && self.text[span.end..comment.span().start]
                .chars()
                .all(|c| !is_line_end(c) && (c.is_whitespace() || is_invisible(c)))
        {
            span = span.to(comment.span());
            self.comments = rest;
        }
        self.output.push_str(&self.text[span.range()]);
    }

    fn statement(&mut self, statement: &Statement, margin: &str) {
        let (mut tokens, mut kinds) = (
            statement.tokens.to_vec(),
            Vec::from_iter(statement.tokens.iter().map(|token| token.kind)),
        );
        pair_bars(&mut kinds);
        tokens
            .iter_mut()
            .zip(kinds)
            .for_each(|(token, kind)| token.kind = kind);
        let tokens = &tokens[..];
        let mut depth = 0_usize;
        for (index, token) in tokens.iter().enumerate() {
            if index > 0 && token.begins_line() {
                let level = if token.kind.nesting() < 0 {
                    depth - 1
                } else {
                    depth
                };
                self.begin_line(token, &[margin, &INDENT.repeat(level.clamp(1, 8))].concat());
            } else if index > 0 && self.space_before(tokens, index) {
                self.output.push(' ');
            }
            depth = depth.saturating_add_signed(token.kind.nesting());
            self.output.push_str(&visible(token.text(self.text)));
        }
    }

    fn space_before(&self, tokens: &[Token], index: usize) -> bool {
        let (left, right) = (&tokens[index - 1], &tokens[index]);
        let is_sign = |index: usize| index == 0 || !tokens[index - 1].kind.ends_operand();
        match (left.kind, right.kind) {
            (Open | OpenSquare | BarOpen | Times | Slash | Caret | Radical, _) => false,
            (
                _,
                Close | CloseSquare | BarClose | Degree | Comma | Colon | Times | Slash | Caret
                | Superscript,
            ) => false,
            (Plus | Minus, _) => !is_sign(index - 1),
            (Name, Open) if index == 2 && tokens[0].kind == Let => false,
            // Whether factors touch is the writer's choice, and decides how `z^2 w` is read.
            (_, Number | Name | Open | BarOpen | Radical) if left.kind.ends_operand() => !self.text
                [left.span().end..right.span().start]
                .chars()
                .all(is_invisible),
            _ => true,
        }
    }
}
