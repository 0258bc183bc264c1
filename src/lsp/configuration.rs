//! `workspace/configuration`: how the settings get from the client to the server.

use serde_json::Value;
use tower_lsp_server::ls_types::notification::ShowMessage;
use tower_lsp_server::ls_types::{ConfigurationItem, MessageType, Registration, ShowMessageParams};

use super::framing;
use super::server::Server;
use super::settings::Settings;

const SECTION: &str = "identic";

/// Puts `section` over the options that the client gave at the start.
pub fn apply(server: &Server, section: &Value) {
    let mut settings = Settings::default();
    let layers = [&server.support().options, section];
    for (name, value) in layers.into_iter().filter_map(Value::as_object).flatten() {
        if !value.is_null()
            && let Err(error) = settings.set(name, value)
        {
            framing::notify::<ShowMessage>(ShowMessageParams {
                typ: MessageType::WARNING,
                message: format!("The setting {SECTION}.{name} is ignored: {error}"),
            });
        }
    }
    if settings != server.settings() {
        server.engine.set_limits(settings.limits);
        server.settings.send_replace(settings);
    }
}

/// Takes the section from a notification of a change, or asks for it if it is not there.
pub async fn changed(server: &Server, all: &Value) {
    match all.get(SECTION) {
        Some(section) => apply(server, section),
        None => pull(server).await,
    }
}

pub async fn pull(server: &Server) {
    if !server.support().configuration {
        return;
    }
    let item = ConfigurationItem {
        scope_uri: None,
        section: Some(SECTION.into()),
    };
    if let Ok([section]) = server.client.configuration(vec![item]).await.as_deref() {
        apply(server, section);
    }
}

/// Some clients tell of changes only to a server that has registered for them.
pub async fn subscribe(server: &Server) {
    if server.support().configuration_registration {
        let registration = Registration {
            id: SECTION.into(),
            method: "workspace/didChangeConfiguration".into(),
            register_options: Some(serde_json::json!({ "section": SECTION })),
        };
        let _ = server.client.register_capability(vec![registration]).await;
    }
}
