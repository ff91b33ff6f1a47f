//! The simulator against exact answers.

use lotwise::System;
use lotwise::lead_time::PhaseType;
use lotwise::policy::{AnyPolicy, PolicyTable};
use lotwise::simulate::{Delivery, Settings, Simulation, simulate};
use lotwise_tests::{Case, assert_close, reference};

fn list(text: &str) -> AnyPolicy {
    AnyPolicy::List(text.parse().unwrap())
}

fn fixed(reorder_point: u32, order_size: u32) -> AnyPolicy {
    AnyPolicy::Table(PolicyTable::fixed(reorder_point, order_size).unwrap())
}

fn shop(load: f64) -> System<f64> {
    System::new(load, 1.0, 30.0, 1.0).unwrap()
}

fn jobs(jobs: u64) -> Settings {
    let mut settings = Settings::default();
    settings.jobs = jobs;
    settings
}

fn run(system: &System<f64>, policy: &AnyPolicy, settings: &Settings) -> Simulation {
    simulate(system, policy, settings, &mut |_| ()).unwrap()
}

/// Fails unless `exact` is within four standard errors, and those are small.
#[track_caller]
fn assert_agrees(found: &Simulation, exact: f64) {
    let [low, high] = found.interval.unwrap();
    assert!((found.cost_per_product - exact).abs() <= high - low, "{found:?} is not {exact}");
    assert!(high - low < 0.05 * exact, "{found:?} says too little");
}

/// The share of the intervals that cover `exact`, over 400 seeds.
fn coverage(system: &System<f64>, policy: &AnyPolicy, mut settings: Settings, exact: f64) -> f64 {
    let intervals = (0..400).filter_map(|seed| {
        settings.seed = seed;
        run(system, policy, &settings).interval
    });
    let hits: Vec<bool> = intervals.map(|[low, high]| low <= exact && exact <= high).collect();
    assert!(hits.len() > 200, "only {} runs gave an interval", hits.len());
    hits.iter().filter(|&&hit| hit).count() as f64 / hits.len() as f64
}

fn with_lead_time(case: &Case, length: u64) -> (AnyPolicy, Settings) {
    let mut settings = jobs(length);
    let time = PhaseType::erlang(case.input("lead_time"), case.input("lead_phases") as usize);
    settings.delivery = Delivery::PhaseType(time.unwrap());
    settings.shortage_cost = case.input("shortage_cost");
    (fixed(case.input("reorder_point") as u32, case.input("order_size") as u32), settings)
}

#[test]
fn it_confirms_the_reference_costs() {
    for case in reference("evaluate").iter().filter(|case| case.system().load() < 0.96) {
        let found = run(&case.system(), &AnyPolicy::List(case.policy().into()), &jobs(300_000));
        assert_agrees(&found, case.expected("cost_per_product"));
        assert_close(found.mean_stock, case.expected("mean_stock"), 0.02, &case.name);
        assert_eq!((found.mean_delay, found.starved_fraction), (0.0, 0.0));
    }
}

#[test]
fn it_confirms_the_reference_lead_times() {
    for case in reference("lead_time") {
        let (policy, settings) = with_lead_time(&case, 1_000_000);
        let found = run(&case.system(), &policy, &settings);
        assert_agrees(&found, case.expected("cost_per_product"));
        for (key, value) in [
            ("shortage_per_product", found.shortage_per_product),
            ("mean_stock", found.mean_stock),
            ("mean_queue", found.mean_queue),
            ("orders_per_product", found.orders_per_product),
            ("starved_fraction", found.starved_fraction),
        ] {
            assert_close(value, case.expected(key), 0.04, (&case.name, key));
        }
    }
}

#[test]
fn the_interval_covers_the_exact_cost_95_times_in_100() {
    let table_1 = list("0,4,5,6,7,8,8,9,8,7,7,8");
    let plain = coverage(&shop(0.3), &table_1, jobs(5_000), 13.422609);
    let case = &reference("lead_time")[1];
    let (policy, settings) = with_lead_time(case, 20_000);
    let delayed = coverage(&case.system(), &policy, settings, case.expected("cost_per_product"));
    for share in [plain, delayed] {
        assert!((0.92..=0.98).contains(&share), "{plain} and {delayed}");
    }
}

