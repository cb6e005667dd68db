//! The top layer. [`App`] routes events and applies effects; the parts that it is made of do the work.

mod background;
mod browser;
mod checking;
mod choices;
mod clipboard;
mod commands;
mod desk;
mod drawing;
mod effects;
mod event_loop;
mod export;
mod jumps;
mod mending;
mod mouse;
mod routing;
mod runs;
mod services;
mod shutdown;
mod watcher;
mod workspace;

use std::path::PathBuf;
use std::sync::mpsc::Sender;

use browser::Browser;
use desk::Desk;
pub use event_loop::run;
use jumps::Jumps;
use mouse::Dragging;
use runs::Runs;
use services::Event;
use workspace::Workspace;

use super::effect::{Effect, LastSearch};
use super::panes::CodePane;
use super::panes::bars::{MessageLine, TabBar};
use super::widgets::Clicks;
use crate::editor::storage::{Folders, Trash};
use crate::lang::Language;
use crate::locale::{Locale, Phrase};
use crate::sys::terminal::Profile;

/// What the command line asks the editor to start with.
pub struct Launch {
    /// Files with a line and a column, or folders.
    pub targets: Vec<(PathBuf, Option<(usize, usize)>)>,
    /// A program that came on standard input.
    pub piped: Option<String>,
    pub language: Option<&'static Language>,
    pub locale: Option<Locale>,
}

struct App {
    desk: Desk,
    workspace: Workspace,
    runs: Runs,
    browser: Browser,
    events: Sender<Event>,
    code: CodePane,
    tab_bar: TabBar,
    message: MessageLine,
    jumps: Jumps,
    last_search: LastSearch,
    clicks: Clicks,
    dragging: Option<Dragging>,
    /// To be applied again once the active tab's analysis is current.
    deferred: Option<Effect>,
    /// For the event loop to act on.
    wish: Option<Wish>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wish {
    Quit,
    Suspend,
    Repaint,
}

impl App {
    /// Fails only if files were named and none could be opened.
    fn new(launch: Launch, profile: Profile, events: &Sender<Event>) -> Result<App, Phrase> {
        let (folders, mut problems) = (Folders::find(), Vec::new());
        let mut desk = Desk::new(folders.settings.clone(), launch.locale, profile, events, &mut problems);
        let browser = Browser::new(Trash::new(folders.state.as_deref()), events.clone());
        let workspace = Workspace::start(launch, folders, events, problems, &mut desk)?;
        Ok(App {
            desk,
            workspace,
            runs: Runs::new(events.clone()),
            browser,
            events: events.clone(),
            code: CodePane::default(),
            tab_bar: TabBar::default(),
            message: MessageLine::default(),
            jumps: Jumps::default(),
            last_search: LastSearch::default(),
            clicks: Clicks::default(),
            dragging: None,
            deferred: None,
            wish: None,
        })
    }
}
