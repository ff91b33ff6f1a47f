//! Pricing and optimising with lead times, against the references, limits and the simulator.

use lotwise::lead_time::{self, BestTable, LeadTime, PhaseType, Price};
use lotwise::policy::{AnyPolicy, PolicyList, PolicyTable};
use lotwise::simulate::{Delivery, Settings, simulate};
use lotwise::{Error, Result, Rules, System, WhenEmpty};
use lotwise_tests::{Case, Random, assert_close, log_uniform, random_sizes, reference, seeded};
use rand::RngExt;

fn erlang(mean: f64, phases: usize, shortage_cost: f64) -> LeadTime {
    LeadTime::new(PhaseType::erlang(mean, phases).unwrap(), shortage_cost).unwrap()
}

fn lead_of(case: &Case) -> LeadTime {
    let [mean, phases, cost] =
        ["lead_time", "lead_phases", "shortage_cost"].map(|key| case.input(key));
    erlang(mean, phases as usize, cost)
}

fn shop(arrival_rate: f64, order_cost: f64) -> System<f64> {
    System::new(arrival_rate, 1.0, order_cost, 1.0).unwrap()
}

fn price(system: &System<f64>, lead: &LeadTime, rows: &[Vec<u32>]) -> Result<Price> {
    lead_time::evaluate(system, lead, PolicyTable::from_rows(rows)?.as_table())
}

fn fixed(system: &System<f64>, lead: &LeadTime, point: u32, size: u32) -> Result<Price> {
    lead_time::evaluate(system, lead, PolicyTable::fixed(point, size)?.as_table())
}

fn optimum(system: &System<f64>, lead: &LeadTime, rules: Rules) -> BestTable {
    let best = lead_time::optimize(system, lead, rules, |_| {}).unwrap();
    assert!(best.is_settled, "{system:?}, {lead:?}");
    assert!(best.price.cost_per_product <= best.best_fixed.cost_per_product);
    assert_eq!(lead_time::evaluate(system, lead, best.table.as_table()).unwrap(), best.price);
    best
}

fn random_lead(random: &mut Random) -> LeadTime {
    let (mean, spread) = (log_uniform(random, 0.1, 4.0), log_uniform(random, 0.5, 1.5));
    let distribution = if random.random_bool(0.25) {
        let rates = [[-3.0, 2.0], [1.0, -1.5]].map(|row| row.map(|rate| rate / mean).to_vec());
        PhaseType::new(&[0.7, 0.3], &rates).unwrap()
    } else {
        PhaseType::matching(mean, spread * mean, 4).unwrap().distribution
    };
    LeadTime::new(distribution, log_uniform(random, 0.1, 20.0)).unwrap()
}

#[test]
fn prices_match_the_references() {
    for case in reference("lead_time") {
        let [point, size] = ["reorder_point", "order_size"].map(|key| case.input(key) as u32);
        let found = fixed(&case.system(), &lead_of(&case), point, size).unwrap();
        for (key, figure) in [
            ("cost_per_product", found.cost_per_product),
            ("shortage_per_product", found.shortage_per_product),
            ("mean_stock", found.mean_stock),
            ("mean_queue", found.mean_queue),
            ("orders_per_product", found.orders_per_product),
            ("starved_fraction", found.starved_fraction),
        ] {
            assert_close(figure, case.expected(key), 1e-8, (&case.name, key));
        }
        assert_close(found.stock_distribution.iter().sum(), 1.0, 1e-13, &case.name);
    }
}

#[test]
fn optima_match_the_references() {
    for case in reference("lead_time") {
        let best = optimum(&case.system(), &lead_of(&case), Rules::new());
        let expected = case.expected("optimal_cost_per_product");
        assert_close(best.price.cost_per_product, expected, 1e-8, &case.name);
        let rule = [best.best_fixed.reorder_point, best.best_fixed.order_size].map(f64::from);
        assert_eq!(rule, ["reorder_point", "order_size"].map(|key| case.input(key)));
    }
}

