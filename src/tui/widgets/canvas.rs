//! The frame being drawn. All text reaches it through here, where control characters become visible ones.

use std::ops::ControlFlow;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::widgets::{Block, BorderType, Widget};
use unicode_segmentation::UnicodeSegmentation;

use super::in_ascii;
use super::layout::take_right;
use super::line_input::LineInput;
use super::list::List;
use super::wrap::TAB_WIDTH;
use crate::diagnostic::StyledLine;
use crate::editor::{Cell, cell_of};
use crate::locale::{Locale, Msg};
use crate::sys::terminal::Charset;
use crate::tui::command::Command;
use crate::tui::key::Key;
use crate::tui::theme::{Slot, Theme};

/// What a click on part of the screen does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Command(Command),
    Key(Key),
    Tab(usize),
}

/// What a frame has besides its cells.
#[derive(Debug, Default)]
pub struct Drawn {
    /// The place of the terminal's cursor, if it is to be seen.
    pub cursor: Option<Position>,
    /// Topmost last.
    pub buttons: Vec<(Rect, Button)>,
}

impl Drawn {
    pub fn button_at(&self, position: Position) -> Option<Button> {
        self.buttons.iter().rev().find(|(area, _)| area.contains(position)).map(|&(_, button)| button)
    }
}

pub struct Canvas<'a> {
    buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub locale: Locale,
    charset: Charset,
    pub drawn: Drawn,
}

pub fn width_of(text: &str) -> usize {
    text.graphemes(true).fold(0, |column, grapheme| column + cell_of(grapheme, column, TAB_WIDTH).width)
}

/// The room within a popup's frame. One too small for a frame has none.
pub fn inside_popup(area: Rect) -> Rect {
    if area.height < 3 || area.width < 8 { area } else { area.inner(Margin::new(2, 1)) }
}

