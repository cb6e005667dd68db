//! A shape with its text, and the room that it takes.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::source::visible::{shorten, visible};

pub const LINE_HEIGHT: i64 = 16;
/// How far the sloping sides of a parallelogram or a hexagon lean.
pub const SLANT: i64 = 12;
const CELL_WIDTH: i64 = 8;
const MAX_CELLS: usize = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Terminal,
    Process,
    InputOutput,
    Call,
    Decision,
    /// The head of a loop over a range or a collection.
    Iteration,
    /// The head of a loop that has no condition.
    Connector,
}

#[derive(Debug)]
pub struct Shape {
    pub kind: Kind,
    pub lines: Vec<String>,
    pub half_width: i64,
    pub half_height: i64,
}

impl Shape {
    pub fn new(kind: Kind, text: &str) -> Shape {
        let text = shorten(text, MAX_CELLS);
        let lines = wrap(&visible(&text), if kind == Kind::Decision { 22 } else { 36 });
        let cells = lines.iter().map(|line| line.width()).max().unwrap_or(0);
        let (across, down) = (cells as i64 * CELL_WIDTH / 2, lines.len() as i64 * LINE_HEIGHT / 2);
        let (half_width, half_height) = match kind {
            Kind::Connector => (8, 8),
            // The text's corners are inside when across / half_width + down / half_height is under 1.
            Kind::Decision => ((across * 3 / 2 + 12).max(52), down * 3 + 4),
            Kind::Process => ((across + 12).max(44), down + 9),
            Kind::Terminal => ((across + down + 10).max(44), down + 8),
            Kind::InputOutput | Kind::Call => ((across + SLANT + 8).max(44), down + 9),
            Kind::Iteration => (across + SLANT + 10, down + 12),
        };
        Shape { kind, lines, half_width, half_height }
    }
}

/// Breaks at spaces, and inside a word only when it is longer than a line.
fn wrap(text: &str, cells: usize) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for word in text.split_inclusive(' ') {
        let is_long = word.trim_end().width() > cells;
        let pieces = if is_long { word.graphemes(true).collect() } else { vec![word] };
        for piece in pieces {
            if !line.is_empty() && line.width() + piece.trim_end().width() > cells {
                lines.push(std::mem::take(&mut line).trim_end().to_owned());
            }
            line.push_str(piece);
        }
    }
    lines.push(line);
    lines
}
