//! The tab bar, the message line and the status line.

use ratatui::layout::Rect;

use super::canvas::width_of;
use super::{Button, Canvas};
use crate::diagnostic::summary;
use crate::locale::{Msg, phrase};
use crate::source::visible::shorten;
use crate::tui::app::App;
use crate::tui::command::Command;
use crate::tui::layout::{Pane, take_right};
use crate::tui::tab::Tab;
use crate::tui::theme::Slot;
use crate::tui::wrap::wrap;

const MAX_NAME: usize = 28;
/// Room at each end of the tab bar for the count of tabs out of view.
const OVERFLOW: u16 = 5;

/// Two files of one name are told apart by their folders.
fn tab_label(app: &App, tab: &Tab) -> String {
    let name = tab.name();
    let has_twin = app.tabs.iter().any(|other| {
        other.id != tab.id
            && other.document.path().map(|path| path.file_name()) == tab.document.path().map(|path| path.file_name())
    });
    let folder = tab.document.path().filter(|_| has_twin).and_then(|path| path.parent()?.file_name());
    let name =
        folder.map_or_else(|| name.clone(), |folder| format!("{}/{name}", shorten(&folder.to_string_lossy(), 12)));
    format!(" {}{} ", shorten(&name, MAX_NAME), if tab.document.is_modified() { " *" } else { "" })
}

pub fn tabs(canvas: &mut Canvas, app: &mut App) {
    let mut row = app.layout.tabs;
    canvas.fill(row, Slot::Bar);
    let labels: Vec<String> = app.tabs.iter().map(|tab| tab_label(app, tab)).collect();
    let width =
        |first: usize, last: usize| labels[first..=last].iter().map(|label| width_of(label) + 1).sum::<usize>() + 2;
    let overflows = width(0, labels.len() - 1) > usize::from(row.width);
    let (mut left, mut right) = (Rect::ZERO, Rect::ZERO);
    if overflows && labels.len() > 1 {
        right = take_right(&mut row, OVERFLOW);
        let rest = row.width.saturating_sub(OVERFLOW);
        (row, left) = (take_right(&mut row, rest), row);
    }
    let fits = |first: usize, last: usize| width(first, last) <= usize::from(row.width);
    let earliest = (0..=app.active).find(|&first| fits(first, app.active)).unwrap_or(app.active);
    let first = if overflows { app.first_tab_shown.clamp(earliest, app.active) } else { 0 };
    let last = (app.active..labels.len()).take_while(|&last| fits(first, last)).last().unwrap_or(app.active);
    app.first_tab_shown = first;
    for (index, label) in labels.iter().enumerate().take(last + 1).skip(first) {
        let area = canvas.write(&mut row, label, if index == app.active { Slot::ActiveTab } else { Slot::Bar });
        canvas.buttons.push((area, Button::Tab(index)));
        if index == app.active {
            let close = canvas.write(&mut row, "× ", Slot::ActiveTab);
            canvas.buttons.push((close, Button::Command(Command::Close)));
        }
        canvas.write(&mut row, " ", Slot::Bar);
    }
    if first > 0 {
        let area = canvas.write(&mut left, &format!("‹{first}"), Slot::Key);
        canvas.buttons.push((area, Button::Tab(first - 1)));
    }
    if last + 1 < labels.len() {
        let area = canvas.write_right(&mut right, &format!("{}›", labels.len() - last - 1), Slot::Key);
        canvas.buttons.push((area, Button::Tab(last + 1)));
    }
}

/// A notice, else the chosen completion, else the cursor's line's error, else what the name at the cursor is.
pub fn message(canvas: &mut Canvas, app: &App) {
    let (tab, locale) = (app.tab(), app.locale);
    let described =
        |(declaration, about): (String, Msg)| (Slot::Faint, format!("{declaration} · {}", about.get(locale)));
    let completion = app.completion.as_ref().and_then(|menu| menu.items.get(menu.list.chosen));
    let diagnostic = || {
        let diagnostic = tab.diagnostic_at_cursor()?;
        let slot = if diagnostic.is_error() { Slot::Error } else { Slot::Warning };
        Some((slot, diagnostic.message(locale), diagnostic.hint(locale)))
    };
    let plain = |(slot, text): (Slot, String)| (slot, text, String::new());
    let shown = (app.notice.clone().map(plain))
        .or_else(|| {
            completion.map(|item| {
                plain(described((if item.detail.is_empty() { &item.word } else { &item.detail }.clone(), item.about)))
            })
        })
        .or_else(|| diagnostic().filter(|_| app.focus == Pane::Code))
        .or_else(|| {
            crate::ide::describe(tab.current_analysis()?, tab.view.cursor())
                .filter(|_| app.focus == Pane::Code)
                .map(described)
                .map(plain)
        });
    let Some((slot, text, hint)) = shown else { return };
    let line =
        Rect { x: app.layout.message.x + 1, width: app.layout.message.width.saturating_sub(1), ..app.layout.message };
    // A long notice borrows the status line too.
    let rows = wrap(&text, line.width, true);
    if app.notice.is_some() && rows.len() > 1 {
        canvas.fill(app.layout.status, Slot::Text);
        canvas.write(&mut line.clone(), &text[rows[0].clone()], slot);
        canvas.write(&mut Rect { x: line.x, width: line.width, ..app.layout.status }, &text[rows[1].start..], slot);
        return;
    }
    let mut row = line;
    canvas.write(&mut row, &text, slot);
    if row.width > 12 {
        canvas.write(&mut row, &format!(" {hint}"), Slot::Faint);
    }
}

pub fn status(canvas: &mut Canvas, app: &App) {
    let (mut row, tab, locale) = (app.layout.status, app.tab(), app.locale);
    let (document, position) = (&tab.document, tab.document.position_of(tab.view.cursor()));
    let place = canvas.write(
        &mut row,
        &format!(" {}", phrase!(StatusPosition, line = position.line, column = position.column).render(locale)),
        Slot::Text,
    );
    canvas.buttons.push((place, Button::Command(Command::GoToLine)));
    let slot = match tab.diagnostics().next() {
        _ if tab.diagnostics().any(|diagnostic| diagnostic.is_error()) => Slot::Error,
        Some(_) => Slot::Warning,
        None => Slot::Success,
    };
    let count = tab.analysis.as_ref().map_or_else(|| "…".to_owned(), |_| summary(tab.diagnostics()).render(locale));
    let parts = [
        (count, slot, Some(Command::Errors)),
        (document.language().name.to_owned(), Slot::Text, Some(Command::PickLanguage)),
        (format!("{} {}", document.encoding().name(), document.line_ending.name()), Slot::Faint, None),
    ];
    let read_only =
        tab.is_read_only.then(|| (Msg::ReadOnly.get(locale).to_owned(), Slot::Warning, Some(Command::SaveAs)));
    for (text, slot, command) in read_only.into_iter().chain(parts) {
        let area = canvas.write_right(&mut row, &format!("  {text} "), slot);
        canvas.buttons.extend(command.map(|command| (area, Button::Command(command))));
    }
}
