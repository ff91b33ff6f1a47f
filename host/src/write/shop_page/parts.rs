//! The table of parts: its controls, and the data from which `parts.js` draws its rows.

use foldhash::HashMap;
use maud::{Markup, PreEscaped, html};
use serde_json::{Value, json};

use crate::advise::shop_plan::{PlannedPart, Purchase, ShopPlan};
use crate::advise::{Advice, DemandForecast};
use crate::write::advice::sentences::service;
use crate::write::page::layout::Script;
use crate::write::shop_plan::date;

/// `tests/browser/run` prints the new hash when the code has changed.
pub(super) const SCRIPT: Script = Script {
    code: include_str!("parts.js"),
    hash: "sha256-9ZbzGrpFoxCssEisoc8wV1elwY8vzm259q2EDYy5oxU=",
    style: include_str!("style.css"),
};

/// A height is one character from this one up, which is as fine as a small chart can show.
const LOWEST_HEIGHT: u8 = b'?';
const HEIGHTS: f64 = 63.0;

/// These keep 5,000 parts under 5 MB: the periods shown, the characters of a description, and the
/// bytes that all parts share for their remarks.
const MOST_PERIODS: usize = 156;
const LONGEST_DESCRIPTION: usize = 80;
const BYTES_OF_REMARKS: usize = 1_200_000;

/// Each column's field in `parts.js`, its header, and whether a phone has room for it.
const COLUMNS: [(&str, &str, bool); 9] = [
    ("name", "Part", true),
    ("supplier", "Supplier", false),
    ("yearly", "Use a year", true),
    ("stock", "On hand", false),
    ("min", "Min", true),
    ("max", "Max", true),
    ("buy", "Buy", true),
    ("value", "Stock value", false),
    ("idle", "Excess or dead", false),
];

/// Each filter, by the letter that its parts have among their marks.
const FILTERS: [(char, &str); 7] = [
    ('b', "To buy"),
    ('r', "Running out"),
    ('e', "With excess stock"),
    ('d', "With dead stock"),
    ('c', "With a changed rule"),
    ('w', "With a warning"),
    ('n', "With no advice"),
];

/// Suppliers and remarks recur, so each is written once and parts give its place.
#[derive(Default)]
struct Texts {
    places: HashMap<String, usize>,
    all: Vec<String>,
}

impl Texts {
    fn place(&mut self, text: &str) -> usize {
        *self.places.entry(text.to_owned()).or_insert_with(|| {
            self.all.push(text.to_owned());
            self.all.len() - 1
        })
    }

    /// The places of the first `remarks`, as far as those that are new fit into the `room`.
    fn within(&mut self, remarks: &[String], mut room: usize) -> Vec<usize> {
        let mut places = Vec::new();
        for remark in remarks {
            let bytes = if self.places.contains_key(remark) { 0 } else { remark.len() };
            let Some(left) = room.checked_sub(bytes) else {
                places.push(self.place("The rest is in the parts' CSV: give --output advice.csv."));
                break;
            };
            room = left;
            places.push(self.place(remark));
        }
        places
    }
}

impl ShopPlan {
    pub(super) fn table_of_parts(&self, purchases: &[Purchase<'_>]) -> Markup {
        let bought: HashMap<_, _> =
            purchases.iter().map(|line| (std::ptr::from_ref(line.part), line)).collect();
        let (mut texts, room) = (Texts::default(), BYTES_OF_REMARKS / self.parts.len().max(1));
        let row =
            |part| row(part, bought.get(&std::ptr::from_ref(part)).copied(), &mut texts, room);
        let rows: Vec<Value> = self.parts.iter().map(row).collect();
        // Without a `<`, no part's name can end the element that holds it.
        let data = json!({ "texts": texts.all, "rows": rows }).to_string().replace('<', "\\u003c");
        html! {
            section #parts {
                h2 { "All parts" }
                noscript { p.note { "This table needs JavaScript. --output advice.csv has the same parts." } }
                .controls {
                    input #search type="search" placeholder="Part or supplier" aria-label="Find a part or a supplier";
                    select #filter aria-label="Which parts to show" {
                        option value="" { "All parts" }
                        @for (mark, name) in FILTERS { option value=(mark) { (name) } }
                    }
                    span #count.aside role="status" {}
                }
                .scroll { table {
                    thead { tr {
                        @for (field, header, is_always_shown) in COLUMNS {
                            th.wide[!is_always_shown] scope="col" data-field=(field) { button { (header) } }
                        }
                    } }
                    tbody {}
                } }
                button #more hidden { "Show more" }
                script #data type="application/json" { (PreEscaped(data)) }
            }
        }
    }
}

