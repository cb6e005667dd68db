//! The console pane.

use std::ops::Range;

use ratatui::layout::Rect;

use super::Canvas;
use crate::diagnostic::Role;
use crate::locale::{Msg, phrase};
use crate::tui::actions::State;
use crate::tui::app::App;
use crate::tui::command::Command;
use crate::tui::console::{Console, Line, Row};
use crate::tui::layout::{Pane, take_top};
use crate::tui::theme::Slot;
use crate::tui::wrap::wrap;

/// Room kept after a prompt for the answer.
const ANSWER_ROOM: u16 = 12;

fn text_area(app: &App) -> Rect {
    let mut area = app.layout.console;
    take_top(&mut area, 1);
    Rect { x: area.x + area.width.min(1), width: area.width.saturating_sub(1), ..area }
}

/// How the console's lines fall into rows.
struct Rows<'a> {
    console: &'a Console,
    width: u16,
    is_asking: bool,
}

impl Rows<'_> {
    fn of(app: &App) -> Rows<'_> {
        let is_asking = app.execution.as_ref().is_some_and(|execution| matches!(execution.state, State::Asking(..)));
        Rows { console: &app.console, width: text_area(app).width, is_asking }
    }

    fn ranges(&self, number: usize) -> Vec<Range<usize>> {
        let Some(line) = self.console.line(number) else { return Vec::new() };
        let is_prompt = self.is_asking && number + 1 == self.console.numbers().end;
        wrap(
            &line.text,
            if is_prompt { self.width.saturating_sub(ANSWER_ROOM).max(self.width / 2) } else { self.width },
            !line.roles.is_empty(),
        )
    }

    fn from(&self, first: Row) -> impl Iterator<Item = (Row, Range<usize>)> {
        let rows_of =
            |number: usize| self.ranges(number).into_iter().enumerate().map(move |(row, range)| ((number, row), range));
        (first.0.max(self.console.dropped)..self.console.numbers().end)
            .flat_map(rows_of)
            .skip_while(move |(row, _)| *row < first)
    }

    /// The row `count` rows before one, or the first.
    fn before(&self, row: Row, count: usize) -> Row {
        let rows_of = |number: usize| (0..self.ranges(number).len()).rev().map(move |row| (number, row));
        (self.console.dropped..=row.0)
            .rev()
            .flat_map(rows_of)
            .filter(|&earlier| earlier < row)
            .take(count)
            .last()
            .unwrap_or(row)
    }
}

/// The row that scrolling by some rows from another leads to.
pub fn console_row_after(app: &App, row: Row, rows: isize) -> Row {
    match usize::try_from(rows) {
        Ok(down) => Rows::of(app).from(row).take(down + 1).last().map_or(row, |(row, _)| row),
        Err(_) => Rows::of(app).before(row, rows.unsigned_abs()),
    }
}

fn draw_title(canvas: &mut Canvas, app: &App, is_scrolled: bool) {
    let state = match app.execution.as_ref().map(|execution| &execution.state) {
        Some(State::Running) => Some(Msg::StateRunning),
        Some(State::Asking(..)) => Some(Msg::StateAsking),
        Some(State::Paused(_)) => Some(Msg::StatePaused),
        _ => None,
    };
    let title: Vec<&str> = [Some(Msg::Console), state].into_iter().flatten().map(|part| part.get(app.locale)).collect();
    let slot = if app.focus == Pane::Console { Slot::ActiveTab } else { Slot::Strong };
    let mut rest = canvas.rule(Rect { height: 1, ..app.layout.console }, &title.join(" · "), slot);
    if is_scrolled {
        canvas.write_right(&mut rest, &format!(" {} ─", Msg::MoreBelow.get(app.locale)), Slot::Faint);
        for (role, text) in app.execution.iter().flat_map(|execution| &execution.ending).flat_map(|line| &line.pieces) {
            canvas.write(&mut rest, &format!("· {text} "), Slot::of_role(*role));
        }
    }
    if app.console.dropped > 0 {
        canvas.write(
            &mut rest,
            &format!("· {} ", phrase!(LinesDropped, count = app.console.dropped).render(app.locale)),
            Slot::Warning,
        );
    }
}

pub fn draw(canvas: &mut Canvas, app: &mut App) {
    if app.layout.console.is_empty() {
        return;
    }
    let (mut area, rows) = (text_area(app), Rows::of(app));
    let last_page = rows.before((app.console.numbers().end, 0), area.height.into());
    let top = app.console.top.filter(|&top| top < last_page);
    draw_title(canvas, app, top.is_some());
    if app.execution.is_none() && app.console.numbers().is_empty() {
        canvas.write(
            &mut area,
            &phrase!(ConsoleWelcome, key = app.key_label(Command::Run)).render(app.locale),
            Slot::Faint,
        );
        return;
    }
    let mut shown = Vec::new();
    for ((row, range), mut place) in rows.from(top.unwrap_or(last_page)).zip(area.rows()) {
        let Some(line) = app.console.line(row.0) else { break };
        let whole = place;
        draw_row(canvas, app, line, range.clone(), &mut place);
        if app.console.selected().is_some_and(|lines| lines.contains(&row.0)) {
            canvas.paint(whole, Slot::Selection);
        }
        if let Some(State::Asking(_, answer)) = app.execution.as_ref().map(|execution| &execution.state)
            && row.0 + 1 == app.console.numbers().end
            && range.end == line.text.len()
        {
            canvas.field(place, answer, "", app.focus == Pane::Console);
        }
        shown.push(row);
    }
    // Scrolled back to the end, it follows the output again.
    (app.console.top, app.console.shown) = (top.or(app.console.top.filter(|_| app.console.selection.is_some())), shown);
}

fn draw_row(canvas: &mut Canvas, app: &App, line: &Line, range: Range<usize>, place: &mut Rect) {
    let search = app.finding.search_in(Pane::Console, app.tab().document.version());
    let matches: Vec<Range<usize>> =
        search.iter().flat_map(|search| search.regex.find_iter(&line.text)).map(|found| found.range()).collect();
    let mut cuts: Vec<usize> = line
        .roles
        .iter()
        .map(|&(end, _)| end)
        .chain(matches.iter().flat_map(|found| [found.start, found.end]))
        .collect();
    cuts.retain(|cut| range.contains(cut));
    cuts.extend([range.start, range.end]);
    cuts.sort_unstable();
    for piece in cuts.windows(2) {
        let role = line.roles.iter().find(|&&(end, _)| end > piece[0]).map_or(Role::Plain, |&(_, role)| role);
        let slot =
            if matches.iter().any(|found| found.contains(&piece[0])) { Slot::Match } else { Slot::of_role(role) };
        let write = if line.roles.is_empty() { Canvas::write_verbatim } else { Canvas::write };
        write(canvas, place, &line.text[piece[0]..piece[1]], slot);
    }
}
