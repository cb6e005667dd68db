//! The encodings and line ends that files come in. Decoding then encoding gives the same bytes.

use encoding_rs::WINDOWS_1252;
use serde::{Deserialize, Serialize};

use super::ReadError;

const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8Bom,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

impl Encoding {
    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "UTF-8",
            Encoding::Utf8Bom => "UTF-8 BOM",
            Encoding::Utf16Le => "UTF-16 LE",
            Encoding::Utf16Be => "UTF-16 BE",
            Encoding::Windows1252 => "Windows-1252",
        }
    }

    /// Fails with the first character that this encoding lacks.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let units = || [0xFEFF].into_iter().chain(text.encode_utf16());
        match self {
            Encoding::Utf8 => Ok(text.as_bytes().to_vec()),
            Encoding::Utf8Bom => Ok([UTF8_BOM, text.as_bytes()].concat()),
            Encoding::Utf16Le => Ok(units().flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16Be => Ok(units().flat_map(u16::to_be_bytes).collect()),
            Encoding::Windows1252 => {
                let mut bytes = vec![0; text.len()];
                let mut encoder = WINDOWS_1252.new_encoder();
                match encoder.encode_from_utf8_without_replacement(text, &mut bytes, true) {
                    (encoding_rs::EncoderResult::Unmappable(lacking), ..) => Err(lacking),
                    (_, _, written) => {
                        bytes.truncate(written);
                        Ok(bytes)
                    }
                }
            }
        }
    }
}

/// Decodes UTF-8, UTF-16 with a byte-order mark, or else Windows-1252.
pub fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), ReadError> {
    let (text, encoding) = match bytes.as_slice() {
        [0xFF, 0xFE, rest @ ..] => (utf16(rest, u16::from_le_bytes), Encoding::Utf16Le),
        [0xFE, 0xFF, rest @ ..] => (utf16(rest, u16::from_be_bytes), Encoding::Utf16Be),
        [0xEF, 0xBB, 0xBF, rest @ ..] => (String::from_utf8(rest.to_vec()).ok(), Encoding::Utf8Bom),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (Some(text), Encoding::Utf8),
            Err(error) => {
                let text = WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0;
                (Some(text.into_owned()), Encoding::Windows1252)
            }
        },
    };
    let text = text.ok_or(ReadError::Damaged(encoding))?;
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(if is_unmarked_utf16(&text) { ReadError::UnmarkedUtf16 } else { ReadError::Binary });
    }
    if encoding == Encoding::Windows1252 && is_mostly_noise(&text) {
        return Err(ReadError::Binary);
    }
    Ok((text, encoding))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks::<2>() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>().ok()
}

fn is_unmarked_utf16(text: &str) -> bool {
    let head: Vec<char> = text.chars().take(64).collect();
    let alternates = |zero: usize| head.iter().enumerate().all(|(at, &c)| (c == '\0') == (at % 2 == zero));
    head.len() >= 4 && (alternates(0) || alternates(1))
}

/// Random bytes are about one part in eight control characters; text has next to none.
fn is_mostly_noise(text: &str) -> bool {
    let controls = text.chars().filter(|c| c.is_control() && !c.is_ascii_whitespace()).count();
    controls >= 4 && controls * 20 > text.chars().count()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnding {
    #[default]
    Lf,
    CrLf,
    Cr,
}

impl LineEnding {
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
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn each_encoding_is_recognised() {
        use Encoding::*;
        for encoding in [Utf8, Utf8Bom, Utf16Le, Utf16Be, Windows1252] {
            let (text, found) = decode(encoding.encode("año €\r\n").unwrap()).unwrap();
            assert_eq!((text.as_str(), found), ("año €\r\n", encoding));
        }
    }

    #[test]
    fn a_lacking_character_is_named() {
        assert_eq!(Encoding::Windows1252.encode("a→b"), Err('→'));
    }

    #[test]
    fn what_is_not_text_is_refused_by_its_cause() {
        assert!(matches!(decode(b"\x7fELF\0\0".to_vec()), Err(ReadError::Binary)));
        assert!(matches!(decode(b"i\0n\0t\0".to_vec()), Err(ReadError::UnmarkedUtf16)));
        assert!(matches!(decode(b"\xff\xfea".to_vec()), Err(ReadError::Damaged(Encoding::Utf16Le))));
    }

    #[test]
    fn the_commonest_line_end_wins() {
        assert_eq!(LineEnding::of("a\r\nb\r\nc\n"), LineEnding::CrLf);
        assert_eq!(LineEnding::of("a\rb"), LineEnding::Cr);
        assert_eq!(LineEnding::of("a"), LineEnding::Lf);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(512))]
        #[test]
        fn what_decodes_encodes_to_the_same_bytes(
            mark in prop::sample::select(vec![&b""[..], UTF8_BOM, b"\xff\xfe", b"\xfe\xff"]),
            body in prop::collection::vec(1..=255_u8, 0..12),
        ) {
            let bytes = [mark, &body].concat();
            if let Ok((text, encoding)) = decode(bytes.clone()) {
                prop_assert_eq!(encoding.encode(&text), Ok(bytes));
            }
        }
    }
}
