//! The encodings and line ends that files come in. Decoding then encoding gives the same bytes.

use encoding_rs::WINDOWS_1252;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8Bom,
    Utf16Le,
    Utf16Be,
    Utf16LeNoBom,
    Utf16BeNoBom,
    Windows1252,
}

impl Encoding {
    #[cfg(test)]
    pub const ALL: [Encoding; 7] = {
        use Encoding::*;
        [Utf8, Utf8Bom, Utf16Le, Utf16Be, Utf16LeNoBom, Utf16BeNoBom, Windows1252]
    };

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "UTF-8",
            Encoding::Utf8Bom => "UTF-8 BOM",
            Encoding::Utf16Le | Encoding::Utf16LeNoBom => "UTF-16 LE",
            Encoding::Utf16Be | Encoding::Utf16BeNoBom => "UTF-16 BE",
            Encoding::Windows1252 => "Windows-1252",
        }
    }

    /// The byte-order mark that a file starts with.
    pub(super) fn mark(self) -> &'static [u8] {
        match self {
            Encoding::Utf8Bom => b"\xEF\xBB\xBF",
            Encoding::Utf16Le => b"\xFF\xFE",
            Encoding::Utf16Be => b"\xFE\xFF",
            _ => b"",
        }
    }

    /// UTF-16 gains its byte-order mark. The others stay as they are.
    pub fn marked(self) -> Encoding {
        match self {
            Encoding::Utf16LeNoBom => Encoding::Utf16Le,
            Encoding::Utf16BeNoBom => Encoding::Utf16Be,
            other => other,
        }
    }

    /// For UTF-16, how two bytes make a unit.
    pub(super) fn utf16_unit(self) -> Option<fn([u8; 2]) -> u16> {
        match self.marked() {
            Encoding::Utf16Le => Some(u16::from_le_bytes),
            Encoding::Utf16Be => Some(u16::from_be_bytes),
            _ => None,
        }
    }

    /// Fails with the first character that this encoding lacks.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        self.encode_with_strays(text, &[])
    }

    /// In UTF-8, the characters at the offsets `strays` are written as Windows-1252, as they were found.
    pub fn encode_with_strays(self, text: &str, strays: &[usize]) -> Result<Vec<u8>, char> {
        let mut bytes = self.mark().to_vec();
        match self.marked() {
            Encoding::Utf16Le => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Encoding::Utf16Be => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Encoding::Windows1252 => return to_windows_1252(text),
            _ => {
                let mut copied = 0;
                for &offset in strays {
                    let end = text.ceil_char_boundary(offset + 1);
                    let stray = text.get(offset..end).and_then(|character| to_windows_1252(character).ok());
                    if let Some((before, stray)) = text.get(copied..offset).zip(stray) {
                        bytes.extend_from_slice(before.as_bytes());
                        bytes.extend(stray);
                        copied = end;
                    }
                }
                bytes.extend_from_slice(&text.as_bytes()[copied..]);
            }
        }
        Ok(bytes)
    }
}

fn to_windows_1252(text: &str) -> Result<Vec<u8>, char> {
    let mut bytes = vec![0; text.len()];
    match WINDOWS_1252.new_encoder().encode_from_utf8_without_replacement(text, &mut bytes, true) {
        (encoding_rs::EncoderResult::Unmappable(lacking), ..) => Err(lacking),
        (_, _, written) => {
            bytes.truncate(written);
            Ok(bytes)
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnding {
    #[default]
    Lf,
    CrLf,
    Cr,
}

impl LineEnding {
    /// What the system's other editors write.
    pub fn for_new_files() -> LineEnding {
        if crate::sys::files::LINES_END_IN_CRLF { LineEnding::CrLf } else { LineEnding::Lf }
    }

    /// This one, unless the text that it was judged from has no line end to go by.
    pub fn or_for_new_files(self, text: &str) -> LineEnding {
        if text.contains(['\n', '\r']) { self } else { LineEnding::for_new_files() }
    }

    /// The line end that most lines of a text have.
    pub fn of(text: &str) -> LineEnding {
        let bytes = text.as_bytes();
        let pairs = memchr::memmem::find_iter(bytes, b"\r\n").count();
        let alone = |byte: u8| memchr::memchr_iter(byte, bytes).count() - pairs;
        let counts = [(LineEnding::Cr, alone(b'\r')), (LineEnding::CrLf, pairs), (LineEnding::Lf, alone(b'\n'))];
        counts.into_iter().max_by_key(|&(_, count)| count).map(|(ending, _)| ending).unwrap_or_default()
    }

    pub fn as_str(self) -> &'static str {
        match self {
            LineEnding::Lf => "\n",
            LineEnding::CrLf => "\r\n",
            LineEnding::Cr => "\r",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            LineEnding::Lf => "LF",
            LineEnding::CrLf => "CRLF",
            LineEnding::Cr => "CR",
        }
    }

    /// Rewrites every line end of a text as this one.
    pub fn apply(self, text: &str) -> String {
        text.replace("\r\n", "\n").replace(['\r', '\n'], self.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lacking_character_is_named() {
        assert_eq!(Encoding::Windows1252.encode("a→b"), Err('→'));
    }

    #[test]
    fn the_commonest_line_end_wins() {
        assert_eq!(LineEnding::of("a\r\nb\r\nc\n"), LineEnding::CrLf);
        assert_eq!(LineEnding::of("a\rb"), LineEnding::Cr);
        assert_eq!(LineEnding::of("a"), LineEnding::Lf);
    }
}
