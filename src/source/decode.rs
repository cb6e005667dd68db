//! From bytes to text: the one place that works out which encoding a file or a stream is in.

use encoding_rs::WINDOWS_1252;

use super::{Encoding, Foreign, ReadError, Source};

/// Up to this many stray bytes for each character that is surely UTF-8 still count as a few.
const STRAYS_PER_SIGN: usize = 4;
/// The Windows-1252 marks that can touch a word's last letter: quotes, dashes, the no-break space and the like.
const AFTER_A_WORD: &[u8] = b"\x85\x91\x92\x93\x94\x96\x97\x99\xA0\xA1\xA9\xAA\xAB\xAE\xB0\xB2\xB4\xB7\xBA\xBB\xBF";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    /// Where the text has a character that a UTF-8 file holds as one Windows-1252 byte, in order.
    pub strays: Vec<usize>,
}

impl Decoded {
    pub fn into_source(self, name: impl Into<String>) -> Source {
        Source::new(name, self.text).with_stray(self.strays.first().copied())
    }

    /// The line, from 1, of the first stray byte.
    pub fn stray_line(&self) -> Option<usize> {
        let &first = self.strays.first()?;
        Some(Source::new("", &self.text[..first]).line_of(first as u32))
    }
}

/// Decodes a program, or any other text that has no use for NUL.
pub fn decode(bytes: Vec<u8>) -> Result<Decoded, ReadError> {
    let decoded = decode_data(bytes)?;
    if memchr::memchr(0, decoded.text.as_bytes()).is_some() { Err(ReadError::Binary) } else { Ok(decoded) }
}

/// Decodes an input or an expected output. It may hold NUL, which a program can print.
pub fn decode_data(mut bytes: Vec<u8>) -> Result<Decoded, ReadError> {
    if let Some(foreign) = Foreign::of(&bytes) {
        return Err(ReadError::Foreign(foreign));
    }
    let encoding = sniff(&bytes);
    bytes.drain(..encoding.mark().len());
    if let Some(unit) = encoding.utf16_unit() {
        let (pairs, rest) = bytes.as_chunks::<2>();
        match char::decode_utf16(pairs.iter().copied().map(unit)).collect() {
            Ok(text) if rest.is_empty() => return Ok(Decoded { text, encoding, strays: Vec::new() }),
            // A short output with a NUL in it only looks like UTF-16.
            _ if encoding.mark().is_empty() && bytes.len() < 16 => return narrow(bytes, Encoding::Utf8),
            _ => return Err(ReadError::Damaged(encoding)),
        }
    }
    narrow(bytes, encoding)
}

/// Decodes what is not UTF-16.
fn narrow(bytes: Vec<u8>, encoding: Encoding) -> Result<Decoded, ReadError> {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return Ok(Decoded { text, encoding, strays: Vec::new() }),
        Err(error) => error.into_bytes(),
    };
    let decoded = if encoding == Encoding::Utf8Bom || Evidence::of(&bytes).favours_utf8() {
        let (text, strays) = utf8_with_strays(&bytes);
        Decoded { text, encoding, strays }
    } else {
        Decoded { text: windows_1252(&bytes), encoding: Encoding::Windows1252, strays: Vec::new() }
    };
    if decoded.text.contains('\0') || is_mostly_noise(&decoded.text) { Err(ReadError::Binary) } else { Ok(decoded) }
}

/// What a byte-order mark or a pattern of zeros says. Plain `Utf8` may yet turn out to be Windows-1252.
pub(super) fn sniff(bytes: &[u8]) -> Encoding {
    let marked = [Encoding::Utf8Bom, Encoding::Utf16Le, Encoding::Utf16Be];
    let marked = marked.into_iter().find(|encoding| bytes.starts_with(encoding.mark()));
    marked.or_else(|| unmarked_utf16(bytes)).unwrap_or_default()
}

/// In UTF-16 one byte of each Latin character is zero, and its side gives the byte order.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    memchr::memchr(0, bytes)?;
    let pairs = bytes.as_chunks::<2>().0;
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let (encoding, high) = if zeros(1) >= zeros(0) { (Encoding::Utf16LeNoBom, 1) } else { (Encoding::Utf16BeNoBom, 0) };
    let latin = || pairs.iter().filter(|pair| pair[high] == 0).map(|pair| pair[1 - high]);
    let controls = latin().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()).count();
    if pairs.contains(&[0, 0]) || controls * 20 > pairs.len() {
        return None;
    }
    // Text in another script has few zeros, but its line ends have them.
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let has_wide_lines = latin().filter(is_line_end).count() * 2 > bytes.iter().copied().filter(is_line_end).count();
    let is_ascii_text = bytes.iter().all(|byte| *byte == 0 || byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    (zeros(high) * 2 > pairs.len() || (has_wide_lines && !is_ascii_text)).then_some(encoding)
}

/// What speaks for and against reading some bytes as UTF-8.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Evidence {
    /// Characters in UTF-8 that nobody would have written as Windows-1252.
    pub signs: usize,
    pub strays: usize,
}

impl Evidence {
    pub fn of(bytes: &[u8]) -> Evidence {
        let mut evidence = Evidence::default();
        for chunk in bytes.utf8_chunks() {
            let valid = chunk.valid();
            let is_sign = |&(at, c): &(usize, char)| !c.is_ascii() && !is_chance(valid.as_bytes(), at, c.len_utf8());
            evidence.signs += valid.char_indices().filter(is_sign).count();
            evidence.strays += chunk.invalid().len();
        }
        evidence
    }

    pub fn favours_utf8(self) -> bool {
        self.strays <= self.signs * STRAYS_PER_SIGN
    }
}

