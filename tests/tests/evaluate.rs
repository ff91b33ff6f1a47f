//! The three ways to price a policy, against the references and each other.

use lotwise::{Method, Policy, Precision, Price, System, WhenEmpty};
use lotwise_core::{ConstantPolicy, Error, MatrixWorkspace, g_related, sweep};
use lotwise_tests::*;
use rand::RngExt;

const METHODS: [Method; 3] = [Method::Sweep, Method::GRelated, Method::RRelated];
const CORE_METHODS: [Method; 2] = [Method::Sweep, Method::GRelated];

fn price(method: Method, system: &System<f64>, sizes: &[u32]) -> Price {
    method.evaluate(system, Policy::new(sizes).unwrap(), Precision::F64).unwrap()
}

fn figures(price: &Price) -> [(&'static str, f64); 5] {
    [
        ("cost_per_product", price.cost_per_product),
        ("holding_per_product", price.holding_per_product),
        ("ordering_per_product", price.ordering_per_product),
        ("mean_stock", price.mean_stock),
        ("orders_per_product", price.orders_per_product),
    ]
}

#[track_caller]
fn assert_same(found: &Price, expected: &Price, tolerance: f64, context: impl std::fmt::Debug) {
    for ((key, found), (_, expected)) in figures(found).into_iter().zip(figures(expected)) {
        assert_close(found, expected, tolerance, (key, &context));
    }
}

#[test]
fn every_method_gives_the_reference_answers() {
    for case in reference("evaluate") {
        for method in METHODS {
            for (key, found) in figures(&price(method, &case.system(), &case.sizes)) {
                assert_close(found, case.expected(key), 1e-10, (&case.name, method, key));
            }
        }
        let mut buffer = vec![0; case.sizes.len()];
        assert_eq!(
            case.expect["envelope"],
            serde_json::json!(case.policy().envelope(&mut buffer).unwrap())
        );

        let shares =
            price(Method::RRelated, &case.system(), &case.sizes).stock_distribution.unwrap();
        let expected = numbers(&case.expect["stock_distribution"]);
        assert_eq!(shares.len(), expected.len());
        assert!(
            shares.iter().zip(expected).all(|(&a, b)| a >= 0.0 && (a - b).abs() < 1e-12),
            "{}",
            case.name
        );
    }
}

#[test]
fn the_workloads_have_their_reference_costs() {
    for case in reference("workloads") {
        for method in
            METHODS.into_iter().filter(|&method| method == Method::Sweep || case.name != "huge")
        {
            let found = price(method, &case.system(), &case.sizes).cost_per_product;
            assert_close(found, case.expected("cost_per_product"), 1e-10, (&case.name, method));
        }
        let in_core = swept(&case.system(), &case.sizes).cost_per_product;
        assert_close(in_core, case.expected("cost_per_product"), 1e-10, &case.name);
    }
}

#[test]
fn the_methods_agree_on_random_policies() {
    let mut random = seeded(1);
    for _ in 0..600 {
        let (system, sizes) = (random_system(&mut random), random_sizes(&mut random, 48, 60));
        let r_related = price(Method::RRelated, &system, &sizes);
        for method in CORE_METHODS {
            assert_same(
                &price(method, &system, &sizes),
                &r_related,
                1e-10,
                (method, system, &sizes),
            );
        }
    }
}

#[test]
fn the_unit_of_time_and_a_repeated_tail_change_nothing() {
    let mut random = seeded(2);
    for _ in 0..150 {
        let (system, sizes) = (random_system(&mut random), random_sizes(&mut random, 20, 20));
        let unit = log_uniform(&mut random, 1e-9, 1e9);
        let (arrivals, services) = (system.arrival_rate() * unit, system.service_rate() * unit);
        let rescaled =
            System::new(arrivals, services, system.order_cost(), system.holding_cost() * unit)
                .unwrap();
        let longer = [&sizes[..], &[sizes[sizes.len() - 1]; 5]].concat();
        for method in METHODS {
            let plain = price(method, &system, &sizes);
            assert_same(&price(method, &rescaled, &sizes), &plain, 1e-10, (method, system, &sizes));
            assert_eq!(price(method, &system, &longer), plain);
        }
    }
}

#[test]
fn f32_keeps_its_stated_accuracy() {
    let mut random = seeded(3);
    for _ in 0..600 {
        let (system, sizes) = (random_system(&mut random), random_sizes(&mut random, 64, 100));
        let exact = price(Method::Sweep, &system, &sizes).cost_per_product;
        for method in CORE_METHODS {
            let narrow =
                method.evaluate(&system, Policy::new(&sizes).unwrap(), Precision::F32).unwrap();
            assert_close(narrow.cost_per_product, exact, 5e-5, (method, system, &sizes));
        }
    }
}

#[test]
fn constant_policies_have_their_closed_forms_at_any_load() {
    for load in [1e-200, 1e-30, 1e-9, 0.5, 1.0 - 1e-9, 1.0 - f64::EPSILON / 2.0] {
        let system = System::new(load, 1.0, 30.0, 1.0).unwrap();
        for (sizes, when_empty) in
            [([0, 1], WhenEmpty::Wait), ([0, 37], WhenEmpty::Wait), ([8, 8], WhenEmpty::Restock)]
        {
            let exact =
                ConstantPolicy::new(sizes[1], when_empty).unwrap().evaluate(&system).unwrap();
            for method in CORE_METHODS {
                assert_same(
                    &price(method, &system, &sizes),
                    &exact.into(),
                    1e-10,
                    (method, load, sizes),
                );
            }
        }
    }
}

#[test]
fn extreme_loads_give_equal_answers_and_never_nan() {
    let mut random = seeded(4);
    for _ in 0..400 {
        let extreme =
            [log_uniform(&mut random, 1e-300, 1e-4), log_uniform(&mut random, 1e-37, 1e-4)];
        let load = [extreme[0], extreme[1], 1.0 - log_uniform(&mut random, 2e-16, 1e-3)]
            [random.random_range(0..3)];
        let (system, sizes) =
            (System::new(load, 1.0, 30.0, 1.0).unwrap(), random_sizes(&mut random, 30, 30));
        let exact = price(Method::GRelated, &system, &sizes);
        assert_same(&price(Method::Sweep, &system, &sizes), &exact, 1e-9, (load, &sizes));
        match Method::RRelated.evaluate(&system, Policy::new(&sizes).unwrap(), Precision::F64) {
            Ok(r_related) => {
                assert_close(
                    r_related.cost_per_product,
                    exact.cost_per_product,
                    1e-6,
                    (load, &sizes),
                );
            }
            Err(error) => assert!(!(1e-100..1.0 - 2e-9).contains(&load), "{error} at {load}"),
        }
        for method in CORE_METHODS {
            match method.evaluate(&system, Policy::new(&sizes).unwrap(), Precision::F32) {
                Ok(narrow) => assert_close(
                    narrow.cost_per_product,
                    exact.cost_per_product,
                    5e-5,
                    (method, load, &sizes),
                ),
                Err(error) => assert!(!(1e-36..1.0 - 1e-7).contains(&load), "{error} at {load}"),
            }
        }
    }
}

#[test]
fn a_workspace_needs_no_clearing_and_its_size_changes_no_bit() {
    let mut random = seeded(5);
    let mut matrices = MatrixWorkspace::<f64, 21>::new();
    for _ in 0..100 {
        let (system, sizes) = (random_system(&mut random), random_sizes(&mut random, 21, 30));
        let policy = Policy::new(&sizes).unwrap().shortest();
        let swept = sweep::evaluate(&system, policy, &mut [f64::NAN; sweep::workspace_len(40)]);
        assert_eq!(Price::from(swept.unwrap()), price(Method::Sweep, &system, &sizes));
        let passed = g_related::evaluate(&system, policy, matrices.lend());
        assert_eq!(Price::from(passed.unwrap()), price(Method::GRelated, &system, &sizes));
    }
}

#[test]
fn the_core_names_what_it_cannot_hold() {
    let (system, policy) =
        (System::new(0.3_f32, 1.0, 30.0, 1.0).unwrap(), Policy::new(&[0, 40]).unwrap());
    let too_small = Err(Error::WorkspaceTooSmall { needed: 40, capacity: 32 });
    assert_eq!(sweep::evaluate(&system, policy, &mut [0.0; sweep::workspace_len(32)]), too_small);
    assert_eq!(
        g_related::evaluate(&system, policy, MatrixWorkspace::<f32, 32>::new().lend()),
        too_small
    );
    let endless = sweep::evaluate(&system, Policy::new(&[u32::MAX]).unwrap(), &mut []);
    assert_eq!(endless, Err(Error::WorkspaceTooSmall { needed: u32::MAX, capacity: 0 }));

    let dear = System::new(0.3, 1.0, 1.0, f32::MAX).unwrap();
    assert_eq!(
        sweep::evaluate(&dear, policy, &mut [0.0; sweep::workspace_len(40)]),
        Err(Error::Overflow)
    );
    assert_eq!(
        g_related::evaluate(&dear, policy, MatrixWorkspace::<f32, 40>::new().lend()),
        Err(Error::Overflow)
    );
}

#[test]
fn passages_and_busy_cycles_obey_their_first_step_equations() {
    let mut random = seeded(6);
    let mut workspace = MatrixWorkspace::<f64, 12>::new();
    for _ in 0..100 {
        let (system, sizes) = (random_system(&mut random), random_sizes(&mut random, 12, 12));
        let (policy, load) = (Policy::new(&sizes).unwrap(), system.load());
        let mut above: Option<(Vec<Vec<f64>>, Vec<f64>)> = None;
        let cycle = g_related::solve(&system, policy, workspace.lend(), &mut |passage| {
            let matrix = passage.chances();
            let chances: Vec<Vec<f64>> =
                (0..=12).map(|i| (0..=12).map(|j| matrix.entry(i, j)).collect()).collect();
            let costs: Vec<f64> =
                (0..=12).map(|stock| passage.cost_from(stock).unwrap_or(0.0)).collect();
            let (upper, upper_costs) = above.take().unwrap_or((chances.clone(), costs.clone()));
            let order = policy.order_size(matrix.queue().unwrap_or(usize::MAX) - 1) as usize;
            for i in 1..=matrix.most_stock() as usize {
                let then = |value: &dyn Fn(usize) -> f64| {
                    (1..=12).map(|k| upper[i][k] * value(k)).sum::<f64>()
                };
                for (j, chance) in chances[i].iter().enumerate() {
                    let finishes = f64::from(j == if i == 1 { order } else { i - 1 });
                    assert!(
                        ((1.0 + load) * chance - finishes - load * then(&|k| chances[k][j])).abs()
                            < 1e-12
                    );
                }
                let ordering = system.order_cost() * f64::from(i == 1 && order > 0);
                let step = ordering + system.holding_cost() / system.service_rate() * i as f64;
                assert_close(
                    (1.0 + load) * costs[i],
                    step + load * (upper_costs[i] + then(&|k| costs[k])),
                    1e-10,
                    &sizes,
                );
            }
            above = Some((chances, costs));
        })
        .unwrap();
        let mean: f64 = cycle
            .stocks()
            .map(|stock| cycle.start_chance(stock) * cycle.cost_from(stock).unwrap())
            .sum();
        assert_close(mean * system.slack(), cycle.evaluation().cost_per_product, 1e-12, &sizes);
    }
}

fn swept(system: &System<f64>, sizes: &[u32]) -> Price {
    let policy = Policy::new(sizes).unwrap();
    let mut workspace = vec![0.0; sweep::workspace_len(policy.largest_size())];
    sweep::evaluate(system, policy, &mut workspace).unwrap().into()
}

#[test]
fn the_band_agrees_with_the_sweep_at_any_load() {
    let mut random = seeded(8);
    for round in 0..48 {
        let load = match round % 4 {
            0 => log_uniform(&mut random, 1e-300, 1e-20),
            1 => log_uniform(&mut random, 1e-20, 0.1),
            2 => random.random_range(0.1..0.99),
            _ => 1.0 - log_uniform(&mut random, 2e-16, 1e-2),
        };
        // Some sizes are far apart, and under a heavy load only a long policy gets the band.
        let least = [1, 64, 120][round % 3];
        let len = if load > 0.7 { 140 } else { random.random_range(3..140) };
        let mut sizes: Vec<u32> = (0..len).map(|_| random.random_range(least..=128)).collect();
        sizes[random.random_range(1..len)] = 128;
        sizes[0] *= u32::from(random.random_bool(0.5));
        let system = System::new(load, 1.0, 30.0, 1.0).unwrap();
        let found = price(Method::Sweep, &system, &sizes);
        assert_same(&found, &swept(&system, &sizes), 1e-12, (load, &sizes));
    }
    for (load, sizes) in [(0.999, [0, 200, 3, 256]), (0.9, [256, 1, 250, 2])] {
        let system = System::new(load, 1.0, 30.0, 1.0).unwrap();
        assert_same(&price(Method::Sweep, &system, &sizes), &swept(&system, &sizes), 1e-12, load);
    }
}

#[test]
fn large_orders_get_the_answers_of_the_matrix_methods() {
    let mut random = seeded(7);
    for _ in 0..6 {
        let system = System::new(random.random_range(0.01..0.6), 1.0, 9000.0, 1.0).unwrap();
        let mut sizes = random_sizes(&mut random, 520, 8);
        sizes.extend([520, 3]);
        let expected = swept(&system, &sizes);
        assert_same(&price(Method::Sweep, &system, &sizes), &expected, 1e-10, (system, &sizes));
        // An entry that no queue reaches takes the policy past the sweep's limit.
        sizes.resize(120_000, 3);
        sizes.push(4);
        assert_same(&price(Method::Sweep, &system, &sizes), &expected, 1e-10, system);
    }
    for sizes in [[0, 110, 3, 90], [100, 1, 110, 7]] {
        let system = System::new(0.5, 1.0, 9000.0, 1.0).unwrap();
        let shares = lotwise::stock_distribution(&system, Policy::new(&sizes).unwrap()).unwrap();
        let expected = price(Method::RRelated, &system, &sizes).stock_distribution.unwrap();
        assert_eq!(shares.len(), expected.len());
        assert!(shares.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{sizes:?}");
    }
}
