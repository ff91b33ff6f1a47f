//! What the bins of a shelf should start out knowing, from a list of parts.

use super::catalogue::{Answered, Run, Summary, Task};
use super::part::PartAdvice;
use super::parts::{AdviseParts, PartsList};
use crate::model::{Shop, TimeUnit};
use crate::read::{Inputs, Shelf};
use crate::{Error, OnProgress, Result};

/// The bins on a shelf, and the characters in a bin's name.
const BINS: u32 = 32;
const LONGEST_NAME: usize = 24;

/// The service levels that a bin takes.
const SERVICE_LEVELS: [f64; 2] = [0.5, 0.9999];

/// A rate with no history behind it counts for as much as so many lead times of the bin's own.
const LEAD_TIMES_OF_A_RATE: f64 = 5.0;

/// A part's terms and its demand, in hours.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BinStart {
    pub order_cost: f64,
    pub holding_cost: f64,
    /// For a unit, where there is no service level.
    pub shortage_cost: f64,
    pub service_level: Option<f64>,
    pub lead_time: f64,
    pub lead_time_sd: f64,
    pub min_order: u32,
    pub pack_size: u32,
    pub capacity: Option<u32>,
    pub rate: f64,
    pub sd: f64,
    pub history: f64,
    pub stock: Option<u32>,
    pub on_order: Option<u32>,
}

/// The parts of a list that are to have a bin, each under a name that a board takes.
#[derive(Clone, Debug)]
pub struct ShelfLoad {
    parts: Vec<(String, BinStart)>,
    notes: Vec<String>,
}

/// A part, and the bin that it goes in.
pub(crate) struct Placed<'a> {
    pub bin: u32,
    pub name: &'a str,
    pub start: &'a BinStart,
    /// Whether the bin has books of its own, which are newer than the list's.
    pub is_running: bool,
}

struct StartBins(AdviseParts);

impl Task for StartBins {
    /// `None` for a part that is marked as not stocked.
    type Answer = Option<BinStart>;

    fn answers(&self, parts: Vec<Result<Inputs>>) -> impl Iterator<Item = Result<Self::Answer>> {
        let inputs: Vec<_> = parts.iter().map(|part| part.as_ref().ok().cloned()).collect();
        let starts = self.0.answers(parts).zip(inputs);
        starts.map(|(advice, inputs)| BinStart::new(advice?, inputs.unwrap_or_default()))
    }
}

impl BinStart {
    fn new(part: PartAdvice, inputs: Inputs) -> Result<Option<Self>> {
        if inputs.not_stocked == Some(true) {
            return Ok(None);
        }
        let hours = inputs.time_unit.unwrap_or(TimeUnit::Day).over(TimeUnit::Hour);
        let (stock, on_order) = (inputs.stock, inputs.on_order);
        let history = inputs
            .history
            .as_ref()
            .map(|past| past.units.len() as f64 * past.period_in(TimeUnit::Hour));
        let is_used = part.stocked().is_some();
        // A part with no demand still has terms, for when it gets some.
        let shop = match part.advice {
            Some(advice) => advice.shop,
            None => Shop::new(&Inputs { history: None, ..inputs }.arrival_rate(1e-9))?,
        };
        let (demand, supply, costs) = (shop.demand(), shop.supply(), shop.costs());
        let [rate, variance] = if is_used { [demand.rate(), demand.variance()] } else { [0.0; 2] };
        let [least, most] = SERVICE_LEVELS;
        Ok(Some(Self {
            order_cost: costs.order,
            holding_cost: costs.holding / hours,
            shortage_cost: costs.shortage / demand.sizes.mean / hours,
            service_level: shop.service_level().map(|level| level.clamp(least, most)),
            lead_time: supply.lead_time * hours,
            lead_time_sd: supply.lead_time_sd * hours,
            min_order: supply.packing.min_order(),
            pack_size: supply.packing.pack_size(),
            capacity: supply.capacity,
            rate: rate / hours,
            sd: (variance / hours).sqrt(),
            history: history.unwrap_or(LEAD_TIMES_OF_A_RATE * supply.lead_time * hours),
            stock,
            on_order,
        }))
    }
}

impl PartsList {
    /// What each part's bin should start out knowing. Parts with an error are left out, and are
    /// in the summary.
    ///
    /// # Errors
    ///
    /// If there are more parts than bins, two have the same name, or `progress` cancels.
    pub fn for_shelf(self, progress: OnProgress<'_>) -> Result<(ShelfLoad, Summary)> {
        let Run { parts, task, threads } = self.run;
        let (answers, summary) = Run { parts, task: StartBins(task), threads }.collect(progress)?;
        let mut load = ShelfLoad { parts: Vec::new(), notes: Vec::new() };
        for (row, Answered { name: given, answer }) in (1..).zip(answers) {
            let Ok(Some(start)) = answer else { continue };
            let name = bin_name(&given, row);
            if load.parts.iter().any(|(other, _)| other.eq_ignore_ascii_case(&name)) {
                return Err(Error::Input(format!(
                    "two parts would have a bin named {name}; make their first {LONGEST_NAME} characters differ"
                )));
            }
            if name != given {
                load.notes.push(format!("The bin of {given:?} is named {name}."));
            }
            load.parts.push((name, start));
            if load.parts.len() > BINS as usize {
                let cause = format!("a shelf has {BINS} bins; list only the parts that are on it");
                return Err(Error::Limit(cause));
            }
        }
        Ok((load, summary))
    }
}

impl ShelfLoad {
    /// The names that had to be changed.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Each part keeps the bin that has its name, or else takes the first that is not in use.
    pub(crate) fn place(&self, shelf: &Shelf) -> Result<Vec<Placed<'_>>> {
        let mut free = (1..=BINS).filter(|&bin| shelf.bins.iter().all(|used| used.bin != bin));
        let placed = self.parts.iter().map(|(name, start)| {
            let own = shelf.bins.iter().find(|bin| bin.name.eq_ignore_ascii_case(name));
            let bin = own.map(|own| own.bin).or_else(|| free.next()).ok_or_else(|| {
                Error::Limit(format!(
                    "no bin is free for {name}; free one by the line: bin BIN clear"
                ))
            })?;
            let is_running =
                own.is_some_and(|own| own.stock + own.on_order + own.owed + own.max > 0);
            Ok(Placed { bin, name, start, is_running })
        });
        placed.collect()
    }
}

/// A name is one word of ASCII, and is not a bin's number.
fn bin_name(given: &str, row: u32) -> String {
    let word: String = given.chars().map(|c| if c.is_ascii_graphic() { c } else { '_' }).collect();
    let name = match word.parse() {
        _ if word.is_empty() => format!("part-{row}"),
        Ok(1..=BINS) => format!("part-{word}"),
        _ => word,
    };
    name.chars().take(LONGEST_NAME).collect()
}
