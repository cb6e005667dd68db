//! Reading from the keyboard, which only Eulang can.

use super::Family;
use super::finder::Finder;
use super::meaning::{Meaning, Scalar};
use super::slip::{Remedy, Slip, UNKNOWN};
use crate::lang::token::Tok;

impl Finder<'_> {
    /// `Leer x`, `scanf("%d", &x)`, `cin >> x` or `Scanner s = …`, whose word is the token `word`.
    pub fn read_statement(&mut self, at: usize, word: usize) -> Option<usize> {
        let end = self.statement_end(word);
        let last = self.last_of_statement(end);
        let close = self.closing_paren(word + 1);
        let is_read = match self.meaning(word)? {
            Meaning::Cin => self.slice(word + 1..word + 3).starts_with(">>"),
            _ => end > word + 1 && (close == Some(end - 1) || self.kind(word + 1) == Tok::Name),
        };
        if !is_read || self.is_builtin(word) {
            return None;
        }
        let span = self.span(at, last);
        let is_scanner = self.meaning(word) == Some(Meaning::Scanner);
        let mut slip = if self.family != Family::Eulang {
            Slip::new(self.span(at, word), Remedy::NoInput).change(span, "")
        } else if is_scanner {
            self.removal(at, last)
        } else {
            let targets = close.map_or(word + 1..end, |close| word + 2..close);
            let targets = self.split(targets, &[Tok::Comma, Tok::Greater, Tok::Dereference]).into_iter();
            let targets: Vec<_> = targets
                .filter(|target| self.kind(target.start) == Tok::Name && self.meaning(target.start).is_none())
                .collect();
            let reads = targets.iter().map(|target| {
                format!(
                    "{} = input(\"\")::{};",
                    self.slice(target.clone()),
                    self.type_of(target.clone()).unwrap_or("int")
                )
            });
            let text =
                if targets.is_empty() { "input(\"\")::str;".to_owned() } else { reads.collect::<Vec<_>>().join(" ") };
            let is_known = targets.iter().all(|target| self.type_of(target.clone()).is_some());
            Slip::replace(span, &text).guessing((!is_known).then(String::new))
        };
        if is_scanner {
            let name = self.word(word + 1);
            let closes = |&call: &usize| self.word(call) == name && self.slice(call + 1..call + 5) == ".close()";
            if let Some(call) = (last..self.tokens.len() - 1).find(closes) {
                slip = slip.change(self.with_its_line(self.span(call, self.last_of_statement(call + 5))), "");
            }
        }
        self.report(at, slip, last + 1)
    }

    /// A call that gives what was typed, from `at`, whose name is the token `word`.
    pub fn read_value(&mut self, at: usize, word: usize) -> Option<usize> {
        let close = self.closing_paren(word + 1).filter(|_| !self.is_builtin(word))?;
        let at = if self.before(at) == Tok::Dot && self.before(at - 1) == Tok::Name { at - 2 } else { at };
        if let Some((start, scalar)) = self.parsing_around(at, close) {
            return self.reading(start, close + 1, word, Some(scalar));
        }
        let scalar = match self.word(word) {
            "nextInt" | "nextLong" => Some(Scalar::Integer),
            "nextDouble" | "nextFloat" => Some(Scalar::Real),
            "nextLine" | "next" => Some(Scalar::Text),
            _ => None,
        };
        self.reading(at, close, word, scalar)
    }

    /// Where `Integer.parseInt(` or its like starts, if it holds just the tokens from `at` to `last`.
    fn parsing_around(&self, at: usize, last: usize) -> Option<(usize, Scalar)> {
        let name = at.checked_sub(2).filter(|_| self.closing_paren(at - 1) == Some(last + 1))?;
        let scalar = match self.word(name) {
            "parseInt" => Scalar::Integer,
            "parseDouble" | "parseFloat" => Scalar::Real,
            _ => return None,
        };
        Some((if self.before(name) == Tok::Dot { name.checked_sub(2)? } else { name }, scalar))
    }

    /// Python's `int(input())`.
    pub fn converted_input(&mut self, at: usize) -> Option<usize> {
        if self.meaning(at + 2) != Some(Meaning::Read) {
            return None;
        }
        let close = self.closing_paren(at + 1).filter(|&close| self.closing_paren(at + 3) == Some(close - 1))?;
        self.reading(at, close, at + 2, self.scalar(at))
    }

    fn reading(&mut self, at: usize, last: usize, word: usize, scalar: Option<Scalar>) -> Option<usize> {
        let span = self.span(at, last);
        if self.family != Family::Eulang {
            return self.report(word, Slip::new(span, Remedy::NoInput).change(span, UNKNOWN), last + 1);
        }
        let prompt = Some(self.slice(word + 2..self.partner(word + 1)?)).filter(|prompt| !prompt.is_empty());
        let target = (self.before(at) == Tok::Assign).then(|| self.type_of_name(self.word(at.wrapping_sub(2))));
        let known = scalar.map(|scalar| self.family.type_name(scalar)).or(target.flatten());
        let slip = Slip::replace(span, &format!("input({})::{}", prompt.unwrap_or("\"\""), known.unwrap_or("str")));
        let slip = slip.guessing(known.is_none().then(|| UNKNOWN.into()));
        self.report(word, slip, last + 1)
    }
}