#[test]
fn short_lead_times_tend_to_none() {
    let mut random = seeded(1);
    for _ in 0..30 {
        let system = shop(random.random_range(0.05..0.99), 30.0);
        let list = PolicyList::new(random_sizes(&mut random, 12, 8)).unwrap();
        let without = lotwise::evaluate(&system, list.as_policy()).unwrap().cost_per_product;
        let table = PolicyTable::from(&list);
        let with =
            |mean| lead_time::evaluate(&system, &erlang(mean, 2, 1e-3), table.as_table()).unwrap();
        let (short, shorter) = (with(1e-9), with(1e-13));
        assert_close(short.cost_per_product, without, 1e-7, (system, &list));
        assert_close(shorter.cost_per_product, without, 1e-10, (system, &list));
        // The delay is in proportion to the lead time, and keeps its digits however short it is.
        assert_close(
            shorter.delay_per_product * 1e4,
            short.delay_per_product,
            1e-6,
            (system, &list),
        );
    }
}

#[test]
fn optima_tend_to_those_without_a_lead_time() {
    let mut rules = Rules::new();
    for when_empty in [WhenEmpty::Wait, WhenEmpty::Restock] {
        rules.when_empty = when_empty;
        let without = lotwise::optimize(&shop(0.3, 30.0), rules).unwrap().cost_per_product;
        let best = optimum(&shop(0.3, 30.0), &erlang(1e-8, 1, 100.0), rules);
        assert_close(best.price.cost_per_product, without, 1e-6, when_empty);
    }
}

/// Ordering one unit for each job makes an M/G/1 queue whose service is a delivery and a job.
#[test]
fn heavy_loads_match_a_closed_form() {
    for slack in [0.1, 1e-3, 1e-5] {
        let arrivals = (1.0 - slack) / 3.0;
        let found = price(&shop(arrivals, 1.0), &erlang(2.0, 4, 1.0), &[vec![], vec![1]]).unwrap();
        let second_moment = 3.0 * 3.0 + 1.0 + 1.0;
        let expected = 1.0 - slack + arrivals * arrivals * second_moment / (2.0 * slack);
        assert_close(found.mean_queue, expected, 1e-9, slack);
        assert_close(found.starved_fraction, 2.0 * arrivals, 1e-10, slack);
    }
}

#[test]
fn repeating_the_last_row_changes_nothing_under_heavy_load() {
    let (system, lead) = (shop(0.98, 30.0), erlang(3.0, 2, 1.0));
    // One row goes to the dense blocks, and thousands go to the cut queue.
    let short = price(&system, &lead, &[vec![9; 16]]).unwrap();
    let long = price(&system, &lead, &vec![vec![9; 16]; 30_000]).unwrap();
    assert_close(long.cost_per_product, short.cost_per_product, 1e-10, "");
}

#[test]
fn the_unit_of_time_changes_nothing() {
    let in_units_of = |unit: f64| {
        let system = System::new(0.6 * unit, unit, 30.0, unit).unwrap();
        optimum(&system, &erlang(4.0 / unit, 2, 2.0 * unit), Rules::new()).price.cost_per_product
    };
    for unit in [1e-100, 1e100] {
        assert_close(in_units_of(unit), in_units_of(1.0), 1e-10, unit);
    }
}

