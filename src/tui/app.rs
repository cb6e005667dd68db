//! All of the editor's state. `actions` change it and `view` draws it.

use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::actions::{CompletionMenu, Execution, Finding, MouseState, Timers};
use super::colour::Depth;
use super::console::Console;
use super::key::Input;
use super::keymap::Keymap;
use super::layout::{Inspection, Layout, Pane};
use super::overlay::Overlay;
use super::services::{Event, Services};
use super::settings::Settings;
use super::tab::{Tab, TabId};
use super::theme::{Slot, Theme};
use crate::editor::Version;
use crate::editor::storage::{ClosedTabs, Folders, Recovery};
use crate::locale::{Locale, Phrase};
use crate::sys::terminal::Profile;

/// Keys typed ahead of a check or a step wait this long for it, so that they reach what it brings up.
const PATIENCE: Duration = Duration::from_millis(400);
const INSISTENCE: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Clipboard {
    pub text: String,
    /// It was copied with nothing selected, and is pasted as whole lines.
    pub is_lines: bool,
}

/// Something to do once the active tab's analysis is current.
pub type Deferred = Box<dyn FnOnce(&mut App)>;

pub struct App {
    pub locale: Locale,
    /// From the command line, which wins over the settings.
    pub chosen_locale: Option<Locale>,
    pub settings: Settings,
    pub keymap: Keymap,
    pub theme: Theme,
    pub depth: Depth,
    pub profile: Profile,
    pub folders: Folders,
    pub services: Services,
    pub closed: ClosedTabs,
    /// Discarded texts that could not be written there.
    pub unstored: Vec<crate::editor::storage::Draft>,

    /// Never empty once the editor has started.
    pub tabs: Vec<Tab>,
    pub active: usize,
    /// Gives tabs and runs their numbers.
    pub counter: u64,
    pub console: Console,
    pub execution: Option<Execution>,
    pub overlays: Vec<Box<dyn Overlay>>,
    pub completion: Option<CompletionMenu>,
    pub finding: Finding,
    pub clipboard: Clipboard,
    /// Where "go back" goes, latest last.
    pub jumps: Vec<(TabId, Version, usize)>,
    /// Shown until the next key.
    pub notice: Option<(Slot, String)>,
    /// What is wrong with the settings, until it has been shown.
    pub problems: Vec<Phrase>,

    pub focus: Pane,
    /// The pane that a small window shows. A run brings the console forward without moving the focus.
    pub front: Pane,
    pub console_growth: i16,
    pub layout: Layout,
    /// What a click does on each button of the last frame, topmost last.
    pub buttons: Vec<(Rect, super::view::Button)>,
    pub first_tab_shown: usize,
    pub mouse: MouseState,

    pub deferred: Option<Deferred>,
    pub timers: Timers,
    pub needs_repaint: bool,
    /// Sequences to send before the next frame.
    pub for_terminal: String,
    pub wants_to_suspend: bool,
    pub is_done: bool,
}

impl App {
    pub fn new(events: Sender<Event>, chosen_locale: Option<Locale>, profile: Profile) -> App {
        let (folders, depth, mut problems) = (Folders::find(), Depth::detect(), Vec::new());
        let settings = Settings::load(folders.settings.as_deref(), &mut problems);
        let theme_name = settings.theme.as_deref().unwrap_or(Theme::default_name(depth));
        App {
            locale: chosen_locale.or(settings.locale).unwrap_or_else(Locale::from_environment),
            chosen_locale,
            keymap: Keymap::new(&settings.keys, profile.family),
            profile,
            theme: Theme::load(theme_name, folders.settings.as_deref(), depth, &mut problems),
            depth,
            services: Services::start(events, Recovery::new(folders.state.as_deref())),
            closed: ClosedTabs::new(folders.state.as_deref()),
            unstored: Vec::new(),
            settings,
            folders,
            tabs: Vec::new(),
            active: 0,
            counter: 0,
            console: Console::default(),
            execution: None,
            overlays: Vec::new(),
            completion: None,
            finding: Finding::default(),
            clipboard: Clipboard::default(),
            jumps: Vec::new(),
            notice: None,
            problems,
            focus: Pane::Code,
            front: Pane::Code,
            console_growth: 0,
            layout: Layout::default(),
            buttons: Vec::new(),
            first_tab_shown: 0,
            mouse: MouseState::default(),
            deferred: None,
            timers: Timers::default(),
            needs_repaint: false,
            for_terminal: String::new(),
            wants_to_suspend: false,
            is_done: false,
        }
    }

    pub fn tab(&self) -> &Tab {
        &self.tabs[self.active]
    }

    pub fn tab_mut(&mut self) -> &mut Tab {
        &mut self.tabs[self.active]
    }

    pub fn index_of(&self, id: TabId) -> Option<usize> {
        self.tabs.iter().position(|tab| tab.id == id)
    }

    /// The tab that has a file open, through whatever links.
    pub fn index_at(&self, path: &std::path::Path) -> Option<usize> {
        self.tabs.iter().position(|tab| tab.document.is_at(path))
    }

    pub fn next_number(&mut self) -> u64 {
        self.counter += 1;
        self.counter
    }

    pub fn inform(&mut self, message: impl Into<Phrase>) {
        self.notice = Some((Slot::Accent, message.into().render(self.locale)));
        self.timers.notice_stays_until = None;
    }

    /// For news that may come in the middle of typing, where the next key would clear it unread.
    pub fn insist(&mut self, message: impl Into<Phrase>) {
        self.inform(message);
        self.timers.notice_stays_until = Some(Instant::now() + INSISTENCE);
    }

    pub fn warn(&mut self, message: impl Into<Phrase>) {
        self.notice = Some((Slot::Error, message.into().render(self.locale)));
        self.timers.notice_stays_until = None;
    }

    pub fn show(&mut self, overlay: impl Overlay + 'static) {
        self.completion = None;
        self.overlays.push(Box::new(overlay));
    }

    pub fn set_focus(&mut self, pane: Pane) {
        (self.focus, self.front) = (pane, pane);
        if pane != Pane::Console {
            self.console.selection = None;
        }
    }

    pub fn resize(&mut self, screen: Rect) {
        self.layout.screen = screen;
        self.needs_repaint = true;
        self.tab_mut().view.reveal(crate::editor::Reveal::Surroundings);
        self.arrange();
    }

    pub fn arrange(&mut self) {
        let inspection = self.execution.as_ref().map_or(Inspection::None, Execution::inspection);
        if inspection == Inspection::None && matches!(self.focus, Pane::Stack | Pane::Variables) {
            self.set_focus(Pane::Code);
        }
        self.layout = Layout::new(self.layout.screen, self.console_growth, inspection, self.front);
    }

    pub fn hold_input(&mut self) {
        self.timers.holds_input_until = Some(Instant::now() + PATIENCE);
    }

    pub fn is_holding_input(&self) -> bool {
        self.timers.holds_input_until.is_some()
    }

    pub fn command_of(&self, input: &Input) -> Option<super::command::Command> {
        match input {
            Input::Key(key) => self.keymap.command(*key),
            _ => None,
        }
    }
}
