use proptest::prelude::*;

use super::*;
use crate::sys::terminal::MouseAction;

fn decoder(variables: &[(&str, &str)]) -> Decoder {
    let variable = |name: &str| variables.iter().find(|(known, _)| *known == name).map_or("", |pair| pair.1).to_owned();
    Decoder::new(&Profile::from_variables(variable))
}

fn name(report: Report) -> String {
    match report {
        Report::Key(key) => {
            let held = [(key.ctrl, "C-"), (key.alt, "A-"), (key.shift, "S-")];
            let prefix: String = held.into_iter().filter(|pair| pair.0).map(|pair| pair.1).collect();
            match key.code {
                KeyCode::Char(character) => format!("{prefix}{character}"),
                KeyCode::F(number) => format!("{prefix}F{number}"),
                code => format!("{prefix}{code:?}"),
            }
        }
        Report::Paste(text) => format!("{text:?}"),
        Report::Mouse { action: MouseAction::Press { shift }, column, row } => format!("Press({shift})@{column},{row}"),
        Report::Mouse { action, column, row } => format!("{action:?}@{column},{row}"),
    }
}

/// Each piece comes after a silence of so many milliseconds, and a long one follows the last.
fn hear(mut decoder: Decoder, pieces: &[(u64, &[u8])]) -> String {
    let mut reports = Vec::new();
    for &(silence, bytes) in pieces.iter().chain(&[(u64::MAX, &b""[..])]) {
        let mut left = Duration::from_millis(silence);
        while let Some(rest) = decoder.patience().and_then(|patience| left.checked_sub(patience)) {
            reports.extend(decoder.give_up());
            left = rest;
        }
        reports.extend(decoder.feed(bytes));
    }
    assert_eq!(decoder.patience(), None);
    reports.into_iter().map(name).collect::<Vec<_>>().join(" ")
}

fn keys(bytes: &[u8]) -> String {
    hear(decoder(&[]), &[(0, bytes)])
}

