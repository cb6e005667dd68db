//! "Check my work": each case of an assignment with its verdict, and the difference for the chosen one.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use ratatui::layout::Rect;

use super::{ENTER, ESCAPE, Popup, Reply, Scene, unused};
use crate::diagnostic::{Role, StyledLine};
use crate::grading::{Action, Assignment, Case, CaseMark, Verdict, mark_program, total};
use crate::lang::Language;
use crate::locale::{Locale, Msg, phrase};
use crate::source::Source;
use crate::source::visible::visible_code;
use crate::tui::effect::{Effect, Effects, RunEffect};
use crate::tui::key::{Input, Key, KeyCode, Pointer};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::take_top;
use crate::tui::widgets::wrap::wrap_styled;
use crate::tui::widgets::{Canvas, Context, List, ListEvent, inside_popup, rows_moved};

/// Of a case's code and input, only the start is shown.
const SHOWN_LINES: usize = 6;

pub struct CasesPopup {
    assignment: Arc<Assignment>,
    /// Those of the first cases, as they come from the thread that runs them.
    marks: Vec<CaseMark>,
    coming: Receiver<CaseMark>,
    list: List,
    /// Until the user chooses a case, the first failure is shown.
    has_chosen: bool,
    details: Vec<StyledLine>,
    top: usize,
    area: Rect,
    details_area: Rect,
}

impl CasesPopup {
    /// `wake` is called from another thread after each case.
    pub fn new(
        assignment: Assignment,
        (source, language): (Source, &'static Language),
        locale: Locale,
        wake: impl Fn() + Send + 'static,
    ) -> CasesPopup {
        let (assignment, (sender, coming)) = (Arc::new(assignment), mpsc::channel());
        let shared = Arc::clone(&assignment);
        std::thread::spawn(move || {
            for mark in mark_program(&shared, source, language, locale) {
                // Nobody receives once the popup has closed.
                if sender.send(mark).is_err() {
                    return;
                }
                wake();
            }
        });
        let (marks, list, details, area, details_area) = Default::default();
        CasesPopup { assignment, marks, coming, list, has_chosen: false, details, top: 0, area, details_area }
    }

    fn chosen(&self) -> &Case {
        &self.assignment.cases[self.list.chosen]
    }

    fn describe_chosen(&self, locale: Locale) -> Vec<StyledLine> {
        let (case, mark) = (self.chosen(), self.marks.get(self.list.chosen));
        if case.hidden {
            return vec![StyledLine::new(Role::Faint, Msg::CaseIsHidden.get(locale))];
        }
        let mut lines = match &case.action {
            Action::WholeProgram => Vec::new(),
            Action::Call(text) | Action::Code(text) => labelled(Msg::CaseRuns.get(locale), text),
        };
        lines.extend(labelled(Msg::CaseInput.get(locale), &case.input));
        match mark.filter(|mark| mark.verdict.is_failure()) {
            Some(mark) => lines.extend(mark.details.iter().cloned()),
            None => lines.extend(labelled(Msg::CaseExpects.get(locale), &case.expected)),
        }
        lines
    }

    fn title(&self, locale: Locale) -> String {
        let Assignment { name, cases, .. } = &*self.assignment;
        if self.marks.len() < cases.len() {
            return format!("{name} · {}", Msg::StateRunning.get(locale));
        }
        let passed = self.marks.iter().filter(|mark| !mark.verdict.is_failure()).count();
        let (score, most) = (total(self.marks.iter().map(|mark| mark.score)), self.assignment.max_score());
        let summary = phrase!(
            CasesSummary,
            passed = passed,
            cases = cases.len(),
            score = score.to_string(),
            most = most.to_string()
        );
        format!("{name} · {}", summary.render(locale))
    }
}

fn labelled(label: &str, text: &str) -> Vec<StyledLine> {
    let labels = std::iter::once(label.to_owned()).chain(std::iter::repeat(" ".repeat(label.chars().count())));
    let line = |(index, (label, text)): (usize, (String, &str))| {
        let text = if index == SHOWN_LINES { "…" } else { &text[..text.floor_char_boundary(400)] };
        StyledLine::new(Role::Faint, format!("{label} ")).then(Role::Plain, visible_code(text))
    };
    labels.zip(text.lines()).take(SHOWN_LINES + 1).enumerate().map(line).collect()
}

impl Popup for CasesPopup {
    fn handle(&mut self, input: &Input, _: Scene, effects: &mut Effects) -> Reply {
        let scrolls = matches!(input.code(), Some(KeyCode::PageUp | KeyCode::PageDown))
            || matches!(*input, Input::Mouse(Pointer::Wheel(_), position) if self.details_area.contains(position));
        if let Some(rows) = rows_moved(input, self.details_area.height.into(), false).filter(|_| scrolls) {
            self.top = self.top.saturating_add_signed(rows);
            return Reply::Stay;
        }
        match self.list.handle(input, self.assignment.cases.len(), true) {
            Some(ListEvent::Moved | ListEvent::Clicked) => (self.has_chosen, self.top) = (true, 0),
            None if !input.is(ENTER) => return unused(input, self.area),
            _ if self.chosen().hidden => effects.push(Effect::Warn(Msg::CaseIsHidden.into())),
            _ if self
                .marks
                .get(self.list.chosen)
                .is_some_and(|mark| matches!(mark.verdict, Verdict::Refused | Verdict::CannotCall)) =>
            {
                effects.push(Effect::Warn(Msg::CaseCannotRun.into()));
            }
            _ => {
                effects.push(RunEffect::DebugCase(Box::new(self.chosen().clone())));
                return Reply::Done;
            }
        }
        Reply::Stay
    }

