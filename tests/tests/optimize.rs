//! The optimiser, against the references, exhaustive search and its own bound.

use lotwise::{Method, Policy, Precision, Rules, System, WhenEmpty, optimize};
use lotwise_core::optimizer::{Optimizer, workspace_len};
use lotwise_core::{Error, sweep};
use lotwise_tests::*;
use rand::RngExt;

fn cost(system: &System<f64>, sizes: &[u32]) -> f64 {
    lotwise::evaluate(system, Policy::new(sizes).unwrap()).unwrap().cost_per_product
}

fn rules(always_stocked: bool, max_order: Option<u32>, pack_size: u32) -> Rules {
    let mut rules = Rules::new();
    rules.when_empty = if always_stocked { WhenEmpty::Restock } else { WhenEmpty::Wait };
    (rules.max_order, rules.pack_size) = (max_order, pack_size);
    rules
}

fn random_rules(random: &mut Random) -> Rules {
    let pack_size = [1, 1, 2, 5][random.random_range(0..4)];
    let max_order = random.random_bool(0.3).then(|| random.random_range(pack_size..25));
    rules(random.random(), max_order, pack_size)
}

fn obeys(rules: Rules, sizes: &[u32]) -> bool {
    let allowed = |size: &u32| {
        size.is_multiple_of(rules.pack_size) && *size <= rules.max_order.unwrap_or(u32::MAX)
    };
    sizes.iter().all(allowed) && (sizes[0] > 0 || rules.when_empty == WhenEmpty::Wait)
}

#[test]
fn the_reference_optima_are_found() {
    for case in reference("optimize") {
        let best = optimize(&case.system(), rules(case.inputs["always_stocked"] == true, None, 1))
            .unwrap();
        assert_close(best.cost_per_product, case.expected("cost_per_product"), 1e-9, &case.name);
        assert!(best.gap_bound <= 1e-10 * best.cost_per_product, "{}", case.name);
        let constant = &case.expect["best_constant"];
        assert_eq!(constant["order_size"], best.best_constant.order_size);
        assert_close(
            best.best_constant.cost_per_product,
            constant["cost_per_product"].as_f64().unwrap(),
            1e-9,
            &case.name,
        );
        for (queue, size) in numbers(&case.expect["policy_begins"]).into_iter().enumerate() {
            assert_eq!(f64::from(best.policy.as_policy().order_size(queue)), size, "{}", case.name);
        }
    }
}

#[test]
fn example_1_gives_table_1_but_for_one_entry() {
    let best = optimize(&System::new(0.3, 1.0, 30.0, 1.0).unwrap(), Rules::new()).unwrap();
    assert_eq!(best.policy.sizes(), [0, 4, 5, 6, 7, 8, 8, 9, 7, 7, 7, 8]);
}

#[test]
fn small_systems_equal_an_exhaustive_search() {
    let all_rules = [
        rules(false, None, 1),
        rules(true, None, 1),
        rules(false, Some(2), 1),
        rules(true, Some(5), 2),
        rules(false, None, 2),
    ];
    for (load, order_cost) in [(0.05, 4.0), (0.3, 2.5), (0.5, 3.2), (0.8, 4.0)] {
        let system = System::new(load, 1.0, order_cost, 1.0).unwrap();
        for rules in all_rules {
            let policies = (0..6_u32.pow(6))
                .map(|code| [0, 1, 2, 3, 4, 5].map(|digit| code / 6_u32.pow(digit) % 6));
            let allowed = policies.filter(|sizes| obeys(rules, sizes) && !sizes[1..].contains(&0));
            let least = allowed.map(|sizes| cost(&system, &sizes)).fold(f64::INFINITY, f64::min);
            let best = optimize(&system, rules).unwrap();
            assert!(best.cost_per_product <= least * (1.0 + 1e-10), "{system:?} {rules:?}");
            if best.policy.sizes().len() <= 6 {
                assert_close(best.cost_per_product, least, 1e-10, (system, rules));
            }
        }
    }
}

