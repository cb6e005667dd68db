//! The REPL in the console: with a tab's definitions, or in the chosen frame of a program that stands still.

use std::time::Instant;

use super::{FRAME, Runs, standstill};
use crate::diagnostic::{Role, StyledLine};
use crate::editor::Version;
use crate::lang::Draft;
use crate::locale::{Locale, Msg, phrase};
use crate::runner::State;
use crate::runner::repl::{CONTINUATION_PROMPT, Conversation, PROMPT, Signal};
use crate::tui::app::desk::Desk;
use crate::tui::app::services::Event;
use crate::tui::app::workspace::Workspace;
use crate::tui::command::Command;
use crate::tui::effect::Effects;
use crate::tui::tab::TabId;
use crate::tui::widgets::layout::Pane;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    Typing,
    Running,
    Asking,
}

pub struct Prompt {
    /// With the text that it took its definitions from. With none, entries go to the chosen frame.
    conversation: Option<(Conversation, TabId, Version)>,
    /// Tells its signals from those of an earlier one.
    opened: Instant,
    draft: Draft,
    turn: Turn,
}

impl Prompt {
    pub fn conversation(&self) -> Option<&Conversation> {
        self.conversation.as_ref().map(|(conversation, ..)| conversation)
    }
}

impl Runs {
    /// Goes back to the REPL that is open, unless it has the definitions of another text.
    pub fn open_repl(&mut self, workspace: &Workspace, desk: &mut Desk) {
        if matches!(self.state(), Some(State::Running | State::Asking)) {
            return desk.inform(phrase!(ReplWhileRunning, key = desk.context().key_label(Command::Stop)));
        }
        desk.set_focus(Pane::Console);
        let (tab, locale, opened) = (workspace.tab(), desk.locale(), Instant::now());
        let stands_still = standstill(&self.execution, locale).is_some();
        let is_current = |prompt: &Prompt| match prompt.conversation {
            Some((_, id, version)) => id == tab.id && !tab.document.is_edited_since(version),
            None => stands_still,
        };
        if self.repl.as_ref().is_some_and(is_current) {
            return self.console.follow_output();
        }
        self.close_repl();
        let language = tab.document.language();
        if stands_still {
            let analysis = self.execution.as_ref().and_then(|execution| execution.session.analysis());
            let draft = Draft::new(analysis.map_or(language, |analysis| analysis.language));
            self.repl = Some(Prompt { conversation: None, opened, draft, turn: Turn::Typing });
            self.note(Msg::ReplInFrame.get(locale));
            return self.ask_for_entry(desk);
        }
        // The last run gives up the console, and with it going back.
        self.stop_quietly();
        self.console.reset();
        let key = desk.context().key_label(Command::Stop);
        self.note(&phrase!(ReplInConsole, name = tab.name(), key = key).render(locale));
        let events = self.events.clone();
        let notify = move |signal| _ = events.send(Event::Repl(opened, signal));
        let conversation = Conversation::start(tab.document.source(&tab.name()), language, locale, notify);
        let conversation = Some((conversation, tab.id, tab.document.version()));
        self.repl = Some(Prompt { conversation, opened, draft: Draft::new(language), turn: Turn::Running });
        desk.hold_input();
    }

    pub(super) fn close_repl(&mut self) {
        if self.repl.take().is_some() {
            self.console.stop_answering();
            self.console.transcript.close_line();
        }
    }

    fn note(&mut self, text: &str) {
        self.console.transcript.say(&StyledLine::new(Role::Note, text));
    }

    fn ask_for_entry(&mut self, desk: &mut Desk) {
        let Some(prompt) = &mut self.repl else { return };
        prompt.turn = Turn::Typing;
        let (mark, mut effects) =
            (if prompt.draft.is_empty() { PROMPT } else { CONTINUATION_PROMPT }, Effects::default());
        self.console.prompt(mark, desk.context(), &mut effects);
        desk.effects.append(effects);
    }

