//! What the client can take.

use serde_json::Value;
use tower_lsp_server::ls_types::{
    FoldingRangeKind, InitializeParams, SemanticTokenModifier as Modifier,
    SemanticTokenType as Type, SemanticTokensLegend,
};

use super::coordinates::Encoding;

#[derive(Default)]
pub struct Support {
    /// The `initializationOptions`.
    pub options: Value,
    pub encoding: Encoding,
    pub editing: Editing,
    pub hover_markdown: bool,
    pub related_information: bool,
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub apply_edit: bool,
    pub versioned_edits: bool,
    pub progress: bool,
    pub inlay_refresh: bool,
    pub configuration: bool,
    pub configuration_registration: bool,
}

impl Support {
    pub fn new(params: InitializeParams) -> Self {
        let declared = serde_json::to_value(params.capabilities).unwrap_or_default();
        let at = |path| declared.pointer(path).unwrap_or(&Value::Null);
        let flag = |path| at(path) == true;
        let lists = |path, item: &str| {
            at(path)
                .as_array()
                .is_some_and(|all| all.contains(&item.into()))
        };
        Self {
            options: params.initialization_options.unwrap_or_default(),
            encoding: if lists("/general/positionEncodings", "utf-8") {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },
            editing: Editing::new(&declared),
            hover_markdown: lists("/textDocument/hover/contentFormat", "markdown"),
            related_information: flag("/textDocument/publishDiagnostics/relatedInformation"),
            action_literals: at("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
            preferred_actions: flag("/textDocument/codeAction/isPreferredSupport"),
            apply_edit: flag("/workspace/applyEdit"),
            versioned_edits: flag("/workspace/workspaceEdit/documentChanges"),
            progress: flag("/window/workDoneProgress"),
            inlay_refresh: flag("/workspace/inlayHint/refreshSupport"),
            configuration: flag("/workspace/configuration"),
            configuration_registration: flag(
                "/workspace/didChangeConfiguration/dynamicRegistration",
            ),
        }
    }
}

/// What the client has declared about the requests that need only the text.
#[derive(Default)]
pub struct Editing {
    pub snippets: bool,
    pub completion_markdown: bool,
    pub constant_items: bool,
    pub signature_markdown: bool,
    pub parameter_offsets: bool,
    pub prepare_rename: bool,
    pub symbol_hierarchy: bool,
    pub folding_limit: Option<usize>,
    pub folding_kinds: Option<Vec<FoldingRangeKind>>,
    pub legend: SemanticTokensLegend,
}

impl Editing {
    /// From the client's capabilities.
    fn new(declared: &Value) -> Self {
        let at = |path| {
            declared["textDocument"]
                .pointer(path)
                .unwrap_or(&Value::Null)
        };
        let lists = |path, item: Value| at(path).as_array().is_some_and(|all| all.contains(&item));
        let signature = &at("/signatureHelp")["signatureInformation"];
        Self {
            snippets: at("/completion/completionItem/snippetSupport") == true,
            completion_markdown: lists(
                "/completion/completionItem/documentationFormat",
                "markdown".into(),
            ),
            constant_items: at("/completion/completionItemKind/valueSet").is_array(),
            signature_markdown: lists(
                "/signatureHelp/signatureInformation/documentationFormat",
                "markdown".into(),
            ),
            parameter_offsets: signature["parameterInformation"]["labelOffsetSupport"] == true,
            prepare_rename: at("/rename/prepareSupport") == true,
            symbol_hierarchy: at("/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            folding_limit: at("/foldingRange/rangeLimit")
                .as_u64()
                .map(|limit| limit as usize),
            folding_kinds: serde_json::from_value(
                at("/foldingRange/foldingRangeKind/valueSet").clone(),
            )
            .ok(),
            legend: legend(
                |name| lists("/semanticTokens/tokenTypes", name.into()),
                |name| lists("/semanticTokens/tokenModifiers", name.into()),
            ),
        }
    }
}

/// The types and modifiers that we use and the client knows.
fn legend(
    has_type: impl Fn(&str) -> bool,
    has_modifier: impl Fn(&str) -> bool,
) -> SemanticTokensLegend {
    let types = [
        Type::KEYWORD,
        Type::COMMENT,
        Type::NUMBER,
        Type::OPERATOR,
        Type::FUNCTION,
        Type::VARIABLE,
        Type::PARAMETER,
        Type::PROPERTY,
    ];
    let modifiers = [
        Modifier::DECLARATION,
        Modifier::READONLY,
        Modifier::DEFAULT_LIBRARY,
    ];
    SemanticTokensLegend {
        token_types: types
            .into_iter()
            .filter(|each| has_type(each.as_str()))
            .collect(),
        token_modifiers: modifiers
            .into_iter()
            .filter(|each| has_modifier(each.as_str()))
            .collect(),
    }
}
