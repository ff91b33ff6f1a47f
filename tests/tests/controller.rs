//! The controller, in simulated workshops.

use lotwise_core::controller::{Controller, Deliveries, Event, Rates, Settings};
use lotwise_core::optimizer::{Optimizer, Rules, workspace_len};
use lotwise_core::{Error, Policy, System, Table, WhenEmpty, sweep};
use lotwise_tests::{Random, assert_close, seeded};
use rand::RngExt;

const MAX_LEN: usize = 24;
const SECONDS_PER_HOUR: f64 = 3600.0;
const EXAMPLE: Rates<f32> = Rates { arrival_rate: 0.3, service_rate: 1.0 };

type Subject<'a> = Controller<'a, f32, MAX_LEN>;

fn workspace() -> Vec<f32> {
    vec![f32::NAN; workspace_len(24, MAX_LEN)]
}

/// Holding costs 1 an hour, the clock counts seconds, and orders arrive at once.
fn controller(order_cost: f32, guess: Rates<f32>, workspace: &mut [f32]) -> Subject<'_> {
    let mut settings = Settings::new(order_cost, 1.0, SECONDS_PER_HOUR as f32);
    settings.deliveries = Deliveries::Instant;
    Controller::new(settings, guess, workspace).unwrap()
}

fn optimum(arrival_rate: f32, order_cost: f32) -> Vec<u32> {
    let (system, mut cells) =
        (System::new(arrival_rate, 1.0, order_cost, 1.0).unwrap(), workspace());
    let mut optimizer = Optimizer::<f32, MAX_LEN>::new(&system, Rules::new(), &mut cells).unwrap();
    optimizer.finish().policy.sizes().to_vec()
}

/// A machine that makes one job an hour. The same seed gives the same jobs under any policy.
struct Workshop {
    random: Random,
    hours: f64,
    clock_origin: u32,
    queue: u32,
    stock: u32,
    cost: f64,
}

impl Workshop {
    fn new(seed: u64, clock_origin: u32) -> Self {
        Self { random: seeded(seed), hours: 0.0, clock_origin, queue: 0, stock: 0, cost: 0.0 }
    }

    /// Lets `jobs` jobs arrive, with a few steps of planning after each event.
    fn run(&mut self, controller: &mut Subject<'_>, arrival_rate: f32, mut jobs: u32) {
        while jobs > 0 {
            let total_rate = f64::from(arrival_rate) + f64::from(self.queue.min(1));
            let wait = -(1.0 - self.random.random::<f64>()).ln() / total_rate;
            self.hours += wait;
            self.cost += wait * f64::from(self.stock);
            let event = if self.random.random_bool(f64::from(arrival_rate) / total_rate) {
                (self.queue, jobs) = (self.queue + 1, jobs - 1);
                Event::JobArrived
            } else {
                (self.queue, self.stock) = (self.queue - 1, self.stock - 1);
                Event::JobFinished
            };
            let now = self.clock_origin.wrapping_add((self.hours * SECONDS_PER_HOUR) as u64 as u32);
            if let Some(size) = controller.handle(event, now).unwrap() {
                self.stock += size;
                self.cost += f64::from(controller.state().settings.order_cost);
            }
            controller.plan(10);
        }
    }
}

#[test]
fn a_wrong_guess_and_a_doubled_demand_cost_under_two_percent() {
    const JOBS: u32 = 5000;
    let shops = [(0.3, 30.0), (0.1, 200.0), (0.45, 80.0)];
    for (seed, (demand, order_cost)) in (0..15).zip(shops.into_iter().cycle()) {
        // The cost of a controller that is handed a policy for each demand, or else adapts.
        let cost = |guess, policies: Option<[Vec<u32>; 2]>| {
            let (mut cells, mut workshop) = (workspace(), Workshop::new(seed, 0));
            let mut controller = controller(order_cost, guess, &mut cells);
            for (phase, demand) in [demand, 2.0 * demand].into_iter().enumerate() {
                if let Some(policies) = &policies {
                    controller.follow_policy(Policy::new(&policies[phase]).unwrap()).unwrap();
                }
                workshop.run(&mut controller, demand, JOBS);
            }
            workshop.cost
        };
        let informed = cost(EXAMPLE, Some([1.0, 2.0].map(|by| optimum(by * demand, order_cost))));
        let stubborn = cost(EXAMPLE, Some([(); 2].map(|()| optimum(demand / 3.0, order_cost))));
        assert!(stubborn > 1.04 * informed, "a wrong guess must matter");

        for (arrivals, services) in
            [(3.0, 3.0), (3.0, 1.0 / 3.0), (1.0 / 3.0, 3.0), (1.0 / 3.0, 1.0 / 3.0)]
        {
            let guess = Rates { arrival_rate: demand * arrivals, service_rate: services };
            let excess = cost(guess, None) / informed - 1.0;
            assert!(excess < 0.02, "{excess} more, for seed {seed} and {guess:?}");
        }
    }
}

