//! A page of text to read: the help, or the explanation of an error.

use ratatui::layout::Rect;

use super::{ESCAPE, Overlay, Reply, unused};
use crate::diagnostic::{Role, StyledLine};
use crate::locale::Msg;
use crate::tui::app::App;
use crate::tui::command::COMMANDS;
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::scroll::rows_moved;
use crate::tui::view::Canvas;

const WIDTH: u16 = 78;
const KEY_COLUMN: usize = 24;

pub struct Page {
    title: Msg,
    lines: Vec<StyledLine>,
    top: usize,
    area: Rect,
}

pub fn help(app: &App) -> Page {
    let row = |keys: &str, action: &str| {
        StyledLine::new(Role::Note, format!("  {keys:KEY_COLUMN$}")).then(Role::Plain, action)
    };
    let heading = |title: Msg| [StyledLine::default(), StyledLine::new(Role::Strong, title.get(app.locale))];
    let mut lines = vec![StyledLine::new(Role::Plain, Msg::HelpIntroduction.get(app.locale))];
    for group in COMMANDS.chunk_by(|a, b| a.group == b.group) {
        lines.extend(heading(group[0].group));
        for entry in group {
            let keys = app.keymap.labels(entry.command, app.locale).join(", ");
            lines.push(row(
                if keys.is_empty() { Msg::HelpInPalette.get(app.locale) } else { &keys },
                entry.title.get(app.locale),
            ));
        }
    }
    lines.extend(heading(Msg::GroupMoving));
    lines.extend(
        Msg::HelpMoving
            .get(app.locale)
            .lines()
            .filter_map(|line| line.split_once(" = "))
            .map(|(keys, action)| row(keys, action)),
    );
    Page::new(Msg::CommandHelp, lines)
}

impl Page {
    pub fn new(title: Msg, lines: Vec<StyledLine>) -> Page {
        Page { title, lines, top: 0, area: Rect::ZERO }
    }
}

impl Overlay for Page {
    fn handle(&mut self, input: &Input, _: &mut App) -> Reply {
        match rows_moved(input, usize::from(self.area.height.saturating_sub(2)), true) {
            Some(rows) => self.top = self.top.saturating_add_signed(rows),
            None if matches!(input.code(), Some(KeyCode::Enter | KeyCode::F(1))) => return Reply::Done,
            None => return unused(input, self.area),
        }
        Reply::Stay
    }

    fn draw(&mut self, canvas: &mut Canvas, app: &App) {
        let width = WIDTH.min(app.layout.screen.width).saturating_sub(4);
        let rows: Vec<StyledLine> =
            self.lines.iter().flat_map(|line| crate::tui::wrap::wrap_styled(line, width)).collect();
        self.area = app.layout.centred(WIDTH, rows.len() as u16 + 2);
        let inside = canvas.popup(self.area, self.title.get(app.locale));
        self.top = self.top.min(rows.len().saturating_sub(inside.height.into()));
        for (line, row) in rows[self.top..].iter().zip(inside.rows()) {
            canvas.styled(row, line);
        }
        canvas.scrollbar(inside, self.top, rows.len());
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        vec![
            (Key::plain(KeyCode::PageDown), Msg::BarMore),
            (Key::plain(KeyCode::PageUp), Msg::BarBack),
            (ESCAPE, Msg::BarClose),
        ]
    }
}