/// Windows-1252 is valid UTF-8 by chance where a word ends in an accent and a mark follows, as in `“SÍ”`.
fn is_chance(bytes: &[u8], at: usize, length: usize) -> bool {
    match bytes[at..at + length] {
        // `Ã”` and `Ã»`, after a capital and before no letter.
        [0xC3, 0x94 | 0xBB] => {
            bytes[..at].last().is_some_and(u8::is_ascii_uppercase)
                && !bytes.get(at + length).is_some_and(u8::is_ascii_alphabetic)
        }
        // These start Latin letters, punctuation and emoji, and hardly ever end a word.
        [0xC2 | 0xC3 | 0xE2 | 0xEF | 0xF0, ..] => false,
        _ => bytes[at + 1..at + length].iter().all(|byte| AFTER_A_WORD.contains(byte)),
    }
}

pub fn windows_1252(bytes: &[u8]) -> String {
    WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
}

/// The text, and where in it each byte that is not UTF-8 has gone.
pub(super) fn utf8_with_strays(bytes: &[u8]) -> (String, Vec<usize>) {
    let (mut text, mut strays) = (String::with_capacity(bytes.len()), Vec::new());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for character in WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0.chars() {
            strays.push(text.len());
            text.push(character);
        }
    }
    (text, strays)
}

/// Random bytes are about one part in eight control characters; text has next to none.
fn is_mostly_noise(text: &str) -> bool {
    let controls = text.chars().filter(|c| c.is_control() && !c.is_ascii_whitespace()).count();
    controls >= 4 && controls * 20 > text.chars().count()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn each_encoding_is_recognised() {
        for encoding in Encoding::ALL {
            let decoded = decode(encoding.encode("año €\r\n").unwrap()).unwrap();
            assert_eq!(decoded, Decoded { text: "año €\r\n".to_owned(), encoding, strays: Vec::new() });
        }
    }

    #[test]
    fn utf16_needs_no_mark_however_it_starts() {
        for encoding in [Encoding::Utf16LeNoBom, Encoding::Utf16BeNoBom] {
            for text in ["7", "\n", "“a” b", "// 日本語のコメントです、一番上\nx\n", "да\n", "😀 ok\n"]
            {
                let decoded = decode(encoding.encode(text).unwrap()).unwrap();
                assert_eq!((decoded.text.as_str(), decoded.encoding), (text, encoding));
            }
        }
    }

    #[test]
    fn a_few_stray_bytes_leave_the_rest_as_utf8() {
        for (bytes, text, strays, line) in [
            (&b"a\xC3\xB1o\r\n\xA9"[..], "año\r\n©", &[6][..], 2),
            (b"\x93\xE1\x94 \xC3\x93", "“á” Ó", &[0, 3, 5], 1),
            (b"\xEF\xBB\xBF\r\ra\xF1o", "\r\raño", &[3], 3),
            (b"n\xCC\x83 \xE2\x82", "n\u{303} â‚", &[4, 6], 1),
            (b"\xE6\x97\xA5\n\x81", "日\n\u{81}", &[4], 2),
        ] {
            let decoded = decode(bytes.to_vec()).unwrap();
            assert_eq!((decoded.text.as_str(), &decoded.strays[..], decoded.stray_line()), (text, strays, Some(line)));
        }
    }

    #[test]
    fn windows_1252_that_is_partly_utf8_by_chance_is_still_recognised() {
        for text in ["©", "“SÍ”", "«AQUÍ» «ASÍ» «CAFÉ»", "“sí…”", "«\u{a0}café\u{a0}»", "“IRMÃ”", "ñ no es Ã±: áéíó"]
        {
            let decoded = decode(Encoding::Windows1252.encode(text).unwrap()).unwrap();
            assert_eq!((decoded.text.as_str(), decoded.encoding), (text, Encoding::Windows1252));
        }
    }

    #[test]
    fn what_is_not_text_is_refused_by_its_cause() {
        for bytes in
            [&b"\x7fELF\0\0"[..], b"\0\x01", b"print(12);\n\0", b"\x01\0\x02\0", b"\xC3\xB1\xFF\x01\x02\x03\x04"]
        {
            assert!(matches!(decode(bytes.to_vec()), Err(ReadError::Binary)), "{bytes:?}");
        }
        assert!(matches!(decode(b"\xff\xfea".to_vec()), Err(ReadError::Damaged(Encoding::Utf16Le))));
        let cut = b"p\0r\0i\0n\0t\0(\x001\0)\0;".to_vec();
        assert!(matches!(decode(cut), Err(ReadError::Damaged(Encoding::Utf16LeNoBom))));
    }

    #[test]
    fn data_may_hold_nul() {
        for text in ["a\0\n", "a\0b\n", "\0\0\0\n", "año \0 \n"] {
            assert_eq!(decode_data(text.into()).unwrap().text, text);
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(2048))]
        #[test]
        fn what_decodes_encodes_to_the_same_bytes(
            encoding in prop::sample::select(&Encoding::ALL),
            pieces in prop::collection::vec(
                prop_oneof![
                    any::<u8>().prop_map(|byte| vec![byte]),
                    prop::sample::select(&["ñ", "a\0", "\0a", "\n"]).prop_map(Vec::from),
                ],
                0..12,
            ),
        ) {
            let bytes = [encoding.mark(), &pieces.concat()].concat();
            if let Ok(Decoded { text, encoding, strays }) = decode_data(bytes.clone()) {
                prop_assert_eq!(encoding.encode_with_strays(&text, &strays), Ok(bytes));
            }
        }
    }
}
