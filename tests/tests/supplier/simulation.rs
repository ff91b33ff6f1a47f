//! Simulated workshops, which keep books of their own.

use std::collections::VecDeque;

use lotwise_core::Calendar;
use lotwise_core::controller::{Event, Rates, Settings};
use lotwise_core::min_max::{self, Planner, Row, Rule};
use lotwise_tests::{Case, Random, assert_close, numbers, reference, seeded};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::{Subject, workspace};

pub const TICKS: f64 = 3600.0;

/// The planning steps between two events.
const STEPS: u32 = 200;

/// A reference shop's true figures.
#[derive(Clone)]
pub struct Truth {
    pub shop: min_max::Conditions<f32>,
    pub job_units: Vec<u32>,
    /// The mean of the jobs that arrive together, whose number is geometric.
    pub batch: f64,
    /// Jobs arrive and are worked on only in its open hours, which the rates count.
    pub calendar: Calendar,
}

impl Truth {
    fn of(case: &Case) -> Self {
        let input = |key| case.inputs.get(key).map_or(0.0, |_| case.input(key) as f32);
        let sizes = case.inputs.get("job_units").map_or(vec![1.0], numbers);
        let mean =
            |power| sizes.iter().map(|units| units.powi(power)).sum::<f64>() / sizes.len() as f64;
        let [arrivals, services, order, holding] =
            ["arrival_rate", "service_rate", "order_cost", "holding_cost"].map(input);
        let mut shop = min_max::Conditions::new(arrivals, services, order, holding);
        [shop.shortage_cost, shop.lead_time, shop.lead_time_sd] =
            ["shortage_cost", "lead_time", "lead_time_sd"].map(input);
        (shop.mean_units, shop.mean_square_units) = (mean(1) as f32, mean(2) as f32);
        let job_units = sizes.iter().map(|&units| units as u32).collect();
        Self { shop, job_units, batch: 1.0, calendar: Calendar::ALWAYS_OPEN }
    }

    /// The time after `work` open hours from `time`. Shifts begin and end on the hour.
    fn after(&self, mut time: f64, mut work: f64) -> f64 {
        if self.calendar == Calendar::ALWAYS_OPEN {
            return time + work;
        }
        loop {
            let hour_end = time.floor() + 1.0;
            let open = self.open_hours(time, hour_end);
            if open > 0.0 && work <= open {
                return time + work;
            }
            (time, work) = (hour_end, work - open);
        }
    }

    fn open_hours(&self, from: f64, to: f64) -> f64 {
        if self.calendar == Calendar::ALWAYS_OPEN {
            return to - from;
        }
        let hours =
            (from as u32..=to as u32).filter(|hour| self.calendar.open_seconds(3600 * hour, 1) > 0);
        hours.map(|hour| to.min(f64::from(hour + 1)) - from.max(hour.into())).sum()
    }

    fn named(name: &str) -> Self {
        Self::of(reference("min_max").iter().find(|case| case.name == name).unwrap())
    }

    fn with_doubled_lead_time(mut self) -> Self {
        self.shop.lead_time *= 2.0;
        self.shop.lead_time_sd *= 2.0;
        self
    }

    fn planned_rows(&self) -> Vec<Row> {
        let (mut cells, mut rows) = (vec![0.0; 20_000], [[0; 3]; min_max::rows_len(24)]);
        Planner::new(&self.shop, 24, &mut cells).unwrap().rule(&mut rows).unwrap().rows().to_vec()
    }

    /// A controller whose guesses of the two rates and of the lead time are off by these factors.
    pub fn controller<'a>(
        &self,
        [arrivals, services, lead]: [f32; 3],
        cells: &'a mut [f32],
    ) -> Subject<'a> {
        let shop = self.shop;
        let mut settings = Settings::new(shop.order_cost, shop.holding_cost, TICKS as f32);
        settings.shortage_cost = Some(shop.shortage_cost);
        let guess = Rates {
            arrival_rate: arrivals * shop.arrival_rate,
            service_rate: services * shop.service_rate,
        };
        let mut controller = Subject::new(settings, guess, cells).unwrap();
        controller.guess_lead_time(lead * shop.lead_time, 0.0).unwrap();
        controller
    }
}

#[derive(Clone, Copy)]
struct Job {
    units: u32,
    /// The work that is left, in units of time.
    work: f64,
    is_held_up: bool,
}