#[test]
fn the_cost_is_confirmed_and_no_change_beats_the_bound() {
    let mut random = seeded(11);
    for round in 0..400 {
        let (system, mut rules) = (random_system(&mut random), random_rules(&mut random));
        rules.tolerance = (round % 3 == 0).then(|| log_uniform(&mut random, 1e-9, 0.1) as f32);
        let best = optimize(&system, rules).unwrap();
        let (context, policy) = ((system, rules, &best), best.policy.as_policy());
        assert!(obeys(rules, policy.sizes()), "{context:?}");
        assert!(
            best.gap_bound <= rules.tolerance.map_or(1e-10, f64::from) * best.cost_per_product,
            "{context:?}"
        );
        assert!(best.cost_per_product <= best.best_constant.cost_per_product, "{context:?}");
        let r_related = Method::RRelated.evaluate(&system, policy, Precision::F64).unwrap();
        assert_close(best.cost_per_product, r_related.cost_per_product, 1e-10, context);

        for _ in 0..10 {
            let mut sizes: Vec<u32> =
                (0..policy.sizes().len() + 3).map(|queue| policy.order_size(queue)).collect();
            for _ in 0..random.random_range(1..4) {
                let queue = random.random_range(0..sizes.len());
                let packs =
                    (sizes[queue] / rules.pack_size + random.random_range(0..5)).saturating_sub(2);
                sizes[queue] = packs.max(1) * rules.pack_size;
            }
            assert!(
                !obeys(rules, &sizes)
                    || cost(&system, &sizes) >= best.cost_per_product - best.gap_bound,
                "{context:?}"
            );
        }
    }
}

#[test]
fn the_policy_is_as_short_as_the_tolerance_allows() {
    let mut random = seeded(12);
    for _ in 0..200 {
        let (system, mut rules) = (random_system(&mut random), random_rules(&mut random));
        let least = optimize(&system, rules).unwrap().cost_per_product;
        let tolerance = log_uniform(&mut random, 1e-8, 1e-2);
        rules.tolerance = Some(tolerance as f32);
        let best = optimize(&system, rules).unwrap();
        if let [head @ .., last, tail] = best.policy.sizes()
            && !head.is_empty()
        {
            for end in [last, tail] {
                let shorter = cost(&system, &[head, &[*end]].concat());
                assert!(shorter > least * (1.0 + 0.9 * tolerance), "{system:?} {rules:?}");
            }
        }
    }
}

#[test]
fn a_short_policy_ends_in_the_size_that_suits_the_queues_left() {
    // Each of these is within the tolerance, and a cut that ends in the tail size is not.
    let short_policies: [(_, _, _, &[u32]); 4] = [
        (0.3, 30.0, 1e-4, &[0, 4, 5, 6, 7]),
        (0.3, 3000.0, 1e-5, &[0, 42, 43, 45]),
        (0.5, 20_000.0, 1e-5, &[0, 141, 142, 144]),
        (0.02, 3916.0, 1e-10, &[0, 13, 14, 15]),
    ];
    for (load, order_cost, tolerance, short) in short_policies {
        let (system, mut rules) = (System::new(load, 1.0, order_cost, 1.0).unwrap(), Rules::new());
        let least = optimize(&system, rules).unwrap().cost_per_product;
        assert_close(cost(&system, short), least, tolerance, short);
        rules.tolerance = Some(tolerance as f32);
        let best = optimize(&system, rules).unwrap();
        assert_close(best.cost_per_product, least, tolerance, &best);
        assert!(best.policy.sizes().len() <= short.len(), "{best:?}");
    }
}

#[test]
fn a_policy_with_little_room_still_makes_most_of_the_saving() {
    for (load, order_cost) in [(0.1, 500.0), (0.3, 3000.0), (0.5, 500.0)] {
        let system = System::new(load, 1.0, order_cost, 1.0).unwrap();
        let least = optimize(&system, Rules::new()).unwrap().cost_per_product;
        let mut workspace = vec![0.0; workspace_len(120, 8)];
        let mut short = Optimizer::<f64, 8>::new(&system, Rules::new(), &mut workspace).unwrap();
        let best = short.finish();
        let saving = best.best_constant.cost_per_product - least;
        assert!(best.cost_per_product - least < 0.1 * saving, "{best:?} {least}");
    }
}

