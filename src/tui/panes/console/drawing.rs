//! Drawing the console.

use std::ops::Range;

use ratatui::layout::Rect;

use super::ConsolePane;
use crate::diagnostic::Role;
use crate::editor::Search;
use crate::locale::{Msg, phrase};
use crate::runner::{Line, State};
use crate::tui::command::Command;
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{Pane, take_left};
use crate::tui::widgets::{Canvas, Context};

impl ConsolePane {
    /// With no `state`, nothing has been run yet.
    pub fn draw(&self, canvas: &mut Canvas, context: Context, state: Option<State>, search: Option<&Search>) {
        if self.area.is_empty() {
            return;
        }
        self.draw_title(canvas, context, state);
        let mut area = self.text_area();
        let Some(&first) = self.shown.first() else {
            if state.is_none() {
                let welcome = phrase!(ConsoleWelcome, key = context.key_label(Command::Run));
                canvas.write(&mut area, &welcome.render(context.locale), Slot::Faint);
            }
            return;
        };
        for (((number, part), range), whole) in self.rows().from(first).zip(area.rows()) {
            let Some(line) = self.transcript.line(number) else { break };
            let is_last = number + 1 == self.transcript.numbers().end && range.end == line.text.len();
            let mut place = whole;
            take_left(&mut place, if part == 0 { 0 } else { self.rows().hang_of(line) });
            let rest = draw_row(canvas, line, range, search, place);
            if self.selected().is_some_and(|lines| lines.contains(&number)) {
                canvas.paint(whole, Slot::Selection);
            }
            if let Some(answer) = self.answering.answer().filter(|_| is_last) {
                canvas.field(rest, answer, "", context.focus == Pane::Console);
            }
        }
    }

    fn draw_title(&self, canvas: &mut Canvas, context: Context, state: Option<State>) {
        let state = match state {
            Some(State::Running) => Some(Msg::StateRunning),
            Some(State::Asking) => Some(Msg::StateAsking),
            Some(State::Paused) => Some(Msg::StatePaused),
            _ => None,
        };
        let title: Vec<&str> = [Msg::Console].into_iter().chain(state).map(|part| part.get(context.locale)).collect();
        let slot = if context.focus == Pane::Console { Slot::ActiveTab } else { Slot::Strong };
        let mut rest = canvas.rule(Rect { height: 1, ..self.area }, &title.join(" · "), slot);
        if self.is_scrolled {
            canvas.write_right(&mut rest, &format!(" {} ─", Msg::MoreBelow.get(context.locale)), Slot::Faint);
            for (role, text) in self.ending.iter().flat_map(|line| &line.pieces) {
                canvas.write(&mut rest, &format!("· {text} "), Slot::of_role(*role));
            }
        }
        if self.transcript.dropped > 0 {
            let dropped = phrase!(LinesDropped, count = self.transcript.dropped).render(context.locale);
            canvas.write(&mut rest, &format!("· {dropped} "), Slot::Warning);
        }
    }
}

/// Gives the room left on the row.
fn draw_row(canvas: &mut Canvas, line: &Line, range: Range<usize>, search: Option<&Search>, mut place: Rect) -> Rect {
    let matches: Vec<Range<usize>> =
        search.iter().flat_map(|search| search.regex.find_iter(&line.text)).map(|found| found.range()).collect();
    // The row is cut wherever a role or a match starts or ends.
    let role_ends = line.roles.iter().map(|&(end, _)| end);
    let mut cuts: Vec<usize> = role_ends.chain(matches.iter().flat_map(|found| [found.start, found.end])).collect();
    cuts.retain(|cut| range.contains(cut));
    cuts.extend([range.start, range.end]);
    cuts.sort_unstable();
    let write = if line.roles.is_empty() { Canvas::write_verbatim } else { Canvas::write };
    for piece in cuts.windows(2) {
        let role = line.roles.iter().find(|&&(end, _)| end > piece[0]).map_or(Role::Plain, |&(_, role)| role);
        let is_match = matches.iter().any(|found| found.contains(&piece[0]));
        write(
            canvas,
            &mut place,
            &line.text[piece[0]..piece[1]],
            if is_match { Slot::Match } else { Slot::of_role(role) },
        );
    }
    place
}
