//! The tree-sitter tree of a document: kept in step with edits, parsed again incrementally, and queried for colours.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use ropey::Rope;
use tree_sitter::{
    InputEdit, Node, ParseOptions, ParseState, Parser, Point, Query, QueryCursor, QueryCursorOptions, QueryCursorState,
    StreamingIterator, Tree,
};

use super::document::Document;
use super::transaction::Shift;
use crate::lang::Language;

/// A small document is parsed between two keys, if that takes no longer than this; so is a query run.
const BUDGET: Duration = Duration::from_millis(4);
const SMALL: usize = 64 << 10;
/// A tree takes some fifty times the text's memory, and a huge line makes one that is slow even to edit.
const MAX_BYTES: usize = 16 << 20;
const MAX_LINE: usize = 32 << 10;
const MAX_PARSE_TIME: Duration = Duration::from_secs(20);

#[derive(Default)]
pub struct Syntax {
    tree: Option<(Tree, Arc<Query>)>,
    is_current: bool,
    job: Option<Running>,
}

struct Running {
    cancelled: Arc<AtomicBool>,
    edits_since: Vec<InputEdit>,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

/// A parse to be done on another thread.
pub struct ParseJob {
    rope: Rope,
    old: Option<Tree>,
    language: &'static Language,
    cancelled: Arc<AtomicBool>,
}

pub struct Parsed {
    tree: Option<(Tree, Arc<Query>)>,
    job: Arc<AtomicBool>,
}

fn point(rope: &Rope, offset: usize) -> Point {
    let row = rope.byte_to_line(offset);
    Point { row, column: offset - rope.line_to_byte(row) }
}

fn parse(rope: &Rope, old: Option<&Tree>, language: &Language, gives_up: impl Fn() -> bool) -> Option<Tree> {
    let mut parser = Parser::new();
    parser.set_language(&language.highlighting.grammar.into()).ok()?;
    let mut read = |offset: usize, _: Point| {
        rope.get_chunk_at_byte(offset).map_or(&[][..], |(chunk, start, ..)| &chunk.as_bytes()[offset - start..])
    };
    let mut progress = |_: &ParseState| if gives_up() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    parser.parse_with_options(&mut read, old, Some(ParseOptions::new().progress_callback(&mut progress)))
}

/// Compiling a query takes milliseconds, so it is done once, and never on the interface's thread.
fn query_of(language: &'static Language) -> Option<Arc<Query>> {
    static COMPILED: Mutex<Vec<(&str, Arc<Query>)>> = Mutex::new(Vec::new());
    let mut compiled = COMPILED.lock().unwrap_or_else(PoisonError::into_inner);
    if !compiled.iter().any(|(id, _)| *id == language.id) {
        let query = Query::new(&language.highlighting.grammar.into(), language.highlighting.query).ok()?;
        compiled.push((language.id, Arc::new(query)));
    }
    compiled.iter().find(|(id, _)| *id == language.id).map(|(_, query)| Arc::clone(query))
}

impl ParseJob {
    /// The result to give if the job cannot be run to its end.
    pub fn failure(&self) -> Parsed {
        Parsed { tree: None, job: Arc::clone(&self.cancelled) }
    }

    pub fn run(self) -> Parsed {
        let started = Instant::now();
        let is_tame = self.rope.len_bytes() <= MAX_BYTES && self.rope.lines().all(|line| line.len_bytes() <= MAX_LINE);
        let gives_up = || self.cancelled.load(Ordering::Relaxed) || started.elapsed() > MAX_PARSE_TIME;
        let tree = is_tame.then(|| parse(&self.rope, self.old.as_ref(), self.language, gives_up)).flatten();
        Parsed { tree: tree.and_then(|tree| Some((tree, query_of(self.language)?))), job: self.cancelled }
    }
}

impl Syntax {
    /// Several changes count as one that spans them all.
    pub(super) fn follow(&mut self, shifts: &[Shift], old: &Rope, new: &Rope) {
        let (start_byte, last) = (shifts[0].start, shifts[shifts.len() - 1]);
        let old_end_byte = last.start + last.removed;
        let new_end_byte = old_end_byte + new.len_bytes() - old.len_bytes();
        let edit = InputEdit {
            start_byte,
            old_end_byte,
            new_end_byte,
            start_position: point(old, start_byte),
            old_end_position: point(old, old_end_byte),
            new_end_position: point(new, new_end_byte),
        };
        if let Some((tree, _)) = &mut self.tree {
            tree.edit(&edit);
        }
        if let Some(job) = &mut self.job {
            job.edits_since.push(edit);
        }
        self.is_current = false;
    }
}

impl Document {
    /// Whether a [`ParseJob`] is called for.
    pub fn needs_parse(&self) -> bool {
        !self.syntax.is_current && self.syntax.job.is_none()
    }