/// None of them is the start of another, so any run of them has one reading.
const KNOWN: &[(&[u8], &str)] = &[
    (b"a", "a"),
    (b"[", "["),
    (b"~", "~"),
    ("ñ".as_bytes(), "ñ"),
    ("🙂".as_bytes(), "🙂"),
    (b"\r", "Enter"),
    (b"\x13", "C-s"),
    (b"\x7f", "Backspace"),
    (b"\x1bt", "A-t"),
    ("\x1bñ".as_bytes(), "A-ñ"),
    (b"\x1b\r", "A-Enter"),
    (b"\x1b[B", "Down"),
    (b"\x1bOB", "Down"),
    (b"\x1b[1;6C", "C-S-Right"),
    (b"\x1b[Z", "S-Tab"),
    (b"\x1b[3~", "Delete"),
    (b"\x1b[15;2~", "S-F5"),
    (b"\x1bOP", "F1"),
    (b"\x1bO2P", "S-F1"),
    (b"\x1b[1;2R", "S-F3"),
    (b"\x1b[27u", "Esc"),
    (b"\x1b[27;5;47~", "C-/"),
    (b"\x1bOM", "Enter"),
    (b"\x1bOu", "5"),
    // PuTTY, rxvt and the Linux console
    (b"\x1b\x1b[B", "A-Down"),
    (b"\x1b\x1bOD", "A-Left"),
    (b"\x1b\x1b[3~", "A-Delete"),
    (b"\x1b[8$", "S-End"),
    (b"\x1b[8^", "C-End"),
    (b"\x1b[7@", "C-S-Home"),
    (b"\x1b[6^", "C-PageDown"),
    (b"\x1b[c", "S-Right"),
    (b"\x1bOc", "C-Right"),
    (b"\x1b[11~", "F1"),
    (b"\x1b[24$", "S-F12"),
    (b"\x1b[25~", "S-F3"),
    (b"\x1b[28~", "S-F5"),
    (b"\x1b[34~", "S-F10"),
    (b"\x1b[[E", "F5"),
    (b"\x1b[4~", "End"),
    // The mouse, and pastes
    (b"\x1b[<65;10;5M", "WheelDown@9,4"),
    (b"\x1b[<4;1;1M", "Press(true)@0,0"),
    (b"\x1b[<0;300;2m", "Release@299,1"),
    (b"\x1b[M@\xe9#", "Drag@200,2"),
    (b"\x1b[96;3;4M", "WheelUp@2,3"),
    ("\x1b[200~añ\r\x1b[B\x1b[201~".as_bytes(), r#""añ\r\u{1b}[B""#),
    // Of no use, or not known
    (b"\x1b[I", ""),
    (b"\x1b[201~", ""),
    (b"\x1b[999;999z", ""),
    (b"\x1b[99999999999999999999~", ""),
    (b"\x1b[?1;2c", ""),
    (b"\x1b[?2004;1$y", ""),
    (b"\x1b[>0;95;0c", ""),
    (b"\x1b[24;80R", ""),
    (b"\x1b[97;1:3u", ""),
    (b"\x1b[<35;2;2M", ""),
    (b"\x1bOz", ""),
    (b"\x1b]11;rgb:00/00/00\x07", ""),
    (b"\x1bP>|XTerm(390)\x1b\\", ""),
];

#[test]
fn each_sequence_is_its_key_and_swallows_nothing_after_it() {
    for &(bytes, wanted) in KNOWN {
        assert_eq!(keys(&[bytes, b"x"].concat()), format!("{wanted} x").trim_start(), "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_lone_escape_is_a_key_after_a_short_silence() {
    assert!((101..150).contains(&KEY_PATIENCE.as_millis()));
    assert_eq!(hear(decoder(&[]), &[(0, b"\x1b"), (149, b"[B")]), "Esc [ B");
    assert_eq!(keys(b"\x1b\x1b\x1b"), "Esc Esc Esc");
    assert_eq!(keys(b"\x1b\x1bt\x1b\x1b[1;5B\x1b\x1b[<64;1;1M"), "Esc A-t Esc C-Down Esc WheelUp@0,0");
    assert_eq!(keys(b"\x1b\x1b[200~a\x1b[201~"), r#"Esc "a""#);
}

#[test]
fn what_only_starts_like_a_sequence_is_alt_and_typing() {
    assert_eq!([b"\x1b[", b"\x1bO", b"\x1b]"].map(|bytes| keys(bytes)), ["A-[", "A-O", "A-]"]);
    assert_eq!(keys(b"\x1b];\r\x1b[\x13"), "A-] ; Enter A-[ C-s");
}

#[test]
fn a_broken_sequence_is_dropped_but_a_late_end_still_makes_its_key() {
    assert_eq!(keys(b"\x1b[1;\x13\x1b[1\x1b[B"), "C-s Down");
    assert_eq!(hear(decoder(&[]), &[(0, b"\x1b[1;"), (300, b"abc")]), "a b c");
    assert_eq!(hear(decoder(&[]), &[(0, b"\x1b[<65;1"), (900, b"0;5Mx")]), "WheelDown@9,4 x");
}

#[test]
fn a_paste_that_never_ends_keeps_its_text_and_gives_the_keys_back() {
    let cut = |silence| hear(decoder(&[]), &[(0, b"\x1b[200~one\x1b[20"), (silence, b"1~\x13")]);
    assert_eq!([cut(1900), cut(2500)], [r#""one" C-s"#; 2]);
    let stalled = |bytes| hear(decoder(&[]), &[(0, b"\x1b[200~one"), (500, bytes)]);
    assert_eq!([&b"\x13"[..], b"\x1b[B", b"\r"].map(stalled), [r#""one" C-s"#, r#""one" Down"#, r#""one\r""#]);
    assert_eq!(hear(decoder(&[]), &[(0, b"\x1b[200~one\x1b[20"), (2000, b"\x13")]), r#""one" C-s"#);
}

#[test]
fn a_latin1_terminal_loses_no_key_whatever_the_locale_says() {
    for locale in ["es_MX.UTF-8", "es_MX.ISO-8859-1", "C"] {
        let heard = hear(decoder(&[("LANG", locale)]), &[(0, b"a\xf1o\xbf\xe9\x1b[B\x1b[200~s\xed\x1b[201~\xe1")]);
        assert_eq!(heard, r#"a ñ o ¿ é Down "sí" á"#, "{locale}");
    }
    assert_eq!(hear(decoder(&[("LC_ALL", "es_ES.ISO-8859-15")]), &[(0, b"\xd1\xa1\xa4")]), "Ñ ¡ €");
}

#[test]
fn shift_with_a_function_key_depends_on_the_terminal() {
    let heard = |variable| hear(decoder(&[variable]), &[(0, b"\x1b[25~\x1b[31~\x1b[34~\x1b\t")]);
    assert_eq!(heard(("TERM", "rxvt-unicode")), "S-F3 S-F7 S-F10 A-Tab");
    assert_eq!(heard(("TERM", "linux")), "S-F1 S-F5 S-F8 S-Tab");
    assert_eq!(heard(("TERM_PROGRAM", "Apple_Terminal")), "S-F5 S-F9 S-F12 A-Tab");
    assert_eq!(hear(decoder(&[("TERM", "nsterm")]), &[(0, b"\x1bb\x1bf")]), "C-Left C-Right");
}

/// Cuts bytes into pieces of the given lengths, each after its silence.
fn cut<'a>(mut bytes: &'a [u8], cuts: &[(u64, usize)]) -> Vec<(u64, &'a [u8])> {
    let mut pieces = Vec::new();
    for &(silence, length) in cuts.iter().cycle() {
        if bytes.is_empty() {
            break;
        }
        let (piece, rest) = bytes.split_at(length.min(bytes.len()));
        pieces.push((silence, piece));
        bytes = rest;
    }
    pieces
}

proptest! {
    #![proptest_config(crate::testing::seeded(1024))]

    #[test]
    fn keys_cut_anywhere_are_the_same_keys(
        sent in prop::collection::vec(prop::sample::select(KNOWN), 1..20),
        cuts in prop::collection::vec((0..=100_u64, 1..9_usize), 1..30),
    ) {
        let bytes: Vec<u8> = sent.iter().flat_map(|pair| pair.0).copied().collect();
        let wanted: Vec<&str> = sent.iter().map(|pair| pair.1).filter(|name| !name.is_empty()).collect();
        prop_assert_eq!(hear(decoder(&[]), &cut(&bytes, &cuts)), wanted.join(" "));
    }

    #[test]
    fn any_bytes_read_the_same_however_they_are_cut(
        bytes in prop::collection::vec(
            prop_oneof![prop::sample::select(b"\x1b\x1b\x1b[[O]<M;:0125~$u\\".to_vec()), any::<u8>()],
            0..60,
        ),
        cuts in prop::collection::vec((0..=100_u64, 1..5_usize), 1..30),
    ) {
        prop_assert_eq!(hear(decoder(&[]), &cut(&bytes, &cuts)), keys(&bytes));
    }
}
