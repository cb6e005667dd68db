//! A statement rewritten step by step, as the parts of its expression are replaced by their values.

use std::collections::VecDeque;
use std::ops::Range;

use super::variables::Standstill;
use crate::source::Span;
use crate::vm::Observation;

const VALUE_PREVIEW: usize = 24;
/// Only the latest rewrites are kept, since a statement may have thousands of parts.
const KEPT_REWRITES: usize = 16;

/// A statement on one line, with one stretch that stands out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rewrite {
    pub text: String,
    /// The value that has just come in, or the part that was skipped.
    pub news: Range<usize>,
    pub is_skipped: bool,
}

/// One carrying-out of one statement.
#[derive(Debug)]
struct Reduction {
    /// That of the stack.
    depth: usize,
    whole: Span,
    /// In the order of the source. None overlap.
    values: Vec<(Span, String)>,
    rewrites: VecDeque<Rewrite>,
}

/// The statements in progress that were stepped into, innermost last.
#[derive(Debug, Default)]
pub struct Reductions {
    in_progress: Vec<Reduction>,
    is_inside_expression: bool,
}

impl Reductions {
    /// To be called at each pause. Says whether it has something new to show: `-1` becoming `-1` has not.
    pub fn follow(&mut self, standstill: Standstill) -> bool {
        let depth = standstill.machine.depth();
        let observation = standstill.machine.observation().filter(|_| !standstill.has_failed);
        self.is_inside_expression = observation.is_some();
        let goes_on = |reduction: &Reduction| {
            reduction.depth < depth
                || (reduction.depth == depth && observation.is_some_and(|o| o.whole == reduction.whole))
        };
        self.in_progress.retain(goes_on);
        let Some(observation) = observation else { return true };
        let earlier = self.in_progress.pop_if(|reduction| reduction.depth == depth);
        let mut reduction = earlier.unwrap_or_else(|| Reduction::new(standstill, observation.whole));
        let is_news = reduction.take_in(standstill, observation);
        self.in_progress.push(reduction);
        is_news
    }

    /// The rewrites of the statement that the program is paused inside, oldest first.
    pub fn rewrites(&self) -> Vec<&Rewrite> {
        let innermost = self.in_progress.last().filter(|_| self.is_inside_expression);
        innermost.map(|reduction| reduction.rewrites.iter().collect()).unwrap_or_default()
    }
}

impl Reduction {
    fn new(standstill: Standstill, whole: Span) -> Reduction {
        let depth = standstill.machine.depth();
        let mut reduction = Reduction { depth, whole, values: Vec::new(), rewrites: VecDeque::new() };
        reduction.rewrites.push_back(reduction.rewrite(standstill, Span::default(), false));
        reduction
    }

    fn take_in(&mut self, standstill: Standstill, observation: Observation) -> bool {
        let Observation { span, value, target, .. } = observation;
        let Standstill { machine, source, locale, .. } = standstill;
        let text = match (value.map(|value| machine.preview(value, VALUE_PREVIEW, locale)), target) {
            (Some(value), Some(target)) => format!("{} = {value}", self.spell(standstill, target, span).0),
            (Some(value), None) => value,
            (None, _) => one_line(source.slice(span)),
        };
        self.values.retain(|(earlier, _)| earlier.end <= span.start || span.end <= earlier.start);
        let place = self.values.partition_point(|(earlier, _)| earlier.start < span.start);
        self.values.insert(place, (span, text));
        let rewrite = self.rewrite(standstill, span, value.is_none());
        let is_news = rewrite.is_skipped || self.rewrites.back().is_none_or(|last| last.text != rewrite.text);
        if is_news {
            self.rewrites.push_back(rewrite);
            self.rewrites.drain(..self.rewrites.len().saturating_sub(KEPT_REWRITES));
        }
        is_news
    }

