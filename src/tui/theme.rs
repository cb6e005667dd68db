//! Themes: a style for each part of the screen, from the built-in files or the user's own.

use std::path::Path;

use ratatui::style::{Color, Modifier, Style};
use toml::{Table, Value};

use super::colour::{self, Depth};
use super::settings::{FORMAT, read_table};
use crate::diagnostic::Role;
use crate::locale::{Phrase, phrase};

const BUILT_IN: [(&str, &str); 4] = [
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    ("high-contrast", include_str!("../../themes/high-contrast.toml")),
    ("terminal", include_str!("../../themes/terminal.toml")),
];

macro_rules! slots {
    ($($name:ident $id:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Slot { $($name,)* }

        const SLOTS: &[(Slot, &str)] = &[$((Slot::$name, $id),)*];
    };
}

slots! {
    Text "text", Faint "faint", Strong "strong", Accent "accent",
    Error "error", Warning "warning", Success "success",
    Keyword "keyword", Type "type", Function "function", String "string", Number "number", Constant "constant",
    Comment "comment", Operator "operator", Property "property",
    Selection "selection", Match "match", Bracket "bracket", Paused "paused", Changed "changed",
    Bar "bar", Key "key", ActiveTab "active-tab", Popup "popup",
}

impl Slot {
    pub fn from_id(id: &str) -> Option<Slot> {
        SLOTS.iter().find(|(_, known)| *known == id).map(|&(slot, _)| slot)
    }

    pub fn of_role(role: Role) -> Slot {
        match role {
            Role::Plain => Slot::Text,
            Role::Strong => Slot::Strong,
            Role::Faint => Slot::Faint,
            Role::Error => Slot::Error,
            Role::Warning => Slot::Warning,
            Role::Note => Slot::Accent,
            Role::Success => Slot::Success,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Theme {
    pub name: String,
    styles: [Style; SLOTS.len()],
}

impl std::ops::Index<Slot> for Theme {
    type Output = Style;

    fn index(&self, slot: Slot) -> &Style {
        &self.styles[slot as usize]
    }
}

fn built_in(name: &str) -> Option<Table> {
    BUILT_IN.iter().find(|(known, _)| *known == name).and_then(|(_, text)| text.parse().ok())
}

/// Words with spaces between: a colour, `on` and a colour, and attributes.
fn parse_style(text: &str) -> Option<Style> {
    let (mut style, mut words) = (Style::new(), text.split_whitespace());
    while let Some(word) = words.next() {
        style = match word {
            "on" => style.bg(colour::parse(words.next()?)?),
            "bold" => style.add_modifier(Modifier::BOLD),
            "dim" => style.add_modifier(Modifier::DIM),
            "italic" => style.add_modifier(Modifier::ITALIC),
            "underline" => style.add_modifier(Modifier::UNDERLINED),
            "reverse" => style.add_modifier(Modifier::REVERSED),
            _ => style.fg(colour::parse(word)?),
        };
    }
    Some(style)
}

impl Theme {
    pub fn default_name(depth: Depth) -> &'static str {
        if depth >= Depth::Indexed { "dark" } else { "terminal" }
    }

    pub fn names(settings: Option<&Path>) -> Vec<String> {
        let files = settings.and_then(|folder| folder.join("themes").read_dir().ok()).into_iter().flatten().flatten();
        let mut own: Vec<String> =
            files.filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".toml")?.to_owned())).collect();
        own.retain(|name| BUILT_IN.iter().all(|(known, _)| known != name));
        own.sort();
        BUILT_IN.iter().map(|(name, _)| (*name).to_owned()).chain(own).collect()
    }

    /// A user's theme is laid over the built-in one that it names as its `base`.
    pub fn load(name: &str, settings: Option<&Path>, depth: Depth, problems: &mut Vec<Phrase>) -> Theme {
        let own = settings.and_then(|folder| read_table(&folder.join("themes").join(format!("{name}.toml")), problems));
        let named_base = own.as_ref().and_then(|own| own.get("base")?.as_str());
        let base = built_in(named_base.unwrap_or(name));
        if base.is_none() && (own.is_none() || named_base.is_some()) {
            problems.push(phrase!(ThemeUnknown, name = named_base.unwrap_or(name)));
        }
        let mut theme = Theme { name: name.to_owned(), styles: [Style::new(); SLOTS.len()] };
        // Without colours, only the terminal theme's attributes tell things apart.
        let layers = if depth == Depth::None {
            [built_in("terminal"), None]
        } else {
            [base.or_else(|| built_in(Theme::default_name(depth))), own]
        };
        for table in layers.iter().flatten() {
            theme.apply(table, problems);
        }
        theme.fit_to(depth);
        theme
    }

    fn apply(&mut self, table: &Table, problems: &mut Vec<Phrase>) {
        for (key, value) in table {
            match (key.as_str(), value) {
                ("version", &Value::Integer(..=FORMAT)) | ("base", Value::String(_)) => {}
                ("styles", Value::Table(styles)) => {
                    for (id, text) in styles {
                        match Slot::from_id(id).zip(text.as_str().and_then(parse_style)) {
                            Some((slot, style)) => self.styles[slot as usize] = style,
                            None => problems.push(phrase!(ThemeBadEntry, theme = &self.name, name = id)),
                        }
                    }
                }
                _ => problems.push(phrase!(ThemeBadEntry, theme = &self.name, name = key)),
            }
        }
    }

    fn fit_to(&mut self, depth: Depth) {
        for style in &mut self.styles {
            (style.fg, style.bg) = (style.fg.map(|fg| depth.nearest(fg)), style.bg.map(|bg| depth.nearest(bg)));
        }
        // With few colours a highlight's background can fall onto the one beneath it, or onto the text's.
        let beneath = [Slot::Text, Slot::Popup].map(|slot| self[slot].bg.unwrap_or(Color::Reset));
        for (slot, attribute) in [
            (Slot::Selection, Modifier::REVERSED),
            (Slot::Paused, Modifier::REVERSED),
            (Slot::Match, Modifier::UNDERLINED | Modifier::BOLD),
        ] {
            let style = self[slot];
            if style.bg.is_some_and(|bg| beneath.contains(&bg) || (depth == Depth::Sixteen && style.fg.is_none())) {
                self.styles[slot as usize] = Style::new().add_modifier(attribute | style.add_modifier);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_themes_are_whole_and_keep_highlights_visible_at_every_depth() {
        for (name, _) in BUILT_IN {
            assert_eq!(built_in(name).unwrap()["styles"].as_table().unwrap().len(), SLOTS.len(), "{name}");
            for depth in [Depth::True, Depth::Indexed, Depth::Sixteen, Depth::None] {
                let mut problems = Vec::new();
                let theme = Theme::load(name, None, depth, &mut problems);
                assert_eq!(problems, []);
                let on_text = |slot| Style::reset().patch(theme[Slot::Text]).patch(theme[slot]);
                for slot in [Slot::Selection, Slot::Match, Slot::Paused, Slot::Error, Slot::Changed, Slot::Bracket] {
                    assert_ne!(on_text(slot), on_text(Slot::Text), "{name} {depth:?} {slot:?}");
                }
                for &(slot, _) in SLOTS {
                    let style = on_text(slot);
                    assert!(style.fg != style.bg || style.fg == Some(Color::Reset), "{name} {depth:?} {slot:?}");
                }
            }
        }
    }

    #[test]
    fn a_format_1_theme_overrides_its_base_and_names_its_mistakes() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("themes")).unwrap();
        let text = "version = 1\nbase = 'light'\n[styles]\nkeyword = '#010203 on red bold'\nstring = 'purplish'";
        std::fs::write(folder.path().join("themes/mine.toml"), text).unwrap();
        let mut problems = Vec::new();
        let theme = Theme::load("mine", Some(folder.path()), Depth::True, &mut problems);
        assert_eq!(
            theme[Slot::Keyword],
            Style::new().fg(Color::Rgb(1, 2, 3)).bg(Color::Indexed(1)).add_modifier(Modifier::BOLD)
        );
        assert_eq!(theme[Slot::String], Theme::load("light", None, Depth::True, &mut Vec::new())[Slot::String]);
        assert_eq!(problems, [phrase!(ThemeBadEntry, theme = "mine", name = "string")]);
        assert_eq!(Theme::names(Some(folder.path())).last().unwrap(), "mine");
    }
}
