//! The controller's own books, event by event.

use std::collections::VecDeque;

use lotwise_core::controller::{Event, MAX_SIZED_JOBS, Rates, Settings};
use lotwise_core::min_max::{Packing, Rule};
use lotwise_core::{Error, Policy};
use lotwise_tests::seeded;
use rand::RngExt;

use crate::{Subject, workspace};

const MEDIUM: Rates<f32> = Rates { arrival_rate: 0.6, service_rate: 1.0 };

/// The reference shop `medium`, with a clock that counts hours.
fn medium(cells: &mut [f32]) -> Subject<'_> {
    let mut settings = Settings::new(30.0, 1.0, 1.0);
    settings.shortage_cost = Some(5.0);
    let mut controller = Subject::new(settings, MEDIUM, cells).unwrap();
    controller.guess_lead_time(20.0, 0.0).unwrap();
    controller
}

/// The same with a rule that orders 10 whenever nothing is there or on order.
fn ordering_tens(cells: &mut [f32]) -> Subject<'_> {
    let mut controller = medium(cells);
    controller.follow_rule(Rule::new(&[[0, 1, 10]]).unwrap()).unwrap();
    controller
}

/// Has an order placed, and delivers it in these parts, each after its hours.
fn supply(controller: &mut Subject<'_>, parts: &[(u32, u32)]) {
    let start = controller.state().clock.unwrap_or(0);
    assert_eq!(controller.handle(Event::StockCounted(0), start), Ok(Some(10)));
    for &(units, hours) in parts {
        controller.handle(Event::Delivered(Some(units)), start + hours).unwrap();
    }
}

#[test]
fn jobs_keep_their_units_and_a_queue_too_long_for_that_keeps_its_total() {
    let (mut cells, mut random, mut jobs) = (workspace(), seeded(1), VecDeque::new());
    let mut controller = medium(&mut cells);
    let (mut stock, mut is_exact, mut long_spells) = (1_000_000, true, 0);
    controller.handle(Event::StockCounted(stock), 0).unwrap();
    for step in 0..20_000 {
        let is_growing = step % 500 < 100;
        if jobs.is_empty() || random.random_bool(if is_growing { 0.7 } else { 0.4 }) {
            jobs.push_back([1, 1, 2, 50][random.random_range(0..4)]);
            controller.handle(Event::JobArrivedFor(jobs[jobs.len() - 1]), step).unwrap();
        } else {
            stock -= jobs.pop_front().unwrap();
            controller.handle(Event::JobFinished, step).unwrap();
        }
        long_spells += u32::from(is_exact && jobs.len() > MAX_SIZED_JOBS);
        is_exact = jobs.is_empty() || is_exact && jobs.len() <= MAX_SIZED_JOBS;
        let (state, need) = (controller.state(), jobs.iter().sum::<u32>());
        assert_eq!(state.shop.stock - state.need(), stock - need);
        assert!(!is_exact || state.need() == need);
    }
    assert!(long_spells > 10);
}

#[test]
fn a_recount_drops_the_oldest_jobs() {
    let mut cells = workspace();
    let mut controller = medium(&mut cells);
    for units in (1..=30).chain([7; 10]) {
        controller.handle(Event::JobArrivedFor(units), 0).unwrap();
    }
    for (jobs, need) in [(12, 129), (3, 21), (5, 23), (0, 0)] {
        controller.handle(Event::QueueCounted(jobs), 0).unwrap();
        assert_eq!(controller.state().need(), need);
    }
}

#[test]
fn a_job_gets_its_units_under_a_policy_too() {
    let mut controller = Subject::new(Settings::new(30.0, 1.0, 1.0), MEDIUM, &mut []).unwrap();
    assert_eq!(controller.handle(Event::StockCounted(3), 0), Ok(None));
    assert_eq!(controller.handle(Event::JobArrivedFor(50), 0), Ok(Some(47)));
}

