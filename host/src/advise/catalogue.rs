//! The one runner of catalogues: all cores, input order, and constant memory.

use rayon::prelude::*;

use super::totals::Totals;
use crate::progress::Counter;
use crate::read::catalogue::{Columns, Parts};
use crate::read::{Inputs, Value};
use crate::{Error, OnProgress, Result};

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
    /// The parts' first warnings and worst misses, if the output cannot hold them.
    pub first_warnings: Vec<String>,
    /// What the advice for the other parts comes to. `batch` has none.
    pub totals: Option<Totals>,
}

impl Summary {
    pub(crate) fn add_failures(&mut self, failures: Vec<String>) {
        self.failed += failures.len() as u64;
        self.first_failures.extend(failures);
        self.first_failures.truncate(LISTED_FAILURES);
    }

    /// Part by part, so that the threads do not change the rounding.
    pub(super) fn count(&mut self, part: Result<Option<Totals>, impl ToString>) {
        self.parts += 1;
        match part {
            Ok(totals) => {
                totals.iter().for_each(|part| self.totals.get_or_insert_default().add(part))
            }
            Err(cause) => self.add_failures(vec![cause.to_string()]),
        }
    }
}

/// One row of a catalogue, with its answer.
#[derive(Debug)]
#[non_exhaustive]
pub struct Answered<A> {
    /// The part's name, or an empty one if the catalogue has no column for it.
    pub name: String,
    /// The answer, or why the row has none.
    pub answer: Result<A>,
}

/// A part's cells, and its answer.
pub(crate) struct Outcome<'a, A> {
    pub cells: Vec<Value<'a>>,
    pub answer: Result<A>,
}

/// What is done for each part.
pub(crate) trait Task: Sync {
    type Answer: Send;

    /// An answer for each of some neighbouring parts.
    fn answers(&self, parts: Vec<Result<Inputs>>) -> impl Iterator<Item = Result<Self::Answer>>;

    /// What an answer adds to the catalogue's totals, if it has any.
    fn totals(_: &Self::Answer) -> Option<Totals> {
        None
    }
}

/// A catalogue's rows with their answers, whether those have been found yet or not.
pub(crate) trait Outcomes {
    type Answer;

    fn columns(&self) -> &Columns;

    /// Gives some neighbouring outcomes at a time to `show`, on any thread. What that makes goes to
    /// `keep`, in input order.
    fn stream<Shown: Send>(
        self,
        show: impl Fn(Vec<Outcome<'_, Self::Answer>>) -> Shown + Sync,
        keep: impl FnMut(Shown) -> Result<()>,
        progress: OnProgress<'_>,
    ) -> Result<Summary>;
}

/// A catalogue that is ready for its task.
pub(crate) struct Run<T> {
    pub parts: Parts,
    pub task: T,
    pub threads: rayon::ThreadPool,
}

pub(crate) fn thread_pool(threads: Option<usize>) -> Result<rayon::ThreadPool> {
    if threads.is_some_and(|count| !(1..=MOST_THREADS).contains(&count)) {
        let cause = format!("--threads must be from 1 to {MOST_THREADS}");
        return Err(Error::invalid("threads", cause));
    }
    rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build().map_err(|cause| {
        Error::Limit(format!("threads could not be started ({cause}); lower --threads"))
    })
}

impl<T: Task> Run<T> {
    /// Every answer at once.
    pub fn collect(self, progress: OnProgress<'_>) -> Result<(Vec<Answered<T::Answer>>, Summary)> {
        let (name, mut all) = (self.columns().part_name(), Vec::new());
        let named = |Outcome { cells, answer }: Outcome<'_, T::Answer>| {
            let name = name.and_then(|name| cells[name].text()).unwrap_or_default();
            Answered { name: name.to_owned(), answer }
        };
        let keep = |some: Vec<_>| {
            all.extend(some);
            Ok(())
        };
        let summary = self.stream(|some| some.into_iter().map(named).collect(), keep, progress)?;
        Ok((all, summary))
    }
}

impl<T: Task> Outcomes for Run<T> {
    type Answer = T::Answer;

    fn columns(&self) -> &Columns {
        &self.parts.columns
    }

    fn stream<Shown: Send>(
        self,
        show: impl Fn(Vec<Outcome<'_, T::Answer>>) -> Shown + Sync,
        mut keep: impl FnMut(Shown) -> Result<()>,
        progress: OnProgress<'_>,
    ) -> Result<Summary> {
        let Self { parts: Parts { mut blocks, columns, defaults, .. }, task, threads } = self;
        let (counter, mut summary) = (Counter::new(progress, columns.rows), Summary::default());
        let mut block = blocks.read()?;
        while !block.is_empty() {
            let size = block.len().div_ceil(PIECES_PER_THREAD * threads.current_num_threads());
            let pieces = block.par_chunks(size).with_max_len(1).map(|rows| {
                let (cells, inputs): (Vec<_>, _) =
                    rows.iter().map(|row| columns.read(row, &defaults)).unzip();
                let (mut outcomes, mut sums) = (Vec::new(), Vec::new());
                for ((row, cells), answer) in rows.iter().zip(cells).zip(task.answers(inputs)) {
                    let answer = answer.map_err(|cause| cause.on_line(row.line()));
                    sums.push(answer.as_ref().map(T::totals).map_err(Error::to_string));
                    outcomes.push(Outcome { cells, answer });
                    counter.count_one()?;
                }
                Ok((show(outcomes), sums))
            });
            let (pieces, next) =
                threads.join(|| pieces.collect::<Result<Vec<_>>>(), || blocks.read());
            for (shown, sums) in pieces? {
                keep(shown)?;
                sums.into_iter().for_each(|part| summary.count(part));
            }
            block = next?;
        }
        Ok(summary)
    }
}
