//! Writing a report beside its program.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::editor::nearest_folder;
use crate::lang::Analysis;
use crate::locale::{Locale, Msg, phrase};
use crate::report::{Flowcharts, Format, Subject, TraceFormat, TraceTable};
use crate::source::describe_io;
use crate::sys::files::{Audience, temporary};
use crate::tui::effect::{Effect, Reported};
use crate::tui::popups::{Dialog, Item, Picker};
use crate::tui::tab::Tab;

pub fn formats(reported: Reported, locale: Locale) -> Picker {
    picker(reported.subject.formats(), locale, move |format| Effect::Export(reported.clone(), format))
}

pub fn flowchart_formats(analysis: Arc<Analysis>, locale: Locale) -> Picker {
    picker(&Flowcharts::FORMATS, locale, move |format| Effect::ExportFlowchart(Arc::clone(&analysis), format))
}

fn picker(formats: &'static [Format], locale: Locale, effect: impl Fn(Format) -> Effect + 'static) -> Picker {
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
    Picker::new(Msg::TitleExport, formats.iter().map(item).collect(), move |index| effect(formats[index]))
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

pub fn trace_formats(table: Arc<TraceTable>, locale: Locale) -> Picker {
    let item = |format: TraceFormat| {
        let title = match format {
            TraceFormat::Html => Msg::FormatHtml,
            TraceFormat::Text => Msg::FormatText,
            TraceFormat::Csv => Msg::FormatCsv,
            TraceFormat::Json => Msg::FormatJson,
        };
        Item::new(title.get(locale), format!(".{}", format.extension()))
    };
    Picker::new(Msg::TitleExport, TraceFormat::ALL.map(item).into(), move |index| {
        Effect::ExportTrace(Arc::clone(&table), TraceFormat::ALL[index])
    })
}

pub fn trace(table: &TraceTable, format: TraceFormat, tab: &Tab, locale: Locale) -> Dialog {
    write_beside(tab, Msg::FileNameTrace.get(locale), format.extension(), &table.render_file(format))
}

pub fn export(reported: &Reported, format: Format, tab: &Tab, locale: Locale) -> Dialog {
    let text = reported.report(locale).render(reported.subject, format);
    write_beside(tab, name_of(reported.subject).get(locale), format.extension(), &text)
}

pub fn flowchart(analysis: &Analysis, format: Format, tab: &Tab, locale: Locale) -> Dialog {
    let text = Flowcharts::new(analysis, locale).render(format);
    write_beside(tab, Msg::FileNameFlowchart.get(locale), format.extension(), &text)
}

/// Gives the box that says how it went.
fn write_beside(tab: &Tab, report: &str, extension: &str, text: &str) -> Dialog {
    let (folder, name) = (nearest_folder(tab.document.path()), tab.name());
    let stem = format!("{}-{report}", Path::new(&name).file_stem().unwrap_or_default().display());
    let message = match create(&folder, &stem, extension, text) {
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
