//! Every entry point of the core in both precisions, to show that none can panic.
#![no_std]
#![no_main]

use core::hint::black_box;

use lotwise_core::controller::{Controller, Event, Rates, Settings};
use lotwise_core::g_related::StockMatrix;
use lotwise_core::learner::{Lanes, Learner, Review, Seasonal, order_size};
use lotwise_core::min_max::{Conditions, Packing, Planner, Rule};
use lotwise_core::optimizer::{Optimizer, Rules};
use lotwise_core::{
    ConstantPolicy, Error, Matrices, MatrixWorkspace, Real, Table, cycle, g_related, sweep,
};
use lotwise_device_benches::{Inputs, call, halt, keep};

#[cortex_m_rt::entry]
fn main() -> ! {
    keep([pricing::<f32>, cycles, optimizing, planning, controlling, learning].map(call));
    keep([pricing::<f64>, cycles, optimizing, planning, controlling, learning].map(call));
    halt()
}

fn any() -> u32 {
    black_box(0)
}

fn look<T: Real>(matrix: StockMatrix<'_, T>) {
    keep((matrix.queue(), matrix.most_stock(), matrix.entry(any(), any())));
}

fn pricing<T: Real>((system, policy, cells): Inputs<'_, T>) -> Result<(), Error> {
    keep((
        policy.shortest(),
        policy.order_size(any() as usize),
        policy.envelope(black_box(&mut [])),
    ));
    keep(ConstantPolicy::new(any(), policy.when_empty())?.evaluate(&system));
    keep(sweep::evaluate(&system, policy, cells));
    keep(g_related::evaluate(&system, policy, MatrixWorkspace::<T, 4>::new().lend()));
    let cycle = g_related::solve(&system, policy, Matrices::from_slice(cells), &mut |passage| {
        look(passage.chances());
        keep(passage.cost_from(any()));
    })?;
    keep((cycle.stocks(), cycle.start_chance(any()), cycle.cost_from(any())));
    Ok(())
}

fn cycles<T: Real>((system, policy, cells): Inputs<'_, T>) -> Result<(), Error> {
    let moments = cycle::moments(&system, policy, Matrices::from_slice(cells), &mut look)?;
    keep((moments.stationary(), moments.from_stock(any())));
    let transform =
        cycle::transform(&system, policy, system.load(), Matrices::from_slice(cells), &mut look)?;
    keep((transform.stationary(), transform.from_stock(any()), transform.before_first_job(any())));
    Ok(())
}

fn optimizing<T: Real>((system, _, cells): Inputs<'_, T>) -> Result<(), Error> {
    let mut optimizer = Optimizer::<T, 16>::new(&system, black_box(Rules::new()), cells)?;
    keep((black_box(&mut optimizer).advance(any()), optimizer.best()));
    keep(optimizer.finish());
    Ok(())
}

fn planning<T: Real>((system, _, cells): Inputs<'_, T>) -> Result<(), Error> {
    let rate = system.load();
    let mut planner =
        Planner::new(&black_box(Conditions::new(rate, rate, rate, rate)), any(), cells)?;
    keep(black_box(&mut planner).advance(any()));
    keep(planner.rule(black_box(&mut [])));
    let rule = Rule::new(black_box(&[]))?.packed(Packing::new(any(), any())?);
    keep((rule.levels(any()), black_box(rule).order_size(any(), any(), any())));
    Ok(())
}

fn controlling<T: Real>((system, policy, cells): Inputs<'_, T>) -> Result<(), Error> {
    let rate = system.load();
    let (settings, guess) = black_box((
        Settings::new(rate, rate, rate),
        Rates { arrival_rate: rate, service_rate: rate },
    ));
    let table = Table::new(policy.sizes(), any() as usize)?;
    table.rows().for_each(keep);
    let mut controller = Controller::<T, 16>::new(settings, guess, cells)?;
    keep(black_box(&mut controller).handle(black_box(Event::JobArrived), any()));
    keep(black_box(&mut controller).plan(any()));
    keep(black_box(&mut controller).price(policy));
    keep(black_box(&mut controller).follow_policy(policy));
    black_box(&mut controller).follow_table(table);
    keep(black_box(&mut controller).follow_rule(Rule::new(black_box(&[]))?));
    keep(black_box(&mut controller).extend_rule(black_box(&[])));
    keep(black_box(&mut controller).guess_lead_time(rate, rate));
    keep((controller.overdue(any()), controller.is_order_waiting(), controller.held_up_share()));
    keep(black_box(&mut controller).adapt());
    keep(black_box(&mut controller).abandon_plan());
    black_box(&mut controller).set_clock(any());
    keep(black_box(&mut controller).configure(settings));
    keep(black_box(&mut controller).guess(guess));
    let mut state = black_box(controller.state().clone());
    keep((state.set_open_orders(black_box(&[])), state.set_job_sizes(black_box(&[]), any())));
    keep((controller.restore(state), controller.rates(), controller.policy()));
    Ok(())
}

fn learning<T: Real>((system, ..): Inputs<'_, T>) -> Result<(), Error> {
    let number = || black_box(system.load());
    let mut lanes = black_box(Lanes::<T, 4>::new());
    lanes.set_learner(any() as usize, &Learner::from_guess(number(), number(), number())?);
    lanes.learn(&[number(); 4], &[number(); 4]);
    let plain = Learner::from_numbers(black_box(lanes.learner(any() as usize).numbers()))?;
    let mut part = black_box(Seasonal { plain, seasonal: plain });
    part.learn(number(), number(), number());
    let outlook = part.outlook();
    keep((plain.levels(), plain.is_empty(), outlook.seasonal_share()));
    let ahead = outlook.forecast(number(), number(), number());
    let gamma = ahead.with_lead_time_spread(number(), number()).gamma();
    let size = order_size(number(), number(), number(), ahead.deviation());
    keep((gamma.least_min(size, number()), gamma.least_min_near(size, number(), any())));
    keep(Review::new(plain.forecast(number(), number()), ahead).share_missed(any(), any()));
    Ok(())
}
