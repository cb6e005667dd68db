//! The box beneath a statement that is being stepped through, with its latest rewrites.

use ratatui::layout::{Position, Rect};

use crate::locale::Msg;
use crate::runner::Rewrite;
use crate::tui::theme::Slot;
use crate::tui::widgets::{Canvas, width_of};

const MAX_ROWS: usize = 5;

/// `anchor` is where the part that has just been evaluated stands. The box goes below it if it fits, else above.
pub fn draw(canvas: &mut Canvas, rewrites: &[&Rewrite], anchor: Position, area: Rect) {
    let (below, above) = (area.bottom().saturating_sub(anchor.y + 1), anchor.y.saturating_sub(area.y));
    let wanted = rewrites.len().min(MAX_ROWS) as u16;
    // It keeps to one side as it grows, unless that side is too small to read.
    let is_below = below >= (MAX_ROWS as u16).min(above);
    let height = wanted.min(if is_below { below } else { above });
    let shown = &rewrites[rewrites.len() - usize::from(height)..];
    let remark = format!("  {}", Msg::PartSkipped.get(canvas.locale));
    let width_of_row =
        |rewrite: &&Rewrite| width_of(&rewrite.text) + if rewrite.is_skipped { width_of(&remark) } else { 0 };
    let width = (shown.iter().map(width_of_row).max().unwrap_or(0) + 4).min(area.width.into()) as u16;
    let x = anchor.x.saturating_sub(3).clamp(area.x, area.right() - width);
    let place = Rect { x, y: if is_below { anchor.y + 1 } else { anchor.y - height }, width, height };
    canvas.fill(place, Slot::Bar);
    for (index, (rewrite, mut row)) in shown.iter().zip(place.rows()).enumerate() {
        let is_latest = index + 1 == shown.len();
        canvas.write(&mut row, if is_latest { " ▶ " } else { "   " }, Slot::Success);
        if rewrite.is_skipped {
            canvas.write_right(&mut row, &format!("{remark} "), Slot::Warning);
        }
        draw_rewrite(canvas, rewrite, row, is_latest);
    }
}

/// What comes before the news gives way to it.
fn draw_rewrite(canvas: &mut Canvas, Rewrite { text, news, is_skipped }: &Rewrite, mut row: Rect, is_latest: bool) {
    let room = usize::from(row.width).saturating_sub(width_of(&text[news.clone()]) + 1);
    let before = &text[..news.start];
    let start = before.char_indices().rev().nth(room).map_or(0, |(offset, cut)| offset + cut.len_utf8());
    let plain = if is_latest { Slot::Strong } else { Slot::Bar };
    if start > 0 {
        canvas.write(&mut row, "…", Slot::Faint);
    }
    canvas.write_verbatim(&mut row, &before[start..], plain);
    let written =
        canvas.write_verbatim(&mut row, &text[news.clone()], if *is_skipped { Slot::Warning } else { Slot::Changed });
    canvas.underline(written);
    canvas.write_verbatim(&mut row, &text[news.end..], plain);
}
