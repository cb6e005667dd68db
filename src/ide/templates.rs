//! Whole statements offered among the completions.
//!
//! They are written as the language server protocol's snippets, with `${1:a word to replace}` and `$0`, and a tab
//! for each level of indentation. Their texts are in `locales/templates.toml`, because those words are translated.

use std::ops::Range;

use crate::lang::Language;
use crate::locale::Msg;

/// Each with the word that brings it up.
pub fn templates_of(language: &Language) -> &'static [(&'static str, Msg)] {
    const IF: (&str, Msg) = ("if", Msg::TemplateIf);
    const IF_ELSE: (&str, Msg) = ("if", Msg::TemplateIfElse);
    const WHILE: (&str, Msg) = ("while", Msg::TemplateWhile);
    const FOR: (&str, Msg) = ("for", Msg::TemplateFor);
    match language.id {
        "ty" | "tw" => &[
            IF,
            IF_ELSE,
            WHILE,
            FOR,
            ("do", Msg::TemplateDo),
            ("switch", Msg::TemplateSwitch),
            ("function", Msg::TemplateTyFunction),
            ("void", Msg::TemplateTyMethod),
        ],
        "tokke" => &[IF, IF_ELSE, WHILE, FOR, ("for", Msg::TemplateTokkeForIn), ("def", Msg::TemplateTokkeFunction)],
        "eulang" => &[
            IF,
            IF_ELSE,
            WHILE,
            ("for", Msg::TemplateEulangFor),
            ("func", Msg::TemplateEulangFunction),
            ("proc", Msg::TemplateEulangProcedure),
            ("struct", Msg::TemplateEulangStruct),
        ],
        "beta" => &[IF, IF_ELSE, ("loop", Msg::TemplateBetaLoop), ("func", Msg::TemplateBetaFunction)],
        _ => &[],
    }
}

/// A template as it is inserted.
#[derive(Debug, PartialEq)]
pub struct Expansion {
    pub text: String,
    /// The places to fill in, in order.
    pub stops: Vec<Range<usize>>,
}

impl Expansion {
    /// `line_break` is a line end with the indentation of the first line.
    pub fn new(template: &str, line_break: &str, indent: &str) -> Expansion {
        let laid_out = template.replace('\t', indent).replace('\n', line_break);
        let mut pieces = laid_out.split('$');
        let mut expansion = Expansion { text: pieces.next().unwrap_or("").to_owned(), stops: Vec::new() };
        for piece in pieces {
            let named = piece.strip_prefix('{').and_then(|inside| inside.split_once(':')?.1.split_once('}'));
            let (word, rest) = named.unwrap_or(("", piece.trim_start_matches(|c: char| c.is_ascii_digit())));
            expansion.stops.push(expansion.text.len()..expansion.text.len() + word.len());
            expansion.text.extend([word, rest]);
        }
        expansion
    }

    /// On one line, for a menu.
    pub fn summary(template: &str) -> String {
        let text = Expansion::new(template, "\n", "").text;
        let lines = text.lines().map(|line| if line.is_empty() { "…" } else { line });
        lines.collect::<Vec<&str>>().join(" ")
    }
}
