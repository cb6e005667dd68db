//! What the user faces besides the tabs and the run: the layout, the focus, the popups and the message line.

use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use super::clipboard::Clipboard;
use super::services::Event;
use crate::diagnostic::Role;
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::sys::terminal::Profile;
use crate::tui::effect::{Effect, Effects};
use crate::tui::panes::bars::Notice;
use crate::tui::popups::{Dialog, Popup};
use crate::tui::preferences::Preferences;
use crate::tui::widgets::Context;
use crate::tui::widgets::layout::{Arrangement, Inspection, Layout, Pane, arrangement};

/// Keys typed ahead of a check or a step wait this long for it, so that they reach what it brings up.
const PATIENCE: Duration = Duration::from_millis(400);
const INSISTENCE: Duration = Duration::from_secs(5);

pub struct Desk {
    pub preferences: Preferences,
    pub profile: Profile,
    pub clipboard: Clipboard,
    pub layout: Layout,
    pub popups: Vec<Box<dyn Popup>>,
    /// Asked for by the app's own parts, and not yet applied.
    pub effects: Effects,
    pub focus: Pane,
    /// The pane that a small window shows. A run brings the console forward without moving the focus.
    pub front: Pane,
    pub shows_files: bool,
    inspection: Inspection,
    console_growth: i16,
    /// With the time before which keys do not clear it.
    notice: Option<(Notice, Instant)>,
    holds_input_until: Option<Instant>,
}

impl Desk {
    pub fn new(
        settings: Option<PathBuf>,
        locale: Option<Locale>,
        profile: Profile,
        events: &Sender<Event>,
        problems: &mut Vec<Phrase>,
    ) -> Desk {
        Desk {
            preferences: Preferences::load(settings, locale, profile.family, problems),
            clipboard: Clipboard::new(profile.clone(), events.clone()),
            profile,
            layout: Layout::default(),
            popups: Vec::new(),
            effects: Effects::default(),
            focus: Pane::Code,
            front: Pane::Code,
            shows_files: false,
            inspection: Inspection::None,
            console_growth: 0,
            notice: None,
            holds_input_until: None,
        }
    }

    pub fn locale(&self) -> Locale {
        self.preferences.locale
    }

    pub fn context(&self) -> Context<'_> {
        Context {
            locale: self.locale(),
            keymap: &self.preferences.keymap,
            layout: &self.layout,
            focus: self.focus,
            wraps: self.preferences.settings.wrap,
            clipboard: self.clipboard.text(),
        }
    }

    pub fn notice(&self) -> Option<&Notice> {
        self.notice.as_ref().map(|(notice, _)| notice)
    }

    fn announce(&mut self, role: Role, message: Phrase, stays_for: Duration) {
        self.notice = Some((Notice { role, text: message.render(self.locale()) }, Instant::now() + stays_for));
    }

    /// Shown until the next key.
    pub fn inform(&mut self, message: impl Into<Phrase>) {
        self.announce(Role::Note, message.into(), Duration::ZERO);
    }

    /// For news that may come in the middle of typing, where the next key would clear it unread.
    pub fn insist(&mut self, message: impl Into<Phrase>) {
        self.announce(Role::Note, message.into(), INSISTENCE);
    }

    pub fn warn(&mut self, message: impl Into<Phrase>) {
        self.announce(Role::Error, message.into(), Duration::ZERO);
    }

    pub fn clear_notice(&mut self) {
        self.notice.take_if(|(_, stays_until)| *stays_until <= Instant::now());
    }

    pub fn show(&mut self, popup: impl Popup + 'static) {
        self.popups.push(Box::new(popup));
    }

    /// One problem fits the message line. More need a box.
    pub fn show_problems(&mut self, mut problems: Vec<Phrase>) {
        if problems.len() > 1 {
            let lines: Vec<String> = problems.iter().map(|problem| problem.render(self.locale())).collect();
            let dialog = Dialog::new(Msg::TitleProblems, phrase!(Verbatim, text = lines.join("\n")));
            self.show(dialog.choice(Msg::ChoiceOk, Effect::Nothing));
        } else if let Some(problem) = problems.pop() {
            self.warn(problem);
        }
    }

    pub fn set_focus(&mut self, pane: Pane) {
        (self.focus, self.front) = (pane, pane);
    }

    pub fn arrange(&mut self, inspection: Inspection) {
        self.inspection = inspection;
        if inspection == Inspection::None && matches!(self.focus, Pane::Stack | Pane::Variables) {
            self.set_focus(Pane::Code);
        }
        self.layout = Layout::new(self.layout.screen, self.console_growth, inspection, self.front, self.shows_files);
    }

    pub fn is_console_beside(&self) -> bool {
        arrangement(self.layout.screen) == Arrangement::Beside
    }

    /// Keeps only as much of the change as the window has room for.
    pub fn grow_console(&mut self, cells: i16) {
        let size = |desk: &Desk| if desk.is_console_beside() { desk.layout.console.width } else { desk.layout.console.height } as i16;
        let (growth, before) = (self.console_growth, size(self));
        self.console_growth += cells;
        self.arrange(self.inspection);
        self.console_growth = growth + size(self) - before;
    }

    pub fn hold_input(&mut self) {
        self.holds_input_until = Some(Instant::now() + PATIENCE);
    }

    pub fn release_input(&mut self) {
        self.holds_input_until = None;
    }

    /// Until when keys wait, if they do.
    pub fn input_hold(&self) -> Option<Instant> {
        self.holds_input_until
    }
}
