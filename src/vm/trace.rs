//! The call stack of a run-time error, with repeats folded.

use super::machine::Machine;
use crate::diagnostic::{Code, Diagnostic, Fix, TraceEntry};

/// The longest cycle of calls that is recognised as a repeat.
const MAX_CYCLE: usize = 6;
/// Entries shown from the inner and the outer end of a long trace.
const INNER_ENTRIES: usize = 12;
const OUTER_ENTRIES: usize = 4;

/// `length` frames from `first`, which come `repeats` more times.
struct Run {
    first: usize,
    length: usize,
    repeats: usize,
}

impl Machine {
    /// Gives a diagnostic the place that the program has reached, and the calls that led there.
    pub fn locate(&self, mut diagnostic: Box<Diagnostic>) -> Box<Diagnostic> {
        diagnostic.span = self.place(0);
        // Only the dialect that has `truncate` refuses a fraction.
        if diagnostic.code == Code::NotWhole {
            diagnostic.fixes.push(Fix::wrap(diagnostic.span, "truncate(…)"));
        }
        let is_unwritten = self.depth() > 1 && Some(self.place(self.depth() - 1)) == self.program.implicit_entry;
        let depth = self.depth() - usize::from(is_unwritten);
        let runs = fold(&(0..depth).map(|frame| self.frame_position(frame).0).collect::<Vec<u32>>());
        let omitted = INNER_ENTRIES..runs.len().saturating_sub(OUTER_ENTRIES);
        for (index, run) in runs.iter().enumerate() {
            if omitted.contains(&index) {
                if index == omitted.start {
                    diagnostic.trace.push(TraceEntry::Omitted(runs[omitted.end].first - run.first));
                }
                continue;
            }
            diagnostic.trace.extend((run.first..run.first + run.length).map(|frame| TraceEntry::Call {
                function: self.function_name(frame).map(str::to_owned),
                span: self.place(frame),
            }));
            if run.repeats > 0 {
                diagnostic.trace.push(TraceEntry::Repeated { calls: run.length, times: run.repeats });
            }
        }
        diagnostic
    }
}

fn fold(places: &[u32]) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut first = 0;
    while first < places.len() {
        let rest = &places[first..];
        let run = (1..=MAX_CYCLE.min(rest.len()))
            .map(|length| {
                let repeats = rest.chunks_exact(length).skip(1).take_while(|&cycle| cycle == &rest[..length]).count();
                Run { first, length, repeats }
            })
            .find(|run| run.repeats >= 2)
            .unwrap_or(Run { first, length: 1, repeats: 0 });
        first += run.length * (run.repeats + 1);
        runs.push(run);
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn single_calls_and_cycles_fold() {
        let runs = fold(&[9, 1, 1, 1, 1, 2, 3, 2, 3, 2, 3, 7]);
        let shapes: Vec<_> = runs.iter().map(|run| (run.first, run.length, run.repeats)).collect();
        assert_eq!(shapes, [(0, 1, 0), (1, 1, 3), (5, 2, 2), (11, 1, 0)]);
    }
}