/// The same seed gives the same jobs under any rule.
pub struct Workshop {
    demand: Random,
    supplier: Random,
    time: f64,
    next_arrival: f64,
    jobs: VecDeque<Job>,
    stock: u32,
    /// Each open order's time of delivery, number and size.
    orders: Vec<(f64, u16, u32)>,
    /// When a machine that never lacks material would be done with the jobs so far.
    twin_finish: f64,
    pub cost: f64,
    pub held_up: u32,
    overtaken: u32,
}

fn exponential(random: &mut Random, rate: f32) -> f64 {
    -(1.0 - random.random::<f64>()).ln() / f64::from(rate)
}

impl Workshop {
    pub fn new(seed: u64) -> Self {
        Self {
            demand: seeded(seed),
            supplier: seeded(!seed),
            time: 0.0,
            next_arrival: 0.0,
            jobs: VecDeque::new(),
            stock: 0,
            orders: Vec::new(),
            twin_finish: 0.0,
            cost: 0.0,
            held_up: 0,
            overtaken: 0,
        }
    }

    /// Lets `jobs` jobs arrive.
    pub fn run(&mut self, controller: &mut Subject<'_>, truth: &Truth, mut jobs: u32) {
        while jobs > 0 {
            controller.plan(STEPS);
            let event = self.next_event(truth);
            jobs -= u32::from(matches!(event, Event::JobArrivedFor(_)));
            if let Some(size) = controller.handle(event, (self.time * TICKS) as u64 as u32).unwrap()
            {
                let due = self.time + self.lead_time(truth);
                self.orders.push((due, controller.state().last_order, size));
                self.cost += f64::from(truth.shop.order_cost);
            }
            assert_eq!(controller.state().shop.stock, self.stock);
        }
    }

    /// The reference shops' lead times that vary have a whole number of exponential phases.
    fn lead_time(&mut self, truth: &Truth) -> f64 {
        let min_max::Conditions { lead_time, lead_time_sd, .. } = truth.shop;
        if lead_time_sd == 0.0 {
            return lead_time.into();
        }
        let phases = (lead_time / lead_time_sd).powi(2).round();
        (0..phases as u32).map(|_| exponential(&mut self.supplier, phases / lead_time)).sum()
    }

    fn next_event(&mut self, truth: &Truth) -> Event {
        let shop = truth.shop;
        let working = self.jobs.front().filter(|job| job.units <= self.stock);
        let finish = working.map_or(f64::INFINITY, |job| truth.after(self.time, job.work));
        let delivery = self.orders.iter().fold(f64::INFINITY, |due, order| due.min(order.0));
        let time = finish.min(delivery).min(self.next_arrival);
        let open = truth.open_hours(self.time, time);
        let span = time - std::mem::replace(&mut self.time, time);
        self.cost += span * f64::from(shop.holding_cost) * f64::from(self.stock);
        self.cost += span * f64::from(shop.shortage_cost) * self.jobs.len() as f64;
        if finish.is_finite() {
            self.jobs[0].work -= open;
        } else if open > 0.0 {
            self.jobs.iter_mut().for_each(|job| job.is_held_up = true);
        }

        if time == finish {
            let job = self.jobs.pop_front().unwrap();
            self.stock -= job.units;
            self.held_up += u32::from(job.is_held_up);
            Event::JobFinishedWith(job.units)
        } else if let Some(index) = self.orders.iter().position(|order| order.0 == time) {
            let (_, number, size) = self.orders.remove(index);
            self.stock += size;
            self.overtaken += u32::from(index > 0);
            Event::OrderDelivered { number, units: None }
        } else {
            let units = *truth.job_units.choose(&mut self.demand).unwrap();
            let work = exponential(&mut self.demand, shop.service_rate);
            self.jobs.push_back(Job { units, work, is_held_up: false });
            if truth.batch == 1.0 || self.demand.random_bool(1.0 / truth.batch) {
                let gap = truth.batch * exponential(&mut self.demand, shop.arrival_rate);
                self.next_arrival = truth.after(time, gap);
            }
            // The time that the job would have spent in the shop anyway is not charged.
            self.twin_finish = truth.after(self.twin_finish.max(time), work);
            self.cost -= f64::from(shop.shortage_cost) * (self.twin_finish - time);
            Event::JobArrivedFor(units)
        }
    }
}

