//! A question with a few answers.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{ENTER, ESCAPE, Overlay, Reply};
use crate::locale::{Locale, Msg, Phrase};
use crate::tui::app::{App, Deferred};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::layout::{take_bottom, take_top};
use crate::tui::theme::Slot;
use crate::tui::view::Canvas;
use crate::tui::wrap::wrap;

const WIDTH: u16 = 68;

pub struct Dialog {
    title: Msg,
    message: Phrase,
    choices: Vec<(Msg, Deferred)>,
    chosen: usize,
    takes_letters: bool,
    buttons: Vec<Rect>,
}

impl Dialog {
    pub fn new(title: Msg, message: Phrase) -> Dialog {
        Dialog { title, message, choices: Vec::new(), chosen: 0, takes_letters: true, buttons: Vec::new() }
    }

    pub fn choice(mut self, label: Msg, action: impl FnOnce(&mut App) + 'static) -> Dialog {
        self.choices.push((label, Box::new(action)));
        self
    }

    pub fn starting_at(self, chosen: usize) -> Dialog {
        Dialog { chosen, ..self }
    }

    pub fn without_letters(self) -> Dialog {
        Dialog { takes_letters: false, ..self }
    }

    /// A choice's initial picks it. Failing that, yes (or sí) is the first and no the second.
    fn choice_for(&self, letter: char, locale: Locale) -> Option<usize> {
        let has_initial = |(label, _): &(Msg, Deferred)| label.get(locale).to_lowercase().starts_with(letter);
        let is_yes = letter == 'y' || (letter == 's' && locale == Locale::Spanish);
        self.choices
            .iter()
            .position(has_initial)
            .or(is_yes.then_some(0))
            .or((letter == 'n').then_some(1))
            .filter(|&index| index < self.choices.len())
    }
}

impl Overlay for Dialog {
    fn handle(&mut self, input: &Input, app: &mut App) -> Reply {
        let count = self.choices.len();
        let backward = input.is(Key { shift: true, ..super::TAB });
        let picked = match (input, input.code()) {
            (_, Some(KeyCode::Enter)) => Some(self.chosen),
            (_, Some(code @ (KeyCode::Left | KeyCode::Up | KeyCode::Right | KeyCode::Down | KeyCode::Tab))) => {
                self.chosen = (self.chosen
                    + if backward || matches!(code, KeyCode::Left | KeyCode::Up) { count - 1 } else { 1 })
                    % count;
                None
            }
            (Input::Text(letter), _) if self.takes_letters => self.choice_for(letter.to_ascii_lowercase(), app.locale),
            _ => input.press().and_then(|position| self.buttons.iter().position(|button| button.contains(position))),
        };
        let Some(index) = picked else { return Reply::Pass };
        self.choices.swap_remove(index).1(app);
        Reply::Done
    }

    fn draw(&mut self, canvas: &mut Canvas, app: &App) {
        let width = WIDTH.min(app.layout.screen.width).saturating_sub(4);
        let message = self.message.render(app.locale);
        let rows: Vec<&str> =
            message.lines().flat_map(|line| wrap(line, width, true).into_iter().map(move |row| &line[row])).collect();
        let labels: Vec<String> =
            self.choices.iter().map(|(label, _)| format!("[ {} ]", label.get(app.locale))).collect();
        let is_stacked = labels.iter().map(|label| label.width() + 2).sum::<usize>() > usize::from(width) + 2;
        let button_rows = if is_stacked { labels.len() as u16 } else { 1 };
        let area = app.layout.centred(WIDTH, (rows.len() as u16).saturating_add(button_rows + 3));
        let mut inside = canvas.popup(area, self.title.get(app.locale));
        let mut buttons = take_bottom(&mut inside, button_rows);
        for (text, mut row) in rows.into_iter().zip(inside.rows()) {
            canvas.write(&mut row, text, Slot::Popup);
        }
        self.buttons.clear();
        let mut row = take_top(&mut buttons, 1);
        for (index, label) in labels.iter().enumerate() {
            let button = canvas.write(&mut row, label, Slot::Popup);
            if index == self.chosen {
                canvas.paint(button, Slot::ActiveTab);
            }
            if self.takes_letters && button.width > 2 {
                canvas.underline(Rect { x: button.x + 2, width: 1, ..button });
            }
            self.buttons.push(button);
            if is_stacked {
                row = take_top(&mut buttons, 1);
            } else if index + 1 < labels.len() {
                canvas.write(&mut row, "  ", Slot::Popup);
            }
        }
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        let other = self.is_modal().then_some((super::TAB, Msg::BarOtherChoice));
        [(ENTER, self.choices[self.chosen].0)].into_iter().chain(other).chain([(ESCAPE, Msg::BarClose)]).collect()
    }

    fn is_modal(&self) -> bool {
        self.choices.len() > 1
    }
}
