//! Changes to the code that come from its analysis: fixes, formatting and renaming.

use std::sync::Arc;

use super::desk::Desk;
use crate::diagnostic::Fix;
use crate::editor::Version;
use crate::ide::{self, RenameError};
use crate::lang::Analysis;
use crate::locale::{Msg, phrase};
use crate::source::Span;
use crate::tui::command::Command;
use crate::tui::effect::CodeEffect;
use crate::tui::popups::{Item, Picker, Prompt};
use crate::tui::tab::Tab;
use crate::tui::widgets::layout::Pane;

const MAX_FIXES: usize = 100;

/// Those of the cursor's line or, since the cursor has often moved on from a slip, else those of the whole text.
pub fn offer_fixes(analysis: &Analysis, tab: &Tab, desk: &mut Desk) {
    let (locale, version, cursor) = (desk.locale(), tab.document.version(), tab.view.cursor());
    let mut found = ide::fixes_near(&analysis.source, tab.diagnostics(), Span::new(cursor, cursor));
    if found.is_empty() {
        found = ide::fixes_near(&analysis.source, tab.diagnostics(), Span::new(0, analysis.source.text.len()));
    }
    if found.is_empty() {
        return desk.inform(Msg::NoFix);
    }
    let (mut items, mut fixes) = (Vec::new(), Vec::new());
    for (diagnostic, fix) in found.into_iter().take(MAX_FIXES) {
        let line = phrase!(AtLine, line = analysis.source.line_of(diagnostic.span.start));
        items.push(Item::new(fix.title.render(locale), line.render(locale)));
        fixes.push(fix.clone());
    }
    let sure = ide::sure_fixes(analysis);
    if sure.len() > 1 {
        let all = Fix {
            title: phrase!(FixAllSure, count = sure.len()),
            edits: sure.iter().flat_map(|(_, fix)| fix.edits.clone()).collect(),
            is_only_reading: true,
        };
        items.push(Item::new(all.title.render(locale), ""));
        fixes.push(all);
    }
    desk.show(Picker::new(Msg::CommandQuickFix, items, move |index| {
        CodeEffect::ApplyFix { version, fix: fixes[index].clone() }.into()
    }));
}

/// The analysis of the version that a popup was opened on, unless the file has been reloaded beneath it.
fn analysis_of(version: Version, tab: &Tab, desk: &mut Desk) -> Option<Arc<Analysis>> {
    desk.set_focus(Pane::Code);
    if tab.document.version() != version {
        desk.warn(phrase!(Reloaded, name = tab.name()));
        return None;
    }
    tab.current_analysis().cloned()
}

pub fn apply_fix(version: Version, fix: &Fix, tab: &mut Tab, desk: &mut Desk) {
    if analysis_of(version, tab, desk).is_some() {
        tab.edit().apply_edits(&fix.edits);
        desk.inform(phrase!(Fixed, key = desk.context().key_or_palette(Command::Undo)));
    }
}

pub fn format(analysis: &Analysis, tab: &mut Tab, desk: &mut Desk) {
    let formatted = ide::format(analysis, &" ".repeat(desk.preferences.settings.tab_width));
    tab.edit().apply_formatting(&formatted.edits);
    desk.set_focus(Pane::Code);
    desk.inform(match (formatted.is_whole, formatted.edits.is_empty()) {
        (false, _) => Msg::OnlyIndented,
        (true, true) => Msg::AlreadyFormatted,
        (true, false) => Msg::Formatted,
    });
}

pub fn ask_new_name(analysis: &Analysis, tab: &Tab, desk: &mut Desk) {
    let (version, offset) = (tab.document.version(), tab.view.cursor());
    let Some(reference) = ide::reference_at(analysis, offset) else { return desk.inform(Msg::NoNameHere) };
    let old = analysis.source.slice(reference.span);
    desk.show(Prompt::new(phrase!(AskNewName, name = old), old, move |name| {
        CodeEffect::Rename { version, offset, name }.into()
    }));
}

pub fn rename(version: Version, offset: usize, name: &str, tab: &mut Tab, desk: &mut Desk) {
    let Some(analysis) = analysis_of(version, tab, desk) else { return };
    match ide::rename(&analysis, offset, name.trim()) {
        Ok(spans) => {
            desk.inform(phrase!(Renamed, count = spans.len()));
            tab.edit().replace_ranges(spans.iter().map(|span| (span.range(), name.trim().to_owned())).collect());
        }
        Err(RenameError::NoNameHere) => desk.inform(Msg::NoNameHere),
        Err(RenameError::NotAName) => desk.warn(phrase!(NotAName, name = name)),
        Err(RenameError::Clash) => desk.warn(phrase!(NameClashes, name = name)),
    }
}
