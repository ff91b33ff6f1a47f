//! One of a trial's runs: a series of jobs, and each rule's totals batch by batch.

use super::layout::BATCHES;
use super::leaps::{LeapingFloor, Totals};
use super::tape::{STRETCH, Source, Tape};

pub(super) struct Run<'a> {
    source: Box<dyn Source>,
    tape: Tape,
    pub rules: Vec<Entrant<'a>>,
    /// What came to the shop in each batch.
    pub inputs: Vec<Arrivals>,
    /// The next job's place on the tape.
    front: usize,
    /// A rule that needs more of the tape than this ahead of it cannot keep up.
    longest_queue: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Arrivals {
    pub time: f64,
    pub units: f64,
    /// The time that the jobs spend in a twin shop with unlimited stock.
    pub twin_stays: f64,
}

pub(super) struct Entrant<'a> {
    floor: LeapingFloor<'a>,
    /// The totals after the warm-up, and after each batch.
    pub marks: Vec<Totals>,
    pub is_running: bool,
    pub keeps_up: bool,
}

impl<'a> Run<'a> {
    pub fn new(
        source: Box<dyn Source>,
        floors: impl Iterator<Item = LeapingFloor<'a>>,
        longest_queue: usize,
    ) -> Self {
        let entrant =
            |floor| Entrant { floor, marks: Vec::new(), is_running: true, keeps_up: true };
        let rules = floors.map(entrant).collect();
        Self { source, tape: Tape::default(), rules, inputs: Vec::new(), front: 0, longest_queue }
    }

    pub fn batch(&mut self, mut jobs: usize) {
        let mut inputs = Arrivals::default();
        while jobs > 0 {
            let (first, end) = (self.front, self.front + jobs.min(STRETCH));
            jobs -= end - first;
            self.tape.extend(&mut *self.source, end + 1);
            let sums = self.tape.sums(first..end);
            for rule in self.rules.iter_mut().filter(|rule| rule.is_running) {
                let run = |tape: &Tape| rule.floor.run(tape, end, &sums);
                if !self.tape.drive(&mut *self.source, end, self.longest_queue, run) {
                    rule.give_up(&self.tape);
                }
            }
            let (from, to) = (self.tape.entries[first], self.tape.entries[end]);
            inputs.time += to.arrival - from.arrival;
            inputs.units += (to.units_through - from.units_through) as f64;
            inputs.twin_stays += sums.stays;
            let floors = self.rules.iter_mut().map(|rule| &mut rule.floor);
            self.front = if self.tape.forget(end, floors) { 0 } else { end };
        }
        self.inputs.push(inputs);
        for rule in self.rules.iter_mut().filter(|rule| rule.is_running) {
            rule.mark();
        }
    }

    pub fn merge_batches(&mut self) {
        let sum = |pair: &[Arrivals]| Arrivals {
            time: pair[0].time + pair[1].time,
            units: pair[0].units + pair[1].units,
            twin_stays: pair[0].twin_stays + pair[1].twin_stays,
        };
        self.inputs = self.inputs.chunks(2).map(sum).collect();
        for rule in self.rules.iter_mut().filter(|rule| rule.is_running) {
            rule.marks = rule.marks.iter().copied().step_by(2).collect();
        }
    }
}

impl Entrant<'_> {
    fn give_up(&mut self, tape: &Tape) {
        self.floor.give_up(tape);
        self.mark();
        self.marks.insert(0, Totals::default());
        (self.is_running, self.keeps_up) = (false, false);
    }

    /// A rule falls behind if nearly every job is held up, and for longer in each batch.
    fn mark(&mut self) {
        self.marks.push(self.floor.totals());
        let Some(marks) = self.marks.last_chunk::<{ BATCHES + 1 }>() else { return };
        let batches: Vec<Totals> = marks.windows(2).map(|pair| pair[1].since(&pair[0])).collect();
        let is_stuck = batches.iter().all(|batch| batch.held_up == batch.jobs);
        self.keeps_up = !(is_stuck && batches.is_sorted_by_key(|batch| batch.delay));
    }
}
