//! From a command's `FILE` to its analysis.

use std::path::Path;

use super::Shared;
use crate::lang::{Analysis, Language};
use crate::locale::Phrase;
use crate::source::{self, Source};

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn read(path: &Path) -> Result<String, Phrase> {
    let bytes = if is_stdin(path) { source::read_limited(std::io::stdin(), 0) } else { source::read_bytes(path) };
    bytes.and_then(source::decode).map(|(text, _)| text).map_err(|error| error.describe(path))
}

pub fn analyse(path: &Path, shared: Shared) -> Result<Analysis, Phrase> {
    let text = read(path)?;
    let language = shared.language.unwrap_or_else(|| Language::detect(path, &text));
    let name = if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy() };
    Ok(Analysis::new(Source::new(name, text), language))
}
