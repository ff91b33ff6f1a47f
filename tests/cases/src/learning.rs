//! The learner on the reference histories, and its rule over the whole range of forecasts.

use core::fmt::Write;

use lotwise_core::Real;
use lotwise_core::learner::{Forecast, Learner, Review, Seasonal, order_size};

use crate::LEARNER;

/// One part's periods.
#[derive(Debug)]
pub struct History {
    pub name: &'static str,
    pub demand: &'static [f32],
    pub exposure: &'static [f32],
}

/// Means from 1e-3 to 1e7 and shapes from 1e-6 to 1e7, which reach each of the gamma's methods.
pub fn forecasts<T: Real>() -> impl Iterator<Item = Forecast<T>> {
    let shapes = [1e-6, 1e-3, 0.1, 0.45, 0.9, 3.0, 9.0, 29.0, 31.0, 400.0, 1e5, 1e7];
    [1e-3, 0.3, 12.0, 900.0, 1e5, 1e7].into_iter().flat_map(move |mean| {
        let possible = shapes.into_iter().filter(move |&shape| shape <= mean);
        possible
            .map(move |shape| Forecast::new(T::from_f64(mean), T::from_f64(mean * mean / shape)))
    })
}

#[inline(never)]
pub fn run_in<T: Real>(out: &mut dyn Write) {
    let (precision, number) = (core::any::type_name::<T>(), T::from_f64);
    for history in LEARNER {
        let learned = Learner::from_guess(number(9.0), number(4.0), number(2.0)).map(|guess| {
            let mut part = Seasonal { plain: guess, seasonal: guess };
            let seasons = [0.7, 1.0, 1.3].into_iter().cycle();
            for ((&demand, &exposure), index) in
                history.demand.iter().zip(history.exposure).zip(seasons)
            {
                part.learn(number(demand.into()), number(exposure.into()), number(index));
            }
            (part.plain.numbers(), part.outlook().forecast(number(2.5), number(2.5), number(3.0)))
        });
        writeln!(out, "{precision} learn '{}': {learned:?}", history.name).unwrap();
    }
    for ahead in forecasts::<T>() {
        let size = order_size(ahead.mean, number(30.0), number(1.0), number(0.0));
        let review = Review::new(
            Forecast::new(ahead.mean * number(0.75), ahead.variance * number(0.7)),
            ahead,
        );
        let rules = [0.3, 0.01, 1e-5].map(|allowed| {
            let min = review.covered().least_min(size, number(allowed));
            let excess = review.covered().excess(number(min.into()));
            (min, excess, review.share_missed(min, min.saturating_add(size - 1)))
        });
        writeln!(out, "{precision} gamma {ahead:?}: {rules:?}").unwrap();
    }
}
