//! From a command's `FILE` to its analysis.

use std::path::Path;

use super::CommonOptions;
use crate::lang::{Analysis, Language};
use crate::locale::Phrase;
use crate::source::{self, Decoded};
use crate::sys::stream;

/// What messages call standard input.
pub const STDIN_NAME: &str = "<stdin>";

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn decode(path: &Path) -> Result<Decoded, Phrase> {
    let bytes = if is_stdin(path) { source::read_limited(stream::stdin(None), 0) } else { source::read_bytes(path) };
    bytes.and_then(source::decode).map_err(|error| error.describe(path))
}

pub fn read(path: &Path) -> Result<String, Phrase> {
    decode(path).map(|decoded| decoded.text)
}

pub fn analyse(path: &Path, options: CommonOptions) -> Result<Analysis, Phrase> {
    let decoded = decode(path)?;
    let language = options.language.unwrap_or_else(|| Language::detect(path, &decoded.text));
    let name = if is_stdin(path) { STDIN_NAME.into() } else { path.to_string_lossy() };
    Ok(Analysis::new(decoded.into_source(name), language))
}
