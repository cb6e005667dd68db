//! A string that its line does not close: where it was meant to end.

use super::scanner::Scanner;
use crate::diagnostic::{Fix, diagnostic};
use crate::lang::token::Tok;
use crate::locale::Msg;
use crate::source::Span;

/// How many more lines a broken string is looked for in.
const MAX_LINES: usize = 8;

impl Scanner<'_> {
    /// `inside` is the offset after the opening quote.
    pub(super) fn unclosed(&mut self, start: usize, inside: usize, quote: char) -> usize {
        let line_end = self.line_end(inside);
        let error = diagnostic!(UnclosedString, Span::new(start, line_end), quote = quote);
        if let Some(end) = self.end_of_broken(inside, line_end, quote) {
            let lines: Vec<&str> = self.text[start..end].split(['\n', '\r']).filter(|line| !line.is_empty()).collect();
            let trimmed: Vec<&str> = lines.iter().map(|line| line.trim()).collect();
            let fix = |title: Msg, text: String| Fix::new(title, [(Span::new(start, end), text)]);
            let error = error.with_fix(fix(Msg::FixJoinLines, trimmed.join(" ")));
            self.error(error.with_fix(fix(Msg::FixEscapeLines, lines.join("\\n"))).with_hint(Msg::HintBrokenString));
            return self.push(Tok::Text, start, end);
        }
        let content = self.text[inside..line_end].trim_end();
        let wants_fix = self.doubt_strings_of_line(start) && Fix::is_wanted_after(self.diagnostics.len());
        let fix =
            wants_fix.then(|| Fix::insert_after(Span::new(start, inside + meant_length(content)), &quote.to_string()));
        self.error(error.with_optional_fix(fix));
        // A brace after the statement still opens or closes its block.
        let code = content.strip_suffix(['{', '}']).filter(|code| code.trim_end().ends_with([')', ';']));
        self.push(Tok::Text, start, code.map_or(line_end, |code| inside + code.len()))
    }

    /// The offset after a quote on a later line that can only close this string.
    fn end_of_broken(&self, inside: usize, mut line_end: usize, quote: char) -> Option<usize> {
        let line = self.text[inside..line_end].trim_end();
        if line.ends_with(");") || line.ends_with('{') {
            return None;
        }
        for _ in 0..if line.ends_with([';', ')']) { 1 } else { MAX_LINES } {
            let start = self.text.len() - self.text[line_end..].trim_start().len();
            line_end = self.line_end(start);
            let Some((before, after)) = self.text[start..line_end].split_once(quote) else { continue };
            let closes = after.trim_start().chars().next().is_none_or(|next| ");,+]}".contains(next));
            let is_own = before.ends_with('(') || after.matches(quote).count() % 2 == 1;
            return (closes && !is_own).then_some(start + before.len() + 1);
        }
        None
    }

    /// The quote that is missing may be that of an earlier string, so what was read since is in doubt.
    /// Gives whether this quote surely opens a string.
    fn doubt_strings_of_line(&mut self, start: usize) -> bool {
        let Some(last) = self.tokens.last().copied() else { return true };
        if self.text[last.span.end as usize..start].contains(['\n', '\r']) {
            return true;
        }
        let first = self.tokens.iter().rposition(|token| token.starts_line).unwrap_or(0);
        let line = &mut self.tokens[first..];
        let is_closing =
            last.kind <= Tok::Character || self.text[start..].chars().nth(1).is_some_and(|next| ");".contains(next));
        if is_closing || line.iter().any(|token| token.kind == Tok::Text) {
            line.iter_mut().skip(1).for_each(|token| token.suspect = true);
        }
        !is_closing
    }
}

/// The length of a line's rest without the marks that end a statement. Brackets that it opens are its own.
fn meant_length(content: &str) -> usize {
    let mut length = content.trim_end_matches([')', ']', '}', '{', ';', ',', ' ']).len();
    let text = &content[..length];
    for _ in text.matches(')').count()..text.matches('(').count() {
        length += usize::from(content[length..].starts_with("))"));
    }
    length + content[length..].bytes().take_while(|&byte| byte == b' ').count()
}
