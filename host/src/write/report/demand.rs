//! What each policy costs if jobs arrive faster or slower than expected.

use maud::{Markup, html};

use super::study::{Outcome, Proof, Study};
use crate::write::numbers::{amount, share, short};
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::{Chart, Ink, Spot};
use crate::write::page::layout;
use crate::{Result, System};

const HEADING: &str = "If demand is off";

/// The changes in the arrival rate, in tenths.
const TENTHS: [i8; 11] = [-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5];

/// A load that is this close to 1 is 1, but for rounding.
const FULL: f64 = 1.0 - 4.0 * f64::EPSILON;

struct Series {
    name: &'static str,
    ink: Ink,
    outcomes: [Outcome; TENTHS.len()],
}

pub(super) fn section(study: &Study<'_>) -> Markup {
    let request = study.request;
    let scan = |name, ink, price: &dyn Fn(&System<f64>) -> Outcome| {
        let at = |tenths| match changed(&request.system, tenths) {
            Ok(system) => price(&system),
            Err(error) => Outcome::from(Err(error)),
        };
        Series { name, ink, outcomes: TENTHS.map(at) }
    };
    let kept = study.plans().into_iter().map(|plan| {
        scan(plan.name, plan.ink, &|system| request.price(system, &plan.policy).into())
    });
    let mut series: Vec<Series> = kept.collect();
    let hindsight = is_quick_to_optimize(study).then(|| {
        scan("Best in hindsight", Ink::Guide, &|system| {
            request.optimize(system).and_then(|(best, ..)| request.price(system, &best)).into()
        })
    });
    let words = words(study, &series[0], hindsight.as_ref());
    series.extend(hindsight);
    layout::section(HEADING, words, chart(&series), table(&request.system, &series))
}

fn change(tenths: i8) -> f64 {
    f64::from(tenths) / 10.0
}

fn changed(system: &System<f64>, tenths: i8) -> Result<System<f64>> {
    let arrival_rate = system.arrival_rate() * (1.0 + change(tenths));
    if tenths > 0 && arrival_rate >= FULL * system.service_rate() {
        return Err(lotwise_core::Error::Overloaded.into());
    }
    Ok(System::new(
        arrival_rate,
        system.service_rate(),
        system.order_cost(),
        system.holding_cost(),
    )?)
}

/// Whether ten more searches take only seconds.
fn is_quick_to_optimize(study: &Study<'_>) -> bool {
    match study.proof {
        Proof::GapBound(_) => !study.watches_queue() || study.advised_sizes()[1] <= 300,
        Proof::Search { bounds, .. } => {
            let phases = study.request.lead_time.iter().map(|lead| lead.distribution().phases());
            let states = bounds.queue * (bounds.reorder_point + 1) * bounds.order_size;
            states * phases.sum::<usize>() <= 1_000_000
        }
    }
}

fn words(study: &Study<'_>, advice: &Series, hindsight: Option<&Series>) -> Markup {
    let regret = |(kept, best): (&Outcome, &Outcome)| {
        let best = best.cost().filter(|&best| best > 0.0)?;
        Some(kept.cost()? / best - 1.0)
    };
    let regrets = hindsight.iter().flat_map(|best| advice.outcomes.iter().zip(&best.outcomes));
    let worst = regrets.filter_map(regret).reduce(f64::max).map(|worst| worst.max(0.0));
    let overloads = advice.outcomes.contains(&Outcome::Overloaded);
    let headroom = study.advice.cost.sustained_rate / study.request.system.arrival_rate() - 1.0;
    html! {
        p {
            "Here each policy is kept as it is, while jobs arrive up to 50% slower or faster. "
            @if let Some(worst) = worst {
                @if overloads { "Wherever it keeps up, the" } @else { "The" }
                @if worst > 1e-9 {
                    " advice then costs at most " (share(worst.max(1e-5))) " more than the best policy"
                } @else {
                    " advice is still the best policy"
                }
                " for the true demand."
            }
        }
        p.aside { "All costs are per product, so more demand can lower them while the total rises." }
        @if overloads {
            p.note {
                "From " (share(headroom)) " more demand on, the workshop is overloaded under the \
                 advice: the queue grows without end."
            }
        }
    }
}

fn chart(series: &[Series]) -> Markup {
    let spots = |series: &Series| -> Vec<Spot> {
        let outcomes = TENTHS.into_iter().zip(series.outcomes);
        outcomes.filter_map(|(tenths, outcome)| Some((change(tenths), outcome.cost()?))).collect()
    };
    let costs = || series.iter().flat_map(spots).map(|(_, cost)| cost);
    // Near overload a cost can soar, and the table has those.
    let expected = series.iter().filter_map(|series| series.outcomes[TENTHS.len() / 2].cost());
    let highest = costs().fold(0.0, f64::max).min(2.5 * expected.fold(0.0, f64::max));
    let mut chart = Chart::new(
        Axis::new("Demand, against what you expect", Unit::Change, -0.55, 0.55),
        Axis::around("Cost per product", Unit::Amount, costs().fold(highest, f64::min), highest),
    );
    series.iter().for_each(|series| chart.line(series.ink, series.name, &spots(series)));
    chart.dots(Ink::Advice, "", &spots(&series[0]));
    let overloads = |series: &Series| -> Vec<f64> {
        let outcomes = TENTHS.into_iter().zip(series.outcomes);
        let overloaded = outcomes.filter(|&(_, outcome)| outcome == Outcome::Overloaded);
        overloaded.map(|(tenths, _)| change(tenths)).collect()
    };
    let shaded = overloads(&series[0]);
    chart.overloads("Overloaded", &shaded, change(1));
    for (row, other) in series[1..].iter().enumerate() {
        let mut sooner = overloads(other);
        sooner.retain(|change| !shaded.contains(change));
        chart.crosses(other.ink, &format!("{} overloaded", other.name), &sooner, row);
    }
    chart.finish("The cost per product as demand changes. The table below has the values.")
}

fn table(system: &System<f64>, series: &[Series]) -> Markup {
    html! {
        .scroll { table.even {
            thead { tr {
                th scope="col" { "Demand" }
                th.wide scope="col" { "Load" }
                @for series in series { th.(series.ink.class()) scope="col" { (series.name) } }
            } }
            tbody {
                @for (index, tenths) in TENTHS.into_iter().enumerate() {
                    tr.expected[tenths == 0] {
                        th scope="row" {
                            (layout::change(change(tenths)))
                        }
                        td.wide { (short(100.0 * system.load() * (1.0 + change(tenths)), 4)) "%" }
                        @for series in series {
                            @match series.outcomes[index] {
                                Outcome::Costs(cost) => td { (amount(cost)) },
                                Outcome::Overloaded => td.danger { "overloaded" },
                                Outcome::PastLimit => td title="This is past the limits of the calculation." { "not priced" },
                            }
                        }
                    }
                }
            }
        } }
    }
}
