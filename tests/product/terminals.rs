//! Slow links, terminals other than xterm, job control and tmux's clipboard.

use std::os::unix::fs::PermissionsExt;

use rustix::process::Signal;

use crate::support::{Home, eventually};

#[test]
fn a_key_cut_after_its_escape_is_one_key_and_a_lone_escape_acts() {
    let home = Home::with(&[("a.ty", "// a\n// b\n")]);
    let mut editor = home.edit("a.ty");
    editor.send(b"\x1b", 5).send(b"[<65;10;5M\x1b", 5).send(b"[", 5).send(b"B\xc3", 5).send(b"\xb1", 0).sees("ñ// b");
    editor.press("C-g").sees("Go to line").send(b"\x1b", 0).no_longer_sees("Go to line").press("C-s").sees("Saved");
    assert_eq!(home.read("a.ty"), "// a\nñ// b\n");
}

#[test]
fn a_paste_that_never_ends_is_kept_and_the_keys_come_back() {
    let home = Home::new();
    home.edit("a.ty").write("\x1b[200~// half").sees("// half").press("C-s").sees("Saved");
    assert_eq!(home.read("a.ty"), "// half");
}

#[test]
fn the_keys_of_putty_and_rxvt_edit_and_run() {
    let home = Home::with(&[("a.tw", "print(nope);\nprint(1);\n")]);
    let mut editor = home.edit("a.tw");
    editor.write("\x1b\x1b[B\x1b[7^\x1bOc\x1b[8$(6 * 7);\x1b[28~").sees(" 42\n").press("C-s").sees("Saved");
    assert_eq!(home.read("a.tw"), "print(6 * 7);\nprint(nope);\n");
}

#[test]
fn a_latin1_terminal_gets_an_ascii_screen_and_its_own_letters_back() {
    let home = Home::new();
    let mut editor = home.edit_after("export LANG=es_MX.ISO-8859-1", "a.ty");
    editor.sees("Lin 1").press("F1").sees("+- Ayuda").press("Esc F3").sees("Arbol").press("Esc");
    assert!(editor.no_longer_sees("Arbol").raw_bytes().is_ascii());
    editor.send(b"// a\xf1o b", 0).press("C-s").sees("Se guardo");
    assert_eq!(home.read("a.ty"), "// año b");
    assert!(editor.raw_bytes().iter().all(|&byte| byte.is_ascii() || byte == 0xf1));
    assert!(editor.raw_bytes().contains(&0xf1));
}

#[test]
fn a_dumb_terminal_is_refused_in_words() {
    let home = Home::new();
    let mut shell = home.terminal("TERM=dumb \"$0\" a.ty");
    assert_eq!(shell.sees("TERM is `dumb`").status(), 2);
    assert!(!shell.raw().contains('\x1b'));
}

#[test]
fn a_stop_gives_the_terminal_back_with_the_draft_written_and_a_continue_retakes_it() {
    let home = Home::new();
    let mut editor = home.edit("a.ty");
    editor.write("// one").sees("// one").signal(Signal::TSTP).assert_restored();
    assert_eq!(home.drafts().len(), 1);
    assert!(eventually(|| editor.signal(Signal::CONT).screen().contains("// one")));
    editor.write(" two").press("C-s").sees("Saved");
    assert_ne!(editor.look(vt100::Screen::mouse_protocol_mode), vt100::MouseProtocolMode::None);
    assert_eq!(home.read("a.ty"), "// one two");
}

#[test]
fn suspend_goes_to_a_shell_only_if_there_is_one() {
    let home = Home::new();
    home.edit("a.ty").command("suspend").sees("not started from a shell");
    let mut shell = home.terminal("set -m; \"$0\" a.ty; echo in the shell; read line; fg");
    shell.sees("Ln 1").write("// kept").command("suspend").sees("in the shell").assert_restored();
    shell.write("\n").sees("// kept").press("C-s").sees("Saved");
}

#[test]
fn in_tmux_a_copy_is_handed_to_tmux_or_said_to_have_stayed() {
    for (script, said, handed) in [
        ("[ $1 != load-buffer ] || { echo $*; /bin/cat; } > handed", "Copied.", "load-buffer -w -\naño"),
        ("[ $2 != -w ] && { echo $*; /bin/cat; } > handed", "in tmux's buffer", "load-buffer -\naño"),
        ("exit 1", "stays in this editor, unless", ""),
    ] {
        let home = Home::with(&[("a.ty", "año"), ("bin/tmux", &format!("#!/bin/sh\n{script}\n"))]);
        std::fs::set_permissions(home.path("bin/tmux"), PermissionsExt::from_mode(0o755)).unwrap();
        home.edit_after("export TMUX=socket,1,0 PATH=$HOME/bin", "a.ty").press("C-a C-c").sees(said);
        assert_eq!(home.read("handed"), handed);
    }
}
