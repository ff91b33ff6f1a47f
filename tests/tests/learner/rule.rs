use lotwise_core::learner::{Forecast, Review, order_size};
use lotwise_tests::{Random, assert_close, log_uniform, seeded};
use rand::RngExt;
use rand_distr::{Distribution, Gamma};

use crate::BAD;

/// A forecast, an order size and an allowed share.
fn draw(random: &mut Random) -> (Forecast<f64>, u32, f64) {
    let mean = log_uniform(random, 1e-3, 1e7);
    let ahead = Forecast::new(mean, mean * log_uniform(random, 1.0, 1e5));
    let size = (log_uniform(random, 1e-3, 30.0) * ahead.deviation()) as u32 + 1;
    (ahead, size, (-random.random_range(0.05..14.0_f64)).exp())
}

#[test]
fn the_min_is_the_least_that_is_enough_from_any_hint() {
    let random = &mut seeded(1);
    for _ in 0..20_000 {
        let case @ (ahead, size, allowed) = draw(random);
        let gamma = ahead.gamma();
        let min = gamma.least_min(size, allowed);
        let short = |min: u32| {
            let (min, size) = (f64::from(min), f64::from(size));
            (gamma.excess(min) - gamma.excess(min + size)) / size
        };
        assert!(short(min) <= allowed * (1.0 + 1e-7), "{case:?}");
        assert!(min == 0 || short(min - 1) > allowed * (1.0 - 1e-7), "{case:?}");
        for hint in [0, min, min + 9, u32::MAX] {
            assert_eq!(gamma.least_min_near(size, allowed, hint), min, "{case:?} from {hint}");
        }
    }
}

#[test]
fn f32_finds_nearly_the_same_min() {
    let random = &mut seeded(2);
    for _ in 0..20_000 {
        let case @ (ahead, size, allowed) = draw(random);
        let rough = Forecast::new(ahead.mean as f32, ahead.variance as f32).gamma();
        let (found, min) =
            (rough.least_min(size, allowed as f32), ahead.gamma().least_min(size, allowed));
        let room = 1.0
            + 1e-6 * f64::from(min)
            + 0.005 * ahead.deviation().max(f64::from(min) - ahead.mean);
        assert!(f64::from(found.abs_diff(min)) <= room, "{found} is not {min}, for {case:?}");
    }
}

#[test]
fn a_lead_time_that_varies_adds_its_spread() {
    let ahead = Forecast::new(30.0, 50.0);
    assert_eq!(ahead.with_lead_time_spread(10.0, 0.5), Forecast::new(30.0, 75.0));
    assert_eq!(ahead.with_lead_time_spread(f64::NAN, 0.5), ahead);
}

#[test]
fn an_order_is_at_least_one_unit() {
    assert_eq!(order_size(0.6, 30.0, 1.0, 1.6), 8);
    assert_eq!(order_size(1.0, 30.0, 0.0, 0.0), u32::MAX);
    for rate in [0.0, -1.0, f64::NAN] {
        assert_eq!(order_size(rate, 30.0, 1.0, 0.0), 1);
    }
}

/// The share missed over many periods of gamma demand, with a review in each.
fn simulated(mean: f64, variance: f64, lead_time: usize, min: u32, max: u32) -> f64 {
    let (random, periods) = (&mut seeded(3), 200_000);
    let demand = Gamma::new(mean * mean / variance, variance / mean).unwrap();
    let (mut stock, mut position, mut missed) = (f64::from(max), f64::from(max), 0.0);
    let mut due = std::collections::VecDeque::from(vec![0.0; lead_time]);
    for _ in 0..periods {
        let order = if position < f64::from(min) { f64::from(max) - position } else { 0.0 };
        due.push_back(order);
        stock += due.pop_front().unwrap();
        let wanted = demand.sample(random);
        missed += (wanted - stock.max(0.0)).max(0.0);
        (stock, position) = (stock - wanted, position + order - wanted);
    }
    missed / (mean * f64::from(periods))
}

#[test]
fn the_share_missed_matches_a_simulation() {
    for case @ (mean, variance, lead_time, min, max) in [
        (10.0, 30.0, 3, 50, 50),
        (10.0, 30.0, 3, 42, 70),
        (10.0, 30.0, 0, 5, 60),
        (10.0, 400.0, 2, 90, 130),
        (100.0, 900.0, 1, 200, 230),
    ] {
        let over = |periods: usize| Forecast::new(mean * periods as f64, variance * periods as f64);
        let expected = Review::new(over(lead_time), over(lead_time + 1)).share_missed(min, max);
        let found = simulated(mean, variance, lead_time, min, max);
        assert_close(expected, found, 0.05, case);
    }
}

#[test]
fn a_review_answers_any_numbers_with_a_share() {
    let ahead = Forecast::new(30.0, 90.0);
    assert_eq!(Review::new(ahead, ahead).share_missed(40, 49), ahead.gamma().share_short(40, 10));
    for (mean, variance) in BAD.into_iter().flat_map(|mean| BAD.map(|other| (mean, other))) {
        let odd = Forecast::new(mean as f32, variance as f32);
        let usual = Forecast::new(30.0, 90.0);
        for review in [Review::new(odd, usual), Review::new(usual, odd)] {
            for (min, max) in [(0, 0), (9, 3), (20, 50), (0, u32::MAX)] {
                assert!((0.0..=1.0).contains(&review.share_missed(min, max)), "{review:?}");
            }
        }
    }
}
