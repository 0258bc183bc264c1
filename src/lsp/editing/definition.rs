//! `textDocument/definition`

use tower_lsp_server::ls_types::{GotoDefinitionResponse, Location, TextDocumentPositionParams};

use super::cursor::Cursor;
use crate::lsp::server::Server;

pub fn find(
    server: &Server,
    params: &TextDocumentPositionParams,
) -> Option<GotoDefinitionResponse> {
    let Cursor {
        file,
        outline,
        offset,
    } = Cursor::new(server, params)?;
    let definition = outline.definition(outline.mention_at(offset)?)?;
    Some(Location::new(file.uri.clone(), file.range(definition.span)).into())
}
