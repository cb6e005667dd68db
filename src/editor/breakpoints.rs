//! Breakpoints stay with their lines as the text changes.

use ropey::Rope;

use super::document::Document;
use super::text::Text;
use super::transaction::{Shift, Side, follow};

impl Document {
    pub fn breakpoint_lines(&self) -> Vec<usize> {
        self.breakpoints.iter().map(|&offset| self.rope.byte_to_line(offset)).collect()
    }

    /// Says whether the line had one.
    pub fn remove_breakpoint(&mut self, line: usize) -> bool {
        let before = self.breakpoints.len();
        self.breakpoints.retain(|&offset| self.rope.byte_to_line(offset) != line);
        self.breakpoints.len() < before
    }

    pub fn toggle_breakpoint(&mut self, line: usize) {
        if !self.remove_breakpoint(line) {
            self.breakpoints.push(self.rope.indentation(self.rope.line_to_byte(line)).end);
        }
    }

    pub fn clear_breakpoints(&mut self) {
        self.breakpoints.clear();
    }

    /// A breakpoint goes when its line does, line end included.
    pub(super) fn follow_breakpoints(&mut self, shifts: &[Shift], old: &Rope) {
        self.breakpoints.retain_mut(|offset| {
            let line = old.line_around(*offset);
            let removes_line = |shift: &Shift| {
                let end = shift.start + shift.removed;
                shift.start <= *offset && end >= line.end && (end > line.end || shift.start < line.start)
            };
            let is_kept = !shifts.iter().any(removes_line);
            *offset = follow(shifts, *offset, Side::After);
            is_kept
        });
    }
}
