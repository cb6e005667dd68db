//! The errors, symbols and tokens reports.

use ratatui::layout::Rect;

use super::page::Page;
use super::{ENTER, ESCAPE, EXPORT, Overlay, Reply, fuzzy, unused};
use crate::diagnostic::{self, Diagnostic, Role, StyledLine};
use crate::lang::Language;
use crate::locale::{Locale, Msg};
use crate::report::{Subject, Table};
use crate::tui::actions::Reported;
use crate::tui::app::App;
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::layout::{take_bottom, take_top};
use crate::tui::line_input::LineInput;
use crate::tui::scroll::{List, ListEvent};
use crate::tui::theme::Slot;
use crate::tui::view::Canvas;
use crate::tui::wrap::wrap_styled;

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

impl Overlay for TablePopup {
    fn handle(&mut self, input: &Input, app: &mut App) -> Reply {
        let event = self.list.handle(input, self.shown.len(), self.typed.is_empty());
        let row = self.shown.get(self.list.chosen).copied();
        if input.is(ENTER) || event == Some(ListEvent::Activated) {
            row.into_iter().for_each(|row| app.jump(self.table.rows[row].span.start as usize));
            return Reply::Done;
        }
        if input.is(EXPORT) {
            app.pick_export(self.reported.clone());
        } else if let Some(code) =
            row.and_then(|row| self.diagnostic(row)).map(|chosen| chosen.code).filter(|_| input.is(EXPLAIN))
        {
            app.show(Page::new(
                Msg::TitleExplanation,
                diagnostic::explain(code, Language::of_examples(code).name, app.locale),
            ));
        } else if event.is_none() {
            if !self.typed.handle_in(input, app) {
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

    fn draw(&mut self, canvas: &mut Canvas, app: &App) {
        let is_errors = self.reported.subject == Subject::Errors;
        let rows = self.table.rows.len().min(200) as u16;
        let title = format!("{} · {}", self.reported.subject.title().get(app.locale), app.tab().name());
        if rows == 0 {
            self.area = app.layout.centred(56, 3);
            let mut inside = canvas.popup(self.area, &title);
            canvas.write(&mut inside, self.table.empty, if is_errors { Slot::Success } else { Slot::Faint });
            return;
        }
        self.area =
            app.layout.centred(if is_errors { 120 } else { 100 }, rows + 4 + if is_errors { DETAIL_ROWS } else { 0 });
        let mut inside = canvas.popup(self.area, &title);
        canvas.filter(take_top(&mut inside, 1), &self.typed);
        canvas.write(&mut take_top(&mut inside, 1), &self.table.heading(&self.widths), Slot::Strong);
        let detail = if is_errors { DETAIL_ROWS.min(inside.height.saturating_sub(rows.min(3))) } else { 0 };
        let detail = take_bottom(&mut inside, detail);
        let mut list = self.list;
        canvas.list(inside, &mut list, self.shown.len(), true, |canvas, index, mut area| {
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
        self.list = list;
        if let Some(chosen) = self.shown.get(list.chosen).and_then(|&row| self.diagnostic(row)) {
            self.draw_detail(canvas, detail, chosen, app.locale);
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
