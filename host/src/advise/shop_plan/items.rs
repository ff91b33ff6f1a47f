//! Gathers a catalogue's rows into one item for each part and warehouse.

use foldhash::HashMap;

use super::measured::MeasuredLeadTime;
use crate::read::Inputs;
use crate::read::catalogue::Offer;
use crate::table::{Measure, Spellings, quoted};

/// The codes that a message names.
const LISTED: usize = 8;

pub(super) struct Item {
    /// The part's code, folded.
    pub key: String,
    /// Its rows, in the sheet's order. Never empty.
    pub offers: Vec<Offer>,
    /// What each offer's receipts show.
    pub lead_times: Vec<Option<MeasuredLeadTime>>,
    /// What is true of the part, whoever supplies it: its demand, its stock and its current rule.
    pub facts: Inputs,
    /// Why it cannot be advised, whichever offer is taken.
    pub fault: Option<String>,
}

impl Item {
    pub fn unit(&self) -> Option<Measure> {
        self.offers.iter().find_map(|offer| offer.unit)
    }

    /// A quantity in the part's own unit, or why it cannot be.
    pub fn in_own_unit(&self, quantity: f64, unit: Option<Measure>) -> Result<f64, String> {
        let Some((unit, own)) = unit.zip(self.unit()) else { return Ok(quantity) };
        unit.over(own).map(|factor| quantity * factor).ok_or_else(|| {
            format!(
                "is in {}, and the part is counted in {}; convert one of them",
                unit.symbol, own.symbol
            )
        })
    }

    /// Settles what its rows say differently.
    fn reconcile(&mut self) {
        let terms =
            || self.offers.iter().filter_map(|offer| Some((offer, offer.inputs.as_ref().ok()?)));
        let Some((first, first_terms)) = terms().next() else { return };
        // One supplier's rows with different stock are bins or lots. Further suppliers repeat it.
        let own = terms().filter(|(offer, _)| offer.supplier == first.supplier);
        let stocks: Vec<u32> = own.filter_map(|(_, terms)| terms.stock).collect();
        let is_split = stocks.iter().any(|&stock| stock != stocks[0]);
        self.facts.stock = terms().filter_map(|(_, terms)| terms.stock).max();
        if is_split {
            self.facts.stock = Some(stocks.iter().fold(0, |sum, &stock| sum.saturating_add(stock)));
            self.facts.remarks.push("Its stock is the sum of its rows.".to_owned());
        }
        let has_preferred = self.offers.iter().any(|offer| offer.is_preferred);
        if !has_preferred
            && terms()
                .any(|(offer, _)| offer.currency.is_some() && offer.currency != first.currency)
        {
            self.fault = Some("its prices are in different currencies; convert them, or mark a preferred supplier".to_owned());
        }
        if terms().any(|(_, terms)| terms.unit_cost != first_terms.unit_cost) {
            for Offer { inputs, quantity, .. } in &mut self.offers {
                inputs.iter_mut().for_each(|terms| {
                    terms.min_order = terms.min_order.max(quantity.filter(|&units| units > 0))
                });
            }
        }
    }

    /// An offer's terms with the part's facts.
    pub fn with_facts(&self, terms: &Inputs) -> Inputs {
        let Inputs {
            arrival_rate,
            demand_sd,
            steady,
            stock,
            on_order,
            need,
            current_min,
            current_max,
            ..
        } = self.facts;
        let (history, job_units) = (self.facts.history.clone(), self.facts.job_units.clone());
        Inputs {
            arrival_rate,
            demand_sd,
            steady,
            stock,
            on_order,
            need,
            current_min,
            current_max,
            history,
            job_units,
            remarks: self.facts.remarks.clone(),
            ..terms.clone()
        }
    }
}

pub(super) fn gather(offers: Vec<Offer>) -> Vec<Item> {
    let (mut items, mut places) = (Vec::<Item>::new(), HashMap::default());
    for mut offer in offers {
        let key = Spellings::folded(&offer.code);
        let place = (key.clone(), offer.warehouse.as_deref().map(Spellings::folded));
        let place =
            if key.is_empty() { items.len() } else { *places.entry(place).or_insert(items.len()) };
        if place == items.len() {
            let fault = key.is_empty().then(|| "the part has no code; fill it in".to_owned());
            let (offers, lead_times, facts) = Default::default();
            items.push(Item { key, offers, lead_times, facts, fault });
        }
        let item = &mut items[place];
        let is_first = item.offers.iter().all(|earlier| earlier.inputs.is_err());
        // A further price of one supplier may leave its other terms blank.
        if let Some(last) = item
            .offers
            .last()
            .filter(|last| offer.supplier.is_none() || last.supplier == offer.supplier)
        {
            (offer.supplier, offer.is_preferred) =
                (last.supplier.clone(), offer.is_preferred || last.is_preferred);
            if let (Ok(own), Ok(last)) = (&mut offer.inputs, &last.inputs) {
                own.lead_time = own.lead_time.or(last.lead_time);
                own.pack_size = own.pack_size.or(last.pack_size);
                own.order_cost = own.order_cost.or(last.order_cost);
                own.holding_rate = own.holding_rate.or(last.holding_rate);
            }
        }
        if let Ok(inputs) = &mut offer.inputs {
            let history = inputs.history.take();
            if is_first {
                item.facts = Inputs { history, ..inputs.clone() };
            }
        }
        item.offers.push(offer);
        item.lead_times.push(None);
    }
    items.iter_mut().for_each(Item::reconcile);
    items
}

/// The places of the items of each folded code.
pub(super) fn by_key(items: &[Item]) -> HashMap<String, Vec<usize>> {
    let mut places = HashMap::<_, Vec<_>>::default();
    for (place, item) in items.iter().enumerate().filter(|(_, item)| !item.key.is_empty()) {
        places.entry(item.key.clone()).or_default().push(place);
    }
    places
}

/// The first few `codes`, for a message.
pub(super) fn listed<S: AsRef<str>>(codes: &[S]) -> String {
    let first: Vec<_> = codes.iter().take(LISTED).map(|code| quoted(code.as_ref())).collect();
    match codes.len() - first.len() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}
