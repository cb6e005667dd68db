//! What the environment says about the terminal. It is never asked itself: start-up must not wait for a slow link.

use encoding_rs::{Encoding, WINDOWS_1252};

use super::{Key, KeyCode};

/// How characters outside ASCII travel to and from the terminal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Utf8,
    /// One byte for each character, as in Latin-1.
    Legacy(&'static Encoding),
    /// ASCII itself, or a charset of which only that part is understood.
    Ascii,
}

impl Charset {
    /// A locale that names no charset, such as `C`, counts as UTF-8: that is what nearly every terminal speaks.
    fn of_locale(locale: &str) -> Charset {
        let (locale, modifier) = locale.split_once('@').unwrap_or((locale, ""));
        let name = match locale.split_once('.') {
            Some((_, name)) => name.to_ascii_lowercase(),
            None if modifier == "euro" => "iso-8859-15".to_owned(),
            None => return Charset::Utf8,
        };
        // The web's names, which `for_label` knows, take ASCII for Windows-1252.
        let is_ascii = name.contains("ascii") || name.starts_with("ansi");
        match Encoding::for_label(name.as_bytes()) {
            Some(encoding) if encoding == encoding_rs::UTF_8 => Charset::Utf8,
            Some(encoding) if encoding.is_single_byte() && !is_ascii => Charset::Legacy(encoding),
            _ => Charset::Ascii,
        }
    }

    /// Bytes that should be UTF-8 and are not come from a Latin-1 terminal, whatever the locale says.
    pub fn decode(self, bytes: &[u8]) -> String {
        let encoding = match (self, str::from_utf8(bytes)) {
            (Charset::Legacy(encoding), _) => encoding,
            (_, Ok(text)) => return text.to_owned(),
            (_, Err(_)) => {
                let pieces = bytes.utf8_chunks().map(|chunk| {
                    chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
                });
                return pieces.collect();
            }
        };
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    }

    /// The byte of a character in a legacy charset. Those below 0xA0 are left out: a terminal may obey them.
    pub fn byte_of(self, character: char) -> Option<u8> {
        let Charset::Legacy(encoding) = self else { return None };
        match *encoding.encode(character.encode_utf8(&mut [0; 4])).0 {
            [byte @ 0xA0..=0xFF] => Some(byte),
            _ => None,
        }
    }
}

/// Terminals that give the same bytes different meanings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Family {
    /// xterm, and those that often call themselves so, such as PuTTY and rxvt.
    #[default]
    Common,
    LinuxConsole,
    MacTerminal,
}

impl Family {
    /// The key that sends the code of F13 to F20, which few keyboards have.
    pub fn key_sent_as(self, function: u8) -> Key {
        let distance = match self {
            Family::Common => 10,
            Family::LinuxConsole => 12,
            Family::MacTerminal => 8,
        };
        Key::shift(KeyCode::F(function - distance))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// `TERM`.
    pub name: String,
    pub family: Family,
    pub charset: Charset,
    /// It runs in a tmux of this machine, which can be given commands.
    pub is_in_tmux: bool,
    /// The user sits at this machine, and its clipboard can be read and set without the terminal.
    pub has_own_clipboard: bool,
}

impl Profile {
    pub fn detect() -> Profile {
        let variable = |name: &str| std::env::var(name).unwrap_or_default();
        let profile = Profile::from_variables(variable);
        if cfg!(windows) {
            // A console has Unicode, whatever locale a Unix-like shell has left in the environment.
            let has_own_clipboard = variable("SSH_CONNECTION").is_empty();
            return Profile { charset: Charset::Utf8, is_in_tmux: false, has_own_clipboard, ..profile };
        }
        profile
    }

    pub fn from_variables(variable: impl Fn(&str) -> String) -> Profile {
        let name = variable("TERM");
        let family = if name.starts_with("linux") {
            Family::LinuxConsole
        } else if name.starts_with("nsterm") || variable("TERM_PROGRAM") == "Apple_Terminal" {
            Family::MacTerminal
        } else {
            Family::Common
        };
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().map(&variable).find(|value| !value.is_empty());
        let charset = Charset::of_locale(&locale.unwrap_or_default());
        Profile { name, family, charset, is_in_tmux: !variable("TMUX").is_empty(), has_own_clipboard: false }
    }

    /// Whether it can move its cursor, which a teletype or an editor's shell window cannot.
    pub fn can_draw(&self) -> bool {
        !matches!(self.name.as_str(), "dumb" | "unknown")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_locale_that_names_another_charset_leaves_utf8() {
        for locale in ["", "C", "POSIX", "UTF-8", "es_GT", "es_GT.UTF-8", "es_ES.utf8@valencia"] {
            assert_eq!(Charset::of_locale(locale), Charset::Utf8, "{locale}");
        }
        for locale in ["es_MX.ISO-8859-1", "es_MX.iso88591", "es_ES.ISO8859-15@euro", "es_ES@euro", "es_AR.CP1252"] {
            assert_eq!(Charset::of_locale(locale).byte_of('ñ'), Some(0xF1), "{locale}");
        }
        for locale in ["en_US.US-ASCII", "C.ANSI_X3.4-1968", "ja_JP.eucJP"] {
            assert_eq!(Charset::of_locale(locale), Charset::Ascii, "{locale}");
        }
    }

    #[test]
    fn no_character_becomes_a_byte_that_a_terminal_obeys() {
        let latin1 = Charset::of_locale("es_MX.ISO-8859-1");
        assert_eq!(['›', '…', '→'].map(|character| latin1.byte_of(character)), [None; 3]);
    }
}
