//! Finding the mark that a statement lacks or has to spare, by parsing it again with each change in turn.

use super::Parser;
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::lang::token::{Tok, Token, TokenClass};
use crate::locale::phrase;
use crate::source::Span;
use crate::source::visible::shorten;

const MAX_STUMBLES: usize = 20;
const MAX_OFFERED: usize = 4;
/// The longest statement that is tried, in tokens.
const MAX_LENGTH: usize = 200;
/// The work allowed for a file, in tokens parsed, and what a trial costs besides its tokens.
const BUDGET: usize = 40_000;
const TRIAL_COST: usize = 20;

/// The likeliest first.
const MARKS: [(Tok, &str); 15] = [
    (Tok::CloseParen, ")"),
    (Tok::CloseBracket, "]"),
    (Tok::Comma, ","),
    (Tok::OpenParen, "("),
    (Tok::OpenBracket, "["),
    (Tok::Semicolon, ";"),
    (Tok::Assign, "="),
    (Tok::Plus, "+"),
    (Tok::Colon, ":"),
    (Tok::DoubleColon, "::"),
    (Tok::Dot, "."),
    (Tok::Ellipsis, "..."),
    (Tok::OpenBrace, "{"),
    (Tok::CloseBrace, "}"),
    (Tok::In, "in"),
];

/// A syntax error, with the positions of its statement and of the token at which it was seen.
pub struct Stumble {
    diagnostic: usize,
    first: usize,
    at: usize,
}

/// At a position, a token is taken out, or a mark is put in, or both.
#[derive(Clone, Copy)]
struct Change {
    position: usize,
    removes: bool,
    mark: Option<(Tok, &'static str)>,
}

impl Parser<'_> {
    /// Notes the error that is about to be reported.
    pub(super) fn note_stumble(&mut self, error: &Diagnostic) {
        use Code::*;
        let is_vague = matches!(error.code, Expected | UnclosedBracket | MissingSeparator | NotAStatement);
        let has_remedy =
            error.hint.is_some() && !error.fixes.is_empty() && !self.at(Tok::CloseParen) && !self.at(Tok::CloseBracket);
        if is_vague && !has_remedy && self.stumbles.len() < MAX_STUMBLES && !self.is_explained() {
            let stumble =
                Stumble { diagnostic: self.diagnostics.len(), first: self.statement.first_token, at: self.at };
            self.stumbles.push(stumble);
        }
    }

    /// Changes that are seen to work take the place of the parser's own guess.
    pub(super) fn offer_repairs(&mut self) {
        let mut budget = BUDGET;
        for stumble in std::mem::take(&mut self.stumbles) {
            let Some(changes) = self.repairs(&stumble, &mut budget).filter(|changes| !changes.is_empty()) else {
                continue;
            };
            // Any operator could stand where a comma or a `+` can, but nothing else does a bracket's job.
            let is_certain = matches!(changes[..], [Change { mark: Some((kind, _)), removes: false, .. }]
                if matches!(kind, Tok::CloseParen | Tok::CloseBracket | Tok::DoubleColon));
            let fixes =
                changes.iter().take(MAX_OFFERED).map(|&change| self.fix_for(change).only_reading_if(is_certain));
            self.diagnostics[stumble.diagnostic].fixes = fixes.collect();
        }
    }

    /// `None` if there is no time to try them all.
    fn repairs(&self, stumble: &Stumble, budget: &mut usize) -> Option<Vec<Change>> {
        let statement = self.statement_around(stumble)?;
        let changes = self.changes(stumble, &statement);
        *budget = budget.checked_sub(changes.len() * (statement.len() + TRIAL_COST))?;
        let mut working: Vec<(Change, Vec<Tok>)> = Vec::new();
        for change in changes {
            let tokens = changed(&statement, change.position - stumble.first, change);
            let kinds: Vec<Tok> = tokens.iter().map(|token| token.kind).collect();
            if working.iter().all(|(_, earlier)| *earlier != kinds) && self.is_statement(&tokens, stumble) {
                working.push((change, kinds));
            }
        }
        Some(working.into_iter().map(|(change, _)| change).collect())
    }

    /// The statement's tokens, with an empty body in the place of one that follows the error.
    fn statement_around(&self, &Stumble { first, at, .. }: &Stumble) -> Option<Vec<Token>> {
        let indent = self.tokens[first].indent;
        let opens_body =
            |end: usize| end > at && self.tokens[end - 1].kind == Tok::OpenBrace && self.tokens[end].starts_line;
        let is_past = |end: usize| {
            let token = self.tokens[end];
            let is_own = matches!(token.kind, Tok::OpenBrace | Tok::CloseParen | Tok::CloseBracket);
            token.kind == Tok::End || (token.starts_line && token.indent <= indent && !is_own)
        };
        let end = (at.max(first + 1)..self.tokens.len().min(first + MAX_LENGTH))
            .find(|&end| opens_body(end) || is_past(end))?;
        let mut tokens = self.tokens[first..end].to_vec();
        let made_up = |kind: Tok| Token {
            kind,
            span: self.tokens[end - 1].span.after(),
            starts_line: true,
            suspect: false,
            indent,
        };
        tokens.extend(opens_body(end).then(|| made_up(Tok::CloseBrace)));
        tokens.push(made_up(Tok::End));
        tokens.iter().all(|token| !token.suspect).then_some(tokens)
    }

