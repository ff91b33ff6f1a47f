use lotwise_core::Real;
use lotwise_core::learner::Forecast;
use lotwise_tests::{Random, assert_close, log_uniform, seeded};
use rand::RngExt;

use crate::BAD;

/// The documented bounds hold down to this chance.
const LEAST_CHANCE: f64 = 1e-9;

/// A mean, a variance and a level from the documented range, which `f32` holds exactly.
fn draw(random: &mut Random) -> [f64; 3] {
    let mean = log_uniform(random, 1e-3, 1e7);
    let range = if random.random() { (1e-6, 1e7) } else { (0.1, 100.0) };
    let shape = log_uniform(random, range.0, range.1);
    let level = match random.random_range(0..3) {
        0 => mean / shape * log_uniform(random, 1e-6, 25.0),
        1 => mean * random.random_range(0.0..3.0),
        _ => (mean + mean / shape.sqrt() * random.random_range(-7.0..9.0)).abs(),
    };
    [mean, mean * mean / shape, level].map(|number| f64::from(number as f32))
}

#[test]
fn f32_keeps_its_bound_against_f64() {
    let random = &mut seeded(1);
    for _ in 0..300_000 {
        let case @ [mean, variance, level] = draw(random);
        let exact = Forecast::new(mean, variance).gamma();
        let rough = Forecast::new(mean as f32, variance as f32).gamma();
        if exact.chance_above(level) >= LEAST_CHANCE {
            let (excess, chance) = (rough.excess(level as f32), rough.chance_above(level as f32));
            assert_close(excess.into(), exact.excess(level), 1e-4, case);
            assert_close(chance.into(), exact.chance_above(level), 1e-4, case);
        }
    }
}

/// The reference is mpmath's incomplete gamma function, in 50 digits.
#[test]
fn f64_keeps_its_bound_against_fifty_digits() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/reference/gamma.json");
    let cases: Vec<[f64; 5]> = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert!(cases.len() > 200);
    for case @ [mean, variance, level, chance, excess] in cases {
        let gamma = Forecast::new(mean, variance).gamma();
        assert_close(gamma.chance_above(level), chance, 1e-10, case);
        assert_close(gamma.excess(level), excess, 1e-10, case);
    }
}

fn answers_bad_numbers<T: Real>() {
    let numbers = || BAD.into_iter().chain([1e-11, 3.0, 1e4]).map(T::from_f64);
    for (mean, variance) in numbers().flat_map(|mean| numbers().map(move |other| (mean, other))) {
        let gamma = Forecast::new(mean, variance).gamma();
        for number in numbers() {
            let (chance, excess) = (gamma.chance_above(number), gamma.excess(number));
            assert!((0.0..=1.0).contains(&chance.to_f64()), "{gamma:?} at {number}");
            assert!(excess.to_f64() >= 0.0, "{gamma:?} at {number}");
            for size in [0, 7, u32::MAX] {
                let short = gamma.share_short(gamma.least_min(size, number), size);
                assert!((0.0..=1.0).contains(&short.to_f64()), "{gamma:?} at {number}");
            }
        }
    }
}

#[test]
fn bad_numbers_give_no_nan() {
    answers_bad_numbers::<f32>();
    answers_bad_numbers::<f64>();
}

#[test]
fn no_demand_needs_no_stock() {
    let gamma = Forecast::new(0.0, 0.0).gamma();
    assert_eq!((gamma.excess(0.0), gamma.excess(-2.0), gamma.least_min(1, 1e-6)), (0.0, 2.0, 0));
}