/// Checks every step of a search in a workspace for `max_order` and `MAX_LEN`.
fn check_each_step<T: lotwise_core::Real, const MAX_LEN: usize>(
    system: &System<f64>,
    rules: Rules,
    max_order: u32,
    accuracy: f64,
) {
    let numbers =
        [system.arrival_rate(), system.service_rate(), system.order_cost(), system.holding_cost()]
            .map(T::from_f64);
    let narrow = System::new(numbers[0], numbers[1], numbers[2], numbers[3]).unwrap();
    let [arrivals, services, order, holding] = numbers.map(T::to_f64);
    let system = System::new(arrivals, services, order, holding).unwrap();
    let least = optimize(&system, rules).unwrap().cost_per_product;

    let mut workspace = vec![T::from_f64(f64::NAN); workspace_len(max_order, MAX_LEN)];
    let mut optimizer = Optimizer::<T, MAX_LEN>::new(&narrow, rules, &mut workspace).unwrap();
    let (mut seen, mut over) = (None, false);
    while !over {
        over = optimizer.advance(1);
        let best = optimizer.best();
        if seen.replace((best.cost_per_product, best.gap_bound))
            != Some((best.cost_per_product, best.gap_bound))
        {
            let (context, exact) = ((system, rules, best), cost(&system, best.policy.sizes()));
            assert!(
                obeys(rules, best.policy.sizes()) && best.policy.sizes().len() <= MAX_LEN,
                "{context:?}"
            );
            assert_close(best.cost_per_product.to_f64(), exact, accuracy, context);
            assert!(exact - least <= best.gap_bound.to_f64(), "{context:?}");
            assert!(best.cost_per_product <= best.best_constant.cost_per_product, "{context:?}");
        }
    }
}

#[test]
fn every_step_and_every_small_workspace_has_an_honest_bound() {
    let mut random = seeded(13);
    for _ in 0..200 {
        let (system, rules) = (random_system(&mut random), random_rules(&mut random));
        let (tail, limit) = (rules.tail_size(&system).unwrap(), rules.size_limit(&system).unwrap());
        check_each_step::<f64, 2>(&system, rules, limit, 1e-12);
        check_each_step::<f64, 5>(&system, rules, limit, 1e-12);
        check_each_step::<f64, 64>(&system, rules, tail, 1e-12);
        check_each_step::<f32, 64>(&system, rules, limit + 1, 5e-5);
    }
}

#[test]
fn heavy_load_reaches_the_tolerance() {
    // Two tail sizes tie at an order cost of 10 or 465.
    for (load, order_cost) in [0.999, 0.9999, 1.0 - 1e-12]
        .into_iter()
        .flat_map(|load| [(load, 10.0), (load, 450.0), (load, 465.0)])
    {
        let system = System::new(load, 1.0, order_cost, 1.0).unwrap();
        let best = optimize(&system, Rules::new()).unwrap();
        assert!(best.gap_bound <= 1e-10 * best.cost_per_product, "{system:?} {best:?}");
        assert_close(best.cost_per_product, cost(&system, best.policy.sizes()), 1e-12, load);
    }
}

#[test]
fn value_iteration_for_large_orders_agrees_with_the_core() {
    for (load, rules) in [
        (0.02, rules(false, None, 1)),
        (0.5, rules(true, None, 1)),
        (0.8, rules(false, Some(280), 7)),
    ] {
        let system = System::new(load, 1.0, 36_000.0, 1.0).unwrap();
        let best = optimize(&system, rules).unwrap();
        let mut workspace = vec![0.0; workspace_len(400, 200)];
        let mut core = Optimizer::<f64, 200>::new(&system, rules, &mut workspace).unwrap();
        let least = core.finish().cost_per_product;
        assert!(obeys(rules, best.policy.sizes()) && best.gap_bound <= 1e-10 * least, "{best:?}");
        assert!(best.cost_per_product - best.gap_bound <= least, "{best:?}");
        assert_close(best.cost_per_product, least, 1e-10, load);
        let swept = sweep::evaluate(&system, best.policy.as_policy(), &mut workspace).unwrap();
        assert_close(best.cost_per_product, swept.cost_per_product, 1e-12, load);
    }
}

