//! The lines entered at the REPL, which ↑ and ↓ bring back.

const MAX_LINES: usize = 1000;

#[derive(Default)]
pub struct History {
    lines: Vec<String>,
    /// The line that is shown. Past the last is the one that was being typed.
    position: usize,
    unsent: String,
}

impl History {
    pub fn add(&mut self, line: &str) {
        if !line.trim().is_empty() && self.lines.last().is_none_or(|last| last != line) {
            self.lines.push(line.to_owned());
            self.lines.drain(..self.lines.len().saturating_sub(MAX_LINES));
        }
        self.rewind();
    }

    pub fn rewind(&mut self) {
        self.position = self.lines.len();
    }

    /// The line to show in place of `shown`, unless the history ends there.
    pub fn step(&mut self, step: isize, shown: String) -> Option<&str> {
        let next = self.position.checked_add_signed(step).filter(|&next| next <= self.lines.len())?;
        if std::mem::replace(&mut self.position, next) == self.lines.len() {
            self.unsent = shown;
        }
        Some(self.lines.get(next).unwrap_or(&self.unsent))
    }
}
