//! What a code means, with a wrong and a right example.

use super::{Code, Role, StyledLine};
use crate::locale::{Locale, Msg, phrase};

/// `language` is the name of the examples' language.
pub fn explain(code: Code, language: &str, locale: Locale) -> Vec<StyledLine> {
    let entry = code.entry();
    let mut lines = vec![
        StyledLine::new(Role::Strong, format!("{} · {}", code.id(), code.title().get(locale))),
        StyledLine::default(),
        StyledLine::new(Role::Plain, entry.about.get(locale)),
    ];
    for (role, heading, example) in
        [(Role::Error, Msg::ExampleWrong, entry.wrong), (Role::Success, Msg::ExampleRight, entry.right)]
    {
        let heading = phrase!(ExampleHeading, heading = heading, language = language).render(locale);
        lines.extend([StyledLine::default(), StyledLine::new(role, heading)]);
        lines.extend(example.lines().map(|line| StyledLine::new(Role::Plain, format!("    {line}"))));
    }
    lines
}
