//! What surrounds a program elsewhere: comments, directives, imports, classes and `Algoritmo`.

use super::Family;
use super::finder::Finder;
use super::meaning::{Meaning, Scalar};
use super::slip::{Remedy, Slip};
use crate::diagnostic::Code;
use crate::lang::token::Tok;
use crate::source::Span;

/// Reports other languages' comments and directives, and drops the tokens that were made of their text.
pub fn take_out_comments(finder: &mut Finder) {
    let mut taken: Vec<Span> = Vec::new();
    let marks = finder.first.diagnostics.iter();
    let marks = marks.filter(|error| matches!(error.code, Code::StrayCharacter | Code::MisspeltOperator));
    let mut starts: Vec<usize> = marks.map(|error| error.span.start as usize).collect();
    if finder.family == Family::Beta {
        let slashes = finder.tokens.iter().filter(|token| token.kind == Tok::Slash);
        starts.extend(slashes.map(|token| token.span.start as usize));
        starts.sort_unstable();
    }
    for start in starts {
        if taken.last().is_none_or(|last| last.end as usize <= start)
            && let Some((span, slip)) = finder.comment(start)
        {
            taken.push(span);
            finder.slips.push(slip);
        }
    }
    if !taken.is_empty() {
        finder.tokens.retain(|token| {
            let next = taken.partition_point(|span| span.end <= token.span.start);
            taken.get(next).is_none_or(|span| token.span.start < span.start)
        });
        if let Some(first) = finder.tokens.first_mut() {
            first.starts_line = true;
        }
    }
}

impl Finder<'_> {
    /// All of the comment or directive that starts here, and its slip.
    fn comment(&self, start: usize) -> Option<(Span, Slip)> {
        let rest = &self.text[start..];
        if let Some(inside) = rest.strip_prefix("/*") {
            let end = start + inside.find("*/")? + 4;
            let slip = Slip::new(Span::new(start, start + 2), Remedy::Write("~ … ~".into()));
            let slip = slip.change(Span::new(start, start + 2), "~").change(Span::new(end - 2, end), "~");
            return Some((Span::new(start, end), slip.certain_if(!self.text[start..end].contains('~'))));
        }
        let mark = ["#", "//"].into_iter().find(|mark| rest.starts_with(mark))?;
        let line = rest.lines().next()?.trim_end();
        let (span, content) = (Span::new(start, start + line.len()), &line[mark.len()..]);
        let before = self.text[..start].trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with('\n');
        let mut words = content.split([' ', '\t', '<', '"']).filter(|word| !word.is_empty());
        let is_directive = starts_line && mark == "#";
        let slip = match (words.next(), words.next()) {
            (Some("include" | "pragma"), _) | (Some("start" | "end"), None)
                if is_directive && (!content.starts_with(' ') || content.contains('<')) =>
            {
                Slip::new(span, Remedy::Remove).change(self.with_its_line(span), "")
            }
            (Some("define"), Some(name)) if is_directive && content.starts_with("define") => {
                let value = content["define".len()..].trim_start().get(name.len()..)?.trim();
                let scalar = match (value.parse::<i64>(), value.parse::<f64>()) {
                    (Ok(_), _) => Scalar::Integer,
                    (_, Ok(_)) => Scalar::Real,
                    _ => Scalar::Text,
                };
                let (declarer, ty) = (self.family.declarer(), self.family.type_name(scalar));
                Slip::replace(span, &format!("{declarer}{ty} {name} = {value}{}", self.family.terminator()))
                    .certain_if(scalar != Scalar::Text || value.starts_with('"'))
            }
            (first, second) => {
                // Between two operands, the mark may have been meant as an operator.
                let follows_code = !starts_line && !before.ends_with([';', '{', '}', ':']);
                let is_prose = first.is_some_and(|word| word.starts_with(char::is_alphabetic)) && !line.ends_with(';');
                if follows_code && !is_prose {
                    return None;
                }
                let may_divide = mark == "//" && follows_code && (second.is_none() || line.ends_with([')', '{']));
                let mark = Span::new(start, start + mark.len());
                Slip::replace(mark, self.first.language.line_comment).certain_if(!may_divide)
            }
        };
        Some((span, slip))
    }

    pub fn import(&mut self, at: usize) -> Option<usize> {
        if !self.continues(at + 1) || !matches!(self.kind(at + 1), Tok::Name | Tok::Text) {
            return None;
        }
        let last = self.last_of_statement(self.statement_end(at));
        self.report(at, self.removal(at, last), last + 1)
    }

    pub fn after_modifiers(&self, mut at: usize) -> usize {
        while self.meaning(at) == Some(Meaning::Modifier) {
            at += 1;
        }
        at
    }

    pub fn modifiers(&mut self, at: usize) -> Option<usize> {
        let next = self.after_modifiers(at);
        if !self.continues(next) || self.meaning(next).is_none() && self.kind(next) != Tok::Name {
            return None;
        }
        let gone = Span { end: self.tokens[next].span.start, ..self.tokens[at].span };
        self.body = next;
        self.report(at, Slip::new(self.span(at, next - 1), Remedy::Remove).change(gone, ""), next)
    }

    /// A class that only wraps the program.
    pub fn class(&mut self, at: usize) -> Option<usize> {
        let word = self.after_modifiers(at);
        if self.meaning(word) != Some(Meaning::Class) || self.kind(word + 2) != Tok::OpenBrace {
            return None;
        }
        let mut slip = Slip { span: self.span(at, word + 1), ..self.removal(at, word + 2) };
        let close = self.partner(word + 2);
        if let Some(close) = close {
            slip = slip.change(self.with_its_line(self.span(close, self.last_of_statement(close + 1))), "");
        }
        let holds_main = (word..close.unwrap_or(word)).any(|inner| self.word(inner).eq_ignore_ascii_case("main"));
        self.report(at, slip.certain_if(holds_main), word + 3)
    }

    /// What opens and closes the main program, where anything does.
    pub fn frame(&self) -> Option<[&'static str; 2]> {
        match self.family {
            Family::Tokke => Some(["def void main() {", "}"]),
            Family::Beta => Some(["#start", "#end"]),
            _ => None,
        }
    }

    /// `Algoritmo name`, or `Inicio`.
    pub fn program(&mut self, at: usize) -> Option<usize> {
        let last = if self.meaning(at) == Some(Meaning::Begin) { at } else { self.statement_end(at) - 1 };
        if self.continues(last + 1) && self.kind(last + 1) != Tok::Semicolon
            || (at..=last).any(|word| self.kind(word) != Tok::Name)
        {
            return None;
        }
        let last = self.last_of_statement(last + 1);
        let is_framed = self.kind(0) == Tok::Start || self.meaning(at) == Some(Meaning::Begin) && at > 0;
        let slip = match self.frame().filter(|_| !is_framed) {
            Some([open, _]) => Slip::replace(self.span(at, last), open),
            None => self.removal(at, last),
        };
        self.report(at, slip, last + 1)
    }
}
