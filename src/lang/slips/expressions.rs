//! Slips inside expressions: `y`, `not`, `verdadero`, `len(v)` and `v.length`.

use std::ops::Range;

use super::Family;
use super::finder::Finder;
use super::meaning::{Meaning, Scalar, look_up};
use super::slip::{Remedy, Slip, UNKNOWN};
use crate::lang::token::Tok;
use crate::locale::Msg;
use crate::source::Span;

impl Finder<'_> {
    pub fn expression(&mut self, at: usize) -> Option<usize> {
        if self.kind(at) == Tok::Dot {
            return self.member(at);
        }
        let Some(meaning) = self.meaning(at) else {
            let is_declared = self.scalar(at.wrapping_sub(1)).is_some() && self.kind(at) == Tok::Name;
            return if is_declared { self.arrow(at + 1) } else { None };
        };
        let is_name = self.kind(at) == Tok::Name;
        let is_beta = self.family == Family::Beta;
        match meaning {
            _ if self.before(at) == Tok::Dot => None,
            Meaning::Variable => self.variable(at),
            Meaning::Type(scalar) => {
                self.converted_input(at).or_else(|| self.text_conversion(at)).or_else(|| self.type_word(at, scalar))
            }
            Meaning::End if self.is_end_word(at) => self.end(at),
            Meaning::Else if self.has_end_words => self.otherwise(at, at),
            Meaning::List
                if self.family == Family::Eulang
                    && self.kind(at + 1) == Tok::OpenBracket
                    && self.scalar(at + 2).is_some() =>
            {
                self.rename(at, at, "list")
            }
            _ if !is_name => None,
            Meaning::And if self.is_infix(at) => self.rename(at, at, if is_beta { "&" } else { "&&" }),
            Meaning::Or if self.is_infix(at) => self.rename(at, at, if is_beta { "|" } else { "||" }),
            Meaning::Modulo if self.is_infix(at) => self.rename(at, at, "%"),
            Meaning::Not => self.negation(at),
            Meaning::True if self.kind(at + 1) != Tok::OpenParen => self.rename(at, at, "true"),
            Meaning::False if self.kind(at + 1) != Tok::OpenParen => self.rename(at, at, "false"),
            Meaning::New if !is_beta && self.continues(at + 1) && self.meaning(at + 1).is_some() => {
                self.rename(at, at, "new")
            }
            Meaning::List
                if self.family.is_ty() && self.kind(at + 1) == Tok::Less && self.kind(at + 3) == Tok::Greater =>
            {
                self.rename(at, at, "list")
            }
            Meaning::Read => self.read_value(at, at),
            Meaning::Length if !self.is_builtin(at) => {
                let close = self.closing_paren(at + 1)?;
                if is_beta {
                    return self.no_length(at, close);
                }
                let (function, is_known) = self.length_function(at + 2..close);
                let slip = Slip::replace(self.span(at, at), function).guessing((!is_known).then(|| UNKNOWN.into()));
                self.report(at, slip, at + 1)
            }
            _ => None,
        }
    }

    /// Python's `str(x)`.
    fn text_conversion(&mut self, at: usize) -> Option<usize> {
        let close =
            self.closing_paren(at + 1).filter(|&close| close > at + 2 && self.scalar(at) == Some(Scalar::Text))?;
        let follows_operator = self.before(at) >= Tok::Comma || matches!(self.before(at), Tok::OpenParen | Tok::Return);
        if !follows_operator || matches!(self.before(at), Tok::Semicolon | Tok::DoubleColon) {
            return None;
        }
        let slip = match (self.family, self.type_of(at + 2..close)) {
            (Family::Ty(_), _) => Slip::replace(self.span(at, at), "toString"),
            (Family::Eulang, Some("float")) => Slip::replace(self.span(at, at), "ftostr"),
            (Family::Eulang, ty) => {
                Slip::replace(self.span(at, at), "itostr").guessing((ty != Some("int")).then(|| UNKNOWN.into()))
            }
            _ => {
                let joined = format!("(\"\" + {})", self.slice(at + 1..close + 1));
                return self.report(at, Slip::replace(self.span(at, close), &joined), close + 1);
            }
        };
        self.report(at, slip, at + 1)
    }

    pub fn is_builtin(&self, at: usize) -> bool {
        self.first.language.builtin_named(self.word(at)).is_some()
    }

    pub fn starts_operand(&self, at: usize) -> bool {
        let kind = self.kind(at);
        kind <= Tok::Character || matches!(kind, Tok::Boolean | Tok::OpenParen | Tok::Not | Tok::Dereference)
    }

    /// Whether a word stands between two operands.
    fn is_infix(&self, at: usize) -> bool {
        let follows_keyword = matches!(
            self.meaning(at.wrapping_sub(1)),
            Some(
                Meaning::If
                    | Meaning::While
                    | Meaning::Return
                    | Meaning::PrintLine
                    | Meaning::And
                    | Meaning::Or
                    | Meaning::Not
            )
        );
        let before = self.before(at);
        let follows_operand = before <= Tok::Character
            || matches!(before, Tok::Boolean | Tok::Null | Tok::CloseParen | Tok::CloseBracket);
        follows_operand && !follows_keyword && self.starts_operand(at + 1) && !self.is_foreign_opener(at + 1)
    }

    fn negation(&mut self, at: usize) -> Option<usize> {
        if !self.starts_operand(at + 1)
            || !self.continues(at + 1)
            || self.is_infix(at + 1) && matches!(self.meaning(at + 1), Some(Meaning::And | Meaning::Or))
        {
            return None;
        }
        let ends_operand = |next| {
            matches!(self.kind(next), Tok::And | Tok::Or | Tok::CloseParen | Tok::Comma)
                || matches!(self.meaning(next), Some(Meaning::And | Meaning::Or))
                || self.opens_body(next)
        };
        let end = self.seek(self.skip(at + 1), ends_operand);
        let compares = self
            .split(
                at + 1..end,
                &[Tok::Equal, Tok::NotEqual, Tok::Less, Tok::LessEqual, Tok::Greater, Tok::GreaterEqual],
            )
            .len()
            > 1;
        // The word takes in a whole comparison, which `!` does not everywhere.
        let [open, close] = if compares { ["!(", ")"] } else { ["!", ""] };
        let word = Span { end: self.tokens[at + 1].span.start, ..self.tokens[at].span };
        let slip = Slip::new(self.span(at, at), Remedy::Write("!".into()))
            .change(word, open)
            .change(self.tokens[end - 1].span.after(), close);
        self.report(at, slip, at + 1)
    }

    /// The function that measures a value, and whether it is sure to be that one.
    fn length_function(&self, value: Range<usize>) -> (&'static str, bool) {
        match self.family {
            Family::Eulang => match self.type_of(value) {
                Some("str") => ("lens", true),
                Some(ty) if ty.starts_with("list") => ("lenl", true),
                known => ("lena", known.is_some()),
            },
            Family::Tokke => ("size", true),
            _ => ("length", true),
        }
    }

    fn no_length(&mut self, at: usize, last: usize) -> Option<usize> {
        let span = self.span(at, last);
        self.report(at, Slip::new(span, Remedy::Lacking(Msg::HintNoLength)).change(span, UNKNOWN), last + 1)
    }

    /// `v.length`, `v.size()` or `keyboard.nextInt()`.
    fn member(&mut self, dot: usize) -> Option<usize> {
        let mut start = dot.checked_sub(1)?;
        while self.kind(start) == Tok::CloseBracket {
            start = (0..start).rev().take(64).find(|&open| self.partner(open) == Some(start))?.checked_sub(1)?;
        }
        if !matches!(self.kind(start), Tok::Name | Tok::Text)
            || matches!(self.before(start), Tok::Dot | Tok::Dereference)
        {
            return None;
        }
        if self.word(dot + 1).starts_with("next") {
            return self.read_value(start, dot + 1);
        }
        let is_call = self.closing_paren(dot + 2) == Some(dot + 3);
        let has_fields = self.family == Family::Eulang
            && self.first.tokens.iter().any(|token| matches!(token.kind, Tok::Struct | Tok::Union));
        let is_measurable = || self.type_of(start..dot).is_some_and(|ty| ty == "str" || ty.contains('['));
        if look_up(self.word(dot + 1))?.meaning != Meaning::Length || has_fields && !is_call && !is_measurable() {
            return None;
        }
        let last = if is_call { dot + 3 } else { dot + 1 };
        if self.family == Family::Beta {
            return self.no_length(start, last);
        }
        let (function, is_known) = self.length_function(start..dot);
        let slip = Slip::replace(self.span(start, last), &format!("{function}({})", self.slice(start..dot)));
        self.report(dot, slip.guessing((!is_known).then(|| UNKNOWN.into())), last + 1)
    }
}