    pub fn accept_from_repl(&mut self, opened: Instant, signal: Signal, desk: &mut Desk) {
        let Some(prompt) = self.repl.as_mut().filter(|prompt| prompt.opened == opened) else { return };
        match (signal, prompt.conversation()) {
            (Signal::Output, _) => {
                return self.output_due = Some(self.output_shown.map_or_else(Instant::now, |shown| shown + FRAME));
            }
            (Signal::Asking, Some(stopped)) if stopped.is_interrupted() => return stopped.answer(None),
            (Signal::Asking, _) => prompt.turn = Turn::Asking,
            _ => {}
        }
        desk.release_input();
        self.show_output();
        match signal {
            Signal::Asking => {
                desk.set_focus(Pane::Console);
                let mut effects = Effects::default();
                self.console.ask(desk.context(), &mut effects);
                desk.effects.append(effects);
            }
            Signal::Crashed => self.end_repl(desk.locale()),
            _ => self.ask_for_entry(desk),
        }
    }

    fn end_repl(&mut self, locale: Locale) {
        self.close_repl();
        self.note(Msg::ReplClosed.get(locale));
    }

    /// A line typed in the console. `None` is Ctrl+D.
    pub(super) fn answer_repl(&mut self, line: Option<String>, desk: &mut Desk) {
        let Some(prompt) = &mut self.repl else { return };
        self.console.transcript.print(format!("{}\n", line.as_deref().unwrap_or("")).as_bytes(), None);
        match (line, &prompt.conversation) {
            (line, Some((conversation, ..))) if prompt.turn == Turn::Asking => conversation.answer(line.as_deref()),
            (None, _) => {
                desk.set_focus(Pane::Code);
                return self.end_repl(desk.locale());
            }
            (Some(line), _) if !prompt.draft.add_typed(&line) => return self.ask_for_entry(desk),
            (_, Some((conversation, ..))) => conversation.enter(prompt.draft.take()),
            (_, None) => {
                let entry = prompt.draft.take();
                self.evaluate_in_frame(&entry, desk.locale());
                return self.ask_for_entry(desk);
            }
        }
        prompt.turn = Turn::Running;
        desk.hold_input();
    }

    fn evaluate_in_frame(&mut self, entry: &str, locale: Locale) {
        let Some(standstill) = standstill(&self.execution, locale).filter(|_| !entry.trim().is_empty()) else { return };
        let transcript = &mut self.console.transcript;
        match standstill.evaluate(self.inspector.chosen_frame(), entry.trim().trim_end_matches(';')) {
            Ok(answer) => {
                transcript.print(answer.output.as_bytes(), None);
                if let Some(value) = answer.value {
                    transcript.say(&StyledLine::new(Role::Strong, value));
                }
            }
            Err(trouble) => transcript.say(&StyledLine::new(Role::Error, trouble.message(locale))),
        }
    }

    /// Stops the entry that runs, or drops the one being typed. Says whether that was what there was to stop.
    pub(super) fn stop_entry(&mut self, desk: &mut Desk) -> bool {
        let Some(prompt) = &mut self.repl else { return false };
        let Some((conversation, ..)) = &prompt.conversation else { return false };
        self.console.stop_answering();
        if prompt.turn == Turn::Typing {
            prompt.draft.take();
            self.ask_for_entry(desk);
            return true;
        }
        conversation.interrupt();
        if std::mem::replace(&mut prompt.turn, Turn::Running) == Turn::Asking {
            conversation.answer(None);
        }
        desk.hold_input();
        true
    }

    /// Whether Ctrl+C is to stop something.
    pub fn has_something_to_stop(&self, focus: Pane) -> bool {
        self.is_alive()
            || self.repl.as_ref().is_some_and(|prompt| prompt.turn != Turn::Typing || focus == Pane::Console)
    }

    /// The state of the program, or of the REPL while it has the console. Its prompt is no question of a program's.
    pub fn shown_state(&self) -> Option<State> {
        match self.repl.as_ref().filter(|prompt| prompt.conversation.is_some()).map(|prompt| prompt.turn) {
            Some(Turn::Running) => Some(State::Running),
            Some(Turn::Asking) => Some(State::Asking),
            Some(Turn::Typing) => None,
            None => self.state(),
        }
    }

    /// An entry is typed with the keys of an answer.
    pub fn state_for_keys(&self, focus: Pane) -> Option<State> {
        let is_typing = self.repl.as_ref().is_some_and(|prompt| prompt.turn == Turn::Typing);
        if is_typing && focus == Pane::Console { Some(State::Asking) } else { self.shown_state() }
    }
}
