//! Optimising with a lead time: as a ratio to Storm in the same run, and as the problem grows.

use std::time::Duration;

use lotwise::lead_time::{self, BestTable, LeadTime, PhaseType};
use lotwise::{Rules, System};
use lotwise_benches::{Peer, by_turns, is_wanted, least_seconds};
use lotwise_tests::reference;

/// The arrival rate, the order cost, the mean lead time and its phases.
const GROWTH: [(&str, f64, f64, f64, usize); 9] = [
    ("size 10", 0.6, 80.0, 5.0, 3),
    ("size 100", 0.6, 8000.0, 5.0, 3),
    ("size 1000", 0.6, 800_000.0, 5.0, 3),
    ("size 100, lead time 20", 0.6, 8000.0, 20.0, 3),
    ("size 100, lead time 60", 0.6, 8000.0, 60.0, 3),
    ("size 100, load 0.9", 0.9, 5500.0, 20.0, 3),
    ("size 10, load 0.9", 0.9, 55.0, 5.0, 3),
    ("size 10, load 0.99", 0.99, 50.0, 5.0, 3),
    ("size 10, 50 phases", 0.6, 80.0, 5.0, 50),
];

fn main() {
    let mut storm = Peer::start("storm_lead_time.py");
    for mut case in reference("lead_time") {
        let phases = case.input("lead_phases") as usize;
        let lead = erlang(case.input("lead_time"), phases, case.input("shortage_cost"));
        let system = case.system();
        let bounds = optimize(&system, &lead).bounds;
        case.inputs.insert("most_jobs".into(), bounds.queue.into());
        case.inputs.insert("highest_reorder_point".into(), bounds.reorder_point.into());
        case.inputs.insert("largest_order".into(), bounds.order_size.into());
        // Storm keeps its default precision, which is far looser than ours.
        storm.compare(&format!("lead_time/{}", case.name), &case, 1e-5, || {
            optimize(&system, &lead).price.cost_per_product
        });
    }

    for (name, arrival_rate, order_cost, mean, phases) in GROWTH {
        let name = format!("lead_time/{name}");
        if is_wanted(&name) {
            let system = System::new(arrival_rate, 1.0, order_cost, 1.0).unwrap();
            let lead = erlang(mean, phases, 5.0);
            let [seconds] = by_turns(|| [least_seconds(|| optimize(&system, &lead))]);
            let time = Duration::from_secs_f64(seconds);
            println!("{name:<36} {time:>10.2?}");
        }
    }
}

fn erlang(mean: f64, phases: usize, shortage_cost: f64) -> LeadTime {
    LeadTime::new(PhaseType::erlang(mean, phases).unwrap(), shortage_cost).unwrap()
}

fn optimize(system: &System<f64>, lead: &LeadTime) -> BestTable {
    let best = lead_time::optimize(system, lead, Rules::new(), |_| {}).unwrap();
    assert!(best.is_settled);
    best
}
