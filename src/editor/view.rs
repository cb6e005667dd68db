//! One window's place in a document: its selection, and how it is scrolled.

use super::document::{Document, Version};
use super::rows::{Row, RowMap};
use super::selection::Selection;
use super::typing::Assistance;

/// Rows kept in view around the cursor, and columns.
const MARGIN: (usize, usize) = (2, 4);

/// A narrower window scrolls sideways instead.
const MIN_WRAP_WIDTH: usize = 16;

/// What to bring into view when the view is next settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reveal {
    Nothing,
    Cursor,
    /// After a jump: the cursor with lines around it.
    Surroundings,
}

#[derive(Clone, Debug)]
pub struct View {
    pub(super) selection: Selection,
    /// The column that moving up and down aims for.
    pub(super) goal_column: Option<usize>,
    pub(super) assistance: Assistance,
    /// The version of the text that its offsets are in.
    pub(super) version: Version,
    top: Row,
    /// Where the top row starts, so that it stays in place while another view edits above it.
    top_offset: usize,
    left_column: usize,
    reveal: Reveal,
    /// The width that its lines are wrapped to, if they are.
    wrap_width: Option<usize>,
}

impl View {
    pub fn new(document: &Document) -> View {
        View {
            selection: Selection::default(),
            goal_column: None,
            assistance: Assistance::default(),
            version: document.version(),
            top: Row::default(),
            top_offset: 0,
            left_column: 0,
            reveal: Reveal::Surroundings,
            wrap_width: None,
        }
    }

    pub fn selection(&self) -> Selection {
        self.selection
    }

    pub fn cursor(&self) -> usize {
        self.selection.cursor
    }

    pub fn top(&self) -> Row {
        self.top
    }

    pub fn left_column(&self) -> usize {
        self.left_column
    }

    pub fn rows<'a>(&self, document: &'a Document) -> RowMap<'a> {
        RowMap::new(document, self.wrap_width)
    }

    pub(super) fn place(&mut self, Selection { anchor, cursor }: Selection, document: &Document) {
        self.selection = Selection { anchor: document.clamp(anchor), cursor: document.clamp(cursor) };
        self.goal_column = None;
    }

    /// Follows the changes that were made through other views.
    pub fn catch_up(&mut self, document: &Document) {
        let since = std::mem::replace(&mut self.version, document.version());
        if since != self.version {
            let follow =
                |offset: usize| document.follow_range(since, offset..offset).map_or(offset, |range| range.start);
            self.place(
                Selection { anchor: follow(self.selection.anchor), cursor: follow(self.selection.cursor) },
                document,
            );
            self.assistance = Assistance::default();
            self.top = self.rows(document).row_of(document.clamp(follow(self.top_offset)));
        }
    }

    pub fn reveal(&mut self, what: Reveal) {
        self.reveal = self.reveal.max(what);
    }

    /// Scrolls down, or up if negative, but no further down than shows the last row at the bottom.
    pub fn scroll(&mut self, document: &Document, rows: isize, height: usize) {
        let map = self.rows(document);
        let wanted = map.after(self.top, rows);
        self.top = wanted.min(map.top_of_full_page(wanted, height).max(self.top));
    }

    /// Scrolls to whatever was to be revealed, in a window of this size.
    pub fn settle(&mut self, document: &Document, width: usize, height: usize, wraps: bool) {
        self.catch_up(document);
        let wrap_width = (wraps && width >= MIN_WRAP_WIDTH).then_some(width);
        if std::mem::replace(&mut self.wrap_width, wrap_width) != wrap_width {
            (self.left_column, self.goal_column) = (0, None);
            self.reveal(Reveal::Cursor);
        }
        let map = self.rows(document);
        self.scroll_to_cursor(map, width, height);
        self.top_offset = map.range(self.top).start;
    }

    fn scroll_to_cursor(&mut self, map: RowMap, width: usize, height: usize) {
        let (cursor, below_top) = (map.row_of(self.cursor()), height.saturating_sub(1) as isize);
        self.top = map.after(self.top, 0);
        let reveal = std::mem::replace(&mut self.reveal, Reveal::Nothing);
        if reveal == Reveal::Nothing {
            return;
        }
        if reveal == Reveal::Surroundings && !(self.top..=map.after(self.top, below_top)).contains(&cursor) {
            self.top = map.top_of_full_page(map.after(cursor, -(height as isize / 2)), height);
        }
        let margin = (MARGIN.0 as isize).min(below_top / 4);
        self.top = self.top.min(map.after(cursor, -margin)).max(map.after(map.after(cursor, margin), -below_top));
        // Sideways it moves by a good part of the window, so that most keys do not redraw every line.
        let (column, margin) = (map.column_of(self.cursor()), MARGIN.1.min(width / 4));
        if column >= self.left_column + width || (self.left_column > 0 && column < self.left_column + margin) {
            self.left_column = if column < width { 0 } else { column - width * 2 / 3 };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::Editing;
    use crate::lang::Language;

    #[test]
    fn two_views_keep_their_own_places_in_one_text() {
        let mut document = Document::new("one\ntwo\n", Language::default());
        let (mut first, mut second) = (View::new(&document), View::new(&document));
        Editing::new(&mut document, &mut second).select(Selection::of(4..7));
        Editing::new(&mut document, &mut first).paste("zero\n");
        Editing::new(&mut document, &mut second).paste("2");
        first.catch_up(&document);
        assert_eq!((document.text().to_string().as_str(), first.cursor()), ("zero\none\n2\n", 5));
    }

    #[test]
    fn a_jump_centres_the_cursor_and_scrolling_stops_at_the_last_page() {
        let mut document = Document::new(&"a\n".repeat(99), Language::default());
        let mut view = View::new(&document);
        Editing::new(&mut document, &mut view).go_to(51, 1);
        view.settle(&document, 80, 10, true);
        assert_eq!(view.top().line, 45);
        view.scroll(&document, 1000, 10);
        view.settle(&document, 80, 10, true);
        assert_eq!(view.top().line, 90);
    }
}
