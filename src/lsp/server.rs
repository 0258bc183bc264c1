//! What the server knows.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use dashmap::DashMap;
use tokio::sync::watch;
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::{DidChangeTextDocumentParams, TextDocumentItem, Uri};

use super::file::{Buffer, File};
use super::settings::Settings;
use super::support::Support;
use crate::engine::{Engine, Job, Limits, Priority, Progress, Ticket};

pub struct Server {
    pub client: Client,
    buffers: DashMap<Uri, Buffer>,
    support: OnceLock<Support>,
    pub settings: watch::Sender<Settings>,
    /// Signalled when a file is opened, edited or closed.
    pub edited: watch::Sender<()>,
    /// Signalled when a job has news.
    pub news: watch::Receiver<()>,
    /// The last job of each kind that a request gave up on. It goes on, for the next request.
    lingering: Mutex<Vec<(Priority, Arc<Ticket>)>>,
    pub engine: Engine,
}

impl Server {
    pub fn new(client: Client) -> Self {
        let (announcer, news) = watch::channel(());
        Self {
            client,
            buffers: DashMap::new(),
            support: OnceLock::new(),
            settings: watch::Sender::default(),
            edited: watch::Sender::default(),
            news,
            lingering: Mutex::default(),
            engine: Engine::new(Limits::DEFAULT, None, move || announcer.send_replace(())),
        }
    }

    pub fn greet(&self, support: Support) {
        self.support.get_or_init(|| support);
    }

    /// What the client has declared.
    pub fn support(&self) -> &Support {
        self.support.get_or_init(Support::default)
    }

    pub fn settings(&self) -> Settings {
        *self.settings.borrow()
    }

    pub fn open(&self, item: TextDocumentItem) {
        let buffer = Buffer::new(&item.text, item.version, self.support().encoding);
        self.buffers.insert(item.uri, buffer);
        self.edited.send_replace(());
    }

    pub fn edit(&self, params: &DidChangeTextDocumentParams) {
        if let Some(mut buffer) = self.buffers.get_mut(&params.text_document.uri) {
            buffer.edit(params.text_document.version, &params.content_changes);
            self.forget_lingering();
            self.edited.send_replace(());
        }
    }

    pub fn close(&self, uri: &Uri) {
        self.buffers.remove(uri);
        self.forget_lingering();
        self.edited.send_replace(());
    }

    pub fn uris(&self) -> Vec<Uri> {
        self.buffers
            .iter()
            .map(|entry| entry.key().clone())
            .collect()
    }

    /// The current version of an open file.
    pub fn file(&self, uri: &Uri) -> Option<Arc<File>> {
        Some(self.buffers.get_mut(uri)?.snapshot(uri, &self.engine))
    }

    /// Waits until `file` has been edited or closed. A request that waits for long must give up
    /// then, since it keeps the work on the old claims alive.
    pub async fn outdated(&self, file: &Arc<File>) {
        let current = || {
            self.buffers
                .get(&file.uri)
                .is_some_and(|buffer| buffer.is_at(file))
        };
        drop(self.edited.subscribe().wait_for(|()| !current()).await);
    }

    /// Starts a job for a request. It outlives the request until the next edit or the next job
    /// of its priority.
    pub fn ask(&self, job: Job, priority: Priority) -> Arc<Ticket> {
        let ticket = Arc::new(self.engine.submit(job, priority));
        let mut lingering = self
            .lingering
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        lingering.retain(|(other, _)| *other != priority);
        lingering.push((priority, ticket.clone()));
        ticket
    }

    fn forget_lingering(&self) {
        self.lingering
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clear();
    }

    /// Waits until a job has ended or has got far `enough`, or `patience` has run out.
    pub async fn wait(
        &self,
        ticket: &Ticket,
        patience: Duration,
        enough: impl Fn(&Progress) -> bool,
    ) -> Arc<Progress> {
        let mut news = self.news.clone();
        let arrival = news.wait_for(|()| {
            let progress = ticket.progress();
            progress.done || enough(&progress)
        });
        drop(tokio::time::timeout(patience, arrival).await);
        ticket.progress()
    }
}
