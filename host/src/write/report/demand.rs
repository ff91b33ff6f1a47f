//! What each policy costs if jobs arrive faster or slower than expected.

use maud::{Markup, html};

use super::Request;
use crate::System;
use crate::advise::workshop::study::{Outcome, Role, Series, Study, TENTHS};
use crate::write::numbers::{amount, share, short};
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::{Chart, Ink, Spot};
use crate::write::page::layout;

const HEADING: &str = "If demand is off";

pub(super) fn section(request: &Request, study: &Study) -> Markup {
    let series = &study.other_demand;
    let hindsight = series.last().filter(|last| last.role == Role::Hindsight);
    let words = words(request, study, &series[0], hindsight);
    layout::section(HEADING, words, chart(series), table(&request.system, series))
}

fn change(tenths: i8) -> f64 {
    f64::from(tenths) / 10.0
}

fn words(request: &Request, study: &Study, advice: &Series, hindsight: Option<&Series>) -> Markup {
    let regret = |(kept, best): (&Outcome, &Outcome)| {
        let best = best.cost().filter(|&best| best > 0.0)?;
        Some(kept.cost()? / best - 1.0)
    };
    let regrets = hindsight.iter().flat_map(|best| advice.outcomes.iter().zip(&best.outcomes));
    let worst = regrets.filter_map(regret).reduce(f64::max).map(|worst| worst.max(0.0));
    let overloads = advice.outcomes.contains(&Outcome::Overloaded);
    let headroom = study.advice.price.sustained_rate / request.system.arrival_rate() - 1.0;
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
        p.aside { "All costs are per job, so more demand can lower them while the total rises." }
        @if overloads {
            p.note {
                "From " (share(headroom)) " more demand on, the shop is overloaded under the \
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
        Axis::around("Cost per job", Unit::Amount, costs().fold(highest, f64::min), highest),
    );
    series
        .iter()
        .for_each(|series| chart.line(series.role.ink(), series.role.name(), &spots(series)));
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
        chart.crosses(other.role.ink(), &format!("{} overloaded", other.role.name()), &sooner, row);
    }
    chart.finish("The cost per job as demand changes. The table below has the values.")
}

fn table(system: &System<f64>, series: &[Series]) -> Markup {
    html! {
        .scroll { table.even {
            thead { tr {
                th scope="col" { "Demand" }
                th.wide scope="col" { "Load" }
                @for series in series { th.(series.role.ink().class()) scope="col" { (series.role.name()) } }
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
