//! From a row of the variables to the value that it shows.

use super::Destination;
use crate::runner::{Standstill, VariableRow};

impl Destination {
    /// Also gives the value's name, such as `p.next.scores[2]`. `None` for a heading or a stretch of elements.
    ///
    /// A row's key is `height@offset`, where the globals have height 0, followed by `/label` for each part.
    pub fn origin_of(row: &VariableRow, standstill: Standstill) -> Option<(Destination, String)> {
        let mut pieces = row.key.split('/');
        let (height, name) = pieces.next().filter(|_| !row.value.is_empty())?.split_once('@')?;
        let (height, name) = (height.parse::<usize>().ok()?.max(1), name.parse().ok()?);
        let labels: Vec<String> = pieces.map(str::to_owned).collect();
        let machine = standstill.machine;
        let mut variables = machine.locals(machine.depth().checked_sub(height)?).into_iter().chain(machine.globals());
        let mut title = standstill.source.slice(variables.find(|named| named.name.start == name)?.name).to_owned();
        for label in &labels {
            title.extend([if label.starts_with(['[', '→']) { "" } else { "." }, label]);
        }
        Some((Destination::Origin { height, name, labels }, title))
    }
}
