//! A position in an open file.

use std::sync::Arc;

use tower_lsp_server::ls_types::TextDocumentPositionParams;

use crate::lsp::file::File;
use crate::lsp::server::Server;
use crate::model::Outline;

pub struct Cursor {
    pub file: Arc<File>,
    pub outline: Outline,
    pub offset: usize,
}

impl Cursor {
    pub fn new(server: &Server, params: &TextDocumentPositionParams) -> Option<Self> {
        let file = server.file(&params.text_document.uri)?;
        Some(Self {
            outline: Outline::new(&file.text),
            offset: file.offset(params.position),
            file,
        })
    }
}
