use super::calendar::Calendar;
use super::safety::Safety;
use super::{Trend, season};
use crate::{Advice, AdviceOptions, History, Inputs, Shop, TimeUnit, advise};

fn advice(period: TimeUnit, units: &[f64], change: impl Fn(Inputs) -> Inputs) -> Advice {
    let terms = Inputs::default().order_cost(50.0).holding_cost(0.02).lead_time(14.0);
    let shop = Shop::new(&change(terms.history(History::new(period, units)))).unwrap();
    advise(&shop, &AdviceOptions::for_catalogue()).unwrap()
}

fn monthly(units: &[f64]) -> Advice {
    advice(TimeUnit::Month, units, |terms| terms)
}

/// Numbers from 0 to 1 with no pattern.
fn noise(place: usize) -> f64 {
    ((place as f64 * 12.9898).sin() * 43_758.545).rem_euclid(1.0)
}

#[test]
fn the_track_record_does_not_see_the_periods_that_it_is_judged_on() {
    // Stock in the last month can only have come from earlier forecasts.
    let mut units = vec![100.0; 24];
    let calm = monthly(&units).track_record.unwrap();
    units[23] = 2000.0;
    let surprised = monthly(&units).track_record.unwrap();
    assert!(calm.advice.service_level > Some(0.94) && surprised.advice.service_level < Some(0.75));
    assert_eq!((calm.advised, calm.days.round()), (8, 243.0));
}

#[test]
fn odd_histories_get_a_sensible_rule_and_a_warning() {
    let mut mistyped = [2.0; 12];
    mistyped[7] = 9e7;
    for (units, most, warning) in [
        (&[40.0][..], 400, "history is short"),
        (&[40.0, 50.0], 400, "history is short"),
        (&[9.0, 12.0, -30.0, 8.0, 11.0, -15.0], 150, "negative"),
        (&mistyped, 40, "mistyped"),
    ] {
        let found = monthly(units);
        let [min, max] = found.best().rule.levels();
        assert!(min <= max && (1..most).contains(&max), "{found}");
        assert!(found.warnings().concat().contains(warning) && !found.to_string().contains("NaN"));
    }
}

#[test]
fn a_silence_ends_the_orders_only_if_it_breaks_the_parts_habit() {
    let trend = |units: &[f64]| monthly(units).forecast.unwrap().trend;
    assert_eq!(trend(&[[50.0; 9], [0.0; 9]].concat()), Trend::Stopped);
    assert_ne!(trend(&[5.0, 0.0, 0.0, 0.0, 0.0, 0.0].repeat(4)), Trend::Stopped);
    let summers = [[0.0; 3], [80.0; 3], [80.0; 3], [80.0; 3]].concat();
    assert_ne!(trend(&[&summers.repeat(6)[3..], &[0.0; 3]].concat()), Trend::Stopped);
}

#[test]
fn noise_is_no_season() {
    let parts = |peak: f64| -> Vec<Vec<f64>> {
        let units = |part: usize, month: usize| {
            10.0 * noise(99 * part + month) + if month % 12 == 10 { peak } else { 0.0 }
        };
        (0..6).map(|part| (0..26).map(|month| units(part, month)).collect()).collect()
    };
    let index = |parts: &[Vec<f64>]| {
        season::index(&parts.iter().map(Vec::as_slice).collect::<Vec<_>>(), 26, 12)
    };
    assert_eq!([index(&parts(0.0)), index(&parts(0.0)[..1])], [None, None]);
    assert!(index(&parts(30.0)).unwrap()[10] > 3.0 && index(&parts(30.0)[..1]).unwrap()[10] > 3.0);
}

#[test]
fn a_monthly_spike_is_learned_by_the_month() {
    let mut days: Vec<f64> = (0..730).map(|day| (4.0 * noise(day)).round()).collect();
    let calendar = |days: &[f64]| Calendar::new(&[&History::new(TimeUnit::Day, days)]);
    assert_eq!(calendar(&days).period_days(), 7.0);
    for month in 0..24 {
        days[(30.44 * month as f64 + 3.0 * noise(month)) as usize] +=
            900.0 + 200.0 * noise(month + 50);
    }
    assert_eq!(calendar(&days).period_days(), 30.4375);
    // One spike must be covered, and never two.
    let found = advice(TimeUnit::Day, &days, |terms| terms.order_cost(0.0).review(7.0));
    assert!((900..1400).contains(&found.best().rule.levels()[0]), "{found}");
}

#[test]
fn a_capacity_limits_the_max_and_shows_what_that_costs() {
    for is_steady in [false, true] {
        let units = [90.0, 130.0, 70.0, 110.0, 140.0, 60.0, 100.0];
        let found = advice(TimeUnit::Month, &units, |terms| {
            terms.steady(is_steady).capacity(50).pack_size(5)
        });
        assert!(found.best().rule.levels()[1] + 4 <= 50, "{found}");
        assert!(
            found.best().service_level < found.unlimited.as_ref().unwrap().service_level - 0.02
        );
        assert!(found.warnings().concat().contains("capacity limits the max"));
    }
}

#[test]
fn large_demand_that_recurs_is_no_slip() {
    let found = monthly(&[2.0, 2.0, 2.0, 30_000.0].repeat(3));
    assert!(found.best().rule.levels()[1] > 10_000 && found.warnings().is_empty(), "{found}");
}

#[test]
fn more_safety_is_worth_more_after_a_large_correction() {
    let safety = Safety { chosen: 4.0, correction: 3.0 };
    assert_eq!([1.0, 2.0, 4.0].map(|tried| safety.worth(tried)), [0.25, 0.5, 1.0]);
}
