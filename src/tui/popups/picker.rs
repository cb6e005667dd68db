//! Choosing one of a list by typing part of its name. The command palette is one.

use ratatui::layout::Rect;

use super::{ENTER, ESCAPE, Popup, Reply, Scene, below, unused};
use crate::locale::Msg;
use crate::tui::command::COMMANDS;
use crate::tui::effect::{Effect, Effects};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::take_top;
use crate::tui::widgets::{Canvas, Context, LineInput, List, ListEvent, fuzzy};

const WIDTH: u16 = 64;
const MAX_ROWS: usize = 16;

pub struct Item {
    label: String,
    detail: String,
    /// Other words to find it by.
    synonyms: String,
}

type OnPick = Box<dyn Fn(usize) -> Effect>;
/// Told of each item as it is passed over, and of `None` when the picker is dismissed.
type Preview = Box<dyn Fn(Option<usize>) -> Effect>;

pub struct Picker {
    title: Msg,
    items: Vec<Item>,
    typed: LineInput,
    matches: Vec<usize>,
    list: List,
    area: Rect,
    on_pick: OnPick,
    preview: Option<Preview>,
}

impl Item {
    pub fn new(label: impl Into<String>, detail: impl Into<String>) -> Item {
        Item { label: label.into(), detail: detail.into(), synonyms: String::new() }
    }
}

pub fn palette(context: Context) -> Picker {
    let items = COMMANDS.iter().map(|entry| Item {
        synonyms: entry.synonyms(),
        ..Item::new(entry.title.get(context.locale), context.key_label(entry.command))
    });
    Picker::new(Msg::CommandPalette, items.collect(), |index| COMMANDS[index].command.into())
}

impl Picker {
    pub fn new(title: Msg, items: Vec<Item>, on_pick: impl Fn(usize) -> Effect + 'static) -> Picker {
        let (matches, typed, on_pick) = ((0..items.len()).collect(), LineInput::new(""), Box::new(on_pick));
        Picker { title, items, typed, matches, list: List::default(), area: Rect::ZERO, on_pick, preview: None }
    }

    /// Labels with the typed words, then synonyms with them, then labels that merely have their letters.
    fn matching(&self, typed: &str) -> Vec<usize> {
        let loose = fuzzy::rank(&fuzzy::folded(typed), self.items.iter().map(|item| item.label.as_str()));
        let (mut ranked, rest): (Vec<usize>, Vec<usize>) =
            loose.into_iter().partition(|&index| fuzzy::starts_words(typed, &self.items[index].label));
        let has_synonym = |&index: &usize| fuzzy::starts_words(typed, &self.items[index].synonyms);
        for index in (0..self.items.len()).filter(has_synonym).chain(rest) {
            if !ranked.contains(&index) {
                ranked.push(index);
            }
        }
        ranked
    }

    pub fn starting_at(mut self, index: usize) -> Picker {
        self.list.chosen = index;
        self
    }

    pub fn previewing(self, preview: impl Fn(Option<usize>) -> Effect + 'static) -> Picker {
        Picker { preview: Some(Box::new(preview)), ..self }
    }
}

impl Popup for Picker {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        // Up from the first row goes round to the last.
        if input.code() == Some(KeyCode::Up) && self.list.chosen == 0 {
            self.list.chosen = self.matches.len();
        }
        let event = self.list.handle(input, self.matches.len(), false);
        let picks = input.code() == Some(KeyCode::Enter)
            || event == Some(ListEvent::Activated)
            || (event == Some(ListEvent::Clicked) && self.preview.is_none());
        if !picks && event.is_none() {
            if !self.typed.handle(input, scene.context) {
                return unused(input, self.area);
            }
            self.matches = self.matching(&self.typed.text());
            self.list.chosen = 0;
        }
        match (self.matches.get(self.list.chosen), &self.preview) {
            (Some(&index), _) if picks => {
                effects.push((self.on_pick)(index));
                return Reply::Done;
            }
            (Some(&index), Some(preview)) => effects.push(preview(Some(index))),
            _ => {}
        }
        Reply::Stay
    }

    fn arrange(&mut self, context: Context) {
        self.area = context.layout.centred(WIDTH, self.items.len().min(MAX_ROWS) as u16 + 3);
        self.list.arrange(below(self.area, 1), self.matches.len());
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, .. }: Scene) {
        let mut inside = canvas.popup(self.area, self.title.get(context.locale));
        canvas.filter(take_top(&mut inside, 1), &self.typed);
        canvas.list(&self.list, true, |canvas, index, mut row| {
            let item = &self.items[self.matches[index]];
            canvas.write(&mut row, &item.label, Slot::Popup);
            canvas.write_right(&mut row, &format!("  {}", item.detail), Slot::Key);
        });
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        vec![(ENTER, Msg::BarAccept), (ESCAPE, Msg::BarClose)]
    }

    fn dismiss(&mut self, effects: &mut Effects) {
        if let Some(preview) = &self.preview {
            effects.push(preview(None));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::locale::Locale;

    #[test]
    fn the_palette_knows_other_words_with_or_without_accents_in_either_locale() {
        for locale in Locale::ALL {
            let items = COMMANDS
                .iter()
                .map(|entry| Item { synonyms: entry.synonyms(), ..Item::new(entry.title.get(locale), "") });
            let picker = Picker::new(Msg::CommandPalette, items.collect(), |_| Effect::Nothing);
            let first = |typed: &str| COMMANDS[picker.matching(typed)[0]].id;
            let found = ["correr", "compilar", "parar", "borrar linea", "SÍMBOLOS", "configuracion", "exit"].map(first);
            assert_eq!(found, ["run", "run", "stop", "delete-line", "symbols", "open-settings", "quit"]);
        }
    }
}
