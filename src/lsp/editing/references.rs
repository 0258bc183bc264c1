//! `textDocument/references` and `textDocument/documentHighlight`

use tower_lsp_server::ls_types::*;

use super::cursor::Cursor;
use crate::lsp::server::Server;

/// Every mention of the name under the cursor, and whether it defines the name.
fn mentions(server: &Server, params: &TextDocumentPositionParams) -> Option<Vec<(Range, bool)>> {
    let Cursor {
        file,
        outline,
        offset,
    } = Cursor::new(server, params)?;
    let all = outline.mentions_of(outline.mention_at(offset)?.meaning);
    Some(
        all.map(|mention| (file.range(mention.span), mention.defines))
            .collect(),
    )
}

pub fn find(server: &Server, params: &ReferenceParams) -> Option<Vec<Location>> {
    let position = &params.text_document_position;
    let all = mentions(server, position)?.into_iter();
    let wanted = all.filter(|(_, defines)| params.context.include_declaration || !defines);
    Some(
        wanted
            .map(|(range, _)| Location::new(position.text_document.uri.clone(), range))
            .collect(),
    )
}

pub fn highlight(
    server: &Server,
    params: &TextDocumentPositionParams,
) -> Option<Vec<DocumentHighlight>> {
    let highlight = |(range, defines)| DocumentHighlight {
        range,
        kind: Some(if defines {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        }),
    };
    Some(
        mentions(server, params)?
            .into_iter()
            .map(highlight)
            .collect(),
    )
}
