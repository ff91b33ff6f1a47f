//! Counts the instructions of the controller's slowest decision and longest step of planning.
//! It runs under QEMU with `-icount shift=0`.
#![no_std]
#![no_main]

mod console;
mod meter;

use core::hint::black_box;

use lotwise_core::Error;
use lotwise_core::controller::{self, Deliveries, Event, MAX_ROWS, Rates, Settings};
use lotwise_core::min_max::Rule;
use lotwise_firmware::{MAX_LEN, MAX_ORDER, TABLE, WORKSPACE_LEN};

type Controller<'a> = controller::Controller<'a, f32, MAX_LEN>;

/// Every event of a shop with one open order. The stock runs out at a finished job, an arrival and a recount.
const ROUND: [Event; 11] = [
    Event::JobArrived,
    Event::StockCounted(1),
    Event::JobArrived,
    Event::Delivered(Some(0)),
    Event::JobFinished,
    Event::Delivered(None),
    Event::QueueCounted(0),
    Event::StockCounted(0),
    Event::JobArrived,
    Event::Delivered(Some(1)),
    Event::QueueCounted(30),
];

/// Both rates, the order, holding and shortage costs, and the lead time with its standard deviation.
/// They are the reference shops `medium`, `erratic`, `far` and `fast`, and the largest exact plan.
const PLANS: [[f32; 7]; 5] = [
    [0.6, 1.0, 30.0, 1.0, 5.0, 20.0, 0.0],
    [0.6, 1.0, 30.0, 1.0, 5.0, 20.0, 5.0],
    [0.9, 1.0, 10.0, 0.3, 5.0, 60.0, 0.0],
    [40.0, 50.0, 80.0, 0.02, 1.0, 14.0, 0.0],
    [0.8, 1.0, 290.0, 1.0, 0.0, 0.0, 0.0],
];

/// Decisions need no more, and leave the stack room for copies of the state.
const SMALL_WORKSPACE: usize = controller::workspace_len(8, MAX_LEN);

/// The bit of a variant that adds bursts and the longest calendar.
const OPTIONS: u32 = 32;

#[cortex_m_rt::entry]
fn main() -> ! {
    meter::start();
    for (name, options) in [("decision", 0), ("decision_with_options", OPTIONS)] {
        let mut worst = 0;
        for variant in 0..32 {
            worst = worst.max(defmt::unwrap!(slowest_decision(variant | options)));
        }
        for variant in 0..16 {
            worst = worst.max(defmt::unwrap!(slowest_supplier_decision(variant | options)));
        }
        defmt::println!("controller_{=str}_instructions {=u32}", name, worst);
    }

    let plans = PLANS.map(|shop| defmt::unwrap!(plan(shop)));
    let longest = plans.iter().fold(0, |longest, [step, _]| longest.max(*step));
    defmt::println!("controller_step_instructions {=u32}", longest);
    defmt::println!("controller_plan_medium_instructions {=u32}", plans[0][1]);
    console::exit(0)
}

#[inline(never)]
fn slowest_decision(variant: u32) -> Result<u32, Error> {
    let workspace = &mut [0.0; SMALL_WORKSPACE];
    let mut controller = controller(variant, workspace)?;
    set_options(variant, &mut controller)?;
    let (mut worst, mut now) = (0, u32::MAX - 20_000);
    for (step, &event) in (0..66).zip(ROUND.iter().cycle()) {
        now = now.wrapping_add(step * step * 37 % 2000);
        if step % 4 == 3 {
            controller.set_clock(now);
        }
        worst = worst.max(instructions(&mut controller, event, now));
    }
    Ok(worst)
}

/// Each bit of `variant` picks one side of a branch in the decision.
fn controller(variant: u32, workspace: &mut [f32]) -> Result<Controller<'_>, Error> {
    let [overloaded, packs, instant, table, shortage] =
        [1, 2, 4, 8, 16].map(|bit| variant & bit != 0);
    let mut settings = Settings::new(280.0, 1.1, 3600.0);
    settings.shortage_cost = shortage.then_some(5.0);
    if packs {
        (settings.rules.pack_size, settings.rules.max_order) = (3, Some(MAX_ORDER));
    }
    if instant {
        settings.deliveries = Deliveries::Instant;
    }
    let service_rate = if overloaded { 0.11 } else { 7.0 };
    let rates = Rates { arrival_rate: 0.7, service_rate };
    let mut controller = Controller::new(settings, rates, workspace)?;
    if table {
        controller.follow_table(TABLE);
    }
    Ok(controller)
}

