//! Find and replace.

use std::ops::Range;

use regex::{Regex, RegexBuilder};

use super::document::{Document, Selection};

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
    text: String,
    expands: bool,
}

impl Search {
    pub fn new(query: &Query, text: String) -> Option<Search> {
        let regex = query.compile().filter(|_| !query.pattern.is_empty())?;
        let matches = regex.find_iter(&text).map(|found| found.range()).collect();
        Some(Search { regex, matches, text, expands: query.is_regex })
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

    /// With a regular expression, `$1` stands for its first group.
    fn replacement(&self, found: &Range<usize>, template: &str) -> String {
        let Some(groups) = self.expands.then(|| self.regex.captures_at(&self.text, found.start)).flatten() else {
            return template.to_owned();
        };
        let mut expanded = String::new();
        groups.expand(template, &mut expanded);
        expanded
    }
}

impl Document {
    /// Replaces one match of a search of the present text, and leaves the cursor after it.
    pub fn replace_match(&mut self, search: &Search, index: usize, template: &str) {
        let found = &search.matches[index];
        self.select(Selection::of(found.clone()));
        self.paste(&search.replacement(found, template));
    }

    pub fn replace_matches(&mut self, search: &Search, template: &str) {
        self.select(Selection::at(self.cursor()));
        self.replace_ranges(
            search.matches.iter().map(|found| (found.clone(), search.replacement(found, template))).collect(),
        );
    }
}
