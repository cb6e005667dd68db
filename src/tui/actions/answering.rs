//! Answering a program that asks for input.

use super::running::{Execution, State};
use crate::tui::app::App;
use crate::tui::command::Command;
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::layout::Pane;
use crate::tui::line_input::LineInput;
use crate::vm::Machine;

impl App {
    pub(super) fn ask_input(&mut self, machine: Box<Machine>) {
        let Some(execution) = &mut self.execution else { return };
        execution.state = State::Asking(machine, Box::new(LineInput::new("")));
        execution.took_focus = true;
        let typed_ahead = std::mem::take(&mut execution.typed_ahead);
        self.console.open_line();
        self.console.is_being_answered = true;
        self.set_focus(Pane::Console);
        (self.console.top, self.console.selection, self.completion) = (None, None, None);
        self.answer_input(&Input::Paste(typed_ahead), None);
    }

    /// Edits the answer to the program's question, if it is asking one. Says whether the input was for that.
    pub(super) fn answer_input(&mut self, input: &Input, command: Option<Command>) -> bool {
        if let Some(Execution { state: State::Running, took_focus: true, typed_ahead, .. }) = &mut self.execution {
            match (input, input.code()) {
                (Input::Text(typed), _) => typed_ahead.push(*typed),
                (Input::Paste(text), _) => typed_ahead.push_str(text),
                (_, Some(KeyCode::Enter)) => typed_ahead.push('\n'),
                (_, Some(KeyCode::Backspace)) => _ = typed_ahead.pop(),
                _ => return false,
            }
            return true;
        }
        let Some(Execution { state: State::Asking(_, answer), typed_ahead, .. }) = &mut self.execution else {
            return false;
        };
        let mut submits = input.code() == Some(KeyCode::Enter);
        let ends = input.is(Key::ctrl('d'));
        if !submits && !ends && !answer.handle(input, command, &self.clipboard.text) {
            return false;
        }
        if let Input::Paste(text) = input
            && let Some((_, rest)) = crate::source::LineEnding::Lf.apply(text).split_once('\n')
        {
            (*typed_ahead, submits) = (rest.to_owned(), true);
        }
        if submits || ends {
            let line = (submits || !answer.is_empty()).then(|| answer.text());
            self.submit(line);
        }
        (self.console.top, self.console.selection) = (None, None);
        true
    }

    fn submit(&mut self, line: Option<String>) {
        let Some(execution) = &mut self.execution else { return };
        let State::Asking(mut machine, _) = std::mem::replace(&mut execution.state, State::Running) else { return };
        self.console.print(format!("{}\n", line.as_deref().unwrap_or("")).as_bytes(), None);
        machine.provide_line(line.map(|line| crate::source::composed(&line).into_owned()));
        execution.run.iter().zip([machine]).for_each(|(run, machine)| run.resume(machine));
        // The next keys may be the next answer.
        self.hold_input();
    }
}