#[inline(never)]
fn set_options(variant: u32, controller: &mut Controller<'_>) -> Result<(), Error> {
    let mut settings = controller.state().settings;
    if variant & OPTIONS != 0 {
        settings.learns_bursts = true;
        settings.calendar = "0-12 13-23, Sat Sun 23:30-23:45".parse()?;
    }
    controller.configure(settings)
}

/// Fills the list of jobs and the book of orders, and then has deliveries surprise the controller.
#[inline(never)]
fn slowest_supplier_decision(variant: u32) -> Result<u32, Error> {
    let workspace = &mut [0.0; SMALL_WORKSPACE];
    let mut controller = controller(variant & 3, workspace)?;
    set_options(variant, &mut controller)?;
    let mut settings = controller.state().settings;
    // Without a shortage cost, jobs of several units meet the exact optimiser's policy.
    (settings.shortage_cost, settings.min_order) = ((variant & 4 == 0).then_some(5.0), 2);
    controller.configure(settings)?;
    controller.guess_lead_time(0.3, 0.01)?;
    while !controller.plan(u32::MAX) {}
    if variant & 8 != 0 {
        let rows: [_; MAX_ROWS] =
            core::array::from_fn(|row| [17, 23, 24].map(|slope| 9 + slope * row as u32));
        controller.follow_rule(Rule::new(&rows)?)?;
    }
    let (mut worst, mut now) = (0, 0);
    for step in 0..130 {
        let number = controller.state().last_order;
        let event = match step % 10 {
            _ if step < 40 => Event::JobArrivedFor(2 + step % 9),
            0 => Event::StockCounted(20),
            1 => Event::JobFinished,
            2 | 3 => Event::JobArrivedFor(7),
            4 => Event::Delivered(Some(controller.state().shop.on_order / 3)),
            5 => Event::OrderDelivered { number, units: Some(5) },
            6 => Event::QueueCounted(controller.state().shop.queue.saturating_sub(step / 20)),
            7 => Event::Ordered(7),
            _ => Event::Delivered(None),
        };
        now += step * step * 37 % 9000;
        if step % 20 == 2 {
            controller.set_clock(now);
        }
        worst = worst.max(instructions(&mut controller, event, now));
    }
    Ok(worst)
}

/// Plans for one of [`PLANS`], and returns the instructions of the longest step and of all steps.
#[inline(never)]
fn plan(shop: [f32; 7]) -> Result<[u32; 2], Error> {
    let workspace = &mut [0.0; WORKSPACE_LEN];
    let [arrival_rate, service_rate, order_cost, holding_cost, shortage_cost, mean, sd] = shop;
    let mut settings = Settings::new(order_cost, holding_cost, 3600.0);
    settings.shortage_cost = Some(shortage_cost);
    let mut controller =
        Controller::new(settings, Rates { arrival_rate, service_rate }, workspace)?;
    controller.guess_lead_time(mean, sd)?;
    let (mut longest, mut total) = (0, 0);
    while controller.is_planning() {
        let step = meter::once(|| _ = black_box(controller.plan(1)));
        (longest, total) = (longest.max(step), total + step);
    }
    Ok([longest, total])
}

/// Handles `event`, and returns the instructions that it takes.
#[inline(never)]
fn instructions(controller: &mut Controller<'_>, event: Event, now: u32) -> u32 {
    let (state, table) = (controller.state().clone(), controller.table());
    meter::extra(|decides| {
        defmt::unwrap!(controller.restore_from(&state));
        if let Some(table) = table {
            controller.follow_table(table);
        }
        if decides {
            black_box(controller.handle(black_box(event), black_box(now))).ok();
        }
    })
}
