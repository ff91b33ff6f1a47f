//! Min/max rules on a log's own jobs, each with its units.

use super::bill::Bill;
use super::outcome::{Contender, Outcome, Replay};
use super::terms::Terms;
use crate::Result;
use crate::advise::advice::{Advice, AdviceOptions, PricedRule};
use crate::advise::materials::AdviceByMaterial;
use crate::advise::own_jobs::{OwnJobs, completions};
use crate::model::RuleKind;
use crate::read::Inputs;
use crate::read::fit::Warning;
use crate::read::job_log::{JobLog, Material};

/// Replays the advice for each material, and the user's current rule.
pub(super) fn replay(log: &JobLog, terms: &Terms) -> Result<Replay> {
    let inputs = Inputs { job_units: None, ..terms.inputs.clone() };
    let advice = AdviceByMaterial::new(&inputs, log, &AdviceOptions::default())?.materials;
    let (shop, mut notes) = (&advice[0].shop, Vec::new());

    let machine = shop.service_rate.map(|_| completions(log, inputs.service_rate, terms.seed));
    let (completions, note) = machine.transpose()?.unzip();
    notes.extend(note.flatten());
    let own_jobs = OwnJobs::new(log, completions);
    let mut warnings = shop.warnings.clone();

    let mut outcomes = Vec::new();
    for advice in &advice {
        let is_its = |material: &&Material| material.name == advice.shop.name;
        let Some(material) = log.materials().iter().find(is_its) else { continue };
        let rerun = own_jobs.of(material, 0.0);
        for (contender, priced) in contenders(advice) {
            let rule = priced.rule.clone();
            let purchases =
                rerun.with_rules(&advice.shop.supply, &[(0.0, &rule)], inputs.stock, terms.seed);
            let bill = Bill::new(purchases, &advice.shop.costs)?;
            let (users, held_up) = (purchases.users, purchases.users_held_up);
            let is_advice = contender == Contender::Advice;
            warnings.extend(shortfall(advice, held_up, users).filter(|_| is_advice));
            outcomes.push(Outcome {
                contender,
                policy: None,
                rule: Some(rule),
                material: material.name.clone(),
                bill,
                service_level: (users > 0).then(|| 1.0 - held_up as f64 / users as f64),
                track_record: advice.track_record.filter(|_| is_advice),
            });
        }
    }
    notes.push(match inputs.stock {
        Some(stock) => format!("The shop starts with {stock} units, and nothing on order."),
        None => "Each rule starts with its max in stock, which counts as one order; --stock sets \
                 another start."
            .to_owned(),
    });
    if terms.inputs.job_units.is_some() && log.columns().quantity.is_none() {
        notes.push("The log has no quantities, and a replay does not draw job_units.".to_owned());
    }
    notes.extend(shop.notes.iter().cloned());
    if shop.is_overloaded() {
        let note = "The shop is overloaded, so the advice is for a machine that never rests.";
        notes.push(note.to_owned());
    }
    let warnings = warnings.into_iter().map(Warning::of_advice).collect();
    Ok(Replay {
        outcomes,
        products: own_jobs.finished,
        duration: own_jobs.end,
        rates: None,
        lead_time: Some(shop.supply.lead_time),
        notes,
        warnings,
    })
}

/// Says so if the advice held up over twice as many jobs as it expects to, and not just a few.
fn shortfall(advice: &Advice, held_up: u64, jobs: u64) -> Option<String> {
    let expected = (1.0 - advice.best().service_level) * jobs as f64;
    let of = advice.shop.name.as_ref().map(|name| format!(" for {name}")).unwrap_or_default();
    (held_up as f64 > 2.0 * expected + 10.0).then(|| {
        format!(
            "The advice{of} holds up {held_up} jobs of this log, where it expects about \
             {expected:.0}. The log had bigger bursts, or more demand, than the advice for today \
             allows for; try a higher min with --current-min and --current-max."
        )
    })
}

fn contenders(advice: &Advice) -> impl Iterator<Item = (Contender, &PricedRule)> {
    let simplest = (advice.recommended == RuleKind::ByQueue).then(|| advice.simplest());
    [
        (Contender::Advice, Some(advice.best())),
        (Contender::Simplest, simplest),
        (Contender::Current, advice.current.as_ref()),
    ]
    .into_iter()
    .filter_map(|(contender, priced)| Some((contender, priced?)))
}
