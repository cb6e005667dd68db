//! Which names in the variables pane lead to one and the same thing.

use rustc_hash::FxHashMap;

use super::variables::Standstill;
use crate::locale::phrase;
use crate::vm::Identity;

/// The callers whose variables are looked at, since a stack may be a million deep.
const NEAREST_CALLERS: usize = 8;

/// For each thing, the first two names that were found for it, with the keys of their rows.
#[derive(Default)]
pub struct Aliases(FxHashMap<Identity, Vec<(String, String)>>);

/// A variable's key, by how many frames are beneath its own and by the place of its name. Globals have height 0.
pub fn variable_key(height: usize, name: u32) -> String {
    format!("{height}@{name}")
}

impl Aliases {
    pub fn of_frame(standstill: Standstill, chosen: usize) -> Aliases {
        let (machine, mut aliases) = (standstill.machine, Aliases::default());
        let callers = (chosen + 1..machine.depth()).take(NEAREST_CALLERS);
        let frames = [Some(chosen), None].into_iter().chain(callers.map(Some));
        for frame in frames {
            let function = frame.filter(|&frame| frame != chosen).and_then(|frame| machine.function_name(frame));
            for variable in frame.map_or_else(|| machine.globals(), |frame| machine.locals(frame)) {
                let name = standstill.source.slice(variable.name);
                let name = function.map_or_else(
                    || name.to_owned(),
                    |function| phrase!(NameInFunction, name = name, function = function).render(standstill.locale),
                );
                let key = variable_key(frame.map_or(0, |frame| machine.depth() - frame), variable.name.start);
                if let Some(identity) = machine.identity_of_variable(&variable) {
                    aliases.add(identity, &key, &name);
                }
            }
        }
        aliases
    }

    pub fn add(&mut self, identity: Identity, key: &str, name: &str) {
        let names = self.0.entry(identity).or_default();
        if names.len() < 2 && !names.iter().any(|(known, _)| known == key) {
            names.push((key.to_owned(), name.to_owned()));
        }
    }

    /// A name for a thing, other than that of the row with this key.
    pub fn other_name(&self, identity: Identity, key: &str) -> Option<&str> {
        self.0.get(&identity)?.iter().find(|(known, _)| known != key).map(|(_, name)| name.as_str())
    }
}