    fn arrange(&mut self, context: Context) {
        self.marks.extend(self.coming.try_iter());
        if !self.has_chosen {
            self.list.chosen = self.marks.iter().position(|mark| mark.verdict.is_failure()).unwrap_or(0);
        }
        self.area = context.layout.centred(110, 50);
        let (mut inside, count) = (inside_popup(self.area), self.assignment.cases.len());
        let rows = usize::from(inside.height * 2 / 5).clamp(1, count) as u16;
        self.list.arrange(take_top(&mut inside, rows), count);
        take_top(&mut inside, 1);
        self.details_area = inside;
        self.details =
            self.describe_chosen(context.locale).iter().flat_map(|line| wrap_styled(line, inside.width)).collect();
        self.top = self.top.min(self.details.len().saturating_sub(inside.height.into()));
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, .. }: Scene) {
        let (locale, area) = (context.locale, self.details_area);
        canvas.popup(self.area, &self.title(locale));
        canvas.list(&self.list, true, |canvas, index, mut row| {
            let (case, mark) = (&self.assignment.cases[index], self.marks.get(index));
            let (sign, slot) = match mark {
                None => ("… ", Slot::Faint),
                Some(mark) if mark.verdict.is_failure() => ("✗ ", Slot::Error),
                Some(_) => ("✓ ", Slot::Success),
            };
            if let Some(mark) = mark {
                canvas.write_right(&mut row, &format!("  {}/{} ", mark.score, case.points), Slot::Faint);
            }
            canvas.write(&mut row, sign, slot);
            canvas.write(&mut row, &case.name, Slot::Popup);
            if let Some(reason) = mark.and_then(|mark| mark.verdict.words()) {
                canvas.write(&mut row, &format!(": {}", reason.get(locale)), Slot::Faint);
            }
        });
        if area.is_empty() {
            return;
        }
        canvas.rule(Rect { y: area.y - 1, height: 1, ..area }, &self.chosen().name, Slot::Faint);
        for (line, row) in self.details[self.top..].iter().zip(area.rows()) {
            canvas.styled(row, line);
        }
        canvas.scrollbar(area, self.top, self.details.len());
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        let [down, page] = [KeyCode::Down, KeyCode::PageDown].map(Key::plain);
        let debug = (!self.chosen().hidden).then_some((ENTER, Msg::BarDebugCase));
        debug.into_iter().chain([(down, Msg::BarNext), (page, Msg::BarMore), (ESCAPE, Msg::BarClose)]).collect()
    }
}
