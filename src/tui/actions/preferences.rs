//! Choosing the theme, the locale and a tab's language, and editing the settings.

use std::path::Path;

use crate::editor::Version;
use crate::lang::LANGUAGES;
use crate::locale::{Locale, Msg, phrase};
use crate::source::describe_io;
use crate::tui::app::App;
use crate::tui::keymap::Keymap;
use crate::tui::overlay::{Item, Picker};
use crate::tui::settings::{self, Settings};
use crate::tui::theme::Theme;

impl App {
    fn use_theme(&mut self, name: &str) {
        self.problems.clear();
        self.theme = Theme::load(name, self.folders.settings.as_deref(), self.depth, &mut self.problems);
    }

    fn store_setting(&mut self, name: &str, value: &str) {
        if let Some(folder) = self.folders.settings.clone()
            && let Err(error) = settings::store(&folder, name, value)
        {
            let reason = if error.kind() == std::io::ErrorKind::InvalidData {
                Msg::ReasonBadSettings.into()
            } else {
                describe_io(&error)
            };
            self.warn(phrase!(CannotWrite, path = "config.toml", reason = reason));
        }
    }

    pub(super) fn pick_theme(&mut self) {
        let names = Theme::names(self.folders.settings.as_deref());
        let (original, previewed) = (self.theme.name.clone(), names.clone());
        let items = names.iter().map(|name| Item::new(name, "")).collect();
        let current = names.iter().position(|name| *name == original).unwrap_or(0);
        let picker = Picker::new(Msg::CommandPickTheme, items, move |app, index| {
            app.use_theme(&names[index]);
            app.show_problems();
            app.store_setting("theme", &names[index]);
        });
        self.show(
            picker
                .starting_at(current)
                .previewing(move |app, index| app.use_theme(index.map_or(&original, |index| &previewed[index]))),
        );
    }

    pub(super) fn pick_locale(&mut self) {
        let items = Locale::ALL.map(|locale| Item::new(Msg::LocaleName.get(locale), locale.id())).into();
        let picker = Picker::new(Msg::CommandPickLocale, items, |app, index| {
            (app.locale, app.chosen_locale) = (Locale::ALL[index], None);
            app.store_setting("locale", app.locale.id());
        });
        self.show(picker.starting_at(self.locale as usize));
    }

    pub(super) fn pick_language(&mut self) {
        let items =
            LANGUAGES.iter().map(|language| Item::new(language.name, format!(".{}", language.extension))).collect();
        let current = LANGUAGES.iter().position(|language| language == self.tab().document.language()).unwrap_or(0);
        let picker = Picker::new(Msg::CommandPickLanguage, items, |app, index| {
            let (language, place, document) = (&LANGUAGES[index], app.active, &app.tab().document);
            if document.path().is_none() && document.version() == Version::default() {
                // A starter program that nobody has touched becomes the other language's.
                app.tab_mut().title.clear();
                app.new_tab(language);
                return app.move_last_tab_over(place);
            }
            app.tab_mut().document.set_language(language);
            app.tab_mut().title = Path::new(&app.tab().title).with_extension(language.extension).display().to_string();
        });
        self.show(picker.starting_at(current));
    }

    /// A missing file opens as a commented template, to be saved or not.
    pub(super) fn open_settings(&mut self) {
        let Some(folder) = self.folders.settings.clone() else { return self.warn(Msg::NoHomeFolder) };
        let _ = std::fs::create_dir_all(&folder);
        let path = settings::path_in(&folder);
        self.open(&path);
        let template = Msg::SettingsTemplate.get(self.locale);
        if self.tab().document.is_at(&path) && self.tab().document.text().len_bytes() == 0 {
            self.edit(|document| {
                document.paste(template);
                document.go_to(1, 1);
            });
        }
    }

    /// Saving the settings or a theme applies it at once.
    pub(super) fn reload_settings_if_at(&mut self, saved: &Path) {
        if !self.folders.settings.as_ref().is_some_and(|folder| saved.starts_with(folder)) {
            return;
        }
        let mut problems = Vec::new();
        self.settings = Settings::load(self.folders.settings.as_deref(), &mut problems);
        self.use_theme(&self.settings.theme.clone().unwrap_or_else(|| Theme::default_name(self.depth).to_owned()));
        self.problems.extend(problems);
        self.keymap = Keymap::new(&self.settings.keys, self.profile.family);
        self.locale = self.chosen_locale.or(self.settings.locale).unwrap_or_else(Locale::from_environment);
        let mut tabs = std::mem::take(&mut self.tabs);
        tabs.iter_mut().for_each(|tab| self.configure(&mut tab.document));
        self.tabs = tabs;
        self.show_problems();
    }
}
