//! Turns the difference between two frames into as few bytes as it can.
//!
//! `ratatui`'s own back end resets the colours after each frame and redraws the rest of a line when one character
//! is inserted. Over SSH that is several times the bytes for each key, so this one remembers the pen and slides text.

use std::fmt::Write as _;
use std::hash::BuildHasher;
use std::io::Write as _;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Position;
use ratatui::style::{Color, Modifier};
use rustc_hash::FxBuildHasher;
use unicode_normalization::UnicodeNormalization;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::sys::terminal::Charset;
use crate::tui::widgets::in_ascii;

/// The widest insertion or deletion that is tried as a slide, and the cells that one must save.
const MAX_SLIDE: usize = 4;
const SLIDE_COST: usize = 4;
/// A longer update hides the cursor while it is drawn.
const QUIET_BYTES: usize = 256;

const ATTRIBUTES: [(Modifier, u8); 5] = [
    (Modifier::BOLD, 1),
    (Modifier::DIM, 2),
    (Modifier::ITALIC, 3),
    (Modifier::UNDERLINED, 4),
    (Modifier::REVERSED, 7),
];

#[derive(Clone, Copy, Default, PartialEq)]
struct Pen {
    fg: Color,
    bg: Color,
    attributes: Modifier,
}

/// A cell reduced to numbers, because comparing frames is most of the work of a key.
#[derive(Clone, Copy, Default, PartialEq)]
struct Look {
    /// An ASCII character, or a hash of anything else. Zero is a cell whose content is not known.
    symbol: u64,
    colours: [u32; 2],
    attributes: Modifier,
    is_wide: bool,
    /// For a wide character or a cluster, on whose width terminals disagree: the most cells that one may give it.
    reach: u8,
}

impl Look {
    fn of(cell: &Cell) -> Look {
        let number = |colour: Color| match colour {
            Color::Rgb(red, green, blue) => u32::from_be_bytes([1, red, green, blue]),
            Color::Indexed(index) => u32::from_be_bytes([2, 0, 0, index]),
            _ => 0,
        };
        let (symbol, is_wide, reach) = match cell.symbol() {
            text if text.len() == 1 => (text.as_bytes()[0].into(), false, 0),
            text => {
                let (width, apart) = (text.width(), text.chars().filter_map(UnicodeWidthChar::width).sum::<usize>());
                let is_certain = width == 1 && text.chars().count() == 1;
                let reach = if is_certain { 0 } else { u8::try_from(width.max(apart)).unwrap_or(u8::MAX) };
                (FxBuildHasher.hash_one(text) | 0x100, width > 1, reach)
            }
        };
        Look { symbol, colours: [number(cell.fg), number(cell.bg)], attributes: cell.modifier, is_wide, reach }
    }
}

#[derive(Default)]
pub struct Painter {
    /// What the terminal shows.
    shown: Vec<Look>,
    width: usize,
    pen: Pen,
    position: Option<(usize, usize)>,
    is_cursor_hidden: bool,
    charset: Charset,
    out: Vec<u8>,
}

impl Painter {
    pub fn new(charset: Charset) -> Painter {
        Painter { charset, ..Painter::default() }
    }

    /// Makes the next frame a whole one.
    pub fn forget(&mut self) {
        self.shown.clear();
    }

    pub fn paint(&mut self, frame: &Buffer, cursor: Option<Position>) -> Vec<u8> {
        let width = usize::from(frame.area.width).max(1);
        if self.shown.len() != frame.content.len() || self.width != width {
            self.out.extend(b"\x1b[0m\x1b[2J\x1b[?25l");
            self.is_cursor_hidden = true;
            (self.shown, self.width) = (vec![Look::of(&Cell::EMPTY); frame.content.len()], width);
            (self.pen, self.position) = (Pen::default(), None);
        }
        let (mut shown, mut new) = (std::mem::take(&mut self.shown), Vec::with_capacity(width));
        for (y, (old, cells)) in shown.chunks_mut(width).zip(frame.content.chunks(width)).enumerate() {
            new.clear();
            new.extend(cells.iter().map(Look::of));
            if *old != *new {
                self.slide(y, old, &new);
                self.paint_row(y, old, &new, cells);
            }
        }
        self.shown = shown;
        if !self.is_cursor_hidden && (cursor.is_none() || self.out.len() > QUIET_BYTES) {
            self.out.splice(..0, *b"\x1b[?25l");
            self.is_cursor_hidden = true;
        }
        if let Some(Position { x, y }) = cursor {
            self.move_to(x.into(), y.into());
            if std::mem::take(&mut self.is_cursor_hidden) {
                self.out.extend(b"\x1b[?25h");
            }
        }
        std::mem::take(&mut self.out)
    }

