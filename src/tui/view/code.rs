//! The code pane: the gutter, and the visible part of each visible line.

use std::ops::{ControlFlow, Range};

use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};

use super::Canvas;
use crate::editor::{Document, Text, cell_of};
use crate::tui::app::App;
use crate::tui::layout::Pane;
use crate::tui::tab::Mark;
use crate::tui::theme::Slot;

/// Visible text that spans more than this has long lines in it, and is queried line by line.
const ONE_QUERY: usize = 16 << 10;

/// A column for breakpoints, the number, a column for errors, and a space.
pub fn gutter_width(document: &Document, area: Rect) -> u16 {
    if area.width < 16 { 0 } else { document.text().len_lines().ilog10().max(1) as u16 + 4 }
}

/// The styles of one frame, as ranges of the text, lowest first.
struct Layers(Vec<(Range<usize>, Style)>);

impl Layers {
    fn touching(&self, line: &Range<usize>) -> Layers {
        Layers(self.0.iter().filter(|(range, _)| range.start <= line.end && range.end > line.start).cloned().collect())
    }

    fn style_at(&self, offset: usize) -> Style {
        self.0
            .iter()
            .filter(|(range, _)| range.contains(&offset))
            .fold(Style::new(), |style, (_, layer)| style.patch(*layer))
    }
}

fn slot_of(mark: &Mark) -> Slot {
    if mark.diagnostic.is_error() { Slot::Error } else { Slot::Warning }
}

/// `spans` is the visible part of each line.
fn layers(canvas: &Canvas, app: &App, spans: &[Range<usize>]) -> Layers {
    let (tab, theme, document) = (app.tab(), &canvas.theme, &app.tab().document);
    let whole = spans[0].start..spans[spans.len() - 1].end;
    let queried = if whole.len() <= ONE_QUERY { std::slice::from_ref(&whole) } else { spans };
    let mut layers = Vec::new();
    for range in queried.iter().filter(|range| !range.is_empty()) {
        layers.extend(
            document
                .highlights(range.clone())
                .into_iter()
                .filter_map(|(range, name)| Some((range, theme[Slot::from_id(name)?]))),
        );
    }
    layers.extend(app.paused_range().map(|range| (range, theme[Slot::Paused])));
    for range in queried {
        let underlined = |mark: Mark| {
            (
                mark.range.start..mark.range.end.max(mark.range.start + 1),
                theme[slot_of(&mark)].add_modifier(Modifier::UNDERLINED),
            )
        };
        layers.extend(tab.marks(range.clone()).into_iter().map(underlined));
        let matches = app
            .finding
            .search_in(Pane::Code, document.version())
            .map_or(&[][..], |search| search.within(range.clone()));
        layers.extend(
            matches
                .iter()
                .filter(|&found| *found != tab.view.selection().range())
                .map(|found| (found.clone(), theme[Slot::Match])),
        );
    }
    if tab.view.selection().is_empty() && app.focus == Pane::Code {
        layers.extend(
            document
                .matching_brackets(tab.view.cursor())
                .into_iter()
                .flatten()
                .map(|offset| (offset..offset + 1, theme[Slot::Bracket])),
        );
    }
    layers.push((tab.view.selection().range(), theme[Slot::Selection]));
    Layers(layers)
}

pub fn draw(canvas: &mut Canvas, app: &mut App) {
    let area = app.layout.code;
    if area.is_empty() {
        return;
    }
    let gutter = gutter_width(&app.tab().document, area);
    let text_area = Rect { x: area.x + gutter, width: area.width - gutter, ..area };
    app.tab_mut().document.parse_if_quick();
    let tab = app.tab_mut();
    tab.view.settle(&tab.document, text_area.width.into(), text_area.height.into());

    let (tab, document) = (app.tab(), &app.tab().document);
    let (rope, columns) =
        (document.text(), tab.view.left_column()..tab.view.left_column() + usize::from(text_area.width));
    let lines = tab.view.top().line..(tab.view.top().line + usize::from(area.height)).min(rope.len_lines());
    let visible_part = |line: usize| match rope.line_range(line) {
        range if range.len() <= 512 => range,
        _ => document.offset_at(line, columns.start)..document.offset_at(line, columns.end),
    };
    let layers = layers(canvas, app, &lines.clone().map(visible_part).collect::<Vec<_>>());
    let marks = tab.marks(rope.line_to_byte(lines.start)..rope.line_to_byte(lines.end));
    let (cursor_line, paused_line) =
        (tab.cursor_line(), app.paused_range().map(|range| rope.byte_to_line(range.start)));
    let breakpoints = document.breakpoint_lines();
    for (line, row) in lines.zip(text_area.rows()) {
        let range = rope.line_range(line);
        if gutter > 0 {
            let mut margin = Rect { x: area.x, width: gutter, ..row };
            canvas.write(&mut margin, if breakpoints.contains(&line) { "●" } else { " " }, Slot::Error);
            let number = format!("{:>width$}", line + 1, width = usize::from(gutter) - 3);
            canvas.write(&mut margin, &number, if line == cursor_line { Slot::Strong } else { Slot::Faint });
            match marks
                .iter()
                .filter(|mark| (range.start..=range.end).contains(&mark.range.start))
                .max_by_key(|mark| mark.diagnostic.is_error())
            {
                Some(mark) => {
                    canvas.write(&mut margin, if mark.diagnostic.is_error() { "✗" } else { "!" }, slot_of(mark))
                }
                None => canvas.write(&mut margin, " ", Slot::Text),
            };
            canvas.write(&mut margin, if paused_line == Some(line) { "▶" } else { " " }, Slot::Success);
        }
        draw_line(canvas, document, &layers.touching(&range), range, &columns, row);
        if line == cursor_line && app.focus == Pane::Code {
            let column = document.column_of(tab.view.cursor());
            canvas.cursor =
                columns.contains(&column).then(|| Position::new(row.x + (column - columns.start) as u16, row.y));
        }
    }
}

fn draw_line(
    canvas: &mut Canvas,
    document: &Document,
    layers: &Layers,
    range: Range<usize>,
    columns: &Range<usize>,
    row: Rect,
) {
    let place = |column: usize| Position::new(row.x + (column - columns.start) as u16, row.y);
    let (end, end_column) = document.walk_cells(
        range.clone(),
        |_, column| column <= columns.start,
        |offset, column, cell| {
            if column >= columns.end {
                return ControlFlow::Break(());
            }
            if column >= columns.start {
                let is_stand_in = cell.substitute.is_some_and(|substitute| substitute != ' ');
                let style = if is_stand_in { canvas.theme[Slot::Faint] } else { Style::new() };
                canvas.cell(place(column), row.right(), cell, style.patch(layers.style_at(offset)));
            }
            ControlFlow::Continue(())
        },
    );
    if end < range.end {
        canvas.cell(place(columns.end - 1), row.right(), cell_of("›", 0, 1), canvas.theme[Slot::Accent]);
    } else if columns.contains(&end_column) {
        // The cell after the line shows a selected line end, and a `;` that is missing there.
        let style = layers.style_at(end);
        if style.bg.is_some() || style.add_modifier.intersects(Modifier::UNDERLINED | Modifier::REVERSED) {
            canvas.cell(place(end_column), row.right(), cell_of(" ", 0, 1), style);
        }
    }
}
