//! The workshop, event by event. The unit of time is the mean gap between arrivals.

use lotwise_core::Table;

use super::Settings;
use super::cycles::Cycles;
use super::draws::{Streams, Times};
use super::tally::Tally;
use crate::{Result, System};

const NEVER: f64 = f64::INFINITY;

#[derive(Clone)]
pub(super) struct Shop<'a> {
    table: Table<'a>,
    gaps: Times,
    production: Times,
    lead_times: Option<Times>,
    /// Present if jobs can ever wait for stock.
    twin: Option<Twin>,
    queue: u64,
    stock: u64,
    on_order: u32,
    // The clocks count down, so a long run loses no digits.
    to_arrival: f64,
    to_finish: f64,
    to_delivery: f64,
    tally: Tally,
}

/// A shop with unlimited stock, which gets the same jobs with the same production times.
#[derive(Clone)]
struct Twin {
    production: Times,
    /// The work in hand at the last arrival, less the gap to the next.
    backlog: f64,
}

impl<'a> Shop<'a> {
    pub fn new(system: &System<f64>, table: Table<'a>, settings: &Settings) -> Result<Self> {
        let Streams { mut gaps, production, lead_times } = Streams::new(system, settings)?;
        let waits_with_jobs = table.rows().skip(1).any(|row| row[0] == 0);
        let twin = (lead_times.is_some() || waits_with_jobs)
            .then(|| Twin { production: production.clone(), backlog: 0.0 });
        let mut shop = Self {
            to_arrival: gaps.draw(),
            to_finish: NEVER,
            to_delivery: NEVER,
            table,
            gaps,
            production,
            lead_times,
            twin,
            queue: 0,
            stock: 0,
            on_order: 0,
            tally: Tally::default(),
        };
        shop.respond();
        Ok(shop)
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }

    pub fn events(&self) -> u64 {
        let finished = self.tally.jobs - self.queue;
        let delivered = self.tally.orders - u64::from(self.on_order > 0);
        self.tally.jobs + finished + if self.lead_times.is_some() { delivered } else { 0 }
    }

    /// Goes on until `jobs` have arrived in all.
    pub fn run(&mut self, jobs: u64, cycles: &mut Cycles) {
        while self.tally.jobs < jobs {
            if self.next_event_is_arrival() {
                if self.queue == 0 && self.on_order == 0 {
                    cycles.restart(self.stock, &self.tally);
                }
                self.admit_job();
            }
            self.respond();
        }
    }

    /// The jobs finished per arrival while jobs are always waiting, if that is not above 1.
    pub fn pace_if_too_slow(mut self) -> Option<f64> {
        const ENDLESS: u64 = u64::MAX / 2;
        const CLEARLY_ENOUGH: f64 = 1.25;
        self.lead_times.as_ref()?;
        (self.queue, self.to_arrival) = (ENDLESS, NEVER);
        self.respond();
        let mut pace = 0.0;
        for jobs in (10..=22).map(|power| 1 << power) {
            while ENDLESS - self.queue < jobs {
                self.next_event_is_arrival();
                self.respond();
            }
            pace = jobs as f64 / self.tally.time;
            if pace > CLEARLY_ENOUGH {
                break;
            }
        }
        // A shop that hardly starves runs at the service rate, which is known to be enough.
        let starves = self.tally.starved_time > 1e-3 * self.tally.time;
        let measured = self.tally.orders >= 1000;
        (pace <= 1.0 && starves && measured).then_some(pace)
    }

    /// Moves to the next event, and carries it out unless it is an arrival.
    #[inline(always)]
    fn next_event_is_arrival(&mut self) -> bool {
        let step = earlier(earlier(self.to_arrival, self.to_finish), self.to_delivery);
        let (finishes, delivers) = (self.to_finish == step, self.to_delivery == step);
        self.pass(step);
        if finishes {
            self.queue -= 1;
            self.stock -= 1;
            self.to_finish = NEVER;
        } else if delivers {
            self.stock += u64::from(std::mem::take(&mut self.on_order));
            self.to_delivery = NEVER;
        }
        !finishes && !delivers
    }

    #[inline(always)]
    fn pass(&mut self, time: f64) {
        self.tally.time += time;
        // Signed integers convert in one instruction.
        self.tally.stock_time += time * self.stock as i64 as f64;
        self.tally.queue_time += time * self.queue as i64 as f64;
        if self.twin.is_some() && self.stock == 0 && self.queue > 0 {
            self.tally.starved_time += time;
        }
        self.to_arrival -= time;
        self.to_finish -= time;
        self.to_delivery -= time;
    }

    #[inline(always)]
    fn admit_job(&mut self) {
        self.tally.jobs += 1;
        self.queue += 1;
        self.to_arrival = self.gaps.draw();
        if let Some(twin) = &mut self.twin {
            let stay = twin.backlog.max(0.0) + twin.production.draw();
            self.tally.twin_queue_time += stay;
            twin.backlog = stay - self.to_arrival;
        }
    }

    /// Orders what the policy asks for, and starts the machine if it can work.
    #[inline(always)]
    fn respond(&mut self) {
        while self.stock < self.table.row_len() as u64 && self.on_order == 0 {
            let queue = usize::try_from(self.queue).unwrap_or(usize::MAX);
            let size = self.table.order_size(queue, self.stock as u32);
            if size == 0 {
                break;
            }
            self.tally.orders += 1;
            match &mut self.lead_times {
                Some(times) => (self.on_order, self.to_delivery) = (size, times.draw()),
                None => self.stock += u64::from(size),
            }
        }
        if self.to_finish == NEVER && self.queue > 0 && self.stock > 0 {
            self.to_finish = self.production.draw();
        }
    }
}

/// Quicker than `f64::min`, which has to look for NaN.
#[inline(always)]
fn earlier(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}
