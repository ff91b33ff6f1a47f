//! The three methods and the optimiser on the workloads. Each answer is checked first.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use lotwise::{Method, Optimizer, Precision, Rules, System};
use lotwise_tests::{assert_close, reference};

fn pricing(criterion: &mut Criterion) {
    for (name, method) in
        [("sweep", Method::Sweep), ("g", Method::GRelated), ("r", Method::RRelated)]
    {
        for case in reference("workloads") {
            let (system, policy) = (case.system(), case.policy());
            if method != Method::Sweep && case.name == "huge" {
                continue;
            }
            let price = || method.evaluate(black_box(&system), policy, Precision::F64).unwrap();
            assert_close(price().cost_per_product, case.expected("cost_per_product"), 1e-10, name);
            criterion.bench_function(&format!("{name}/{}", case.name), |timer| timer.iter(price));
        }
    }
}

fn optimising(criterion: &mut Criterion) {
    let mut optimizer = Optimizer::new(Precision::F64);
    for case in reference("optimize").iter().filter(|case| case.inputs["always_stocked"] == false) {
        let system = case.system();
        let mut best = || optimizer.optimize(black_box(&system), Rules::new()).unwrap();
        assert_close(best().cost_per_product, case.expected("cost_per_product"), 1e-9, &case.name);
        criterion.bench_function(&format!("optimize/{}", case.name), |timer| timer.iter(&mut best));
    }
}

/// Orders of about 100,000 at a load of 0.95, and of about 30 at a load of 0.9999.
fn extremes(criterion: &mut Criterion) {
    for (name, load, order_cost) in [("size 100000", 0.95, 5.3e9), ("load 0.9999", 0.9999, 450.0)] {
        let system = System::new(load, 1.0, order_cost, 1.0).unwrap();
        let best = || lotwise::optimize(black_box(&system), Rules::new()).unwrap();
        let found = best();
        let price = || lotwise::evaluate(black_box(&system), found.policy.as_policy()).unwrap();
        assert_close(price().cost_per_product, found.cost_per_product, 1e-10, name);
        criterion.bench_function(&format!("extreme/optimize/{name}"), |timer| timer.iter(best));
        criterion.bench_function(&format!("extreme/evaluate/{name}"), |timer| timer.iter(price));
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20);
    targets = pricing, optimising, extremes
}
criterion_main!(benches);
