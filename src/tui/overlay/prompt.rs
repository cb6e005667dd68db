//! A question answered with a line of text, on the message line.

use super::{ENTER, ESCAPE, Overlay, Reply, unused};
use crate::locale::{Msg, Phrase};
use crate::tui::app::App;
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::line_input::LineInput;
use crate::tui::theme::Slot;
use crate::tui::view::Canvas;

type OnAnswer = Box<dyn Fn(&mut App, &str)>;

pub struct Prompt {
    label: Phrase,
    answer: LineInput,
    on_answer: OnAnswer,
}

impl Prompt {
    pub fn new(label: Phrase, initial: &str, on_answer: impl Fn(&mut App, &str) + 'static) -> Prompt {
        Prompt { label, answer: LineInput::new(initial), on_answer: Box::new(on_answer) }
    }
}

impl Overlay for Prompt {
    fn handle(&mut self, input: &Input, app: &mut App) -> Reply {
        if input.code() == Some(KeyCode::Enter) {
            if !self.answer.is_empty() {
                (self.on_answer)(app, &self.answer.text());
            }
            return Reply::Done;
        }
        if self.answer.handle_in(input, app) { Reply::Stay } else { unused(input, app.layout.message) }
    }

    fn draw(&mut self, canvas: &mut Canvas, app: &App) {
        let mut row = app.layout.message;
        canvas.fill(row, Slot::Popup);
        canvas.write(&mut row, &format!(" {} ", self.label.render(app.locale)), Slot::Accent);
        canvas.field(row, &self.answer, "", true);
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        vec![(ENTER, Msg::BarAccept), (ESCAPE, Msg::ChoiceCancel)]
    }
}