    /// Has the terminal shift part of a row sideways, when that leaves fewer cells to draw.
    fn slide(&mut self, y: usize, old: &mut [Look], new: &[Look]) {
        let differs = |x: &usize| old[*x] != new[*x];
        let (Some(first), Some(last)) = ((0..new.len()).find(differs), (0..new.len()).rfind(differs)) else { return };
        if last - first < 2 * SLIDE_COST || old[first.saturating_sub(1)..].iter().any(|look| look.reach > 0) {
            return;
        }
        let (length, wrong) = (last + 1 - first, (first..=last).filter(differs).count());
        let wrong_after = |(by, inserts): (usize, bool)| {
            let (from, to) = if inserts { (first, first + by) } else { (first + by, first) };
            by + (0..length - by).filter(|x| old[from + x] != new[to + x]).count()
        };
        let best = (1..=MAX_SLIDE).flat_map(|by| [(by, true), (by, false)]).min_by_key(|&slide| wrong_after(slide));
        let Some((by, inserts)) = best.filter(|&slide| wrong_after(slide) + SLIDE_COST < wrong) else { return };
        let (deleted_at, inserted_at) = if inserts { (last + 1 - by, first) } else { (first, last + 1 - by) };
        // Blank cells that fall off the edge need not be deleted first.
        let is_tail_uniform = old[deleted_at..].iter().all(|&look| look == old[deleted_at]);
        let count = if by == 1 { String::new() } else { by.to_string() };
        if !(inserts && is_tail_uniform) {
            self.move_to(deleted_at, y);
            let _ = write!(self.out, "\x1b[{count}P");
        }
        self.move_to(inserted_at, y);
        let _ = write!(self.out, "\x1b[{count}@");
        old[first..=last].rotate_right(if inserts { by } else { length - by });
        old[inserted_at..inserted_at + by].fill(Look::default());
    }

    fn paint_row(&mut self, y: usize, old: &mut [Look], new: &[Look], cells: &[Cell]) {
        let mut x = 0;
        while let Some(cell) = cells.get(x) {
            // A wide character whose second half is covered, by a popup's border say, cannot be shown.
            let is_cut = new[x].is_wide && cells.get(x + 1).is_none_or(|next| next.symbol() != " ");
            let (symbol, look) = if is_cut {
                (" ", Look { symbol: b' '.into(), is_wide: false, reach: 0, ..new[x] })
            } else {
                (cell.symbol(), new[x])
            };
            let width = 1 + usize::from(look.is_wide);
            if old[x] != look {
                self.move_to(x, y);
                self.set_pen(Pen { fg: cell.fg, bg: cell.bg, attributes: cell.modifier });
                if look.is_wide {
                    // A terminal that gives it one cell, as tmux does `❤️`, would leave the second as it was.
                    self.out.extend(b"  ");
                    self.position = Some((x + 2, y));
                    self.move_to(x, y);
                }
                self.put(symbol);
                // Where the terminal's cursor is now in doubt, the position is stated again.
                self.position = (look.reach == 0 && x + 1 < new.len()).then_some((x + 1, y));
                // A terminal that draws a cluster's parts one by one overwrites the cells after it.
                old[x..(x + width.max(look.reach.into())).min(new.len())].fill(Look::default());
                old[x] = look;
            }
            x += width;
        }
    }

    fn put(&mut self, symbol: &str) {
        if self.charset == Charset::Utf8 {
            return self.out.extend(symbol.as_bytes());
        }
        let letter = symbol.nfc().next().and_then(|composed| self.charset.byte_of(composed));
        self.out.push(letter.unwrap_or_else(|| in_ascii(symbol) as u8));
    }

    fn move_to(&mut self, x: usize, y: usize) {
        let _ = match self.position.replace((x, y)) {
            Some(position) if position == (x, y) => Ok(()),
            Some((_, row)) if row == y => write!(self.out, "\x1b[{}G", x + 1),
            _ => write!(self.out, "\x1b[{};{}H", y + 1, x + 1),
        };
    }

