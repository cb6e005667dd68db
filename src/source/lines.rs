//! A program's input, decoded as it comes. It never waits for a byte that the present line can do without.

use std::io::{BufRead, ErrorKind};

use super::decode::{Evidence, sniff, utf8_with_strays, windows_1252};
use super::{Encoding, Foreign, MAX_SOURCE_BYTES, ReadError, composed};

/// The most that is taken from the reader at once.
const CHUNK: usize = 64 << 10;

pub struct InputLines<'a> {
    reader: &'a mut dyn BufRead,
    /// What has arrived, of which the first `used` bytes have been given out.
    pending: Vec<u8>,
    used: usize,
    /// Known once the first line has arrived.
    encoding: Option<Encoding>,
    /// The last line ended in CR, so an LF that comes next is part of that line end.
    follows_cr: bool,
    given: usize,
    evidence: Evidence,
    first_stray_line: Option<usize>,
}

impl<'a> InputLines<'a> {
    pub fn new(reader: &'a mut dyn BufRead) -> InputLines<'a> {
        InputLines {
            reader,
            pending: Vec::new(),
            used: 0,
            encoding: None,
            follows_cr: false,
            given: 0,
            evidence: Evidence::default(),
            first_stray_line: None,
        }
    }

    /// The line, from 1, of the first stray byte, if what has been read is otherwise UTF-8.
    pub fn stray_line(&self) -> Option<usize> {
        self.first_stray_line.filter(|_| self.is_utf8())
    }

    fn is_utf8(&self) -> bool {
        self.encoding == Some(Encoding::Utf8Bom) || self.evidence.favours_utf8()
    }

    /// The next line, without its end and with its accents composed.
    pub fn next_line(&mut self) -> Result<Option<String>, ReadError> {
        if self.encoding.is_none() {
            self.await_first_line()?;
            // One byte cannot tell UTF-16 from the rest, but in either it is an empty line.
            if self.given == 0 && matches!(self.pending[..], [b'\n' | b'\r']) {
                self.given = 1;
                return Ok(Some(String::new()));
            }
            if let Some(foreign) = Foreign::of(&self.pending) {
                return Err(ReadError::Foreign(foreign));
            }
            let encoding = sniff(&self.pending);
            (self.encoding, self.used) = (Some(encoding), encoding.mark().len());
            if self.given == 1 {
                self.take_line()?;
            }
        }
        let Some(line) = self.take_line()? else { return Ok(None) };
        self.given += 1;
        let text = self.decode(line);
        // Files that were joined each bring their own byte-order mark.
        Ok(Some(composed(text.trim_start_matches('\u{feff}')).into_owned()))
    }

    /// Whatever the encoding, a line is not whole before an LF or CR byte has come.
    fn await_first_line(&mut self) -> Result<(), ReadError> {
        if self.given == 1 {
            return self.receive().map(|_| ());
        }
        let mut searched = 0;
        while memchr::memchr2(b'\n', b'\r', &self.pending[searched..]).is_none() && searched < MAX_SOURCE_BYTES {
            searched = self.pending.len();
            if !self.receive()? {
                break;
            }
        }
        Ok(())
    }

    /// Waits for more bytes, and says whether there were any.
    fn receive(&mut self) -> Result<bool, ReadError> {
        self.pending.drain(..std::mem::take(&mut self.used));
        loop {
            match self.reader.fill_buf() {
                Ok(bytes) => {
                    let length = bytes.len().min(CHUNK);
                    self.pending.extend_from_slice(&bytes[..length]);
                    self.reader.consume(length);
                    return Ok(length > 0);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn utf16_unit(&self) -> Option<fn([u8; 2]) -> u16> {
        self.encoding.and_then(Encoding::utf16_unit)
    }

    /// The bytes of the next line. One that outgrows a source file is given in pieces.
    fn take_line(&mut self) -> Result<Option<Vec<u8>>, ReadError> {
        let unit = self.utf16_unit();
        let width = if unit.is_some() { 2 } else { 1 };
        let value = |bytes: &[u8]| unit.map_or(u16::from(bytes[0]), |unit| unit([bytes[0], bytes[1]]));
        let [lf, cr] = [b'\n', b'\r'].map(u16::from);
        let mut length = 0;
        loop {
            let rest = &self.pending[self.used..];
            let mut units = rest[length..].chunks_exact(width).map(value).enumerate();
            match units.find(|&(_, unit)| unit == lf || unit == cr) {
                Some((index, end)) => {
                    let line = rest[..length + index * width].to_vec();
                    self.used += line.len() + width;
                    let is_rest_of_crlf = self.follows_cr && end == lf && line.is_empty();
                    self.follows_cr = end == cr;
                    if !is_rest_of_crlf {
                        return Ok(Some(line));
                    }
                }
                None => {
                    length = rest.len() - rest.len() % width;
                    if length >= MAX_SOURCE_BYTES || !self.receive()? {
                        let line = self.pending[self.used..self.used + length].to_vec();
                        (self.used, self.follows_cr) = (self.used + length, false);
                        return Ok(Some(line).filter(|line| !line.is_empty()));
                    }
                }
            }
        }
    }

    /// The lines to come cannot be asked, so this line and those before it decide between UTF-8 and Windows-1252.
    fn decode(&mut self, line: Vec<u8>) -> String {
        if let Some(unit) = self.utf16_unit() {
            let characters = char::decode_utf16(line.as_chunks::<2>().0.iter().copied().map(unit));
            return characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
        }
        if line.is_ascii() {
            return String::from_utf8(line).unwrap_or_default();
        }
        let own = Evidence::of(&line);
        self.evidence.signs += own.signs;
        self.evidence.strays += own.strays;
        if own.strays > 0 {
            self.first_stray_line.get_or_insert(self.given);
        }
        let is_utf8 = self.is_utf8() || (own.signs > 0 && own.favours_utf8());
        if is_utf8 { utf8_with_strays(&line).0 } else { windows_1252(&line) }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{self, BufReader, Read};

    use proptest::prelude::*;

    use super::*;

    /// A writer that has sent these bytes and now waits for an answer.
    struct Waiting;

    impl Read for Waiting {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(ErrorKind::WouldBlock.into())
        }
    }

    fn all(lines: &mut InputLines) -> Vec<String> {
        std::iter::from_fn(|| lines.next_line().unwrap()).collect()
    }

    #[test]
    fn the_last_line_needs_no_end() {
        for encoding in Encoding::ALL {
            for (text, wanted) in [("", &[][..]), ("7", &["7"]), ("\n", &[""]), ("sí\r\n\r\nb", &["sí", "", "b"])] {
                assert_eq!(all(&mut InputLines::new(&mut &encoding.encode(text).unwrap()[..])), wanted, "{encoding:?}");
            }
        }
    }

    #[test]
    fn accents_are_composed_and_stray_bytes_are_placed() {
        let mut bytes = &b"an\xCC\x83o\n\xC3\xB1 \xA9\n"[..];
        let mut lines = InputLines::new(&mut bytes);
        assert_eq!((all(&mut lines), lines.stray_line()), (vec!["año".to_owned(), "ñ ©".to_owned()], Some(2)));
        let mut bytes = &b"a\xF1o\nS\xCD\x94\n"[..];
        let mut lines = InputLines::new(&mut bytes);
        assert_eq!((all(&mut lines), lines.stray_line()), (vec!["año".to_owned(), "SÍ”".to_owned()], None));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(1024))]
        #[test]
        fn each_line_is_given_as_soon_as_it_has_come_however_it_is_cut(
            encoding in prop::sample::select(&Encoding::ALL),
            ending in prop::sample::select(&["\n", "\r\n", "\r"]),
            wanted in prop::collection::vec(prop::sample::select(&["", "7", "año", "¿sí? €", " a b "]), 1..5),
            chunk in 1..9_usize,
        ) {
            let bytes = encoding.encode(&(wanted.join(ending) + ending)).unwrap();
            let mut reader = BufReader::with_capacity(chunk, bytes.as_slice().chain(Waiting));
            let mut lines = InputLines::new(&mut reader);
            for line in wanted {
                prop_assert_eq!(lines.next_line().unwrap(), Some(line.to_owned()));
            }
            prop_assert!(lines.next_line().is_err());
        }
    }
}
