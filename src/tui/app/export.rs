//! Writing a report beside its program.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::editor::nearest_folder;
use crate::locale::{Locale, Msg, phrase};
use crate::report::{Format, Subject};
use crate::source::describe_io;
use crate::sys::files::{Audience, temporary};
use crate::tui::effect::{Effect, Reported};
use crate::tui::popups::{Dialog, Item, Picker};
use crate::tui::tab::Tab;

pub fn formats(reported: Reported, locale: Locale) -> Picker {
    let item = |&format: &Format| {
        let title = match format {
            Format::Html => Msg::FormatHtml,
            Format::Text => Msg::FormatText,
            Format::Json => Msg::FormatJson,
            Format::Svg => Msg::FormatSvg,
            Format::Dot => Msg::FormatDot,
        };
        Item::new(title.get(locale), format!(".{}", format.extension()))
    };
    let formats = reported.subject.formats();
    Picker::new(Msg::TitleExport, formats.iter().map(item).collect(), move |index| {
        Effect::Export(reported.clone(), formats[index])
    })
}

/// What a report is called in a file's name, where accents would be a nuisance.
fn name_of(subject: Subject) -> Msg {
    match subject {
        Subject::Errors => Msg::FileNameErrors,
        Subject::Symbols => Msg::FileNameSymbols,
        Subject::Ast => Msg::FileNameAst,
        Subject::Tokens => Msg::FileNameTokens,
    }
}

/// Gives the box that says how it went.
pub fn export(reported: &Reported, format: Format, tab: &Tab, locale: Locale) -> Dialog {
    let (folder, name) = (nearest_folder(tab.document.path()), tab.name());
    let stem = format!(
        "{}-{}",
        Path::new(&name).file_stem().unwrap_or_default().display(),
        name_of(reported.subject).get(locale)
    );
    let text = reported.report(locale).render(reported.subject, format);
    let message = match create(&folder, &stem, format.extension(), &text) {
        Ok(path) => phrase!(Exported, path = path.display().to_string()),
        Err(error) => {
            phrase!(CannotWrite, path = folder.join(stem).display().to_string(), reason = describe_io(&error))
        }
    };
    Dialog::new(Msg::TitleExport, message).choice(Msg::ChoiceOk, Effect::Nothing)
}

/// Never replaces a file: a taken name gets a number.
fn create(folder: &Path, stem: &str, extension: &str, text: &str) -> io::Result<PathBuf> {
    let mut file = temporary(folder, ".", "", Audience::Usual)?;
    file.write_all(text.as_bytes())?;
    let mut paths = super::workspace::numbered_names(stem, extension).map(|name| folder.join(name));
    let path = paths.find(|path| path.symlink_metadata().is_err()).unwrap_or_default();
    file.persist_noclobber(&path)?;
    Ok(path)
}
