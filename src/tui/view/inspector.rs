//! The debugger's panes: the call stack, and the variables of the chosen frame.

use ratatui::layout::Rect;

use super::Canvas;
use super::canvas::width_of;
use crate::locale::{Msg, phrase};
use crate::source::Span;
use crate::tui::app::App;
use crate::tui::inspector::Row;
use crate::tui::layout::{Pane, take_top};
use crate::tui::theme::Slot;

/// Draws a pane's title, and gives the room beneath it.
fn titled(canvas: &mut Canvas, mut area: Rect, title: &str, has_focus: bool) -> Rect {
    canvas.rule(take_top(&mut area, 1), title, if has_focus { Slot::ActiveTab } else { Slot::Strong });
    area.inner(ratatui::layout::Margin::new(1, 0))
}

pub fn draw(canvas: &mut Canvas, app: &mut App) {
    let (layout, focus, locale) = (app.layout, app.focus, app.locale);
    if layout.variables.is_empty() {
        return;
    }
    let mut stack = titled(canvas, layout.stack, Msg::CallStack.get(locale), focus == Pane::Stack);
    // Lines are given as they are now, after any edits.
    let edited = app.execution.as_ref().and_then(|execution| {
        Some((&app.tabs.iter().find(|tab| tab.id == execution.tab)?.document, execution.version))
    });
    let line_of = |span: Span| {
        edited.and_then(|(document, version)| {
            Some(document.text().byte_to_line(document.follow_range(version, span.range())?.start) + 1)
        })
    };
    let Some((inspector, subject)) = app.execution.as_mut().and_then(|execution| execution.inspect(locale)) else {
        titled(canvas, layout.variables, Msg::Variables.get(locale), focus == Pane::Variables);
        canvas.write(&mut stack, Msg::StateRunning.get(locale), Slot::Faint);
        return;
    };
    let chosen = inspector.stack.chosen;
    canvas.list(
        stack,
        &mut inspector.stack,
        subject.machine.depth(),
        focus == Pane::Stack,
        |canvas, frame, mut row| {
            let place = subject.machine.next_statement().filter(|_| frame == 0).unwrap_or(subject.machine.place(frame));
            if let Some(line) = line_of(place) {
                canvas.write_right(&mut row, &format!(" {}", phrase!(AtLine, line = line).render(locale)), Slot::Faint);
            }
            canvas.write(&mut row, if frame == chosen { "▶ " } else { "  " }, Slot::Success);
            canvas.write(
                &mut row,
                &subject.frame_label(frame),
                if frame == chosen { Slot::Strong } else { Slot::Text },
            );
        },
    );

    let function = subject.machine.function_name(chosen);
    let title = function.map_or_else(|| Msg::Variables.into(), |name| phrase!(VariablesOf, name = name)).render(locale);
    let mut area = titled(canvas, layout.variables, &title, focus == Pane::Variables);
    if inspector.rows.is_empty() {
        canvas.write(&mut area, Msg::NoVariablesYet.get(locale), Slot::Faint);
        return;
    }
    // Unless the user is moving through them, what has just changed is what stays in view.
    if let Some(changed) = inspector
        .rows
        .iter()
        .position(|row| row.has_changed)
        .filter(|_| focus != Pane::Variables && std::mem::take(&mut inspector.is_fresh))
    {
        inspector.variables.chosen = changed;
    }
    canvas.list(
        area,
        &mut inspector.variables,
        inspector.rows.len(),
        focus == Pane::Variables,
        |canvas, index, place| {
            draw_variable(canvas, &inspector.rows[index], place);
        },
    );
}

/// `▸ int[] scores = [9, 7]`, as it would be declared.
fn draw_variable(canvas: &mut Canvas, row: &Row, mut place: Rect) {
    if row.key.is_empty() {
        canvas.write(&mut place, &row.label, Slot::Faint);
        return;
    }
    let fold = row.fold.map_or("  ", |is_open| if is_open { "▾ " } else { "▸ " });
    let indent = " ".repeat((row.depth * 2).min(usize::from(place.width / 3)));
    canvas.write(&mut place, &format!("{indent}{fold}"), Slot::Accent);
    let is_element = row.label.starts_with('[');
    if !is_element && width_of(&row.ty) + width_of(&row.label) + 6 < usize::from(place.width) {
        canvas.write(&mut place, &format!("{} ", row.ty), Slot::Type);
    }
    canvas.write(&mut place, &row.label, Slot::Text);
    if !row.value.is_empty() {
        canvas.write(&mut place, " = ", Slot::Faint);
        canvas.write(&mut place, &row.value, if row.has_changed { Slot::Changed } else { Slot::Text });
    }
}
