use lotwise::advise::{Advice, AdviceOptions, advise};
use lotwise::exact::policy::{MinMax, RuleKind};
use lotwise::read::job_log::{JobLog, LogOptions};
use lotwise::read::{Inputs, Shop};
use lotwise_core::min_max::Packing;
use lotwise_tests::{Random, assert_close, random_shop, reference, seeded};
use rand::RngExt;
use rand_distr::Exp1;

use crate::by_events;

fn advice(shop: &Inputs) -> Advice {
    advise(&Shop::new(shop).unwrap(), &AdviceOptions::default()).unwrap()
}

#[test]
fn with_no_machine_the_forecast_rule_is_exact() {
    for case in &reference("min_max")[..4] {
        let advice = advice(&case.shop_inputs());
        let (best, levels) = (advice.best(), ["forecast_min", "forecast_max"]);
        assert_eq!((advice.recommended, best.half_width), (RuleKind::Forecast, 0.0));
        assert_eq!(best.rule.levels().map(f64::from), levels.map(|key| case.expected(key)));
        assert_close(best.cost_per_product, case.expected("cost_per_product"), 1e-7, &case.name);
        assert!(advice.rule(RuleKind::ByQueue).is_none());
    }
}

#[test]
fn with_no_lead_time_the_rule_by_queue_is_the_papers_optimum() {
    let mut shop = reference("min_max")[4].shop_inputs();
    (shop.lead_time, shop.shortage_cost) = (Some(0.0), None);
    let advice = advice(&shop);
    let by_queue = advice.rule(RuleKind::ByQueue).unwrap();
    assert_close(by_queue.cost_per_product, 13.422609, 1e-7, "the optimum");
    assert_eq!((by_queue.half_width, by_queue.service_level), (0.0, 1.0));
    assert_close(advice.rule(RuleKind::Plain).unwrap().cost_per_product, 13.5, 1e-12, "0,4");
}

#[test]
fn every_reference_shop_gets_a_rule_as_good_as_the_references_best() {
    for case in &reference("min_max")[4..] {
        let (shop, name) = (case.shop_inputs(), &case.name);
        let advice = advice(&shop);
        let costs = ["shifted", "forecast", "plain"]
            .map(|rule| case.expect[rule]["cost_per_product"].as_f64().unwrap());
        let least = advice.rules.iter().map(|rule| rule.cost_per_product).fold(f64::MAX, f64::min);
        assert!(least <= 1.01 * costs.into_iter().fold(f64::MAX, f64::min), "{name}: {advice}");
        let first = advice.rules.iter().find(|rule| rule.cost_per_product <= 1.01 * least);
        assert_eq!(first, Some(advice.best()), "{name}");
        for rule in &advice.rules {
            assert!(rule.half_width <= 0.005 * rule.cost_per_product, "{name}: {rule:?}");
            assert!(rule.service_level >= shop.service_level.unwrap_or(0.0) - 0.005, "{name}");
        }
    }
}

#[test]
fn a_service_level_alone_covers_the_mean_demand_and_is_met() {
    let mut shop = reference("min_max")[5].shop_inputs();
    (shop.shortage_cost, shop.job_units, shop.lead_time_sd) = (None, Some(vec![1, 3]), Some(4.0));
    for level in [0.3, 0.97] {
        shop.service_level = Some(level);
        let advice = advice(&shop);
        assert!(advice.implied_shortage_cost.unwrap() > 0.0);
        for priced in &advice.rules {
            assert!(priced.rule.levels()[0] >= 24, "{priced:?}");
            let [cost, met] =
                by_events::run(&shop, &priced.rule, 1_000_000, by_events::poisson_gaps(0.6));
            assert!(met >= level - 0.005, "{met} for {priced:?}");
            assert_close(priced.cost_per_product, cost, 0.015, priced);
        }
    }
}