#[test]
fn orders_of_a_hundred_thousand_are_optimised() {
    let system = System::new(0.7, 1.0, 7e9, 1.0).unwrap();
    let best = optimize(&system, Rules::new()).unwrap();
    assert!(best.gap_bound <= 1e-10 * best.cost_per_product, "{best:?}");
    assert!(best.cost_per_product < best.best_constant.cost_per_product);
    assert_close(best.cost_per_product, cost(&system, best.policy.sizes()), 1e-13, "evaluate");
}

#[test]
fn evaluate_takes_what_optimize_gives_under_heavy_load() {
    let system = System::new(0.985, 1.0, 40_000.0, 1.0).unwrap();
    let best = optimize(&system, Rules::new()).unwrap();
    assert!(best.gap_bound <= 1e-10 * best.cost_per_product, "{best:?}");
    assert_close(best.cost_per_product, cost(&system, best.policy.sizes()), 1e-12, "evaluate");
    let past = optimize(&System::new(0.985, 1.0, 1e7, 1.0).unwrap(), Rules::new());
    assert!(matches!(past, Err(lotwise::Error::Limit(_))), "{past:?}");
}

#[test]
fn free_things_and_impossible_rules_are_handled() {
    let system =
        |order_cost, holding_cost| System::new(0.3, 1.0, order_cost, holding_cost).unwrap();
    let sizes = |system, rules| optimize(&system, rules).unwrap().policy.sizes().to_vec();
    assert_eq!(sizes(system(0.0, 1.0), rules(false, None, 3)), [0, 3]);
    assert_eq!(sizes(system(0.0, 0.0), rules(true, None, 1)), [1]);
    assert_eq!(sizes(system(5.0, 0.0), rules(false, Some(4_000_000), 7)), [0, 3_999_996]);
    assert_eq!(sizes(system(5.0, 1.0), rules(false, None, u32::MAX)), [0, u32::MAX]);
    let nearly_free = optimize(&System::new(3e200, 1e201, 5.0, 1e-200).unwrap(), Rules::new());
    assert!(matches!(nearly_free, Err(lotwise::Error::Limit(_))), "{nearly_free:?}");
    let refusal = |system, rules| match optimize(&system, rules) {
        Err(lotwise::Error::Model(cause)) => cause,
        other => panic!("{other:?}"),
    };
    assert_eq!(refusal(system(5.0, 0.0), Rules::new()), Error::NoFiniteOptimum);
    assert_eq!(
        refusal(system(5.0, 1.0), rules(false, Some(4), 5)),
        Error::PackExceedsCap { pack_size: 5, max_order: 4 }
    );
}

#[test]
fn workspaces_and_steps_follow_the_formulas_of_the_embedding_page() {
    for m in 1..=200_usize {
        let swept = (m + 3) * (m + 4).next_multiple_of(8) + 3 * m + 19;
        assert_eq!(sweep::workspace_len(m as u32), swept);
        for len in (2..=2 * m).filter(|_| m >= 16) {
            assert_eq!(workspace_len(m as u32, len), swept + (len + m) * (m + 5) + m, "{m} {len}");
        }
    }
    assert_eq!(size_of::<lotwise_core::MatrixWorkspace<f32, 32, 5>>(), 4 * (5 * 32 * 32 + 6 * 32));

    let mut random = seeded(14);
    for _ in 0..200 {
        let (system, rules) = (random_system(&mut random), random_rules(&mut random));
        let size = rules.tail_size(&system).unwrap();
        let mut workspace = vec![0.0; workspace_len(size, 16)];
        let mut optimizer = Optimizer::<f64, 16>::new(&system, rules, &mut workspace).unwrap();
        assert!(optimizer.advance((41 + 2 * 4) * (2 * 16 + 4 * size + 67)));
    }
}
