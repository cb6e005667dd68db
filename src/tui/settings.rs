//! `config.toml`. A bad setting is named and ignored; the others still apply.

use std::io;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::command::Command;
use super::key::Key;
use crate::editor::storage::write_safely;
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::source::{Decoded, Source, read_file};

pub const FORMAT: i64 = 1;

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub theme: Option<String>,
    pub tab_width: usize,
    pub locale: Option<Locale>,
    pub mouse: bool,
    pub close_brackets: bool,
    pub wrap: bool,
    pub history: bool,
    pub keys: Vec<(Key, Option<Command>)>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            theme: None,
            tab_width: 4,
            locale: None,
            mouse: true,
            close_brackets: true,
            wrap: true,
            history: true,
            keys: Vec::new(),
        }
    }
}

pub fn path_in(folder: &Path) -> PathBuf {
    folder.join("config.toml")
}

/// The parts of a TOML file that can be read, with a problem for each line that cannot.
pub fn read_table(path: &Path, problems: &mut Vec<Phrase>) -> Option<Table> {
    match read_file(path) {
        Ok(Decoded { text, .. }) => Some(parse_table(&path.file_name()?.to_string_lossy(), &text, problems)),
        Err(error) => {
            problems.extend((!error.is_missing()).then(|| error.describe(path)));
            None
        }
    }
}

fn parse_table(file: &str, text: &str, problems: &mut Vec<Phrase>) -> Table {
    const MAX_BAD_LINES: usize = 20;
    let mut source = Source::new(file, crate::source::LineEnding::Lf.apply(text));
    for _ in 0..MAX_BAD_LINES {
        let error = match source.text.parse::<Table>() {
            Ok(table) => return table,
            Err(error) => error,
        };
        let line = source.line_of(error.span().map_or(0, |span| span.start.min(source.text.trim_end().len()) as u32));
        let span = source.line_span(line);
        let shown = crate::source::visible::shorten(source.slice(span).trim(), 40).into_owned();
        problems.push(phrase!(SettingsSyntax, file = file, line = line, text = shown));
        if span.start == span.end {
            break;
        }
        source.text.replace_range(span.range(), "");
        source = Source::new(file, source.text);
    }
    Table::new()
}

impl Settings {
    pub fn load(folder: Option<&Path>, problems: &mut Vec<Phrase>) -> Settings {
        let table = folder.and_then(|folder| read_table(&path_in(folder), problems));
        table.map(|table| Settings::from_table(&table, problems)).unwrap_or_default()
    }

    fn from_table(table: &Table, problems: &mut Vec<Phrase>) -> Settings {
        let mut settings = Settings::default();
        for (name, value) in table {
            if let Err(wanted) = settings.set(&name.replace('-', "_"), value, problems) {
                problems.push(match wanted {
                    Some(wanted) => phrase!(SettingInvalid, name = name, wanted = wanted),
                    None => phrase!(SettingUnknown, name = name),
                });
            }
        }
        settings
    }

    /// Fails with what the value should be, or with `None` if there is no such setting.
    fn set(&mut self, name: &str, value: &Value, problems: &mut Vec<Phrase>) -> Result<(), Option<Msg>> {
        match name {
            "version" => _ = value.as_integer().filter(|&version| version <= FORMAT).ok_or(Msg::WantedVersion)?,
            "theme" => self.theme = Some(value.as_str().ok_or(Msg::WantedThemeName)?.to_owned()),
            "tab_width" => {
                self.tab_width =
                    value.as_integer().filter(|width| (1..=16).contains(width)).ok_or(Msg::WantedTabWidth)? as usize
            }
            "locale" => self.locale = Some(value.as_str().and_then(Locale::from_id).ok_or(Msg::WantedLocale)?),
            "mouse" => self.mouse = value.as_bool().ok_or(Msg::WantedSwitch)?,
            "close_brackets" => self.close_brackets = value.as_bool().ok_or(Msg::WantedSwitch)?,
            "wrap" => self.wrap = value.as_bool().ok_or(Msg::WantedSwitch)?,
            "history" => self.history = value.as_bool().ok_or(Msg::WantedSwitch)?,
            "keys" => {
                for (key, command) in value.as_table().ok_or(Msg::WantedTable)? {
                    let id = command.as_str().map_or_else(|| command.to_string(), str::to_owned);
                    match (Key::parse(key), Command::from_id(&id)) {
                        (None, _) => problems.push(phrase!(SettingBadKey, key = key)),
                        (Some(_), None) if id != "none" => problems.push(phrase!(SettingBadCommand, command = id)),
                        (Some(key), command) => self.keys.push((key, command)),
                    }
                }
            }
            _ => return Err(None),
        }
        Ok(())
    }
}

