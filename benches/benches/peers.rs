//! Each method and the optimiser, as a ratio to its peer in the same run.

use lotwise::{Method, Precision, Rules};
use lotwise_benches::Peer;
use lotwise_tests::reference;

fn main() {
    let mut butools = Peer::start("butools_levels.py");
    for (name, method) in
        [("sweep", Method::Sweep), ("g", Method::GRelated), ("r", Method::RRelated)]
    {
        for case in reference("workloads") {
            let (system, policy) = (case.system(), case.policy());
            if method == Method::Sweep || case.name != "huge" {
                butools.race(&format!("{name}/{}", case.name), &case, 1e-9, || {
                    method.evaluate(&system, policy, Precision::F64).unwrap().cost_per_product
                });
            }
        }
    }

    let mut storm = Peer::start("storm_orders.py");
    let mut optimizer = lotwise::Optimizer::new(Precision::F64);
    for case in reference("optimize") {
        let system = case.system();
        if ["paper", "medium", "large"].contains(&case.name.as_str()) {
            // Storm keeps its default precision, which is far looser than ours.
            storm.race(&format!("optimize/{}", case.name), &case, 1e-5, || {
                optimizer.optimize(&system, Rules::new()).unwrap().cost_per_product
            });
        }
    }
}
