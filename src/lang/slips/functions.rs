//! A function's header as another language writes it.

use std::ops::Range;

use super::Family;
use super::finder::Finder;
use super::meaning::{Meaning, Scalar};
use super::slip::{Slip, UNKNOWN};
use crate::lang::token::Tok;

/// The tokens of a header's parts.
struct Header {
    word: Option<usize>,
    name: usize,
    parameters: Vec<Range<usize>>,
    result: Option<Range<usize>>,
    /// PSeInt's `r` in `Funcion r <- f(x)`.
    result_variable: Option<usize>,
    end: usize,
}

impl Finder<'_> {
    pub fn function(&mut self, at: usize) -> Option<usize> {
        let header = self.header(at)?;
        let has_modifiers = self.meaning(at) == Some(Meaning::Modifier);
        let is_foreign = match header.word {
            Some(word) => self.kind(word) == Tok::Name,
            None => matches!(self.family, Family::Eulang | Family::Beta),
        };
        let has_colon = self.is_foreign_opener(header.end) && !self.continues(header.end + 1);
        let takes_void = matches!(&header.parameters[..], [only] if self.slice(only.clone()) == "void");
        if !(has_modifiers || is_foreign || has_colon || takes_void) {
            return None;
        }
        let is_main = self.word(header.name).eq_ignore_ascii_case("main") && header.word.is_none();
        let guess = self.family.type_name(Scalar::Integer);
        let [text, stand_in] = [guess, UNKNOWN].map(|unknown| self.own_header(at, &header, is_main, unknown));
        let stand_in = (stand_in != text).then_some(stand_in);
        let mut slip = Slip::replace(self.span(at, header.end - 1), &text).guessing(stand_in);
        slip = self.open_block(slip, at, header.end, "");
        if let Some(variable) = header.result_variable.map(|variable| self.word(variable)) {
            let [text, stand_in] = [guess, UNKNOWN].map(|ty| format!(" {{ {}", self.family.declaration(ty, variable)));
            if let Some(brace) = slip.changes.get_mut(1) {
                (brace.text, brace.stand_in) = (text, Some(stand_in));
            }
            self.result = Some(variable);
        }
        let is_called = |call: usize| call != header.name && self.word(call) == "main";
        if is_main
            && !(0..self.tokens.len()).any(is_called)
            && let (Some(call), Some(close)) = (self.family.call_of_main(), self.partner(header.end))
        {
            slip = slip.change(self.tokens[close].span.after(), &format!("\n{}{call}", self.margin(at)));
        }
        self.report(header.word.unwrap_or(at), slip, self.body)
    }

    fn header(&self, at: usize) -> Option<Header> {
        let mut next = self.after_modifiers(at);
        let word = matches!(self.meaning(next), Some(Meaning::Function | Meaning::Define)).then_some(next);
        next += usize::from(word.is_some());
        let (mut result, mut result_variable) = (None, None);
        if word.is_some() && (self.is_arrow(next + 1) || self.kind(next + 1) == Tok::Assign) {
            result_variable = Some(next);
            next += 2 + usize::from(self.is_arrow(next + 1));
        } else if let Some(end) = self.type_end(next).filter(|&end| self.kind(end) == Tok::Name) {
            result = Some(next..end);
            next = end;
        }
        if self.kind(next) != Tok::Name || !self.continues(next) {
            return None;
        }
        let close = self.closing_paren(next + 1);
        if close.is_none()
            && (word.is_none() || self.continues(next + 1) || !self.has_end_words && self.kind(next - 1) != Tok::Name)
        {
            return None;
        }
        let parameters = close.map_or(Vec::new(), |close| self.split(next + 2..close, &[Tok::Comma]));
        let mut end = close.unwrap_or(next) + 1;
        let mark = match (self.kind(end), self.kind(end + 1)) {
            (Tok::Minus, Tok::Greater) | (Tok::Colon, Tok::Colon) => 2,
            (Tok::Colon | Tok::DoubleColon, _) => 1,
            _ => 0,
        };
        if let Some(after) = self.type_end(end + mark).filter(|_| mark > 0 && self.continues(end + mark)) {
            result = Some(end + mark..after);
            end = after;
        }
        self.opens_body(end).then_some(Header { word, name: next, parameters, result, result_variable, end })
    }

    /// The token after the type that starts here.
    fn type_end(&self, at: usize) -> Option<usize> {
        let mut end = (self.scalar(at).is_some() || self.kind(at) == Tok::TypeName).then_some(at + 1)?;
        while (self.kind(end), self.kind(end + 1)) == (Tok::OpenBracket, Tok::CloseBracket) {
            end += 2;
        }
        Some(end)
    }

    /// Tokens that start with a type, with that in this language's spelling.
    fn with_own_type(&self, tokens: Range<usize>) -> String {
        let (written, first) = (self.slice(tokens.clone()), self.word(tokens.start));
        match self.scalar(tokens.start).filter(|_| self.kind(tokens.start) == Tok::Name) {
            Some(scalar) => self.family.type_name(scalar).to_owned() + &written[first.len()..],
            None => written.to_owned(),
        }
    }

    /// `unknown` stands for each type that was not written.
    fn own_header(&self, at: usize, header: &Header, is_main: bool, unknown: &str) -> String {
        let parameter = |tokens: &Range<usize>| {
            let (name, is_annotated) = (self.word(tokens.start), self.kind(tokens.start + 1) == Tok::Colon);
            if tokens.len() > 2 && (is_annotated || self.is_word(tokens.start + 1, &["como"])) {
                format!("{} {name}", self.with_own_type(tokens.start + 2..tokens.end))
            } else if tokens.len() == 1 || self.kind(tokens.start + 1) == Tok::Assign {
                format!("{unknown} {}", self.slice(tokens.clone()))
            } else {
                self.with_own_type(tokens.clone())
            }
        };
        let written = header.parameters.iter().filter(|tokens| !is_main && self.slice((*tokens).clone()) != "void");
        let parameters = written.map(parameter).collect::<Vec<_>>().join(", ");
        let result = match &header.result {
            Some(tokens) => self.with_own_type(tokens.clone()),
            None if header.result_variable.is_some() || self.returns_value(at, header.end) => unknown.to_owned(),
            None => "void".to_owned(),
        };
        self.family.function(self.word(header.name), &parameters, &result)
    }

    fn returns_value(&self, at: usize, body: usize) -> bool {
        let end = if self.kind(body) == Tok::OpenBrace { self.partner(body) } else { None };
        let end = end.unwrap_or_else(|| self.indented_end(at, body));
        (body..end).any(|next| self.meaning(next) == Some(Meaning::Return) && !self.ends_statement(next + 1))
    }
}
