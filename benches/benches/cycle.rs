//! Busy cycles and the simulator. Each answer is checked first.

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use lotwise::cycle::{self, Distribution};
use lotwise::lead_time::PhaseType;
use lotwise::policy::{AnyPolicy, PolicyTable};
use lotwise::simulate::{Delivery, Settings, simulate};
use lotwise::{Method, Precision};
use lotwise_benches::{by_turns, is_wanted, least_seconds};
use lotwise_tests::{assert_close, reference};

/// The mean and variance against the G-related evaluation, timed by turns.
fn moments(_: &mut Criterion) {
    for case in reference("workloads").iter().filter(|case| case.name != "huge") {
        let name = format!("moments/{}", case.name);
        if !is_wanted(&name) {
            continue;
        }
        let (system, policy) = (case.system(), case.policy());
        let moments = || cycle::moments(black_box(&system), policy, Precision::F64).unwrap();
        let price = || Method::GRelated.evaluate(black_box(&system), policy, Precision::F64);
        let cost = moments().mean * system.slack();
        assert_close(cost, case.expected("cost_per_product"), 1e-10, &name);
        let [ours, plain] = by_turns(|| [least_seconds(moments), least_seconds(price)]);
        println!("{name:<24} {:>10.1} µs, {:.2} times the G-related", 1e6 * ours, ours / plain);
    }
}

fn distribution(criterion: &mut Criterion) {
    let case = &reference("cycle")[0];
    let (system, policy) = (case.system(), case.policy());
    let fresh = || Distribution::new(black_box(&system), policy).unwrap();
    let costs: Vec<f64> = (1..=200).map(|step| 0.6 * f64::from(step)).collect();
    let points = || fresh().cdf(&costs).unwrap();
    assert_close(points()[74].chance, case.expect["cdf"][3].as_f64().unwrap(), 1e-6, "at 45");
    criterion.bench_function("distribution/200 points", |timer| timer.iter(points));
    let quantiles = || fresh().quantiles(&[0.5, 0.95, 0.99]).unwrap();
    criterion.bench_function("distribution/3 quantiles", |timer| timer.iter(quantiles));
}

fn simulator(criterion: &mut Criterion) {
    let case = &reference("cycle")[0];
    let (system, table_1) = (case.system(), AnyPolicy::List(case.policy().into()));
    let mut plain = Settings::default();
    plain.jobs = 1_000_000;
    let (mut gamma, mut delayed) = (plain.clone(), plain.clone());
    (gamma.arrival_cv, gamma.service_cv) = (2.0, 0.5);
    delayed.delivery = Delivery::PhaseType(PhaseType::erlang(5.0, 3).unwrap());
    let fixed = AnyPolicy::Table(PolicyTable::fixed(1, 6).unwrap());

    let found = simulate(&system, &table_1, &plain, &mut |_| ()).unwrap();
    assert_close(found.cost_per_product, case.expected("mean") * system.slack(), 5e-3, "Table 1");

    let mut group = criterion.benchmark_group("simulate");
    for (name, policy, settings) in [
        ("exponential", &table_1, plain),
        ("gamma", &table_1, gamma),
        ("lead time", &fixed, delayed),
    ] {
        let run = || simulate(black_box(&system), policy, &settings, &mut |_| ()).unwrap();
        group.throughput(Throughput::Elements(run().events));
        group.bench_function(name, |timer| timer.iter(run));
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20);
    targets = moments, distribution, simulator
}
criterion_main!(benches);
