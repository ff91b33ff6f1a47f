use lotwise::cycle::{Distribution, PROMISED_ACCURACY, Point};
use lotwise::{Policy, System};
use lotwise_tests::{assert_close, numbers, random_sizes, reference, seeded};
use rand::RngExt;

use crate::uniformized::Uniformized;
use crate::{TABLE_1, for_random_cases, moments, transform};

fn distribution<'a>(system: &System<f64>, sizes: &'a [u32]) -> Distribution<'a> {
    Distribution::new(system, Policy::new(sizes).unwrap()).unwrap()
}

fn chances(distribution: &mut Distribution<'_>, costs: &[f64]) -> Vec<f64> {
    distribution.cdf(costs).unwrap().iter().map(|point| point.chance).collect()
}

fn quantiles(distribution: &mut Distribution<'_>, levels: &[f64]) -> Vec<f64> {
    distribution.quantiles(levels).unwrap().iter().map(|point| point.cost).collect()
}

/// Fails unless the point keeps the promise, and is as near to `expected` as it claims.
#[track_caller]
fn assert_right(point: Point, expected: f64, context: impl std::fmt::Debug) {
    let is_right = (point.chance - expected).abs() <= point.accuracy;
    let is_close = point.accuracy <= PROMISED_ACCURACY;
    assert!(is_right && is_close, "{point:?} is not {expected}, for {context:?}");
}

/// The chance that a cycle makes 1, 2, 3, ... products, from the Catalan numbers.
fn job_counts(load: f64) -> impl Iterator<Item = f64> {
    (1..).scan(1.0 / (1.0 + load), move |next: &mut f64, jobs: u32| {
        let (chance, jobs) = (*next, f64::from(jobs));
        *next *= (4.0 * jobs - 2.0) / (jobs + 1.0) * load / (1.0 + load).powi(2);
        Some(chance)
    })
}

#[test]
fn it_matches_the_reference() {
    for case in reference("cycle") {
        let mut found = distribution(&case.system(), case.policy().sizes());
        let points = found.cdf(&numbers(&case.inputs["cdf_at"])).unwrap();
        for (point, expected) in points.into_iter().zip(numbers(&case.expect["cdf"])) {
            assert_right(point, expected, &case.name);
        }
    }
}

#[test]
fn it_matches_uniformisation_on_both_sides_of_each_multiple_of_the_order_cost() {
    let mut random = seeded(5);
    for round in 0..12 {
        let load = [0.05, 0.5, 0.9, 0.999][round % 4];
        let order_cost = if round % 6 == 5 { 0.0 } else { random.random_range(0.5..12.0) };
        let system = System::new(load, 1.0, order_cost, random.random_range(0.5..2.0)).unwrap();
        let sizes = random_sizes(&mut random, 9, 6);
        let uniformized = Uniformized::new(&system, Policy::new(&sizes).unwrap(), 50.0);
        let near = |k| [-0.3, -1e-9, 0.0, 1e-9, 1e-4, 0.3].map(|off| order_cost * k + off);
        let costs = [0.0, 1.0, 2.0, 3.0, 4.0].map(near).concat();
        let costs = [costs, vec![3.0, 8.0, 16.0, 16.001, 33.0, 50.0]].concat();
        for point in distribution(&system, &sizes).cdf(&costs).unwrap() {
            assert_right(point, uniformized.cdf(point.cost), (system, &sizes));
        }
    }
}

#[test]
fn it_matches_uniformisation_where_holding_is_cheap() {
    let system = System::new(0.8, 1.0, 30.0, 0.2).unwrap();
    let uniformized = Uniformized::new(&system, Policy::new(&[0, 2, 3]).unwrap(), 130.0);
    let costs: Vec<f64> = (0..260).map(|step| f64::from(step) / 2.0).collect();
    for point in distribution(&system, &[0, 2, 3]).cdf(&costs).unwrap() {
        assert_right(point, uniformized.cdf(point.cost), ());
    }
}

#[test]
fn its_area_gives_the_transform_and_the_mean_under_heavy_load() {
    // The range is wide enough to need both methods.
    let (system, policy) = (System::new(0.99, 1.0, 3.0, 1.0).unwrap(), [0, 2, 4, 3]);
    let step = 0.004;
    let costs: Vec<f64> = (-3000..4000).map(|index| (f64::from(index) * step).exp()).collect();
    let chances = chances(&mut distribution(&system, &policy), &costs);
    let area = |s: f64| -> f64 {
        let strip = |(cost, chance): (&f64, &f64)| (1.0 - chance) * (-s * cost).exp() * cost * step;
        costs.iter().zip(&chances).map(strip).sum()
    };
    let policy = Policy::new(&policy).unwrap();
    assert_close(area(0.0), moments(&system, policy).mean, 1e-5, ());
    assert_close(1e-4 * area(1e-4), 1.0 - transform(&system, policy, 1e-4), 1e-6, ());
}

