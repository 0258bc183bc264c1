//! `textDocument/prepareRename` and `textDocument/rename`

use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::*;

use super::cursor::Cursor;
use crate::lsp::server::Server;

pub fn prepare(
    server: &Server,
    params: &TextDocumentPositionParams,
) -> Option<PrepareRenameResponse> {
    let Cursor {
        file,
        outline,
        offset,
    } = Cursor::new(server, params)?;
    let mention = outline.mention_at(offset)?;
    outline.symbol(mention)?;
    Some(PrepareRenameResponse::Range(file.range(mention.span)))
}

pub fn rename(server: &Server, params: &RenameParams) -> Result<Option<WorkspaceEdit>> {
    let Some(Cursor {
        file,
        outline,
        offset,
    }) = Cursor::new(server, &params.text_document_position)
    else {
        return Ok(None);
    };
    let Some(mention) = outline.mention_at(offset) else {
        return Ok(None);
    };
    match outline.rename(&file.text, mention, params.new_name.trim()) {
        Ok(edits) => Ok(Some(file.workspace_edit(&edits, server.support()))),
        Err(reason) => Err(Error {
            code: ErrorCode::ServerError(error_codes::REQUEST_FAILED),
            message: reason.into(),
            data: None,
        }),
    }
}
