//! The labels of a `switch`: `caso 1:`, `De Otro Modo:`, and PSeInt's bare `1, 2:`.

use super::finder::Finder;
use super::meaning::{Meaning, fold};
use super::slip::{Remedy, Slip};
use crate::lang::token::Tok;
use crate::locale::Msg;

impl Finder<'_> {
    pub fn label(&mut self, at: usize) -> Option<usize> {
        let is_value = (Tok::Integer..=Tok::Character).contains(&self.kind(at));
        let may_be_label =
            is_value || self.kind(at) == Tok::Name && (self.meaning(at).is_some() || self.kind(at + 1) == Tok::Name);
        if !self.family.is_ty() || !may_be_label {
            return None;
        }
        let colon = self.seek(at + 1, |next| matches!(self.kind(next), Tok::Colon | Tok::Question));
        if self.kind(colon) != Tok::Colon || !self.continues(colon) {
            return None;
        }
        let is_default = self.meaning(colon - 1) == Some(Meaning::Default) && colon - at <= 2
            || ["deotromodo", "otrocaso", "enotrocaso", "casocontrario"]
                .contains(&&*fold(&self.slice(at..colon).replace(' ', "")));
        let (last, label) = if is_default {
            (colon - 1, "default".to_owned())
        } else if self.meaning(at) == Some(Meaning::Case) {
            (at, "case".to_owned())
        } else if is_value && self.has_end_words {
            let values = self.split(at..colon, &[Tok::Comma]).into_iter();
            (colon - 1, values.map(|value| format!("case {}", self.slice(value))).collect::<Vec<_>>().join(": "))
        } else {
            return None;
        };
        // Pseudocode never runs on into the next case.
        let is_first = at == self.body || matches!(self.before(at), Tok::OpenBrace | Tok::Colon);
        let leave = if self.has_end_words && !is_first { "break; " } else { "" };
        let mut slip = Slip::replace(self.span(at, last), &format!("{leave}{label}"));
        // In TypeWise, an empty case does not share the next one's statements.
        if self.first.language.id == "tw" && label.contains(": case ") {
            slip.remedy = Remedy::Lacking(Msg::HintOneValuePerCase);
        }
        self.slips.push(Slip { is_spanish: true, ..slip });
        Some(last + 1)
    }
}
