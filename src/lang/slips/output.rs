//! Printing: `imprimir`, `Escribir a, b`, `System.out.println`, `printf` and `cout <<`.

use std::ops::Range;

use super::Family;
use super::finder::Finder;
use super::meaning::Meaning;
use super::slip::{Slip, UNKNOWN};
use crate::lang::token::Tok;

/// One of the things that a statement writes side by side.
enum Piece {
    /// Without its quotes.
    Text(String),
    Value(Range<usize>),
}

impl Finder<'_> {
    pub fn output(&mut self, at: usize) -> Option<usize> {
        let mut last = at;
        if self.is_word(at, &["std"]) {
            last = (at + 2..at + 4).find(|&next| self.kind(next) == Tok::Name)?;
        }
        while self.kind(last + 1) == Tok::Dot && self.kind(last + 2) == Tok::Name {
            last += 2;
        }
        let is_method = self.is_word(last, &["log", "write", "error"]) || self.word(at) == "console";
        match self.meaning(last) {
            Some(Meaning::Cout) => return self.stream(at, last),
            Some(Meaning::Cin | Meaning::Read) => return self.read_statement(at, last),
            Some(Meaning::PrintLine | Meaning::Printf) => {}
            _ if is_method => {}
            _ => return None,
        }
        let is_own = at == last && self.is_builtin(at);
        let end = self.statement_end(last);
        let close = self.closing_paren(last + 1);
        if close.is_none() || self.kind(close? + 1) == Tok::Comma {
            return self.bare_print(at, last, end);
        }
        let close = close?;
        if is_own || self.kind(close + 1) == Tok::OpenBrace && self.continues(close + 1) {
            return None;
        }
        let arguments = self.split(last + 2..close, &[Tok::Comma]);
        if self.meaning(last) == Some(Meaning::Printf)
            && self.word(last + 2).starts_with('"')
            && arguments[0].len() == 1
        {
            let (pieces, is_exact) = self.formatted(&arguments);
            let slip = self.printing(at, close, pieces, false, "");
            return self.report(at, slip.certain_if(is_exact), close + 1);
        }
        if arguments.len() != 1 && matches!(self.family, Family::Tokke | Family::Eulang) {
            let slip = self.printing(at, close, self.pieces(arguments), true, "");
            return self.report(at, slip, close + 1);
        }
        let keeps_line = self.family == Family::Tokke && self.is_word(last, &["print", "write", "printf"]);
        self.rename(at, last, if keeps_line { "print" } else { self.family.print_line() })
    }

    /// With no parentheses.
    fn bare_print(&mut self, at: usize, last: usize, end: usize) -> Option<usize> {
        // A call that has lost its `(` is the parser's to report.
        let is_unbalanced = self.seek(last + 1, |next| {
            matches!(self.kind(next), Tok::CloseParen)
                || self.kind(next) == Tok::OpenParen && self.partner(next).is_none()
        }) < end;
        if is_unbalanced || self.closing_paren(last + 1).is_none() && self.kind(last + 1) == Tok::OpenParen {
            return self.rename(at, last, if self.is_builtin(at) { self.word(at) } else { self.family.print_line() });
        }
        if end == last + 1 || !self.starts_operand(last + 1) {
            return None;
        }
        let is_mark = |at: usize| self.is_word(at, &["sin"]) && self.is_word(at + 1, &["saltar", "bajar"]);
        let values = match (is_mark(last + 1), is_mark(end - 2)) {
            (true, _) => last + 3..end,
            (_, true) => last + 1..end - 2,
            _ => last + 1..end,
        };
        let ends_line = values == (last + 1..end);
        let pieces = self.pieces(self.split(values, &[Tok::Comma]));
        let slip = self.printing(at, end - 1, pieces, ends_line, self.missing_terminator(end));
        self.report(at, slip, end)
    }

    /// `cout << a << endl`.
    fn stream(&mut self, at: usize, last: usize) -> Option<usize> {
        if !self.slice(last + 1..last + 3).starts_with("<<") {
            return None;
        }
        let mut end = self.statement_end(last);
        while matches!(self.kind(end), Tok::Less | Tok::ShiftLeft) {
            end = self.statement_end(end);
        }
        let pieces = self.pieces(self.split(last + 1..end, &[Tok::Less, Tok::ShiftLeft]));
        let slip = self.printing(at, end - 1, pieces, false, self.missing_terminator(end));
        self.report(at, slip, end)
    }

    fn pieces(&self, values: Vec<Range<usize>>) -> Vec<Piece> {
        let piece = |value: Range<usize>| {
            let written = self.slice(value.clone());
            let quoted = |quote| written.strip_prefix(quote)?.strip_suffix(quote);
            match quoted('"').or_else(|| quoted('\'').filter(|text| !text.contains('"'))) {
                Some(text) if value.len() == 1 => Piece::Text(text.to_owned()),
                _ if written == "endl" || written == "std::endl" => Piece::Text("\\n".to_owned()),
                _ => Piece::Value(value),
            }
        };
        values.into_iter().map(piece).collect()
    }

    /// A `printf`'s format with its values put in, and whether that loses nothing.
    fn formatted(&self, arguments: &[Range<usize>]) -> (Vec<Piece>, bool) {
        let format = self.word(arguments[0].start);
        let mut rest = format[1..].strip_suffix('"').unwrap_or(&format[1..]);
        let (mut pieces, mut values, mut is_exact) = (Vec::new(), arguments[1..].iter(), true);
        while let Some((text, after)) = rest.split_once('%') {
            pieces.push(Piece::Text(text.to_owned()));
            let letter = after.trim_start_matches(|c: char| c.is_ascii_digit() || ".-+l".contains(c));
            is_exact &= after.trim_start_matches('l') == letter;
            let mut tail = letter.chars();
            match tail.next() {
                Some('%') => pieces.push(Piece::Text("%".to_owned())),
                Some('n') => pieces.push(Piece::Text("\\n".to_owned())),
                letter => {
                    let value = values.next();
                    is_exact &= value.is_some() && letter.is_some_and(|letter| "diufsc".contains(letter));
                    pieces.extend(value.cloned().map(Piece::Value));
                }
            }
            rest = tail.as_str();
        }
        pieces.push(Piece::Text(rest.to_owned()));
        (pieces, is_exact && values.next().is_none())
    }

    /// Replaces the tokens from `at` to `last` with one call that prints the pieces.
    fn printing(&self, at: usize, last: usize, mut pieces: Vec<Piece>, mut ends_line: bool, terminator: &str) -> Slip {
        let is_empty = |piece: &Piece| matches!(piece, Piece::Text(text) if text.is_empty());
        pieces.dedup_by(|next, previous| match (previous, next) {
            (Piece::Text(text), Piece::Text(more)) => {
                text.push_str(more);
                true
            }
            _ => false,
        });
        pieces.retain(|piece| !is_empty(piece));
        if let Some(Piece::Text(text)) = pieces.last_mut().filter(|_| !ends_line)
            && text.ends_with("\\n")
            && !text.ends_with("\\\\n")
        {
            text.truncate(text.len() - 2);
            ends_line = true;
        }
        pieces.retain(|piece| !is_empty(piece));
        let is_eulang = self.family == Family::Eulang;
        let (mut operands, mut is_exact) = (Vec::new(), true);
        // Two numbers side by side must not be added.
        if matches!(pieces[..], [] | [Piece::Value(_), Piece::Value(_), ..]) && (!is_eulang || pieces.is_empty()) {
            operands.push("\"\"".to_owned());
        }
        for piece in &pieces {
            operands.push(match piece {
                Piece::Text(text) => format!("\"{text}\""),
                Piece::Value(value) if pieces.len() == 1 => self.slice(value.clone()).to_owned(),
                Piece::Value(value) => {
                    let (written, ty) = (self.slice(value.clone()), self.type_of(value.clone()));
                    is_exact &= !is_eulang || matches!(ty, Some("str" | "int" | "float"));
                    match ty {
                        Some("float") if is_eulang => format!("ftostr({written})"),
                        _ if is_eulang && ty != Some("str") => format!("itostr({written})"),
                        _ if value.len() == 1
                            || self.skip(value.start + 1) == value.end && self.kind(value.start) == Tok::Name
                            || self.skip(value.start) == value.end =>
                        {
                            written.to_owned()
                        }
                        _ => format!("({written})"),
                    }
                }
            });
        }
        let function = if self.family == Family::Tokke && !ends_line { "print" } else { self.family.print_line() };
        let slip = Slip::replace(self.span(at, last), &format!("{function}({}){terminator}", operands.join(" + ")));
        slip.guessing((!is_exact).then(|| format!("{function}({UNKNOWN}){terminator}")))
    }
}
