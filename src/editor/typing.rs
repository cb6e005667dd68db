//! Typing: automatic indentation, and closing brackets and quotes.
//!
//! Whatever is inserted ahead of the typist can be typed over, so typing a program key by key gives that program.
//! The language's own lexer says what the text before the cursor is: it is exact on unfinished code, and never
//! has to wait for a parse.

use std::ops::Range;

use super::document::{Document, Version};
use super::editing::Editing;
use super::history::EditKind;
use super::selection::Selection;
use super::template::Stops;
use super::text::{Text, is_blank};
use super::transaction::{Shift, Side, follow};
use crate::lang::is_word_character;
use crate::lang::token::{Tok, Token};

/// How much text before the cursor is lexed.
const CONTEXT: usize = 16 << 10;
const PAIRS: [(char, char); 5] = [('(', ')'), ('[', ']'), ('{', '}'), ('"', '"'), ('\'', '\'')];

/// What a view remembers of the help that it gave with typing.
#[derive(Clone, Debug, Default)]
pub struct Assistance {
    /// The closing characters that were inserted and not yet typed over, innermost last.
    closers: Vec<usize>,
    /// What has been typed since Enter indented the line, while the text is still at this version.
    margin: Option<(Version, Margin)>,
    pub(super) stops: Stops,
}

/// The blanks typed at the start of a new line. They stand for the automatic ones.
#[derive(Clone, Copy, Debug, Default)]
struct Margin {
    tabs: usize,
    /// After the last tab.
    spaces: usize,
}

impl Assistance {
    pub fn follow(&mut self, shifts: &[Shift]) {
        self.stops.follow(shifts);
        self.closers
            .retain(|closer| !shifts.iter().any(|shift| (shift.start..shift.start + shift.removed).contains(closer)));
        for closer in &mut self.closers {
            *closer = follow(shifts, *closer, Side::After);
        }
    }

    pub fn cursor_moved(&mut self, cursor: usize) {
        self.closers.retain(|&closer| closer >= cursor);
        self.margin = None;
        self.stops.cursor_moved(cursor);
    }
}

/// The tokens just before the cursor.
struct Context {
    start: usize,
    tokens: Vec<Token>,
    /// The cursor is not in a string or a comment.
    is_code: bool,
}

impl Context {
    /// Walking back, the first token at the cursor's own depth of braces that passes the test, or else the open brace.
    fn enclosing(&self, skipped: usize, test: impl Fn(Tok) -> bool) -> Option<Token> {
        let mut depth = 0;
        self.tokens.iter().rev().skip(skipped).copied().find(|token| {
            depth += i32::from(token.kind == Tok::CloseBrace) - i32::from(token.kind == Tok::OpenBrace);
            depth < 0 || (depth == 0 && test(token.kind))
        })
    }

    fn last_line(&self) -> &[Token] {
        &self.tokens[self.tokens.iter().rposition(|token| token.starts_line).unwrap_or(0)..]
    }
}

fn is_label(kind: Tok) -> bool {
    matches!(kind, Tok::Case | Tok::Default)
}

impl Document {
    fn context(&self, offset: usize) -> Context {
        let far = self.rope.snap(offset.saturating_sub(CONTEXT));
        let next_line = self.rope.line_to_byte(self.rope.byte_to_line(far) + 1);
        let start = if far > 0 && next_line <= offset { next_line } else { far };
        // A comma put at the cursor is a token only if the cursor is in code.
        let mut tokens = self.language.tokens(&format!("{} ,", self.rope.piece(start..offset)));
        let is_code =
            tokens.pop_if(|last| last.kind == Tok::Comma && last.span.start as usize > offset - start).is_some();
        Context { start, tokens, is_code }
    }

    /// Whether an offset is outside strings and comments.
    pub fn is_in_code(&self, offset: usize) -> bool {
        self.context(offset).is_code
    }
}

