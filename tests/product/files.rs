//! Files and streams as people really have them.

use std::io::{BufRead, BufReader, Read, Write};
#[cfg(unix)]
use std::os::fd::AsFd;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::support::Home;

const ECHO: &str =
    "while (true) { let str line = input(\"\")::str; if (line == \"fin\") { break; } print(\"[\" + line + \"]\"); }";

/// A text in every encoding, and with every line end.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|ending| text.replace('\n', ending)) {
        forms.push(encoding_rs::WINDOWS_1252.encode(&text).0.into_owned());
        for text in [format!("\u{feff}{text}"), decomposed(&text), text] {
            forms.extend([u16::to_le_bytes, u16::to_be_bytes].map(|unit| text.encode_utf16().flat_map(unit).collect()));
            forms.push(text.into_bytes());
        }
    }
    forms
}

fn decomposed(text: &str) -> String {
    text.replace('ñ', "n\u{303}").replace('Ñ', "N\u{303}").replace('í', "i\u{301}")
}

/// The binary, for tests that hold its streams themselves.
fn process(home: &Home, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_typesty"));
    command.env_clear().current_dir(home.path("")).args(arguments.split_whitespace());
    command
}

#[test]
fn a_program_its_input_and_its_expected_output_may_each_be_in_any_form() {
    let home = Home::new();
    let [programs, inputs, outputs] =
        [&format!("print(\"ñ\");\n{ECHO}\n"), "año\n\nsí\nfin\n", "ñ\n[año]\n[]\n[sí]\n"].map(forms);
    for (index, program) in programs.iter().enumerate() {
        home.write(&format!("{index}.eula"), program);
        home.write(&format!("{index}.in"), &inputs[(index + 7) % inputs.len()]);
        home.write(&format!("{index}.out"), &outputs[(index + 13) % outputs.len()]);
    }
    let finished = home.run("test --exact .");
    assert!(finished.out.ends_with("30 passed, 0 failed, 0 skipped\n"), "{}", finished.out);
    assert_eq!(finished.err, "");
}

#[test]
fn stdin_in_any_form_is_answered_while_it_is_still_open() {
    let home = Home::with(&[("a.eula", ECHO)]);
    for bytes in forms("año\n\nsí\n") {
        let mut child =
            process(&home, "run a.eula --timeout 60").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(&bytes).unwrap();
        let answers = BufReader::new(child.stdout.as_mut().unwrap()).lines().take(3).map(Result::unwrap);
        assert_eq!(answers.collect::<Vec<_>>(), ["[año]", "[]", "[sí]"], "{bytes:?}");
        child.kill().unwrap();
        child.wait().unwrap();
    }
}

#[test]
fn a_stray_byte_is_a_warning_with_its_line_everywhere() {
    let home = Home::with(&[("echo.eula", ECHO)]);
    home.write("a.ty", b"print(\"a\xC3\xB1o\");\nprint(\"\xA9\");\n// \xE9\n");
    let finished = home.run("run a.ty");
    assert_eq!((finished.status, finished.out.as_str(), finished.err.matches("W113").count()), (0, "año\n©\n", 1));
    assert!(finished.err.contains("a.ty:2:8"), "{}", finished.err);
    for command in ["check", "report errors"] {
        let found: Value = serde_json::from_str(&home.run(&format!("{command} a.ty --format json")).out).unwrap();
        assert_eq!((found[0]["line"].as_u64(), found[0]["severity"].as_str()), (Some(2), Some("warning")));
        assert!(home.run(&format!("{command} a.ty --locale es")).out.contains("la línea 2"));
    }
    home.write("a.out", b"a\xC3\xB1o\n\xA9\n");
    let graded = home.run("test a.ty");
    assert!(graded.status == 0 && graded.err.contains("a.out:2") && graded.err.contains("a.ty:2"), "{}", graded.err);
    let echoed = home.command("run echo.eula").write_stdin(&b"\xC3\xB1\n\xC3\xB1\xA9\nfin\n"[..]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&echoed.stdout), "[ñ]\n[ñ©]\n");
    assert!(String::from_utf8_lossy(&echoed.stderr).contains("<stdin>:2"));
}

#[test]
fn both_spellings_of_an_accent_are_one_in_every_language() {
    // Each `ñ` is decomposed in turn, with the others left composed.
    for (name, program, wanted) in [
        ("a.ty", "int año = 1; void ñu() { print(AÑO); } ñu(); char c = 'ñ'; print(length(\"ñ\") + año);", "1\n2\n"),
        ("a.tw", "void ñu(int año) { print(año); print(\"ñ\" == \"ñ\"); } main ñu(1);", "1\ntrue\n"),
        ("a.tokke", "def void ñu(char año) { println(año) }\ndef void main() { ñu('ñ') }", "ñ\n"),
        ("a.eula", "struct niño { let char seña = 'ñ'; } let niño ñu; print(ñu.seña);", "ñ\n"),
        ("a.beta", "#start\nfunc ñu (str año) { console(año) }\nñu(\"ñ\")\n#end", "ñ\n"),
    ] {
        let home = Home::new();
        for (at, letter) in program.match_indices(['ñ', 'Ñ']) {
            let text = [&program[..at], &decomposed(letter), &program[at + letter.len()..]].concat();
            home.write(name, &text);
            let finished = home.run(&format!("run {name}"));
            assert_eq!((finished.out.as_str(), finished.err.as_str()), (wanted, ""), "{text}");
        }
    }
    let home = Home::with(&[("a.eula", "struct s { let int an\u{303}o; let int año; }")]);
    let out = home.run("check a.eula").out;
    assert!(out.contains("a.eula:1:34") && !out.contains("case"), "{out}");
}

