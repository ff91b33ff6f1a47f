//! The one runner of catalogues: all cores, input order, and constant memory.

use rayon::prelude::*;

use super::part::Totals;
use crate::read::catalogue::Parts;
use crate::read::{Inputs, Value};
use crate::{Error, Result};

/// Enough pieces that one slow part does not leave the other threads idle.
const PIECES_PER_THREAD: usize = 32;

/// The failures that a [`Summary`] repeats. The output has them all.
const LISTED_FAILURES: usize = 10;

const MOST_THREADS: usize = 1024;

/// How a catalogue went.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The rows written.
    pub parts: u64,
    /// Those of them that have an error in place of an answer.
    pub failed: u64,
    /// The first few of those errors, each with its line.
    pub first_failures: Vec<String>,
    /// What the advice for the other parts comes to. `batch` has none.
    pub totals: Option<Totals>,
}

/// A part's cells, and its answer.
pub(crate) struct Outcome<'a, A> {
    pub cells: Vec<Value<'a>>,
    pub answer: Result<A>,
}

pub(crate) fn check_threads(threads: Option<usize>) -> Result<()> {
    if threads.is_some_and(|count| !(1..=MOST_THREADS).contains(&count)) {
        return Err(Error::invalid(
            "threads",
            format!("--threads must be from 1 to {MOST_THREADS}"),
        ));
    }
    Ok(())
}

/// Gives each part to `answer`, and some neighbouring outcomes at a time to `show`, on any thread.
/// What that makes goes to `keep`, in input order.
pub(crate) fn run<A, Shown: Send>(
    Parts { mut blocks, columns, defaults, .. }: Parts,
    threads: Option<usize>,
    (answer, totals): (impl Fn(&Inputs) -> Result<A> + Sync, impl Fn(&A) -> Option<Totals> + Sync),
    show: impl Fn(&[Outcome<'_, A>]) -> Shown + Sync,
    mut keep: impl FnMut(Shown) -> Result<()>,
    progress: &(dyn Fn() + Sync),
) -> Result<Summary> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
    let pool = pool.map_err(|cause| {
        Error::Limit(format!("threads could not be started ({cause}); lower --threads"))
    })?;
    let mut summary = Summary::default();
    let mut block = blocks.read()?;
    while !block.is_empty() {
        let size = block.len().div_ceil(PIECES_PER_THREAD * pool.current_num_threads());
        let pieces = block.par_chunks(size).with_max_len(1).map(|rows| {
            let outcomes = rows.iter().map(|row| {
                let (cells, inputs) = columns.read(row, &defaults);
                let answer = inputs.and_then(|inputs| answer(&inputs));
                progress();
                Outcome { cells, answer: answer.map_err(|cause| cause.on_line(row.line())) }
            });
            let outcomes: Vec<_> = outcomes.collect();
            let failures = outcomes.iter().filter_map(|outcome| outcome.answer.as_ref().err());
            let sums = outcomes.iter().filter_map(|outcome| totals(outcome.answer.as_ref().ok()?));
            (
                show(&outcomes),
                failures.map(Error::to_string).collect::<Vec<_>>(),
                sums.collect::<Vec<_>>(),
            )
        });
        let (pieces, next) = pool.join(|| pieces.collect::<Vec<_>>(), || blocks.read());
        for (shown, failures, sums) in pieces {
            keep(shown)?;
            // Part by part, so that the threads do not change the rounding.
            sums.iter().for_each(|part| summary.totals.get_or_insert_default().add(part));
            summary.failed += failures.len() as u64;
            summary.first_failures.extend(failures);
            summary.first_failures.truncate(LISTED_FAILURES);
        }
        summary.parts += block.len() as u64;
        block = next?;
    }
    Ok(summary)
}
