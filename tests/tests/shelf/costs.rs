//! A bin against the best fixed rule in hindsight, and against its service level.

use std::collections::VecDeque;

use lotwise_core::shelf::{Event, Goal};

use crate::streams::{END, SETTLED, Stream};
use crate::{HOUR, LEAD_HOURS, MONDAY, ORDER_COST, SHORTAGE_COST, Shop, seeds};

const FIRST_STOCK: u32 = 40;

#[derive(Default)]
struct Outcome {
    cost: f64,
    wanted: u32,
    served: u32,
}

/// Keeps its own books. `decide` is told each event, its time and the position after it.
fn run(requests: &[(u32, u32)], mut decide: impl FnMut(Event, u32, i32) -> u32) -> Outcome {
    let (mut outcome, mut coming) = (Outcome::default(), VecDeque::<(u32, u32)>::new());
    let (mut net, mut position, mut clock) = (FIRST_STOCK as i32, FIRST_STOCK as i32, MONDAY);
    let mut requests = requests.iter().chain([&(END, 0)]).peekable();
    while let Some(&&(asked_at, wanted)) = requests.peek() {
        let delivery = coming.front().copied().filter(|&(due, _)| due <= asked_at);
        let now = delivery.map_or(asked_at, |(due, _)| due);
        let hourly = f64::from(net).max(-f64::from(net) * f64::from(SHORTAGE_COST));
        outcome.cost += hourly * f64::from(now.max(SETTLED) - clock.max(SETTLED)) / f64::from(HOUR);
        clock = now;
        let event = if let Some((_, units)) = delivery {
            coming.pop_front();
            net += units as i32;
            Event::Delivered(Some(units))
        } else {
            requests.next();
            if now >= SETTLED {
                outcome.wanted += wanted;
                outcome.served += wanted.min(net.max(0) as u32);
            }
            (net, position) = (net - wanted as i32, position - wanted as i32);
            Event::Wanted(wanted)
        };
        let units = decide(event, now, position);
        if units > 0 {
            coming.push_back((now + LEAD_HOURS * HOUR, units));
            position += units as i32;
            outcome.cost += if now >= SETTLED { ORDER_COST.into() } else { 0.0 };
        }
    }
    outcome
}

fn run_bin(stream: Stream, requests: &[(u32, u32)], goal: Goal) -> (Outcome, Shop) {
    let mut shop = Shop::new(goal, stream.calendar());
    assert_eq!(shop.tell(Event::Counted(FIRST_STOCK)), None);
    let outcome = run(requests, |event, now, _| {
        shop.now = now;
        shop.tell(event).map_or(0, |order| order.units)
    });
    (outcome, shop)
}

/// Moves the min and the max by up to three at a time, for as long as that saves anything.
fn best_fixed_cost(requests: &[(u32, u32)]) -> f64 {
    let mut costs = std::collections::BTreeMap::new();
    let mut cost_of = |(min, max): (i32, i32)| {
        let decide = |_, _, position| if position < min { (max - position) as u32 } else { 0 };
        *costs.entry((min, max)).or_insert_with(|| run(requests, decide).cost)
    };
    let mut best = (20, 30);
    loop {
        let near = (0..49).map(|step| (best.0 + step / 7 - 3, best.1 + step % 7 - 3));
        let rules = near.filter(|(min, max)| min <= max).map(|rule| (cost_of(rule), rule));
        let (cost, rule) = rules.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        if std::mem::replace(&mut best, rule) == rule {
            return cost;
        }
    }
}

#[test]
fn it_costs_little_more_than_the_best_fixed_rule_in_hindsight() {
    for (stream, most) in Stream::ALL.into_iter().zip([0.05, 0.07, 0.30, 0.12, -0.40]) {
        let extra = seeds().map(|seed| {
            let requests = stream.draw(seed);
            let (outcome, _) = run_bin(stream, &requests, Goal::ShortageCost(SHORTAGE_COST));
            outcome.cost / best_fixed_cost(&requests) - 1.0
        });
        let (least, worst) = range(extra);
        println!("{stream:?} costs {:.1}% to {:.1}% more", 100.0 * least, 100.0 * worst);
        assert!(worst <= most, "{stream:?}");
    }
}

#[test]
fn a_service_level_is_met_and_reported() {
    for stream in Stream::ALL {
        let shares = seeds().map(|seed| {
            let (outcome, shop) = run_bin(stream, &stream.draw(seed), Goal::ServiceLevel(0.97));
            let share = f64::from(outcome.served) / f64::from(outcome.wanted);
            assert!((f64::from(shop.bin.share_served()) - share).abs() < 0.015);
            assert!((shop.bin.lead_time().mean - LEAD_HOURS as f32).abs() < 0.5);
            share
        });
        let (least, most) = range(shares);
        println!("{stream:?} serves {:.1}% to {:.1}%", 100.0 * least, 100.0 * most);
        assert!(least >= 0.955 && most <= 0.985, "{stream:?}");
    }
}

pub fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)))
}
