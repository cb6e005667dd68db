//! The completion menu, beside the word being typed.

use ratatui::layout::Rect;

use super::Canvas;
use super::canvas::width_of;
use crate::tui::app::App;
use crate::tui::theme::Slot;

const MAX_ROWS: usize = 6;
const MAX_WIDTH: usize = 56;

pub fn draw(canvas: &mut Canvas, app: &mut App) {
    let (body, document) = (app.layout.body, &app.tabs[app.active].document);
    let Some((menu, cursor)) = app.completion.as_mut().zip(canvas.cursor) else { return };
    let words = menu.items.iter().map(|item| width_of(&item.word)).max().unwrap_or(0);
    let details = menu.items.iter().map(|item| width_of(&item.detail)).max().unwrap_or(0);
    let width = ((words + details + 4).min(MAX_WIDTH) as u16).min(body.width);
    let (below, above) = (body.bottom().saturating_sub(cursor.y + 1), cursor.y.saturating_sub(body.y));
    let height = (menu.items.len().min(MAX_ROWS) as u16).min(below.max(above));
    let typed = document
        .column_of(app.tabs[app.active].view.cursor())
        .saturating_sub(document.column_of(menu.start.min(app.tabs[app.active].view.cursor()))) as u16;
    let x = cursor.x.saturating_sub(typed + 1).min(body.right() - width);
    let area = Rect { x, y: if height <= below { cursor.y + 1 } else { cursor.y - height }, width, height };
    canvas.fill(area, Slot::Bar);
    canvas.list(
        Rect { width: width.saturating_sub(1), ..area },
        &mut menu.list,
        menu.items.len(),
        true,
        |canvas, index, mut row| {
            let item = &menu.items[index];
            canvas.write(&mut row, &format!(" {:words$}  ", item.word), Slot::Text);
            canvas.write(&mut row, &item.detail, Slot::Faint);
        },
    );
}
