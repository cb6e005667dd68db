//! The errors, symbols and tokens reports.

use ratatui::layout::Rect;

use super::{ENTER, ESCAPE, EXPORT, Popup, Reply, Scene, below, unused};
use crate::diagnostic::{self, Diagnostic, Role, StyledLine};
use crate::locale::{Locale, Msg};
use crate::report::{Subject, Table};
use crate::tui::effect::{CodeEffect, Effect, Effects, Reported};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{take_bottom, take_top};
use crate::tui::widgets::wrap::wrap_styled;
use crate::tui::widgets::{Canvas, Context, LineInput, List, ListEvent, fuzzy};

const EXPLAIN: Key = Key::plain(KeyCode::F(1));
const DETAIL_ROWS: u16 = 8;

pub struct TablePopup {
    reported: Reported,
    table: Table,
    widths: Vec<usize>,
    typed: LineInput,
    /// The rows that pass the filter.
    shown: Vec<usize>,
    list: List,
    area: Rect,
    detail_area: Rect,
}

impl TablePopup {
    pub fn new(reported: Reported, locale: Locale) -> TablePopup {
        let table = reported.report(locale).table(reported.subject);
        let (widths, shown) = (table.widths(), (0..table.rows.len()).collect());
        TablePopup {
            reported,
            table,
            widths,
            typed: LineInput::new(""),
            shown,
            list: List::default(),
            area: Rect::ZERO,
            detail_area: Rect::ZERO,
        }
    }

    fn diagnostic(&self, row: usize) -> Option<&Diagnostic> {
        self.reported
            .report(Locale::default())
            .diagnostics()
            .nth(row)
            .filter(|_| self.reported.subject == Subject::Errors)
    }

    /// The chosen error in full, since its row may be cut short.
    fn draw_detail(&self, canvas: &mut Canvas, mut area: Rect, diagnostic: &Diagnostic, locale: Locale) {
        canvas.rule(take_top(&mut area, 1), "", Slot::Faint);
        let hint = StyledLine::new(Role::Note, format!("{}: ", Msg::HintHeading.get(locale)))
            .then(Role::Plain, diagnostic.hint(locale));
        let [message, hint] = [StyledLine::new(Role::Strong, diagnostic.message(locale)), hint]
            .map(|line| wrap_styled(&line, area.width));
        let code = diagnostic::excerpts(diagnostic, &self.reported.analysis.source, locale);
        let fits = message.len() + code.len() + hint.len() <= usize::from(area.height);
        for (line, row) in message.iter().chain(code.iter().filter(|_| fits)).chain(&hint).zip(area.rows()) {
            canvas.styled(row, line);
        }
    }
}

impl Popup for TablePopup {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        let event = self.list.handle(input, self.shown.len(), self.typed.is_empty());
        let row = self.shown.get(self.list.chosen).copied();
        if input.is(ENTER) || event == Some(ListEvent::Activated) {
            if let Some(row) = row {
                effects.push(CodeEffect::Jump(self.table.rows[row].span.start as usize));
            }
            return Reply::Done;
        }
        if input.is(EXPORT) {
            effects.push(Effect::PickExport(self.reported.clone()));
        } else if let Some(chosen) = row.and_then(|row| self.diagnostic(row)).filter(|_| input.is(EXPLAIN)) {
            effects.push(Effect::Explain(chosen.code));
        } else if event.is_none() {
            if !self.typed.handle(input, scene.context) {
                return unused(input, self.area);
            }
            let typed = self.typed.text();
            let mut passes = fuzzy::filter(&typed);
            self.shown =
                (0..self.table.rows.len()).filter(|&row| passes(&self.table.rows[row].cells.join(" "))).collect();
            self.list.chosen = 0;
        }
        Reply::Stay
    }

    fn arrange(&mut self, context: Context) {
        let (is_errors, rows) = (self.reported.subject == Subject::Errors, self.table.rows.len().min(200) as u16);
        self.area = match rows {
            0 => context.layout.centred(56, 3),
            _ if is_errors => context.layout.centred(120, rows + 4 + DETAIL_ROWS),
            _ => context.layout.centred(100, rows + 4),
        };
        let mut inside = below(self.area, 2);
        let detail_rows = if is_errors { DETAIL_ROWS.min(inside.height.saturating_sub(rows.min(3))) } else { 0 };
        self.detail_area = take_bottom(&mut inside, detail_rows);
        self.list.arrange(inside, self.shown.len());
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, tab, .. }: Scene) {
        let title = format!("{} · {}", self.reported.subject.title().get(context.locale), tab.name());
        let mut inside = canvas.popup(self.area, &title);
        if self.table.rows.is_empty() {
            let slot = if self.reported.subject == Subject::Errors { Slot::Success } else { Slot::Faint };
            canvas.write(&mut inside, self.table.empty, slot);
            return;
        }
        canvas.filter(take_top(&mut inside, 1), &self.typed);
        canvas.write(&mut take_top(&mut inside, 1), &self.table.heading(&self.widths), Slot::Strong);
        canvas.list(&self.list, true, |canvas, index, mut area| {
            let row = self.shown[index];
            let slot = if self.diagnostic(row).is_some_and(|diagnostic| !diagnostic.is_error()) {
                Slot::Warning
            } else {
                Slot::Popup
            };
            canvas.write(
                &mut area,
                &self.table.line(self.table.rows[row].cells.iter().map(String::as_str), &self.widths),
                slot,
            );
        });
        if let Some(chosen) = self.shown.get(self.list.chosen).and_then(|&row| self.diagnostic(row)) {
            self.draw_detail(canvas, self.detail_area, chosen, context.locale);
        }
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        let explain = self.diagnostic(0).map(|_| (EXPLAIN, Msg::BarExplain));
        (!self.shown.is_empty())
            .then_some((ENTER, Msg::BarGoToCode))
            .into_iter()
            .chain(explain)
            .chain([(EXPORT, Msg::BarExport), (ESCAPE, Msg::BarClose)])
            .collect()
    }
}
