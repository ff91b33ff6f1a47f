//! Min/max rules on a log's own jobs, each with its units.

use super::bill::Bill;
use super::history::History;
use super::outcome::{Contender, Outcome, Replay};
use super::terms::Terms;
use crate::Result;
use crate::advise::advice::{Advice, AdviceOptions, PricedRule};
use crate::advise::materials::AdviceByMaterial;
use crate::model::RuleKind;
use crate::read::Inputs;
use crate::read::fit::Warning;
use crate::read::job_log::{Job, JobLog, Material};
use crate::simulate::Rerun;

/// Replays the advice for each material, and the user's current rule.
pub(super) fn replay(log: &JobLog, terms: &Terms) -> Result<Replay> {
    let inputs = Inputs { job_units: None, ..terms.inputs.clone() };
    let advice = AdviceByMaterial::new(&inputs, log, &AdviceOptions::default())?.materials;
    let (shop, mut notes) = (&advice[0].shop, Vec::new());

    let (jobs, first) = (log.jobs(), log.jobs()[0].arrival);
    let has_machine = shop.service_rate.is_some();
    let (products, finishes) = match has_machine {
        true => {
            let completions = History::new(log, terms, &mut notes)?.completions;
            (completions.len(), finishes(log, completions))
        }
        false => (jobs.len(), jobs.iter().map(|job| job.arrival - first).collect()),
    };
    let finished = finishes.iter().copied().filter(|finish| finish.is_finite());
    let duration = finished.fold(jobs[jobs.len() - 1].arrival - first, f64::max);
    let mut warnings = shop.warnings.clone();

    let mut outcomes = Vec::new();
    for advice in &advice {
        let is_its = |material: &&Material| material.name == advice.shop.name;
        let Some(material) = log.materials().iter().find(is_its) else { continue };
        let all = jobs.iter().zip(&finishes).zip(material.units_of_each(jobs.len()));
        let own = all.map(|((job, &finish), units)| (job.arrival - first, finish, units));
        let rerun = Rerun::new(own.filter(|job| has_machine || job.2 > 0), duration);
        for (contender, priced) in contenders(advice) {
            let rule = priced.rule.clone();
            let purchases = rerun.with_rule(&advice.shop.supply, &rule, inputs.stock, terms.seed);
            let bill = Bill::new(purchases, &advice.shop.costs)?;
            if contender == Contender::Advice {
                let jobs = if has_machine { products } else { material.jobs };
                warnings.extend(shortfall(advice, bill.held_up, jobs));
            }
            outcomes.push(Outcome {
                contender,
                policy: None,
                rule: Some(rule),
                material: material.name.clone(),
                bill,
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
        products,
        duration,
        rates: None,
        lead_time: Some(shop.supply.lead_time),
        notes,
        warnings,
    })
}

/// Says so if the advice held up over twice as many jobs as it expects to, and not just a few.
fn shortfall(advice: &Advice, held_up: u64, jobs: usize) -> Option<String> {
    let expected = (1.0 - advice.best().service_level) * jobs as f64;
    let of = advice.shop.name.as_ref().map(|name| format!(" for {name}")).unwrap_or_default();
    (held_up as f64 > 2.0 * expected + 10.0).then(|| {
        format!(
            "The advice{of} holds up {held_up} jobs of this log, where it expects about \
             {expected:.0}. The log's work comes in bigger bursts than it allows for; try a higher \
             min with --current-min and --current-max."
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

/// When each job is finished, if the jobs leave in turn at the times of `completions`.
///
/// An open job that others have overtaken takes its units, and no time.
fn finishes(log: &JobLog, completions: Vec<f64>) -> Vec<f64> {
    let (jobs, is_drawn) = (log.jobs(), completions.len() == log.jobs().len());
    let (mut completions, mut free) = (completions.into_iter(), 0.0_f64);
    let finish = |job: &Job| {
        let takes_time = is_drawn || job.completion.is_some() || completions.len() == 0;
        let own = if takes_time { completions.next().unwrap_or(f64::INFINITY) } else { 0.0 };
        free = free.max(own).max(job.arrival - jobs[0].arrival);
        free
    };
    jobs.iter().map(finish).collect()
}
