//! The message line.

use ratatui::layout::Rect;

use crate::ide::{self, Signature};
use crate::locale::{Locale, Msg, phrase};
use crate::tui::command::Command;
use crate::tui::panes::CodePane;
use crate::tui::tab::Tab;
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{Pane, take_left};
use crate::tui::widgets::wrap::wrap;
use crate::tui::widgets::{Button, Canvas, Context, width_of};

/// A hint is left out when there is no more room than this for it.
const MIN_HINT: u16 = 12;

pub struct Notice {
    pub slot: Slot,
    pub text: String,
}

/// A notice, else the chosen completion, else the call being typed, else the cursor's line's error, else
/// what the name at the cursor is.
pub fn draw_message(canvas: &mut Canvas, context: Context, notice: Option<&Notice>, code: &CodePane, tab: &Tab) {
    let (mut row, locale) = (context.layout.message, context.locale);
    take_left(&mut row, 1);
    let described = |declaration: &str, about: Msg| format!("{declaration} · {}", about.get(locale));
    if let Some(notice) = notice {
        draw_notice(canvas, notice, row, context.layout.status);
    } else if let Some(item) = code.chosen_completion() {
        let declaration = if item.detail.is_empty() { &item.word } else { &item.detail };
        canvas.write(&mut row, &described(declaration, item.about), Slot::Faint);
    } else if context.focus != Pane::Code {
        // The rest is about the cursor, which is not shown.
    } else if let Some(signature) = code.is_typing(tab).then(|| tab.signature()).flatten() {
        draw_signature(canvas, &signature, row, locale);
    } else if let Some(diagnostic) = tab.diagnostic_at_cursor() {
        if !diagnostic.fixes.is_empty() {
            let offer = phrase!(HasFix, key = context.key_or_palette(Command::QuickFix)).render(locale);
            let area = canvas.write_right(&mut row, &format!(" {offer} "), Slot::Key);
            canvas.button(area, Button::Command(Command::QuickFix));
        }
        canvas.write(
            &mut row,
            &diagnostic.message(locale),
            if diagnostic.is_error() { Slot::Error } else { Slot::Warning },
        );
        if row.width > MIN_HINT {
            canvas.write(&mut row, &format!(" {}", diagnostic.hint(locale)), Slot::Faint);
        }
    } else if let Some((declaration, about)) =
        tab.current_analysis().and_then(|analysis| ide::describe(analysis, tab.view.cursor()))
    {
        canvas.write(&mut row, &described(&declaration, about), Slot::Faint);
    }
}

fn draw_signature(canvas: &mut Canvas, signature: &Signature, mut row: Rect, locale: Locale) {
    let label = &signature.label;
    let current = signature.current.map_or(0..0, |index| signature.parameters[index].clone());
    // What comes before the current parameter gives way to it.
    let room = usize::from(row.width).saturating_sub(width_of(&label[current.clone()]) + 1);
    let mut starts = label[..current.start].char_indices().map(|(offset, _)| offset);
    let start = starts.find(|&start| label[start..current.start].chars().count() <= room).unwrap_or(current.start);
    canvas.write(&mut row, &label[start..current.start], Slot::Faint);
    let marked = canvas.write(&mut row, &label[current.clone()], Slot::Strong);
    canvas.underline(marked);
    canvas.write(&mut row, &format!("{} · {}", &label[current.end..], signature.about.get(locale)), Slot::Faint);
}

/// A long one borrows the status line too.
fn draw_notice(canvas: &mut Canvas, notice: &Notice, row: Rect, status: Rect) {
    let rows = wrap(&notice.text, row.width, true);
    canvas.write(&mut row.clone(), &notice.text[rows[0].clone()], notice.slot);
    if let Some(second) = rows.get(1) {
        canvas.fill(status, Slot::Text);
        canvas.write(&mut Rect { x: row.x, width: row.width, ..status }, &notice.text[second.start..], notice.slot);
    }
}
