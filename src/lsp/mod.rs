//! The language server: one file for each request, all registered in `handlers`.

mod capabilities;
mod claim;
mod code_action;
mod commands;
mod configuration;
mod coordinates;
mod diagnostics;
mod editing;
mod file;
mod framing;
mod handlers;
mod hover;
mod inlay_hints;
mod progress;
mod publish;
mod server;
mod settings;
mod support;
mod transport;

use std::io;

use tower_lsp_server::LspService;

use handlers::Handlers;

/// Serves one client on standard input and output. Returns whether it asked for the shutdown.
pub fn serve() -> io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build()?;
    let (service, socket) = LspService::build(Handlers::new)
        .custom_method("identic/claim", Handlers::claim)
        .finish();
    Ok(runtime.block_on(transport::run(service, socket)))
}
