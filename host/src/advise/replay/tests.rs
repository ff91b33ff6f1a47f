use super::*;
use crate::read::job_log::LogOptions;
use crate::{Shop, System, WhenEmpty, evaluate};

/// Out of turn, with an event shared by two jobs, and one job still open.
const SMALL: &str = "arrival,completion\n10,14\n11,12\n14,15\n18,19\n20,";

fn replay(log: &str, change: impl FnOnce(&mut ReplayOptions)) -> Result<Replay> {
    let mut options = ReplayOptions::new(30.0, 1.0);
    change(&mut options);
    Replay::new(&JobLog::from_bytes(log.as_bytes(), &LogOptions::default())?, &options)
}

fn list(text: &str) -> Option<PolicyList> {
    Some(text.parse().unwrap())
}

fn contenders(replay: &Replay) -> Vec<Contender> {
    replay.outcomes.iter().map(|outcome| outcome.contender).collect()
}

/// 60,000 jobs at a rate of 0.3.
fn poisson_arrivals() -> String {
    use rand::{RngExt, SeedableRng};
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(7);
    let (mut log, mut time) = ("arrival\n".to_owned(), 0.0);
    for _ in 0..60_000 {
        time += random.sample::<f64, _>(rand_distr::Exp1) / 0.3;
        log += &format!("{time:.5}\n");
    }
    log
}

#[test]
fn a_bill_counts_every_order_and_every_unit_held() {
    // The stock changes at times 10, 12, 14, 15, 18, 19 and 20.
    for (policy, orders, holding, final_stock) in [
        (list("0,1"), 5, 2 + 2 + 1 + 1, 1),
        (list("0,2"), 3, 4 + 2 + 2 + 3 + 1, 2),
        (list("3"), 2, 6 + 4 + 1 + 9 + 3 + 2, 2),
        (list("5,1,4"), 4, 2 + 2 + 1 + 15 + 5 + 4, 4),
    ] {
        let replay = replay(SMALL, |options| options.policy = policy).unwrap();
        let (holding, ordering) = (f64::from(holding), 30.0 * orders as f64);
        let (total, shortage, held_up, delay) = (holding + ordering, 0.0, 0, 0.0);
        let bill = Bill { total, holding, ordering, shortage, held_up, delay, orders, final_stock };
        assert_eq!((replay.outcomes[0].bill, replay.products, replay.duration), (bill, 4, 10.0));
    }
}

#[test]
fn on_a_long_log_that_fits_the_model_each_policy_costs_what_the_model_says() {
    let log = poisson_arrivals();
    let replay = replay(&log, |options| options.service_rate = Some(1.0)).unwrap();
    assert_eq!(
        contenders(&replay),
        [Contender::Optimum, Contender::BestConstant, Contender::Adaptive]
    );
    assert!(replay.notes[0].contains("drawn at random"));
    let system = System::new(replay.rates.unwrap().arrival_rate, 1.0, 30.0, 1.0).unwrap();
    for outcome in &replay.outcomes {
        let policy = outcome.policy.as_ref().or(replay.outcomes[0].policy.as_ref());
        let expected = evaluate(&system, policy.unwrap().as_policy()).unwrap().cost_per_product;
        let ratio = outcome.bill.total / replay.products as f64 / expected;
        assert!((ratio - 1.0).abs() < 0.005, "{:?}: {ratio}", outcome.contender);
    }
}

#[test]
fn on_a_long_log_a_min_max_rule_costs_what_the_formulas_say() {
    let mut inputs =
        Inputs { lead_time: Some(10.0), shortage_cost: Some(5.0), ..Inputs::default() };
    (inputs.order_cost, inputs.holding_cost) = (Some(30.0), Some(1.0));
    (inputs.current_min, inputs.current_max) = (Some(2), Some(6));
    let log = JobLog::from_bytes(poisson_arrivals().as_bytes(), &LogOptions::default()).unwrap();
    let replay = Replay::new(&log, &ReplayOptions::for_shop(&inputs, None).unwrap()).unwrap();
    assert_eq!(contenders(&replay), [Contender::Advice, Contender::Current]);
    let shop = Shop::from_log(&inputs, &log).unwrap();
    let advice =
        crate::advise::advise(&shop, &crate::advise::AdviceOptions::for_catalogue()).unwrap();
    for (outcome, exact) in
        replay.outcomes.iter().zip([advice.best(), advice.current.as_ref().unwrap()])
    {
        let [cost, held_up] =
            [outcome.bill.total, outcome.bill.held_up as f64].map(|all| all / 60_000.0);
        assert!((cost / exact.cost_per_product - 1.0).abs() < 0.01, "{cost}");
        assert!((1.0 - held_up - exact.service_level).abs() < 0.01, "{held_up}");
    }
}

#[test]
fn an_overloaded_shop_lacks_only_the_optimum() {
    let replay = replay("arrival,completion\n0,1\n0.5,2\n1,3", |options| {
        options.policy = list("4");
        options.rules.when_empty = WhenEmpty::Restock;
    })
    .unwrap();
    assert_eq!(
        contenders(&replay),
        [Contender::Given, Contender::BestConstant, Contender::Adaptive]
    );
    assert_eq!(replay.outcomes[1].policy, list("8"));
}

#[test]
fn a_given_policy_needs_no_rates() {
    let log = "arrival,completion\n0,1";
    assert!(replay(log, |_| {}).unwrap_err().to_string().contains("two or more"));
    let replay = replay(log, |options| options.policy = list("2")).unwrap();
    assert_eq!(
        (contenders(&replay), replay.outcomes[0].bill.total),
        (vec![Contender::Given], 32.0)
    );
}

#[test]
fn bad_input_is_refused() {
    for (refusal, cause) in [
        (replay("arrival\n1\n2", |_| {}), "--service-rate"),
        (replay(SMALL, |options| options.order_cost = -1.0), "order cost"),
        (replay(SMALL, |options| options.arrival_rate = Some(0.0)), "--arrival-rate"),
        (replay(SMALL, |o| (o.order_cost, o.policy) = (f64::MAX, list("1"))), "too large"),
    ] {
        let message = refusal.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_holding_rate_is_taken_as_advice_takes_it() {
    let log = JobLog::from_bytes(SMALL.as_bytes(), &LogOptions::default()).unwrap();
    let inputs = Inputs::default().order_cost(30.0).unit_cost(40.0).holding_rate(0.25);
    let policy = AnyPolicy::List("0,1".parse().unwrap());
    let older = ReplayOptions::for_shop(&inputs, Some(&policy)).unwrap();
    for replay in [Replay::of(&log, &inputs, Some(&policy), 1), Replay::new(&log, &older)] {
        let holding = replay.unwrap().outcomes[0].bill.holding;
        assert!((holding - 6.0 * 10.0 / 365.0).abs() < 1e-12, "{holding}");
    }
}
