//! Cut, copy and paste. A copy goes to the user's own clipboard if the terminal allows, and is always kept here.

use std::ops::Range;

use crate::editor::{Motion, Text};
use crate::locale::{Msg, Phrase, phrase};
use crate::sys::clipboard::{self, Delivery};
use crate::tui::app::{App, Clipboard};
use crate::tui::layout::Pane;
use crate::tui::services::Event;

impl App {
    /// `news` is said once it is known how far the copy got.
    fn keep(&mut self, text: String, is_lines: bool, news: Option<Phrase>) {
        self.clipboard = Clipboard { text: text.clone(), is_lines };
        if self.profile.is_in_tmux {
            self.services.errands.run(move || Some(Event::GivenToTmux(clipboard::give_to_tmux(&text), news)));
        } else {
            self.report_copy(None, news);
        }
    }

    /// With no `delivery`, the copy has yet to be sent to the terminal.
    pub(super) fn report_copy(&mut self, delivery: Option<Delivery>, news: Option<Phrase>) {
        let delivery = delivery.unwrap_or_else(|| {
            let (sequence, delivery) = clipboard::sequence(&self.clipboard.text, &self.profile);
            self.for_terminal.extend(sequence);
            delivery
        });
        match (delivery, news) {
            (Delivery::TooLarge, _) => self.inform(Msg::CopyTooLarge),
            (_, None) => {}
            (Delivery::Sent, Some(news)) => self.inform(news),
            (Delivery::KeptByTmux, _) => self.inform(Msg::CopyKeptByTmux),
            (Delivery::UpToMultiplexer, _) => self.inform(Msg::CopyUpToMultiplexer),
            (Delivery::Unsupported, _) => self.inform(Msg::CopyUnsupported),
        }
    }

    /// With nothing selected, takes the cursor's line.
    fn copy_code(&mut self, news: Option<Msg>) {
        let document = &self.tab().document;
        let selection = self.tab().view.selection();
        let is_lines = selection.is_empty();
        let mut text = document
            .text()
            .piece(if is_lines { document.whole_lines(selection) } else { selection.range() })
            .into_owned();
        if is_lines && !text.ends_with(['\n', '\r']) {
            text.push('\n');
        }
        self.keep(text, is_lines, news.map(Phrase::from));
    }

    pub(super) fn copy_console(&mut self, lines: Range<usize>) {
        let news = phrase!(CopiedLines, count = lines.len());
        self.keep(self.console.text_of(lines), false, Some(news));
    }

    pub(super) fn copy_or_stop(&mut self) {
        let has_selection = match self.focus {
            Pane::Console => self.console.selection.is_some(),
            _ => !self.tab().view.selection().is_empty(),
        };
        match self.focus {
            _ if self.is_running() && !has_selection => self.stop(),
            Pane::Console => self.copy_console(self.console.selected().unwrap_or(self.console.numbers())),
            _ => self.copy_code(Some(if has_selection { Msg::Copied } else { Msg::CopiedLine })),
        }
    }

    pub(super) fn cut(&mut self) {
        self.copy_code(None);
        let is_lines = self.clipboard.is_lines;
        self.edit(|document| if is_lines { document.delete_lines() } else { document.delete(Motion::Right) });
    }

    pub(super) fn paste(&mut self) {
        let (text, is_lines) = (self.clipboard.text.clone(), self.clipboard.is_lines);
        if text.is_empty() {
            return self.inform(Msg::NothingToPaste);
        }
        self.edit(|document| {
            if is_lines && document.selection().is_empty() {
                document.paste_lines(&text)
            } else {
                document.paste(&text)
            }
        });
    }

    pub(super) fn select_all(&mut self) {
        match (self.focus, self.console.numbers().next_back()) {
            (Pane::Console, last) => self.console.selection = last.map(|last| (self.console.dropped, last)),
            _ => self.edit(|document| document.select_all()),
        }
    }
}
