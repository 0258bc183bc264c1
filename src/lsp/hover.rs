//! `textDocument/hover`

use std::time::Duration;

use tower_lsp_server::ls_types::{
    Hover, HoverContents, MarkupContent, MarkupKind, TextDocumentPositionParams,
};

use super::server::Server;
use super::settings::Pictures;
use crate::engine::{Job, Priority};
use crate::model::{Condition, Expr, Scope};
use crate::report::plot::{Picture, Size};
use crate::report::{Page, Status, cuts, hover};

/// How long a hover waits for a true cut before it shows the table's.
const PATIENCE: Duration = Duration::from_millis(200);

/// The same while every core is taken.
const PATIENCE_WHEN_BUSY: Duration = Duration::from_millis(10);

pub async fn hover(server: &Server, params: &TextDocumentPositionParams) -> Option<Hover> {
    let file = server.file(&params.text_document.uri)?;
    let offset = file.offset(params.position);
    let (claim, ticket) = file.claim_at(params.position)?;
    if !claim.spans.statement.touches(offset) {
        return None;
    }
    let markdown = server.support().hover_markdown;
    let mut page = Page::new(markdown);
    let pictures = server.settings().pictures;
    let target = hover::target(&file.text, claim, offset);
    if target.claim {
        ticket.hurry(Priority::Soon);
        let progress = ticket.progress();
        let status = Status::new(claim, &progress);
        hover::claim(&mut page, &status);
        illustrate(&mut page, pictures, || status.picture()?.ok());
    }
    if let Some((_, call)) = target.call {
        if target.claim {
            page.rule();
        }
        // One picture is enough.
        let pictures = if target.claim {
            Pictures::None
        } else {
            pictures
        };
        describe_call(server, &mut page, &claim.claim.scope, call, pictures).await;
    }
    let span = target.call.map_or(claim.spans.statement, |(span, _)| *span);
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent {
            kind: if markdown {
                MarkupKind::Markdown
            } else {
                MarkupKind::PlainText
            },
            value: page.finish(),
        }),
        range: Some(file.range(span)),
    })
}

async fn describe_call(
    server: &Server,
    page: &mut Page,
    scope: &Scope,
    call: &Expr,
    pictures: Pictures,
) {
    if !call.any(&cuts::has_cut) {
        return hover::call(page, call, None);
    }
    let mut scope = scope.clone();
    scope
        .variables
        .retain(|variable| call.any(&|inner| *inner == Expr::variable(&variable.name)));
    let patience = if server.engine.is_busy() {
        PATIENCE_WHEN_BUSY
    } else {
        PATIENCE
    };
    let ticket = server.ask(Job::Cuts(scope.clone(), call.clone()), Priority::Hover);
    let progress = server.wait(&ticket, patience, |_| false).await;
    let found = progress.cuts().ok();
    hover::call(page, call, found);
    if found.is_none_or(|found| found.cut != Condition::FALSE) {
        illustrate(page, pictures, || {
            Picture::of_cuts(&scope, call, found).ok()
        });
    }
}

fn illustrate(page: &mut Page, pictures: Pictures, draw: impl FnOnce() -> Option<Picture>) {
    if pictures != Pictures::None
        && let Some(picture) = draw()
        && !(pictures == Pictures::Svg && page.image(&picture.svg(Size::Hover)))
    {
        page.block(&picture.text());
    }
}
