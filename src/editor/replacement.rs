//! What the replacement of a regular expression's match stands for.
//!
//! The `regex` crate reads `$1Sum` as a group named `1Sum`, and puts nothing for a group that does not exist. Names
//! in programs run on after a group and may hold a `$`, so here whatever names no group stays as it was typed.

use regex::{Captures, Regex};

enum Part {
    Text(String),
    Group(usize),
}

pub struct Template(Vec<Part>);

impl Template {
    pub fn literal(text: &str) -> Template {
        Template(vec![Part::Text(text.to_owned())])
    }

    /// `$1`, `${1}`, `$name` and `${name}` are groups, and `$$` is `$`. `\n`, `\t` and `\\` are as in a pattern.
    pub fn parse(mut text: &str, regex: &Regex, line_end: &str) -> Template {
        let escapes = [("$$", "$"), (r"\\", r"\"), (r"\r\n", "\r\n"), (r"\n", line_end), (r"\t", "\t")];
        let mut parts = Vec::new();
        while let Some(first) = text.chars().next() {
            let escape = escapes.iter().find(|(typed, _)| text.starts_with(typed));
            let group = text.strip_prefix('$').and_then(|rest| group_at(rest, regex));
            let (part, length) = match (escape, group) {
                (Some((typed, meant)), _) => (Part::Text((*meant).to_owned()), typed.len()),
                (None, Some((group, length))) => (Part::Group(group), 1 + length),
                (None, None) => (Part::Text(first.into()), first.len_utf8()),
            };
            parts.push(part);
            text = &text[length..];
        }
        Template(parts)
    }

    /// `groups` is only called if there is need, and `text_of` gives the text of a group's range.
    pub fn expand<'a>(
        &self,
        groups: impl Fn() -> Option<Captures<'a>>,
        text_of: impl Fn(std::ops::Range<usize>) -> String,
    ) -> String {
        let groups = self.0.iter().any(|part| matches!(part, Part::Group(_))).then(groups).flatten();
        let text = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Group(index) => groups
                .as_ref()
                .and_then(|groups| groups.get(*index))
                .map(|found| text_of(found.range()))
                .unwrap_or_default(),
        };
        self.0.iter().map(text).collect()
    }
}

/// The group whose number or name is the longest that starts the text, and the length of that.
fn group_at(text: &str, regex: &Regex) -> Option<(usize, usize)> {
    let spellings = regex.capture_names().enumerate().flat_map(|(index, name)| {
        let bare = [Some(index.to_string()), name.map(str::to_owned)].into_iter().flatten();
        bare.flat_map(|bare| [format!("{{{bare}}}"), bare]).map(move |spelling| (index, spelling))
    });
    let fitting = spellings.filter(|(_, spelling)| text.starts_with(spelling.as_str()));
    fitting.map(|(index, spelling)| (index, spelling.len())).max_by_key(|&(_, length)| length)
}
