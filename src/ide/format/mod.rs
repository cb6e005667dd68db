//! The formatter: one style for all the languages, reached by changing only white space.
//!
//! `roles` reads from the tree what each token is for, and `layout` decides from that what stands between tokens.
//! Code with no sound tree goes to `reindent`.

mod layout;
mod pieces;
mod reindent;
mod roles;
#[cfg(test)]
mod tests;
mod writer;

use crate::diagnostic::{Edit, Kind};
use crate::lang::Analysis;
use writer::Writer;

pub struct Formatted {
    /// In order and not overlapping. They replace only white space, and only where it differs.
    pub edits: Vec<Edit>,
    /// False if the text has lexical or syntax errors. The edits then only re-indent its lines.
    pub is_whole: bool,
}

/// `indent` is one level.
pub fn format(analysis: &Analysis, indent: &str) -> Formatted {
    let is_whole = analysis.errors().all(|error| error.code.kind() == Kind::Semantic);
    let mut writer = Writer::new(&analysis.source, indent);
    if is_whole {
        layout::lay_out(analysis, &mut writer);
    } else {
        reindent::reindent(analysis, &mut writer);
    }
    Formatted { edits: writer.into_edits(), is_whole }
}
