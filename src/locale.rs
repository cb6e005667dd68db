//! The two interface languages, and messages as data that can be shown in either.

use std::borrow::Cow;

include!(concat!(env!("OUT_DIR"), "/messages.rs"));

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Locale {
    #[default]
    English,
    Spanish,
}

impl Locale {
    pub const ALL: [Locale; 2] = [Locale::English, Locale::Spanish];

    pub fn id(self) -> &'static str {
        match self {
            Locale::English => "en",
            Locale::Spanish => "es",
        }
    }

    pub fn from_id(id: &str) -> Option<Locale> {
        Locale::ALL.into_iter().find(|locale| locale.id().eq_ignore_ascii_case(id))
    }

    /// The first of `LC_ALL`, `LC_MESSAGES` and `LANG` that is set decides, or else the system's own language.
    pub fn from_environment() -> Locale {
        ["LC_ALL", "LC_MESSAGES", "LANG"]
            .into_iter()
            .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()))
            .or_else(crate::sys::user::language)
            .and_then(|value| Locale::from_id(value.split(['_', '-', '.', '@']).next()?))
            .unwrap_or_default()
    }
}

/// One template in every locale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Translations(pub [&'static str; 2]);

impl Translations {
    pub fn get(self, locale: Locale) -> &'static str {
        self.0[locale as usize]
    }
}

impl Msg {
    pub fn get(self, locale: Locale) -> &'static str {
        TABLE[self as usize].get(locale)
    }
}

/// What fills a placeholder: the user's own text, or another message.
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Plain(Cow<'static, str>),
    Phrase(Phrase),
    /// A template from outside the table of messages, such as an error's, with its own arguments.
    Template(Translations, Arguments),
}

pub type Arguments = Vec<(&'static str, Argument)>;

impl From<&str> for Argument {
    fn from(text: &str) -> Argument {
        Argument::Plain(text.to_owned().into())
    }
}

impl From<Phrase> for Argument {
    fn from(phrase: Phrase) -> Argument {
        Argument::Phrase(phrase)
    }
}

impl From<Msg> for Argument {
    fn from(message: Msg) -> Argument {
        Argument::Phrase(message.into())
    }
}

macro_rules! plain_arguments {
    ($($source:ty),*) => {$(
        impl From<$source> for Argument {
            fn from(value: $source) -> Argument {
                Argument::Plain(value.to_string().into())
            }
        }
    )*};
}
plain_arguments!(String, &String, char, usize, u32, u64, i64);

/// A message with its arguments, not yet in any locale.
#[derive(Clone, Debug, PartialEq)]
pub struct Phrase {
    pub message: Msg,
    pub arguments: Arguments,
}

impl From<Msg> for Phrase {
    fn from(message: Msg) -> Phrase {
        Phrase { message, arguments: Vec::new() }
    }
}

impl Phrase {
    pub fn render(&self, locale: Locale) -> String {
        fill(self.message.get(locale), &self.arguments, locale)
    }
}

/// Replaces `{name}` with its argument, and `{name|one|many}` with the word that fits its number.
/// Any other brace is ordinary text, because messages talk about braces.
pub fn fill(template: &str, arguments: &[(&'static str, Argument)], locale: Locale) -> String {
    let mut text = String::with_capacity(template.len());
    let mut rest = template;
    while let Some((before, after)) = rest.split_once('{') {
        text.push_str(before);
        let placeholder = after.split_once('}').and_then(|(inside, tail)| {
            let (name, forms) = inside.split_once('|').unwrap_or((inside, ""));
            let (_, argument) = arguments.iter().find(|(known, _)| *known == name)?;
            Some((argument, forms.split_once('|'), tail))
        });
        let Some((argument, forms, tail)) = placeholder else {
            text.push('{');
            rest = after;
            continue;
        };
        match (argument, forms) {
            (Argument::Plain(count), Some((one, many))) => text.push_str(if count == "1" { one } else { many }),
            (Argument::Plain(plain), None) => text.push_str(plain),
            (Argument::Phrase(phrase), _) => join(&mut text, &phrase.render(locale), locale),
            (Argument::Template(template, own), _) => text.push_str(&fill(template.get(locale), own, locale)),
        }
        rest = tail;
    }
    text + rest
}

/// Spanish writes `de el` as `del`, and `a el` as `al`.
fn join(text: &mut String, phrase: &str, locale: Locale) {
    let contracts =
        locale == Locale::Spanish && phrase.starts_with("el ") && (text.ends_with(" de ") || text.ends_with(" a "));
    if contracts {
        text.pop();
    }
    text.push_str(&phrase[usize::from(contracts)..]);
}

/// `phrase!(Saved, name = file)` builds a [`Phrase`]. It compiles only with exactly the message's placeholders.
macro_rules! phrase {
    ($message:ident $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::locale::Phrase {
            message: $crate::locale::Msg::$message,
            arguments: $crate::locale::argument_types::$message { $($name: $crate::locale::Argument::from($value)),* }
                .into_list(),
        }
    };
}

pub(crate) use phrase;

#[cfg(test)]
pub mod tests {
    use std::collections::BTreeSet;

    use super::*;

    pub fn placeholders(template: &str) -> BTreeSet<String> {
        let pattern = regex::Regex::new(r"\{([a-z_]+)(\|[^}]*)?\}").unwrap();
        pattern.captures_iter(template).map(|found| found[1].to_owned()).collect()
    }

    pub fn assert_complete(Translations([english, spanish]): Translations) {
        assert!(!english.is_empty() && !spanish.is_empty(), "{english:?} / {spanish:?}");
        assert_eq!(placeholders(english), placeholders(spanish), "{english:?}");
    }

    #[test]
    fn every_message_is_complete_in_both_languages() {
        TABLE.iter().copied().for_each(assert_complete);
    }

    #[test]
    fn placeholders_are_filled_and_other_braces_stay() {
        let arguments = [("count", 1_usize.into()), ("name", "{count}".into())];
        let text = fill("`{` {count} {count|item|items} in {name} `}`", &arguments, Locale::English);
        assert_eq!(text, "`{` 1 item in {count} `}`");
        let arguments = [("n", 2_usize.into())];
        assert_eq!(fill("{n|item|items}", &arguments, Locale::English), "items");
    }
}
