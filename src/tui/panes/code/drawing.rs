//! Drawing code: the gutter, and the visible part of each visible row.

use std::ops::{ControlFlow, Range};

use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};

use super::{cursor_position, position_of, rewrites, text_area};
use crate::editor::{Row, RowMap, Search, Text, View, cell_of};
use crate::runner::Rewrite;
use crate::tui::tab::{Mark, Tab};
use crate::tui::theme::{Slot, Theme};
use crate::tui::widgets::Canvas;

/// Visible text that spans more than this has long lines in it, and is queried row by row.
const ONE_QUERY: usize = 16 << 10;
/// A row up to this long is styled whole, rather than measured to find what shows.
const SHORT_ROW: usize = 512;

/// What the rest of the editor wants shown in the code.
#[derive(Default)]
pub struct Decorations<'a> {
    /// The statement that a paused program is at.
    pub paused: Option<Range<usize>>,
    /// Those of that statement, while it is being stepped through.
    pub rewrites: Vec<&'a Rewrite>,
    pub search: Option<&'a Search>,
    pub has_focus: bool,
}

/// The styles of one frame, as ranges of the text, lowest first.
struct Layers(Vec<(Range<usize>, Style)>);

impl Layers {
    /// `spans` is the visible part of each row.
    fn new(theme: &Theme, tab: &Tab, view: &View, decorations: &Decorations, spans: &[Range<usize>]) -> Layers {
        let (document, selection) = (&tab.document, view.selection());
        let whole = spans[0].start..spans[spans.len() - 1].end;
        let queried = if whole.len() <= ONE_QUERY { std::slice::from_ref(&whole) } else { spans };
        let mut layers = Vec::new();
        for span in queried.iter().filter(|span| !span.is_empty()) {
            for (range, name) in document.highlights(span.clone()) {
                layers.extend(Slot::from_id(name).map(|slot| (range, theme[slot])));
            }
        }
        layers.extend(decorations.paused.clone().map(|range| (range, theme[Slot::Paused])));
        for span in queried {
            for mark in tab.marks(span.clone()) {
                let range = mark.range.start..mark.range.end.max(mark.range.start + 1);
                layers.push((range, theme[slot_of(&mark)].add_modifier(Modifier::UNDERLINED)));
            }
            let matches = decorations.search.map_or(&[][..], |search| search.within(span.clone()));
            let others = matches.iter().filter(|&found| *found != selection.range());
            layers.extend(others.map(|found| (found.clone(), theme[Slot::Match])));
        }
        if selection.is_empty()
            && decorations.has_focus
            && let Some(brackets) = document.matching_brackets(selection.cursor)
        {
            layers.extend(brackets.map(|offset| (offset..offset + 1, theme[Slot::Bracket])));
        }
        layers.push((selection.range(), theme[Slot::Selection]));
        Layers(layers)
    }

    fn touching(&self, row: &Range<usize>) -> Layers {
        Layers(self.0.iter().filter(|(range, _)| range.start <= row.end && range.end > row.start).cloned().collect())
    }

    fn style_at(&self, offset: usize) -> Style {
        let covering = self.0.iter().filter(|(range, _)| range.contains(&offset));
        covering.fold(Style::new(), |style, (_, layer)| style.patch(*layer))
    }
}

fn slot_of(mark: &Mark) -> Slot {
    if mark.diagnostic.is_error() { Slot::Error } else { Slot::Warning }
}

