//! The cost of a busy cycle: the core's moments and transform, and the host's distribution.

mod distribution;
mod uniformized;

use lotwise_core::cycle::{self, Moments};
use lotwise_core::g_related::{self, StockMatrix};
use lotwise_core::{Error, Matrices, Policy, Quantity, Real, System};
use lotwise_tests::{Random, assert_close, numbers, random_sizes, random_system};
use lotwise_tests::{reference, seeded};

const TABLE_1: [u32; 12] = [0, 4, 5, 6, 7, 8, 8, 9, 8, 7, 7, 8];

fn room<T: Real>(policy: Policy<'_>) -> Vec<T> {
    vec![T::from_f64(0.0); Matrices::<T, 6>::slice_len(policy.largest_size())]
}

fn moments<T: Real>(system: &System<T>, policy: Policy<'_>) -> Moments<T> {
    let mut room = room(policy);
    let found = cycle::moments(system, policy, Matrices::from_slice(&mut room), &mut |_| ());
    found.unwrap().stationary()
}

fn transform<T: Real>(system: &System<T>, policy: Policy<'_>, s: T) -> T {
    let mut room = room(policy);
    let found = cycle::transform(system, policy, s, Matrices::from_slice(&mut room), &mut |_| ());
    found.unwrap().stationary()
}

fn cost_per_product(system: &System<f64>, policy: Policy<'_>) -> f64 {
    let price = g_related::evaluate(system, policy, Matrices::from_slice(&mut room(policy)));
    price.unwrap().cost_per_product
}