    fn set_pen(&mut self, pen: Pen) {
        let mut codes = String::new();
        if !pen.attributes.contains(self.pen.attributes) {
            codes.push_str("0;");
            self.pen = Pen::default();
        }
        for (_, code) in
            ATTRIBUTES.into_iter().filter(|&(attribute, _)| (pen.attributes - self.pen.attributes).contains(attribute))
        {
            let _ = write!(codes, "{code};");
        }
        for (colour, current, base) in [(pen.fg, self.pen.fg, 30), (pen.bg, self.pen.bg, 40)] {
            let _ = match colour {
                _ if colour == current => Ok(()),
                Color::Rgb(red, green, blue) => write!(codes, "{};2;{red};{green};{blue};", base + 8),
                Color::Indexed(index @ ..8) => write!(codes, "{};", base + index),
                Color::Indexed(index @ ..16) => write!(codes, "{};", base + 52 + index),
                Color::Indexed(index) => write!(codes, "{};5;{index};", base + 8),
                _ => write!(codes, "{};", base + 9),
            };
        }
        if codes.pop().is_some() {
            let _ = write!(self.out, "\x1b[{codes}m");
        }
        self.pen = pen;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use ratatui::layout::Rect;
    use ratatui::style::Style;

    use super::*;

    fn frame(row: &[char]) -> Buffer {
        let mut frame = Buffer::empty(Rect::new(0, 0, 40, 1));
        let mut x = 0;
        for &c in row {
            x = frame
                .set_stringn(x, 0, c.to_string(), usize::from(30 - x), Style::new().fg(Color::Indexed(c as u8 % 3)))
                .0;
        }
        frame.set_string(31, 0, "│ pane", Style::new());
        frame
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn a_terminal_ends_up_showing_each_frame(
            start in "[a-f ]{12,28}",
            edits in prop::collection::vec((0..30_usize, 0..4_usize, "[a-fñ日 ]{0,3}"), 1..10),
        ) {
            let (mut painter, mut terminal) = (Painter::default(), vt100::Parser::new(2.try_into().unwrap(), 40.try_into().unwrap(), 0));
            let mut row: Vec<char> = start.chars().collect();
            for (at, removed, inserted) in edits {
                row.splice(at.min(row.len())..(at + removed).min(row.len()), inserted.chars());
                let frame = frame(&row);
                terminal.process(&painter.paint(&frame, None));
                for (x, wanted) in (0..).zip(&frame.content) {
                    let cell = terminal.screen().cell(0, x).unwrap();
                    prop_assert_eq!(cell.contents().trim(), wanted.symbol().trim());
                    if let Color::Indexed(index) = wanted.fg {
                        prop_assert_eq!(cell.fgcolor(), vt100::Color::Idx(index));
                    }
                }
            }
        }
    }

    #[test]
    fn a_terminal_that_measures_a_cluster_otherwise_shows_no_old_letters_and_loses_no_new_ones() {
        // A terminal that ignores joiners and selectors gives `❤️` one cell, and each member of a family two.
        for (cluster, shown) in [("❤️", "a❤ defgh"), ("👨‍👩‍👧", "a👨defgh")] {
            let mut painter = Painter::default();
            let mut terminal = vt100::Parser::new(2.try_into().unwrap(), 40.try_into().unwrap(), 0);
            for row in ["abcdefgh".to_owned(), format!("a{cluster}defgh")] {
                let sent = String::from_utf8(painter.paint(&Buffer::with_lines([row.as_str()]), None)).unwrap();
                terminal.process(sent.replace(['\u{fe0f}', '\u{200d}'], "").as_bytes());
            }
            assert_eq!(terminal.screen().contents(), shown);
        }
    }

    #[test]
    fn an_inserted_character_slides_the_rest_and_an_equal_frame_writes_nothing() {
        let mut painter = Painter::default();
        let [before, after] =
            ["abcdefabcdefabcdef", "aabcdefabcdefabcdef"].map(|row| frame(&row.chars().collect::<Vec<_>>()));
        painter.paint(&before, None);
        assert_eq!(painter.paint(&after, None), b"\x1b[19G\x1b[P\x1b[2G\x1b[@\x1b[31ma");
        assert_eq!(painter.paint(&after, None), b"");
    }
}
