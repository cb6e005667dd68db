//! The threads that work for the interface. Each reports through one channel of events.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

use crate::editor::storage::{Recovery, Snapshot};
use crate::editor::{Parsed, Version};
use crate::lang::Analysis;
use crate::locale::Phrase;
use crate::runner::Progress;
use crate::runner::repl::Signal;
use crate::sys::clipboard::Delivery;
use crate::sys::process::give_way;
use crate::sys::signals::Request;
use crate::tui::key::Input;
use crate::tui::tab::TabId;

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
    /// With the time at which that REPL was opened.
    Repl(Instant, Signal),
    DiskChanged,
    /// Something has changed in a folder of the file tree.
    FolderChanged,
    /// A popup has news of its own to show.
    Wake,
    DraftsFailed(std::io::Error),
    TaskPanicked(String),
    /// What became of a copy that was given to tmux, if it took it, and the news that waited for that.
    GivenToTmux(Option<Delivery>, Option<Phrase>),
}

type Task = Box<dyn FnOnce() -> Option<Event> + Send>;

/// A thread that does tasks in order. It starts with its first, so that the first frame does not wait for it.
pub struct Worker {
    events: Sender<Event>,
    tasks: OnceCell<Sender<Task>>,
}

impl Worker {
    pub fn new(events: Sender<Event>) -> Worker {
        Worker { events, tasks: OnceCell::new() }
    }

    pub fn run(&self, task: impl FnOnce() -> Option<Event> + Send + 'static) {
        let _ = self.tasks.get_or_init(|| self.start()).send(Box::new(task));
    }

    fn start(&self) -> Sender<Task> {
        let ((tasks, queue), events) = (mpsc::channel::<Task>(), self.events.clone());
        std::thread::spawn(move || {
            give_way();
            for task in queue {
                if let Ok(Some(event)) = catch_unwind(AssertUnwindSafe(task)) {
                    let _ = events.send(event);
                }
            }
        });
        tasks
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

/// A thread that writes the recovery files soon after each change.
pub struct DraftWriter {
    pub recovery: Arc<Recovery>,
    events: Sender<Event>,
    changed: OnceCell<Sender<()>>,
}

impl DraftWriter {
    pub fn new(recovery: Recovery, events: Sender<Event>) -> DraftWriter {
        DraftWriter { recovery: Arc::new(recovery), events, changed: OnceCell::new() }
    }

    fn start(&self) -> Sender<()> {
        let (drafts, events, (changed, changes)) = (Arc::clone(&self.recovery), self.events.clone(), mpsc::channel());
        std::thread::spawn(move || {
            while changes.recv().is_ok() {
                std::thread::sleep(DRAFT_DELAY);
                changes.try_iter().for_each(drop);
                if let Err(error) = drafts.flush() {
                    let _ = events.send(Event::DraftsFailed(error));
                }
            }
        });
        changed
    }

    /// `None` removes the tab's draft.
    pub fn update(&self, tab: TabId, snapshot: Option<Snapshot>) {
        self.recovery.update(tab.0, snapshot);
        let _ = self.changed.get_or_init(|| self.start()).send(());
    }
}
