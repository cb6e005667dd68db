//! What an output file's extension promises about its content.

use std::path::Path;

use crate::locale::{Msg, Phrase, phrase};
use crate::report::Format;

const PAGES: &[&str] =
    &["pdf", "ps", "eps", "xps", "doc", "docx", "odt", "rtf", "pages", "epub", "tex", "xhtml", "ppt", "pptx", "odp"];
const PICTURES: &[&str] =
    &["png", "jpg", "jpeg", "gif", "bmp", "webp", "tif", "tiff", "ico", "heic", "avif", "svgz", "emf", "wmf", "odg"];
const DATA: &[&str] = &[
    "csv", "tsv", "xls", "xlsx", "ods", "numbers", "xml", "yaml", "yml", "toml", "sqlite", "zip", "gz", "tgz", "bz2",
    "xz", "zst", "tar", "7z", "rar",
];

/// The format for a file: the chosen one, else its extension's, else text. An extension that stands for a format
/// that is not written is refused, because no program would open the file. Any other, such as `.log`, promises nothing.
pub fn format_for(path: &Path, chosen: Option<Format>) -> Result<Format, Phrase> {
    let extension = extension_of(path);
    let advice = match (extension.as_str(), chosen) {
        // SVG is XML, and JSON is YAML.
        ("xml", Some(Format::Svg)) | ("yaml" | "yml", Some(Format::Json)) => None,
        (extension, _) if PAGES.contains(&extension) => Some(Msg::AdvicePages),
        (extension, _) if PICTURES.contains(&extension) => Some(Msg::AdvicePictures),
        (extension, _) if DATA.contains(&extension) => Some(Msg::AdviceData),
        _ => None,
    };
    if let Some(advice) = advice {
        return Err(refusal(path, advice));
    }
    let implied = match extension.as_str() {
        "htm" => Some(Format::Html),
        "gv" => Some(Format::Dot),
        extension => Format::ALL.into_iter().find(|format| format.extension() == extension),
    };
    Ok(chosen.or(implied).unwrap_or(Format::Text))
}

/// Grades come as CSV and XML too, and a worksheet only as CSV.
pub fn check_for_grades(path: &Path, is_worksheet: bool) -> Result<(), Phrase> {
    let extension = extension_of(path);
    let is_refused = match extension.as_str() {
        "csv" => false,
        "xml" | "json" | "html" | "htm" => is_worksheet,
        other => [PAGES, PICTURES, DATA].concat().contains(&other),
    };
    let advice = if is_worksheet { Msg::AdviceWorksheet } else { Msg::AdviceGrades };
    if is_refused { Err(refusal(path, advice)) } else { Ok(()) }
}

fn refusal(path: &Path, advice: Msg) -> Phrase {
    phrase!(
        FormatNotWritten,
        path = path.display().to_string(),
        format = extension_of(path).to_uppercase(),
        advice = advice
    )
}

pub fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
