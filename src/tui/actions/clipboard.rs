//! Cut, copy and paste. A copy goes to the user's own clipboard if the terminal allows, and is always kept here.

use std::ops::Range;

use crate::editor::{Document, Motion, Text};
use crate::locale::{Msg, phrase};
use crate::tui::app::{App, Clipboard};
use crate::tui::layout::Pane;
use crate::tui::terminal;

impl App {
    fn keep(&mut self, text: String, is_lines: bool) {
        terminal::copy(&text);
        self.clipboard = Clipboard { text, is_lines };
    }

    /// With nothing selected, takes the cursor's line.
    fn copy_code(&mut self) {
        let document = &self.tab().document;
        let is_lines = document.selection().is_empty();
        let mut text = document
            .text()
            .piece(if is_lines { document.selected_lines_range() } else { document.selection().range() })
            .into_owned();
        if is_lines && !text.ends_with(['\n', '\r']) {
            text.push('\n');
        }
        self.keep(text, is_lines);
    }

    pub(super) fn copy_console(&mut self, lines: Range<usize>) {
        self.inform(phrase!(CopiedLines, count = lines.len()));
        self.keep(self.console.text_of(lines), false);
    }

    pub(super) fn copy_or_stop(&mut self) {
        let has_selection = match self.focus {
            Pane::Console => self.console.selection.is_some(),
            _ => !self.tab().document.selection().is_empty(),
        };
        match self.focus {
            _ if self.is_running() && !has_selection => self.stop(),
            Pane::Console => self.copy_console(self.console.selected().unwrap_or(self.console.numbers())),
            _ => {
                self.copy_code();
                self.inform(if has_selection { Msg::Copied } else { Msg::CopiedLine });
            }
        }
    }

    pub(super) fn cut(&mut self) {
        self.copy_code();
        self.edit(if self.clipboard.is_lines {
            Document::delete_lines
        } else {
            |document: &mut Document| document.delete(Motion::Right)
        });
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
            _ => self.edit(Document::select_all),
        }
    }
}