    fn rewrite(&self, standstill: Standstill, latest: Span, is_skipped: bool) -> Rewrite {
        let (mut text, news) = self.spell(standstill, self.whole, latest);
        // The head of an `if` or a loop is marked up to its last part.
        let (head, rest) = (standstill.source.slice(self.whole), &standstill.source.text[self.whole.end as usize..]);
        if rest.trim_start().starts_with(')') && head.matches('(').count() > head.matches(')').count() {
            text.push(')');
        }
        Rewrite { text, news, is_skipped }
    }

    /// A stretch of the source with the values known so far, and where `latest` has come to stand in it.
    fn spell(&self, standstill: Standstill, stretch: Span, latest: Span) -> (String, Range<usize>) {
        let source = |start: u32, end: u32| one_line(standstill.source.slice(Span { start, end }));
        let (mut text, mut news, mut done) = (String::new(), 0..0, stretch.start);
        for (span, value) in
            self.values.iter().filter(|(span, _)| stretch.start <= span.start && span.end <= stretch.end)
        {
            text.push_str(&source(done, span.start));
            if *span == latest {
                news = text.len()..text.len() + value.len();
            }
            text.push_str(value);
            done = span.end;
        }
        text.push_str(&source(done, stretch.end));
        (text, news)
    }
}

/// Each line break becomes one space, along with the indentation after it.
fn one_line(text: &str) -> String {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default();
    std::iter::once(first).chain(lines.map(str::trim_start)).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use super::*;
    use crate::locale::Locale;
    use crate::testing::analyse;
    use crate::vm::{Event, Limits, Machine, Step};

    /// What each pause inside an expression shows, with the news in «», or in ‹› if it was skipped.
    fn steps(language: &str, program: &str) -> Vec<String> {
        let analysis = analyse(language, program);
        let mut machine = Machine::observed(
            analysis.program(false).unwrap_or_else(|| panic!("{:?}", analysis.diagnostics)),
            Limits::default(),
        );
        let (mut reductions, mut shown) = (Reductions::default(), Vec::new());
        machine.set_step(Step::Part);
        while let Event::Paused = machine.run(&AtomicBool::new(false)) {
            let standstill = Standstill {
                machine: &machine,
                source: &analysis.source,
                language: analysis.language,
                locale: Locale::English,
                has_failed: false,
            };
            if reductions.follow(standstill)
                && let Some(Rewrite { text, news, is_skipped }) = reductions.rewrites().last()
            {
                let (open, close) = if *is_skipped { ('‹', '›') } else { ('«', '»') };
                shown.push(format!("{}{open}{}{close}{}", &text[..news.start], &text[news.clone()], &text[news.end..]));
            }
        }
        shown
    }

    #[test]
    fn each_part_is_replaced_in_turn() {
        assert_eq!(
            steps("ty", "int a = 3; int b = 4;\nint c = a + b * 2;"),
            ["int c = «3» + b * 2", "int c = 3 + «4» * 2", "int c = 3 + «8»", "int c = «11»"]
        );
    }

    #[test]
    fn every_language_shows_its_own_text() {
        let programs = [
            (
                "ty",
                "int twice(int n) { return n * 2; }\nint a = -1; int[] v = {5, 6};\nif (a > 0 && v[a] > 0) { a = 0; }\n\
                    a = a + twice(v[a + 2]) +\n   1;\nv[a - 12] = a++;\nfor (int i = 0; i < 1; i++) { print(\"n\" + (i + 0.5)); }",
            ),
            (
                "tw",
                "int a = 3; string s = \"x\";\nboolean b = a > 1 || a < 0;\nprint(a > 2 ? s + a : s);\nprint((double) a / 2);",
            ),
            (
                "tokke",
                "def void main() {\n int a = 3\n char[] s = \"ab\"\n s = s + a\n while (a > 2) { a -= 1 }\n print(s[a])\n}",
            ),
            (
                "eulang",
                "let int a = 3; let list[int] l = [a, 2];\nl[1] = l[0] * a;\nif (!(a == 3)) { a = 1; }\nprint(l[1]);",
            ),
        ];
        let shown = programs.map(|(language, program)| steps(language, program).join("\n"));
        insta::assert_snapshot!(shown.join("\n\n"));
    }
}