#[test]
fn it_is_monotone_and_quantiles_invert_it() {
    for_random_cases(6, 20, |system, policy, _| {
        let mut found = distribution(system, policy.sizes());
        let levels = [1e-6, 0.1, 0.5, 0.95];
        let costs = quantiles(&mut found, &levels);
        for (point, level) in found.cdf(&costs).unwrap().into_iter().zip(levels) {
            assert_right(point, level, (system, policy));
        }
        let grid: Vec<f64> = (-1..100).map(|step| costs[3] * f64::from(step) / 80.0).collect();
        let chances = chances(&mut found, &[grid, vec![f64::MAX]].concat());
        assert!(chances.is_sorted() && chances[..2] == [0.0; 2] && chances[101] == 1.0);
    });
}

#[test]
fn free_holding_gives_steps() {
    // One unit at a time, so a cycle costs 0.1 for each product.
    let mut found = distribution(&System::new(0.6, 1.0, 0.1, 0.0).unwrap(), &[0, 1]);
    let mut below = 0.0;
    for (step, cost) in job_counts(0.6).zip([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]) {
        let points = found.cdf(&[cost - 1e-12, cost, cost + 0.09]).unwrap();
        for (point, expected) in points.into_iter().zip([below, below + step, below + step]) {
            assert_right(point, expected, ());
        }
        for quantile in quantiles(&mut found, &[below + 1e-8, below + step]) {
            assert_close(quantile, cost, 1e-15, ());
        }
        below += step;
    }
}

#[test]
fn steps_are_right_far_out_under_heavy_load() {
    let (load, sizes @ [size]) = (0.9999, [5]);
    let mut found = distribution(&System::new(load, 1.0, 1.0, 0.0).unwrap(), &sizes);
    for orders in [0, 3, 2_000, 100_000, 1_000_000] {
        // The starting stock is uniform, and each product past it makes another order likelier.
        let within = |jobs: u32| f64::from((size * (orders + 1)).saturating_sub(jobs).min(size));
        let counts = job_counts(load).zip(1..size * (orders + 1));
        let expected: f64 = counts.map(|(chance, jobs)| chance * within(jobs) / 5.0).sum();
        assert_right(found.cdf(&[f64::from(orders) + 0.9]).unwrap()[0], expected, orders);
    }
}

#[test]
fn free_orders_give_the_busy_period_even_at_the_edge_of_overload() {
    // At a load of 1, a busy period outlasts t with the chance e^(−2t)·(I₀(2t) + I₁(2t)).
    let mut found = distribution(&System::new(1.0 - 1e-15, 1.0, 0.0, 1.0).unwrap(), &[0, 1]);
    for point in found.cdf(&[1e3, 1e5, 1e8, 1e12, 1e20]).unwrap() {
        let outlasts =
            (1.0 - 1.0 / (16.0 * point.cost)) / (std::f64::consts::PI * point.cost).sqrt();
        assert_right(point, 1.0 - outlasts, ());
    }
}

#[test]
fn free_orders_never_give_a_free_cycle() {
    let mut found = distribution(&System::new(0.9999, 1.0, 0.0, 1.0).unwrap(), &[0, 3]);
    for point in found.cdf(&[0.0, 5e-324, 1e-13]).unwrap() {
        assert_right(point, 0.0, ());
    }
}

#[test]
fn a_workshop_without_costs_has_one_step() {
    let mut found = distribution(&System::new(0.5, 1.0, 0.0, 0.0).unwrap(), &TABLE_1);
    assert_eq!(chances(&mut found, &[-1.0, 0.0, 1.0]), [0.0, 1.0, 1.0]);
    assert_eq!(quantiles(&mut found, &[0.01, 0.99]), [0.0, 0.0]);
}

#[test]
fn the_unit_of_money_does_not_matter() {
    let median = |unit: f64| {
        let system = System::new(0.3, 1.0, 30.0 * unit, unit).unwrap();
        quantiles(&mut distribution(&system, &TABLE_1), &[0.5])[0] / unit
    };
    for unit in [1e-300, 1e-7, 1e300] {
        assert_close(median(unit), median(1.0), 1e-8, unit);
    }
}

#[test]
fn bad_points_are_refused() {
    let mut found = distribution(&System::new(0.3, 1.0, 30.0, 1.0).unwrap(), &TABLE_1);
    for level in [0.0, 1.0, -0.5, 95.0, f64::NAN] {
        assert!(found.quantiles(&[0.5, level]).unwrap_err().to_string().contains("no quantile"));
    }
    assert!(found.cdf(&[f64::NAN]).is_err());
}
