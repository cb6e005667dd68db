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
mod ty;
mod words;

use std::path::Path;

pub use analysis::Analysis;
pub use entries::{Definitions, Draft, Entry, Readiness};
pub use lex::is_word_character;
pub use query::Question;
pub use table::LANGUAGES;
use tree_sitter_language::LanguageFn;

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
        Language::from_text(text).is_some() || Language::default().tokens(text).windows(2).any(ends_a_call)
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
