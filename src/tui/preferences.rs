//! The settings in force, with the keys, the theme and the locale that follow from them.

use std::path::{Path, PathBuf};

use super::colour::Depth;
use super::keymap::Keymap;
use super::settings::{self, Settings};
use super::theme::Theme;
use crate::locale::{Locale, Msg, Phrase, phrase};
use crate::source::describe_io;
use crate::sys::terminal::Family;

pub struct Preferences {
    pub settings: Settings,
    pub keymap: Keymap,
    pub theme: Theme,
    pub locale: Locale,
    /// From the command line, which wins over the settings.
    chosen_locale: Option<Locale>,
    folder: Option<PathBuf>,
    family: Family,
    depth: Depth,
}

impl Preferences {
    pub fn load(
        folder: Option<PathBuf>,
        chosen_locale: Option<Locale>,
        family: Family,
        problems: &mut Vec<Phrase>,
    ) -> Preferences {
        let (settings, depth) = (Settings::load(folder.as_deref(), problems), Depth::detect());
        let theme_name = settings.theme.as_deref().unwrap_or(Theme::default_name(depth));
        Preferences {
            keymap: Keymap::new(&settings.keys, family),
            theme: Theme::load(theme_name, folder.as_deref(), depth, problems),
            locale: chosen_locale.or(settings.locale).unwrap_or_else(Locale::from_environment),
            settings,
            chosen_locale,
            folder,
            family,
            depth,
        }
    }

    pub fn reload(&mut self, problems: &mut Vec<Phrase>) {
        *self = Preferences::load(self.folder.take(), self.chosen_locale, self.family, problems);
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Gives what is wrong with the theme.
    pub fn use_theme(&mut self, name: &str) -> Vec<Phrase> {
        let mut problems = Vec::new();
        self.theme = Theme::load(name, self.folder(), self.depth, &mut problems);
        problems
    }

    pub fn use_locale(&mut self, locale: Locale) {
        (self.locale, self.chosen_locale) = (locale, None);
    }

    pub fn store(&self, name: &str, value: &str) -> Result<(), Phrase> {
        let Some(folder) = self.folder() else { return Ok(()) };
        settings::store(folder, name, value).map_err(|error| {
            let is_malformed = error.kind() == std::io::ErrorKind::InvalidData;
            let reason = if is_malformed { Msg::ReasonBadSettings.into() } else { describe_io(&error) };
            phrase!(CannotWrite, path = "config.toml", reason = reason)
        })
    }
}
