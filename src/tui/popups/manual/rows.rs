//! Laying a page of the manual out in rows of a given width.

use crate::diagnostic::StyledLine;
use crate::ide::manual::{Block, Page};
use crate::lang::Language;
use crate::lang::token::{Tok, TokenClass};
use crate::locale::{Locale, Msg};
use crate::tui::theme::Slot;
use crate::tui::widgets::width_of;
use crate::tui::widgets::wrap::{wrap, wrap_styled};

/// Between the columns of a table.
const GAP: usize = 2;

#[derive(Clone)]
pub struct Row {
    /// Its block's index. A blank row has none.
    pub block: Option<usize>,
    pub pieces: Vec<(Slot, String)>,
}

impl Row {
    pub fn text(&self) -> String {
        self.pieces.iter().map(|(_, text)| text.as_str()).collect()
    }
}

type Pieces = Vec<(Slot, String)>;

fn wrapped(line: &StyledLine, width: usize) -> Vec<Pieces> {
    let pieces = |row: StyledLine| row.pieces.into_iter().map(|(role, text)| (Slot::of_role(role), text)).collect();
    wrap_styled(line, width as u16).into_iter().map(pieces).collect()
}

fn behind(lead: &str, slot: Slot, pieces: Pieces) -> Pieces {
    [(slot, lead.to_owned())].into_iter().chain(pieces).collect()
}

pub fn lay_out(page: &Page, width: usize, locale: Locale) -> Vec<Row> {
    let (mut rows, mut columns) = (Vec::new(), Vec::new());
    for (index, block) in page.blocks.iter().enumerate() {
        let goes_on = matches!(
            (page.blocks.get(index.wrapping_sub(1)), block),
            (None, _)
                | (Some(Block::Item(_)), Block::Item(_))
                | (Some(Block::Code { .. }), Block::Code { .. })
                | (_, Block::TableRow { is_heading: false, .. })
        );
        if !goes_on {
            rows.push(Row { block: None, pieces: Vec::new() });
        }
        let own = match block {
            Block::Heading(line) => vec![
                vec![(Slot::Keyword, line.text())],
                vec![(Slot::Faint, "─".repeat(width_of(&line.text()).min(width)))],
            ],
            Block::Paragraph(line) => wrapped(line, width),
            Block::Item(line) => {
                let rows = wrapped(line, width.saturating_sub(2)).into_iter().enumerate();
                rows.map(|(row, pieces)| behind(if row == 0 { "• " } else { "  " }, Slot::Faint, pieces)).collect()
            }
            Block::TableRow { cells, is_heading } => {
                if *is_heading {
                    columns = column_widths(&page.blocks[index..], width);
                }
                table_row(cells, &columns)
            }
            Block::Code { label, text } => code(label, text, width, locale),
        };
        rows.extend(own.into_iter().map(|pieces| Row { block: Some(index), pieces }));
    }
    rows
}

/// `blocks` start with the table. The widest columns give way until it fits.
fn column_widths(blocks: &[Block], width: usize) -> Vec<usize> {
    let mut widths: Vec<usize> = Vec::new();
    for block in blocks {
        let Block::TableRow { cells, .. } = block else { break };
        widths.resize(widths.len().max(cells.len()), 0);
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = width_of(&cell.text()).max(*width);
        }
    }
    let room = width.saturating_sub(GAP * widths.len().saturating_sub(1));
    let fits = |&most: &usize| widths.iter().map(|&width| width.min(most)).sum::<usize>() <= room;
    let most = (1..=room).rev().find(fits).unwrap_or(1);
    widths.iter().map(|&width| width.min(most)).collect()
}

fn table_row(cells: &[StyledLine], widths: &[usize]) -> Vec<Pieces> {
    let cells: Vec<Vec<Pieces>> = cells.iter().zip(widths).map(|(cell, &width)| wrapped(cell, width)).collect();
    let row = |index: usize| {
        let (mut pieces, mut padding) = (Vec::new(), 0);
        for (cell, width) in cells.iter().zip(widths) {
            let own = cell.get(index).cloned().unwrap_or_default();
            pieces.push((Slot::Popup, " ".repeat(padding)));
            padding = (width + GAP).saturating_sub(own.iter().map(|(_, text)| width_of(text)).sum());
            pieces.extend(own);
        }
        pieces
    };
    (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect()
}

fn code(label: &str, text: &str, width: usize, locale: Locale) -> Vec<Pieces> {
    let caption = match label {
        "input" => Some(Msg::ManualInput),
        "output" => Some(Msg::ManualOutput),
        _ => None,
    };
    let mut rows: Vec<Pieces> =
        caption.map(|caption| vec![(Slot::Faint, caption.get(locale).to_owned())]).into_iter().collect();
    for line in text.lines() {
        let slots = slots_of(line, Language::from_id(label));
        for range in wrap(line, width.saturating_sub(2) as u16, true) {
            let characters = line[range.clone()]
                .char_indices()
                .map(|(offset, character)| (slots[range.start + offset], character.into()));
            rows.push(behind("│ ", Slot::Faint, characters.collect()));
        }
    }
    rows
}

/// The colour of each byte of a line. What is no token is a comment, or blank.
fn slots_of(line: &str, language: Option<&Language>) -> Vec<Slot> {
    let Some(language) = language else { return vec![Slot::Popup; line.len()] };
    let mut slots = vec![Slot::Comment; line.len()];
    for token in language.tokens(line) {
        slots[token.span.range()].fill(match token.kind.class() {
            _ if token.kind == Tok::TypeName => Slot::Type,
            TokenClass::Keyword => Slot::Keyword,
            TokenClass::Text | TokenClass::Character => Slot::String,
            TokenClass::Integer | TokenClass::Decimal => Slot::Number,
            TokenClass::Name | TokenClass::Punctuation | TokenClass::Operator => Slot::Popup,
        });
    }
    slots
}
