//! Bursts, a service level and a calendar, against fixed rules that are tuned in hindsight.

use lotwise_core::Calendar;
use lotwise_core::controller::Settings;
use lotwise_core::min_max::{Conditions, Rule};

use crate::simulation::{Truth, Workshop};
use crate::{Subject, workspace};

const JOBS: u32 = 12_000;
const WARM_UP: u32 = 1200;

/// 0.6 jobs an hour in batches with this mean, at a machine that does one.
fn shop(batch: f64) -> Truth {
    let mut shop = Conditions::new(0.6, 1.0, 30.0, 1.0);
    (shop.lead_time, shop.shortage_cost) = (20.0, 20.0);
    Truth { shop, job_units: vec![1], batch, calendar: Calendar::ALWAYS_OPEN }
}

/// The same load, all of it on weekdays from 8 to 16.
fn shifts() -> Truth {
    let mut truth = shop(1.0);
    (truth.shop.arrival_rate, truth.shop.service_rate) = (2.52, 4.2);
    Truth { calendar: "Mon-Fri 8-16".parse().unwrap(), ..truth }
}

/// The cost and the share of jobs not held up, after the warm-up.
fn outcome(truth: &Truth, seed: u64, prepare: impl FnOnce(&mut Subject<'_>)) -> [f64; 2] {
    let (mut cells, mut workshop) = (workspace(), Workshop::new(seed));
    let mut controller = truth.controller([1.0; 3], &mut cells);
    prepare(&mut controller);
    workshop.run(&mut controller, truth, WARM_UP);
    (workshop.cost, workshop.held_up) = (0.0, 0);
    workshop.run(&mut controller, truth, JOBS);
    [workshop.cost, 1.0 - f64::from(workshop.held_up) / f64::from(JOBS)]
}

fn planned(truth: &Truth, seed: u64, change: impl FnOnce(&mut Settings<f32>)) -> [f64; 2] {
    outcome(truth, seed, |controller| {
        let mut settings = controller.state().settings;
        change(&mut settings);
        controller.configure(settings).unwrap();
    })
}

/// The least cost of a plain or a forecast rule on these very jobs, by a descent for each.
fn best_fixed(truth: &Truth, seed: u64) -> f64 {
    let descend = |rise: u32, mut best: [u32; 2]| {
        let mut known = std::collections::HashMap::new();
        let mut cost = |[min, size]: [u32; 2]| {
            let rows = [[0, min, min + size], [1000, min + rise, min + size + rise]];
            let follow =
                |shop: &mut Subject<'_>| shop.follow_rule(Rule::new(&rows).unwrap()).unwrap();
            *known.entry([min, size]).or_insert_with(|| outcome(truth, seed, follow)[0])
        };
        loop {
            let [min, size] = best;
            let near = [
                [min + 1, size],
                [min - 1, size],
                [min, size + 1],
                [min, size - 1],
                [min + 1, size - 1],
                [min - 1, size + 1],
            ];
            match near.into_iter().find(|&other| cost(other) < cost(best)) {
                Some(better) => best = better,
                None => return cost(best),
            }
        }
    };
    descend(0, [26, 7]).min(descend(1000, [20, 7]))
}

/// By what share the planned cost exceeds the best fixed rule's, without a `change` and with it.
fn excess(truth: &Truth, change: impl Fn(&mut Settings<f32>)) -> [f64; 2] {
    let total = |cost: &dyn Fn(u64) -> f64| cost(1) + cost(2);
    let best = total(&|seed| best_fixed(truth, seed));
    let without = total(&|seed| planned(truth, seed, |_| ())[0]);
    let with = total(&|seed| planned(truth, seed, &change)[0]);
    let excess = [without, with].map(|cost| cost / best - 1.0);
    println!("batches of {} at {} an hour: {excess:.3?}", truth.batch, truth.shop.arrival_rate);
    excess
}

#[test]
fn batches_cost_at_most_seven_percent_over_the_best_fixed_rule() {
    let [without, with] = excess(&shop(4.0), |settings| settings.learns_bursts = true);
    assert!(with < 0.07 && without > 0.15);
}

#[test]
fn learning_bursts_costs_little_where_there_are_none() {
    assert!(excess(&shop(1.0), |settings| settings.learns_bursts = true)[1] < 0.05);
}

#[test]
fn a_calendar_brings_shifts_near_the_best_fixed_rule() {
    let truth = shifts();
    let [without, with] = excess(&truth, |settings| settings.calendar = truth.calendar);
    assert!(with < 0.15 && without > 0.5);
}

#[test]
fn a_service_level_is_met() {
    for (truth, target, range) in [
        (shop(1.0), 0.9, 0.89..0.91),
        (shop(4.0), 0.97, 0.955..0.985),
        (shop(4.0), 0.995, 0.99..0.9995),
        (shifts(), 0.97, 0.955..0.985),
    ] {
        let [_, served] = planned(&truth, 3, |settings| {
            (settings.service_level, settings.shortage_cost) = (Some(target), None);
            (settings.learns_bursts, settings.calendar) = (truth.batch > 1.0, truth.calendar);
        });
        assert!(range.contains(&served), "{served} for a target of {target}");
    }
}