/// The values that `FIELDS` names in `parts.js`. Names for each would double the page.
fn row(part: &PlannedPart, bought: Option<&Purchase<'_>>, texts: &mut Texts, room: usize) -> Value {
    let (answer, values) = (part.answer.as_ref().ok(), part.stock_values());
    let advice = answer.and_then(|answer| answer.advice.as_ref());
    let warnings = advice.map(Advice::warnings).unwrap_or_default();
    let holds = [
        bought.is_some(),
        bought.map_or_else(|| part.falls_short(), |line| line.is_late),
        values.excess > 0.0,
        values.dead > 0.0,
        part.change.is_some(),
        !warnings.is_empty(),
        answer.is_none(),
    ];
    let marks = FILTERS.iter().zip(holds).filter(|(_, holds)| *holds).map(|(filter, _)| filter.0);
    let whole = |value: f64| value.round() as u64;
    let description = part.description.as_deref().unwrap_or_default().chars();
    json!([
        part.name(),
        description.take(LONGEST_DESCRIPTION).collect::<String>(),
        texts.place(part.supplier.as_deref().unwrap_or_default()),
        answer.map(|answer| whole(answer.yearly_demand)),
        part.inputs.stock,
        answer.map(|answer| answer.levels()[0]),
        answer.map(|answer| answer.levels()[1]),
        bought.map(|line| line.quantity),
        part.inputs.stock.and(part.inputs.unit_cost).map(|_| whole(values.today)),
        Some(whole(part.idle_value())).filter(|&value| value > 0),
        marks.collect::<String>(),
        texts.within(&remarks(part, bought, warnings), room),
        advice.and_then(|advice| advice.forecast.as_ref()).map(|ahead| chart(ahead, texts)),
    ])
}

/// What there is to say of a part, the most pressing first.
fn remarks(
    part: &PlannedPart,
    bought: Option<&Purchase<'_>>,
    warnings: Vec<String>,
) -> Vec<String> {
    let mut remarks =
        Vec::from_iter(part.answer.as_ref().err().map(|cause| format!("No advice: {cause}.")));
    remarks
        .extend(bought.map(|line| format!("Needed by {}: {}.", date(line.needed_by), line.why())));
    remarks.extend(part.change.as_ref().map(|change| match change.from {
        Some([min, max]) => format!("Changed from {min}/{max}: {}.", change.why),
        None => format!("New rule: {}.", change.why),
    }));
    remarks.extend(warnings);
    if let Some(advice) = part.answer.as_ref().ok().and_then(|answer| answer.advice.as_ref()) {
        let served = advice.track_record.and_then(|record| record.advice.service_level);
        remarks
            .extend(served.map(|level| format!("Served in the track record: {}.", service(level))));
        remarks.extend(advice.notes());
    }
    remarks
}

/// The period's name, the top of the scale, and the heights of the past, the forecast and its band.
fn chart(forecast: &DemandForecast, texts: &mut Texts) -> Value {
    let past = &forecast.past[forecast.past.len().saturating_sub(MOST_PERIODS)..];
    let (low, high): (Vec<f64>, Vec<f64>) = forecast.band().map(<(f64, f64)>::from).unzip();
    let means: Vec<f64> = forecast.ahead.iter().map(|period| period.mean).collect();
    let highest = past.iter().chain(&high).chain(&means).fold(1.0, |a: f64, &b| a.max(b));
    // The middle of the scale has a label too.
    let top = 2.0 * (highest / 2.0).ceil();
    let height = |&units: &f64| {
        let steps = (HEIGHTS * units / top).round() as u8;
        char::from(LOWEST_HEIGHT + steps.max((units > 0.0).into()))
    };
    let heights = [past, &means, &low, &high].map(|all| all.iter().map(height).collect::<String>());
    json!([texts.place(&forecast.period_name()), top as u64, heights])
}
