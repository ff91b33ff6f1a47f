use std::sync::Arc;

use lotwise_core::min_max::Packing;
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::model::{LoggedJob, RuleKind, Shop, Weeks};
use crate::read::Inputs;
use crate::simulate::crowded::Crowded;
use crate::simulate::tape::{Job, Source, place_among};
use crate::simulate::{Layout, Trial};

fn any_shop(random: &mut Random) -> Shop {
    let sizes = [vec![1], vec![1, 2, 3, 9], vec![0, 0, 1, 30]][random.random_range(0..3)].clone();
    let inputs = Inputs::default().arrival_rate(1.0).order_cost(1.0).holding_cost(1.0);
    let mut shop = Shop::new(&inputs).unwrap();
    let mut any = |values: &[f64]| values[random.random_range(0..values.len())];
    shop.demand.sizes = sizes.into_iter().collect();
    shop.service_rate = Some(any(&[0.0, 1.2, 1.5, 4.0])).filter(|&rate| rate > 0.0);
    shop.supply.lead_time = any(&[0.0, 0.4, 3.0, 8.0]);
    shop.supply.lead_time_sd = shop.supply.lead_time * any(&[0.0, 0.0, 0.3, 2.0]);
    shop.supply.review = any(&[0.0, 0.0, 0.7, 5.0]);
    shop.supply.packing = Packing::new(any(&[1.0, 7.0]) as u32, any(&[1.0, 4.0]) as u32).unwrap();
    shop
}

fn any_rule(shop: &Shop, random: &mut Random) -> MinMax {
    let cover = shop.demand.rate() * (shop.supply.lead_time + shop.supply.review);
    let min = (cover * random.random_range(0.8..2.0)) as u32;
    let max = min + random.random_range(0..30) + cover as u32;
    let rows =
        [[0, min, max], [3, min + 5, max + 5], [9, min + 4, max + 9], [30, min + 12, max + 20]];
    MinMax::new(RuleKind::ALL[random.random_range(0..3)], &rows, shop.supply.packing).unwrap()
}

/// Runs so many entries in stretches, with the tape moving on as it does in a trial.
fn leap(shop: &Shop, rule: &MinMax, source: &mut dyn Source, stretches: usize) -> Totals {
    let (mut floor, mut tape) = (LeapingFloor::new(rule, &shop.supply, 1), Tape::default());
    let mut front = 0;
    for _ in 0..stretches {
        let end = front + 250;
        tape.extend(source, end + 1);
        let sums = tape.sums(front..end);
        assert!(tape.drive(source, end, 1 << 20, |tape| floor.run(tape, end, &sums)));
        front = if tape.forget(end, [&mut floor]) { 0 } else { end };
    }
    floor.totals()
}

/// Holds the totals to those of the floor that visits each job on the `tape`.
fn assert_same(found: Totals, shop: &Shop, rule: &MinMax, tape: &Tape, last_user: usize) {
    let mut floor = shop.supply.floor(rule.levels()[1], 1);
    let mut buyer = MinMaxBuyer::new(rule, &shop.supply);
    assert!(floor.run(tape, last_user + 1, &mut buyer, &mut ()).is_ok());
    let stock = floor.tally();
    assert!(floor.run(tape, found.jobs as usize, &mut buyer, &mut ()).is_ok());
    let jobs = floor.tally();
    let is_near = |found: f64, right: f64| (found - right).abs() < 1e-6 * right.max(1.0);
    assert!(
        (found.orders, found.held_up) == (stock.orders, jobs.held_up)
            && is_near(found.stock_time, stock.stock_time)
            && is_near(found.delay, jobs.delay()),
        "{found:?}\n{stock:?}\n{jobs:?}\n{rule:?}\n{:?} {:?}",
        shop.supply,
        (shop.service_rate, shop.demand.sizes.mean),
    );
}

#[test]
fn leaping_gives_what_visiting_each_job_does() {
    let (mut random, mut held_up) = (Random::seed_from_u64(1), 0);
    for seed in 0..600 {
        let shop = any_shop(&mut random);
        let rule = any_rule(&shop, &mut random);
        let found = leap(&shop, &rule, &mut *shop.jobs(seed, 1), 8);
        let mut tape = Tape::default();
        tape.extend(&mut *shop.jobs(seed, 1), 8000);
        assert_same(found, &shop, &rule, &tape, 1999);
        held_up += found.held_up;
    }
    assert!(held_up > 100_000);
}

/// Jobs that come on the very times at which the buyer looks, as those of a log of dates do.
struct OnTheDot(f64);

impl Source for OnTheDot {
    fn add_jobs(&mut self, tape: &mut Tape) {
        tape.add((0..100).map(|_| Job { gap: self.0, work: self.0 / 2.0, units: 1 }));
    }
}

#[test]
fn rounding_between_an_arrival_and_a_look_loses_no_order() {
    let mut shop = any_shop(&mut Random::seed_from_u64(0));
    for (kind, day) in RuleKind::ALL
        .into_iter()
        .flat_map(|kind| [0.1, 1.0 / 7.0, 1.0 / 365.0].map(|day| (kind, day)))
    {
        (shop.supply.review, shop.supply.lead_time, shop.supply.lead_time_sd) = (day, day, 0.0);
        let rule = MinMax::new(kind, &[[0, 4, 13]], Packing::ANY).unwrap();
        let found = leap(&shop, &rule, &mut OnTheDot(day), 40);
        assert!(found.held_up == 0 && (900..=1000).contains(&found.orders), "{found:?}");
    }
}

