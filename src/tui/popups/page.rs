//! A page of text to read: the help, or the explanation of an error.

use ratatui::layout::Rect;

use super::{ESCAPE, Popup, Reply, Scene, unused};
use crate::diagnostic::{Role, StyledLine};
use crate::locale::Msg;
use crate::tui::command::COMMANDS;
use crate::tui::effect::Effects;
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::widgets::wrap::wrap_styled;
use crate::tui::widgets::{Canvas, Context, inside_popup, rows_moved};

const WIDTH: u16 = 78;
const KEY_COLUMN: usize = 24;

pub struct Page {
    title: Msg,
    lines: Vec<StyledLine>,
    /// The lines as they are wrapped.
    rows: Vec<StyledLine>,
    top: usize,
    area: Rect,
}

pub fn help(context: Context) -> Page {
    let row = |keys: &str, action: &str| {
        StyledLine::new(Role::Note, format!("  {keys:KEY_COLUMN$}")).then(Role::Plain, action)
    };
    let heading = |title: Msg| [StyledLine::default(), StyledLine::new(Role::Strong, title.get(context.locale))];
    let mut lines = vec![StyledLine::new(Role::Plain, Msg::HelpIntroduction.get(context.locale))];
    for group in COMMANDS.chunk_by(|a, b| a.group == b.group) {
        lines.extend(heading(group[0].group));
        for entry in group {
            let keys = context.keymap.labels(entry.command, context.locale).join(", ");
            lines.push(row(
                if keys.is_empty() { Msg::HelpInPalette.get(context.locale) } else { &keys },
                entry.title.get(context.locale),
            ));
        }
    }
    lines.extend(heading(Msg::GroupMoving));
    lines.extend(
        Msg::HelpMoving
            .get(context.locale)
            .lines()
            .filter_map(|line| line.split_once(" = "))
            .map(|(keys, action)| row(keys, action)),
    );
    Page::new(Msg::CommandHelp, lines)
}

impl Page {
    pub fn new(title: Msg, lines: Vec<StyledLine>) -> Page {
        Page { title, lines, rows: Vec::new(), top: 0, area: Rect::ZERO }
    }
}

impl Popup for Page {
    fn handle(&mut self, input: &Input, _: Scene, _: &mut Effects) -> Reply {
        match rows_moved(input, usize::from(self.area.height.saturating_sub(2)), true) {
            Some(rows) => self.top = self.top.saturating_add_signed(rows),
            None if matches!(input.code(), Some(KeyCode::Enter | KeyCode::F(1))) => return Reply::Done,
            None => return unused(input, self.area),
        }
        Reply::Stay
    }

    fn arrange(&mut self, context: Context) {
        let width = WIDTH.min(context.layout.screen.width).saturating_sub(4);
        self.rows = self.lines.iter().flat_map(|line| wrap_styled(line, width)).collect();
        self.area = context.layout.centred(WIDTH, self.rows.len() as u16 + 2);
        self.top = self.top.min(self.rows.len().saturating_sub(inside_popup(self.area).height.into()));
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, .. }: Scene) {
        let inside = canvas.popup(self.area, self.title.get(context.locale));
        for (line, row) in self.rows[self.top..].iter().zip(inside.rows()) {
            canvas.styled(row, line);
        }
        canvas.scrollbar(inside, self.top, self.rows.len());
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        vec![
            (Key::plain(KeyCode::PageDown), Msg::BarMore),
            (Key::plain(KeyCode::PageUp), Msg::BarBack),
            (ESCAPE, Msg::BarClose),
        ]
    }
}
