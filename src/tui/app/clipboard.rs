//! The last copy. It goes to the user's own clipboard if the terminal allows, and is always kept here.

use std::sync::mpsc::Sender;

use super::services::{Event, Worker};
use crate::editor::{Motion, Text};
use crate::locale::{Msg, Phrase};
use crate::source::LineEnding;
use crate::sys::clipboard::{self, Delivery};
use crate::sys::terminal::Profile;
use crate::sys::user;
use crate::tui::tab::Tab;

pub struct Clipboard {
    text: String,
    /// It was copied with nothing selected, and is pasted as whole lines.
    is_lines: bool,
    /// What the system's clipboard held when it refused the last copy.
    last_seen: Option<String>,
    profile: Profile,
    /// Runs tmux, if there is one to run.
    errands: Option<Worker>,
    for_terminal: String,
}

impl Clipboard {
    pub fn new(profile: Profile, events: Sender<Event>) -> Clipboard {
        let errands = profile.is_in_tmux.then(|| Worker::new(events));
        Clipboard {
            text: String::new(),
            is_lines: false,
            last_seen: None,
            profile,
            errands,
            for_terminal: String::new(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Before a paste, takes what another program has copied since, where the system lets it be read.
    pub fn catch_up(&mut self) {
        let found = self.profile.has_own_clipboard.then(user::clipboard_text).flatten();
        let Some(text) = found.filter(|text| self.last_seen.as_ref() != Some(text)) else { return };
        if LineEnding::Lf.apply(&text) != LineEnding::Lf.apply(&self.text) {
            (self.text, self.is_lines) = (text, false);
        }
    }

    /// The sequences to send before the next frame.
    pub fn take_for_terminal(&mut self) -> String {
        std::mem::take(&mut self.for_terminal)
    }

    /// Gives what to say now. `news` is only said once it is known that the copy was sent on.
    pub fn copy(&mut self, text: String, news: Option<Phrase>) -> Option<Phrase> {
        (self.text, self.is_lines) = (text.clone(), false);
        if self.profile.has_own_clipboard {
            if user::set_clipboard_text(&LineEnding::for_new_files().apply(&text)) {
                self.last_seen = None;
                return news;
            }
            // What is still there is older than this copy.
            self.last_seen = user::clipboard_text();
            return Some(Msg::CopyRefused.into());
        }
        let Some(errands) = &self.errands else { return self.finish_copy(None, news) };
        errands.run(move || Some(Event::GivenToTmux(clipboard::give_to_tmux(&text), news)));
        None
    }

    /// With no `delivery`, the copy has yet to be sent to the terminal.
    pub fn finish_copy(&mut self, delivery: Option<Delivery>, news: Option<Phrase>) -> Option<Phrase> {
        let delivery = delivery.unwrap_or_else(|| {
            let (sequence, delivery) = clipboard::sequence(&self.text, &self.profile);
            self.for_terminal.extend(sequence);
            delivery
        });
        match delivery {
            Delivery::Sent => news,
            Delivery::TooLarge => Some(Msg::CopyTooLarge.into()),
            Delivery::KeptByTmux => news.and(Some(Msg::CopyKeptByTmux.into())),
            Delivery::UpToMultiplexer => news.and(Some(Msg::CopyUpToMultiplexer.into())),
            Delivery::Unsupported => news.and(Some(Msg::CopyUnsupported.into())),
        }
    }

    /// With nothing selected, takes the cursor's line.
    pub fn copy_code(&mut self, tab: &Tab, news: Option<Phrase>) -> Option<Phrase> {
        let selection = tab.view.selection();
        let range = if selection.is_empty() { tab.document.whole_lines(selection) } else { selection.range() };
        let mut text = tab.document.text().piece(range).into_owned();
        if selection.is_empty() && !text.ends_with(['\n', '\r']) {
            text.push('\n');
        }
        let news = self.copy(text, news);
        self.is_lines = selection.is_empty();
        news
    }

    pub fn cut(&mut self, tab: &mut Tab) -> Option<Phrase> {
        let news = self.copy_code(tab, None);
        if self.is_lines {
            tab.edit().delete_lines();
        } else {
            tab.edit().delete(Motion::Right);
        }
        news
    }

    pub fn paste(&mut self, tab: &mut Tab) -> Option<Phrase> {
        self.catch_up();
        if self.text.is_empty() {
            return Some(Msg::NothingToPaste.into());
        }
        if self.is_lines && tab.view.selection().is_empty() {
            tab.edit().paste_lines(&self.text);
        } else {
            tab.edit().paste(&self.text);
        }
        None
    }
}