#[test]
fn a_short_trial_starts_with_the_orders_that_are_very_late() {
    // With an order for each job, the units on order are Poisson whatever the lead time's shape.
    let inputs = Inputs::default().arrival_rate(1000.0).lead_time(10.0).lead_time_sd(30.0);
    let shop = Shop::new(&inputs.order_cost(0.0).holding_cost(1.0)).unwrap();
    let rules = [MinMax::new(RuleKind::Forecast, &[[0, 11_000, 11_000]], Packing::ANY).unwrap()];
    let layout = Layout { bundle: 1, filling: 70_000, memory: 70_000 };
    let found = Trial::new(&shop, layout, &rules, 1, 100_000).measure(0);
    assert!((found.stock - 1000.0).abs() < 200.0, "{found:?}");
}

fn crowded_weeks(random: &mut Random) -> Weeks {
    let mut week = |_| {
        let jobs = random.random_range(0..20);
        let mut job = |_| LoggedJob {
            arrival: random.random(),
            work: random.random_range(0.0..2.0),
            units: if random.random_bool(0.12) { random.random_range(1..9) } else { 0 },
        };
        let mut jobs: Vec<_> = (0..jobs).map(&mut job).collect();
        jobs.sort_by(|a, b| a.arrival.total_cmp(&b.arrival));
        jobs
    };
    let weeks = (0..30).map(&mut week).collect();
    Weeks { weeks, lengths: vec![1.0; 30], has_work: true, has_units: true }
}

#[test]
fn a_crowd_left_off_the_tape_fares_as_it_does_on_it() {
    let (mut random, mut held_up) = (Random::seed_from_u64(2), 0);
    for seed in 0..200 {
        let (mut shop, log) = (any_shop(&mut random), Arc::new(crowded_weeks(&mut random)));
        let rate = *shop.service_rate.get_or_insert(2.0);
        shop.demand.sizes = log.weeks.iter().flatten().map(|job| job.units).collect();
        shop.demand.weeks = Some(log.clone());
        let rule = any_rule(&shop, &mut random);
        let mut source = Crowded::new(&shop, 1).unwrap().source(Random::seed_from_u64(seed));
        let found = leap(&shop, &rule, &mut source, 3);

        let (mut tape, mut weeks, mut clock) = (Tape::default(), Random::seed_from_u64(seed), 0.0);
        while tape.entries.len() < 4 * found.jobs as usize {
            tape.add(log.weeks[place_among(30, &mut weeks)].iter().map(|job| Job {
                gap: (job.arrival - std::mem::replace(&mut clock, job.arrival))
                    * log.jobs_per_week(),
                work: job.work / rate,
                units: job.units,
            }));
            clock -= 1.0;
        }
        let last_user = tape.entries.partition_point(|job| job.units_through < found.units_used);
        let before_first = tape.entries.partition_point(|job| job.units_through == 0) as u64;
        assert_same(
            Totals { jobs: before_first + found.jobs, ..found },
            &shop,
            &rule,
            &tape,
            last_user,
        );
        held_up += found.held_up;
    }
    assert!(held_up > 100_000);
}

#[test]
fn a_trial_among_a_crowd_counts_each_real_job() {
    let mut random = Random::seed_from_u64(3);
    let log = Arc::new(crowded_weeks(&mut random));
    let inputs = Inputs::default().arrival_rate(1.0).service_rate(1.5).lead_time(9.0);
    let mut shop = Shop::new(&inputs.order_cost(1.0).holding_cost(1.0)).unwrap();
    shop.demand.sizes = log.weeks.iter().flatten().map(|job| job.units).collect();
    shop.demand.weeks = Some(log);
    let rules = [MinMax::new(RuleKind::Plain, &[[0, 8, 30]], Packing::ANY).unwrap()];
    let found =
        Trial::new(&shop, Layout { bundle: 1, filling: 50, memory: 100 }, &rules, 1, 1 << 24)
            .measure(0);

    let (mut tape, mut floor, mut jobs) =
        (Tape::default(), shop.supply.floor(30, 1), shop.jobs(1, 1));
    let mut buyer = MinMaxBuyer::new(&rules[0], &shop.supply);
    for _ in 0..16_000 {
        let end = floor.front() + 1000;
        assert!(tape.drive(&mut *jobs, end, 1 << 20, |tape| floor.run(
            tape,
            end,
            &mut buyer,
            &mut ()
        )));
        tape.forget(end, [&mut floor]);
    }
    let right = floor.tally();
    let pairs = [
        (found.held_up.mean, right.held_up as f64, 0.02),
        (found.delay, right.delay(), 0.03),
        (found.orders, right.orders as f64, 0.005),
        (found.stock, right.stock_time, 0.005),
    ];
    for (found, total, noise) in pairs {
        assert!((found / (total / right.jobs as f64) - 1.0).abs() < noise, "{pairs:?}");
    }
}