#[test]
fn a_target_from_a_bursty_log_holds_on_fresh_demand() {
    // Bursts of six jobs on average come every other day.
    let gap = |random: &mut Random| {
        random.sample::<f64, _>(Exp1) * if random.random_bool(1.0 / 6.0) { 2.0 } else { 0.002 }
    };
    let (random, mut day, mut text) = (&mut seeded(5), 0.0, "arrival_days\n".to_owned());
    while day < 1500.0 {
        day += gap(random);
        text += &format!("{day:.5}\n");
    }
    let log = JobLog::from_bytes(text.as_bytes(), &LogOptions::default()).unwrap();
    let mut shop = Inputs::default();
    (shop.order_cost, shop.holding_cost) = (Some(30.0), Some(0.1));
    (shop.lead_time, shop.service_level) = (Some(10.0), Some(0.99));
    let advice = advise(&Shop::from_log(&shop, &log).unwrap(), &AdviceOptions::default()).unwrap();
    let [_, met] = by_events::run(&shop, &advice.best().rule, 1_000_000, gap);
    assert!((0.975..=0.998).contains(&met), "{met} for {advice}");
}

#[test]
fn large_jobs_get_rules_that_no_rule_nearby_beats() {
    let mut shop = reference("min_max")[0].shop_inputs();
    (shop.arrival_rate, shop.order_cost, shop.holding_cost) = (Some(1.0), Some(30.0), Some(1.0));
    (shop.lead_time, shop.shortage_cost, shop.service_level) = (Some(5.0), None, Some(0.95));
    // The best forecast rules of a search over every order size.
    for (units, [min, max]) in [
        (vec![2, 4], [24, 40]),
        (vec![10], [90, 110]),
        (vec![10, 10, 10, 11], [92, 113]),
        (vec![5, 10, 15], [90, 120]),
    ] {
        shop.job_units = Some(units);
        let searched = MinMax::new(RuleKind::Forecast, &[[0, min, max]], Packing::ANY).unwrap();
        let run = |rule| by_events::run(&shop, rule, 500_000, by_events::poisson_gaps(1.0));
        let advice = advice(&shop);
        let ([cost, met], [least, _]) = (run(&advice.rules[0].rule), run(&searched));
        assert!(cost <= 1.01 * least && met >= 0.945, "{cost} and {met} for {advice}");
    }
}

#[test]
fn an_overloaded_shop_gets_stock_for_the_bursts_of_its_output() {
    let min = |finished: fn(u32) -> u32| {
        let rows = (0..300).map(|job| format!("{},{}\n", f64::from(job) / 4.0, finished(job)));
        let text = "arrival_days,completion_days\n".to_owned() + &rows.collect::<String>();
        let log = JobLog::from_bytes(text.as_bytes(), &LogOptions::default()).unwrap();
        let mut shop = Inputs::default();
        (shop.order_cost, shop.holding_cost, shop.lead_time) = (Some(30.0), Some(1.0), Some(7.0));
        let shop = Shop::from_log(&shop, &log).unwrap();
        assert!(shop.is_overloaded());
        advise(&shop, &AdviceOptions::default()).unwrap().best().rule.levels()[0]
    };
    // Three jobs leave each day, or 60 every twentieth day.
    assert!(min(|job| job / 3 + 1) <= 25);
    assert!(min(|job| (job / 60 + 1) * 20) >= 50);
}

#[test]
fn no_shop_is_a_dead_end() {
    let random = &mut seeded(11);
    for _ in 0..50 {
        let inputs = random_shop(random);
        let shop = Shop::new(&inputs).unwrap();
        let advice = advise(&shop, &AdviceOptions::for_catalogue()).unwrap();
        let best = advice.best();
        assert!(best.keeps_up && best.cost_per_product > 0.0, "{inputs:?}: {advice}");
        let target = inputs.service_level.unwrap_or(0.0);
        assert!(best.service_level + 2.0 * best.service_half_width >= target - 0.005, "{inputs:?}");
        assert_eq!(advice.to_string().contains("cannot keep up"), shop.is_overloaded());
    }
}

