//! Loops as PSeInt, Python and C write them.

use std::ops::Range;

use super::Family;
use super::finder::Finder;
use super::meaning::Meaning;
use super::slip::{Remedy, Slip, UNKNOWN};
use crate::lang::token::Tok;
use crate::locale::Msg;

/// A loop that counts.
struct Count<'a> {
    name: &'a str,
    from: &'a str,
    to: &'a str,
    includes_end: bool,
    step: &'a str,
}

impl Count<'_> {
    /// The header, and whether it counts just the same.
    fn header(&self, family: Family) -> (String, bool) {
        let Count { name, from, to, includes_end, step } = *self;
        let (is_down, size) = (step.starts_with('-'), step.trim_start_matches('-'));
        let last = match (includes_end, to.parse::<i32>()) {
            (true, _) => to.to_owned(),
            (false, Ok(end)) => (i64::from(end) + if is_down { 1 } else { -1 }).to_string(),
            (false, _) => format!("{to} {} 1", if is_down { '+' } else { '-' }),
        };
        match family {
            Family::Eulang => (format!("for ({name} in [{from}...{last}])"), step == "1"),
            Family::Beta if (from, includes_end, step) == ("0", false, "1") => {
                (format!("loop ({name} in range({to}))"), true)
            }
            Family::Beta => (format!("loop ({name} in range({from}, {last}))"), size == "1"),
            _ => {
                let (comparison, sign) = if is_down { ('>', '-') } else { ('<', '+') };
                let advance = if size == "1" { format!("{sign}{sign}") } else { format!(" = {name} {sign} {size}") };
                let equal = if includes_end { "=" } else { "" };
                let header = format!("for (int {name} = {from}; {name} {comparison}{equal} {to}; {name}{advance})");
                (header, size.parse::<u32>().is_ok())
            }
        }
    }
}

impl<'a> Finder<'a> {
    pub fn for_loop(&mut self, at: usize) -> Option<usize> {
        let start = at + 1 + usize::from(self.is_word(at + 1, &["cada"]));
        let close = self.closing_paren(start);
        let end = close.map_or_else(|| self.header_end(start), |close| close + 1);
        let inside = close.map_or(start..end, |close| start + 1..close);
        let clauses = self.split(inside.clone(), &[Tok::Semicolon]);
        let counts_in_clauses = matches!(self.family, Family::Ty(_) | Family::Tokke);
        let keyword = if self.family == Family::Beta { "loop" } else { "for" };
        let is_separator = |&next: &usize| self.meaning(next) == Some(Meaning::In) || self.kind(next) == Tok::Colon;
        let separator = inside.clone().skip(1).take(3).find(is_separator).filter(|_| clauses.len() == 1);
        let count = match (&clauses[..], separator) {
            ([_, _, ..], _) if counts_in_clauses => None,
            ([first, test, step], _) => self.c_count(first.clone(), test.clone(), step.clone()),
            (_, Some(_)) if self.family == Family::Beta && close.is_some() => None,
            (_, Some(separator)) => self.python_count(separator, inside.end),
            _ => self.pseint_count(inside.clone()),
        };
        let span = self.tokens.get(end - 1).map(|_| self.span(at, end - 1))?;
        let slip = match (count, separator) {
            (Some(count), _) => {
                let (header, is_exact) = count.header(self.family);
                Slip::replace(span, &header).certain_if(is_exact)
            }
            (None, Some(separator)) if self.family.is_ty() => {
                let header = format!("for ({UNKNOWN} {} = 0; true; {0}++)", self.word(separator - 1));
                Slip::new(span, Remedy::Lacking(Msg::HintNoForEach)).change(span, &header)
            }
            (None, Some(separator)) => {
                let is_native = self.kind(separator) == Tok::In && (close.is_some() || self.family == Family::Tokke);
                if is_native && !self.is_foreign_opener(end) {
                    return self.rename(at, at, keyword);
                }
                let (name, values) = (self.word(separator - 1), self.slice(separator + 1..inside.end));
                Slip::replace(span, &format!("{keyword} ({name} in {values})"))
            }
            (None, None) if clauses.len() > 1 && !counts_in_clauses => {
                let name = inside.clone().find(|&next| self.kind(next + 1) == Tok::Assign)?;
                let count = Count { name: self.word(name), from: "0", to: "1", includes_end: true, step: "1" };
                let hint = if self.family == Family::Beta { Msg::HintOnlyLoop } else { Msg::HintForIn };
                Slip::new(span, Remedy::Lacking(hint)).change(span, &count.header(self.family).0)
            }
            (None, None) if close.is_some() && self.kind(end) != Tok::Semicolon => return self.rename(at, at, keyword),
            (None, None) => return None,
        };
        let slip = self.open_block(slip, at, end, "");
        self.report(at, slip, self.body)
    }

