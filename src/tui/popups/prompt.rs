//! A question answered with a line of text, on the message line.

use super::{ENTER, ESCAPE, Popup, Reply, Scene, unused};
use crate::locale::{Msg, Phrase};
use crate::tui::effect::{Effect, Effects};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::{Canvas, LineInput};

type OnAnswer = Box<dyn Fn(String) -> Effect>;

pub struct Prompt {
    label: Phrase,
    answer: LineInput,
    on_answer: OnAnswer,
    takes_empty: bool,
}

impl Prompt {
    pub fn new(label: Phrase, initial: &str, on_answer: impl Fn(String) -> Effect + 'static) -> Prompt {
        Prompt { label, answer: LineInput::new(initial), on_answer: Box::new(on_answer), takes_empty: false }
    }

    /// Otherwise that cancels.
    pub fn taking_an_empty_answer(self) -> Prompt {
        Prompt { takes_empty: true, ..self }
    }
}

impl Popup for Prompt {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        if input.code() == Some(KeyCode::Enter) {
            if self.takes_empty || !self.answer.is_empty() {
                effects.push((self.on_answer)(self.answer.text()));
            }
            return Reply::Done;
        }
        if self.answer.handle(input, scene.context) { Reply::Stay } else { unused(input, scene.context.layout.message) }
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, .. }: Scene) {
        let mut row = context.layout.message;
        canvas.fill(row, Slot::Popup);
        canvas.write(&mut row, &format!(" {} ", self.label.render(context.locale)), Slot::Accent);
        canvas.field(row, &self.answer, "", true);
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        vec![(ENTER, Msg::BarAccept), (ESCAPE, Msg::ChoiceCancel)]
    }
}
