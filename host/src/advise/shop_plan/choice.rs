//! Picks each item's supplier and price: the preferred one's, or else the cheapest in total.

use super::items::Item;
use crate::advise::advice::AdviceOptions;
use crate::advise::learned::Method;
use crate::advise::method::advise_by;
use crate::advise::part::PartAdvice;
use crate::model::Shop;
use crate::read::{Field, Inputs};
use crate::{Error, Result};

/// One way to buy an item.
pub(super) struct Choice {
    /// Its place among the item's offers.
    pub offer: usize,
    /// Without the history, which the shop has.
    pub inputs: Inputs,
    /// `None` for a part that is not stocked.
    pub shop: Option<Shop>,
    /// The supplier's prices, each with its least order.
    pub prices: Vec<(u32, f64)>,
    pub notes: Vec<String>,
}

/// Each offer at each of its prices, as far as it makes a shop. The first fault counts if none does.
pub(super) fn choices(item: &Item, needs_lead_time: bool) -> Result<Vec<Choice>> {
    let first_line = item.offers[0].row.line();
    item.fault.iter().try_for_each(|cause| Err(Error::Input(cause.clone()).on_line(first_line)))?;
    let has_preferred = item.offers.iter().any(|offer| offer.is_preferred);
    let (mut found, mut faults) = (Vec::new(), Vec::new());
    for (place, offer) in
        item.offers.iter().enumerate().filter(|(_, offer)| offer.is_preferred || !has_preferred)
    {
        let mut fail = |cause: Error| faults.push(cause.on_line(offer.row.line()));
        let Ok(terms) =
            offer.inputs.as_ref().map_err(|cause| fail(Error::Input(cause.to_string())))
        else {
            continue;
        };
        let at_break = |&(least, price): &(u32, f64)| {
            Inputs { min_order: terms.min_order.max(Some(least.max(1))), ..terms.clone() }
                .unit_cost(price)
        };
        let plain = (terms.unit_cost.is_some() || offer.breaks.is_empty()).then(|| terms.clone());
        for terms in plain.into_iter().chain(offer.breaks.iter().map(at_break)) {
            let mut inputs = item.with_facts(&terms);
            match PartAdvice::shop(&inputs) {
                Ok(Some(_)) if needs_lead_time && inputs.lead_time.is_none() => {
                    _ = Field::LeadTime.required(inputs.lead_time).map_err(&mut fail)
                }
                Ok(shop) => {
                    (inputs.arrival_rate, inputs.history) = (inputs.mean_arrival_rate(), None);
                    found.push(Choice {
                        offer: place,
                        inputs,
                        shop,
                        prices: Vec::new(),
                        notes: Vec::new(),
                    });
                }
                Err(cause) => fail(cause),
            }
        }
    }
    if found.is_empty() {
        return Err(faults.remove(0));
    }
    let passed_over = Vec::from_iter(
        faults.first().map(|cause| format!("An offer was passed over, on {cause}.")),
    );
    found.iter_mut().for_each(|choice| choice.notes.clone_from(&passed_over));
    Ok(found)
}

/// The choice whose purchases, orders and stock cost least in a year. It says why, if there were others.
pub(super) fn cheapest(
    item: &Item,
    mut choices: Vec<Choice>,
    method: Option<&Method>,
    options: &AdviceOptions,
) -> Choice {
    let supplier = |choice: &Choice| item.offers[choice.offer].supplier.as_deref();
    let mut costs = vec![0.0; choices.len()];
    if choices.len() > 1 {
        let plans = Method::plans(
            method,
            &Vec::from_iter(choices.iter().map(|choice| choice.shop.as_ref())),
        );
        for ((choice, plan), cost) in choices.iter().zip(plans).zip(&mut costs) {
            let advice =
                choice.shop.as_ref().map(|shop| advise_by(shop, plan, options)).transpose();
            *cost = advice.map_or(f64::INFINITY, |advice| {
                let part = PartAdvice::new(&choice.inputs, advice);
                let units = part.yearly_demand_ahead().unwrap_or(part.yearly_demand);
                part.totals.yearly_cost + units * choice.inputs.unit_cost.unwrap_or(0.0)
            });
        }
    }
    let least = |is_rival: &dyn Fn(&Choice) -> bool| {
        (0..choices.len())
            .filter(|&place| is_rival(&choices[place]))
            .min_by(|&a, &b| costs[a].total_cmp(&costs[b]))
    };
    let best = least(&|_| true).unwrap_or(0);
    let (name, price) = (supplier(&choices[best]), choices[best].inputs.unit_cost);
    let saving = |other: usize| (costs[other] - costs[best]).round();

    let mut notes = Vec::new();
    if let Some(other) =
        least(&|choice| supplier(choice) != name).filter(|&other| saving(other).is_finite())
    {
        let [own, theirs] = [name, supplier(&choices[other])].map(Option::unwrap_or_default);
        notes.push(format!(
            "Against {theirs}, {own} is the cheapest in total, by {} a year.",
            saving(other)
        ));
    } else if item.offers.iter().any(|offer| offer.supplier.as_deref() != name)
        && item.offers[choices[best].offer].is_preferred
    {
        notes.push(format!("{} is the preferred supplier.", name.unwrap_or_default()));
    }
    if let Some(dearer) =
        least(&|choice| supplier(choice) == name && choice.inputs.unit_cost > price)
            .filter(|&other| saving(other) > 0.0)
    {
        notes.push(format!(
            "The price break at {} pays: {} a unit in place of {} saves {} a year.",
            choices[best].inputs.min_order.unwrap_or(1),
            price.unwrap_or_default(),
            choices[dearer].inputs.unit_cost.unwrap_or_default(),
            saving(dearer)
        ));
    }
    let own = choices.iter().filter(|choice| supplier(choice) == name);
    let prices = own
        .filter_map(|choice| Some((choice.inputs.min_order.unwrap_or(1), choice.inputs.unit_cost?)))
        .collect();
    let mut choice = choices.swap_remove(best);
    choice.notes.extend(notes);
    Choice { prices, ..choice }
}