    /// Brings a small document's tree up to date on the spot, if that is quick.
    pub fn parse_if_quick(&mut self) {
        let (started, is_due) = (Instant::now(), self.needs_parse() && self.rope.len_bytes() <= SMALL);
        if let Some((old, _)) = self.syntax.tree.as_mut().filter(|_| is_due)
            && let Some(new) = parse(&self.rope, Some(old), self.language, || started.elapsed() > BUDGET)
        {
            (*old, self.syntax.is_current) = (new, true);
        }
    }

    pub fn start_parse(&mut self) -> ParseJob {
        let cancelled = Arc::new(AtomicBool::new(false));
        self.syntax.job = Some(Running { cancelled: Arc::clone(&cancelled), edits_since: Vec::new() });
        let old = self.syntax.tree.as_ref().map(|(tree, _)| tree.clone());
        ParseJob { rope: self.rope.clone(), old, language: self.language, cancelled }
    }

    /// Takes a job's result, and gives back the tree that is no longer needed, which can be slow to drop.
    pub fn finish_parse(&mut self, mut parsed: Parsed) -> Parsed {
        if let Some(job) = self.syntax.job.take_if(|job| Arc::ptr_eq(&job.cancelled, &parsed.job)) {
            if let Some((tree, _)) = &mut parsed.tree {
                for edit in &job.edits_since {
                    tree.edit(edit);
                }
            }
            std::mem::swap(&mut self.syntax.tree, &mut parsed.tree);
            self.syntax.is_current = job.edits_since.is_empty();
        }
        parsed
    }

    #[cfg(test)]
    pub fn tree(&self) -> Option<&Tree> {
        self.syntax.tree.as_ref().map(|(tree, _)| tree)
    }

    /// The ranges to colour within a stretch of text, in order, each with its name in the query.
    pub fn highlights(&self, range: Range<usize>) -> Vec<(Range<usize>, &str)> {
        let Some((tree, query)) = &self.syntax.tree else { return Vec::new() };
        let deadline = Instant::now() + BUDGET * 8;
        let mut progress = |_: &QueryCursorState| {
            if Instant::now() > deadline { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut cursor = QueryCursor::new();
        cursor.set_byte_range(range);
        // The queries have no predicates, so they never look at the text.
        let options = QueryCursorOptions::new().progress_callback(&mut progress);
        let mut matches =
            cursor.matches_with_options(query, tree.root_node(), |_: Node| [&b""[..]].into_iter(), options);
        let mut highlights = Vec::new();
        while let Some(found) = matches.next() {
            let named = |capture: &tree_sitter::QueryCapture| {
                (capture.node.byte_range(), query.capture_names()[capture.index as usize])
            };
            highlights.extend(found.captures().iter().map(named));
        }
        highlights.sort_by_key(|(range, _)| range.start);
        highlights
    }

    /// The bracket at or just before a cursor, and its partner.
    pub fn matching_brackets(&self, cursor: usize) -> Option<[usize; 2]> {
        [Some(cursor), cursor.checked_sub(1)]
            .into_iter()
            .flatten()
            .find_map(|offset| Some([offset, self.partner_of(offset)?]))
    }

    fn partner_of(&self, offset: usize) -> Option<usize> {
        const BRACKETS: [&str; 6] = ["(", ")", "[", "]", "{", "}"];
        let byte = self.rope.get_byte(offset)?;
        let index = BRACKETS.iter().position(|bracket| bracket.as_bytes() == [byte])?;
        let (own, other) = (BRACKETS[index], BRACKETS[index ^ 1]);
        let node = self
            .syntax
            .tree
            .as_ref()?
            .0
            .root_node()
            .descendant_for_byte_range(offset, offset + 1)
            .filter(|node| node.kind() == own)?;
        let parent = node.parent()?;
        // A block's braces are its ends, however many statements lie between.
        let count = parent.child_count();
        let ends =
            (0..count).filter(|&child| child < 32 || child + 32 >= count).filter_map(|child| parent.child(child));
        let mut brackets: Vec<Node> = ends.filter(|child| [own, other].contains(&child.kind())).collect();
        if index % 2 == 1 {
            brackets.reverse();
        }
        let mut depth = 0;
        let partner = brackets.into_iter().skip_while(|&bracket| bracket != node).find(|bracket| {
            depth += if bracket.kind() == own { 1 } else { -1 };
            depth == 0
        })?;
        (!partner.is_missing()).then(|| partner.start_byte())
    }
}
