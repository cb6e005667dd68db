//! The fixes for errors whose remedy depends on types or on the language.

use super::Checker;
use crate::diagnostic::{Advice, Code, Diagnostic, Fix};
use crate::ir::Type;
use crate::lang::Language;
use crate::lang::token::Tok;
use crate::lang::tree::{NodeId, NodeKind, parts};
use crate::locale::{Argument, Msg, Phrase, phrase};
use crate::source::Span;

/// The scanner reports these without knowing the language.
pub fn for_lexical_errors(text: &str, language: &Language, diagnostics: &mut [Diagnostic]) {
    let first =
        diagnostics.iter_mut().enumerate().map_while(|(index, error)| Fix::is_wanted_after(index).then_some(error));
    for error in first.filter(|error| error.fixes.is_empty()) {
        let (span, found) = (error.span, &text[error.range()]);
        error.fixes.extend(match error.code {
            Code::Decoration => {
                let edit = (Span { end: span.start, ..span }, format!("{} ", language.line_comment));
                Some(Fix::new(Msg::FixCommentOut, [edit]).only_reading())
            }
            Code::StrayCharacter if error.hint.is_none() => Some(Fix::remove(span, found)),
            Code::BadNumber => found
                .find(char::is_alphabetic)
                .map(|letter| Fix::replace(span, &format!("{} * {}", &found[..letter], &found[letter..]))),
            Code::UnclosedComment => {
                let line = text[span.start as usize..].split(['\n', '\r']).next().unwrap_or_default();
                let close: String = found.chars().rev().collect();
                Some(Fix::insert_after(Span { end: span.start + line.len() as u32, ..span }, &format!(" {close}")))
            }
            _ => None,
        });
    }
}

impl Checker<'_> {
    pub fn fix_if_wanted(&self, fix: impl FnOnce() -> Option<Fix>) -> Option<Fix> {
        Fix::is_wanted_after(self.diagnostics.len()).then(fix).flatten()
    }

    /// Puts a value in a form such as `(int) …`, in parentheses if it could come apart there.
    pub fn wrapping(&self, span: Span, form: &str) -> Fix {
        let is_tight =
            form.contains("(…)") || self.source(span).chars().all(|c| c.is_alphanumeric() || "_.'".contains(c));
        if is_tight { Fix::wrap(span, form) } else { Fix::wrap(span, &form.replace('…', "(…)")) }
    }

    /// The edit that the hint of a type mismatch describes.
    pub(super) fn conversion(&self, span: Span, hint: &Phrase) -> Option<Fix> {
        let text = self.source(span);
        match (hint.message, &hint.arguments[..]) {
            _ if self.is_garbled(span) => None,
            (Msg::HintConvertWith, [(_, Argument::Plain(form))]) => Some(self.wrapping(span, form)),
            (Msg::HintSingleQuotes, _) => match text.chars().collect::<Vec<char>>()[..] {
                ['"', only, '"'] if only != '\'' => Some(Fix::replace(span, &format!("'{only}'"))),
                ['\'', only, '\''] if only != '"' => Some(Fix::replace(span, &format!("\"{only}\""))),
                _ => None,
            },
            _ => None,
        }
    }

    /// `"a" + x || y` joins the text first, and `a < b < c` compares a truth value.
    pub(super) fn precedence_advice(&self, node: NodeId, left_type: Type) -> Option<Advice> {
        let (operator, left) = (self.tree[node].token, self.tree.left_side(node)?);
        let compares = |token: Tok| super::comparison_operator(token).is_some();
        match self.tree[left].token {
            _ if self.tree[left].kind != NodeKind::Binary || self.tree[node].kind != NodeKind::Binary => None,
            Tok::Plus if !left_type.is_number() && operator != Tok::Plus => Some(Advice {
                hint: phrase!(HintJoinsFirst, operator = self.word(node)),
                fix: self.fix_if_wanted(|| self.grouping(node)),
            }),
            token if compares(token) && compares(operator) => {
                let middle = self.span(self.tree.binary(left).right);
                let fix = Fix::insert_after(middle, &format!(" && {}", self.source(middle)));
                Some(Advice::new(Msg::HintChainedComparison, fix))
            }
            _ => None,
        }
    }

    /// Parentheses around an operator and the operands next to it, in the middle of joined text.
    fn grouping(&self, node: NodeId) -> Option<Fix> {
        let ty = |node: NodeId| self.node_types[node.0 as usize];
        let is_text = |node: NodeId| ty(node) == Type::TEXT || self.program.is_string(ty(node));
        let joins = |node: NodeId| {
            self.tree[node].kind == NodeKind::Binary && self.tree[node].token == Tok::Plus && is_text(node)
        };
        let parts::Binary { left, right: mut last } = self.tree.binary(node);
        let parts::Binary { left: before, right: first } = self.tree.binary(left);
        while joins(last) {
            last = self.tree.binary(last).left;
        }
        if is_text(first) != is_text(last) {
            return None;
        }
        // In `"a" + x + y - z`, the group could start at `x` too.
        let follows_text = is_text(if joins(before) { self.tree.binary(before).right } else { before });
        let fits = match self.tree[node].token {
            Tok::And | Tok::Or | Tok::Xor => ty(first) == Type::BOOL && ty(last) == Type::BOOL,
            Tok::Equal | Tok::NotEqual => false,
            _ => ty(first).is_number() && ty(last).is_number(),
        };
        let span = self.span(first).to(self.span(last));
        Some(Fix::replace(span, &format!("({})", self.source(span))).only_reading_if(follows_text && fits))
    }

    /// The fix that turns the declaration being checked into an assignment to a variable of the same type.
    pub(super) fn as_assignment(&self, name: Span) -> Option<Fix> {
        let statement = self.context.statement;
        let before = Span { start: statement.start, end: name.start.max(statement.start) };
        let has_value = self.text[name.end as usize..].trim_start().starts_with(['=', ':']);
        (has_value && !self.source(before).contains(['(', ',']))
            .then(|| Fix::remove(before, self.source(before).trim()))
    }
}
