//! The status line.

use crate::diagnostic::summary;
use crate::locale::{Msg, phrase};
use crate::tui::command::Command;
use crate::tui::tab::Tab;
use crate::tui::theme::Slot;
use crate::tui::widgets::{Button, Canvas, Context};

pub fn draw_status(canvas: &mut Canvas, context: Context, tab: &Tab) {
    let (mut row, locale, document) = (context.layout.status, context.locale, &tab.document);
    let position = document.position_of(tab.view.cursor());
    let position = phrase!(StatusPosition, line = position.line, column = position.column).render(locale);
    let area = canvas.write(&mut row, &format!(" {position}"), Slot::Text);
    canvas.button(area, Button::Command(Command::GoToLine));
    let slot = match tab.diagnostics().next() {
        _ if tab.diagnostics().any(|diagnostic| diagnostic.is_error()) => Slot::Error,
        Some(_) => Slot::Warning,
        None => Slot::Success,
    };
    let count = match tab.analysis {
        _ if tab.is_data() => Msg::NotChecked.get(locale).to_owned(),
        Some(_) => summary(tab.diagnostics()).render(locale),
        None => "…".to_owned(),
    };
    let read_only =
        tab.is_read_only.then(|| (Msg::ReadOnly.get(locale).to_owned(), Slot::Warning, Some(Command::SaveAs)));
    let from_the_right = [
        (count, slot, Some(Command::Errors)),
        (document.language().name.to_owned(), Slot::Text, Some(Command::PickLanguage)),
        (format!("{} {}", document.encoding().name(), document.line_ending.name()), Slot::Faint, None),
    ];
    for (text, slot, command) in read_only.into_iter().chain(from_the_right) {
        let area = canvas.write_right(&mut row, &format!("  {text} "), slot);
        if let Some(command) = command {
            canvas.button(area, Button::Command(command));
        }
    }
}
