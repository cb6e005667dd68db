//! Sharing the programs out among threads.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use super::companion::companion_path;
use super::{Grade, Plan};

/// The grades come back in the order of the programs, however the work was shared out.
pub fn grade_all(programs: &[PathBuf], plan: &Plan, workers: usize, on_each: impl Fn() + Sync) -> Vec<Grade> {
    // Of the programs that share an `.out`, the first writes it and the others are then held to it.
    let mut stems = FxHashSet::default();
    let (writers, readers): (Vec<usize>, Vec<usize>) =
        (0..programs.len()).partition(|&index| plan.bless && stems.insert(companion_path(&programs[index], "out")));
    let mut grades = Vec::new();
    for (indexes, bless) in [(writers, true), (readers, false)] {
        grades.extend(in_parallel(&indexes, workers, |index| {
            let grade = plan.grade(&programs[index], bless);
            on_each();
            (index, grade)
        }));
    }
    grades.sort_by_key(|&(index, _)| index);
    grades.into_iter().map(|(_, grade)| grade).collect()
}

/// Each thread takes the next item when it is free, so one slow program holds up no others.
pub fn in_parallel<T: Send>(items: &[usize], workers: usize, each: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let claim = || items.get(next.fetch_add(1, Ordering::Relaxed)).copied();
    let work = || std::iter::from_fn(claim).map(&each).collect::<Vec<T>>();
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..workers.min(items.len())).map(|_| scope.spawn(work)).collect();
        threads
            .into_iter()
            .flat_map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}