pub fn draw(canvas: &mut Canvas, tab: &Tab, view: &View, decorations: &Decorations, area: Rect) {
    let (map, text_area) = (view.rows(&tab.document), text_area(&tab.document, area));
    let columns = view.left_column()..view.left_column() + usize::from(text_area.width);
    let rows: Vec<Row> = map.from(view.top()).take(area.height.into()).collect();
    let visible_part = |&row: &Row| match map.range(row) {
        range if range.len() <= SHORT_ROW => range,
        _ => map.offset_at(row, columns.start)..map.offset_at(row, columns.end),
    };
    let layers = Layers::new(canvas.theme, tab, view, decorations, &rows.iter().map(visible_part).collect::<Vec<_>>());
    if text_area.x > area.x {
        draw_gutter(canvas, tab, view, decorations, &rows, Rect { width: text_area.x - area.x, ..area });
    }
    for (&row, place) in rows.iter().zip(text_area.rows()) {
        draw_row(canvas, map, row, &layers.touching(&map.range(row)), &columns, place);
    }
    if let Some(paused) = decorations.paused.as_ref().filter(|_| !decorations.rewrites.is_empty())
        && let Some(part) = position_of(paused.start, &tab.document, view, area)
    {
        let indentation = tab.document.text().indentation(paused.start).end;
        let x = position_of(indentation, &tab.document, view, area).map_or(text_area.x, |start| start.x);
        rewrites::draw(canvas, &decorations.rewrites, Position { x, ..part }, area);
    }
    if decorations.has_focus {
        canvas.drawn.cursor = cursor_position(&tab.document, view, area);
    }
}

fn draw_gutter(canvas: &mut Canvas, tab: &Tab, view: &View, decorations: &Decorations, rows: &[Row], area: Rect) {
    let text = tab.document.text();
    let marks = tab.marks(text.line_to_byte(rows[0].line)..text.line_to_byte(rows[rows.len() - 1].line + 1));
    let paused_line = decorations.paused.as_ref().map(|range| text.byte_to_line(range.start));
    let (breakpoints, cursor_line) = (tab.document.breakpoint_lines(), text.byte_to_line(view.cursor()));
    for (&Row { line, .. }, mut place) in rows.iter().zip(area.rows()).filter(|(row, _)| row.part == 0) {
        let breakpoint =
            breakpoints.contains(&line).then(|| tab.document.breakpoint_condition(line).map_or("●", |_| "◆"));
        canvas.write(&mut place, breakpoint.unwrap_or(" "), Slot::Error);
        let number = format!("{:>width$}", line + 1, width = usize::from(area.width) - 3);
        canvas.write(&mut place, &number, if line == cursor_line { Slot::Strong } else { Slot::Faint });
        let range = text.line_range(line);
        let own = marks.iter().filter(|mark| (range.start..=range.end).contains(&mark.range.start));
        match own.max_by_key(|mark| mark.diagnostic.is_error()) {
            Some(mark) => canvas.write(&mut place, if mark.diagnostic.is_error() { "✗" } else { "!" }, slot_of(mark)),
            None => canvas.write(&mut place, " ", Slot::Text),
        };
        canvas.write(&mut place, if paused_line == Some(line) { "▶" } else { " " }, Slot::Success);
    }
}

fn draw_row(canvas: &mut Canvas, map: RowMap, row: Row, layers: &Layers, columns: &Range<usize>, area: Rect) {
    let place = |column: usize| Position::new(area.x + (column - columns.start) as u16, area.y);
    let (end, end_column) = map.walk(row, columns.start, |offset, column, cell| {
        if column >= columns.end {
            return ControlFlow::Break(());
        }
        if column >= columns.start {
            let is_stand_in = cell.substitute.is_some_and(|substitute| substitute != ' ');
            let style = if is_stand_in { canvas.theme[Slot::Faint] } else { Style::new() };
            canvas.cell(place(column), area.right(), cell, style.patch(layers.style_at(offset)));
        }
        ControlFlow::Continue(())
    });
    if end < map.range(row).end {
        canvas.cell(place(columns.end - 1), area.right(), cell_of("›", 0, 1), canvas.theme[Slot::Accent]);
    } else if columns.contains(&end_column) && map.ends_line(row) {
        // The cell after the line shows a selected line end, and a `;` that is missing there.
        let style = layers.style_at(end);
        if style.bg.is_some() || style.add_modifier.intersects(Modifier::UNDERLINED | Modifier::REVERSED) {
            canvas.cell(place(end_column), area.right(), cell_of(" ", 0, 1), style);
        }
    }
}