#[test]
fn estimates_hold_through_centuries_and_a_clock_that_wraps() {
    let states = [0, u32::MAX - 5000].map(|origin| {
        let (mut cells, mut workshop) = (workspace(), Workshop::new(1, origin));
        let mut controller = controller(30.0, EXAMPLE, &mut cells);
        let mut settings = controller.state().settings;
        settings.memory = 20_000;
        controller.configure(settings).unwrap();
        workshop.run(&mut controller, 0.2, 500_000);
        assert!(workshop.hours * SECONDS_PER_HOUR > 2.0 * f64::from(u32::MAX));
        (controller.rates(), workshop.cost)
    });
    assert_eq!(states[0], states[1]);
    assert_close(states[0].0.arrival_rate.into(), 0.2, 0.02, "arrivals");
    assert_close(states[0].0.service_rate.into(), 1.0, 0.02, "services");
}

#[test]
fn the_memory_sets_how_fast_old_data_is_forgotten() {
    for memory in [10, 100, 1000] {
        let mut cells = workspace();
        let mut controller = controller(30.0, EXAMPLE, &mut cells);
        let mut settings = controller.state().settings;
        settings.memory = memory;
        controller.configure(settings).unwrap();
        let mut now = 0;
        for (seconds, jobs) in [(7200, 50 * memory), (3600, memory)] {
            for _ in 0..jobs {
                now += seconds;
                controller.handle(Event::JobArrived, now).unwrap();
            }
        }
        let remembered = controller.state().arrivals.mean_time - 1.0;
        assert_close(remembered.into(), (-1.0_f64).exp(), 0.06, memory);
    }
}

#[test]
fn equal_timestamps_leave_finite_rates_that_recover() {
    let mut cells = workspace();
    let mut controller = controller(30.0, EXAMPLE, &mut cells);
    for event in [Event::JobArrived, Event::JobFinished].repeat(20_000) {
        controller.handle(event, 0).unwrap();
        controller.plan(10);
        let Rates { arrival_rate, service_rate } = controller.rates();
        assert!(arrival_rate.is_normal() && service_rate.is_normal());
    }
    controller.handle(Event::StockCounted(0), 0).unwrap();
    Workshop::new(1, 0).run(&mut controller, 0.3, 2000);
    assert_close(controller.rates().arrival_rate.into(), 0.3, 0.2, "arrivals");
}

#[test]
fn the_old_policy_holds_until_the_new_one_is_ready_and_prices_do_not_disturb_it() {
    let (mut cells, other) = (workspace(), Policy::new(&[0, 20, 3]).unwrap());
    let system = System::new(0.3, 1.0, 200.0, 1.0).unwrap();
    let price = sweep::evaluate(&system, other, &mut cells);
    for priced_at in (0..400).step_by(7) {
        let mut controller = controller(200.0, EXAMPLE, &mut cells);
        for step in 0.. {
            assert_eq!(controller.policy().sizes(), [0, 11]);
            if step == priced_at {
                assert_eq!(controller.price(other), price);
            }
            if controller.plan(1) {
                break;
            }
        }
        assert_eq!(controller.policy().sizes(), optimum(0.3, 200.0));
    }
}

#[test]
fn a_new_plan_waits_until_a_rate_has_moved() {
    let mut cells = workspace();
    let mut controller = controller(30.0, EXAMPLE, &mut cells);
    assert!(controller.plan(u32::MAX));
    for (now, planning) in [(0, false), (13_000, false), (14_000, true)] {
        controller.handle(Event::JobArrived, now).unwrap();
        assert_eq!(controller.is_planning(), planning);
    }
}

