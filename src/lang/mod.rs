//! The languages. Each is a folder with a lexer, a parser and rules for the checker, and a row in [`LANGUAGES`].

mod analysis;
mod beta;
mod check;
mod entries;
mod eulang;
mod lex;
mod parse;
mod query;
mod slips;
mod suggest;
pub mod symbol;
mod table;
pub mod token;
mod tokke;
pub mod tree;
mod trials;
mod ty;
mod words;

use std::path::Path;

pub use analysis::Analysis;
pub use entries::{Definitions, Draft, Entry, Readiness};
pub use lex::is_word_character;
pub use query::Question;
pub use table::LANGUAGES;
use tree_sitter_language::LanguageFn;
pub use trials::{Trial, Trials, syntax_error_in};

use crate::diagnostic::{Code, Diagnostic};
use crate::locale::Msg;
use token::Token;

pub struct Language {
    /// What `--lang` calls it.
    pub id: &'static str,
    pub name: &'static str,
    pub extension: &'static str,
    pub starter: Msg,
    pub line_comment: &'static str,
    pub highlighting: &'static Highlighting,
    vocabulary: &'static lex::Vocabulary,
    scan: fn(&str, &mut Vec<Diagnostic>) -> lex::Scanned,
    grammar: &'static parse::Grammar,
    rules: &'static dyn check::Rules,
    family: slips::Family,
    /// Whether a text has something that only this language writes.
    recognises: fn(&str, &[Token]) -> bool,
}

/// A tree-sitter grammar with its query.
pub struct Highlighting {
    pub grammar: LanguageFn,
    pub query: &'static str,
}

impl PartialEq for Language {
    fn eq(&self, other: &Language) -> bool {
        self.id == other.id
    }
}

impl std::fmt::Debug for Language {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.id)
    }
}

impl Language {
    pub fn default() -> &'static Language {
        &LANGUAGES[0]
    }

    pub fn from_id(id: &str) -> Option<&'static Language> {
        LANGUAGES.iter().find(|language| language.id.eq_ignore_ascii_case(id))
    }

    /// The language in which a code's examples are written.
    pub fn of_examples(code: Code) -> &'static Language {
        Language::from_id(code.entry().language).unwrap_or(Language::default())
    }

    /// Notepad and mail programs add `.txt` to a name, so in `NAME.tw.txt` the inner extension counts.
    pub fn from_extension(path: &Path) -> Option<&'static Language> {
        let extension = path.extension()?;
        if extension.eq_ignore_ascii_case("txt") {
            return Language::from_extension(Path::new(path.file_stem()?));
        }
        LANGUAGES.iter().find(|language| extension.eq_ignore_ascii_case(language.extension))
    }

    /// The later rows of the table are the more distinctive, so they are asked first.
    pub fn from_text(text: &str) -> Option<&'static Language> {
        LANGUAGES.iter().rev().find(|language| (language.recognises)(text, &language.tokens(text)))
    }

    /// Whether a text is likely a program, in any language and however broken, and not prose or data.
    pub fn is_program(text: &str) -> bool {
        let ends_a_call =
            |pair: &[Token]| pair[0].kind == token::Tok::CloseParen && pair[1].kind == token::Tok::Semicolon;
        let tokens = Language::default().tokens(text);
        // A note may quote a line of code, but code seldom has four words in a row.
        let is_word = |token: &Token| text[token.span.range()].starts_with(char::is_alphabetic);
        let runs = tokens.chunk_by(|first, second| is_word(first) && is_word(second) && !second.starts_line);
        let in_sentences: usize = runs.map(<[Token]>::len).filter(|&words| words >= 4).sum();
        let has_code = Language::from_text(text).is_some() || tokens.windows(2).any(ends_a_call);
        // Comments that start with `#` look like prose to that lexer, so a text that parses is a program anyway.
        let parses = || {
            Analysis::new(crate::source::Source::new("", text), Language::detect(Path::new(""), text))
                .program(true)
                .is_some()
        };
        has_code && (in_sentences * 5 < tokens.len() * 2 || parses())
    }

    /// The tokens of a piece of text, whatever errors it has.
    pub fn tokens(&self, text: &str) -> Vec<Token> {
        let mut tokens = (self.scan)(text, &mut Vec::new()).tokens;
        tokens.pop();
        tokens
    }

    /// Whether this is the name of a built-in that writes output.
    pub fn prints_with(&self, name: &str) -> bool {
        let mut builtins = self.rules.conventions().builtins.iter();
        builtins
            .any(|found| matches!(found.lowering, check::Lowering::Print(_)) && found.name().eq_ignore_ascii_case(name))
    }

    /// Whether a case that ends without `break` goes on to the next case's test, and not into its body.
    pub fn retests_cases(&self) -> bool {
        self.rules.retests_cases()
    }

    /// By the extension, else by the text, else the default.
    pub fn detect(path: &Path, text: &str) -> &'static Language {
        Language::from_extension(path).or_else(|| Language::from_text(text)).unwrap_or(Language::default())
    }
}

#[cfg(test)]
mod tests;
