//! The trace table, which is made on a thread of its own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use ratatui::layout::Rect;

use super::{ENTER, ESCAPE, EXPORT, Popup, Reply, Scene, below, unused};
use crate::diagnostic::{Role, StyledLine};
use crate::lang::Analysis;
use crate::locale::{Locale, Msg};
use crate::report::{Content, TraceColumn, TraceTable};
use crate::runner::{Answer, DEFAULT_TRACE_STEPS, TraceEnding, Tracer};
use crate::source::composed;
use crate::source::visible::shorten;
use crate::tui::effect::{CodeEffect, Effect, Effects};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{take_bottom, take_left, take_top};
use crate::tui::widgets::wrap::wrap_styled;
use crate::tui::widgets::{Canvas, Context, List, ListEvent, inside_popup};

/// Keys that were typed ahead of the table wait this long for it.
const PATIENCE: Duration = Duration::from_secs(1);
const LEFT: Key = Key::plain(KeyCode::Left);
const RIGHT: Key = Key::plain(KeyCode::Right);
const GAP: usize = 2;
/// A rule, the chosen row in full, and how the run ended.
const FOOT_ROWS: u16 = 4;

pub struct TracePopup {
    coming: Option<Receiver<TraceTable>>,
    interrupt: Arc<AtomicBool>,
    table: Option<Arc<TraceTable>>,
    has_waited: bool,
    /// How many columns are scrolled out of sight, after those that stay.
    scrolled: usize,
    list: List,
    area: Rect,
}

impl TracePopup {
    /// `answers` are given to the program's questions in turn. `wake` is called from another thread when it is done.
    pub fn new(
        analysis: Arc<Analysis>,
        answers: Vec<Option<String>>,
        locale: Locale,
        wake: impl FnOnce() + Send + 'static,
    ) -> TracePopup {
        let ((sender, coming), interrupt) = (mpsc::channel(), Arc::new(AtomicBool::new(false)));
        let stop = Arc::clone(&interrupt);
        std::thread::spawn(move || {
            let Some(program) = analysis.program(false) else { return };
            let tracer = Tracer { source: &analysis.source, locale, max_steps: DEFAULT_TRACE_STEPS, interrupt: &stop };
            let mut answers = answers.into_iter();
            let trace = tracer.trace(program, |_| match answers.next() {
                Some(Some(line)) => Answer::Line(composed(&line).into_owned()),
                Some(None) => Answer::EndOfInput,
                None => Answer::Unknown,
            });
            if sender.send(TraceTable::new(analysis, trace, locale)).is_ok() {
                wake();
            }
        });
        let (list, area) = (List::default(), Rect::ZERO);
        TracePopup { coming: Some(coming), interrupt, table: None, has_waited: false, scrolled: 0, list, area }
    }

    fn collect(&mut self, patience: Duration) {
        match self.coming.as_ref().map(|coming| coming.recv_timeout(patience)) {
            Some(Ok(table)) => (self.table, self.coming) = (Some(Arc::new(table)), None),
            Some(Err(RecvTimeoutError::Disconnected)) => self.coming = None,
            Some(Err(RecvTimeoutError::Timeout)) | None => {}
        }
    }

    fn room(&self) -> usize {
        inside_popup(self.area).width.into()
    }

    /// The step, the line and, where there is room, the code stay in view.
    fn staying(&self) -> usize {
        if self.room() >= 60 { 3 } else { 2 }
    }

    fn width(&self, column: &TraceColumn) -> usize {
        column.width.min((self.room() / 3).max(8))
    }

