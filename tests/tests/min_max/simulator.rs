use lotwise::advise::{AdviceOptions, PricedRule, price};
use lotwise::exact::policy::{MinMax, RuleKind};
use lotwise::read::{Inputs, Shop};
use lotwise_core::min_max::{Packing, Row};
use lotwise_tests::{Case, assert_close, reference};

use crate::by_events;

pub fn packing(shop: &Inputs) -> Packing {
    Packing::new(shop.min_order.unwrap_or(1), shop.pack_size.unwrap_or(1)).unwrap()
}

/// Rows of the kind that has no formula, so they are always simulated.
fn simulated(shop: &Inputs, rows: &[Row]) -> PricedRule {
    let rule = MinMax::new(RuleKind::ByQueue, rows, packing(shop)).unwrap();
    let priced = price(&Shop::new(shop).unwrap(), &rule, &AdviceOptions::default()).unwrap();
    assert!(priced.half_width > 0.0);
    priced
}

fn rows(case: &Case, rule: &str) -> Vec<Row> {
    serde_json::from_value(case.expect[rule]["min_max"].clone()).unwrap()
}

#[track_caller]
fn assert_covers(priced: &PricedRule, truth: f64, slack: f64, name: &str) {
    let error = (priced.cost_per_product - truth).abs();
    assert!(error <= 2.0 * priced.half_width + slack, "{name}: {priced:?} misses {truth}");
}

#[test]
fn it_finds_the_exact_costs_of_the_papers_policies() {
    let mut moderate = reference("evaluate");
    moderate.retain(|case| (0.05..=0.9).contains(&case.system().load()));
    moderate.retain(|case| case.input("holding_cost") > 0.0);
    assert!(moderate.len() >= 5);
    for case in moderate {
        let rows: Vec<Row> =
            (0..).zip(&case.sizes).map(|(need, &size)| [need, size.min(1), size]).collect();
        let (priced, exact) =
            (simulated(&case.shop_inputs(), &rows), case.expected("cost_per_product"));
        assert_covers(&priced, exact, 1e-9 * exact, &case.name);
        assert_eq!((priced.service_level, priced.mean_delay), (1.0, 0.0), "{}", case.name);
    }
}

#[test]
fn it_finds_the_exact_costs_with_no_machine() {
    for case in &reference("min_max")[..4] {
        let [min, max] = ["forecast_min", "forecast_max"].map(|key| case.expected(key) as u32);
        let far = 10_000_000;
        let priced = simulated(&case.shop_inputs(), &[[0, min, max], [far, far + min, far + max]]);
        assert_covers(&priced, case.expected("cost_per_product"), 0.0, &case.name);
    }
}

#[test]
fn it_finds_the_references_costs_and_service_levels() {
    for case in &reference("min_max")[4..] {
        for rule in ["shifted", "plain"] {
            let (priced, expected) =
                (simulated(&case.shop_inputs(), &rows(case, rule)), &case.expect[rule]);
            let [cost, error, level] = ["cost_per_product", "standard_error", "service_level"]
                .map(|key| expected[key].as_f64().unwrap());
            assert_covers(&priced, cost, 3.0 * error, &case.name);
            assert!((priced.service_level - level).abs() < 0.005, "{}: {priced:?}", case.name);
        }
    }
}

#[test]
fn it_agrees_with_the_model_taken_literally() {
    let mut shop = Inputs::default();
    (shop.arrival_rate, shop.order_cost, shop.holding_cost) = (Some(0.5), Some(20.0), Some(0.4));
    (shop.shortage_cost, shop.job_units) = (Some(2.0), Some(vec![0, 1, 1, 2, 9]));
    for (service_rate, lead_time, spread, pack_size) in
        [(None, 6.0, 4.0, 1), (Some(1.0), 6.0, 3.0, 4), (Some(0.8), 0.0, 0.0, 1)]
    {
        (shop.service_rate, shop.pack_size) = (service_rate, Some(pack_size));
        (shop.lead_time, shop.lead_time_sd) = (Some(lead_time), Some(spread));
        for rows in [&[[0, 7, 22]][..], &[[0, 3, 12], [10, 15, 24], [31, 22, 40]]] {
            let priced = simulated(&shop, rows);
            let [cost, level] =
                by_events::run(&shop, &priced.rule, 1_500_000, by_events::poisson_gaps(0.5));
            assert_close(priced.cost_per_product, cost, 0.015, (&shop, rows));
            assert!((priced.service_level - level).abs() < 0.006, "{priced:?} against {level}");
        }
    }
}