impl<'a> Canvas<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: &'a Theme, locale: Locale, charset: Charset) -> Canvas<'a> {
        Canvas { buffer, theme, locale, charset, drawn: Drawn::default() }
    }

    pub fn button(&mut self, area: Rect, button: Button) {
        self.drawn.buttons.push((area, button));
    }

    pub fn fill(&mut self, area: Rect, slot: Slot) {
        let mut blank = ratatui::buffer::Cell::EMPTY;
        blank.set_style(self.theme[Slot::Text].patch(self.theme[slot]));
        for row in area.intersection(self.buffer.area).rows().filter(|row| !row.is_empty()) {
            let first = self.buffer.index_of(row.x, row.y);
            self.buffer.content[first..][..row.width.into()].fill(blank.clone());
        }
    }

    /// Lays a style over what is there.
    pub fn paint(&mut self, area: Rect, slot: Slot) {
        self.buffer.set_style(area, self.theme[slot]);
    }

    pub fn underline(&mut self, area: Rect) {
        self.buffer.set_style(area, Modifier::UNDERLINED);
    }

    /// Draws a cell, or as much of a tab as fits before `right`. A wide character that does not fit is left blank.
    pub fn cell(&mut self, position: Position, right: u16, cell: Cell, style: Style) {
        let area = Rect::new(position.x, position.y, (cell.width as u16).min(right.saturating_sub(position.x)), 1);
        self.buffer.set_style(area, style);
        let Some(target) = self.buffer.cell_mut(position).filter(|_| usize::from(area.width) == cell.width) else {
            return;
        };
        match cell.substitute {
            Some(substitute) => target.set_char(substitute),
            None => target.set_symbol(cell.text),
        };
    }

    /// Writes from the left of a row, which is left with the room that remains. Gives the area written.
    /// Where the terminal does not speak UTF-8, it is written in ASCII.
    pub fn write(&mut self, row: &mut Rect, text: &str, slot: Slot) -> Rect {
        if self.charset == Charset::Utf8 || text.is_ascii() {
            return self.write_verbatim(row, text, slot);
        }
        let simplified = |grapheme: &str| match grapheme {
            _ if grapheme.is_ascii() => grapheme.to_owned(),
            _ => format!("{:width$}", in_ascii(grapheme), width = width_of(grapheme)),
        };
        self.write_verbatim(row, &text.graphemes(true).map(simplified).collect::<String>(), slot)
    }

    /// For the user's own text, which keeps each letter that the terminal has.
    pub fn write_verbatim(&mut self, row: &mut Rect, text: &str, slot: Slot) -> Rect {
        // Ordinary text takes the background of whatever it is written on.
        let style = if matches!(slot, Slot::Text | Slot::Popup) { Style::new() } else { self.theme[slot] };
        let mut written = Rect { width: 0, height: row.height.min(1), ..*row };
        for grapheme in text.graphemes(true).take_while(|_| !row.is_empty()) {
            let cell = cell_of(grapheme, written.width.into(), TAB_WIDTH);
            if written.width + cell.width as u16 > row.width {
                self.cell(Position::new(row.right() - 1, row.y), row.right(), cell_of("…", 0, 1), style);
                written.width = row.width;
                break;
            }
            self.cell(Position::new(written.right(), row.y), row.right(), cell, style);
            written.width += cell.width as u16;
        }
        (row.x, row.width) = (written.right(), row.width - written.width);
        written
    }

    /// Writes at the right of a row, if all of it fits.
    pub fn write_right(&mut self, row: &mut Rect, text: &str, slot: Slot) -> Rect {
        match u16::try_from(width_of(text)).ok().filter(|&width| width <= row.width) {
            Some(width) => self.write(&mut take_right(row, width), text, slot),
            None => Rect::ZERO,
        }
    }

    pub fn styled(&mut self, mut row: Rect, line: &StyledLine) {
        for (role, text) in &line.pieces {
            self.write(&mut row, text, Slot::of_role(*role));
        }
    }

    /// A line across a row, with a title on it. Gives the part after the title.
    pub fn rule(&mut self, mut row: Rect, title: &str, slot: Slot) -> Rect {
        self.write(&mut row.clone(), &"─".repeat(row.width.into()), Slot::Faint);
        if !title.is_empty() {
            self.write(&mut row, "─", Slot::Faint);
            self.fill(Rect { width: row.width.min(width_of(title).min(999) as u16 + 2), ..row }, Slot::Text);
            self.write(&mut row, &format!(" {title} "), slot);
        }
        row
    }

    pub fn divider(&mut self, column: Rect) {
        for mut row in column.rows() {
            self.write(&mut row, "│", Slot::Faint);
        }
    }

    /// Clears a box and draws its frame. Gives the room inside.
    pub fn popup(&mut self, area: Rect, title: &str) -> Rect {
        self.fill(area, Slot::Popup);
        if inside_popup(area) == area {
            return area;
        }
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(self.theme[Slot::Accent])
            .render(area, self.buffer);
        if !title.is_empty() {
            self.write(&mut Rect { height: 1, ..area.inner(Margin::new(2, 0)) }, &format!(" {title} "), Slot::Strong);
        }
        inside_popup(area)
    }

    /// A line being typed, scrolled to its cursor. `placeholder` shows while it is empty.
    pub fn field(&mut self, mut row: Rect, input: &LineInput, placeholder: &str, has_focus: bool) {
        if row.is_empty() {
            return;
        }
        let (document, width) = (input.document(), usize::from(row.width));
        let cursor = document.column_of(input.selection().cursor);
        let (left, selection) = ((cursor + 1).saturating_sub(width), input.selection().range());
        if has_focus {
            self.drawn.cursor = Some(Position::new(row.x + (cursor - left) as u16, row.y));
        }
        document.walk_cells(
            0..document.text().len_bytes(),
            |_, column| column <= left,
            |offset, column, cell| {
                let style =
                    if has_focus && selection.contains(&offset) { self.theme[Slot::Selection] } else { Style::new() };
                match column.checked_sub(left) {
                    Some(x) if x >= width => return ControlFlow::Break(()),
                    Some(x) => self.cell(Position::new(row.x + x as u16, row.y), row.right(), cell, style),
                    None => {}
                }
                ControlFlow::Continue(())
            },
        );
        if input.is_empty() {
            self.write(&mut row, placeholder, Slot::Faint);
        }
    }

    pub fn filter(&mut self, mut row: Rect, input: &LineInput) {
        self.write(&mut row, "> ", Slot::Accent);
        self.field(row, input, Msg::TypeToFilter.get(self.locale), true);
    }

    /// Draws the rows of a list that are in view, with the chosen one marked if `marks`.
    pub fn list(&mut self, list: &List, marks: bool, mut draw_row: impl FnMut(&mut Canvas, usize, Rect)) {
        let (mut area, length) = (list.area(), list.length());
        for (index, row) in list.visible().zip(area.rows()) {
            draw_row(self, index, row);
            if marks && index == list.chosen {
                self.paint(row, Slot::Selection);
            }
        }
        self.scrollbar(area, list.visible().start, length);
        if length == 0 {
            self.write(&mut area, Msg::NoMatches.get(self.locale), Slot::Faint);
        }
    }

    /// In the column just right of an area whose rows do not all fit.
    pub fn scrollbar(&mut self, area: Rect, top: usize, length: usize) {
        let height = usize::from(area.height);
        if length > height && height > 1 {
            let size = (height * height / length).max(1);
            let start = (top * (height - size)).div_ceil(length - height);
            for y in start..start + size {
                self.cell(
                    Position::new(area.right(), area.y + y as u16),
                    area.right() + 1,
                    cell_of("▐", 0, 1),
                    self.theme[Slot::Faint],
                );
            }
        }
    }
}