impl Editing<'_> {
    fn margin_of(&self, offset: usize) -> String {
        self.rope.piece(self.rope.indentation(offset)).into_owned()
    }

    pub fn type_character(&mut self, typed: char) {
        if typed == ' ' && self.type_over_margin(typed) {
            return;
        }
        let own_margin = self.take_margin().map(|margin| self.blanks_of(margin)).filter(|blanks| !blanks.is_empty());
        if let Some(blanks) = &own_margin {
            self.replace(self.rope.indentation(self.cursor()), blanks, EditKind::Typing);
        }
        if self.selection().is_empty() && self.type_over_closer(typed, own_margin.is_some()) {
            return;
        }
        let range = self.selection().range();
        let follows_space = self.rope.char_before(range.start).is_none_or(char::is_whitespace);
        let starts_step = !range.is_empty() || (follows_space && !typed.is_whitespace());
        let kind = if starts_step { EditKind::NewWord } else { EditKind::Typing };
        match PAIRS
            .into_iter()
            .find(|&(open, _)| open == typed)
            .filter(|&pair| range.is_empty() && self.wants_closer(pair))
        {
            Some((open, close)) => {
                self.edit(vec![(range.clone(), format!("{open}{close}"))], kind, Some(Selection::at(range.start + 1)));
                self.view.assistance.closers.push(range.start + 1);
            }
            None => self.replace(range, typed.encode_utf8(&mut [0; 4]), kind),
        }
        if own_margin.is_none() && matches!(typed, '}' | ':') {
            self.align_line();
        }
    }

    fn take_margin(&mut self) -> Option<Margin> {
        let version = self.version();
        self.view.assistance.margin.take().filter(|&(since, _)| since == version).map(|(_, margin)| margin)
    }

    fn blanks_of(&self, margin: Margin) -> String {
        self.indent_unit().repeat(margin.tabs) + &" ".repeat(margin.spaces)
    }

    /// A space or a tab typed after Enter only shows once there are more than the automatic ones. Says whether it
    /// was one of those.
    pub(super) fn type_over_margin(&mut self, blank: char) -> bool {
        let Some(Margin { tabs, spaces }) = self.take_margin() else { return false };
        let margin = match blank {
            ' ' => Margin { tabs, spaces: spaces + 1 },
            _ => Margin { tabs: tabs + spaces / self.tab_width + 1, spaces: 0 },
        };
        if margin.tabs * self.tab_width + margin.spaces > self.column_of(self.cursor()) {
            self.replace(self.rope.indentation(self.cursor()), &self.blanks_of(margin), EditKind::Typing);
        }
        self.view.assistance.margin = Some((self.version(), margin));
        true
    }

    fn wants_closer(&self, (open, close): (char, char)) -> bool {
        let cursor = self.cursor();
        let has_room = self.rope.char_after(cursor).is_none_or(|next| next.is_whitespace() || ")]};,".contains(next));
        let ends_word = open == close && self.rope.char_before(cursor).is_some_and(is_word_character);
        self.closes_brackets
            && has_room
            && !ends_word
            && self.is_in_code(cursor)
            && !(open == '{' && self.lacks_opening_brace())
    }

    /// Then a `{` is being typed to mend that, and needs no `}`.
    fn lacks_opening_brace(&self) -> bool {
        self.rope.len_bytes() <= 4 * CONTEXT && {
            let tokens = self.language.tokens(&String::from(&self.rope));
            let count = |kind: Tok| tokens.iter().filter(|token| token.kind == kind).count();
            count(Tok::CloseBrace) > count(Tok::OpenBrace)
        }
    }

    fn type_over_closer(&mut self, typed: char, keeps_margin: bool) -> bool {
        let cursor = self.cursor();
        let Some(&closer) =
            self.view.assistance.closers.last().filter(|&&closer| self.rope.char_after(closer) == Some(typed))
        else {
            return false;
        };
        let is_escaped = (cursor - self.rope.skip_back(cursor, |c| c == '\\')) % 2 == 1;
        let is_next = closer == cursor && !is_escaped;
        // Enter between braces has pushed the closing one down a line.
        let is_below = typed == '}'
            && closer > cursor
            && self.rope.skip_forward(cursor, char::is_whitespace) == closer
            && self.is_in_code(cursor);
        if !is_next && !is_below {
            return false;
        }
        let margin = self.rope.indentation(cursor);
        let gap = if is_below && margin.end == cursor && !keeps_margin {
            margin.start..self.rope.line_around(closer).start.max(margin.start)
        } else {
            cursor..closer
        };
        self.view.assistance.closers.pop();
        let after = Selection::at(closer - gap.len() + 1);
        self.edit(vec![(gap, String::new())], EditKind::Typing, Some(after));
        true
    }

    /// Lines a `}` up with the line of its `{`, and a `case` with the one before it.
    fn align_line(&mut self) {
        let (context, margin) = (self.context(self.cursor()), self.rope.indentation(self.cursor()));
        let model = match context.last_line() {
            _ if !context.is_code => None,
            [only] if only.kind == Tok::CloseBrace => context.enclosing(1, |_| false),
            line @ [first, ..] if is_label(first.kind) => {
                context.enclosing(line.len(), is_label).filter(|token| is_label(token.kind))
            }
            _ => None,
        };
        if let Some(model) = model.filter(|_| self.cursor() > margin.end) {
            let wanted = self.margin_of(context.start + model.span.start as usize);
            self.edit(vec![(margin, wanted)], EditKind::Typing, None);
        }
    }

    pub fn new_line(&mut self) {
        let (range, ending) = (self.selection().range(), self.line_ending.as_str());
        let (indentation, context) = (self.rope.indentation(range.start), self.context(range.start));
        if range.start <= indentation.end && range.is_empty() {
            // In the margin, the line just moves down, and no blanks are left behind.
            let margin = self.rope.piece(indentation.start..range.start).into_owned();
            self.replace(indentation.start..range.end, &format!("{ending}{margin}"), EditKind::NewWord);
        } else {
            let margin = self.margin_of(range.start);
            let line = context.last_line();
            let last = line
                .last()
                .filter(|last| context.start + last.span.start as usize >= indentation.start)
                .map(|last| last.kind);
            let opens = matches!(last, Some(Tok::OpenBrace | Tok::OpenParen | Tok::OpenBracket))
                || (last == Some(Tok::Colon) && is_label(line[0].kind));
            let end = self.rope.skip_forward(range.end, is_blank);
            let is_pending = self.view.assistance.closers.last() == Some(&end);
            let splits = self.rope.char_after(end) == Some('}') && (last == Some(Tok::OpenBrace) || is_pending);
            let inner = format!("{ending}{margin}{}", if opens || splits { self.indent_unit() } else { String::new() });
            let after = Selection::at(range.start + inner.len());
            let text = if splits { format!("{inner}{ending}{margin}") } else { inner };
            self.edit(vec![(range.start..end, text)], EditKind::NewWord, Some(after));
        }
        let is_at_margin_end = self.rope.indentation(self.cursor()).end == self.cursor();
        self.view.assistance.margin = is_at_margin_end.then(|| (self.version(), Margin::default()));
    }

    /// What Backspace removes when that is more than a character: an empty pair, or a level of indentation.
    pub(super) fn backspace_range(&self) -> Option<Range<usize>> {
        let cursor = self.cursor();
        let around = self.rope.char_before(cursor).zip(self.rope.char_after(cursor));
        if self.view.assistance.closers.last() == Some(&cursor) && around.is_some_and(|pair| PAIRS.contains(&pair)) {
            return Some(cursor - 1..cursor + 1);
        }
        let start = self.rope.line_around(cursor).start;
        let is_in_margin = cursor > start && self.rope.skip_back(cursor, |c| c == ' ') == start;
        is_in_margin.then(|| cursor - ((cursor - start - 1) % self.tab_width + 1)..cursor)
    }

    /// Replaces the word being typed with the whole of it.
    pub fn complete(&mut self, start: usize, word: &str) {
        self.replace(start..self.cursor(), word, EditKind::Other);
    }
}
