use lotwise::advise::{AdviceOptions, price};
use lotwise::exact::policy::{MinMax, RuleKind};
use lotwise_cases::{LONGEST_QUEUE, MIN_MAX, ShopCase};
use lotwise_core::min_max::{Conditions, Packing, Planner, Row, Rule, rows_len, workspace_len};
use lotwise_core::{Error, Quantity, Real};
use lotwise_tests::{Case, assert_close, log_uniform, reference, seeded};
use rand::RngExt;

fn plan<T: Real>(shop: &Conditions<T>, longest: u32, spare: usize) -> Result<Vec<Row>, Error> {
    let mut workspace = vec![T::from_f64(f64::NAN); workspace_len(longest) + spare];
    let mut rows = vec![[0; 3]; rows_len(longest)];
    Ok(Planner::new(shop, longest, &mut workspace)?.rule(&mut rows)?.rows().to_vec())
}

fn narrowed(shop: &Conditions<f64>) -> Conditions<f32> {
    let [a, s, k, h] = [shop.arrival_rate, shop.service_rate, shop.order_cost, shop.holding_cost];
    let mut narrow = Conditions::new(a as f32, s as f32, k as f32, h as f32);
    (narrow.lead_time, narrow.lead_time_sd) = (shop.lead_time as f32, shop.lead_time_sd as f32);
    narrow.shortage_cost = shop.shortage_cost as f32;
    narrow
}

/// The shops with a machine, one unit a job and a shortage cost, as the device tests have them.
fn reference_shops() -> Vec<(Case, &'static ShopCase)> {
    let cases = reference("min_max").into_iter();
    let planned = cases.filter(|case| case.expect["planner"].get("passes").is_some());
    let shops: Vec<_> = planned
        .filter_map(|case| {
            MIN_MAX.iter().find(|shop| shop.name == case.name).map(|shop| (case, shop))
        })
        .collect();
    assert_eq!(shops.len(), 11);
    shops
}

#[test]
fn the_rows_of_a_device_cost_little_more_than_the_references() {
    let mut options = AdviceOptions::default();
    options.accuracy = 0.003;
    for (case, on_device) in reference_shops() {
        let inputs = case.shop_inputs();
        let packing = Packing::new(inputs.min_order.unwrap_or(1), inputs.pack_size.unwrap_or(1));
        let rows = plan(&on_device.shop::<f32>(), LONGEST_QUEUE, 0).unwrap();
        let rule = MinMax::new(RuleKind::ByQueue, &rows, packing.unwrap()).unwrap();
        let priced = price(&lotwise::read::Shop::new(&inputs).unwrap(), &rule, &options).unwrap();
        let expected = case.expect["planner"]["cost_per_product"].as_f64().unwrap();
        assert_close(priced.cost_per_product, expected, 0.015, &case.name);
    }
}

#[test]
fn the_rows_are_the_references() {
    for (Case { name, expect, .. }, case) in reference_shops() {
        let expected: Vec<Row> =
            serde_json::from_value(expect["planner"]["min_max"].clone()).unwrap();
        let mut shop = case.shop::<f64>();
        shop.tolerance = 1e-7;
        let rows = plan(&shop, 100, 100_000).unwrap();
        let ([found @ .., end], [expected @ .., expected_end]) = (&rows[..], &expected[..]) else {
            panic!("{name} has no rows")
        };
        assert_eq!(found, expected, "{name}");
        // The last row comes from a bound, which is only near.
        assert!(end[1].abs_diff(expected_end[1]) <= 1, "{name}: {end:?}, {expected_end:?}");
    }
}

#[test]
fn neither_f32_nor_the_size_of_the_workspace_changes_the_rows() {
    for (Case { name, .. }, case) in reference_shops() {
        let shop = case.shop::<f64>();
        let rows = plan(&shop, 24, 0).unwrap();
        assert_eq!(plan(&narrowed(&shop), 24, 0).unwrap(), rows, "{name}");
        assert_eq!(plan(&narrowed(&shop), 24, 1234).unwrap(), rows, "{name}");
    }
}

#[test]
fn any_shop_gets_a_rule_near_its_demand() {
    let random = &mut seeded(11);
    for _ in 0..300 {
        let (rate, load) = (log_uniform(random, 0.01, 30.0), random.random_range(0.02..1.3));
        let order_cost = log_uniform(random, 1e-3, 300.0);
        let mut shop =
            Conditions::new(rate, rate / load, order_cost, log_uniform(random, 0.01, 10.0));
        shop.lead_time =
            log_uniform(random, 1e-3, 30.0) * f64::from(random.random_range(0..5).min(1));
        shop.lead_time_sd = shop.lead_time * [0.0, 0.3][random.random_range(0..2)];
        shop.shortage_cost = shop.holding_cost * log_uniform(random, 1.0, 1e4);
        let rows = plan(&narrowed(&shop), 24, 0).unwrap();
        let [min, max] = Rule::new(&rows).unwrap().levels(0).map(f64::from);
        let pace = rate.min(shop.service_rate);
        let (demand, size) =
            (pace * shop.lead_time, (2.0 * order_cost * pace / shop.holding_cost).sqrt());
        let most = 2.0 * demand + 7.0 * demand.sqrt() + 1.5 * size + 5.0;
        assert!(min >= 0.5 * demand - size - 5.0 && max <= most, "{shop:?}: {rows:?}");
    }
}

#[test]
fn a_machine_that_never_rests_gets_one_row() {
    assert_eq!(plan(&Conditions::new(0.5, 0.357, 30.0, 1.0), 24, 0), Ok(vec![[0, 1, 5]]));
}

#[test]
fn bad_input_is_named() {
    let good = Conditions::new(0.5_f32, 1.0, 30.0, 1.0);
    let refusal = |change: fn(&mut Conditions<f32>)| {
        let mut shop = good;
        change(&mut shop);
        plan(&shop, 24, 0).unwrap_err()
    };
    assert_eq!(refusal(|shop| shop.lead_time = f32::NAN), Error::NotFinite(Quantity::LeadTime));
    assert_eq!(refusal(|shop| shop.holding_cost = 0.0), Error::NotPositive(Quantity::HoldingCost));
    assert_eq!(refusal(|shop| shop.lead_time = 1e30), Error::TooManyJobs(Quantity::LeadTime));
    assert_eq!(refusal(|shop| shop.order_cost = 1e38), Error::TooManyJobs(Quantity::OrderCost));
    let needed = workspace_len(24);
    assert_eq!(
        Planner::new(&good, 24, &mut [0.0; 9]).unwrap_err(),
        Error::BufferTooShort { needed }
    );
}
