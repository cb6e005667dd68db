//! Standard output as a running program writes to it.

use std::io::{self, IsTerminal, Write};

use crate::source::visible::stand_in;
use crate::sys::stream;

/// A program's output. On a terminal, control characters that do more than lay text out are shown, not obeyed.
pub struct ProgramOutput {
    pub is_terminal: bool,
    pub ends_line: bool,
}

impl ProgramOutput {
    pub fn new() -> ProgramOutput {
        ProgramOutput { is_terminal: io::stdout().is_terminal(), ends_line: true }
    }
}

impl Write for ProgramOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.ends_line = bytes.last().map_or(self.ends_line, |&last| last == b'\n');
        if !self.is_terminal {
            return stream::stdout().write(bytes);
        }
        let show = |c: char| if matches!(c, '\n' | '\r' | '\t') { c } else { stand_in(c).unwrap_or(c) };
        let shown: String = String::from_utf8_lossy(bytes).chars().map(show).collect();
        stream::stdout().write_all(shown.as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