    fn columns<'a>(&self, table: &'a TraceTable, scrolled: usize) -> impl Iterator<Item = &'a TraceColumn> {
        table.shown_columns().take(self.staying()).chain(table.shown_columns().skip(self.staying() + scrolled))
    }

    fn has_more_to_the_right(&self, table: &TraceTable, scrolled: usize) -> bool {
        let widths: Vec<usize> = self.columns(table, scrolled).map(|column| self.width(column) + GAP).collect();
        widths.len() > self.staying() + 1 && widths.iter().sum::<usize>() > self.room() + GAP
    }

    fn draw_row(&self, canvas: &mut Canvas, table: &TraceTable, row: Option<usize>, mut area: Rect) {
        for column in self.columns(table, self.scrolled) {
            if area.is_empty() {
                break;
            }
            let (text, slot) = match row {
                Some(row) => (table.cell(row, column.content), slot_of(table, row, column.content)),
                None => (column.title.clone(), Slot::Strong),
            };
            let width = self.width(column);
            let text = column.pad(&shorten(&text, width), width);
            canvas.write(&mut take_left(&mut area, (width + GAP) as u16), text.trim_end(), slot);
        }
    }

    fn draw_foot(&self, canvas: &mut Canvas, table: &TraceTable, mut area: Rect) {
        let mut rule = take_top(&mut area, 1);
        canvas.rule(rule, "", Slot::Faint);
        for (is_due, message) in [
            (self.has_more_to_the_right(table, self.scrolled), Msg::TraceMoreRight),
            (self.scrolled > 0, Msg::TraceMoreLeft),
        ] {
            if is_due {
                canvas.write_right(&mut rule, &format!(" {} ", message.get(table.locale)), Slot::Accent);
            }
        }
        let role = match table.trace.ending {
            TraceEnding::Finished => Role::Success,
            TraceEnding::Failed(_) => Role::Error,
            _ => Role::Warning,
        };
        let ending = wrap_styled(&StyledLine::new(role, table.ending().render(table.locale)), area.width);
        let ending_area = take_bottom(&mut area, ending.len().min(2) as u16);
        let details = wrap_styled(&self.details(table), area.width);
        for (line, row) in details.iter().zip(area.rows()).chain(ending.iter().zip(ending_area.rows())) {
            canvas.styled(row, line);
        }
    }

    /// The chosen row's cells, which may be cut short or out of sight.
    fn details(&self, table: &TraceTable) -> StyledLine {
        let mut line = StyledLine::default();
        for column in table.columns.iter().filter(|_| self.list.chosen < table.trace.steps.len()) {
            let sign = match column.content {
                Content::Variable(_) => " =",
                Content::Condition | Content::Returned | Content::Output => ":",
                _ => continue,
            };
            let cell = table.cell(self.list.chosen, column.content);
            if !cell.is_empty() {
                line = line.then(Role::Faint, format!("{}{sign} ", column.title)).then(Role::Plain, cell + "  ");
            }
        }
        line
    }
}

fn slot_of(table: &TraceTable, row: usize, content: Content) -> Slot {
    match content {
        Content::Step | Content::Line | Content::Function => Slot::Faint,
        Content::Condition if table.trace.steps[row].condition == Some(true) => Slot::Success,
        Content::Condition => Slot::Warning,
        Content::Variable(_) | Content::Returned => Slot::Accent,
        Content::Code | Content::Output => Slot::Popup,
        Content::Note => Slot::Error,
    }
}

impl Drop for TracePopup {
    fn drop(&mut self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }
}

impl Popup for TracePopup {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        if self.table.is_none() && !std::mem::replace(&mut self.has_waited, true) {
            self.collect(PATIENCE);
            self.arrange(scene.context);
        }
        let Some(table) = self.table.clone() else { return unused(input, self.area) };
        let event = self.list.handle(input, table.trace.steps.len(), true);
        if input.is(ENTER) || event == Some(ListEvent::Activated) {
            if let Some(step) = table.trace.steps.get(self.list.chosen) {
                effects.push(CodeEffect::Jump(step.span.start as usize));
            }
            return Reply::Done;
        }
        if input.is(EXPORT) {
            effects.push(Effect::PickTraceExport(table));
        } else if input.is(LEFT) {
            self.scrolled = self.scrolled.saturating_sub(1);
        } else if input.is(RIGHT) {
            self.scrolled += usize::from(self.has_more_to_the_right(&table, self.scrolled));
        } else if event.is_none() {
            return unused(input, self.area);
        }
        Reply::Stay
    }

    fn arrange(&mut self, context: Context) {
        self.collect(Duration::ZERO);
        let Some(table) = self.table.clone() else { return self.area = context.layout.centred(56, 3) };
        let rows = table.trace.steps.len();
        let width: usize = table.shown_columns().map(|column| column.width + GAP).sum();
        self.area = context.layout.centred(width.clamp(76, 996) as u16 + 4, rows.min(200) as u16 + 3 + FOOT_ROWS);
        while self.scrolled > 0 && !self.has_more_to_the_right(&table, self.scrolled - 1) {
            self.scrolled -= 1;
        }
        let mut inside = below(self.area, 1);
        let foot = FOOT_ROWS.min(inside.height.saturating_sub(1));
        take_bottom(&mut inside, foot);
        self.list.arrange(inside, rows);
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, tab, .. }: Scene) {
        let mut inside = canvas.popup(self.area, &format!("{} · {}", Msg::ReportTrace.get(context.locale), tab.name()));
        let Some(table) = &self.table else {
            let message = if self.coming.is_some() { Msg::Tracing } else { Msg::TraceInterrupted };
            canvas.write(&mut inside, message.get(context.locale), Slot::Faint);
            return;
        };
        let heading = take_top(&mut inside, 1);
        if !table.trace.steps.is_empty() {
            self.draw_row(canvas, table, None, heading);
            canvas.list(&self.list, true, |canvas, row, area| self.draw_row(canvas, table, Some(row), area));
        }
        let foot = FOOT_ROWS.min(inside.height.saturating_sub(1));
        self.draw_foot(canvas, table, take_bottom(&mut inside, foot));
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        let ready = [(ENTER, Msg::BarGoToCode), (EXPORT, Msg::BarExport)];
        ready.into_iter().filter(|_| self.table.is_some()).chain([(ESCAPE, Msg::BarClose)]).collect()
    }
}
