//! The menus, drawn from the command table.

use ratatui::layout::{Position, Rect};

use super::{ENTER, ESCAPE, Popup, Reply, Scene};
use crate::locale::Msg;
use crate::tui::command::{Command, Entry, MENUS};
use crate::tui::effect::Effects;
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::take_left;
use crate::tui::widgets::{Canvas, Context, List, ListEvent, fuzzy, inside_popup, width_of};

pub struct Menus {
    open: usize,
    entries: Vec<&'static Entry>,
    list: List,
    titles: Vec<Rect>,
    area: Rect,
}

impl Menus {
    /// With one of them open.
    pub fn new(open: usize) -> Menus {
        Menus {
            open,
            entries: MENUS[open].entries().collect(),
            list: List::default(),
            titles: Vec::new(),
            area: Rect::ZERO,
        }
    }

    fn go_to(&mut self, menu: usize) {
        *self = Menus { titles: std::mem::take(&mut self.titles), ..Menus::new(menu % MENUS.len()) };
    }

    /// A letter goes to the next item that starts with it.
    fn go_to_initial(&mut self, letter: char, context: Context) {
        let mut later = (1..=self.entries.len()).map(|distance| (self.list.chosen + distance) % self.entries.len());
        let has_initial = |&index: &usize| {
            fuzzy::folded(self.entries[index].title.get(context.locale))
                .starts_with(&fuzzy::folded(&letter.to_string()))
        };
        self.list.chosen = later.find(has_initial).unwrap_or(self.list.chosen);
    }

    fn click(&mut self, position: Position) -> Reply {
        match self.titles.iter().position(|title| title.contains(position)) {
            Some(menu) if menu != self.open => self.go_to(menu),
            None if self.area.contains(position) => {}
            _ => return Reply::Dismiss,
        }
        Reply::Stay
    }
}

impl Popup for Menus {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        let count = self.entries.len();
        match (input, input.code()) {
            (_, Some(KeyCode::Left)) => self.go_to(self.open + MENUS.len() - 1),
            (_, Some(KeyCode::Right | KeyCode::Tab)) => self.go_to(self.open + 1),
            (_, Some(KeyCode::Up)) => self.list.chosen = (self.list.chosen + count - 1) % count,
            (_, Some(KeyCode::Down)) => self.list.chosen = (self.list.chosen + 1) % count,
            (&Input::Text(letter), _) => self.go_to_initial(letter, scene.context),
            _ => match (self.list.handle(input, count, true), scene.context.command_of(input), input.press()) {
                (Some(ListEvent::Moved), ..) => {}
                (event, ..) if event.is_some() || input.is(ENTER) => {
                    effects.push(self.entries[self.list.chosen].command);
                    return Reply::Done;
                }
                (_, Some(Command::Menus), _) => return Reply::Dismiss,
                // Each item shows its key, so that key must work here too.
                (_, Some(_), _) => return Reply::DismissAndPass,
                (.., Some(position)) => return self.click(position),
                _ => {}
            },
        }
        Reply::Stay
    }

    fn arrange(&mut self, context: Context) {
        let screen = context.layout.screen;
        let mut bar = Rect { height: screen.height.min(1), ..screen };
        self.titles =
            MENUS.iter().map(|menu| take_left(&mut bar, width_of(menu.title.get(context.locale)) as u16 + 2)).collect();
        let needed = |entry: &&Entry| {
            width_of(entry.title.get(context.locale)) + 2 + width_of(&context.key_label(entry.command))
        };
        let width = (self.entries.iter().map(needed).max().unwrap_or(0) as u16 + 4).min(screen.width);
        let room = screen.height.saturating_sub(1 + context.layout.keys.height);
        let x = self.titles[self.open].x.min(screen.width - width);
        self.area = Rect { x, y: bar.bottom(), width, height: (self.entries.len() as u16 + 2).min(room) };
        self.list.arrange(inside_popup(self.area), self.entries.len());
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, .. }: Scene) {
        canvas.fill(Rect { height: 1, ..context.layout.screen }, Slot::Bar);
        for (index, (menu, &title)) in MENUS.iter().zip(&self.titles).enumerate() {
            let slot = if index == self.open { Slot::ActiveTab } else { Slot::Bar };
            canvas.write(&mut title.clone(), &format!(" {} ", menu.title.get(context.locale)), slot);
        }
        canvas.popup(self.area, "");
        canvas.list(&self.list, true, |canvas, index, mut row| {
            let entry = self.entries[index];
            canvas.write_right(&mut row, &context.key_label(entry.command), Slot::Key);
            canvas.write(&mut row, entry.title.get(context.locale), Slot::Popup);
        });
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        vec![(ENTER, Msg::BarAccept), (Key::plain(KeyCode::Right), Msg::BarNextMenu), (ESCAPE, Msg::BarClose)]
    }
}