/// The factors by which the two rates and the lead time are first guessed wrong. Each two of them
/// err in all four ways.
const ERRORS: [[f32; 3]; 4] = [[0.5, 0.5, 0.5], [2.0, 0.5, 2.0], [0.5, 2.0, 2.0], [2.0, 2.0, 0.5]];

/// A run in which the lead time doubles after `jobs` jobs, and as many follow. Without `errors` in
/// its guesses, the controller is handed the planner's rule for the truth of each half.
///
/// Returns the whole cost, and the part that falls in the last half of each half.
fn costs(truth: &Truth, jobs: u32, errors: Option<[f32; 3]>, seed: u64) -> [f64; 2] {
    let (mut cells, mut workshop) = (workspace(), Workshop::new(seed));
    let mut controller = truth.controller(errors.unwrap_or([1.0; 3]), &mut cells);
    workshop.stock = truth.planned_rows()[0][2];
    controller.handle(Event::StockCounted(workshop.stock), 0).unwrap();
    let mut settled = 0.0;
    for truth in [truth.clone(), truth.clone().with_doubled_lead_time()] {
        if errors.is_none() {
            controller.follow_rule(Rule::new(&truth.planned_rows()).unwrap()).unwrap();
        }
        workshop.run(&mut controller, &truth, jobs / 2);
        settled -= workshop.cost;
        workshop.run(&mut controller, &truth, jobs / 2);
        settled += workshop.cost;
    }
    [workshop.cost, settled]
}

/// By what share those two costs exceed the informed ones, over all of [`ERRORS`].
fn excess(name: &str, jobs: u32) -> [f64; 2] {
    let (truth, mut sums) = (Truth::named(name), [[0.0; 2]; 2]);
    for (seed, errors) in (0..).zip(ERRORS) {
        for (sum, errors) in sums.iter_mut().zip([Some(errors), None]) {
            let costs = costs(&truth, jobs, errors, seed);
            *sum = [0, 1].map(|part| sum[part] + costs[part]);
        }
    }
    let excess = [0, 1].map(|part| sums[0][part] / sums[1][part] - 1.0);
    println!("{name}: {excess:.4?}");
    excess
}

#[test]
fn wrong_guesses_and_a_doubled_lead_time_cost_under_five_percent() {
    for name in ["paper", "medium", "busy", "heavy", "light", "patient"] {
        assert!(excess(name, 30_000)[0] < 0.05, "{name}");
    }
}

#[test]
fn so_they_do_with_a_lead_time_or_jobs_that_vary() {
    for name in ["uneven", "erratic", "quantities"] {
        assert!(excess(name, 30_000)[0] < 0.05, "{name}");
    }
}

/// Here the machine takes hundreds of jobs to recover from a stop. Nobody can know that the lead
/// time has doubled until an order is late, and that one longer stop outweighs a run of this length.
#[test]
fn a_busy_shop_with_a_long_lead_time_settles_within_five_percent() {
    for name in ["far", "fast"] {
        assert!(excess(name, 30_000)[1] < 0.05, "{name}");
    }
}

#[test]
fn the_lead_time_the_size_of_jobs_and_the_hold_ups_are_those_of_the_shop() {
    let mut truth = Truth::named("erratic");
    truth.job_units = vec![1, 1, 2, 8];
    let (mut cells, mut workshop) = (workspace(), Workshop::new(1));
    let mut controller = truth.controller([1.0, 1.0, 0.5], &mut cells);
    let mut settings = controller.state().settings;
    (settings.memory, settings.lead_memory) = (10_000, 1000);
    controller.configure(settings).unwrap();
    workshop.run(&mut controller, &truth, 10_000);

    let state = controller.state();
    assert_close(state.lead_time.mean.into(), 20.0, 0.03, "lead time");
    assert_close(state.lead_time.sd().into(), 5.0, 0.06, "its spread");
    assert_close(state.job_units.mean.into(), 3.0, 0.03, "units");
    assert_close(state.job_units.variance.into(), 8.5, 0.03, "their variance");
    assert_eq!(state.need(), workshop.jobs.iter().map(|job| job.units).sum::<u32>());
    assert!(workshop.overtaken > 50 && workshop.held_up > 100);
    // A wait that is shorter than a tick goes unseen.
    assert_close(state.hold_ups.held_up.into(), workshop.held_up.into(), 0.005, "hold-ups");
}
