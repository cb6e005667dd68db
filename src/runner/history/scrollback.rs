//! The end of what the console has shown, kept so that it can be shown again as it was earlier.

/// As much as a transcript holds.
const KEPT_BYTES: usize = 2 << 20;
/// What a checkpoint keeps, for when the run has printed too much since.
const TAIL_BYTES: usize = 16 << 10;

#[derive(Clone, Debug, Default)]
pub struct Scrollback {
    bytes: Vec<u8>,
    /// How much came before those.
    lost_bytes: u64,
    lost_lines: usize,
    /// How many line ends there have been in all.
    lines: usize,
}

impl Scrollback {
    pub fn push(&mut self, printed: &[u8]) {
        self.bytes.extend_from_slice(printed);
        self.lines += memchr::memchr_iter(b'\n', printed).count();
        if self.bytes.len() > KEPT_BYTES * 2 {
            *self = self.last(KEPT_BYTES);
        }
    }

    pub fn tail(&self) -> Scrollback {
        self.last(TAIL_BYTES)
    }

    /// At most `count` bytes, from the start of a line if there is one, or else of a character.
    fn last(&self, count: usize) -> Scrollback {
        let mut kept = &self.bytes[self.bytes.len().saturating_sub(count)..];
        if kept.len() < self.bytes.len() {
            let character = || kept.iter().take_while(|&&byte| byte & 0xC0 == 0x80).count();
            kept = &kept[memchr::memchr(b'\n', kept).map_or_else(character, |end| end + 1)..];
        }
        Scrollback {
            bytes: kept.to_vec(),
            lost_bytes: self.end() - kept.len() as u64,
            lost_lines: self.lines - memchr::memchr_iter(b'\n', kept).count(),
            lines: self.lines,
        }
    }

    fn end(&self) -> u64 {
        self.lost_bytes + self.bytes.len() as u64
    }

    /// Goes to the moment at which `tail` was taken, keeping all that it still has from before then.
    pub fn return_to(&mut self, tail: &Scrollback) {
        if self.lost_bytes <= tail.lost_bytes && tail.end() <= self.end() {
            self.bytes.truncate((tail.end() - self.lost_bytes) as usize);
            self.lines = tail.lines;
        } else {
            *self = tail.clone();
        }
    }

    /// What it has, and the number of lines lost before that, if anything was.
    pub fn contents(&self) -> (Vec<u8>, Option<usize>) {
        (self.bytes.clone(), (self.lost_bytes > 0).then_some(self.lost_lines))
    }

    pub fn bytes(&self) -> usize {
        self.bytes.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn after_a_flood_an_early_moment_still_has_its_last_lines_and_their_numbers() {
        let mut scrollback = Scrollback::default();
        let print = |scrollback: &mut Scrollback, lines: std::ops::Range<usize>| {
            lines.for_each(|number| scrollback.push(format!("{number:099}\n").as_bytes()))
        };
        print(&mut scrollback, 0..1000);
        let early = scrollback.tail();
        print(&mut scrollback, 1000..2000);
        scrollback.return_to(&early);
        assert_eq!((scrollback.bytes(), scrollback.contents().1), (100_000, None));
        print(&mut scrollback, 1000..60_000);
        assert!(scrollback.bytes() <= KEPT_BYTES * 2);
        scrollback.return_to(&early);
        let (bytes, lost) = scrollback.contents();
        let numbers: Vec<usize> = str::from_utf8(&bytes).unwrap().lines().map(|line| line.parse().unwrap()).collect();
        assert_eq!(numbers, (lost.unwrap()..1000).collect::<Vec<_>>());
        assert!(numbers.len() > 100);
    }
}