#[test]
fn overload_orders_for_a_machine_that_never_rests_and_then_passes() {
    let (mut cells, mut workshop) = (workspace(), Workshop::new(1, 0));
    let mut controller = controller(200.0, EXAMPLE, &mut cells);
    workshop.run(&mut controller, 1.5, 1000);
    assert!(controller.is_overloaded() && !controller.is_planning());
    let system = System::new(1e-3, controller.rates().service_rate, 200.0, 1.0).unwrap();
    assert_eq!(controller.policy().sizes(), [0, Rules::new().tail_size(&system).unwrap()]);
    assert_eq!(controller.price(Policy::new(&[4]).unwrap()), Err(Error::Overloaded));

    workshop.run(&mut controller, 0.3, 2000);
    assert!(!controller.is_overloaded() && controller.policy().sizes().len() > 2);
}

#[test]
fn a_small_workspace_gives_the_best_constant_policy_and_new_rules_hold_at_once() {
    let mut controller = controller(30.0, EXAMPLE, &mut []);
    assert!(controller.plan(1));
    assert_eq!(controller.policy().sizes(), [0, 4]);
    let mut settings = controller.state().settings;
    (settings.rules.max_order, settings.rules.when_empty) = (Some(3), WhenEmpty::Restock);
    controller.configure(settings).unwrap();
    assert_eq!(controller.handle(Event::QueueCounted(0), 0), Ok(Some(3)));
}

#[test]
fn a_table_is_consulted_whenever_nothing_is_on_order() {
    let mut controller = Subject::new(Settings::new(30.0, 1.0, 1.0), EXAMPLE, &mut []).unwrap();
    controller.follow_table(Table::new(&[0, 0, 0, 7, 6, 5], 3).unwrap());
    let answers = [
        (Event::StockCounted(1), None),
        (Event::JobArrived, Some(6)),
        (Event::JobArrived, None),
        (Event::Delivered(Some(1)), Some(5)),
        (Event::Delivered(None), None),
    ];
    for (event, order) in answers {
        assert_eq!(controller.handle(event, 0), Ok(order), "{event:?}");
    }
    assert_eq!(controller.state().shop.stock, 7);
}

#[test]
fn waiting_for_material_is_not_work() {
    let mut controller = Subject::new(Settings::new(30.0, 1.0, 1.0), EXAMPLE, &mut []).unwrap();
    let events = [(Event::JobArrived, 0), (Event::Delivered(None), 50), (Event::JobFinished, 51)];
    for (event, now) in events {
        controller.handle(event, now).unwrap();
    }
    assert_eq!(controller.rates().service_rate, 1.0);
}

#[test]
fn a_refused_event_changes_nothing() {
    let mut controller = controller(30.0, EXAMPLE, &mut []);
    controller.handle(Event::StockCounted(1), 100).unwrap();
    let before = controller.state().clone();
    let refusals = [
        (Event::JobFinished, 200, Error::NoJobWaiting),
        (Event::Delivered(None), 200, Error::NothingOnOrder),
        (Event::Delivered(Some(u32::MAX)), 200, Error::CountTooLarge),
        (Event::JobArrived, u32::MAX, Error::TimeRanBackward { ticks: 101 }),
    ];
    for (event, now, error) in refusals {
        assert_eq!(controller.handle(event, now), Err(error));
        assert_eq!(*controller.state(), before);
    }
}

#[test]
fn an_arrival_found_by_a_recount_does_not_stretch_the_gaps() {
    let mut cells = workspace();
    let mut subject = controller(30.0, Rates { arrival_rate: 0.5, ..EXAMPLE }, &mut cells);
    for job in 0..400 {
        let event = if job % 2 == 0 { Event::JobArrived } else { Event::QueueCounted(1) };
        subject.handle(event, job * 7200).unwrap();
        subject.handle(Event::JobFinished, job * 7200 + 3600).unwrap();
    }
    assert_eq!(subject.rates(), Rates { arrival_rate: 0.5, service_rate: 1.0 });
}

#[test]
fn a_change_to_instant_deliveries_books_the_outstanding_order() {
    let (mut cells, mut settings) = (workspace(), Settings::new(30.0, 1.0, 3600.0));
    let mut subject = Subject::new(settings, EXAMPLE, &mut cells).unwrap();
    assert_eq!(subject.handle(Event::JobArrived, 0), Ok(Some(4)));
    for (deliveries, expected) in [(Deliveries::Reported, (0, 4)), (Deliveries::Instant, (4, 0))] {
        settings.deliveries = deliveries;
        subject.configure(settings).unwrap();
        assert_eq!((subject.state().shop.stock, subject.state().shop.on_order), expected);
    }
}
