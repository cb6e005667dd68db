//! `typesty repl`.

mod keyboard;

use std::io::{self, BufReader, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::ArgMatches;
use keyboard::{Keyboard, Typed};

use super::program_output::ProgramOutput;
use super::{CommonOptions, Outcome, Status, arguments, input, output};
use crate::diagnostic::StyledLine;
use crate::lang::{Draft, Language, Readiness};
use crate::locale::{Msg, Phrase, phrase};
use crate::runner::repl::{CONTINUATION_PROMPT, Console, PROMPT, Repl};
use crate::source::InputLines;
use crate::sys::{signals, stream};

pub fn repl(matches: &ArgMatches, options: CommonOptions) -> Outcome {
    let (locale, mut language, mut file) = (options.locale, options.language.unwrap_or(Language::default()), None);
    if let Some(path) = arguments::paths(matches).first() {
        let decoded = input::decode(path)?;
        language = options.language.unwrap_or_else(|| Language::detect(path, &decoded.text));
        file = Some(decoded.into_source(path.to_string_lossy()));
    }
    let mut stdin = BufReader::new(stream::stdin(None));
    let mut streams = Streams {
        keyboard: io::stdin().is_terminal().then(Keyboard::open).transpose()?,
        piped: InputLines::new(&mut stdin),
        ahead: None,
        stdout: ProgramOutput::new(),
        open_line: Vec::new(),
        interrupt: Arc::default(),
        awaits_pipe: Arc::default(),
        ending: None,
    };
    // Without it, Ctrl+C ends the process, which still stops an endless loop.
    let _ = signals::catch_interrupt(Arc::clone(&streams.interrupt), Arc::clone(&streams.awaits_pipe));
    let mut repl = Repl::new(language, locale, Arc::clone(&streams.interrupt));
    if file.is_some_and(|file| !repl.load(file, language, &mut streams)) {
        output::remark(&Msg::ReplNotLoaded.into(), locale);
        return Ok(Status::Errors);
    }
    if streams.keyboard.is_some() {
        streams.finish_line();
        output::remark(&phrase!(ReplWelcome, language = language.name), locale);
    }
    let mut draft = Draft::new(language);
    while streams.ending.is_none() {
        let goes_on = streams.read_entry(&mut draft);
        streams.interrupt.store(false, Ordering::Relaxed);
        repl.enter(&draft.take(), &mut streams);
        if !goes_on {
            break;
        }
    }
    streams.ending.unwrap_or(Ok(())).map(|()| Status::Fine)
}

struct Streams<'a> {
    keyboard: Option<Keyboard>,
    piped: InputLines<'a>,
    /// A piped line that was read to see whether it is an `else`.
    ahead: Option<String>,
    stdout: ProgramOutput,
    /// What has been printed since the last line end, which is the prompt if input is asked for.
    open_line: Vec<u8>,
    interrupt: Arc<AtomicBool>,
    awaits_pipe: Arc<AtomicBool>,
    /// A stream has failed.
    ending: Option<Result<(), Phrase>>,
}

/// A longer unfinished line is not drawn again as a prompt.
const MAX_PROMPT_BYTES: usize = 1000;

impl Streams<'_> {
    /// Says whether more may follow.
    fn read_entry(&mut self, draft: &mut Draft) -> bool {
        if self.keyboard.is_some() {
            self.finish_line();
        }
        let Some(keyboard) = &mut self.keyboard else { return self.read_piped_entry(draft) };
        loop {
            match keyboard.read_code(if draft.is_empty() { PROMPT } else { CONTINUATION_PROMPT }) {
                Typed::Line(line) if draft.add_typed(&line) => return true,
                Typed::Line(_) => {}
                Typed::Cancelled => _ = draft.take(),
                Typed::Ended => return false,
            }
        }
    }

    fn read_piped_entry(&mut self, draft: &mut Draft) -> bool {
        let mut readiness = Readiness::Unfinished;
        while readiness != Readiness::Ready {
            let Some(line) = self.piped_line() else { return false };
            if readiness == Readiness::OpenIf && !draft.is_else(&line) {
                self.ahead = Some(line);
                break;
            }
            readiness = draft.add(&line);
        }
        true
    }

    fn piped_line(&mut self) -> Option<String> {
        self.awaits_pipe.store(true, Ordering::Relaxed);
        let line = self.ahead.take().map_or_else(|| self.piped.next_line(), |line| Ok(Some(line)));
        self.awaits_pipe.store(false, Ordering::Relaxed);
        line.unwrap_or_else(|error| {
            self.end(Err(error.describe(Path::new(input::STDIN_NAME))));
            None
        })
    }

    fn end(&mut self, ending: Result<(), Phrase>) {
        self.ending.get_or_insert(ending);
        self.interrupt.store(true, Ordering::Relaxed);
    }

    fn finish_line(&mut self) {
        if !self.stdout.ends_line {
            self.print(b"\n");
        }
    }
}

impl Console for Streams<'_> {
    fn print(&mut self, printed: &[u8]) {
        if let Err(error) = self.stdout.write_all(printed) {
            self.end(output::write_failure(&error));
        }
        let line_end = memchr::memrchr(b'\n', printed);
        if line_end.is_some() || self.open_line.len() > MAX_PROMPT_BYTES {
            self.open_line.clear();
        }
        self.open_line.extend(&printed[line_end.map_or(0, |end| end + 1)..]);
    }

    fn read_line(&mut self) -> Option<String> {
        let Some(keyboard) = &mut self.keyboard else { return self.piped_line() };
        let typed = keyboard.read_answer(&String::from_utf8_lossy(&std::mem::take(&mut self.open_line)));
        self.stdout.ends_line |= self.stdout.is_terminal;
        match typed {
            Typed::Line(line) => return Some(line),
            Typed::Cancelled => self.interrupt.store(true, Ordering::Relaxed),
            Typed::Ended => {}
        }
        None
    }

    fn show_value(&mut self, value: &str) {
        self.finish_line();
        self.print(format!("{value}\n").as_bytes());
    }

    fn say(&mut self, lines: Vec<StyledLine>) {
        if self.stdout.is_terminal {
            // The terminal has echoed `^C`.
            self.stdout.ends_line &= !self.interrupt.load(Ordering::Relaxed);
            self.finish_line();
        }
        if self.ending.is_none() {
            output::error_lines(&lines);
        }
    }
}
