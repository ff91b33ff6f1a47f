//! A catalogue's throughput, beside that of the optimiser alone on the same parts.

use std::io;

use criterion::{
    BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use lotwise::batch::{BatchOptions, Catalogue};
use lotwise::{Optimizer, Rules, System};

/// The paper's Example 1, varied so that no two parts are alike.
fn rates_and_costs(part: u32) -> [f64; 4] {
    let [load, cost] = [part % 1000, part / 1000].map(f64::from);
    [(2500.0 + load) / 1e4, 1.0, (2950.0 + cost) / 100.0, 1.0]
}

fn catalogue(parts: u32) -> String {
    let row = |part| {
        let cells = rates_and_costs(part).map(|number| number.to_string());
        format!("P{part},{}\n", cells.join(","))
    };
    let header = "part,arrival_rate,service_rate,order_cost,holding_cost\n".to_owned();
    header + &(0..parts).map(row).collect::<String>()
}

fn batch(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("batch");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for parts in [10_000, 100_000] {
        let text = catalogue(parts);
        group.throughput(Throughput::Elements(parts.into()));
        group.bench_function(BenchmarkId::new("optimiser alone", parts), |bencher| {
            let mut optimizer = Optimizer::default();
            let mut cost = |[arrival, service, order, holding]: [f64; 4]| {
                let system = System::new(arrival, service, order, holding).unwrap();
                optimizer.optimize(&system, Rules::new()).unwrap().cost_per_product
            };
            bencher.iter(|| (0..parts).map(rates_and_costs).map(&mut cost).sum::<f64>());
        });
        for (name, threads) in [("one thread", Some(1)), ("all cores", None)] {
            let mut options = BatchOptions::default();
            options.threads = threads;
            group.bench_function(BenchmarkId::new(name, parts), |bencher| {
                bencher.iter(|| {
                    let catalogue = Catalogue::from_bytes(text.as_bytes(), &options).unwrap();
                    let summary = catalogue.optimize(&mut io::sink(), &|| {}).unwrap();
                    assert_eq!((summary.parts, summary.failed), (parts.into(), 0));
                });
            });
        }
    }
}

criterion_group!(benches, batch);
criterion_main!(benches);
