//! The expected output and the input that go with a program.

use std::path::{Path, PathBuf};

use crate::lang::Language;
use crate::source::{self, Decoded, LineEnding, ReadError, composed};

pub fn read_companion(path: &Path) -> Result<Decoded, ReadError> {
    source::decode_data(source::read_bytes(path)?)
}

/// The `.out` or `.in` beside a program, or where it would be. Its extension may be in capitals, as the program's
/// may. For `NAME.tw.txt` it is `NAME.out`, unless there is a `NAME.tw.out`.
pub fn companion_path(program: &Path, extension: &str) -> PathBuf {
    let mut names = vec![program.to_owned()];
    let is_text = |name: &&PathBuf| name.extension().is_some_and(|last| last.eq_ignore_ascii_case("txt"));
    while let Some(name) = names.last().filter(is_text).filter(|name| Language::from_extension(name).is_some()) {
        names.push(name.with_extension(""));
    }
    let capitals = extension.to_uppercase();
    let mut candidates = names.iter().flat_map(|name| [extension, &capitals].map(|last| name.with_extension(last)));
    candidates.find(|path| path.exists()).unwrap_or_else(|| names[names.len() - 1].with_extension(extension))
}

/// The expected and the actual output as they are compared: with LF line ends and composed accents.
pub fn comparable(expected: &Decoded, output: &[u8]) -> [String; 2] {
    // A short output with NULs in it has the same bytes as UTF-16 without a mark.
    let may_be_misread = output.contains(&0) && expected.encoding != expected.encoding.marked();
    let as_bytes = may_be_misread.then(|| expected.encoding.encode(&expected.text).ok()).flatten();
    [as_bytes.as_deref().unwrap_or(expected.text.as_bytes()), output]
        .map(|bytes| LineEnding::Lf.apply(&composed(&String::from_utf8_lossy(bytes))))
}
