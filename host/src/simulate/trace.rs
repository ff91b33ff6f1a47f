//! A stretch of stock over time, for a picture.

use super::buyers::MinMaxBuyer;
use super::floor::Watcher;
use super::layout::Layout;
use super::tape::Tape;
use crate::model::MinMax;
use crate::model::Shop;

/// The shop from one moment until the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Moment {
    pub time: f64,
    pub stock: i64,
    pub on_order: i64,
    pub need: i64,
}

/// Each event's time, and what it adds to the stock, to the units on order and to the need.
#[derive(Default)]
struct Changes(Vec<(f64, [i64; 3])>);

impl Watcher for Changes {
    fn orders(&mut self, time: f64, due: f64, units: u32) {
        let units = i64::from(units);
        self.0.extend([(time, [0, units, 0]), (due, [units, -units, 0])]);
    }

    fn finishes(&mut self, time: f64, units: u64, _: bool) {
        self.0.push((time, [-(units as i64), 0, -(units as i64)]));
    }
}

/// The shop during `jobs` simulated jobs, after a warm-up. Its clock starts at 0.
pub(crate) fn trace(shop: &Shop, layout: Layout, rule: &MinMax, jobs: usize) -> Vec<Moment> {
    let (mut source, mut tape) = (shop.jobs(0, layout.bundle), Tape::default());
    let (first, stock) = ((2 * layout.memory).min(1 << 18), rule.levels()[1]);
    let (mut floor, mut changes) = (shop.supply.floor(stock, 0), Changes::default());
    tape.extend(&mut *source, 3 * (first + jobs) + 1024);
    floor
        .run(&tape, first + jobs + 1, &mut MinMaxBuyer::new(rule, &shop.supply), &mut changes)
        .ok();

    let mut needed = 0;
    for job in &tape.entries {
        let units = job.units_through - std::mem::replace(&mut needed, job.units_through);
        changes.0.push((job.arrival, [0, 0, units as i64]));
    }
    changes.0.sort_by(|a, b| a.0.total_cmp(&b.0));
    let [from, to] = [first, first + jobs].map(|place| tape.entries[place].arrival);
    let mut now = Moment { time: 0.0, stock: stock.into(), on_order: 0, need: 0 };
    let moments = changes.0.chunk_by(|a, b| a.0 == b.0).map(|together| {
        for &(time, [stock, on_order, need]) in together {
            now.time = time - from;
            (now.stock, now.on_order, now.need) =
                (now.stock + stock, now.on_order + on_order, now.need + need);
        }
        now
    });
    moments.filter(|moment| (0.0..=to - from).contains(&moment.time)).collect()
}