#[test]
fn the_simulator_agrees_on_random_tables() {
    let (mut random, mut errors) = (seeded(2), Vec::new());
    while errors.len() < 40 {
        let (system, lead) = (shop(random.random_range(0.1..0.7), 10.0), random_lead(&mut random));
        let (rows, stocks) = (random.random_range(1..6), random.random_range(1..6));
        let mut entry = || if random.random_bool(0.3) { 0 } else { random.random_range(1..10) };
        let rows: Vec<Vec<u32>> =
            (0..rows).map(|_| (0..stocks).map(|_| entry()).collect()).collect();
        let Ok(exact) = price(&system, &lead, &rows) else { continue };
        if exact.sustained_rate < 1.2 * system.arrival_rate() {
            continue;
        }
        let mut settings = Settings::default();
        (settings.jobs, settings.seed) = (200_000, random.random());
        settings.delivery = Delivery::PhaseType(lead.distribution().clone());
        settings.shortage_cost = lead.shortage_cost();
        let policy = AnyPolicy::Table(PolicyTable::from_rows(&rows).unwrap());
        let run = simulate(&system, &policy, &settings, &mut |_| {}).unwrap();
        let [low, high] = run.interval.unwrap();
        let error = (run.cost_per_product - exact.cost_per_product) / ((high - low) / 3.92);
        assert!(error.abs() < 4.5, "{error} standard errors for {rows:?}, {lead:?}");
        assert!((run.starved_fraction - exact.starved_fraction).abs() < 0.01, "{rows:?}");
        errors.push(error);
    }
    let bias = errors.iter().sum::<f64>() / (errors.len() as f64).sqrt();
    assert!(bias.abs() < 3.5, "{errors:?}");
}

#[test]
fn the_best_fixed_rule_equals_an_exhaustive_search() {
    let mut random = seeded(3);
    for pack_size in [1, 1, 1, 1, 1, 1, 2, 3] {
        let system = shop(random.random_range(0.1..0.7), log_uniform(&mut random, 1.0, 30.0));
        let (lead, mut rules) = (random_lead(&mut random), Rules::new());
        (rules.pack_size, rules.max_order) = (pack_size, Some(12));
        let best = optimum(&system, &lead, rules);
        let pairs = (0..12).flat_map(|point| (1..=12 / pack_size).map(move |packs| (point, packs)));
        let prices =
            pairs.filter_map(|(point, packs)| fixed(&system, &lead, point, packs * pack_size).ok());
        let least = prices.map(|price| price.cost_per_product).fold(f64::INFINITY, f64::min);
        assert_close(best.best_fixed.cost_per_product, least, 1e-12, (system, &lead));
        assert!(
            best.table.as_table().sizes().iter().all(|size| size % pack_size == 0 && *size <= 12)
        );
    }
}

#[test]
fn the_best_fixed_rule_is_found_beyond_a_ridge() {
    for (load, order_cost, mean, shortage_cost) in [(0.6, 1.0, 1.5, 1.0), (0.7, 0.2, 2.0, 0.01)] {
        let lead = LeadTime::new(PhaseType::exponential(mean).unwrap(), shortage_cost).unwrap();
        let best = optimum(&shop(load, order_cost), &lead, Rules::new()).best_fixed;
        assert_eq!((best.reorder_point, best.order_size), (1, 4));
    }
}

#[test]
fn no_changed_entry_beats_the_optimum() {
    let mut random = seeded(4);
    for _ in 0..8 {
        let system = shop(random.random_range(0.1..0.7), log_uniform(&mut random, 1.0, 50.0));
        let lead = random_lead(&mut random);
        let best = optimum(&system, &lead, Rules::new());
        for _ in 0..20 {
            let mut rows: Vec<_> = best.table.rows().into_iter().map(<[u32]>::to_vec).collect();
            let row = &mut rows[random.random_range(0..4)];
            let stock = random.random_range(row.len().saturating_sub(2)..=row.len());
            row.push(0);
            row[stock] = random.random_range(0..15);
            let changed = price(&system, &lead, &rows).unwrap().cost_per_product;
            assert!(changed >= best.price.cost_per_product * (1.0 - 1e-10), "{system:?}, {lead:?}");
        }
    }
}

#[test]
fn cheap_delay_makes_jobs_wait_for_a_full_order() {
    let best = optimum(&shop(0.3, 30.0), &erlang(2.0, 1, 1e-3), Rules::new());
    assert!(best.table.rows()[..6].iter().all(|row| row.is_empty()));
    // A machine that never rests with stock in hand spends 30/8 + 9/2.
    assert!((8.25..8.3).contains(&best.price.cost_per_product), "{:?}", best.price);
}

