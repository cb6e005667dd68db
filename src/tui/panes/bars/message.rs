//! The message line.

use ratatui::layout::Rect;

use crate::ide::{self, Completion};
use crate::locale::Msg;
use crate::tui::tab::Tab;
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{Pane, take_left};
use crate::tui::widgets::wrap::wrap;
use crate::tui::widgets::{Canvas, Context};

/// A hint is left out when there is no more room than this for it.
const MIN_HINT: u16 = 12;

pub struct Notice {
    pub slot: Slot,
    pub text: String,
}

/// A notice, else the chosen completion, else the cursor's line's error, else what the name at the cursor is.
pub fn draw_message(
    canvas: &mut Canvas,
    context: Context,
    notice: Option<&Notice>,
    completion: Option<&Completion>,
    tab: &Tab,
) {
    let (mut row, locale) = (context.layout.message, context.locale);
    take_left(&mut row, 1);
    let described = |declaration: &str, about: Msg| format!("{declaration} · {}", about.get(locale));
    if let Some(notice) = notice {
        draw_notice(canvas, notice, row, context.layout.status);
    } else if let Some(item) = completion {
        let declaration = if item.detail.is_empty() { &item.word } else { &item.detail };
        canvas.write(&mut row, &described(declaration, item.about), Slot::Faint);
    } else if context.focus != Pane::Code {
        // The rest is about the cursor, which is not shown.
    } else if let Some(diagnostic) = tab.diagnostic_at_cursor() {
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

/// A long one borrows the status line too.
fn draw_notice(canvas: &mut Canvas, notice: &Notice, row: Rect, status: Rect) {
    let rows = wrap(&notice.text, row.width, true);
    canvas.write(&mut row.clone(), &notice.text[rows[0].clone()], notice.slot);
    if let Some(second) = rows.get(1) {
        canvas.fill(status, Slot::Text);
        canvas.write(&mut Rect { x: row.x, width: row.width, ..status }, &notice.text[second.start..], notice.slot);
    }
}