    /// What is worth trying on the error's line, the likeliest first.
    fn changes(&self, &Stumble { first, at, .. }: &Stumble, statement: &[Token]) -> Vec<Change> {
        let line = (first..at).rfind(|&position| self.tokens[position].starts_line).unwrap_or(first);
        let count = |kind: Tok| statement.iter().filter(|token| token.kind == kind).count();
        let pairs = [
            (Tok::OpenParen, Tok::CloseParen),
            (Tok::OpenBracket, Tok::CloseBracket),
            (Tok::OpenBrace, Tok::CloseBrace),
        ];
        let unpaired = pairs.into_iter().find(|&(open, close)| count(open) != count(close));
        let (lacking, spare) = unpaired
            .map(|(open, close)| if count(open) < count(close) { (open, close) } else { (close, open) })
            .unzip();
        // With a bracket unpaired, only its partner can help; with none, no bracket can.
        let is_bracket = |kind: Tok| (Tok::OpenParen..=Tok::CloseBrace).contains(&kind);
        let marks = MARKS.into_iter().filter(|&(kind, _)| lacking.map_or(!is_bracket(kind), |lacking| kind == lacking));
        let marks: Vec<_> =
            marks.filter(|&(kind, _)| kind != Tok::Assign || self.grammar.has_empty_statements).collect();
        let insertions = (line.max(first + 1)..=at)
            .rev()
            .flat_map(|position| marks.iter().map(move |&mark| Change { position, removes: false, mark: Some(mark) }));
        let mut changes: Vec<Change> = insertions.collect();
        // Two values that meet are the surest sign of where a mark was left out.
        let is_value = |position: usize| self.tokens[position].kind <= Tok::Character;
        changes.sort_by_key(|change| !(is_value(change.position - 1) && is_value(change.position)));
        let is_mark = |position: usize| self.tokens[position].kind.class() == TokenClass::Punctuation;
        let last = at.min(first + statement.len() - 2);
        // Without its bracket, `f(x` would pass for the declaration `f x`.
        let opens_arguments = |position: usize| {
            position > first
                && self.tokens[position - 1].kind == Tok::Name
                && matches!(self.tokens[position].kind, Tok::OpenParen | Tok::OpenBracket)
        };
        let removable = (line..=last).rev().filter(|&position| match spare {
            Some(spare) => self.tokens[position].kind == spare && !opens_arguments(position),
            None => position + 1 >= at && is_mark(position),
        });
        let removals: Vec<Change> = removable.map(|position| Change { position, removes: true, mark: None }).collect();
        // A closing bracket too many is most often the last, and an opening one lacks its partner.
        let is_closing = matches!(spare, Some(Tok::CloseParen | Tok::CloseBracket));
        let has_gap = changes.first().is_some_and(|change| is_value(change.position - 1) && is_value(change.position));
        let place = if is_closing && !has_gap { 0 } else { changes.len() };
        changes.splice(place..place, removals);
        if last == at && is_mark(at) && !self.tokens[at].starts_line {
            let others = marks.iter().filter(|&&(kind, _)| kind.class() == TokenClass::Punctuation);
            changes.extend(others.map(|&mark| Change { position: at, removes: true, mark: Some(mark) }));
        }
        changes
    }

    /// Whether the tokens begin with a whole statement that takes in the place of the error.
    fn is_statement(&self, tokens: &[Token], stumble: &Stumble) -> bool {
        let mut diagnostics = Vec::new();
        let mut trial = Parser::new(self.text, tokens, self.grammar, self.vocabulary, &mut diagnostics);
        trial.is_trial = true;
        trial.statement();
        let is_whole = trial.at_boundary()
            || matches!(trial.previous().kind, Tok::Semicolon | Tok::CloseBrace)
            || trial.at(Tok::Finish);
        let is_past = trial.at(Tok::End) || trial.at > stumble.at - stumble.first + 1;
        is_whole && is_past && diagnostics.is_empty()
    }

    fn fix_for(&self, Change { position, removes, mark }: Change) -> Fix {
        let next = self.tokens[position];
        let Some((kind, text)) = mark else { return Fix::remove(next.span, self.text_of(next.span)) };
        if removes {
            return Fix::replace(next.span, text);
        }
        let previous = self.tokens[position - 1];
        let gap = Span { start: previous.span.end, end: next.span.start };
        let is_blank = self.text_of(gap).bytes().all(|byte| byte == b' ');
        let follows_word = previous.kind == Tok::Name;
        let edit = match kind {
            Tok::Assign | Tok::Plus | Tok::In if is_blank => (gap, format!(" {text} ")),
            Tok::Assign | Tok::Plus | Tok::In => (previous.span.after(), format!(" {text}")),
            Tok::Dot | Tok::Ellipsis | Tok::DoubleColon if is_blank => (gap, text.to_owned()),
            Tok::OpenParen | Tok::OpenBracket if is_blank && follows_word => (gap, text.to_owned()),
            Tok::OpenParen | Tok::OpenBracket | Tok::OpenBrace if is_blank => (gap.after(), text.to_owned()),
            _ => (previous.span.after(), text.to_owned()),
        };
        if next.starts_line || next.kind == Tok::End {
            return Fix::new(phrase!(FixInsert, text = text), [edit]);
        }
        Fix::new(phrase!(FixInsertBefore, text = text, next = &*shorten(self.text_of(next.span), 20)), [edit])
    }
}

fn changed(statement: &[Token], index: usize, change: Change) -> Vec<Token> {
    let place = statement[index];
    let span = Span { end: place.span.start, ..place.span };
    let mark = change.mark.map(|(kind, _)| Token { kind, span, starts_line: false, ..place });
    let rest = &statement[index + usize::from(change.removes)..];
    statement[..index].iter().copied().chain(mark).chain(rest.iter().copied()).collect()
}
