//! The signature and documentation of a name.

use tower_lsp_server::ls_types::{Documentation, MarkupContent, MarkupKind};

use crate::model::{Function, Kind, Role, Symbol};
use crate::report::Page;

/// How much of a `let` is shown.
const LONGEST_DEFINITION: usize = 400;

pub struct Description {
    pub name: String,
    pub parameters: Vec<String>,
    pub documentation: Documentation,
}

impl Description {
    fn new(
        name: &str,
        parameters: &[impl ToString],
        markdown: bool,
        write: impl FnOnce(&mut Page),
    ) -> Self {
        let mut page = Page::new(markdown);
        write(&mut page);
        let value = page.finish();
        Self {
            name: name.into(),
            parameters: parameters.iter().map(ToString::to_string).collect(),
            documentation: if markdown {
                Documentation::MarkupContent(MarkupContent {
                    kind: MarkupKind::Markdown,
                    value,
                })
            } else {
                Documentation::String(value)
            },
        }
    }

    pub fn function(function: Function, markdown: bool) -> Self {
        let info = function.info();
        Self::new(info.name, info.parameters, markdown, |page| {
            page.formula(info.definition).paragraph();
            if function.has_cut() {
                page.strong("Branch cut").words(": ").formula(info.cut);
            } else if !matches!(function, Function::If | Function::Diff) {
                page.words("No branch cut.");
            }
        })
    }

    pub fn rootof(markdown: bool) -> Self {
        Self::new("rootof", &["p", "t", "k"], markdown, |page| {
            page.words("The k-th smallest distinct real root, from 1, of the polynomial p in t.");
        })
    }

    pub fn integral(markdown: bool) -> Self {
        Self::new("integral", &["f", "x"], markdown, |page| {
            page.formula("integral(f, x) = F")
                .words(" claims that ")
                .formula("diff(F, x) = f");
            page.words(". For a real x, it also warns where F jumps.");
        })
    }

    /// `None` unless `symbol` is a `let`.
    pub fn definition(text: &str, symbol: &Symbol, markdown: bool) -> Option<Self> {
        let Role::Let(parameters) = &symbol.role else {
            return None;
        };
        let written = &text[symbol.statement.range()];
        let (shown, rest) = written.split_at(written.floor_char_boundary(LONGEST_DEFINITION));
        Some(Self::new(&symbol.name, parameters, markdown, |page| {
            page.block(&[shown, if rest.is_empty() { "" } else { "..." }].concat());
        }))
    }

    pub fn signature(&self) -> String {
        if self.parameters.is_empty() {
            return self.name.clone();
        }
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}

/// The keyword that declares a variable of this kind.
pub fn keyword(kind: Option<Kind>) -> &'static str {
    match kind {
        Some(Kind::Real) => "real",
        Some(Kind::Integer) => "integer",
        Some(Kind::Complex) => "complex",
        None => "undeclared",
    }
}
