//! One long run of a policy. The unit of time is the mean gap between arrivals.

use lotwise_core::Table;

use super::Settings;
use super::buyers::TableBuyer;
use super::cycles::Cycles;
use super::drawn::Drawn;
use super::draws::{Times, streams};
use super::floor::ShopFloor;
use super::tally::Tally;
use super::tape::{STRETCH, Tape};
use crate::{Error, Result, System};

/// The most jobs that may wait, which is half a gigabyte of them.
const LONGEST_QUEUE: usize = 1 << 24;

pub(super) struct LongRun<'a> {
    buyer: TableBuyer<'a>,
    jobs: Drawn,
    tape: Tape,
    floor: ShopFloor,
}

impl<'a> LongRun<'a> {
    pub fn new(system: &System<f64>, table: Table<'a>, settings: &Settings) -> Result<Self> {
        let [gaps, production, lead_times] = streams(system, settings)?;
        let (jobs, floor) = (Drawn::of_one_unit(gaps, production), ShopFloor::new(0, lead_times));
        Ok(Self { buyer: TableBuyer(table), jobs, tape: Tape::default(), floor })
    }

    pub fn tally(&mut self) -> Tally {
        self.floor.tally()
    }

    /// Finishes so many more jobs.
    pub fn run(&mut self, mut jobs: usize, cycles: &mut Cycles) -> Result<()> {
        while jobs > 0 {
            let end = self.floor.front() + jobs.min(STRETCH);
            jobs -= jobs.min(STRETCH);
            let Self { buyer, jobs: source, tape, floor } = self;
            if !tape.drive(source, end, LONGEST_QUEUE, |tape| floor.run(tape, end, buyer, cycles)) {
                let cause =
                    "the policy cannot keep up, and millions of jobs wait; order more, or sooner";
                return Err(Error::Input(cause.into()));
            }
            tape.forget(end, [floor]);
        }
        Ok(())
    }

    /// The jobs finished per arrival while jobs are always waiting, if that is not above 1.
    pub fn pace_if_too_slow(mut self) -> Option<f64> {
        const CLEARLY_ENOUGH: f64 = 1.25;
        const MOST_JOBS: u64 = 1 << 22;
        let last_row = self.buyer.0.rows().last()?;
        let mut buyer = TableBuyer(Table::new(last_row, last_row.len()).ok()?);
        self.jobs.gaps = Times::constant(0.0);
        loop {
            let mut tape = Tape::default();
            tape.extend(&mut self.jobs, STRETCH);
            self.floor.run(&tape.closed(), STRETCH, &mut buyer, &mut ()).ok();
            self.floor.change_tape();
            let tally = self.tally();
            let pace = tally.jobs as f64 / tally.time;
            if pace > CLEARLY_ENOUGH || tally.jobs >= MOST_JOBS {
                // A shop that hardly starves runs at the service rate, which is known to be enough.
                let starves = tally.starved_time > 1e-3 * tally.time;
                return (pace <= 1.0 && starves && tally.orders >= 1000).then_some(pace);
            }
        }
    }
}
