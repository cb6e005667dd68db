//! A row of dashes or other marks is one error, and no tokens.

use super::scanner::Scanner;
use crate::diagnostic::diagnostic;
use crate::source::Span;

impl Scanner<'_> {
    /// Where the row ends, if one starts here.
    #[inline]
    pub(super) fn decoration(&mut self, start: usize) -> Option<usize> {
        let before = self.text.as_bytes()[..start].iter().rfind(|&&byte| byte != b' ' && byte != b'\t');
        if matches!(before, None | Some(b'\n' | b'\r')) { self.row_of_marks(start) } else { None }
    }

    #[cold]
    fn row_of_marks(&mut self, start: usize) -> Option<usize> {
        let line = self.text[start..self.line_end(start)].trim_end();
        let marks = || line.chars().filter(|&c| c != ' ');
        // A title may stand between two rows.
        let is_row = marks().take(3).chain(marks().rev().take(3)).filter(|&c| is_mark(c)).count() == 6;
        if !is_row || line == "..." || ["/*", "//", ";"].iter().any(|code| line.contains(code)) {
            return None;
        }
        let end = start + line.len();
        self.diagnostics.push(diagnostic!(Decoration, Span::new(start, end)));
        Some(end)
    }
}

fn is_mark(c: char) -> bool {
    "-=*+_~#./\\|<>^%@–—−·•…".contains(c) || ('\u{2500}'..='\u{2606}').contains(&c)
}
