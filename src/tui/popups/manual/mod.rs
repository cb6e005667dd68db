//! A language's reference: reading it, searching it, and opening its examples.

mod rows;

use ratatui::layout::Rect;
use rows::Row;

use super::{ENTER, ESCAPE, Popup, Reply, Scene, TAB, below, unused};
use crate::ide::manual::{Page, reference};
use crate::lang::Language;
use crate::locale::{Locale, Msg, phrase};
use crate::tui::effect::{Effects, FileEffect};
use crate::tui::key::{Input, Key, KeyCode};
use crate::tui::theme::Slot;
use crate::tui::widgets::layout::take_top;
use crate::tui::widgets::{Canvas, Context, LineInput, fuzzy, rows_moved, width_of};

const NEXT_MATCH: Key = Key::ctrl('f');
/// Rows kept above what has been jumped to.
const LEAD: usize = 2;

pub struct Manual {
    language: &'static Language,
    page: Page,
    rows: Vec<Row>,
    /// The width that the rows are for.
    width: u16,
    top: usize,
    /// The block that was asked for, or the example that was chosen.
    marked: Option<usize>,
    typed: LineInput,
    /// The rows that hold what was typed, and which of them is current.
    matches: Vec<usize>,
    current: usize,
    area: Rect,
}

impl Manual {
    pub fn new(language: &'static Language, word: &str, context: Context) -> Manual {
        let page = reference(language, context.locale);
        let (marked, typed, (rows, matches)) = (page.block_about(word), LineInput::new(""), Default::default());
        let mut manual = Manual {
            language,
            page,
            rows,
            width: u16::MAX,
            top: 0,
            marked,
            typed,
            matches,
            current: 0,
            area: Rect::ZERO,
        };
        manual.arrange(context);
        manual.go_to_block(marked);
        manual
    }

    fn text_area(&self) -> Rect {
        below(self.area, 1)
    }

    fn shown(&self) -> &[Row] {
        let rest = &self.rows[self.top.min(self.rows.len())..];
        &rest[..rest.len().min(self.text_area().height.into())]
    }

    fn is_example(&self, block: usize) -> bool {
        self.page.blocks[block].example().is_some()
    }

    /// The one that Enter opens: the marked one if it is in view, else the first in view.
    fn chosen_example(&self) -> Option<usize> {
        let mut examples = self.shown().iter().filter_map(|row| row.block).filter(|&block| self.is_example(block));
        examples.clone().find(|&block| Some(block) == self.marked).or_else(|| examples.next())
    }

    /// While searching, Enter goes on to the next match, until one is in an example.
    fn opened_by_enter(&self) -> Option<usize> {
        self.chosen_example().filter(|&block| self.matches.is_empty() || self.marked == Some(block))
    }

    fn go_to_block(&mut self, block: Option<usize>) {
        if let Some(row) = self.rows.iter().position(|row| block.is_some() && row.block == block) {
            (self.top, self.marked) = (row.saturating_sub(LEAD), block);
        }
    }

    fn go_to_example(&mut self, forward: bool) {
        let here = self.marked.filter(|&block| self.shown().iter().any(|row| row.block == Some(block)));
        let here = here.or_else(|| self.shown().iter().find_map(|row| row.block)).unwrap_or(0);
        let examples = (0..self.page.blocks.len()).filter(|&block| self.is_example(block));
        // Going round: those on the wrong side come last.
        let next = if forward {
            examples.min_by_key(|&block| (block <= here, block))
        } else {
            examples.max_by_key(|&block| (block < here, block))
        };
        self.go_to_block(next);
    }

    fn find_matches(&mut self) {
        let wanted = fuzzy::folded(&self.typed.text());
        let holds = |row: &usize| !wanted.is_empty() && fuzzy::folded(&self.rows[*row].text()).contains(&wanted);
        self.matches = (0..self.rows.len()).filter(holds).collect();
        self.current = 0;
    }

    fn go_to_match(&mut self, index: usize) {
        if let Some(index) = index.checked_rem(self.matches.len()) {
            let row = self.matches[index];
            (self.current, self.top, self.marked) = (index, row.saturating_sub(LEAD), self.rows[row].block);
        }
    }

    fn open(&self, block: usize, locale: Locale, effects: &mut Effects) -> Reply {
        if let Some((language, text)) = self.page.blocks[block].example() {
            let name = format!("{}.{}", Msg::ExampleName.get(locale), language.extension);
            effects.push(FileEffect::OpenExample { name, text: text.to_owned() });
        }
        Reply::Done
    }