#[test]
fn documents_and_archives_are_named_in_one_line() {
    let home = Home::with(&[("echo.eula", ECHO), ("b.ty", "print(1);")]);
    let word = [&b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"[..], b"W\0o\0r\0d\0D\0o\0c\0u\0m\0e\0n\0t\0"].concat();
    for (bytes, name) in [
        (&b"{\\rtf1\\ansi\n\\f0 print(1);}"[..], "RTF"),
        (b"%PDF-1.7\n%\xE2\xE3\n", "PDF"),
        (&word, "Word"),
        (b"PK\x03\x04\x14\0", "zip"),
    ] {
        home.write("a.ty", bytes);
        for (arguments, advice) in
            [("run a.ty", "it is "), ("check a.ty --locale es", ": es "), ("run echo.eula", "<stdin>")]
        {
            let output = home.command(arguments).write_stdin(bytes).output().unwrap();
            let err = String::from_utf8_lossy(&output.stderr);
            assert_eq!((output.status.code(), err.lines().count()), (Some(2), 1), "{err}");
            assert!(err.contains(name) && err.contains(advice), "{err}");
        }
        home.write("b.out", bytes);
        assert!(home.run("test b.ty").out.contains(name));
    }
}

#[test]
fn an_inner_extension_gives_the_language_and_the_name_of_the_expected_output() {
    let program = "int n = 7 / 2; print(n);";
    let home = Home::with(&[
        ("a.tw.txt", program),
        ("a.out", "3"),
        ("B.TW.TXT", program),
        ("B.tw.txt.txt", program),
        ("B.OUT", "3"),
        ("c.tw.txt", program),
        ("c.tw.out", "3"),
        ("c.out", "of another program"),
    ]);
    assert!(home.run("test .").out.ends_with("4 passed, 0 failed, 0 skipped\n"));
    assert!(home.run("report symbols a.tw.txt --format html").out.contains("TypeWise"));
    home.write("d.tw.txt", program);
    home.run("test d.tw.txt --bless");
    assert_eq!(home.read("d.out"), "3\n");
}

#[test]
fn an_output_that_has_the_bytes_of_utf16_matches_itself() {
    let home = Home::with(&[("a.ty", "char nul; print(nul);"), ("a.out", "\0\n")]);
    assert_eq!(home.run("test a.ty --exact").status, 0);
}

#[test]
fn a_report_is_never_written_under_a_false_name() {
    let home = Home::with(&[("a.ty", "print(1);")]);
    for (name, flags, advice) in
        [("x.pdf", "", ".html"), ("x.DOCX", "--format html", ".html"), ("x.png", "", ".svg"), ("x.csv", "", ".json")]
    {
        let finished = home.run(&format!("report ast a.ty -o {name} {flags}"));
        assert!(finished.status == 2 && finished.err.contains(advice) && !home.path(name).exists(), "{}", finished.err);
    }
    for (name, flags, start) in [
        ("x", "", "Program"),
        ("x.log", "", "Program"),
        ("x.htm", "", "<!DOCTYPE"),
        ("x.gv", "", "digraph"),
        ("x.txt", "--format json", "{"),
        ("x.xml", "--format svg", "<svg"),
    ] {
        assert_eq!(home.run(&format!("report ast a.ty -o {name} {flags}")).status, 0);
        assert!(home.read(name).starts_with(start), "{name}");
    }
}

#[cfg(unix)]
fn make_non_blocking(stream: &impl AsFd) {
    rustix::fs::fcntl_setfl(stream, rustix::fs::OFlags::NONBLOCK).unwrap();
}

/// Long enough for a process to meet the full or empty pipe. If it is not, the test still passes.
const HEAD_START: Duration = Duration::from_millis(200);

#[cfg(unix)]
#[test]
fn a_full_non_blocking_pipe_loses_no_output() {
    let home = Home::with(&[
        ("a.ty", "for (int i = 0; i < 30000; i++) { print(i); }"),
        ("a.out", ""),
        ("bad.ty", "print(x);"),
    ]);
    for arguments in ["run a.ty", "run bad.ty", "check bad.ty", "report ast a.ty", "test a.ty", "--help", "man"] {
        let (mut reader, mut writer) = std::io::pipe().unwrap();
        make_non_blocking(&writer);
        let filling: usize = std::iter::from_fn(|| writer.write(&[0; 512]).ok()).sum();
        let mut child = process(&home, arguments).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
        std::thread::sleep(HEAD_START);
        let mut text = String::new();
        reader.read_to_string(&mut text).unwrap();
        let usual = home.run(arguments);
        assert_eq!(child.wait().unwrap().code(), Some(usual.status), "{arguments}");
        assert!(text[filling..] == usual.out + &usual.err, "{arguments}");
    }
}

#[cfg(unix)]
#[test]
fn an_empty_non_blocking_stdin_is_waited_for() {
    let home = Home::with(&[("a.eula", ECHO)]);
    for (arguments, given, wanted) in [("run a.eula", "7\nfin\n", "[7]\n"), ("run -", "print(7);", "7\n")] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        make_non_blocking(&reader);
        let child = process(&home, arguments).stdin(reader).stdout(Stdio::piped()).spawn().unwrap();
        std::thread::sleep(HEAD_START);
        writer.write_all(given.as_bytes()).unwrap();
        drop(writer);
        assert_eq!(String::from_utf8_lossy(&child.wait_with_output().unwrap().stdout), wanted);
    }
}