fn for_random_cases(seed: u64, count: u32, check: impl Fn(&System<f64>, Policy<'_>, &mut Random)) {
    let mut random = seeded(seed);
    for _ in 0..count {
        let (system, sizes) = (random_system(&mut random), random_sizes(&mut random, 14, 10));
        check(&system, Policy::new(&sizes).unwrap(), &mut random);
    }
}

/// The system in `f32`, and the very same numbers in `f64`.
fn in_both_precisions(system: &System<f64>) -> (System<f32>, System<f64>) {
    let [a, b, c, d] =
        [System::arrival_rate, System::service_rate, System::order_cost, System::holding_cost]
            .map(|number| number(system) as f32);
    (System::new(a, b, c, d).unwrap(), System::new(a.into(), b.into(), c.into(), d.into()).unwrap())
}

/// A step in s that is small beside the scale on which the transform bends.
fn small_step(moments: Moments<f64>) -> f64 {
    1e-3 * moments.mean / (moments.variance + moments.mean.powi(2))
}

/// The first two derivatives at 0 of −`f` and `f`, from one side.
fn derivatives(f: impl Fn(f64) -> f64, step: f64) -> (f64, f64) {
    let values = [0.0, 1.0, 2.0, 3.0, 4.0].map(|steps| f(steps * step));
    let combine = |weights: [f64; 5]| weights.iter().zip(values).map(|(w, v)| w * v).sum::<f64>();
    let slope = combine([25.0, -48.0, 36.0, -16.0, 3.0]) / (12.0 * step);
    (slope, combine([35.0, -104.0, 114.0, -56.0, 11.0]) / (12.0 * step * step))
}

fn entries(matrix: StockMatrix<'_, f64>) -> Vec<f64> {
    let most = matrix.most_stock();
    (1..=most).flat_map(|start| (0..=most).map(move |end| matrix.entry(start, end))).collect()
}

#[test]
fn moments_and_transform_match_the_reference() {
    for case in reference("cycle") {
        let (system, policy) = (case.system(), case.policy());
        let found = moments(&system, policy);
        assert_close(found.mean, case.expected("mean"), 1e-9, &case.name);
        assert_close(found.variance, case.expected("variance"), 1e-9, &case.name);
        for (s, lst) in numbers(&case.inputs["lst_at"]).iter().zip(numbers(&case.expect["lst"])) {
            assert_close(transform(&system, policy, *s), lst, 1e-9, (&case.name, s));
        }
    }
}

#[test]
fn the_mean_is_the_cost_of_a_cycles_products() {
    for_random_cases(1, 300, |system, policy, _| {
        let expected = cost_per_product(system, policy) / system.slack();
        assert_close(moments(system, policy).mean, expected, 1e-10, (system, policy));
    });
}

#[test]
fn the_transform_starts_at_one_and_its_derivatives_are_the_moments() {
    for_random_cases(2, 100, |system, policy, _| {
        assert_eq!(transform(system, policy, 0.0), 1.0);
        let found = moments(system, policy);
        let step = small_step(found) * system.slack().max(0.1);
        let (mean, square) = derivatives(|s| transform(system, policy, s), step);
        assert_close(mean, found.mean, 1e-6, (system, policy));
        assert_close(square, found.variance + found.mean.powi(2), 1e-3, (system, policy));
    });
}

#[test]
fn each_starting_stock_has_its_own_moments() {
    for case in reference("cycle") {
        let (system, policy) = (case.system(), case.policy());
        let mut cells = room(policy);
        let found = cycle::moments(&system, policy, Matrices::from_slice(&mut cells), &mut |_| ());
        let found = found.unwrap();
        for stock in found.stocks() {
            let from_stock = |s| {
                let mut cells = room(policy);
                let room = Matrices::from_slice(&mut cells);
                cycle::transform(&system, policy, s, room, &mut |_| ())?.from_stock(stock)
            };
            let given = found.from_stock(stock).unwrap();
            let (mean, square) = derivatives(|s| from_stock(s).unwrap(), small_step(given));
            assert_close(given.mean, mean, 1e-8, (&case.name, stock));
            assert_close(given.variance + mean * mean, square, 1e-5, (&case.name, stock));
        }
        assert_eq!(found.from_stock(99), Err(Error::NoSuchStock { stock: 99 }));
    }
}

#[test]
fn each_level_has_g_as_its_transform_at_zero_and_expected_costs_as_its_slope() {
    for case in reference("cycle") {
        let (system, policy) = (case.system(), case.policy());
        let (mut cells, mut chances, mut costs) = (room(policy), Vec::new(), Vec::new());
        let visit =
            &mut |passage: g_related::Passage<f64>| chances.push(entries(passage.chances()));
        g_related::solve(&system, policy, Matrices::from_slice(&mut cells), visit).unwrap();
        let visit = &mut |level: StockMatrix<f64>| costs.push(entries(level));
        cycle::moments(&system, policy, Matrices::from_slice(&mut cells), visit).unwrap();

        let step = small_step(moments(&system, policy));
        let levels = [0.0, 1.0, 2.0, 3.0, 4.0].map(|steps| {
            let mut levels = Vec::new();
            let visit = &mut |level: StockMatrix<f64>| levels.extend(entries(level));
            let room = Matrices::from_slice(&mut cells);
            cycle::transform(&system, policy, steps * step, room, visit).unwrap();
            levels
        });
        assert_eq!(levels[0].len(), costs.concat().len());
        for (index, (chance, cost)) in chances.concat().into_iter().zip(costs.concat()).enumerate()
        {
            let (slope, _) = derivatives(|s| levels[(s / step).round() as usize][index], step);
            assert!((levels[0][index] - chance).abs() < 1e-13, "{}", case.name);
            assert!((slope - cost).abs() < 1e-7, "{}: {slope} is not {cost}", case.name);
        }
    }
}

#[test]
fn single_precision_is_close_to_double() {
    let mut random = seeded(3);
    for _ in 0..100 {
        let (single, double) = in_both_precisions(&random_system(&mut random));
        let sizes = random_sizes(&mut random, 64, 10);
        let policy = Policy::new(&sizes).unwrap();
        let (rough, fine) = (moments(&single, policy), moments(&double, policy));
        assert_close(rough.mean.into(), fine.mean, 5e-5, (single, policy));
        assert_close(rough.variance.into(), fine.variance, 5e-5, (single, policy));
        let s = (lotwise_tests::log_uniform(&mut random, 1e-3, 10.0) / fine.mean) as f32;
        let expected = transform(&double, policy, s.into());
        assert_close(transform(&single, policy, s).into(), expected, 5e-5, (single, policy, s));
    }
}

#[test]
fn one_unit_at_a_time_has_closed_forms_at_every_load() {
    for load in [1e-300, 1e-12, 0.5, 1.0 - 1e-6, 1.0 - 1e-12, 1.0 - f64::EPSILON / 2.0] {
        // With free orders the cost is the length of a busy period.
        let (system, slack) = (System::new(load, 1.0, 0.0, 1.0).unwrap(), 1.0 - load);
        let policy = Policy::new(&[0, 1]).unwrap();
        let found = moments(&system, policy);
        assert_close(found.mean, 1.0 / slack, 1e-12, load);
        assert_close(found.variance, (1.0 + load) / slack.powi(3), 1e-12, load);
        for s in [1e-30, 1e-9, 1.0, 1e9] {
            let root = (slack * slack + s * (2.0 + 2.0 * load + s)).sqrt();
            let expected = 2.0 / (1.0 + load + s + root);
            assert_close(transform(&system, policy, s), expected, 1e-12, (load, s));
        }
    }
}

#[test]
fn extreme_loads_keep_their_digits() {
    for sizes in [&TABLE_1[..], &[9, 2, 3, 2], &[0, 3, 14, 2, 11, 5], &[40]] {
        let policy = Policy::new(sizes).unwrap();
        for load in [1e-9, 1.0 - 1e-5, 1.0 - 6e-8] {
            let (single, double) = in_both_precisions(&System::new(load, 1.0, 30.0, 1.0).unwrap());
            let (rough, fine) = (moments(&single, policy), moments(&double, policy));
            assert_close(rough.mean.into(), fine.mean, 5e-5, (load, policy));
            assert_close(rough.variance.into(), fine.variance, 5e-5, (load, policy));
        }
        for load in [1e-100, 1.0 - 1e-9, 1.0 - 1e-15] {
            let system = System::new(load, 1.0, 30.0, 1.0).unwrap();
            let expected = cost_per_product(&system, policy) / system.slack();
            assert_close(moments(&system, policy).mean, expected, 1e-10, (load, policy));
            assert_eq!(transform(&system, policy, 0.0), 1.0);
        }
    }
}

#[test]
fn the_transform_falls_from_one_to_zero() {
    for_random_cases(4, 30, |system, policy, _| {
        let arguments = [0.0, 5e-324, 1e-200, 1e-12, 1e-3, 1.0, 1e3, 1e100, 1e200, f64::MAX];
        let values = arguments.map(|s| transform(system, policy, s));
        assert!(values.is_sorted_by(|a, b| a >= b), "{values:?} for {system:?}, {policy:?}");
        assert!(values[0] == 1.0 && (0.0..1e-100).contains(&values[9]), "{values:?}");
    });
}

#[test]
fn bad_input_gets_a_typed_error() {
    let policy = Policy::new(&TABLE_1).unwrap();
    let system = System::new(0.3_f32, 1.0, 1e30, 1.0).unwrap();
    let mut cells = room(policy);
    let mut refusal = |s| {
        let room = Matrices::from_slice(&mut cells);
        cycle::transform(&system, policy, s, room, &mut |_| ()).unwrap_err()
    };
    assert_eq!(refusal(-0.1), Error::Negative(Quantity::TransformArgument));
    assert_eq!(refusal(f32::NAN), Error::NotFinite(Quantity::TransformArgument));
    let too_large = cycle::moments(&system, policy, Matrices::from_slice(&mut cells), &mut |_| ());
    assert_eq!(too_large.unwrap_err(), Error::Overflow);
}
