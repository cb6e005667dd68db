//! Find and replace.

use std::ops::Range;

use regex::{Regex, RegexBuilder};

use super::editing::Editing;
use super::history::EditKind;
use super::replacement::Template;
use super::selection::Selection;
use super::text::Text;
use crate::source::LineEnding;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub pattern: String,
    pub matches_case: bool,
    pub is_regex: bool,
}

impl Query {
    /// `None` for a regular expression that is not valid.
    pub fn compile(&self) -> Option<Regex> {
        let pattern = if self.is_regex { self.pattern.clone() } else { regex::escape(&self.pattern) };
        RegexBuilder::new(&pattern).case_insensitive(!self.matches_case).multi_line(true).crlf(true).build().ok()
    }
}

/// The matches of a query in one text.
pub struct Search {
    pub regex: Regex,
    pub matches: Vec<Range<usize>>,
    /// As it was searched, with each line end as one LF, so that `\n` and `\s` take a whole CRLF or none of it.
    text: String,
    /// The offsets in `text` of each LF that stands for a CRLF.
    shortened: Vec<usize>,
    expands: bool,
}

impl Search {
    pub fn new(query: &Query, mut text: String) -> Option<Search> {
        let regex = query.compile().filter(|_| !query.pattern.is_empty())?;
        let mut shortened = Vec::new();
        // A pattern that speaks of `\r` is about the line ends as they really are.
        let names_carriage_return = query.pattern.replace(r"\\", "").contains(r"\r");
        if query.is_regex && !names_carriage_return && text.contains('\r') {
            let pairs = memchr::memmem::find_iter(text.as_bytes(), b"\r\n");
            shortened = pairs.enumerate().map(|(earlier, offset)| offset - earlier).collect();
            text = LineEnding::Lf.apply(&text);
        }
        let mut search = Search { regex, matches: Vec::new(), text, shortened, expands: query.is_regex };
        search.matches = search.regex.find_iter(&search.text).map(|found| search.in_original(found.range())).collect();
        Some(search)
    }

    fn in_original(&self, range: Range<usize>) -> Range<usize> {
        let lengthened = |offset: usize| offset + self.shortened.partition_point(|&end| end < offset);
        lengthened(range.start)..lengthened(range.end)
    }

    fn in_searched(&self, offset: usize) -> usize {
        // The line end at `shortened[n]` is `n` bytes further on in the original.
        let (mut low, mut high) = (0, self.shortened.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.shortened[middle] + middle < offset { low = middle + 1 } else { high = middle }
        }
        offset - low
    }

    /// The index of the first match that starts at or after an offset, going round.
    pub fn first_from(&self, offset: usize) -> Option<usize> {
        self.matches.partition_point(|found| found.start < offset).checked_rem(self.matches.len())
    }

    /// The line, from 0, of a match in a text whose lines end in LF.
    pub fn line_of(&self, index: usize) -> usize {
        memchr::memchr_iter(b'\n', &self.text.as_bytes()[..self.matches[index].start]).count()
    }

    pub fn within(&self, range: Range<usize>) -> &[Range<usize>] {
        let later = &self.matches[self.matches.partition_point(|found| found.end <= range.start)..];
        &later[..later.partition_point(|found| found.start < range.end)]
    }
}

impl Editing<'_> {
    /// Replaces one match of a search of the present text, and leaves the cursor after it.
    pub fn replace_match(&mut self, search: &Search, index: usize, typed: &str) {
        let found = &search.matches[index];
        let text = self.replacement(search, found, &self.template(search, typed));
        self.select(Selection::of(found.clone()));
        self.replace(found.clone(), &text, EditKind::Other);
    }

    pub fn replace_matches(&mut self, search: &Search, typed: &str) {
        let template = self.template(search, typed);
        let edits = search.matches.iter().map(|found| (found.clone(), self.replacement(search, found, &template)));
        let edits = edits.collect();
        self.select(Selection::at(self.cursor()));
        self.replace_ranges(edits);
    }

    fn template(&self, search: &Search, typed: &str) -> Template {
        if search.expands {
            Template::parse(typed, &search.regex, self.line_ending.as_str())
        } else {
            Template::literal(typed)
        }
    }

    fn replacement(&self, search: &Search, found: &Range<usize>, template: &Template) -> String {
        template.expand(
            || search.regex.captures_at(&search.text, search.in_searched(found.start)),
            |group| self.rope.piece(search.in_original(group)).into_owned(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::{Document, Viewed};
    use crate::lang::Language;

    /// Replacing all at once and one by one must agree.
    fn replaced(text: &str, pattern: &str, template: &str) -> String {
        let query = Query { pattern: pattern.to_owned(), matches_case: true, is_regex: true };
        let search = Search::new(&query, text.to_owned()).unwrap();
        let [mut at_once, mut in_turn] = [(); 2].map(|()| Viewed::new(Document::new(text, Language::default())));
        at_once.edit().replace_matches(&search, template);
        (0..search.matches.len()).rev().for_each(|index| in_turn.edit().replace_match(&search, index, template));
        assert_eq!(at_once.document.text(), in_turn.document.text());
        at_once.document.text().to_string()
    }

    #[test]
    fn a_group_ends_where_its_number_or_name_does_and_what_is_no_group_stays() {
        for (template, wanted) in [
            ("$1Sum", "totalSum"),
            ("$1_2", "total_2"),
            ("$10", "total0"),
            ("${1}0$0", "total0total"),
            ("$wordy ${word}", "totaly total"),
            ("$2 $precio $ $$1 ${x}", "$2 $precio $ $1 ${x}"),
        ] {
            assert_eq!(replaced("total", "(?<word>total)", template), wanted);
        }
    }

    #[test]
    fn a_line_end_is_matched_whole_and_written_as_the_files_own() {
        for end in ["\n", "\r\n", "\r"] {
            let text = ["a;", "b;", "", "c"].join(end);
            assert_eq!(replaced(&text, r"\n", " "), "a; b;  c");
            assert_eq!(replaced(&text, r";\s", "."), format!("a.b.{end}c"));
            assert_eq!(replaced(&text, r"([^\n]+)(\n)", "<$1>$2"), format!("<a;>{end}<b;>{end}{end}c"));
            assert_eq!(replaced(&text, "c", r"\tc\n\\n"), text.replace('c', &format!("\tc{end}\\n")));
        }
        assert_eq!(replaced("a\r\nb\r\n", r"\r", ""), "a\nb\n");
    }

    #[test]
    fn without_a_regular_expression_the_replacement_is_as_typed() {
        let mut viewed = Viewed::new(Document::new("a", Language::default()));
        let search = Search::new(&Query { pattern: "a".to_owned(), ..Query::default() }, "a".to_owned()).unwrap();
        viewed.edit().replace_matches(&search, r"$0\n");
        assert_eq!(viewed.document.text(), r"$0\n");
    }
}