#[test]
fn a_part_of_an_order_counts_for_its_share_of_the_lead_time() {
    let mut cells = workspace();
    let mut controller = ordering_tens(&mut cells);
    (0..100).for_each(|_| supply(&mut controller, &[(9, 20), (1, 40)]));
    let lead_time = controller.state().lead_time;
    assert!((lead_time.mean - 22.0).abs() < 0.1 && (lead_time.sd() - 6.0).abs() < 0.2);
}

#[test]
fn two_surprises_in_a_row_change_the_lead_time_and_one_only_nudges_it() {
    let mut cells = workspace();
    let mut controller = ordering_tens(&mut cells);
    let mut mean_after = |lead_times: &[u32]| {
        lead_times.iter().for_each(|&hours| supply(&mut controller, &[(10, hours)]));
        controller.state().lead_time.mean
    };
    assert_eq!(mean_after(&[20; 30]), 20.0);
    assert_eq!(mean_after(&[40, 40]), 40.0);
    assert_eq!(mean_after(&[40; 30]), 40.0);
    assert!((40.0..42.0).contains(&mean_after(&[80, 40])));
}

#[test]
fn an_overdue_order_raises_the_min_unless_it_has_been_overtaken() {
    let min_at = |hours, is_overtaken| {
        let mut cells = workspace();
        let mut controller = medium(&mut cells);
        controller.plan(u32::MAX);
        for stock in [13, 5] {
            assert_eq!(controller.handle(Event::StockCounted(stock), 0), Ok(Some(8)));
        }
        if is_overtaken {
            controller.handle(Event::OrderDelivered { number: 2, units: None }, 20).unwrap();
        }
        controller.handle(Event::StockCounted(100), hours).unwrap();
        controller.plan(u32::MAX);
        controller.rule().unwrap().levels(0)[0]
    };
    assert_eq!([min_at(21, false), min_at(40, true)], [14, 14]);
    assert!(min_at(40, false) > 24);
    assert_eq!(min_at(1000, false), min_at(60, false));
}

#[test]
fn a_price_does_not_disturb_a_plan() {
    let mut cells = workspace();
    let rules = [0, 3, 9, 40, 200].map(|steps| {
        let mut controller = medium(&mut cells);
        assert!(!controller.plan(steps) && controller.rule().is_none());
        controller.price(Policy::new(&[0, 24, 3]).unwrap()).unwrap();
        assert!(controller.plan(u32::MAX));
        controller.rule().unwrap().rows().to_vec()
    });
    assert!(rules.iter().all(|rows| *rows == rules[0]));
}

#[test]
fn a_state_is_restored_whole_and_units_on_order_alone_become_an_order() {
    let (mut cells, mut other_cells) = (workspace(), workspace());
    let mut controller = medium(&mut cells);
    let events = [
        Event::JobArrivedFor(5),
        Event::Delivered(None),
        Event::JobFinished,
        Event::JobArrivedFor(9),
    ];
    for (event, hours) in events.into_iter().zip([0, 50, 51, 52]) {
        controller.handle(event, hours).unwrap();
        controller.plan(u32::MAX);
    }
    controller.set_clock(99);
    let mut other = Subject::new(Settings::new(1.0, 2.0, 3.0), MEDIUM, &mut other_cells).unwrap();
    other
        .follow_rule(Rule::new(&[[0, 1, 2]]).unwrap().packed(Packing::new(4, 2).unwrap()))
        .unwrap();
    assert_eq!(other.handle(Event::JobArrived, 0), Ok(Some(4)));
    let mut state = controller.state().clone();
    other.restore_from(&state).unwrap();
    assert_eq!(*other.state(), state);

    state.shop.on_order = 777;
    other.restore(state.clone()).unwrap();
    assert!(matches!(other.state().open_orders(), [order] if order.outstanding == 777));
    let mut cramped = Subject::new(Settings::new(1.0, 2.0, 3.0), MEDIUM, &mut []).unwrap();
    assert!(matches!(cramped.restore(state), Err(Error::BufferTooShort { .. })));
}