#[test]
fn short_runs_and_heavy_loads_widen_the_interval() {
    for (load, length) in [(0.3, 100), (0.95, 20_000)] {
        let exact = 30.0 / 4.0 + 2.5 / load;
        let share = coverage(&shop(load), &list("4"), jobs(length), exact);
        assert!(share >= 0.92, "{share} at load {load}");
        assert!(run(&shop(load), &list("4"), &jobs(length)).jobs_needed.unwrap() > length);
    }
    let one_job = run(&shop(0.3), &list("4"), &jobs(1));
    assert!(one_job.interval.is_none() && one_job.cost_per_product >= 30.0);
}

#[test]
fn rare_and_dear_shortages_bring_a_warning() {
    let mut settings = jobs(10_000);
    settings.delivery = Delivery::PhaseType(PhaseType::exponential(3.0).unwrap());
    for (shortage_cost, point) in [(200.0, 6), (1e4, 10), (1e4, 30)] {
        settings.shortage_cost = shortage_cost;
        let warned = (0..50).filter(|&seed| {
            settings.seed = seed;
            run(&shop(0.3), &fixed(point, 6), &settings).jobs_needed.is_some()
        });
        assert!(warned.count() >= 48, "{shortage_cost} {point}");
    }
}

#[test]
fn a_cost_without_chance_is_covered() {
    let free_holding = System::new(0.7, 1.0, 30.0, 0.0).unwrap();
    let [low, high] = run(&free_holding, &list("0,7"), &jobs(50_000)).interval.unwrap();
    assert!(low <= 30.0 / 7.0 && 30.0 / 7.0 <= high && high - low < 1e-6);
}

#[test]
fn production_times_give_the_queue_of_pollaczek_and_khinchine() {
    for cv in [0.0, 0.5, 2.0] {
        let mut settings = jobs(1_000_000);
        settings.service_cv = cv;
        let queue = run(&shop(0.5), &list("4"), &settings).mean_queue;
        assert_close(queue, 0.5 + 0.25 * (1.0 + cv * cv), 0.03, cv);
    }
}

#[test]
fn bursts_give_the_queue_of_a_renewal_stream() {
    let mut settings = jobs(1_000_000);
    settings.arrival_cv = 2.0;
    // With gamma gaps, the chance of waiting solves σ = (1 + cv²(1 − σ)/ρ)^(−1/cv²).
    let waits = (0..200).fold(0.0, |waits: f64, _| (1.0 + 4.0 * (1.0 - waits) / 0.3).powf(-0.25));
    assert_close(run(&shop(0.3), &list("4"), &settings).mean_queue, 0.3 / (1.0 - waits), 0.02, ());
}

#[test]
fn a_clockwork_shop_costs_what_a_sketch_says() {
    // A job comes every 4 and takes 1. The second empties the stock, and the order takes 5. So
    // the first waits 2, and in each 8 the stock is 2 for a time of 1, and 1 for a time of 2.
    let mut settings = jobs(1_000);
    (settings.arrival_cv, settings.service_cv) = (0.0, 0.0);
    (settings.delivery, settings.shortage_cost) = (Delivery::Constant(5.0), 7.0);
    let found = run(&shop(0.25), &fixed(0, 2), &settings);
    assert_close(found.mean_delay, 1.0, 1e-12, ());
    assert_close(found.cost_per_product, (30.0 + 4.0 + 7.0 * 2.0) / 2.0, 1e-12, ());
}

#[test]
fn a_seed_fixes_the_run() {
    let mut settings = jobs(2_000);
    let first = run(&shop(0.3), &list("0,4"), &settings);
    assert_eq!(first, run(&shop(0.3), &list("0,4"), &settings));
    settings.seed = 2;
    assert_ne!(first, run(&shop(0.3), &list("0,4"), &settings));
}

#[test]
fn bad_settings_are_refused() {
    let says = |words: &str, change: fn(&mut Settings)| {
        let mut settings = jobs(1_000);
        change(&mut settings);
        let error = simulate(&shop(0.3), &fixed(0, 2), &settings, &mut |_| ()).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    };
    says("no jobs", |settings| settings.jobs = 0);
    says("limit", |settings| settings.jobs = u64::MAX);
    says("arrivals", |settings| settings.arrival_cv = -1.0);
    says("production", |settings| settings.service_cv = f64::NAN);
    says("shortage cost", |settings| settings.shortage_cost = -1.0);
    says("lead time", |settings| settings.delivery = Delivery::Constant(-1.0));
    says("one lead time", |settings| settings.delivery = Delivery::Constant(1e300));
    says("sustains about 0.286", |settings| settings.delivery = Delivery::Constant(5.0));
}
