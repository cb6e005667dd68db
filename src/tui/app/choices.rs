//! The lists to choose from, and what choosing a preference does.

use std::path::Path;

use super::desk::Desk;
use super::workspace::Workspace;
use crate::editor::short_name;
use crate::ide::manual::EXAMPLES;
use crate::lang::{LANGUAGES, Language};
use crate::locale::{Locale, Msg};
use crate::tui::effect::{FileEffect, PreferenceEffect};
use crate::tui::popups::{Item, Picker};
use crate::tui::preferences::Preferences;
use crate::tui::tab::Tab;
use crate::tui::theme::Theme;

pub fn tabs(tabs: &[Tab], active: usize) -> Picker {
    let item = |tab: &Tab| {
        Item::new(tab.name(), tab.document.path().and_then(Path::parent).map(short_name).unwrap_or_default())
    };
    Picker::new(Msg::CommandPickTab, tabs.iter().map(item).collect(), |index| FileEffect::Activate(index).into())
        .starting_at(active)
}

pub fn themes(preferences: &Preferences) -> Picker {
    let names = Theme::names(preferences.folder());
    let (original, previewed) = (preferences.theme.name.clone(), names.clone());
    let items = names.iter().map(|name| Item::new(name, "")).collect();
    let current = names.iter().position(|name| *name == original).unwrap_or(0);
    let preview = move |index: Option<usize>| {
        PreferenceEffect::PreviewTheme(index.map_or(&original, |index| &previewed[index]).clone()).into()
    };
    Picker::new(Msg::CommandPickTheme, items, move |index| PreferenceEffect::ChooseTheme(names[index].clone()).into())
        .starting_at(current)
        .previewing(preview)
}

pub fn locales(current: Locale) -> Picker {
    let items = Locale::ALL.map(|locale| Item::new(Msg::LocaleName.get(locale), locale.id())).into();
    Picker::new(Msg::CommandPickLocale, items, |index| PreferenceEffect::ChooseLocale(Locale::ALL[index]).into())
        .starting_at(current as usize)
}

pub fn languages(current: &Language) -> Picker {
    let items = LANGUAGES.iter().map(|language| Item::new(language.name, format!(".{}", language.extension))).collect();
    Picker::new(Msg::CommandPickLanguage, items, |index| FileEffect::SetLanguage(&LANGUAGES[index]).into())
        .starting_at(LANGUAGES.iter().position(|language| language == current).unwrap_or(0))
}

/// Those of the current language come first.
pub fn examples(current: &Language) -> Picker {
    let mut examples: Vec<_> =
        EXAMPLES.iter().map(|&(name, text)| (name, text, Language::detect(Path::new(name), text))).collect();
    examples.sort_by_key(|&(.., language)| language != current);
    let items = examples.iter().map(|&(name, _, language)| Item::new(name, language.name)).collect();
    Picker::new(Msg::CommandOpenExample, items, move |index| {
        FileEffect::OpenExample { name: examples[index].0.to_owned(), text: examples[index].1.to_owned() }.into()
    })
}

pub fn apply(effect: PreferenceEffect, workspace: &mut Workspace, desk: &mut Desk) {
    let (preferences, mut problems) = (&mut desk.preferences, Vec::new());
    match effect {
        PreferenceEffect::PreviewTheme(name) => _ = preferences.use_theme(&name),
        PreferenceEffect::ChooseTheme(name) => {
            problems = preferences.use_theme(&name);
            problems.extend(preferences.store("theme", &name).err());
        }
        PreferenceEffect::ChooseLocale(locale) => {
            preferences.use_locale(locale);
            problems.extend(preferences.store("locale", locale.id()).err());
        }
        PreferenceEffect::FileSaved(path) if preferences.folder().is_some_and(|folder| path.starts_with(folder)) => {
            preferences.reload(&mut problems);
            workspace.configure(&preferences.settings);
        }
        PreferenceEffect::FileSaved(_) => {}
    }
    desk.show_problems(problems);
}
