//! Types, declarations and assignments as other languages write them.

use super::Family;
use super::finder::Finder;
use super::meaning::{Meaning, Scalar};
use super::slip::{Remedy, Slip, UNKNOWN};
use crate::lang::token::Tok;
use crate::locale::Msg;
use crate::source::Span;

impl Finder<'_> {
    pub fn type_word(&mut self, at: usize, scalar: Scalar) -> Option<usize> {
        let is_array = self.kind(at + 1) == Tok::OpenBracket
            && (self.kind(at + 2) == Tok::CloseBracket
                || self.kind(self.skip(at + 1)) == Tok::Name
                    && self.continues(self.skip(at + 1))
                    && self.meaning(self.skip(at + 1)).is_none());
        let is_named = self.kind(at + 1) == Tok::Name && self.continues(at + 1) && self.meaning(at + 1).is_none();
        let is_placed = match (self.before(at), self.kind(at + 1)) {
            (Tok::Less, Tok::Greater) | (Tok::Colon, Tok::OpenBrace) | (Tok::DoubleColon | Tok::New | Tok::Let, _) => {
                true
            }
            (Tok::OpenBracket, Tok::CloseBracket) => {
                self.before(at - 1) == Tok::List || self.meaning(at.wrapping_sub(2)) == Some(Meaning::List)
            }
            (Tok::OpenParen, Tok::CloseParen) => {
                self.family.is_ty() && self.before(at - 1) != Tok::Name && self.starts_operand(at + 2)
            }
            _ => self.meaning(at.wrapping_sub(1)) == Some(Meaning::New),
        };
        if self.kind(at) != Tok::Name || !(is_array || is_named || is_placed) {
            return None;
        }
        let is_parameter = matches!(self.before(at), Tok::OpenParen | Tok::Comma);
        let declarer =
            if self.starts_statement(at) && !is_parameter && !is_placed { self.family.declarer() } else { "" };
        let wanted = format!("{declarer}{}", self.family.type_name(scalar));
        let is_exact = (self.family, scalar) != (Family::Beta, Scalar::Real);
        self.report(at, Slip::replace(self.span(at, at), &wanted).certain_if(is_exact), at + 1)
    }

    /// `var`, `let` or `const`.
    pub fn variable(&mut self, at: usize) -> Option<usize> {
        let (span, declarer) = (self.span(at, at), self.family.declarer());
        if !self.continues(at + 1) {
            return None;
        }
        if self.scalar(at + 1).is_some() && matches!(self.kind(at + 2), Tok::Name | Tok::OpenBracket) {
            if self.family == Family::Eulang {
                return self.rename(at, at, "let");
            }
            let gone = Span { end: self.tokens[at + 1].span.start, ..span };
            return self.report(at, Slip::new(span, Remedy::Remove).change(gone, ""), at + 1);
        }
        let has_value = matches!(self.kind(at + 2), Tok::Assign | Tok::Colon);
        if self.kind(at + 1) != Tok::Name || !has_value && (!self.ends_statement(at + 2) || self.kind(at) == Tok::Let) {
            return None;
        }
        if let (Tok::Colon, Some(scalar)) = (self.kind(at + 2), self.scalar(at + 3)) {
            let wanted = format!("{declarer}{} {}", self.family.type_name(scalar), self.word(at + 1));
            return self.rename(at, at + 3, &wanted);
        }
        let is_list = has_value && self.kind(at + 3) == Tok::OpenBracket;
        let end =
            self.seek(at + 3 + usize::from(is_list), |next| matches!(self.kind(next), Tok::Comma | Tok::CloseBracket));
        let known = if has_value { self.type_of(at + 3 + usize::from(is_list)..end) } else { None };
        let ty = known.unwrap_or(self.family.type_name(Scalar::Integer));
        let (name, brackets) = (self.word(at + 1), if is_list { "[]" } else { "" });
        let slip = Slip::replace(self.span(at, at + 1), &format!("{declarer}{ty}{brackets} {name}"));
        let slip = slip.guessing(known.is_none().then(|| format!("{declarer}{UNKNOWN} {name}")));
        self.report(at, slip, at + 1)
    }

    /// `Definir a, b Como Entero`.
    pub fn define(&mut self, at: usize) -> Option<usize> {
        let como = self.seek(at + 1, |next| self.is_word(next, &["como"]));
        let scalar = self.scalar(como + 1).filter(|_| como > at + 1 && self.continues(como))?;
        // PSeInt's `Caracter` holds any text.
        let ty = self.family.type_name(if scalar == Scalar::Character { Scalar::Text } else { scalar });
        // An array is declared by its `Dimension`.
        let names = self
            .split(at + 1..como, &[Tok::Comma])
            .into_iter()
            .filter(|name| !self.is_dimensioned(self.word(name.start)));
        let lines: Vec<_> = names.map(|name| self.family.declaration(ty, self.slice(name))).collect();
        let last = self.last_of_statement(como + 2);
        if lines.is_empty() {
            return self.report(at, self.removal(at, last).certain_if(false), last + 1);
        }
        let separator = if self.family == Family::Tokke { "; " } else { " " };
        let is_exact = (self.family, scalar) != (Family::Beta, Scalar::Real);
        let slip = Slip::replace(self.span(at, last), &lines.join(separator));
        let stand_in = (scalar == Scalar::Character)
            .then(|| lines.iter().map(|line| line.replacen(ty, UNKNOWN, 1)).collect::<Vec<_>>().join(separator));
        self.report(at, slip.guessing(stand_in).certain_if(is_exact), last + 1)
    }

    fn is_dimensioned(&self, name: &str) -> bool {
        self.dimensions.iter().any(|&at| self.word(at + 1) == name)
    }

    /// `Dimension v[9]`.
    pub fn dimension(&mut self, at: usize) -> Option<usize> {
        let close = self.partner(at + 2).filter(|_| self.kind(at + 1) == Tok::Name)?;
        let (name, size, last) = (self.word(at + 1), self.slice(at + 3..close), self.last_of_statement(close + 1));
        let (span, stand_in) = (self.span(at, last), self.family.declaration(UNKNOWN, name));
        let slip = match self.family {
            Family::Beta => Slip::new(span, Remedy::Lacking(Msg::HintNoArrays)).change(span, &stand_in),
            Family::Eulang => Slip::replace(span, &format!("let int[{size}] {name};")),
            _ => Slip::replace(span, &format!("int[] {name} = new int[{size}]{}", self.family.terminator())),
        };
        self.report(at, slip.guessing(Some(stand_in)), last + 1)
    }

    /// `x <- 1` or `x := 1`, as a statement.
    pub fn arrow_assignment(&mut self, at: usize) -> Option<usize> {
        let mut arrow = at + 1;
        while self.kind(arrow) == Tok::OpenBracket {
            arrow = self.skip(arrow);
        }
        // A line can also go on with a comparison, as in `a &&` and then `x <-1`.
        let is_continuation = matches!(self.before(at), Tok::And | Tok::Or | Tok::OpenParen | Tok::Comma | Tok::Assign);
        if self.kind(at) != Tok::Name || is_continuation {
            return None;
        }
        self.arrow(arrow)
    }

    pub fn arrow(&mut self, arrow: usize) -> Option<usize> {
        if !self.is_arrow(arrow) || self.statement_end(arrow + 1) == arrow + 2 {
            return None;
        }
        let (end, assignment) = (self.statement_end(arrow + 1), self.family.assignment());
        let spaced = Span { start: self.tokens[arrow - 1].span.end, end: self.tokens[arrow + 2].span.start };
        let terminator = if self.kind(end - 1) == Tok::OpenBrace || self.kind(arrow + 2) == Tok::OpenBrace {
            ""
        } else {
            self.missing_terminator(end)
        };
        let slip = Slip::new(self.span(arrow, arrow + 1), Remedy::Write(assignment.trim().to_owned()))
            .change(spaced, assignment)
            .change(self.tokens[end - 1].span.after(), terminator);
        self.slips.push(Slip { is_spanish: true, ..slip });
        Some(arrow + 2)
    }
}
