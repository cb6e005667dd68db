//! Gathering lines until they make an entry.

use super::read;
use crate::diagnostic::Code;
use crate::lang::Language;
use crate::lang::token::Tok;
use crate::lang::tree::{NodeKind, SyntaxTree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readiness {
    /// Also when it has an error that no further line could mend.
    Ready,
    Unfinished,
    /// It is whole, but an `else` may follow.
    OpenIf,
}

pub struct Draft {
    language: &'static Language,
    text: String,
}

impl Draft {
    pub fn new(language: &'static Language) -> Draft {
        Draft { language, text: String::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn take(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    /// Whether a line goes on with an `if`.
    pub fn is_else(&self, line: &str) -> bool {
        self.language.tokens(line).first().is_some_and(|first| matches!(first.kind, Tok::Else | Tok::Elif))
    }

    /// Adds a line that a person typed, who expects an `if` on one line to run at once. Says whether it is ready.
    pub fn add_typed(&mut self, line: &str) -> bool {
        let is_first = self.is_empty();
        match self.add(line) {
            Readiness::OpenIf => is_first,
            readiness => readiness == Readiness::Ready,
        }
    }

    /// An empty line ends an entry, except between braces or in a comment.
    pub fn add(&mut self, line: &str) -> Readiness {
        self.text.extend([line, "\n"]);
        let mut lexical = Vec::new();
        let tokens = (self.language.scan)(&self.text, &mut lexical).tokens;
        let count = |kind: Tok| tokens.iter().filter(|token| token.kind == kind).count();
        if count(Tok::OpenBrace) > count(Tok::CloseBrace)
            || lexical.iter().any(|error| error.code == Code::UnclosedComment)
        {
            return Readiness::Unfinished;
        }
        let ([.., last, _], false) = (&tokens[..], line.trim().is_empty()) else { return Readiness::Ready };
        let (entry, diagnostics) = read(self.language, &self.text, 0, &SyntaxTree::default());
        let is_open_if = |&node| {
            let has_else = entry.tree.children(node).iter().any(|&part| entry.tree[part].kind == NodeKind::Else);
            entry.tree[node].kind == NodeKind::If && !has_else
        };
        match diagnostics.iter().filter(|found| found.is_error()).map(|error| error.span.start).min() {
            Some(first) if first >= last.span.end => Readiness::Unfinished,
            None if entry.value.is_none() && entry.statements.last().is_some_and(is_open_if) => Readiness::OpenIf,
            _ => Readiness::Ready,
        }
    }
}
