//! The specs that open documents belong to, and the state of their analyses.

use super::analysis;
use super::documents::Documents;
use super::project::Spec;
use super::reports::Report;
use super::server::Event;
use super::snapshot::Snapshot;
use rmenhir_common::collections::IndexMap;
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};

/// A pass cannot be stopped halfway, so the latest text may be analysed beside one that is stale.
const MAX_RUNNING: usize = 2;

pub(super) struct Unit {
    spec: Spec,
    pub snapshot: Arc<Snapshot>,
    /// Of that snapshot, once there is one.
    pub report: Option<Report>,
    /// The latest snapshot that was a grammar.
    pub valid: Option<Arc<Snapshot>>,
    /// Held while that snapshot is analysed.
    lease: Option<Sender<()>>,
    running: usize,
}

/// Tells specs apart, by their files and options.
pub(super) type Key = String;

#[derive(Default)]
pub(super) struct Units(pub IndexMap<Key, Unit>);

impl Units {
    /// Keeps just these specs, and forgets what is known of those whose text has changed.
    pub fn update<'a>(&mut self, specs: impl Iterator<Item = &'a Spec>, documents: &Documents) {
        let mut old = std::mem::take(&mut self.0);
        for spec in specs {
            self.0.entry(spec.key()).or_insert_with_key(|key| {
                let snapshot =
                    Snapshot::new(documents, spec.files.iter().chain(&spec.settings.messages));
                let (valid, running) = match old.swap_remove(key) {
                    Some(unit) if unit.snapshot.is_same(&snapshot) => return unit,
                    Some(unit) => (unit.valid, unit.running),
                    None => (None, 0),
                };
                Unit {
                    spec: spec.clone(),
                    snapshot: Arc::new(snapshot),
                    report: None,
                    valid,
                    lease: None,
                    running,
                }
            });
        }
    }

    /// Starts the analyses that are due.
    pub fn start(&mut self, events: &Sender<Event>) {
        for (key, unit) in
            self.0.iter_mut().filter(|(_, it)| it.lease.is_none() && it.running < MAX_RUNNING)
        {
            let (held, mut lease) = channel();
            (unit.lease, unit.running) = (Some(held), unit.running + 1);
            let (key, spec, snapshot, events) =
                (key.clone(), unit.spec.clone(), unit.snapshot.clone(), events.clone());
            std::thread::spawn(move || {
                let send = |report| {
                    drop(events.send(Event::Report(key.clone(), snapshot.clone(), report)))
                };
                analysis::analyse(&spec, &snapshot, &mut lease, send);
                drop(events.send(Event::Finished(key)));
            });
        }
    }

    /// Takes a report, and says whether it is about the present text.
    pub fn receive(&mut self, key: &Key, snapshot: Arc<Snapshot>, report: Report) -> bool {
        let Some(unit) = self.0.get_mut(key) else { return false };
        let is_current = Arc::ptr_eq(&unit.snapshot, &snapshot);
        if report.is_valid && (is_current || unit.report.is_none()) {
            unit.valid = Some(snapshot);
        }
        if is_current {
            unit.report = Some(report);
        }
        is_current
    }

    pub fn finish(&mut self, key: &Key) {
        self.0
            .get_mut(key)
            .into_iter()
            .for_each(|unit| unit.running = unit.running.saturating_sub(1));
    }
}
