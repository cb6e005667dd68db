//! Breakpoints stay with their lines as the text changes.

use std::sync::Arc;

use ropey::Rope;

use super::document::Document;
use super::text::Text;
use super::transaction::{Shift, Side, follow};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breakpoint {
    /// That of a character on its line.
    pub offset: usize,
    /// The program pauses only when this holds.
    pub condition: Option<Arc<str>>,
}

impl Document {
    pub fn breakpoint_lines(&self) -> Vec<usize> {
        self.breakpoints.iter().map(|breakpoint| self.rope.byte_to_line(breakpoint.offset)).collect()
    }

    pub fn breakpoint_condition(&self, line: usize) -> Option<&str> {
        let breakpoint = self.breakpoints.iter().find(|breakpoint| self.rope.byte_to_line(breakpoint.offset) == line);
        breakpoint?.condition.as_deref()
    }

    /// Says whether the line had one.
    pub fn remove_breakpoint(&mut self, line: usize) -> bool {
        let before = self.breakpoints.len();
        self.breakpoints.retain(|breakpoint| self.rope.byte_to_line(breakpoint.offset) != line);
        self.breakpoints.len() < before
    }

    pub fn set_breakpoint(&mut self, line: usize, condition: Option<&str>) {
        self.remove_breakpoint(line);
        let offset = self.rope.indentation(self.rope.line_to_byte(line)).end;
        self.breakpoints.push(Breakpoint { offset, condition: condition.map(Arc::from) });
    }

    pub fn toggle_breakpoint(&mut self, line: usize) {
        if !self.remove_breakpoint(line) {
            self.set_breakpoint(line, None);
        }
    }

    pub fn clear_breakpoints(&mut self) {
        self.breakpoints.clear();
    }

    /// A breakpoint goes when its line does, line end included.
    pub(super) fn follow_breakpoints(&mut self, shifts: &[Shift], old: &Rope) {
        self.breakpoints.retain_mut(|Breakpoint { offset, .. }| {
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
