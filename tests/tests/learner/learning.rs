use lotwise_core::learner::{Lanes, Learner, NUMBERS, Seasonal, order_size};
use lotwise_core::{Error, Quantity, Real};
use lotwise_tests::{Random, assert_close, log_uniform, numbers, reference, seeded};
use rand::RngExt;

use crate::BAD;

fn matches_the_reference<T: Real>(tolerance: f64) {
    for case in reference("learner") {
        let mut learner = Learner::<T>::new();
        let [demand, exposure] = ["demand", "exposure"].map(|key| numbers(&case.inputs[key]));
        for (demand, exposure) in demand.into_iter().zip(exposure) {
            learner.learn(T::from_f64(demand), T::from_f64(exposure));
        }
        let [periods, order, holding, shortage] =
            ["periods_ahead", "order_cost", "holding_cost", "shortage_cost"]
                .map(|key| T::from_f64(case.input(key)));
        let ahead = learner.forecast(periods, periods);
        let size = order_size(ahead.mean / periods, order, holding, T::from_f64(0.0));
        let min = ahead.gamma().least_min(size, holding / (holding + shortage));
        let excess = ahead.gamma().excess(T::from_f64(min.into()));
        for (key, found) in [
            ("mean", ahead.mean.to_f64()),
            ("variance", ahead.variance.to_f64()),
            ("min", min.into()),
            ("max", (min + size - 1).into()),
            ("excess_at_min", excess.to_f64()),
        ] {
            assert_close(found, case.expected(key), tolerance, (&case.name, key));
        }
    }
}

#[test]
fn both_float_types_match_the_reference() {
    matches_the_reference::<f64>(1e-9);
    matches_the_reference::<f32>(1e-4);
}

/// A usual number, or at times a bad one.
fn any<T: Real>(random: &mut Random, usual: f64) -> T {
    T::from_f64(BAD.get(random.random_range(0..40)).map_or(usual * random.random::<f64>(), |&b| b))
}

fn lanes_equal_single_learners<T: Real, const N: usize>() {
    let (random, mut lanes, mut singles) = (&mut seeded(1), Lanes::new(), [Learner::<T>::new(); N]);
    for _ in 0..500 {
        let demand: [T; N] = std::array::from_fn(|_| any(random, 50.0));
        let exposure = std::array::from_fn(|_| any(random, 2.0));
        lanes.learn(&demand, &exposure);
        for (lane, single) in singles.iter_mut().enumerate() {
            single.learn(demand[lane], exposure[lane]);
            let bits = |learner: Learner<T>| learner.numbers().map(|n| n.to_f64().to_bits());
            assert_eq!(bits(lanes.learner(lane)), bits(*single));
        }
    }
    lanes.set_learner(0, &singles[1]);
    assert_eq!(lanes.learner(0), singles[1]);
    assert!(lanes.learner(N).is_empty());
}

#[test]
fn lanes_have_the_bits_of_single_learners() {
    lanes_equal_single_learners::<f32, 16>();
    lanes_equal_single_learners::<f64, 8>();
    lanes_equal_single_learners::<f64, 3>();
}

fn survives_bad_numbers<T: Real>() {
    let random = &mut seeded(2);
    for _ in 0..300 {
        let mut part = Seasonal::<T>::new();
        for _ in 0..30 {
            let scale = log_uniform(random, 1e-3, 1e12);
            let exposure = log_uniform(random, 1e-7, 1e7);
            part.learn(any(random, scale), any(random, exposure), any(random, 2.0));
            assert_eq!(Learner::from_numbers(part.plain.numbers()), Ok(part.plain));
            let (periods, exposure) = (any(random, 10.0), any(random, 10.0));
            let seasonal = part.outlook().forecast(periods, exposure, any(random, 10.0));
            for ahead in [part.plain.forecast(periods, exposure), seasonal] {
                let (mean, variance) = (ahead.mean.to_f64(), ahead.variance.to_f64());
                assert!(mean >= 0.0 && variance >= mean && variance.is_finite(), "{ahead:?}");
            }
            assert!((0.0..=1.0).contains(&part.outlook().seasonal_share().to_f64()));
        }
    }
}

#[test]
fn bad_numbers_never_reach_a_forecast() {
    survives_bad_numbers::<f32>();
    survives_bad_numbers::<f64>();
}

#[test]
fn a_faulty_period_is_skipped_and_a_return_is_no_demand() {
    let known = Learner::from_guess(5.0_f32, 3.0, 10.0).unwrap();
    let after = |demand, exposure| {
        let mut learner = known;
        learner.learn(demand, exposure);
        learner
    };
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 1e13] {
        assert_eq!([after(bad, 1.0), after(5.0, bad)], [known; 2]);
    }
    assert_eq!([after(5.0, 0.0), after(5.0, -1.0)], [known; 2]);
    assert_eq!(after(-3.0, 1.0), after(0.0, 1.0));
    assert_ne!(after(0.0, 1.0), known);
}

#[test]
fn a_light_guess_gives_way_sooner_than_a_heavy_one() {
    let after_three_periods = |weight| {
        let mut learner = Learner::from_guess(10.0, 6.0, weight).unwrap();
        (0..3).for_each(|_| learner.learn(16.0, 1.0));
        learner.outlook().rate()
    };
    assert!(after_three_periods(1.0) > 14.0 && after_three_periods(100.0) < 11.0);
    assert_eq!(Learner::from_guess(0.0, 0.0, 1.0).unwrap().forecast(1.0, 1.0).mean, 0.0);
    assert_eq!(Learner::from_guess(-1.0, 1.0, 1.0), Err(Error::Negative(Quantity::DemandRate)));
    assert_eq!(Learner::from_guess(1.0, 1.0, 0.0), Err(Error::NotPositive(Quantity::GuessWeight)));
}

#[test]
fn saved_numbers_keep_their_order_and_are_checked() {
    let mut learner = Learner::new();
    learner.learn(4.0, 1.0);
    learner.learn(4.0, 2.0);
    let smoother = |weight: f64| [4.0 - 4.0 / weight, weight, 16.0];
    let expected = [2.98, 2.9, 2.7, 2.2].map(smoother).concat().into_iter().chain([2.0, 1.99]);
    for (found, expected) in learner.numbers().into_iter().zip(expected) {
        assert_close(found, expected, 1e-15, learner);
    }
    for place in 0..NUMBERS {
        for bad in [f64::NAN, f64::INFINITY, -1.0, 1e31] {
            let mut numbers = learner.numbers();
            numbers[place] = bad;
            assert!(Learner::from_numbers(numbers).is_err());
        }
    }
}

#[test]
fn a_part_follows_the_season_only_if_that_predicts_it() {
    let (mut steady, mut seasonal) = (Seasonal::new(), Seasonal::new());
    assert_close(
        steady.outlook().seasonal_share(),
        1.0 / (1.0 + 1_f64.exp()),
        1e-12,
        "no evidence",
    );
    let random = &mut seeded(3);
    for month in 0..36 {
        let index = 1.0 + 0.6 * (f64::from(month) * std::f64::consts::TAU / 12.0).sin();
        steady.learn(random.random_range(90.0..110.0), 1.0, index);
        seasonal.learn(index * random.random_range(90.0..110.0), 1.0, index);
    }
    assert!(steady.outlook().seasonal_share() < 0.01 && seasonal.outlook().seasonal_share() > 0.99);
    assert_close(steady.outlook().forecast(2.0, 2.0, 3.0).mean, 200.0, 0.05, "steady");
    assert_close(seasonal.outlook().forecast(2.0, 2.0, 3.0).mean, 300.0, 0.05, "seasonal");
}
