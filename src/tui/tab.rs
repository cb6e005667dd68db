//! An open document, with a view on it and what is known about it.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::diagnostic::Diagnostic;
use crate::editor::storage::{Draft, Snapshot};
use crate::editor::{Document, Editing, Reveal, Selection, Text, Version, View, Viewed, readable};
use crate::ide::{self, Signature};
use crate::lang::Analysis;
use crate::report::RunFacts;
use crate::sys::files::is_read_only;

/// A pause in typing this long starts a check; a large text waits longer, since its check costs more.
const PAUSE: Duration = Duration::from_millis(120);
const BYTES_PER_EXTRA_MILLISECOND: usize = 6000;
const MAX_MARKS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TabId(pub u64);

pub struct Tab {
    pub id: TabId,
    pub document: Document,
    pub view: View,
    /// Its name until it has a file.
    pub title: String,
    pub analysis: Option<(Version, Arc<Analysis>)>,
    pub is_being_analysed: bool,
    /// The checker panicked on this text, which is not tried again.
    pub unanalysable: Option<Version>,
    pub is_read_only: bool,
    pub began_as_starter: bool,
    pub run: Option<(Version, RunFacts)>,
    /// What its last run was answered. `None` is the end of input.
    pub answers: Vec<Option<String>>,
    /// The state that the recovery file was last told about: its version, and whether it was modified.
    pub noted: (Version, bool),
    /// When the text will have been still for long enough to be checked and parsed.
    pub settles_at: Instant,
    /// Its file changed under its own changes, and the user has not been asked yet.
    pub has_conflict: bool,
}

/// A diagnostic at its place in the present text.
pub struct Mark<'a> {
    pub range: Range<usize>,
    pub diagnostic: &'a Diagnostic,
}

impl Tab {
    pub fn new(id: TabId, Viewed { document, view }: Viewed, title: String) -> Tab {
        Tab {
            id,
            title,
            view,
            analysis: None,
            is_being_analysed: false,
            unanalysable: None,
            began_as_starter: false,
            is_read_only: document.path().is_some_and(is_read_only),
            run: None,
            answers: Vec::new(),
            noted: (document.version(), false),
            settles_at: Instant::now(),
            has_conflict: false,
            document,
        }
    }

    pub fn name(&self) -> String {
        self.document.path().and_then(|path| path.file_name()).map_or_else(|| self.title.clone(), readable)
    }

    pub fn unsaved_text(&self) -> Option<Draft> {
        self.document.is_modified().then(|| self.snapshot().to_draft())
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot::of(&self.document, self.view.cursor(), self.name())
    }

