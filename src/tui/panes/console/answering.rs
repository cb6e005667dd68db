//! Answering a program that asks for input, however early or late the answers are typed.

use super::history::History;
use crate::source::LineEnding;
use crate::tui::effect::{Effect, Effects, RunEffect};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::widgets::{Context, LineInput};

#[derive(Default)]
pub struct Answering {
    /// While the program waits for it.
    answer: Option<LineInput>,
    /// What was typed for later questions. It is there from a question until the program pauses or ends.
    typed_ahead: Option<String>,
    /// Text has been typed here and no line chosen since, so Enter ends an answer, even one that nobody asked for.
    is_typing: bool,
    /// What is being typed is for the REPL, not for a program.
    pub is_entry: bool,
    pub history: History,
}

impl Answering {
    pub fn answer(&self) -> Option<&LineInput> {
        self.answer.as_ref()
    }

    pub fn is_asking(&self) -> bool {
        self.answer.is_some()
    }

    pub fn ask(&mut self, context: Context, effects: &mut Effects) {
        (self.answer, self.is_typing) = (Some(LineInput::new("")), true);
        let typed_ahead = self.typed_ahead.replace(String::new()).unwrap_or_default();
        self.handle(&Input::Paste(typed_ahead), context, effects);
    }

    /// Says whether there had been a question.
    pub fn stop(&mut self) -> bool {
        self.answer = None;
        self.typed_ahead.take().is_some()
    }

    /// The user has turned to reading the console.
    pub fn leave(&mut self) {
        self.is_typing = false;
    }

    /// Says whether the input was part of an answer.
    pub fn handle(&mut self, input: &Input, context: Context, effects: &mut Effects) -> bool {
        if self.answer.is_some() {
            return self.edit_answer(input, context, effects);
        }
        match (&mut self.typed_ahead, input, input.code()) {
            (Some(ahead), Input::Text(typed), _) => ahead.push(*typed),
            (Some(ahead), Input::Paste(text), _) => ahead.push_str(text),
            (Some(ahead), _, Some(KeyCode::Enter)) => ahead.push('\n'),
            (Some(ahead), _, Some(KeyCode::Backspace)) => _ = ahead.pop(),
            (None, Input::Text(_) | Input::Paste(_), _) => {
                self.is_typing = true;
                effects.push(Effect::RefuseEditing);
            }
            // It must not lead to the code, where the next answer would land.
            (None, _, Some(KeyCode::Enter)) if self.is_typing => effects.push(Effect::RefuseEditing),
            _ => return false,
        }
        true
    }

    fn edit_answer(&mut self, input: &Input, context: Context, effects: &mut Effects) -> bool {
        let Some(answer) = &mut self.answer else { return false };
        if let (true, Some(arrow @ (KeyCode::Up | KeyCode::Down))) = (self.is_entry, input.code()) {
            if let Some(line) = self.history.step(if arrow == KeyCode::Up { -1 } else { 1 }, answer.text()) {
                answer.set(line);
            }
            return true;
        }
        let (mut submits, ends_input) = (input.code() == Some(KeyCode::Enter), input.is(Key::ctrl('d')));
        if !submits && !ends_input && !answer.handle(input, context) {
            return false;
        }
        if let Input::Paste(text) = input
            && let Some((_, rest)) = LineEnding::Lf.apply(text).split_once('\n')
        {
            (self.typed_ahead, submits) = (Some(rest.to_owned()), true);
        }
        if submits || ends_input {
            if self.is_entry {
                self.history.add(&answer.text());
            }
            effects.push(RunEffect::Answer((submits || !answer.is_empty()).then(|| answer.text())));
            self.answer = None;
        }
        true
    }
}