#[test]
fn a_weekly_review_meets_its_target_on_less_stock_than_a_longer_lead_time() {
    let terms = Inputs::default().arrival_rate(4.0).order_cost(30.0).holding_cost(0.1);
    let terms = terms.service_level(0.95).lead_time(5.0);
    for shop in [terms.clone(), terms.clone().service_rate(5.5), terms.job_units(vec![1, 2, 9])] {
        let reviewed = shop.clone().review(7.0);
        let (found, longer) = (advice(&reviewed), advice(&shop.lead_time(12.0)));
        let run = |rule| by_events::run(&reviewed, rule, 400_000, by_events::poisson_gaps(4.0));
        for priced in &found.rules {
            let [cost, met] = run(&priced.rule);
            assert!((cost / priced.cost_per_product - 1.0).abs() < 0.015, "{cost} for {found}");
            assert!((0.943..0.965).contains(&met), "{met} for {found}");
        }
        assert!(run(&longer.rules[0].rule)[0] > 1.05 * found.best().cost_per_product);
    }
}

/// A log of Poisson arrivals at `rate(day)`, with a machine that finishes 8 jobs a day.
fn log_with_machine(days: f64, rate: impl Fn(f64) -> f64) -> JobLog {
    let (random, mut text) = (&mut seeded(3), "arrival_days,completion_days\n".to_owned());
    let (mut day, mut free) = (0.0, 0.0_f64);
    while day < days {
        day += random.sample::<f64, _>(Exp1) / rate(day);
        free = free.max(day) + random.sample::<f64, _>(Exp1) / 8.0;
        text += &format!("{day:.5},{free:.5}\n");
    }
    JobLog::from_bytes(text.as_bytes(), &LogOptions::default()).unwrap()
}

#[test]
fn with_a_machine_a_log_is_advised_for_todays_level() {
    let terms =
        Inputs::default().order_cost(30.0).holding_cost(0.1).lead_time(10.0).service_level(0.95);
    for (before, today) in [(2.0, 5.0), (5.0, 2.0)] {
        let log = log_with_machine(700.0, |day| if day < 520.0 { before } else { today });
        let found =
            lotwise::advise::AdviceByMaterial::new(&terms, &log, &AdviceOptions::for_catalogue());
        let found = found.unwrap().materials.remove(0);
        let shop = terms.clone().service_rate(8.0);
        let [_, met] =
            by_events::run(&shop, &found.best().rule, 200_000, by_events::poisson_gaps(today));
        assert!((0.88..0.998).contains(&met), "{met} for {found}");
        // The record starts as the level changes, which no earlier day foretold.
        let served = found.track_record.unwrap().advice.service_level.unwrap();
        assert_eq!(served < 0.9, today > before, "{found}");
    }
}

#[test]
fn with_a_machine_a_target_from_a_bursty_log_holds_on_fresh_demand() {
    let gap = |random: &mut Random| {
        random.sample::<f64, _>(Exp1) * if random.random_bool(1.0 / 6.0) { 2.0 } else { 0.002 }
    };
    let (random, mut day, mut text) = (&mut seeded(6), 0.0, "arrival_days\n".to_owned());
    while day < 1500.0 {
        day += gap(random);
        text += &format!("{day:.5}\n");
    }
    let log = JobLog::from_bytes(text.as_bytes(), &LogOptions::default()).unwrap();
    let shop = Inputs::default().order_cost(30.0).holding_cost(0.1).lead_time(10.0);
    let shop = shop.service_level(0.99).service_rate(6.0);
    let advice = advise(&Shop::from_log(&shop, &log).unwrap(), &AdviceOptions::default()).unwrap();
    let [_, met] = by_events::run(&shop, &advice.best().rule, 1_000_000, gap);
    assert!((0.975..=0.998).contains(&met), "{met} for {advice}");
}
