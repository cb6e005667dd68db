//! A Markdown page as blocks of styled text.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::diagnostic::{Role, StyledLine};
use crate::lang::{Language, is_word_character};

/// Code within prose has [`Role::Note`].
#[derive(Debug)]
pub enum Block {
    Heading(StyledLine),
    Paragraph(StyledLine),
    Item(StyledLine),
    TableRow {
        cells: Vec<StyledLine>,
        is_heading: bool,
    },
    /// `label` is the word after the fence.
    Code {
        label: String,
        text: String,
    },
}

pub struct Page {
    pub blocks: Vec<Block>,
}

impl Block {
    /// A whole program, ready to run.
    pub fn example(&self) -> Option<(&'static Language, &str)> {
        let Block::Code { label, text } = self else { return None };
        Some((Language::from_id(label)?, text))
    }

    /// How well it answers a question about a word, the lowest best.
    fn rank(&self, word: &str) -> Option<u8> {
        let has_word = |text: &str| {
            let mut words = text.split(|character: char| !is_word_character(character));
            if word.chars().all(is_word_character) {
                words.any(|own| own.eq_ignore_ascii_case(word))
            } else {
                text.contains(word)
            }
        };
        let in_code = |line: &StyledLine| line.pieces.iter().any(|(role, text)| *role == Role::Note && has_word(text));
        let lines = match self {
            Block::Code { text, .. } => return has_word(text).then_some(2),
            Block::TableRow { cells, is_heading: false } if cells.first().is_some_and(in_code) => return Some(0),
            Block::TableRow { cells, .. } => cells,
            Block::Heading(line) | Block::Paragraph(line) | Block::Item(line) => std::slice::from_ref(line),
        };
        if lines.iter().any(in_code) { Some(1) } else { lines.iter().any(|line| has_word(&line.text())).then_some(3) }
    }
}

impl Page {
    pub fn parse(markdown: &str) -> Page {
        let (mut blocks, mut cells, mut line) = (Vec::new(), Vec::new(), StyledLine::default());
        let (mut role, mut is_in_item, mut is_in_code) = (Role::Plain, false, false);
        for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let label = if let CodeBlockKind::Fenced(label) = kind { label.to_string() } else { String::new() };
                    blocks.push(Block::Code { label, text: String::new() });
                    is_in_code = true;
                }
                Event::End(TagEnd::CodeBlock) => is_in_code = false,
                Event::Text(more) => match blocks.last_mut() {
                    Some(Block::Code { text, .. }) if is_in_code => text.push_str(&more),
                    _ => line = line.then(role, more),
                },
                Event::Code(code) => line = line.then(Role::Note, code),
                Event::SoftBreak | Event::HardBreak => line = line.then(role, " "),
                Event::Start(Tag::Strong | Tag::Emphasis | Tag::Heading { .. } | Tag::TableHead) => role = Role::Strong,
                Event::End(TagEnd::Strong | TagEnd::Emphasis) => role = Role::Plain,
                Event::Start(Tag::Item) => is_in_item = true,
                Event::End(TagEnd::TableCell) => cells.push(std::mem::take(&mut line)),
                Event::End(end @ (TagEnd::TableHead | TagEnd::TableRow)) => {
                    blocks.push(Block::TableRow {
                        cells: std::mem::take(&mut cells),
                        is_heading: end == TagEnd::TableHead,
                    });
                    role = Role::Plain;
                }
                Event::End(TagEnd::Heading(_)) => {
                    blocks.push(Block::Heading(std::mem::take(&mut line)));
                    role = Role::Plain;
                }
                Event::End(TagEnd::Paragraph | TagEnd::Item) if !line.pieces.is_empty() => {
                    let kind = if std::mem::take(&mut is_in_item) { Block::Item } else { Block::Paragraph };
                    blocks.push(kind(std::mem::take(&mut line)));
                }
                _ => {}
            }
        }
        Page { blocks }
    }

    /// The index of the block that says most about a word or an operator.
    pub fn block_about(&self, word: &str) -> Option<usize> {
        let ranked = self.blocks.iter().enumerate().filter_map(|(index, block)| Some((block.rank(word)?, index)));
        ranked.min().map(|(_, index)| index).filter(|_| !word.is_empty())
    }
}
