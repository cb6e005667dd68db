//! Taking values out of a TOML table, with errors that name their lines.

use toml::de::{DeTable, DeValue};

use crate::locale::{Msg, Phrase, phrase};
use crate::source::visible::shorten;
use crate::source::{Source, composed};

pub struct Fields<'a> {
    pub source: &'a Source,
    pub table: &'a DeTable<'a>,
    /// Where the table starts.
    pub start: usize,
}

pub fn problem_at(source: &Source, offset: usize, problem: impl Into<Phrase>) -> Phrase {
    let line = source.line_of(offset.min(source.text.trim_end().len()) as u32);
    phrase!(AssignmentProblem, file = source.name.as_str(), line = line, problem = problem.into())
}

impl<'a> Fields<'a> {
    /// At a key's line, or else the table's.
    pub fn problem(&self, key: &str, problem: impl Into<Phrase>) -> Phrase {
        problem_at(self.source, self.table.get(key).map_or(self.start, |value| value.span().start), problem)
    }

    pub fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    /// `elsewhere` are the keys of the other kind of table.
    pub fn allow_only(&self, known: &[&str], (elsewhere, misplaced): (&[&str], Msg)) -> Result<(), Phrase> {
        let unknown = self.table.keys().filter(|key| !known.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else { return Ok(()) };
        let name = shorten(key.get_ref(), 40).into_owned();
        let nearest = known.iter().find(|known| strsim::damerau_levenshtein(known, &name.to_lowercase()) <= 2);
        let problem = match nearest {
            _ if elsewhere.contains(&name.as_str()) => phrase!(KeyMisplaced, key = name, place = misplaced),
            Some(&meant) => phrase!(KeyMisspelt, key = name, meant = meant),
            None => phrase!(KeyUnknown, key = name, known = known.join(", ")),
        };
        Err(problem_at(self.source, key.span().start, problem))
    }

    pub fn at_most_one_of(&self, first: &str, second: &str) -> Result<(), Phrase> {
        if self.has(first) && self.has(second) {
            return Err(self.problem(second, phrase!(KeysExclude, first = first, second = second)));
        }
        Ok(())
    }

    /// `None` if the key is not there. `read` gives `None` for a value that is not what is `wanted`.
    pub fn get<T>(
        &self,
        key: &str,
        wanted: Msg,
        read: impl FnOnce(&'a DeValue<'a>) -> Option<T>,
    ) -> Result<Option<T>, Phrase> {
        let wrong = || self.problem(key, phrase!(ValueWrong, key = key, wanted = wanted));
        self.table.get(key).map(|value| read(value.get_ref()).ok_or_else(wrong)).transpose()
    }

    pub fn text(&self, key: &str) -> Result<Option<String>, Phrase> {
        self.get(key, Msg::WantedQuotedText, |value| Some(composed(value.as_str()?).into_owned()))
    }

    pub fn switch(&self, key: &str) -> Result<Option<bool>, Phrase> {
        self.get(key, Msg::WantedSwitch, DeValue::as_bool)
    }

    pub fn number(&self, key: &str, wanted: Msg, fits: impl FnOnce(f64) -> bool) -> Result<Option<f64>, Phrase> {
        self.get(key, wanted, |value| {
            let number = match value {
                DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix()).ok()? as f64,
                DeValue::Float(decimal) => decimal.as_str().parse().ok()?,
                _ => return None,
            };
            (number.is_finite() && fits(number)).then_some(number)
        })
    }
}
