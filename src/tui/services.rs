//! The threads that work for the interface, so that it never waits. Each reports through one channel of events.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use super::key::Input;
use super::tab::TabId;
use super::watcher::Watcher;
use crate::editor::storage::Recovery;
use crate::editor::{Parsed, Version};
use crate::lang::Analysis;
use crate::locale::Phrase;
use crate::runner::Progress;
use crate::sys::clipboard::Delivery;
use crate::sys::signals::Request;

/// Drafts are written this long after the first change that they lack.
const DRAFT_DELAY: Duration = Duration::from_millis(600);

pub enum Event {
    Input(Input),
    System(Request),
    /// With no analysis, the checker has panicked.
    Analysed(TabId, Version, Option<Arc<Analysis>>),
    Parsed(TabId, Parsed),
    /// With the number of the run.
    Progress(u64, Progress),
    DiskChanged,
    DraftsFailed(std::io::Error),
    TaskPanicked(String),
    /// What became of a copy that was given to tmux, if it took it, and the news that waited for that.
    GivenToTmux(Option<Delivery>, Option<Phrase>),
}

type Task = Box<dyn FnOnce() -> Option<Event> + Send>;

/// A thread that does tasks in order.
pub struct Worker(Sender<Task>);

impl Worker {
    fn start(events: Sender<Event>) -> Worker {
        let (tasks, queue) = mpsc::channel::<Task>();
        std::thread::spawn(move || {
            // On Linux a priority belongs to one thread, so a long check gives way to typing.
            if cfg!(target_os = "linux") {
                let _ = rustix::process::nice(10);
            }
            queue
                .into_iter()
                .filter_map(|task| catch_unwind(AssertUnwindSafe(task)).ok()?)
                .try_for_each(|event| events.send(event))
        });
        Worker(tasks)
    }

    pub fn run(&self, task: impl FnOnce() -> Option<Event> + Send + 'static) {
        let _ = self.0.send(Box::new(task));
    }

    /// For a task that is waited for: `report` is called even if the work panics, and then gets `None`.
    pub fn ask<T>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        report: impl FnOnce(Option<T>) -> Event + Send + 'static,
    ) {
        self.run(move || Some(report(catch_unwind(AssertUnwindSafe(work)).ok())));
    }

    /// Frees something large away from the interface.
    pub fn discard(&self, garbage: impl Send + 'static) {
        self.run(move || {
            drop(garbage);
            None
        });
    }
}

pub struct Services {
    pub events: Sender<Event>,
    pub checker: Worker,
    pub parser: Worker,
    /// Runs other programs.
    pub errands: Worker,
    pub recovery: Arc<Recovery>,
    drafts_changed: Sender<()>,
    pub watcher: Watcher,
}

impl Services {
    pub fn start(events: Sender<Event>, recovery: Recovery) -> Services {
        let (recovery, (drafts_changed, changes)) = (Arc::new(recovery), mpsc::channel());
        let (drafts, failures) = (Arc::clone(&recovery), events.clone());
        std::thread::spawn(move || {
            while changes.recv().is_ok() {
                std::thread::sleep(DRAFT_DELAY);
                changes.try_iter().for_each(drop);
                let _ = drafts.flush().map_err(|error| failures.send(Event::DraftsFailed(error)));
            }
        });
        let changes = events.clone();
        Services {
            watcher: Watcher::new(move || _ = changes.send(Event::DiskChanged)),
            checker: Worker::start(events.clone()),
            parser: Worker::start(events.clone()),
            errands: Worker::start(events.clone()),
            events,
            recovery,
            drafts_changed,
        }
    }

    pub fn note_draft_change(&self) {
        let _ = self.drafts_changed.send(());
    }
}
