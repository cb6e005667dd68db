//! The syntax tree report: a tree that folds, above the source of the chosen node.

use ratatui::layout::Rect;

use super::{ENTER, ESCAPE, EXPORT, Popup, Reply, Scene, below, unused};
use crate::locale::{Locale, Msg};
use crate::report::Outline;
use crate::source::Span;
use crate::source::visible::visible_code;
use crate::tui::effect::{CodeEffect, Effect, Effects, Reported};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::{take_bottom, take_top};
use crate::tui::widgets::{Canvas, Context, LineInput, List, ListEvent, fuzzy};

const SOURCE_ROWS: u16 = 5;
/// Bytes of a long line that are shown before the node.
const LEAD: usize = 40;

pub struct TreePopup {
    reported: Reported,
    outline: Outline,
    folded: Vec<bool>,
    typed: LineInput,
    shown: Vec<usize>,
    list: List,
    area: Rect,
    source_area: Rect,
}

impl TreePopup {
    pub fn new(reported: Reported, cursor: usize, locale: Locale) -> TreePopup {
        let outline = Outline::new(&reported.analysis, locale);
        let (count, mut list) = (outline.entries.len(), List::default());
        list.chosen = outline.node_at(cursor);
        TreePopup {
            reported,
            outline,
            folded: vec![false; count],
            typed: LineInput::new(""),
            shown: (0..count).collect(),
            list,
            area: Rect::ZERO,
            source_area: Rect::ZERO,
        }
    }

    fn chosen(&self) -> Option<usize> {
        self.shown.get(self.list.chosen).copied()
    }

    /// Lists the nodes that match the filter, with their ancestors, and chooses `wanted` or else the first match.
    fn refresh(&mut self, wanted: Option<usize>) {
        let (entries, typed) = (&self.outline.entries, self.typed.text());
        let mut passes = fuzzy::filter(&typed);
        let mut kept: Vec<bool> = entries.iter().map(|entry| typed.is_empty() || passes(&entry.label())).collect();
        let wanted = wanted.or_else(|| kept.iter().position(|&is_kept| is_kept));
        for (index, entry) in entries.iter().enumerate().rev() {
            if let Some(parent) = entry.parent {
                kept[parent] |= kept[index];
            }
        }
        let next = |&index: &usize| {
            Some(if self.folded[index] { entries[index].end } else { index + 1 }).filter(|&next| next < entries.len())
        };
        self.shown = std::iter::successors(Some(0), next).filter(|&index| kept[index]).collect();
        self.list.chosen = wanted.map_or(0, |wanted| self.shown.partition_point(|&index| index < wanted));
    }

    /// Folding what is folded goes up to the parent, and unfolding what is open goes down.
    fn fold(&mut self, node: usize, folds: bool) {
        let can_change = self.outline.has_children(node) && self.folded[node] != folds;
        if can_change {
            self.folded[node] = folds;
        }
        let moved = if folds { self.outline.entries[node].parent } else { self.outline.children(node).next() };
        self.refresh(moved.filter(|_| !can_change).or(Some(node)));
    }

    fn draw_source(&self, canvas: &mut Canvas, mut area: Rect, span: Span) {
        canvas.rule(take_top(&mut area, 1), "", Slot::Faint);
        let source = &self.reported.analysis.source;
        let lines = source.line_of(span.start)..=source.line_of(span.end);
        let gutter = lines.end().to_string().len();
        for (number, mut row) in lines.zip(area.rows()) {
            canvas.write(&mut row, &format!("{number:>gutter$} │ "), Slot::Faint);
            let line = source.line_span(number).range();
            let [start, end] = [span.start, span.end].map(|offset| (offset as usize).clamp(line.start, line.end));
            let from = source.text.ceil_char_boundary(start.saturating_sub(LEAD).max(line.start));
            let cut = |offset: usize| source.text.floor_char_boundary(offset.min(start + 1000));
            for (range, slot) in
                [(from..start, Slot::Faint), (start..cut(end), Slot::Strong), (cut(end)..cut(line.end), Slot::Faint)]
            {
                canvas.write(&mut row, &visible_code(&source.text[range]), slot);
            }
        }
    }
}

impl Popup for TreePopup {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        let event = self.list.handle(input, self.shown.len(), self.typed.is_empty());
        let toggles = event == Some(ListEvent::Activated) || (*input == Input::Text(' ') && self.typed.is_empty());
        match (input.code(), self.chosen()) {
            (_, Some(node)) if toggles && self.outline.has_children(node) => self.fold(node, !self.folded[node]),
            (code, node) if code == Some(KeyCode::Enter) || event == Some(ListEvent::Activated) => {
                if let Some(node) = node {
                    effects.push(CodeEffect::Jump(self.outline.entries[node].span.start as usize));
                }
                return Reply::Done;
            }
            (Some(code @ (KeyCode::Left | KeyCode::Right)), Some(node)) => self.fold(node, code == KeyCode::Left),
            _ if input.is(EXPORT) => effects.push(Effect::PickExport(self.reported.clone())),
            _ if event.is_some() || toggles => {}
            _ if self.typed.handle(input, scene.context) => {
                self.folded.fill(false);
                self.refresh(None);
            }
            _ => return unused(input, self.area),
        }
        Reply::Stay
    }

    fn arrange(&mut self, context: Context) {
        self.area = context.layout.centred(100, self.outline.entries.len().min(200) as u16 + SOURCE_ROWS + 3);
        let mut inside = below(self.area, 1);
        let source_rows = SOURCE_ROWS.min(inside.height / 3 + 1).min(inside.height.saturating_sub(2));
        self.source_area = take_bottom(&mut inside, source_rows);
        self.list.arrange(inside, self.shown.len());
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, tab, .. }: Scene) {
        let mut inside = canvas.popup(self.area, &format!("{} · {}", Msg::ReportAst.get(context.locale), tab.name()));
        canvas.filter(take_top(&mut inside, 1), &self.typed);
        let levels = usize::from(inside.width / 5).max(1);
        canvas.list(&self.list, true, |canvas, index, mut row| {
            let (node, entry) = (self.shown[index], &self.outline.entries[self.shown[index]]);
            let place = self.reported.analysis.source.position(entry.span.start);
            canvas.write_right(&mut row, &format!(" {}:{}", place.line, place.column), Slot::Faint);
            canvas.write(&mut row, &self.outline.branches(node, levels), Slot::Faint);
            if self.outline.has_children(node) {
                canvas.write(&mut row, if self.folded[node] { "▸ " } else { "▾ " }, Slot::Accent);
            }
            canvas.write(&mut row, entry.title, Slot::Popup);
            canvas.write(&mut row, &format!(" {}", entry.detail), Slot::Property);
        });
        if let Some(node) = self.chosen() {
            self.draw_source(canvas, self.source_area, self.outline.entries[node].span);
        }
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        let [left, right] = [KeyCode::Left, KeyCode::Right].map(Key::plain);
        vec![
            (ENTER, Msg::BarGoToCode),
            (left, Msg::BarFold),
            (right, Msg::BarUnfold),
            (EXPORT, Msg::BarExport),
            (ESCAPE, Msg::BarClose),
        ]
    }
}
