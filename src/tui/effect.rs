//! What a pane or a popup asks of the app. They change nothing outside themselves.

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::command::Command;
use super::tab::TabId;
use super::widgets::layout::Pane;
use crate::diagnostic::{Code, Fix};
use crate::editor::storage::Unsaved;
use crate::editor::{Query, Search, Selection, Version};
use crate::grading::Case;
use crate::lang::{Analysis, Language};
use crate::locale::{Locale, Phrase};
use crate::report::{Format, Report, RunFacts, Subject, TraceFormat, TraceTable};
use crate::source::{Encoding, Position, Span};

pub enum Effect {
    Nothing,
    Command(Command),
    Warn(Phrase),
    Focus(Pane),
    /// Keys pressed in another pane must not change code that the user is not looking at.
    RefuseEditing,
    File(FileEffect),
    Tree(TreeEffect),
    Code(CodeEffect),
    Run(RunEffect),
    Preference(PreferenceEffect),
    RememberSearch(LastSearch),
    Explain(Code),
    PickExport(Reported),
    Export(Reported, Format),
    PickTraceExport(Arc<TraceTable>),
    ExportTrace(Arc<TraceTable>, TraceFormat),
    ExportFlowchart(Arc<Analysis>, Format),
    Quit,
}

/// On tabs and their files.
pub enum FileEffect {
    Activate(usize),
    Open(PathBuf),
    OpenAt(PathBuf, Position),
    /// In an untitled tab, whose language the name gives.
    OpenExample {
        name: String,
        text: String,
    },
    Save(Then),
    PickSaveName(Then),
    SaveAs(PathBuf, Then),
    Write(SaveAttempt),
    MakeFolderAndWrite(SaveAttempt),
    /// Goes on as if the tab had been saved.
    Proceed(Then),
    Reload,
    /// Each answer of the offer holds it, and the chosen one takes it.
    Recover(Rc<Cell<Unsaved>>),
    Discard(Rc<Cell<Unsaved>>),
    SetLanguage(&'static Language),
}

/// On the disk, from the file tree.
pub enum TreeEffect {
    CreateFile(PathBuf),
    CreateFolder(PathBuf),
    Rename { from: PathBuf, to: PathBuf },
    Delete(PathBuf),
}

/// On the active tab's text and cursor.
pub enum CodeEffect {
    Select(Selection),
    /// A move that "go back" returns from.
    Jump(usize),
    /// As typed.
    GoToLine(String),
    Rename {
        version: Version,
        offset: usize,
        name: String,
    },
    ApplyFix {
        version: Version,
        fix: Fix,
    },
    /// An earlier version of the whole text.
    Restore(String),
    /// One match, or with no `index` all.
    Replace {
        search: Box<Search>,
        index: Option<usize>,
        template: String,
    },
}

pub enum RunEffect {
    /// `None` ends the input.
    Answer(Option<String>),
    ToggleBreakpoint {
        line: usize,
    },
    /// An empty one leaves a plain breakpoint.
    SetCondition {
        line: usize,
        condition: String,
    },
    Watch(String),
    DebugCase(Box<Case>),
    /// Goes to a place in the text that ran.
    FollowLink(Span),
    RevealFrame,
    ChooseConsoleLine(Option<usize>),
    /// Its run cannot outlive it.
    TabClosed(TabId),
}

pub enum PreferenceEffect {
    PreviewTheme(String),
    ChooseTheme(String),
    ChooseLocale(Locale),
    /// It may be the settings or a theme.
    FileSaved(PathBuf),
}

macro_rules! part_of_effect {
    ($($variant:ident($part:ty)),*) => {$(
        impl From<$part> for Effect {
            fn from(part: $part) -> Effect {
                Effect::$variant(part)
            }
        }
    )*};
}
part_of_effect!(
    Command(Command),
    File(FileEffect),
    Tree(TreeEffect),
    Code(CodeEffect),
    Run(RunEffect),
    Preference(PreferenceEffect)
);

/// Effects in the order in which they were asked for.
#[derive(Default)]
pub struct Effects(Vec<Effect>);

impl Effects {
    pub fn push(&mut self, effect: impl Into<Effect>) {
        self.0.push(effect.into());
    }

    pub fn append(&mut self, mut later: Effects) {
        self.0.append(&mut later.0);
    }

    pub fn take(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.0)
    }
}

/// What to do once a tab is saved.
#[derive(Clone, Copy)]
pub enum Then {
    Nothing,
    Close,
    SaveRest { first_active: usize },
    Quit { first_active: usize },
}

#[derive(Clone)]
pub struct SaveAttempt {
    pub path: PathBuf,
    pub encoding: Encoding,
    pub overwrites: bool,
    pub then: Then,
}

/// What the find bar starts with the next time.
#[derive(Clone, Default)]
pub struct LastSearch {
    pub query: Query,
    pub replacement: String,
}

/// What a popup reports on. It keeps its own, in case the tab is reloaded beneath it.
#[derive(Clone)]
pub struct Reported {
    pub subject: Subject,
    pub analysis: Arc<Analysis>,
    pub run: RunFacts,
}

impl Reported {
    pub fn report(&self, locale: Locale) -> Report<'_> {
        Report { analysis: &self.analysis, run: &self.run, locale }
    }
}