    /// `i <- 1 Hasta 9 Con Paso 2`.
    fn pseint_count(&self, tokens: Range<usize>) -> Option<Count<'a>> {
        let name = tokens.start + usize::from(self.scalar(tokens.start).is_some());
        let is_assigned = self.kind(name + 1) == Tok::Assign || self.is_word(name + 1, &["desde", "de"]);
        let from = if self.is_arrow(name + 1) { name + 3 } else { is_assigned.then_some(name + 2)? };
        let until = (from + 1..tokens.end).find(|&at| self.is_word(at, &["hasta", "to"]))?;
        let step = (until + 2..tokens.end).find(|&at| self.is_word(at, &["paso", "step"]));
        let to_end = step.map_or(tokens.end, |step| step - usize::from(self.is_word(step - 1, &["con"])));
        Some(Count {
            name: self.word(name),
            from: self.slice(from..until),
            to: self.slice(until + 1..to_end),
            includes_end: true,
            step: step.map_or("1", |step| self.slice(step + 1..tokens.end)),
        })
    }

    /// `i in range(1, 9, 2)`.
    fn python_count(&self, separator: usize, end: usize) -> Option<Count<'a>> {
        let is_range =
            self.is_word(separator + 1, &["range", "rango"]) && self.closing_paren(separator + 2) == Some(end - 1);
        let is_declared = self.type_of_name(self.word(separator + 1)).is_some();
        if !is_range || is_declared {
            return None;
        }
        let bounds = self.split(separator + 3..end - 1, &[Tok::Comma]);
        let (from, to, step) = match bounds.into_iter().map(|bound| self.slice(bound)).collect::<Vec<_>>()[..] {
            [to] => ("0", to, "1"),
            [from, to] => (from, to, "1"),
            [from, to, step] => (from, to, step),
            _ => return None,
        };
        Some(Count { name: self.word(separator - 1), from, to, includes_end: false, step })
    }

    /// `int i = 0; i < 9; i++`.
    fn c_count(&self, first: Range<usize>, test: Range<usize>, step: Range<usize>) -> Option<Count<'a>> {
        let assign = first.clone().skip(1).find(|&at| matches!(self.kind(at), Tok::Assign | Tok::Colon))?;
        let name = self.word(assign - 1);
        let (step, includes_end) = match (self.slice(step).replace(name, "").trim(), self.word(test.start + 1)) {
            ("++", comparison @ ("<" | "<=")) => ("1", comparison == "<="),
            ("--", comparison @ (">" | ">=")) => ("-1", comparison == ">="),
            _ => return None,
        };
        let is_simple = self.word(test.start) == name && self.split(test.clone(), &[Tok::And, Tok::Or]).len() == 1;
        let (from, to) = (self.slice(assign + 1..first.end), self.slice(test.start + 2..test.end));
        is_simple.then_some(Count { name, from, to, includes_end, step })
    }

    /// `hacer {`, or PSeInt's `Repetir`.
    pub fn repeat(&mut self, at: usize) -> Option<usize> {
        let has_brace = self.kind(at + 1) == Tok::OpenBrace;
        if self.kind(at) != Tok::Name || !has_brace && self.continues(at + 1) || self.continues(at) && !has_brace {
            return None;
        }
        let span = self.span(at, at);
        if self.family.is_ty() {
            return self.rename(at, at, if has_brace { "do" } else { "do {" });
        }
        let hint = if self.family == Family::Beta { Msg::HintOnlyLoop } else { Msg::HintNoDo };
        let mut slip = Slip::new(span, Remedy::Lacking(hint));
        let keyword = if self.family == Family::Beta { "if" } else { "while" };
        slip = slip.change(span, &format!("{keyword} (true){}", if has_brace { "" } else { " {" }));
        let test = if has_brace {
            self.partner(at + 1).map(|close| close + 1)
        } else {
            (at..self.tokens.len()).find(|&next| self.meaning(next) == Some(Meaning::Until) && !self.continues(next))
        };
        if let Some(test) = test.filter(|&test| matches!(self.meaning(test), Some(Meaning::While | Meaning::Until))) {
            let last = self.last_of_statement(self.statement_end(test));
            slip = slip.change(self.span(test, last), if has_brace { "" } else { "}" });
            self.words[test..=last].fill(None);
        }
        self.report(at, slip, at + 1)
    }

    /// `Hasta Que done`.
    pub fn until(&mut self, at: usize) -> Option<usize> {
        let (start, end) = (at + 1 + usize::from(self.is_word(at + 1, &["que"])), self.statement_end(at));
        if start >= end || !self.family.is_ty() || self.before(at) == Tok::CloseParen && self.continues(at) {
            return None;
        }
        let closer = if self.before(at) == Tok::CloseBrace { "" } else { "} " };
        let words = crate::source::Span { end: self.tokens[start].span.start, ..self.tokens[at].span };
        let slip = Slip::new(self.span(at, start - 1), Remedy::Write(format!("{closer}while (!(…));")))
            .change(words, &format!("{closer}while (!("))
            .change(self.tokens[end - 1].span.after(), &format!(")){}", self.missing_terminator(end)));
        self.report(at, slip, start)
    }
}
