//! A program with pieces of code to try on it, such as an assignment's calls. It is checked once for all of them.

use super::check::{CheckedTrials, ParsedTrial, check_trials};
use super::entries::read;
use super::tree::SyntaxTree;
use super::{Language, parse};
use crate::diagnostic::Diagnostic;
use crate::ir::{Block, Program, Statement, StatementKind};
use crate::source::Source;

pub struct Trial<'a> {
    /// What errors call its text.
    pub name: &'a str,
    /// Statements, of which the last may be an expression to print. Without them, the program runs whole.
    pub code: Option<&'a str>,
}

pub struct Trials {
    /// The program and then each trial, which is what every place refers to.
    pub source: Source,
    warnings: Vec<Diagnostic>,
    checked: CheckedTrials,
    /// What runs before a trial's code.
    preparation: Block,
    /// For each trial, whether it has code, and the syntax errors of that.
    parsed: Vec<(bool, Vec<Diagnostic>)>,
}

/// The first syntax error of a trial's code, which no program could make up for.
pub fn syntax_error_in(code: &str, language: &Language) -> Option<Diagnostic> {
    let text = format!("{}\n", code.trim_end());
    read(language, &text, 0, &SyntaxTree::default()).1.into_iter().find(Diagnostic::is_error)
}

impl Trials {
    /// `None` if the program has errors of its own. The lack of an entry point is none.
    pub fn new(program: &Source, language: &'static Language, trials: &[Trial]) -> Option<Trials> {
        let (mut text, mut sections) = (format!("{}\n", program.text), vec![(0, program.name.clone())]);
        let (mut tree, mut pieces, mut parsed) = (SyntaxTree::default(), Vec::new(), Vec::new());
        for Trial { name, code } in trials {
            let start = text.len();
            sections.push((start as u32, (*name).to_owned()));
            text.extend([code.unwrap_or_default().trim_end(), "\n"]);
            let (entry, mut errors) = read(language, &text, start, &tree);
            errors.retain(Diagnostic::is_error);
            let (statements, value) =
                if errors.is_empty() { (entry.statements, entry.value) } else { (Vec::new(), None) };
            tree = entry.tree;
            pieces.push(ParsedTrial { statements, value });
            parsed.push((code.is_some(), errors));
        }
        let mut warnings = Vec::new();
        let tokens = (language.scan)(&program.text, &mut warnings).tokens;
        let whole =
            parse::parse_into(tree, &program.text, &tokens, language.grammar, language.vocabulary, &mut warnings);
        let checked = check_trials(&text, &whole, language, &pieces, &mut warnings)?;
        let preparation = checked.program.preparation(&checked.program.main);
        Some(Trials {
            source: Source::new(&program.name, text).with_sections(sections),
            warnings,
            checked,
            preparation,
            parsed,
        })
    }

    /// Those that could explain why a trial fails.
    pub fn warnings(&self, index: usize) -> impl Iterator<Item = &Diagnostic> {
        let of_entry = self.checked.entry.1.iter().filter(move |_| !self.parsed[index].0);
        of_entry.chain(&self.warnings).filter(|diagnostic| !diagnostic.is_error())
    }

    /// The program of a trial, or why it cannot run. If it has code, `marker` is printed just before that.
    pub fn program(&self, index: usize, marker: &str) -> Result<Program, Vec<Diagnostic>> {
        let ((has_code, syntax_errors), (start, entry_problems)) = (&self.parsed[index], &self.checked.entry);
        let problems = if *has_code { syntax_errors } else { entry_problems };
        if problems.iter().any(Diagnostic::is_error) {
            return Err(problems.iter().filter(|problem| problem.is_error()).cloned().collect());
        }
        let mut program = self.checked.program.clone();
        if *has_code {
            let code = Statement { kind: StatementKind::Block(self.checked.trials[index].clone()?), mark: None };
            program.main = self.preparation.clone();
            let marker = program.printing(marker);
            program.main.extend([marker, code]);
            program.implicit_entry = None;
        } else {
            program.main.extend(start.iter().cloned());
        }
        Ok(program)
    }

    /// The same for the debugger, which knows only the program's own text, and pauses first inside a function.
    pub fn program_to_debug(&self, index: usize) -> Option<Program> {
        let (mut program, (expressions, variables)) = (self.program(index, "").ok()?, self.checked.own);
        program.expressions.forget_places_from(expressions);
        for variable in &mut program.variables[variables..] {
            variable.name = None;
        }
        if self.parsed[index].0 {
            unmark(&mut program.main);
        }
        Some(program)
    }
}

fn unmark(block: &mut Block) {
    let mut pending: Vec<&mut Statement> = block.iter_mut().collect();
    while let Some(statement) = pending.pop() {
        statement.mark = None;
        match &mut statement.kind {
            StatementKind::Block(body) => pending.extend(body),
            StatementKind::Loop(repeat) => pending.extend(&mut repeat.body),
            StatementKind::Count(count) => pending.extend(&mut count.body),
            StatementKind::If { arms, otherwise } | StatementKind::Switch { cases: arms, default: otherwise, .. } => {
                pending.extend(otherwise);
                for arm in arms {
                    arm.mark = None;
                    pending.extend(&mut arm.body);
                }
            }
            _ => {}
        }
    }
}