/// Sets one value in the file, keeping the rest as the user wrote it.
pub fn store(folder: &Path, name: &str, value: &str) -> io::Result<()> {
    let path = path_in(folder);
    let text = match read_file(&path) {
        Ok(Decoded { text, .. }) => text,
        Err(error) if error.is_missing() => format!("version = {FORMAT}\n"),
        Err(_) => return Err(io::ErrorKind::InvalidData.into()),
    };
    let mut document: toml_edit::DocumentMut = text.parse().map_err(|_| io::ErrorKind::InvalidData)?;
    let comments = document.get(name).and_then(|old| old.as_value()).map(|old| old.decor().clone());
    let mut new = toml_edit::Value::from(value);
    *new.decor_mut() = comments.unwrap_or_default();
    document[name] = new.into();
    std::fs::create_dir_all(folder)?;
    write_safely(&path, document.to_string().as_bytes(), None).map_err(|error| error.cause)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> (Settings, Vec<String>) {
        let mut problems = Vec::new();
        let table = parse_table("config.toml", text, &mut problems);
        let settings = Settings::from_table(&table, &mut problems);
        (settings, problems.iter().map(|problem| problem.render(Locale::English)).collect())
    }

    #[test]
    fn format_1_is_read_whole() {
        let text = "version = 1\ntheme = 'light'\ntab_width = 2\nlocale = 'es'\nmouse = false\nclose_brackets = false\n\
                    [keys]\n'ctrl+b' = 'run'\nf12 = 'none'";
        let keys = vec![(Key::ctrl('b'), Some(Command::Run)), (Key::parse("f12").unwrap(), None)];
        let theme = Some("light".to_owned());
        let wanted = Settings {
            theme,
            tab_width: 2,
            locale: Some(Locale::Spanish),
            mouse: false,
            close_brackets: false,
            keys,
            ..Settings::default()
        };
        assert_eq!(read(text), (wanted, vec![]));
    }

    #[test]
    fn each_bad_setting_is_named_and_the_rest_apply() {
        let (settings, problems) =
            read("theme = light\ntab_width = 0\ncolour = 1\nmouse = false\n[keys]\nq = 'quit'\nf6 = 'fly'");
        assert_eq!(settings, Settings { mouse: false, ..Settings::default() });
        assert_eq!(problems.len(), 5);
        for name in ["theme = light", "tab_width", "colour", "`q`", "fly"] {
            assert!(problems.iter().any(|problem| problem.contains(name)), "{name}: {problems:?}");
        }
    }

    #[test]
    fn the_template_is_valid_and_changes_nothing() {
        for locale in Locale::ALL {
            assert_eq!(read(Msg::SettingsTemplate.get(locale)), (Settings::default(), vec![]));
        }
    }

    #[test]
    fn storing_a_value_keeps_comments() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(path_in(folder.path()), "# mine\ntheme = 'dark' # at night\n[keys]\n").unwrap();
        store(folder.path(), "theme", "light").unwrap();
        let text = std::fs::read_to_string(path_in(folder.path())).unwrap();
        assert_eq!(text, "# mine\ntheme = \"light\" # at night\n[keys]\n");
    }
}