#[test]
fn the_search_settles_under_light_and_heavy_loads() {
    for arrival_rate in [1e-4, 0.95] {
        let best = optimum(&shop(arrival_rate, 30.0), &erlang(1.0, 1, 5.0), Rules::new());
        assert!(best.price.cost_per_product < best.best_fixed.cost_per_product);
    }
}

#[test]
fn orders_of_a_hundred_settle_with_steady_progress() {
    let (system, lead, mut shares) = (shop(0.6, 8000.0), erlang(10.0, 3, 5.0), Vec::new());
    let best =
        lead_time::optimize(&system, &lead, Rules::new(), |at| shares.push(at.share)).unwrap();
    assert!(best.is_settled && (90..110).contains(&best.best_fixed.order_size));
    assert!(best.price.cost_per_product < best.best_fixed.cost_per_product);
    assert!(shares.len() > 5 && shares.is_sorted() && shares.iter().all(|share| *share < 1.0));
}

#[test]
fn a_policy_that_cannot_keep_up_is_told_its_rate() {
    let lead = erlang(5.0, 1, 5.0);
    let message = fixed(&shop(0.3, 30.0), &lead, 0, 2).unwrap_err().to_string();
    assert!(message.contains("sustain 0.285714"), "{message}");
    assert!(matches!(fixed(&shop(2.0 / 7.0, 30.0), &lead, 0, 2), Err(Error::Input(_))));
    assert_close(
        fixed(&shop(0.28, 30.0), &lead, 0, 2).unwrap().sustained_rate,
        2.0 / 7.0,
        1e-15,
        "",
    );
}

#[test]
fn only_the_stocks_that_occur_decide_whether_a_table_keeps_up() {
    // Ordering 1 at a stock of 0 is too slow, but an order of 9 at a stock of 2 never gets there.
    let (system, lead) = (shop(0.3, 30.0), erlang(5.0, 1, 5.0));
    assert!(price(&system, &lead, &[vec![1, 0, 9]]).unwrap_err().to_string().contains("0.166667"));
    let rescued = price(&system, &lead, &[vec![9, 0, 9], vec![1, 0, 9]]).unwrap();
    let plain = fixed(&system, &lead, 2, 9).unwrap();
    assert_close(rescued.cost_per_product, plain.cost_per_product, 1e-12, "");
}

#[test]
fn a_table_whose_cost_depends_on_chance_is_refused() {
    // The first order leaves 4 units. With a queue it orders again, and from then on stock stays at
    // 6 or more. Without one it falls to 1, and from then on stays at 2 or less.
    let rows = [vec![4, 1, 0, 0, 0, 0, 9], vec![1, 1, 0, 0, 0, 0, 9], vec![1, 1, 0, 0, 9, 0, 9]];
    let message = price(&shop(0.1, 30.0), &erlang(1.0, 1, 5.0), &rows).unwrap_err().to_string();
    assert!(message.contains("depends on chance"), "{message}");
}

/// The best tables only just keep up. They would let the queue run into the search's cut, if
/// turning a job away cost no more than the average job does.
#[test]
fn nearly_free_delay_settles_with_a_short_queue() {
    for (system, lead, expected) in [
        (System::new(0.85, 1.0, 30.0, 5.0).unwrap(), erlang(2.0, 1, 1e-4), 25.580248409757),
        (shop(0.9, 200.0), erlang(4.0, 3, 1e-4), 20.842545254978),
    ] {
        let best = optimum(&system, &lead, Rules::new());
        assert_close(best.price.cost_per_product, expected, 1e-9, system);
        assert!(best.bounds.queue < 5000, "{:?}", best.bounds);
    }
}

/// The expected costs are those of policy iteration with every size in every pass.
#[test]
fn tables_of_many_sizes_reach_the_same_optimum() {
    for (arrival_rate, order_cost, expected) in
        [(0.6, 8000.0, 166.910263139848), (0.9, 5500.0, 134.768286544853)]
    {
        let best = optimum(&shop(arrival_rate, order_cost), &erlang(20.0, 3, 5.0), Rules::new());
        assert_close(best.price.cost_per_product, expected, 1e-10, arrival_rate);
    }
}
