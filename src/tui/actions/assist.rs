//! Help while typing: completion, definitions, renaming, and going from error to error.

use crate::editor::{Selection, Text, Version};
use crate::ide::{self, Completion, RenameError};
use crate::lang::is_word_character;
use crate::locale::{Msg, phrase};
use crate::tui::app::App;
use crate::tui::key::{Input, KeyCode};
use crate::tui::layout::Pane;
use crate::tui::overlay::Prompt;
use crate::tui::scroll::{List, ListEvent};
use crate::tui::tab::TabId;

pub struct CompletionMenu {
    /// Where the word being typed starts.
    pub start: usize,
    pub items: Vec<Completion>,
    pub list: List,
    /// The user has asked for it or moved in it, so Enter means "this one" and not a new line.
    pub is_engaged: bool,
    /// The text and the cursor that it is for.
    stamp: (Version, Selection),
}

impl App {
    fn completion_stamp(&self) -> (Version, Selection) {
        (self.tab().document.version(), self.tab().view.selection())
    }

    /// A reload or a pause can change the text or move the cursor from under the menu.
    pub fn close_stale_completion(&mut self) {
        let stamp = self.completion_stamp();
        self.completion.take_if(|menu| menu.stamp != stamp);
    }

    pub(super) fn type_character(&mut self, typed: char) {
        self.edit(|document| document.type_character(typed));
        let (tab, continues_word) = (self.tab(), is_word_character(typed));
        self.timers.completes_at = (continues_word || typed == '.').then(|| (tab.id, tab.document.version()));
        let Some(mut menu) = self.completion.take().filter(|_| continues_word) else { return };
        let document = &self.tab().document;
        let Some(word) = document.text().word_before(self.tab().view.cursor()).filter(|word| word.start == menu.start)
        else {
            return;
        };
        let prefix = document.text().piece(word).to_lowercase();
        menu.items.retain(|item| item.starts_with(&prefix));
        (menu.list.chosen, menu.is_engaged, menu.stamp) = (0, false, self.completion_stamp());
        self.completion = menu.items.iter().any(|item| item.word.len() > prefix.len()).then_some(menu);
    }

    pub(super) fn open_completion(&mut self, is_asked: bool) {
        let (document, cursor) = (&self.tab().document, self.tab().view.cursor());
        let is_wanted = is_asked || (self.focus == Pane::Code && document.is_in_code(cursor));
        let found = self
            .tab()
            .current_analysis()
            .filter(|_| is_wanted)
            .and_then(|analysis| ide::completions(analysis, cursor, is_asked));
        let (start, items) = found.unwrap_or_default();
        if items.is_empty() {
            self.completion = None;
            if is_asked {
                self.inform(Msg::NoCompletions);
            }
        } else if self.completion.as_ref().is_none_or(|menu| !menu.is_engaged) {
            let (list, stamp) = (List::default(), self.completion_stamp());
            self.completion = Some(CompletionMenu { start, items, list, is_engaged: is_asked, stamp });
        }
    }

    /// Says whether the menu took the input. Anything that it does not take, but a letter, closes it.
    pub(super) fn offer_to_completion(&mut self, input: &Input) -> bool {
        self.timers.completes_at = None;
        self.close_stale_completion();
        let Some(mut menu) = self.completion.take() else { return false };
        let is_plain = !matches!(input, Input::Key(key) if key.shift || key.ctrl || key.alt);
        let event = matches!(input.code(), None | Some(KeyCode::Up | KeyCode::Down)) && is_plain;
        let event = event.then(|| menu.list.handle(input, menu.items.len(), false)).flatten();
        let accepts = match input.code() {
            Some(KeyCode::Esc) => return true,
            Some(KeyCode::Tab) => is_plain,
            Some(KeyCode::Enter) => menu.is_engaged,
            _ => matches!(event, Some(ListEvent::Clicked | ListEvent::Activated)),
        };
        if accepts {
            self.edit(|document| document.complete(menu.start, &menu.items[menu.list.chosen].word));
        } else if event.is_some() || matches!(input, Input::Text(_)) {
            menu.is_engaged |= event.is_some();
            self.completion = Some(menu);
        }
        accepts || event.is_some()
    }

    pub fn remember_place(&mut self) {
        let tab = self.tab();
        self.jumps.push((tab.id, tab.document.version(), tab.view.cursor()));
    }

    /// Moves the cursor to an offset of the active tab, so that "go back" returns.
    pub fn jump(&mut self, offset: usize) {
        self.remember_place();
        self.set_focus(Pane::Code);
        self.tab_mut().jump_to(Selection::at(offset));
    }

    /// Goes to where an offset of a tab's earlier version is now. Says whether that can still be found.
    pub(super) fn revisit(&mut self, id: TabId, version: Version, offset: usize) -> bool {
        let Some(index) = self.index_of(id) else { return false };
        let Some(range) = self.tabs[index].document.follow_range(version, offset..offset) else { return false };
        self.activate(index);
        self.tab_mut().jump_to(Selection::at(range.start));
        true
    }

    pub(super) fn go_back(&mut self) {
        while let Some((id, version, offset)) = self.jumps.pop() {
            if self.revisit(id, version, offset) {
                return;
            }
        }
        self.inform(Msg::NowhereToGoBack);
    }

    pub(super) fn go_to_definition(&mut self) {
        let tab = self.tab();
        let definition = tab.current_analysis().and_then(|analysis| ide::definition(analysis, tab.view.cursor()));
        match definition {
            Some(name) => self.jump(name.start as usize),
            None => self.inform(Msg::NoNameHere),
        }
    }

    pub(super) fn ask_new_name(&mut self) {
        let (tab, version) = (self.tab(), self.tab().document.version());
        let found = tab
            .current_analysis()
            .and_then(|analysis| Some((analysis.clone(), ide::reference_at(analysis, tab.view.cursor())?)));
        let Some((analysis, reference)) = found else { return self.inform(Msg::NoNameHere) };
        let old = analysis.source.slice(reference.span).to_owned();
        self.show(Prompt::new(phrase!(AskNewName, name = &old), &old, move |app, name| {
            match ide::rename(&analysis, reference.span.start as usize, name.trim()) {
                _ if app.tab().document.version() != version => app.warn(phrase!(Reloaded, name = app.tab().name())),
                Ok(spans) => {
                    app.edit(|document| {
                        document
                            .replace_ranges(spans.iter().map(|span| (span.range(), name.trim().to_owned())).collect())
                    });
                    app.inform(phrase!(Renamed, count = spans.len()));
                }
                Err(RenameError::NotAName | RenameError::NoNameHere) => app.warn(phrase!(NotAName, name = name)),
                Err(RenameError::Clash) => app.warn(phrase!(NameClashes, name = name)),
            }
        }));
    }

    pub(super) fn go_to_error(&mut self, forward: bool) {
        let cursor = self.tab().view.cursor();
        let starts = self.tab().diagnostics().map(|diagnostic| diagnostic.span.start as usize);
        // Going round: those on the wrong side of the cursor come last.
        let next = if forward {
            starts.min_by_key(|&start| (start <= cursor, start))
        } else {
            starts.max_by_key(|&start| (start < cursor, start))
        };
        match next {
            Some(start) => self.jump(start),
            None => self.inform(Msg::NoErrorsFound),
        }
    }
}
