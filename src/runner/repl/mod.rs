//! The REPL: entries that run one after another on the same globals and heap.

mod background;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub use background::{Conversation, Signal};

use crate::diagnostic::{self, Role, StyledLine};
use crate::lang::{Analysis, Definitions, Entry, Language};
use crate::locale::{Locale, Msg, phrase};
use crate::source::{Source, Span};
use crate::vm::{Event, Limits, Machine, Memory, Value};

pub const PROMPT: &str = "> ";
pub const CONTINUATION_PROMPT: &str = "… ";
/// Bytes of a value that are shown.
const VALUE_ROOM: usize = 4000;

/// Where entries print and read. One that wants an entry stopped sets the flag that it was given.
pub trait Console {
    fn print(&mut self, output: &[u8]);
    /// `None` is the end of input.
    fn read_line(&mut self) -> Option<String>;
    fn show_value(&mut self, value: &str);
    /// Errors and warnings.
    fn say(&mut self, lines: Vec<StyledLine>);
}

pub struct Repl {
    definitions: Definitions,
    /// While an entry runs, its machine has it.
    memory: Option<Memory>,
    entries: usize,
    locale: Locale,
    interrupt: Arc<AtomicBool>,
}

impl Repl {
    /// Setting `interrupt` stops the entry that is running. The caller clears it.
    pub fn new(language: &'static Language, locale: Locale, interrupt: Arc<AtomicBool>) -> Repl {
        Repl { definitions: Definitions::new(language), memory: None, entries: 0, locale, interrupt }
    }

    /// Takes a file's definitions, before any entry. Says whether it could, which it cannot if they have errors.
    pub fn load(&mut self, file: Source, language: &'static Language, console: &mut dyn Console) -> bool {
        let mut entry = Definitions::entry_of_file(&file, language);
        if entry.checked.is_none() {
            // A whole analysis also knows the habits of other languages.
            let analysis = Analysis::new(file, language);
            console.say(diagnostic::render_all(&analysis.diagnostics, &analysis.source, self.locale));
            return false;
        }
        if entry.checked.as_ref().is_some_and(|checked| checked.program.asks_in(&checked.program.main)) {
            console.say(vec![StyledLine::new(Role::Note, Msg::ReplAsksFirst.get(self.locale))]);
        }
        // The functions need every global, so those that an error kept from their values stay at their defaults.
        self.run(&mut entry, console);
        self.keep(entry.finish());
        true
    }

    pub fn enter(&mut self, text: &str, console: &mut dyn Console) {
        if text.trim().is_empty() {
            return;
        }
        self.entries += 1;
        let mut entry = self.definitions.entry(&phrase!(ReplEntry, number = self.entries).render(self.locale), text);
        if entry.checked.is_none() && ["exit", "quit", "salir"].contains(&text.trim().trim_end_matches(['(', ')', ';']))
        {
            return console.say(vec![StyledLine::new(Role::Note, Msg::ReplHowToLeave.get(self.locale))]);
        }
        if !entry.diagnostics.is_empty() {
            let mut lines = diagnostic::render_all(&entry.diagnostics, &entry.source(), self.locale);
            lines.pop_if(|last| last.pieces.is_empty());
            console.say(lines);
        }
        if entry.checked.is_some() {
            let declared = self.run(&mut entry, console);
            self.keep(entry.finish_early(declared.as_deref()));
        }
    }

    fn keep(&mut self, definitions: Option<Definitions>) {
        if let Some(definitions) = definitions {
            self.definitions = definitions;
        }
    }

    /// If the entry is cut short, gives the names of the globals that it had declared by then.
    fn run(&mut self, entry: &mut Entry, console: &mut dyn Console) -> Option<Vec<Span>> {
        let checked = entry.checked.take()?;
        let memory = self.memory.take().unwrap_or_else(|| Memory::new(Limits::default()));
        let mut machine = Machine::carrying_on(Arc::new(checked.program), memory, checked.earlier_globals);
        machine.stream_output();
        let complaint = loop {
            let event = machine.run(&self.interrupt);
            if !machine.output().is_empty() {
                console.print(&std::mem::take(machine.output()));
            }
            match event {
                Event::Finished { result } => {
                    if let Some(ty) = checked.shown {
                        console.show_value(&machine.preview(Value::of_result(result, ty), VALUE_ROOM, self.locale));
                    }
                    break None;
                }
                Event::Failed(error) => break Some(diagnostic::render(&error, &entry.source(), self.locale)),
                Event::Input => machine.provide_line(console.read_line()),
                _ => {}
            }
            if self.interrupt.load(Ordering::Relaxed) {
                break Some(vec![StyledLine::new(Role::Warning, Msg::ReplStopped.get(self.locale))]);
            }
        };
        let declared = complaint.map(|lines| {
            console.say(lines);
            machine.globals().iter().map(|global| global.name).collect()
        });
        self.memory = Some(machine.into_memory());
        declared
    }
}
