//! Tabs that were closed, with any text that was given up, so that they can be opened again.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::draft::Draft;
use super::{OpenTab, files_ending_in, keep_within, read_stored, timestamp, write_private};

const FORMAT: u32 = 1;
const KEPT_FOR: Duration = Duration::from_secs(7 * 24 * 60 * 60);
/// Of each kind, so that closing saved files never pushes discarded text out.
const MAX_TABS: usize = 50;
const MAX_BYTES: u64 = 32 << 20;
const DISCARDED: &str = ".discarded.json";
const SAVED: &str = ".saved.json";

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ClosedTab {
    Saved(OpenTab),
    Discarded(Draft),
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    tab: ClosedTab,
}

/// A file for each tab, named after the time of its closing, so that several editors can share them.
#[derive(Clone)]
pub struct ClosedTabs {
    folder: Option<PathBuf>,
}

impl ClosedTabs {
    pub fn new(state: Option<&Path>) -> ClosedTabs {
        ClosedTabs { folder: state.map(|state| state.join("closed")) }
    }

    pub fn add(&self, tab: ClosedTab) -> io::Result<()> {
        let folder = self.folder.as_deref().ok_or(io::ErrorKind::NotFound)?;
        let is_discarded = matches!(tab, ClosedTab::Discarded(_));
        let name = timestamp() + if is_discarded { DISCARDED } else { SAVED };
        write_private(folder, &name, &Stored { version: FORMAT, tab }, is_discarded)?;
        self.prune();
        Ok(())
    }

    /// The last one closed comes first, each with the file to delete once it is open again.
    pub fn latest_first(&self) -> impl Iterator<Item = (ClosedTab, PathBuf)> + use<> {
        self.prune();
        self.files(".json").into_iter().rev().filter_map(|file| {
            let stored = read_stored::<Stored>(&file).filter(|stored| stored.version <= FORMAT)?;
            Some((stored.tab, file))
        })
    }

    /// Deletes what is too old or too much. The latest text is kept whatever its size.
    pub fn prune(&self) {
        for kind in [DISCARDED, SAVED] {
            keep_within(self.files(kind), MAX_TABS, MAX_BYTES, KEPT_FOR);
        }
    }

    fn files(&self, ending: &str) -> Vec<PathBuf> {
        self.folder.as_deref().map(|folder| files_ending_in(folder, ending)).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::editor::Document;
    use crate::editor::storage::Snapshot;
    use crate::lang::Language;

    fn discard(closed: &ClosedTabs, text: &str) {
        let draft = Snapshot::of(&Document::new(text, Language::default()), 0, "a.ty".to_owned()).to_draft();
        closed.add(ClosedTab::Discarded(draft)).unwrap();
    }

    fn texts(closed: &ClosedTabs) -> Vec<String> {
        let text = |(tab, _)| if let ClosedTab::Discarded(draft) = tab { Some(draft.text) } else { None };
        closed.latest_first().filter_map(text).collect()
    }

    #[test]
    fn only_so_many_are_kept_and_saved_tabs_push_no_text_out() {
        let state = tempfile::tempdir().unwrap();
        let closed = ClosedTabs::new(Some(state.path()));
        (0..=MAX_TABS).for_each(|number| discard(&closed, &number.to_string()));
        let saved = Document::open(&state.path().join("b.ty"), None).unwrap();
        (0..=MAX_TABS).for_each(|_| closed.add(ClosedTab::Saved(OpenTab::of(&saved, 0, true).unwrap())).unwrap());
        assert_eq!(texts(&closed), (1..=MAX_TABS).rev().map(|number| number.to_string()).collect::<Vec<_>>());
        assert_eq!(closed.latest_first().count(), 2 * MAX_TABS);
    }

    #[test]
    fn text_goes_after_a_week_or_when_later_text_needs_the_room() {
        let state = tempfile::tempdir().unwrap();
        let closed = ClosedTabs::new(Some(state.path()));
        let open = |index: usize| fs::File::options().write(true).open(&closed.files(DISCARDED)[index]).unwrap();
        ["eight days", "six days", "today"].into_iter().for_each(|text| discard(&closed, text));
        for (index, days) in [(0, 8), (1, 6)] {
            open(index).set_modified(std::time::SystemTime::now() - Duration::from_secs(days * 24 * 60 * 60)).unwrap();
        }
        assert_eq!(texts(&closed), ["today", "six days"]);
        open(1).set_len(MAX_BYTES + 1).unwrap();
        closed.prune();
        assert_eq!(closed.files(DISCARDED).len(), 1);
    }
}
