//! An expression typed while a program is paused: a watch, a breakpoint's condition, or an entry in the console.

use super::{Language, check, parse};
use crate::diagnostic::Diagnostic;
use crate::ir::{Query, VariableId};
use crate::source::Span;

pub struct Question<'a> {
    pub expression: &'a str,
    /// Those in scope, in the order of their declarations.
    pub locals: &'a [VariableId],
    pub is_condition: bool,
}

impl Language {
    /// `program` is the text of the one that runs. An error's place is in neither text, so only its words are of use.
    pub fn query(&self, program: &str, question: &Question) -> Result<Query, Box<Diagnostic>> {
        let expression = question.expression.trim().trim_end_matches(';');
        let (text, start) = (format!("{program}\n{expression}"), program.len() + 1);
        let mut diagnostics = Vec::new();
        let mut tokens = (self.scan)(expression, &mut diagnostics).tokens;
        for token in &mut tokens {
            token.span = Span::new(start + token.span.start as usize, start + token.span.end as usize);
        }
        let (tree, node) = parse::expression_alone(&text, &tokens, self.grammar, self.vocabulary, &mut diagnostics);
        if let Some(error) = diagnostics.drain(..).find(Diagnostic::is_error) {
            return Err(Box::new(error));
        }
        let tokens = (self.scan)(program, &mut diagnostics).tokens;
        let parsed =
            parse::parse_into(tree, &text[..program.len()], &tokens, self.grammar, self.vocabulary, &mut diagnostics);
        check::whole_program(&text, &parsed, self, &mut diagnostics).query(node, question.locals, question.is_condition)
    }
}
