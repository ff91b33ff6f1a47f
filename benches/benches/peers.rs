//! Each method and the optimiser, as a ratio to its peer in the same run.

use std::process::Command;

use lotwise::{Method, Precision, Rules};
use lotwise_benches::{Peer, is_wanted};
use lotwise_tests::{Case, reference};

fn main() {
    let mut butools = Peer::start("butools_levels.py");
    for (name, method) in
        [("sweep", Method::Sweep), ("g", Method::GRelated), ("r", Method::RRelated)]
    {
        for case in reference("workloads") {
            let (system, policy) = (case.system(), case.policy());
            if method == Method::Sweep || case.name != "huge" {
                butools.compare(&format!("{name}/{}", case.name), &case, 1e-9, || {
                    method.evaluate(&system, policy, Precision::F64).unwrap().cost_per_product
                });
            }
        }
    }

    for (load, largest) in [(0.9, 400), (0.999, 400)] {
        let name = format!("process/size {largest}, load {load}");
        if is_wanted(&name) {
            let case = jagged(load, largest);
            let mut command = evaluate_command(&case);
            butools.compare(&name, &case, 1e-9, || {
                let printed = command.output().unwrap().stdout;
                let price: serde_json::Value = serde_json::from_slice(&printed).unwrap();
                price["cost_per_product"].as_f64().unwrap()
            });
        }
    }

    let mut storm = Peer::start("storm_orders.py");
    let mut optimizer = lotwise::Optimizer::new(Precision::F64);
    for case in reference("optimize") {
        let system = case.system();
        if ["paper", "medium", "large"].contains(&case.name.as_str()) {
            // Storm keeps its default precision, which is far looser than ours.
            storm.compare(&format!("optimize/{}", case.name), &case, 1e-5, || {
                optimizer.optimize(&system, Rules::new()).unwrap().cost_per_product
            });
        }
    }
}

/// A case that is built like the workloads, with sizes from half of `largest` up.
fn jagged(load: f64, largest: u32) -> Case {
    let mut case = reference("workloads").remove(0);
    let size = |queue| if queue == 0 { 0 } else { largest / 2 + 7 * queue % (largest / 2 + 1) };
    case.sizes = (0..2 * largest).map(size).chain([largest * 3 / 4]).collect();
    case.inputs["arrival_rate"] = load.into();
    case
}

/// Builds the command line, so that it can be timed from its start to its exit.
fn evaluate_command(case: &Case) -> Command {
    let build = ["build", "--quiet", "--release", "-p", "lotwise", "--bin", "lotwise"];
    assert!(Command::new(env!("CARGO")).args(build).status().unwrap().success());
    let this = std::env::current_exe().unwrap();
    let mut command = Command::new(this.ancestors().nth(2).unwrap().join("lotwise"));
    let sizes: Vec<String> = case.sizes.iter().map(u32::to_string).collect();
    command.args(["evaluate", "--json", "--policy", &sizes.join(",")]);
    for (key, value) in &case.inputs {
        command.arg(format!("--{}={value}", key.replace('_', "-")));
    }
    command
}