    /// For what the user does, which brings the cursor into view.
    pub fn edit(&mut self) -> Editing<'_> {
        self.view.reveal(Reveal::Cursor);
        self.edit_in_place()
    }

    /// For what happens by itself, which does not scroll.
    pub fn edit_in_place(&mut self) -> Editing<'_> {
        Editing::new(&mut self.document, &mut self.view)
    }

    /// Changes whenever the text or the selection does.
    pub fn stamp(&self) -> (TabId, Version, Selection) {
        (self.id, self.document.version(), self.view.selection())
    }

    /// The call that the cursor is in, by the latest analysis however old.
    pub fn signature(&self) -> Option<Signature> {
        let (text, cursor) = (self.document.text(), self.view.cursor());
        let far = text.snap(cursor.saturating_sub(ide::SIGNATURE_CONTEXT));
        let next_line = text.line_to_byte(text.byte_to_line(far) + 1);
        let start = if far > 0 && next_line <= cursor { next_line } else { far };
        ide::signature(&self.analysis.as_ref()?.1, &text.piece(start..cursor))
    }

    /// The word or else the operator at the cursor. For a variable, that is its type.
    pub fn topic_at_cursor(&self) -> String {
        let (text, cursor) = (self.document.text(), self.view.cursor());
        let declared = self.current_analysis().and_then(|analysis| {
            let symbol = analysis.symbol(ide::reference_at(analysis, cursor)?.symbol);
            if symbol.kind.is_callable() {
                return Some("return".to_owned());
            }
            analysis.type_name(symbol.ty).split(|character: char| !character.is_alphabetic()).next().map(str::to_owned)
        });
        let is_operator = |character: char| "+-*/%^=!<>&|~?@:".contains(character);
        let word = Some(text.word_around(cursor)).filter(|word| !word.is_empty());
        let range = word.unwrap_or_else(|| text.skip_back(cursor, is_operator)..text.skip_forward(cursor, is_operator));
        declared.unwrap_or_else(|| text.piece(range).into_owned())
    }

    pub fn cursor_line(&self) -> usize {
        self.document.text().byte_to_line(self.view.cursor())
    }

    /// A starter program that nobody has touched.
    pub fn is_unused_starter(&self) -> bool {
        self.began_as_starter && self.document.path().is_none() && self.document.version() == Version::default()
    }

    /// Settings, an assignment, input or a report, which nobody wants marked or fixed as a program.
    pub fn is_data(&self) -> bool {
        const DATA: [&str; 10] = ["toml", "in", "out", "csv", "json", "md", "html", "xml", "svg", "dot"];
        let extension = self.document.path().and_then(|path| path.extension());
        extension.is_some_and(|extension| DATA.iter().any(|data| extension.eq_ignore_ascii_case(data)))
    }

    fn shown_analysis(&self) -> Option<&(Version, Arc<Analysis>)> {
        self.analysis.as_ref().filter(|_| !self.is_data())
    }

    pub fn unsettle(&mut self) {
        let extra = (self.document.text().len_bytes() / BYTES_PER_EXTRA_MILLISECOND).min(2000);
        self.settles_at = Instant::now() + PAUSE + Duration::from_millis(extra as u64);
    }

    pub fn jump_to(&mut self, selection: Selection) {
        self.edit().select(selection);
        self.view.reveal(Reveal::Surroundings);
    }

    /// The analysis, if it is of the text as it stands.
    pub fn current_analysis(&self) -> Option<&Arc<Analysis>> {
        self.analysis.as_ref().filter(|(version, _)| *version == self.document.version()).map(|(_, analysis)| analysis)
    }

    /// What the last run found, if the text has not changed since.
    pub fn current_run(&self) -> Option<&RunFacts> {
        self.run.as_ref().filter(|(version, _)| *version == self.document.version()).map(|(_, facts)| facts)
    }

    /// The run-time error, then the diagnostics of the latest analysis.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        let checked = self.shown_analysis().into_iter().flat_map(|(_, analysis)| &analysis.diagnostics);
        self.current_run().and_then(|run| run.error.as_ref()).into_iter().chain(checked)
    }

    /// The diagnostics that start in a stretch of the present text. They follow edits until the next analysis.
    pub fn marks(&self, within: Range<usize>) -> Vec<Mark<'_>> {
        let error = self.current_run().and_then(|run| run.error.as_ref());
        let mut marks: Vec<Mark> =
            error.map(|diagnostic| Mark { range: diagnostic.span.range(), diagnostic }).into_iter().collect();
        if let Some((version, analysis)) = self.shown_analysis()
            && !analysis.diagnostics.is_empty()
            && let Some((start, end)) =
                self.document.offset_in(*version, within.start).zip(self.document.offset_in(*version, within.end))
        {
            let first = analysis.diagnostics.partition_point(|diagnostic| (diagnostic.span.start as usize) < start);
            let nearby =
                analysis.diagnostics[first..].iter().take_while(|diagnostic| diagnostic.span.start as usize <= end);
            let follow = |diagnostic| {
                Some(Mark { diagnostic, range: self.document.follow_range(*version, Diagnostic::range(diagnostic))? })
            };
            marks.extend(nearby.take(MAX_MARKS).filter_map(follow));
        }
        marks.retain(|mark| (within.start..=within.end).contains(&mark.range.start));
        marks
    }

    /// The diagnostic to show for the cursor's line: the one under the cursor, else the first error, else a warning.
    pub fn diagnostic_at_cursor(&self) -> Option<&Diagnostic> {
        let cursor = self.view.cursor();
        let marks = self.marks(self.document.text().line_around(cursor));
        let rank = |mark: &&Mark| (!(mark.range.start..=mark.range.end).contains(&cursor), !mark.diagnostic.is_error());
        marks.iter().min_by_key(rank).map(|mark| mark.diagnostic)
    }
}
