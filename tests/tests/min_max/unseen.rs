//! Advice from drawn histories, run on the weeks that follow them.

use lotwise::{Inputs, PartsList, PartsOptions, QUIET, TimeUnit};
use lotwise_tests::{Random, log_uniform, seeded};
use rand::RngExt;
use rand_distr::{Gamma, Poisson};

const PARTS: usize = 300;
const KNOWN: usize = 104;
const WEEKS: usize = 156;
const LEAD_TIME: usize = 3;

/// Each part's rate, and its units in each week.
type Parts = Vec<(f64, Vec<f64>)>;

fn drawn(seed: u64, mut factor: impl FnMut(&mut Random, usize) -> f64) -> Parts {
    let random = &mut seeded(seed);
    let part = |_| {
        let rate = log_uniform(random, 0.5, 50.0);
        let week = |week| {
            let mean = rate * factor(random, week);
            random.sample(Poisson::new(mean + 1e-9).unwrap())
        };
        (rate, (0..WEEKS).map(week).collect())
    };
    (0..PARTS).map(part).collect()
}

fn levels(sheet: &str, terms: &Inputs) -> Vec<[u32; 2]> {
    let mut options = PartsOptions::default();
    options.defaults = terms.clone().holding_cost(1.0).time_unit(TimeUnit::Week);
    let list = PartsList::from_bytes(sheet.as_bytes(), &options).unwrap();
    list.answers(QUIET).unwrap().0.into_iter().map(|part| part.answer.unwrap().levels()).collect()
}

fn learned(parts: &Parts, weeks: usize, terms: &Inputs) -> Vec<[u32; 2]> {
    let mut sheet: String = (1..=weeks).map(|week| format!(",Week {week}")).collect();
    for (_, units) in parts {
        sheet += "\np";
        sheet.extend(units[..weeks].iter().map(|units| format!(",{units}")));
    }
    levels(&format!("Part{sheet}"), terms)
}

/// The cost of stock and backlog, and the average part's share served, with new rules every 4 weeks.
fn backtest(parts: &Parts, advise: impl Fn(usize) -> Vec<[u32; 2]>) -> (f64, f64) {
    let rules: Vec<_> = (KNOWN..WEEKS).step_by(4).map(advise).collect();
    let (mut cost, mut served) = (0.0, 0.0);
    for (part, (rate, units)) in parts.iter().enumerate() {
        let (mut net, mut due) = (f64::from(rules[0][part][1]), [0.0; WEEKS + LEAD_TIME]);
        let (mut position, mut missed) = (net, 0.0);
        for week in KNOWN..WEEKS {
            let [min, max] = rules[(week - KNOWN) / 4][part].map(f64::from);
            if position < min {
                (due[week + LEAD_TIME], position) = (max - position, max);
            }
            let short = (units[week] - (net + due[week]).max(0.0)).max(0.0);
            (net, position) = (net + due[week] - units[week], position - units[week]);
            if week >= KNOWN + LEAD_TIME {
                missed += short;
                cost += (net.max(0.0) + 19.0 * (-net).max(0.0)) / (rate + 5.0);
            }
        }
        served += 1.0 - missed / units[KNOWN + LEAD_TIME..].iter().sum::<f64>().max(1.0);
    }
    (cost, served / PARTS as f64)
}

#[test]
fn learning_steady_demand_costs_little_more_than_knowing_its_rate() {
    let terms = Inputs::default().order_cost(0.0).shortage_cost(19.0).lead_time(4.0);
    for seed in [1, 2] {
        let parts = drawn(seed, |_, _| 1.0);
        let rates: String = parts.iter().map(|(rate, _)| format!("\np,{rate}")).collect();
        let known = levels(&format!("part,arrival_rate{rates}"), &terms);
        let (least, _) = backtest(&parts, |_| known.clone());
        let (cost, _) = backtest(&parts, |weeks| learned(&parts, weeks, &terms));
        assert!(cost <= 1.08 * least, "{}", cost / least);
    }
}

#[test]
fn a_service_level_holds_under_drift_lumps_and_seasons() {
    let (lumps, mut level) = (Gamma::new(0.5, 2.0).unwrap(), 1.0);
    let drifting = drawn(3, |random, week| {
        level = if week == 0 { 1.0 } else { level * random.random_range(-0.12..0.12_f64).exp() };
        level * random.sample(lumps)
    });
    let seasonal = drawn(4, |_, week| if (40..48).contains(&(week % 52)) { 3.0 } else { 0.7 });
    for (parts, target, slack) in
        [(&drifting, 0.95, 0.012), (&drifting, 0.99, 0.006), (&seasonal, 0.95, 0.02)]
    {
        let terms =
            Inputs::default().order_cost(20.0).lead_time(3.0).review(1.0).service_level(target);
        let (_, served) = backtest(parts, |weeks| learned(parts, weeks, &terms));
        assert!((served - target).abs() < slack, "{served} for {target}");
    }
}
