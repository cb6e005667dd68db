//! A question with a few answers.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{ENTER, ESCAPE, Popup, Reply, Scene};
use crate::locale::{Locale, Msg, Phrase};
use crate::tui::effect::{Effect, Effects};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{take_bottom, take_left, take_top};
use crate::tui::widgets::wrap::wrap;
use crate::tui::widgets::{Canvas, Context, inside_popup};

const WIDTH: u16 = 68;
/// Between buttons.
const GAP: u16 = 2;

pub struct Dialog {
    title: Msg,
    message: Phrase,
    choices: Vec<(Msg, Effect)>,
    chosen: usize,
    takes_letters: bool,
    area: Rect,
    rows: Vec<String>,
    buttons: Vec<Rect>,
}

impl Dialog {
    pub fn new(title: Msg, message: Phrase) -> Dialog {
        Dialog {
            title,
            message,
            choices: Vec::new(),
            chosen: 0,
            takes_letters: true,
            area: Rect::ZERO,
            rows: Vec::new(),
            buttons: Vec::new(),
        }
    }

    pub fn choice(mut self, label: Msg, effect: impl Into<Effect>) -> Dialog {
        self.choices.push((label, effect.into()));
        self
    }

    pub fn starting_at(self, chosen: usize) -> Dialog {
        Dialog { chosen, ..self }
    }

    pub fn without_letters(self) -> Dialog {
        Dialog { takes_letters: false, ..self }
    }

    fn labels(&self, locale: Locale) -> Vec<String> {
        self.choices.iter().map(|(label, _)| format!("[ {} ]", label.get(locale))).collect()
    }

    /// A choice's initial picks it. Failing that, yes (or sí) is the first and no the second.
    fn choice_for(&self, letter: char, locale: Locale) -> Option<usize> {
        let has_initial = |(label, _): &(Msg, Effect)| label.get(locale).to_lowercase().starts_with(letter);
        let is_yes = letter == 'y' || (letter == 's' && locale == Locale::Spanish);
        self.choices
            .iter()
            .position(has_initial)
            .or(is_yes.then_some(0))
            .or((letter == 'n').then_some(1))
            .filter(|&index| index < self.choices.len())
    }
}

impl Popup for Dialog {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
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
            (Input::Text(letter), _) if self.takes_letters => {
                self.choice_for(letter.to_ascii_lowercase(), scene.context.locale)
            }
            _ => input.press().and_then(|position| self.buttons.iter().position(|button| button.contains(position))),
        };
        let Some(index) = picked else { return Reply::Pass };
        effects.push(self.choices.swap_remove(index).1);
        Reply::Done
    }

    fn arrange(&mut self, context: Context) {
        let width = WIDTH.min(context.layout.screen.width).saturating_sub(4);
        let message = self.message.render(context.locale);
        let rows = message.lines().flat_map(|line| wrap(line, width, true).into_iter().map(move |row| &line[row]));
        self.rows = rows.map(str::to_owned).collect();
        let widths: Vec<u16> = self.labels(context.locale).iter().map(|label| label.width() as u16).collect();
        let is_stacked = widths.iter().map(|label| label + GAP).sum::<u16>() > width + GAP;
        let button_rows = if is_stacked { widths.len() as u16 } else { 1 };
        self.area = context.layout.centred(WIDTH, (self.rows.len() as u16).saturating_add(button_rows + 3));
        let mut room = take_bottom(&mut inside_popup(self.area), button_rows);
        self.buttons.clear();
        for width in widths {
            self.buttons.push(Rect { width: width.min(room.width), height: room.height.min(1), ..room });
            if is_stacked {
                take_top(&mut room, 1);
            } else {
                take_left(&mut room, width + GAP);
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, .. }: Scene) {
        let inside = canvas.popup(self.area, self.title.get(context.locale));
        let above_buttons = inside.rows().take_while(|row| self.buttons.first().is_none_or(|button| row.y < button.y));
        for (text, mut row) in self.rows.iter().zip(above_buttons) {
            canvas.write(&mut row, text, Slot::Popup);
        }
        for (index, (label, &button)) in self.labels(context.locale).iter().zip(&self.buttons).enumerate() {
            canvas.write(&mut button.clone(), label, Slot::Popup);
            if index == self.chosen {
                canvas.paint(button, Slot::ActiveTab);
            }
            if self.takes_letters && button.width > 2 {
                canvas.underline(Rect { x: button.x + 2, width: 1, ..button });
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
