//! The fixed policies that the model recommends.

use lotwise_core::controller::Rates;

use super::outcome::Contender;
use super::terms::Terms;
use crate::exact::policy::PolicyList;
use crate::{Result, System, WhenEmpty, optimize};

/// The optimum, where there is one, and the best constant policy.
pub(super) fn plan(
    Rates { arrival_rate, service_rate }: Rates<f64>,
    terms: &Terms,
    notes: &mut Vec<String>,
) -> Result<Vec<(Contender, PolicyList)>> {
    let rules = terms.rules;
    let mut policies = Vec::new();
    let size = if arrival_rate < service_rate {
        let system =
            System::new(arrival_rate, service_rate, terms.costs.order, terms.costs.holding)?;
        let size = rules.best_constant(&system)?.order_size;
        match optimize(&system, rules) {
            Ok(optimum) => policies.push((Contender::Optimum, optimum.policy)),
            Err(cause) => notes.push(format!("The optimum is left out: {cause}.")),
        }
        size
    } else {
        let note = "An overloaded shop has no optimum. The best constant size is the one that \
                    suits a machine that never rests.";
        notes.push(note.to_owned());
        rules.tail_size(&terms.any_system(service_rate)?)?
    };
    let sizes = if rules.when_empty == WhenEmpty::Wait { vec![0, size] } else { vec![size] };
    policies.push((Contender::BestConstant, PolicyList::new(sizes)?));
    Ok(policies)
}
