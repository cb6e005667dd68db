//! Finding text that never reached its file: in an editor that ended, in one that still runs, or in a save cut short.

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::claim::{Claim, Standing};
use super::draft::{Draft, FORMAT};
use super::safe_write::leftover_copies;
use super::{Recovery, age, files_ending_in, folder_of, is_same_file, read_stored, write_private};
use crate::source::read_file;

/// A younger folder with no drafts may belong to an editor that is just creating it.
const SETTLED: Duration = Duration::from_secs(60);

/// When the search is made, which decides what is worth offering beyond the text of the files being opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    /// Nothing else.
    Opening,
    /// What ended editors left.
    Start,
    /// That, and all that running editors hold.
    StartWithNoFile,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    CutSave,
    /// Or one that may be running. Its draft is copied, and never deleted.
    RunningEditor,
    EndedEditor,
}

pub struct Found {
    pub draft: Draft,
    pub origin: Origin,
    /// Where it is stored.
    pub file: PathBuf,
}

/// No other editor is offered the drafts of an ended one while this is held.
#[derive(Default)]
pub struct Unsaved {
    /// The likeliest to be the latest text of its file comes first.
    pub found: Vec<Found>,
    claims: Vec<Claim>,
}

/// Stands beside a draft whose text another editor has taken over.
#[derive(PartialEq, Serialize, Deserialize)]
struct Taken {
    version: u32,
    text: String,
}

impl Taken {
    fn of(draft: &Draft) -> Taken {
        Taken { version: 1, text: draft.text_fingerprint() }
    }

    fn beside(draft_file: &Path) -> PathBuf {
        draft_file.with_extension("taken")
    }
}

impl Unsaved {
    /// `spare` is where saves put their copies when a file's own folder is closed.
    pub fn find(recovery: &Recovery, spare: Option<&Path>, opened: &[PathBuf], occasion: Occasion) -> Unsaved {
        let mut unsaved = Unsaved::default();
        for folder in recovery.other_folders() {
            unsaved.search_folder(&folder, opened, occasion);
        }
        let mut files: Vec<PathBuf> = unsaved.found.iter().filter_map(|found| found.draft.file()).collect();
        files.extend_from_slice(opened);
        for (file, copy) in leftover_copies(&files, spare) {
            if let Ok(content) = read_file(&copy) {
                unsaved.found.push(Found {
                    draft: Draft::of_copy(&file, content),
                    origin: Origin::CutSave,
                    file: copy,
                });
            }
        }
        // By the time of each editor's folder, so that one editor's tabs keep their order.
        let last_write = |found: &Found| folder_of(&found.file).metadata().and_then(|data| data.modified()).ok();
        unsaved.found.sort_by_cached_key(|found| (found.origin != Origin::CutSave, Reverse(last_write(found))));
        unsaved
    }

    /// A draft that cannot be read, or is in a later format, is left where it is.
    fn search_folder(&mut self, folder: &Path, opened: &[PathBuf], occasion: Occasion) {
        let files = files_ending_in(folder, ".json");
        if files.is_empty() && age(folder) < SETTLED {
            return;
        }
        let standing = Claim::inherit(folder);
        let (origin, wants_all) = match standing {
            Standing::Ended(_) => (Origin::EndedEditor, occasion != Occasion::Opening),
            Standing::Unknown => (Origin::RunningEditor, occasion != Occasion::Opening),
            Standing::Running => (Origin::RunningEditor, occasion == Occasion::StartWithNoFile),
        };
        let found_before = self.found.len();
        for file in files {
            let Some(draft) = read_stored::<Draft>(&file).filter(|draft| draft.version <= FORMAT) else { continue };
            let is_opened = || draft.file().is_some_and(|own| opened.iter().any(|path| is_same_file(path, &own)));
            if read_stored(&Taken::beside(&file)).is_some_and(|taken: Taken| taken == Taken::of(&draft)) {
                if origin == Origin::EndedEditor {
                    let _ = fs::remove_file(&file);
                }
            } else if wants_all || is_opened() {
                self.found.push(Found { draft, origin, file });
            }
        }
        if let Standing::Ended(claim) = standing {
            if self.found.len() > found_before { self.claims.push(claim) } else { claim.release() }
        }
    }

    /// Sees that none of it is offered again. Call it only once the text is safe elsewhere.
    pub fn settle(self) {
        for Found { draft, origin, file } in &self.found {
            if *origin == Origin::RunningEditor {
                let name = Taken::beside(file).file_name().unwrap_or_default().to_string_lossy().into_owned();
                let _ = write_private(folder_of(file), &name, &Taken::of(draft), false);
            } else {
                let _ = fs::remove_file(file);
            }
        }
        for claim in self.claims {
            claim.release();
        }
    }
}
