//! Conditions and their blocks: `si`, `sino`, `según`, `Entonces … FinSi`, and Python's `:`.

use super::Family;
use super::finder::Finder;
use super::meaning::{Meaning, fold};
use super::slip::{Remedy, Slip};
use crate::lang::token::Tok;
use crate::locale::Msg;
use crate::source::Span;

impl Finder<'_> {
    /// Whether a header is over at this token.
    pub fn opens_body(&self, at: usize) -> bool {
        self.kind(at) == Tok::OpenBrace || self.is_foreign_opener(at) || !self.continues(at)
    }

    pub fn is_foreign_opener(&self, at: usize) -> bool {
        let is_colon = self.kind(at) == Tok::Colon && self.kind(at + 1) != Tok::Assign;
        self.continues(at) && (is_colon || matches!(self.meaning(at), Some(Meaning::Then | Meaning::Do)))
    }

    pub fn header_end(&self, from: usize) -> usize {
        self.seek(from, |at| self.opens_body(at))
    }

    /// The token after the lines that are indented under the one at `at`.
    pub fn indented_end(&self, at: usize, from: usize) -> usize {
        let is_outside = |&next: &usize| {
            let token = self.tokens[next];
            token.starts_line && token.indent <= self.tokens[at].indent || token.kind == Tok::Finish
        };
        (from..self.tokens.len()).find(is_outside).unwrap_or(self.tokens.len())
    }

    /// Makes the header from `at` to `end` open a block, with `tail` before the brace.
    pub fn open_block(&mut self, slip: Slip, at: usize, end: usize, tail: &str) -> Slip {
        let has_opener = self.is_foreign_opener(end);
        self.body = end + usize::from(has_opener);
        let gap = Span { start: self.tokens[end - 1].span.end, end: self.tokens[self.body - 1].span.end };
        // Eulang takes one statement with no braces, so there indentation alone opens no block.
        let is_indented = self.family != Family::Eulang
            && self.tokens.get(end).is_some_and(|next| next.indent > self.tokens[at].indent);
        let is_bare_else = self.has_end_words && self.meaning(end - 1) == Some(Meaning::Else);
        let is_block = has_opener || is_bare_else || !self.continues(end) && (self.has_end_words || is_indented);
        if self.kind(self.body) == Tok::OpenBrace || !is_block {
            return slip.change(gap, tail);
        }
        let slip = slip.change(gap, &format!("{tail} {{"));
        let after = self.indented_end(at, self.body);
        let is_closed = self.kind(after) == Tok::CloseBrace && self.tokens[after].indent == self.tokens[at].indent;
        if self.has_end_words || is_closed {
            return slip;
        }
        let (last, margin) = (self.tokens[after - 1].span.end as usize, self.margin(at));
        let slip = slip.certain_if(after > self.body);
        match self.text[last..].find('\n') {
            _ if self.continues(after) => slip.change(Span::new(last, last), " }"),
            Some(length) => slip.change(Span::new(last, last + length + 1).after(), &format!("{margin}}}\n")),
            None => slip.change(Span::new(0, self.text.len()).after(), &format!("\n{margin}}}")),
        }
    }

    /// The brace that an `else` must first close, where blocks end with words.
    fn closer_before(&self, at: usize) -> &'static str {
        if self.has_end_words && self.before(at) != Tok::CloseBrace { "} " } else { "" }
    }

    /// A header with a condition, whose words go from `at` to `last`.
    pub fn conditional(&mut self, at: usize, mut last: usize) -> Option<usize> {
        let meaning = self.meaning(at)?;
        last += usize::from(meaning == Meaning::While && self.is_word(last + 1, &["que"]));
        let is_own = (at..=last).all(|word| self.kind(word) != Tok::Name);
        let close = self.closing_paren(last + 1);
        let end = self.header_end(last + 1);
        let is_wrapped = close
            .is_some_and(|close| close + 1 == end || !self.is_foreign_opener(end) && self.kind(end) != Tok::OpenBrace);
        let end = if is_wrapped { close? + 1 } else { end };
        let ends_do = meaning == Meaning::While && self.before(at) == Tok::CloseBrace;
        let is_call = self.kind(end) == Tok::Semicolon && !ends_do;
        if is_own && !self.is_foreign_opener(end) || end == last + 1 || is_call {
            return None;
        }
        let keyword = match meaning {
            Meaning::If => "if".to_owned(),
            Meaning::While if self.family == Family::Beta => {
                let slip = Slip::new(self.span(at, last), Remedy::Lacking(Msg::HintOnlyLoop));
                let slip = slip.change(self.span(at, end - 1), "if (true)");
                let slip = self.open_block(slip, at, end, "");
                return self.report(at, slip, self.body);
            }
            Meaning::While => "while".to_owned(),
            Meaning::Switch if !self.family.is_ty() => return self.lacking_block(at, end, Msg::HintNoSwitch),
            Meaning::Switch => "switch".to_owned(),
            _ => self.closer_before(at).to_owned() + if self.family == Family::Eulang { "elif" } else { "else if" },
        };
        let is_plain = is_wrapped && !self.is_foreign_opener(end);
        let wanted = if is_plain { keyword.clone() } else { format!("{keyword} (…) {{") };
        let shown = if is_own { self.span(at, end) } else { self.span(at, last) };
        let slip = Slip::new(shown, Remedy::Write(wanted));
        let slip = if is_wrapped {
            slip.change(self.span(at, last), &keyword)
        } else {
            slip.change(Span { end: self.tokens[last + 1].span.start, ..self.tokens[at].span }, &format!("{keyword} ("))
        };
        let slip = self.open_block(slip, at, end, if is_wrapped { "" } else { ")" });
        let has_spanish_opener = self.kind(end) == Tok::Name && is_own;
        self.report(if has_spanish_opener { end } else { at }, slip, last + 1)
    }

    /// A statement that the language lacks. The second pass goes without it and its block.
    pub fn lacking_block(&mut self, at: usize, end: usize, hint: Msg) -> Option<usize> {
        let last = if self.kind(end) == Tok::OpenBrace {
            self.partner(end)?
        } else {
            let is_its_end = |&next: &usize| self.end_word(next).is_some_and(|(word, _)| word == "finsegun");
            let closer = (end..self.tokens.len()).find(is_its_end);
            closer.map_or_else(|| self.indented_end(at, end), |closer| self.statement_end(closer)) - 1
        };
        self.report(at, Slip::new(self.span(at, at), Remedy::Lacking(hint)).change(self.span(at, last), ""), last + 1)
    }

    pub fn otherwise(&mut self, at: usize, last: usize) -> Option<usize> {
        if self.meaning(last + 1) == Some(Meaning::If) && self.continues(last + 1) {
            self.words[at].as_mut()?.meaning = Meaning::Elif;
            self.words[at].as_mut()?.is_spanish |= self.words[last + 1]?.is_spanish;
            return self.conditional(at, last + 1);
        }
        let has_opener = self.is_foreign_opener(last + 1);
        let starts_body =
            self.opens_body(last + 1) || self.kind(last + 1) == Tok::Name || self.meaning(last + 1).is_some();
        if self.kind(at) == Tok::Else && !has_opener || !starts_body {
            return None;
        }
        let keyword = format!("{}else", self.closer_before(at));
        let is_plain = !has_opener && keyword == "else";
        let wanted = if is_plain { keyword.clone() } else { format!("{keyword} {{") };
        let slip = Slip::new(self.span(at, last + usize::from(has_opener)), Remedy::Write(wanted));
        let slip = self.open_block(slip.change(self.span(at, last), &keyword), at, last + 1, "");
        self.report(at, slip, self.body)
    }

    pub fn jump(&mut self, at: usize) -> Option<usize> {
        let keyword = match self.meaning(at)? {
            Meaning::Return => "return",
            _ if !self.ends_statement(at + 1) => return None,
            _ if self.family == Family::Beta => {
                let slip = Slip::new(self.span(at, at), Remedy::Lacking(Msg::HintNoJumps));
                return self.report(at, slip.change(self.span(at, self.last_of_statement(at + 1)), ""), at + 1);
            }
            Meaning::Break => "break",
            _ => "continue",
        };
        self.rename(at, at, keyword)
    }

    /// `FinSi` or `Fin Si`, folded into one word, with its last token.
    pub fn end_word(&self, at: usize) -> Option<(String, usize)> {
        let last = at + usize::from(!self.ends_statement(at + 1) && self.meaning(at + 1).is_some());
        let is_end = matches!(self.meaning(at)?, Meaning::End | Meaning::EndProgram) && self.ends_statement(last + 1);
        is_end.then(|| (fold(&self.slice(at..last + 1).replace(' ', "")), last))
    }

    pub fn end(&mut self, at: usize) -> Option<usize> {
        let (word, last) = self.end_word(at)?;
        let ends_program = self.meaning(at) == Some(Meaning::EndProgram)
            || self.meaning(last) == Some(Meaning::Program)
            || word == "fin"
                && last + 1 == self.tokens.len()
                && matches!(self.meaning(0), Some(Meaning::Begin | Meaning::Program));
        let last = self.last_of_statement(last + 1);
        let span = self.span(at, last);
        let ends_function = word.starts_with("finsub") || word == "finfuncion";
        let slip = match (ends_program, self.frame()) {
            (true, Some([_, close])) if self.kind(self.tokens.len() - 1) != Tok::Finish => Slip::replace(span, close),
            (true, _) => self.removal(at, last),
            (false, _) => match self.result.take_if(|_| ends_function) {
                Some(result) => {
                    Slip::replace(span, &format!("return {result}{} }}", self.family.terminator())).certain_if(false)
                }
                None => Slip::replace(span, "}"),
            },
        };
        self.report(at, slip, last + 1)
    }
}
