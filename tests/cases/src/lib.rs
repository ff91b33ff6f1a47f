//! Runs the reference cases through the core, and writes each result on a line.
//!
//! `Debug` prints the shortest digits that give a float back, so equal lines mean equal bits.
#![no_std]

mod learning;

use core::fmt::{Debug, Write};

use lotwise_core::min_max::{self, Conditions, Planner};
use lotwise_core::optimizer::{Optimizer, Rules};
use lotwise_core::{Matrices, Policy, Real, System, WhenEmpty, cycle, g_related, sweep};

pub use learning::{History, forecasts};

#[derive(Debug)]
pub struct Case {
    pub name: &'static str,
    numbers: [f64; 4],
    pub sizes: &'static [u32],
    always_stocked: bool,
}

/// A shop whose supplier takes time.
#[derive(Debug)]
pub struct ShopCase {
    pub name: &'static str,
    numbers: [f64; 4],
    /// The shortage cost, the lead time and its standard deviation.
    supply: [f64; 3],
    /// The mean and the mean square of a job's units.
    units: [f64; 2],
}

include!(concat!(env!("OUT_DIR"), "/reference.rs"));

/// The largest size that is promised on the micro:bit.
const SIXTEEN: Case = Case {
    name: "sizes up to 16",
    numbers: [0.999, 1.0, 130.0, 1.0],
    sizes: &[0, 9, 16, 3, 12, 15],
    always_stocked: false,
};

const NEVER_RESTS: ShopCase = ShopCase {
    name: "never rests",
    numbers: [1.2, 1.0, 30.0, 1.0],
    supply: [5.0, 20.0, 4.0],
    units: [1.0, 1.0],
};

/// The longest queue that a device's plan tells apart.
pub const LONGEST_QUEUE: u32 = 24;

/// The numbers in the workspace, on the micro:bit and on the boards with more memory.
pub const SMALL_WORKSPACE: usize = 1400;
pub const LARGE_WORKSPACE: usize = 10_000;

impl Case {
    pub fn system<T: Real>(&self) -> System<T> {
        let [arrivals, services, order, holding] = self.numbers.map(T::from_f64);
        System::new(arrivals, services, order, holding).unwrap()
    }

    pub fn policy(&self) -> Policy<'static> {
        Policy::new(self.sizes).unwrap()
    }
}

impl ShopCase {
    pub fn shop<T: Real>(&self) -> Conditions<T> {
        let [arrivals, services, order, holding] = self.numbers.map(T::from_f64);
        let mut shop = Conditions::new(arrivals, services, order, holding);
        [shop.shortage_cost, shop.lead_time, shop.lead_time_sd] = self.supply.map(T::from_f64);
        [shop.mean_units, shop.mean_square_units] = self.units.map(T::from_f64);
        shop
    }
}

/// Runs every case in both precisions. One that does not fit in `LEN` numbers writes its error.
pub fn run<const LEN: usize>(out: &mut dyn Write) {
    run_in::<f32, LEN>(out);
    run_in::<f64, LEN>(out);
    plan_in::<f32>(out);
    plan_in::<f64>(out);
    learning::run_in::<f32>(out);
    learning::run_in::<f64>(out);
}

// Not inlined, so that two workspaces are never on the stack together.
#[inline(never)]
fn run_in<T: Real, const LEN: usize>(out: &mut dyn Write) {
    let cells = &mut [T::from_f64(0.0); LEN];
    let mut line = |work: &str, case: &Case, result: &dyn Debug| {
        writeln!(out, "{} {work} '{}': {result:?}", core::any::type_name::<T>(), case.name)
            .unwrap();
    };
    for case in EVALUATE.iter().chain(WORKLOADS).chain([&SIXTEEN]) {
        let (system, policy) = (case.system(), case.policy());
        line("sweep", case, &sweep::evaluate(&system, policy, cells));
        line("g", case, &g_related::evaluate(&system, policy, Matrices::from_slice(cells)));
    }
    for case in CYCLE {
        let (system, policy) = (case.system(), case.policy());
        let moments = cycle::moments(&system, policy, Matrices::from_slice(cells), &mut |_| ());
        line("moments", case, &moments.map(|cycle| (cycle.stationary(), cycle.from_stock(1))));
        for s in [0.0, 0.01, 0.2].map(T::from_f64) {
            let transform =
                cycle::transform(&system, policy, s, Matrices::from_slice(cells), &mut |_| ());
            line(
                "transform",
                case,
                &transform.map(|cycle| (cycle.stationary(), cycle.from_stock(1))),
            );
        }
    }
    for case in OPTIMIZE {
        let mut rules = Rules::new();
        rules.when_empty = if case.always_stocked { WhenEmpty::Restock } else { WhenEmpty::Wait };
        let mut optimizer = Optimizer::<T, 32>::new(&case.system(), rules, cells);
        line("optimize", case, &optimizer.as_mut().map(Optimizer::finish));
    }
}

#[inline(never)]
fn plan_in<T: Real>(out: &mut dyn Write) {
    let cells = &mut [T::from_f64(0.0); min_max::workspace_len(LONGEST_QUEUE)];
    let rows = &mut [[0; 3]; min_max::rows_len(LONGEST_QUEUE)];
    for case in MIN_MAX.iter().chain([&NEVER_RESTS]) {
        let planner = Planner::new(&case.shop(), LONGEST_QUEUE, cells);
        let rule = planner.and_then(|mut planner| planner.rule(rows));
        writeln!(out, "{} plan '{}': {rule:?}", core::any::type_name::<T>(), case.name).unwrap();
    }
}
