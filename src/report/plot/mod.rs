//! Pictures of cuts and failing regions, as SVG and as text.
//!
//! A picture never bears on a verdict, so it is computed in floating point. Each set of the
//! picture is traced on its own: `plane` and `line` turn a condition into a [`shape::Shape`].

mod branches;
mod contour;
mod landmarks;
mod line;
mod number;
mod plane;
mod program;
mod roots;
mod scene;
mod set;
mod shape;
mod slice;
mod solve;
mod subject;
mod svg;
mod text;
mod view;

use crate::model::{Claim, Cuts, Expr, Outcome, Scope};
use scene::Scene;
use subject::Subject;

/// How much room an SVG takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// About 460 by 180 pixels, with the legend at the side.
    Hover,
    /// About 640 by 560 pixels, with the legend below.
    Large,
}

/// Why there is no picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoPicture {
    NoVariables,
    OutOfRange,
    TooIntricate,
}

impl std::fmt::Display for NoPicture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::NoVariables => "it has no variables",
            Self::OutOfRange => "its counterexample is too large to draw",
            Self::TooIntricate => "its regions are too intricate to draw",
        })
    }
}

/// A traced picture. Making one takes a few milliseconds, and its work is bounded.
pub struct Picture(Scene);

impl Picture {
    /// The cuts of a claim's calls, and where the claim fails or is proved.
    pub fn of_claim(claim: &Claim, outcome: &Outcome) -> Result<Self, NoPicture> {
        let claim = claim.basic().ok_or(NoPicture::TooIntricate)?;
        Scene::new(&Subject::of_claim(&claim, outcome)).map(Self)
    }

    /// The cuts of one expression: `cuts` if the verifier has found them, and otherwise those of
    /// each call in it. Variables of `scope` that are not in `expr` are ignored.
    pub fn of_cuts(scope: &Scope, expr: &Expr, cuts: Option<&Cuts>) -> Result<Self, NoPicture> {
        let expr = expr.basic(scope).ok_or(NoPicture::TooIntricate)?;
        Scene::new(&Subject::of_cuts(scope, &expr, cuts)).map(Self)
    }

    /// A standalone SVG of under 70,000 bytes, so that in base64 it fits a hover. It follows the
    /// viewer's colour scheme unless the root's `class="auto"` is changed to `light` or `dark`.
    pub fn svg(&self, size: Size) -> String {
        svg::render(&self.0, size)
    }

    /// About 20 lines of at most 60 columns, for a code block. It has no backticks.
    pub fn text(&self) -> String {
        text::render(&self.0)
    }
}

/// `text` on one line of at most `columns` characters.
fn shorten(text: &str, columns: usize) -> String {
    let mut kept: Vec<char> = text.chars().filter(|c| !c.is_control()).collect();
    if kept.len() > columns {
        kept.splice(columns - 1.., ['…']);
    }
    kept.into_iter().collect()
}

#[cfg(test)]
mod tests;
