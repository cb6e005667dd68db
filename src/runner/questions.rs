//! Expressions asked of a program that stands still: entries in the console, watches, and breakpoints' conditions.

use rustc_hash::FxHashMap;

use super::variables::Standstill;
use crate::diagnostic::Diagnostic;
use crate::ir::VariableId;
use crate::lang::{Analysis, Language, Question};
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::source::composed;
use crate::vm::{Answer, INQUIRY_STATEMENTS, Inquiry, Limits, Machine, Refusal};

const ENTRY_PREVIEW: usize = 2000;
const WATCH_PREVIEW: usize = 120;
/// Each has a copy of the program.
const KEPT_SCOPES: usize = 4;

/// Why an expression has no value.
#[derive(Clone, Debug)]
pub enum Trouble {
    Error(Box<Diagnostic>),
    Said(Phrase),
}

impl Trouble {
    pub fn message(&self, locale: Locale) -> String {
        match self {
            Trouble::Error(error) => error.message(locale),
            Trouble::Said(phrase) => phrase.render(locale),
        }
    }
}

impl From<Refusal> for Trouble {
    fn from(refusal: Refusal) -> Trouble {
        match refusal {
            Refusal::Failed(error) => Trouble::Error(error),
            Refusal::NeedsInput => Trouble::Said(Msg::QuestionNeedsInput.into()),
            Refusal::TooLong => Trouble::Said(phrase!(QuestionTooLong, count = INQUIRY_STATEMENTS)),
        }
    }
}

/// The text of a program, and its language.
type Text<'a> = (&'a str, &'static Language);

fn compile((program, language): Text, machine: &Machine, question: &Question) -> Result<Inquiry, Trouble> {
    let expression = &composed(question.expression);
    let query = language.query(program, &Question { expression, ..*question }).map_err(Trouble::Error)?;
    // Going back replays the run, which would not have the change.
    if query.writes {
        return Err(Trouble::Said(Msg::QuestionWrites.into()));
    }
    Ok(Inquiry::new(query, machine))
}

/// An expression, compiled for each scope that it has been asked in.
#[derive(Debug)]
pub struct Asked {
    pub expression: String,
    compiled: FxHashMap<Vec<VariableId>, Result<Inquiry, Trouble>>,
}

impl Asked {
    pub fn new(expression: String) -> Asked {
        Asked { expression, compiled: FxHashMap::default() }
    }

    fn inquiry(
        &mut self,
        text: Text,
        machine: &Machine,
        frame: usize,
        is_condition: bool,
    ) -> Result<&mut Inquiry, Trouble> {
        if self.compiled.len() > KEPT_SCOPES {
            self.compiled.clear();
        }
        let inquiry = self.compiled.entry(machine.scope_of_frame(frame)).or_insert_with_key(|locals| {
            compile(text, machine, &Question { expression: &self.expression, locals, is_condition })
        });
        inquiry.as_mut().map_err(|trouble| trouble.clone())
    }

    fn answer(&mut self, standstill: Standstill, frame: usize, room: usize) -> Result<Answer, Trouble> {
        let Standstill { machine, source, language, locale, .. } = standstill;
        Ok(self.inquiry((&source.text, language), machine, frame, false)?.answer(machine, frame, room, locale)?)
    }

    pub fn watch(&mut self, standstill: Standstill, frame: usize) -> Result<String, Trouble> {
        self.answer(standstill, frame, WATCH_PREVIEW)?.value.ok_or(Trouble::Said(Msg::QuestionHasNoValue.into()))
    }

    /// As a breakpoint's condition, where the machine is paused.
    pub fn holds(&mut self, analysis: &Analysis, machine: &mut Machine) -> Result<bool, Trouble> {
        Ok(self.inquiry((&analysis.source.text, analysis.language), machine, 0, true)?.holds(machine)?)
    }
}

impl Standstill<'_> {
    /// What an expression prints and gives in a frame. The program stays as it is, whatever a function called does.
    pub fn evaluate(&self, frame: usize, expression: &str) -> Result<Answer, Trouble> {
        Asked::new(expression.to_owned()).answer(*self, frame, ENTRY_PREVIEW)
    }
}

/// What is wrong with a condition for the breakpoint at a source offset, as far as can be known without running.
pub fn trouble_with_condition(analysis: &Analysis, offset: u32, expression: &str) -> Option<Trouble> {
    let machine = Machine::new(analysis.program(false)?, Limits::default());
    let (_, locals) = machine.scope_of_statement_from(offset)?;
    let question = Question { expression, locals: &locals, is_condition: true };
    compile((&analysis.source.text, analysis.language), &machine, &question).err()
}

#[cfg(test)]
mod tests;
