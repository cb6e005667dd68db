//! The threads that work for the interface, so that it never waits. Each reports through one channel of events.

use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use notify::Watcher;
use rustc_hash::FxHashSet;

use super::key::Input;
use super::tab::TabId;
use crate::editor::storage::{Recovery, link_target};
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
    Analysed(TabId, Version, Arc<Analysis>),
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
    watcher: Option<notify::RecommendedWatcher>,
    watched_folders: FxHashSet<PathBuf>,
    watched_names: Arc<Mutex<FxHashSet<OsString>>>,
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
        Services {
            checker: Worker::start(events.clone()),
            parser: Worker::start(events.clone()),
            errands: Worker::start(events.clone()),
            events,
            recovery,
            drafts_changed,
            watcher: None,
            watched_folders: FxHashSet::default(),
            watched_names: Arc::default(),
        }
    }

    pub fn note_draft_change(&self) {
        let _ = self.drafts_changed.send(());
    }

    /// Watches the file's folder, since other programs save by replacing the file. Failing that, the editor
    /// still looks at its files as keys are pressed.
    pub fn watch(&mut self, path: &Path) {
        let (events, names) = (self.events.clone(), Arc::clone(&self.watched_names));
        let report = move |event: notify::Result<notify::Event>| {
            let names = names.lock().unwrap_or_else(PoisonError::into_inner);
            let is_open = |path: &PathBuf| path.file_name().is_some_and(|name| names.contains(name));
            if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(is_open)) {
                let _ = events.send(Event::DiskChanged);
            }
        };
        self.watcher = self.watcher.take().or_else(|| notify::recommended_watcher(report).ok());
        for file in [path.to_owned(), link_target(path)] {
            self.watched_names
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .extend(file.file_name().map(OsString::from));
            if let Some((watcher, folder)) = self.watcher.as_mut().zip(file.parent())
                && !self.watched_folders.contains(folder)
                && watcher.watch(folder, notify::RecursiveMode::NonRecursive).is_ok()
            {
                self.watched_folders.insert(folder.to_owned());
            }
        }
    }
}
