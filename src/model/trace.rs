//! What `identic prove` reports, so that tests can judge the prover alone. Formulas are `.ident` text.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelReport {
    pub model: String,
    pub holds: bool,
    pub vacuous: bool,
    pub trace: Option<Trace>,
}

/// The cells of a decomposition, each with what the prover takes to be true at its real points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    pub coordinates: Vec<TraceCoordinate>,
    /// Conditions on the claim's variables, with complex values.
    pub facts: Vec<String>,
    pub root: TraceNode,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TraceCoordinate {
    pub name: String,
    pub value: String,
    /// What the coordinate is where `value` is undefined.
    pub default: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TraceNode {
    /// By their indices.
    Facts(Vec<usize>),
    Cells(Vec<TraceCell>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TraceCell {
    /// A condition on the coordinates.
    #[serde(rename = "where")]
    pub condition: String,
    pub node: TraceNode,
}
