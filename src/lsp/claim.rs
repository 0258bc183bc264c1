//! `identic/claim`: all that is known of one claim, for a side panel.

use serde_json::{Value, json};
use tower_lsp_server::ls_types::TextDocumentPositionParams;

use super::server::Server;
use crate::report::plot::Size;
use crate::report::{Status, point};

pub fn describe(server: &Server, params: &TextDocumentPositionParams) -> Option<Value> {
    let file = server.file(&params.text_document.uri)?;
    let (claim, ticket) = file.claim_at(params.position)?;
    let progress = ticket.progress();
    let status = Status::new(claim, &progress);
    let failure = status.failure();
    let regions = failure.iter().flat_map(|failure| &failure.regions);
    let regions = regions.map(|region| {
        json!({
            "where": region.condition.to_string(),
            "difference": region.difference.as_ref().map(ToString::to_string),
            "witness": point(&region.witness),
        })
    });
    let mut notes = status.notes();
    notes.extend(status.vacuity().map(String::from));
    notes.extend(status.jumps());
    notes.extend(
        status
            .lone_sides()
            .map(|(side, region)| format!("{} where {region}", side.alone(status.claim))),
    );
    Some(json!({
        "range": file.range(claim.spans.statement),
        "name": claim.name,
        "text": file.text[claim.spans.statement.range()],
        "state": status.state(),
        "message": status.message(),
        "notes": notes,
        "failsWhere": failure.and_then(|failure| failure.fails_where.as_ref()).map(ToString::to_string),
        "exact": failure.is_some_and(|failure| failure.exact),
        "regions": regions.collect::<Value>(),
        "svg": status.picture().and_then(Result::ok).map(|picture| picture.svg(Size::Large)),
    }))
}
