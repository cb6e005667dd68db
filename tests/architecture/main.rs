//! Holds the direction of imports that `docs/architecture.md` draws, by reading the sources.

mod reader;

use reader::{Code, Sources, product, sample};

/// From the top. A module imports only from the layers below its own.
const LAYERS: &[&[&str]] = &[
    &["cli"],
    &["tui", "lsp"],
    &["grading"],
    &["editor", "report"],
    &["ide", "runner"],
    &["lang", "vm"],
    &["ir", "diagnostic"],
    &["source"],
    &["locale"],
    &["sys"],
];

/// The same within `tui`, except that a layer's modules may use one another. Its `mod.rs` belongs to the top.
const TUI_LAYERS: &[&[&str]] = &[
    &["app"],
    &["effect", "tab", "panes", "popups"],
    &["colour", "command", "key", "keymap", "preferences", "settings", "terminal", "theme", "widgets"],
];
const MAX_FILES_NAMING_APP: usize = 12;

const SYSTEM: &[&str] = &[
    "rustix",
    "libc",
    "signal_hook",
    "xattr",
    "std::os",
    "etcetera",
    "windows_sys",
    "winapi_util",
    "clipboard_win",
    "sys_locale",
];
const TERMINAL: &[&str] = &["ratatui", "crossterm"];
const NOT_IN_IDE: &[&str] = &[
    "ropey",
    "std::env",
    "std::fs",
    "std::io",
    "std::net",
    "std::process",
    "crate::sys",
    "crate::source::read_bytes",
    "crate::source::read_file",
    "crate::source::read_limited",
];

fn layer_of(layers: &[&[&str]], module: &str) -> Option<usize> {
    layers.iter().position(|layer| layer.contains(&module))
}

fn module_faults(code: &Code) -> Vec<String> {
    let mut faults = Vec::new();
    for module in &code.modules {
        if module.len() == 2 && layer_of(LAYERS, &module[1]).is_none() {
            faults.push(format!("{} is in no layer", module[1]));
        }
    }
    for mention in &code.mentions {
        let Some(from) = mention.module.get(1) else { continue };
        if let [root, to, ..] = &mention.path[..]
            && root == "crate"
            && to != from
            && layer_of(LAYERS, to) <= layer_of(LAYERS, from)
        {
            faults.push(mention.breaking("imports go downward"));
        }
        if from != "sys" && mention.is_within_any(SYSTEM) {
            faults.push(mention.breaking("only sys calls the system"));
        }
        if from != "tui" && mention.is_within_any(TERMINAL) {
            faults.push(mention.breaking("only tui draws"));
        }
        if from == "ide" && mention.is_within_any(NOT_IN_IDE) {
            faults.push(mention.breaking("ide has no rope and no I/O"));
        }
    }
    faults
}

/// What a path names directly within `tui`, if it leads there. `tui` itself gives the empty name.
fn part_of_tui(path: &[String]) -> Option<&str> {
    match path {
        [root, tui, rest @ ..] if root == "crate" && tui == "tui" => Some(rest.first().map_or("", String::as_str)),
        _ => None,
    }
}

fn tui_faults(code: &Code) -> Vec<String> {
    let mut faults = Vec::new();
    for part in code.modules.iter().filter(|module| module.len() == 3).filter_map(|module| part_of_tui(module)) {
        if layer_of(TUI_LAYERS, part).is_none() {
            faults.push(format!("tui::{part} is in no layer"));
        }
    }
    let layer = |part: &str| layer_of(TUI_LAYERS, part).unwrap_or(0);
    for mention in &code.mentions {
        let (Some(from), Some(to)) = (part_of_tui(&mention.module), part_of_tui(&mention.path)) else { continue };
        if layer(to) < layer(from) {
            faults.push(mention.breaking("imports go downward"));
        }
        if matches!((from, to), ("panes", "popups") | ("popups", "panes")) {
            faults.push(mention.breaking("panes and popups meet only in the app"));
        }
    }
    if code.files_naming_app.len() > MAX_FILES_NAMING_APP {
        faults.push(format!("too many files name App: {:?}", code.files_naming_app));
    }
    faults
}

#[test]
fn modules_import_downward_and_keep_to_their_jobs() {
    let faults = module_faults(&product());
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn the_layers_of_tui_import_downward() {
    let faults = tui_faults(&product());
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn each_rule_within_tui_can_fail() {
    let code = sample(&[
        ("lib.rs", "mod tui;"),
        ("tui.rs", "mod panes; mod widgets; mod extra {}"),
        ("tui/panes.rs", "use super::{effect::Effect, popups::Popup, widgets::List, app::App};"),
        ("tui/widgets.rs", "use crate::tui::{tab::Tab, theme::Theme}; use super::*;"),
    ]);
    assert_eq!(
        tui_faults(&code),
        [
            "tui::extra is in no layer",
            "tui/panes.rs names crate::tui::popups::Popup: panes and popups meet only in the app",
            "tui/panes.rs names crate::tui::app::App: imports go downward",
            "tui/widgets.rs names crate::tui::tab::Tab: imports go downward",
            "tui/widgets.rs names crate::tui::*: imports go downward",
        ]
    );
}

#[test]
fn twelve_files_may_name_app_and_thirteen_may_not() {
    for (count, faults) in [(12, 0), (13, 1)] {
        let mut sources = Sources::from_iter((0..count).map(|n| (format!("m{n}.rs"), "impl App {}".to_owned())));
        sources.insert("lib.rs".to_owned(), (0..count).map(|n| format!("mod m{n};")).collect());
        assert_eq!(tui_faults(&Code::read(&sources)).len(), faults);
    }
}

#[test]
fn each_rule_between_modules_can_fail() {
    let code = sample(&[
        ("lib.rs", "mod vm; mod ide; mod extra {}"),
        ("vm/mod.rs", "mod heap; use crate::{ir::Type, lang::{self as front, Tok,}};"),
        ("vm/heap.rs", "use super::Fault; fn f() { super::super::cli::main(); libc::exit(0) }"),
        ("ide.rs", "use std::{fmt, fs, os::unix::fs::*}; use ropey; fn f(_: ratatui::Frame) {}"),
    ]);
    assert_eq!(
        module_faults(&code),
        [
            "extra is in no layer",
            "vm/heap.rs names crate::cli::main: imports go downward",
            "vm/heap.rs names libc::exit: only sys calls the system",
            "vm/mod.rs names crate::lang: imports go downward",
            "vm/mod.rs names crate::lang::Tok: imports go downward",
            "ide.rs names std::fs: ide has no rope and no I/O",
            "ide.rs names std::os::unix::fs::*: only sys calls the system",
            "ide.rs names ropey: ide has no rope and no I/O",
            "ide.rs names ratatui::Frame: only tui draws",
        ]
    );
}

#[test]
fn tests_comments_and_literals_are_passed_over_but_not_what_follows_them() {
    let text = r##"
        // crate::cli::comment
        const A: (char, &str, &str) = ('"', "\" crate::cli::text", r#"" crate::cli::raw"#);
        #[cfg(test)] mod tests;
        #[cfg(test)] fn helper<A, B>() { crate::cli::helper() }
        struct S<'a> { #[cfg(test)] a: crate::cli::Field, b: &'a crate::cli::Seen }
    "##;
    let code = sample(&[("lib.rs", "mod vm;"), ("vm.rs", text)]);
    assert_eq!(module_faults(&code), ["vm.rs names crate::cli::Seen: imports go downward"]);
}
