//! Opening the reports, and exporting them.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::lang::Analysis;
use crate::locale::{Locale, Msg, phrase};
use crate::report::{Format, Report, RunFacts, Subject};
use crate::source::describe_io;
use crate::sys::files::{Audience, temporary};
use crate::tui::app::App;
use crate::tui::overlay::{Dialog, Item, Picker, TablePopup, TreePopup};

/// What a popup reports on. It keeps its own, in case the tab is reloaded beneath it.
#[derive(Clone)]
pub struct Reported {
    pub subject: Subject,
    pub analysis: Arc<Analysis>,
    run: RunFacts,
}

impl Reported {
    pub fn report(&self, locale: Locale) -> Report<'_> {
        Report { analysis: &self.analysis, run: &self.run, locale }
    }
}

/// Never replaces a file: a taken name gets a number.
fn create_export(folder: &Path, stem: &str, extension: &str, text: &str) -> io::Result<PathBuf> {
    let mut file = temporary(folder, ".", "", Audience::Usual)?;
    file.write_all(text.as_bytes())?;
    let numbered = (2..).map(|number: usize| format!("{stem}-{number}.{extension}"));
    let free = [format!("{stem}.{extension}")]
        .into_iter()
        .chain(numbered)
        .map(|name| folder.join(name))
        .find(|path| path.symlink_metadata().is_err());
    let path = free.unwrap_or_default();
    file.persist_noclobber(&path)?;
    Ok(path)
}

impl App {
    pub(super) fn open_report(&mut self, subject: Subject) {
        self.when_analysed(move |app| {
            let (tab, locale) = (app.tab(), app.locale);
            let Some(analysis) = tab.current_analysis().cloned() else { return };
            let reported = Reported { subject, analysis, run: tab.current_run().cloned().unwrap_or_default() };
            match subject {
                Subject::Ast => app.show(TreePopup::new(reported, tab.view.cursor(), locale)),
                _ => app.show(TablePopup::new(reported, locale)),
            }
        });
    }

    pub fn pick_export(&mut self, reported: Reported) {
        let about = |format: Format| match format {
            Format::Html => Msg::FormatHtml,
            Format::Text => Msg::FormatText,
            Format::Json => Msg::FormatJson,
            Format::Svg => Msg::FormatSvg,
            Format::Dot => Msg::FormatDot,
        };
        let formats = reported.subject.formats();
        let items = formats
            .iter()
            .map(|&format| Item::new(about(format).get(self.locale), format!(".{}", format.extension())))
            .collect();
        self.show(Picker::new(Msg::TitleExport, items, move |app, index| app.export(&reported, formats[index])));
    }

    fn export(&mut self, reported: &Reported, format: Format) {
        let (folder, name) = (self.folder_of_tab(), self.tab().name());
        let stem = format!("{}-{}", Path::new(&name).file_stem().unwrap_or_default().display(), reported.subject.id());
        let text = reported.report(self.locale).render(reported.subject, format);
        let message = match create_export(&folder, &stem, format.extension(), &text) {
            Ok(path) => phrase!(Exported, path = path.display().to_string()),
            Err(error) => {
                phrase!(CannotWrite, path = folder.join(stem).display().to_string(), reason = describe_io(&error))
            }
        };
        self.show(Dialog::new(Msg::TitleExport, message).choice(Msg::ChoiceOk, |_| {}));
    }
}
