//! Commands on the whole lines that the selection touches.

use std::ops::Range;

use super::breakpoints::Breakpoint;
use super::document::Document;
use super::editing::Editing;
use super::history::EditKind;
use super::selection::Selection;
use super::text::Text;

impl Document {
    /// A selection that ends at the start of a line does not include that line.
    fn lines_of(&self, selection: Selection) -> Range<usize> {
        let range = selection.range();
        let last = if range.is_empty() { range.end } else { range.end - 1 };
        self.rope.byte_to_line(range.start)..self.rope.byte_to_line(last) + 1
    }

    /// The lines that a selection touches, with their line ends.
    pub fn whole_lines(&self, selection: Selection) -> Range<usize> {
        let lines = self.lines_of(selection);
        self.rope.line_to_byte(lines.start)..self.rope.line_to_byte(lines.end)
    }
}

impl Editing<'_> {
    fn selected_lines(&self) -> Range<usize> {
        self.lines_of(self.selection())
    }

    /// Without the last line end.
    fn lines_content(&self, lines: &Range<usize>) -> Range<usize> {
        self.rope.line_to_byte(lines.start)..self.rope.line_range(lines.end - 1).end
    }

    fn indentations(&self) -> impl Iterator<Item = Range<usize>> {
        self.selected_lines().map(|line| self.rope.indentation(self.rope.line_to_byte(line)))
    }

    fn is_line_blank(&self, indentation: &Range<usize>) -> bool {
        self.rope.line_around(indentation.start).end == indentation.end
    }

    /// Indents the selected lines, or with no selection goes to the next tab stop. In a template, it goes to the next
    /// place to fill in.
    pub fn indent(&mut self) {
        if self.type_over_margin('\t') || self.go_to_next_stop() {
            return;
        }
        if self.selection().is_empty() {
            let to_stop = " ".repeat(self.tab_width - self.column_of(self.cursor()) % self.tab_width);
            let text = if self.indents_with_tabs { "\t" } else { &to_stop };
            return self.replace(self.selection().range(), text, EditKind::Typing);
        }
        let filled = self.indentations().filter(|indentation| !self.is_line_blank(indentation));
        self.replace_ranges(
            filled.map(|indentation| (indentation.start..indentation.start, self.indent_unit())).collect(),
        );
    }

    pub fn outdent(&mut self) {
        let one_level = |indentation: Range<usize>| {
            let margin = self.rope.piece(indentation.clone());
            let spaces = margin.bytes().take(self.tab_width).take_while(|&byte| byte == b' ').count();
            let length = if spaces == 0 { margin.len().min(1) } else { spaces };
            (indentation.start..indentation.start + length, String::new())
        };
        self.replace_ranges(self.indentations().map(one_level).collect());
    }

    pub fn toggle_comment(&mut self) {
        let mark = self.language.line_comment;
        let mut filled: Vec<Range<usize>> =
            self.indentations().filter(|indentation| !self.is_line_blank(indentation)).collect();
        if filled.is_empty() {
            filled = self.indentations().collect();
        }
        let comment_at = |indentation: &Range<usize>| {
            let start = self.rope.piece(indentation.end..self.rope.snap(indentation.end + 16));
            let spaced = start
                .strip_prefix(mark)
                .filter(|_| self.language.tokens(start.lines().next().unwrap_or("")).is_empty())?;
            Some((indentation.end..indentation.end + mark.len() + usize::from(spaced.starts_with(' ')), String::new()))
        };
        let edits = filled.iter().map(comment_at).collect::<Option<Vec<_>>>().unwrap_or_else(|| {
            let margin = filled.iter().map(Range::len).min().unwrap_or(0);
            filled
                .iter()
                .map(|indentation| (indentation.start + margin..indentation.start + margin, format!("{mark} ")))
                .collect()
        });
        self.replace_ranges(edits);
    }

    fn selection_moved_by(&self, distance: isize) -> Selection {
        let Selection { anchor, cursor } = self.selection();
        Selection { anchor: anchor.saturating_add_signed(distance), cursor: cursor.saturating_add_signed(distance) }
    }

    pub fn duplicate_lines(&mut self) {
        let content = self.lines_content(&self.selected_lines());
        let copy = format!("{}{}", self.line_ending.as_str(), self.rope.piece(content.clone()));
        let selection = self.selection_moved_by(copy.len() as isize);
        self.edit(vec![(content.end..content.end, copy)], EditKind::Other, Some(selection));
    }

    pub fn delete_lines(&mut self) {
        let (mut range, lines, column) =
            (self.whole_lines(self.selection()), self.selected_lines(), self.column_of(self.cursor()));
        // The last line has no line end of its own, so it takes the one before it.
        if lines.end == self.rope.len_lines() && lines.start > 0 {
            range.start = self.rope.line_range(lines.start - 1).end;
        }
        self.replace(range, "", EditKind::Other);
        self.select(Selection::at(self.offset_at(lines.start, column)));
    }

    /// Swaps the selected lines with the one above or below.
    pub fn move_lines(&mut self, up: bool) {
        let lines = self.selected_lines();
        let (upper, lower) = match up {
            true if lines.start > 0 => (lines.start - 1..lines.start, lines),
            false if lines.end < self.rope.len_lines() => (lines.clone(), lines.end..lines.end + 1),
            _ => return,
        };
        let (upper, lower) = (self.lines_content(&upper), self.lines_content(&lower));
        let swapped =
            [lower.clone(), upper.end..lower.start, upper.clone()].map(|range| self.rope.piece(range)).concat();
        let (rise, drop) = (-((lower.start - upper.start) as isize), (lower.end - upper.end) as isize);
        let carried = |offset: usize| match offset {
            _ if (upper.start..=upper.end).contains(&offset) => offset.saturating_add_signed(drop),
            _ if (lower.start..=lower.end).contains(&offset) => offset.saturating_add_signed(rise),
            _ => offset,
        };
        let carry = |breakpoint: &Breakpoint| Breakpoint { offset: carried(breakpoint.offset), ..breakpoint.clone() };
        let (breakpoints, version) = (self.breakpoints.iter().map(carry).collect(), self.version());
        let selection = self.selection_moved_by(if up { rise } else { drop });
        self.edit(vec![(upper.start..lower.end, swapped)], EditKind::Other, Some(selection));
        self.document.breakpoints = breakpoints;
        if self.version() != version {
            self.document.history.amend_breakpoints(&self.document.breakpoints);
        }
    }

    /// Pastes whole lines above the cursor's line, which is how lines copied without a selection come back.
    pub fn paste_lines(&mut self, text: &str) {
        let start = self.rope.line_around(self.cursor()).start;
        self.replace_ranges(vec![(start..start, self.line_ending.apply(text))]);
    }
}