    fn mark_matches(&self, canvas: &mut Canvas, row: &Row, place: Rect, slot: Slot) {
        let (text, wanted) = (fuzzy::folded(&row.text()), fuzzy::folded(&self.typed.text()));
        for (offset, _) in text.match_indices(&wanted) {
            let found =
                Rect { x: place.x + width_of(&text[..offset]) as u16, width: width_of(&wanted) as u16, ..place };
            canvas.paint(found.intersection(place), slot);
        }
    }
}

impl Popup for Manual {
    fn handle(&mut self, input: &Input, scene: Scene, effects: &mut Effects) -> Reply {
        let (area, locale) = (self.text_area(), scene.context.locale);
        let clicked = input.press().filter(|&position| area.contains(position));
        let clicked = clicked.and_then(|position| self.shown().get(usize::from(position.y - area.y))?.block);
        if let Some(rows) = rows_moved(input, area.height.into(), self.typed.is_empty()) {
            self.top = self.top.saturating_add_signed(rows).min(self.rows.len().saturating_sub(area.height.into()));
        } else if let Some(block) = clicked {
            if self.marked.replace(block) == Some(block) && self.is_example(block) {
                return self.open(block, locale, effects);
            }
        } else if let Some(block) = self.opened_by_enter().filter(|_| input.is(ENTER)) {
            return self.open(block, locale, effects);
        } else if input.is(ENTER) || input.is(NEXT_MATCH) {
            self.go_to_match(self.current + 1);
        } else if input.code() == Some(KeyCode::Tab) {
            self.go_to_example(input.is(TAB));
        } else if self.typed.handle(input, scene.context) {
            self.find_matches();
            self.go_to_match(0);
        } else {
            return unused(input, self.area);
        }
        Reply::Stay
    }

    fn arrange(&mut self, context: Context) {
        self.area = context.layout.centred(100, u16::MAX);
        let area = self.text_area();
        if std::mem::replace(&mut self.width, area.width) != area.width {
            let first = self.shown().iter().find_map(|row| row.block);
            self.rows = rows::lay_out(&self.page, area.width.into(), context.locale);
            self.top = self.rows.iter().position(|row| row.block >= first).unwrap_or(0);
            self.find_matches();
        }
        self.top = self.top.min(self.rows.len().saturating_sub(area.height.into()));
    }

    fn draw(&self, canvas: &mut Canvas, Scene { context, .. }: Scene) {
        let (locale, area, example) = (context.locale, self.text_area(), self.opened_by_enter());
        let mut field =
            take_top(&mut canvas.popup(self.area, &phrase!(TitleManual, name = self.language.name).render(locale)), 1);
        match self.matches.len() {
            _ if self.typed.is_empty() => {}
            0 => _ = canvas.write_right(&mut field, Msg::NoMatches.get(locale), Slot::Error),
            count => {
                _ = canvas.write_right(
                    &mut field,
                    &phrase!(MatchCount, index = self.current + 1, count = count).render(locale),
                    Slot::Faint,
                )
            }
        }
        canvas.write(&mut field, "> ", Slot::Accent);
        canvas.field(field, &self.typed, Msg::TypeToFind.get(locale), true);
        for ((index, row), place) in (self.top..).zip(self.shown()).zip(area.rows()) {
            let mut rest = place;
            for (slot, text) in &row.pieces {
                canvas.write(&mut rest, text, *slot);
            }
            if row.block.is_some() && (row.block == example || row.block == self.marked) && place.x > self.area.x {
                canvas.write(
                    &mut Rect { x: place.x - 1, width: 1, ..place },
                    "▐",
                    if row.block == example { Slot::Success } else { Slot::Accent },
                );
            }
            if self.matches.contains(&index) {
                self.mark_matches(
                    canvas,
                    row,
                    place,
                    if self.matches[self.current] == index { Slot::Selection } else { Slot::Match },
                );
            }
        }
        canvas.scrollbar(area, self.top, self.rows.len());
    }

    fn keys(&self) -> Vec<(Key, Msg)> {
        let opens = self.opened_by_enter().map(|_| (ENTER, Msg::BarOpenExample));
        let next = (self.matches.len() > 1).then_some((if opens.is_some() { NEXT_MATCH } else { ENTER }, Msg::BarNext));
        let others =
            [(TAB, Msg::BarNextExample), (ESCAPE, Msg::BarClose), (Key::plain(KeyCode::PageDown), Msg::BarMore)];
        opens.into_iter().chain(next).chain(others).collect()
    }
}
