//! Keeping a stock ledger's issues, less their reversals, and saying what else it held.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::SkippedRow;
use super::details::Details;
use super::flow::Flow;
use super::line::Line;
use super::quantities::{Counts, only_receipts};
use super::remarks::figure;
use crate::table::{Preview, column_flag, quoted};
use crate::{Error, Result};

/// How the reason ends for a row that was never meant as demand.
pub(super) const NO_DEMAND: &str = ", which is no demand";

/// A reversal looks so many issues back for one of its own size.
const LOOK_BACK: usize = 1000;

/// Returns are under this share of what was sold. In a ledger, the two signs nearly balance.
const MOST_RETURNED: f64 = 0.25;

/// Gives every line its final kind, and a quantity of zero or more. Says if the log is a ledger.
///
/// `open_words` has the line, column and text of some kinds that are not known.
pub(super) fn settle(
    lines: &mut [Line],
    open_words: &[(u64, usize, String)],
    details: &Details,
    preview: &Preview,
) -> Result<bool> {
    let (column, counts) =
        details.quantities.as_ref().map_or((0, Counts::Plain), |own| own.columns[0]);
    let sign_of = |flow: Flow| {
        let signs = lines.iter().filter(|line| line.flow == flow && line.units.abs() > 0.0);
        signs.map(|line| line.units.signum()).sum::<f64>()
    };
    let has_negatives = lines.iter().any(|line| line.units < 0.0);
    // Whether what goes out is below zero.
    let is_signed = match counts {
        Counts::Out(_) => true,
        Counts::Change if details.flows.is_empty() => true,
        _ if !has_negatives || counts == Counts::Item => false,
        _ if sign_of(Flow::Issue) != 0.0 => sign_of(Flow::Issue) < 0.0,
        _ if !details.flows.is_empty() => true,
        _ => is_ledger(lines, column, details, preview)?,
    };
    let is_strict = details.flows.kinds.iter().any(|kinds| kinds.is_sure);
    pair_transfers(lines);
    let mut unsettled = BTreeSet::new();
    for line in lines.iter_mut() {
        let goes_out = if is_signed { line.units < 0.0 } else { !line.units.is_sign_negative() };
        line.flow = match line.flow {
            Flow::Unsaid if line.units.is_nan() && is_signed => Flow::Adjustment,
            Flow::Unsaid if line.units.is_nan() && !details.flows.is_empty() => Flow::Adjustment,
            Flow::Issue if !goes_out && line.units.abs() > 0.0 => Flow::Reversal,
            // What is returned and goes out goes back to its supplier.
            Flow::Reversal if is_signed && goes_out => Flow::Receipt,
            Flow::Unsaid | Flow::Directed | Flow::Unknown if is_signed && !goes_out => {
                Flow::Receipt
            }
            Flow::Unsaid if details.flows.is_empty() || is_signed => {
                if line.units < 0.0 && !is_signed { Flow::Return } else { Flow::Issue }
            }
            Flow::Directed if is_signed => Flow::Issue,
            Flow::Unknown if is_signed && !is_strict => Flow::Issue,
            Flow::Unsaid | Flow::Directed | Flow::Unknown if line.status.cancels == 0 => {
                unsettled.insert(line.number);
                Flow::Unknown
            }
            settled => settled,
        };
        line.units = line.units.abs();
    }
    if let Some(&line) = unsettled.first() {
        return Err(unknown_kind(line, &unsettled, open_words, details, preview));
    }
    let is_issue = |line: &Line| line.flow == Flow::Issue;
    if lines.is_empty() || lines.iter().any(is_issue) {
        Ok(is_signed || details.moves_stock())
    } else {
        Err(no_issues(lines, details, preview))
    }
}

/// Whether quantities of both signs are a ledger's, and not orders with a few returns.
fn is_ledger(lines: &[Line], column: usize, details: &Details, preview: &Preview) -> Result<bool> {
    let side = |sign: f64| {
        let sizes = lines.iter().map(|line| sign * line.units).filter(|&size| size > 0.0);
        sizes.fold((0_usize, 0.0), |(rows, total), size| (rows + 1, total + size))
    };
    let ((below, taken), (above, given)) = (side(-1.0), side(1.0));
    let is_rare = 10 * below <= above || details.is_of_orders && below < above;
    match preview.named("balance").is_empty() {
        _ if details.has_given_quantities && above > 0 => Ok(false),
        false => Ok(true),
        _ if below > 2 * above || below > above && !details.is_of_orders => Ok(true),
        _ if is_rare && taken < MOST_RETURNED * given => Ok(false),
        _ => Err(Error::Input(format!(
            "{} has {above} quantities above zero and {below} below. If those below zero are what \
             was used, give {}. If they are returns, give {}",
            preview.name(column),
            preview.flag(column, "change"),
            preview.flag(column, "quantity")
        ))),
    }
}

/// A journal that takes an amount out and puts it in at the same time has only moved it.
fn pair_transfers(lines: &mut [Line]) {
    let mut waiting: HashMap<_, Vec<usize>> = HashMap::default();
    for place in 0..lines.len() {
        let Line { flow: Flow::Directed, times, material, units, .. } = lines[place] else {
            continue;
        };
        let key = |units: f64| (times.events[0].to_bits(), material, units.to_bits());
        match waiting.get_mut(&key(-units)).and_then(Vec::pop) {
            Some(other) => [lines[other].flow, lines[place].flow] = [Flow::Transfer; 2],
            None => waiting.entry(key(units)).or_default().push(place),
        }
    }
}

fn unknown_kind(
    line: u64,
    unsettled: &BTreeSet<u64>,
    open_words: &[(u64, usize, String)],
    details: &Details,
    preview: &Preview,
) -> Error {
    const LISTED: usize = 8;
    let open: Vec<_> = open_words.iter().filter(|word| unsettled.contains(&word.0)).collect();
    let blank = details.flows.kinds.first().map(|kinds| kinds.index);
    let blank = blank.or(details.flows.places.map(|places| places[1])).unwrap_or(0);
    let (column, word) = open.first().map_or((blank, ""), |word| (word.1, &word.2));
    // A column that was known only by its values may hold names too.
    let is_shown = preview.names("movement", column) || word.is_empty();
    let words: Vec<_> = open.iter().take(LISTED).map(|word| quoted(&word.2)).collect();
    let (what, word) = match is_shown && !words.is_empty() {
        true => (words.join(", "), word),
        false => (format!("line {line}"), if word.is_empty() { "" } else { "WORD" }),
    };
    Error::Input(format!(
        "in {}, it is not known what kind of movement is meant by {what}. Give each word a meaning, \
         as in {}: issue, reversal, receipt, transfer or adjustment. If all rows are demand, give {}",
        preview.name(column),
        column_flag(&format!("{}:{word}", preview.address(column)), "issue"),
        preview.flag(column, "none")
    ))
}

fn no_issues(lines: &[Line], details: &Details, preview: &Preview) -> Error {
    let has_transfers = lines.iter().any(|line| line.flow == Flow::Transfer);
    match (details.flows.places, details.flows.kinds.first(), &details.quantities) {
        (Some([_, to]), ..) if has_transfers => Error::Input(format!(
            "no location in {} is known to use stock up, so every row is a transfer or a receipt. \
             Name those that do, as in {}, and suppliers as supplier. If all rows are demand, give {}",
            preview.name(to),
            column_flag(&format!("{}:LOCATION", preview.address(to)), "customer"),
            preview.flag(to, "none")
        )),
        (Some([from, _]), ..) => only_receipts(preview, from, "none"),
        (_, Some(kinds), _) => only_receipts(preview, kinds.index, "none"),
        (.., quantities) => only_receipts(
            preview,
            quantities.as_ref().map_or(0, |own| own.columns[0].0),
            "quantity",
        ),
    }
}

/// Takes out all but the issues, and gives a sentence on what those were.
pub(super) fn keep_issues(lines: &mut Vec<Line>, skipped: &mut Vec<SkippedRow>) -> Option<String> {
    let mut totals = BTreeMap::<Flow, (usize, f64)>::new();
    for line in lines.iter().filter(|line| line.flow != Flow::Issue) {
        let (rows, units) = totals.entry(line.flow).or_default();
        (*rows, *units) = (*rows + 1, *units + line.units.max(0.0));
    }
    let unmatched = if totals.contains_key(&Flow::Reversal) { cancel_issues(lines) } else { 0.0 };
    lines.retain(|line| {
        if line.flow != Flow::Issue && !line.shares_row {
            let reason = format!("it is {}{NO_DEMAND}", names(line.flow)[0]);
            skipped.push(SkippedRow { line: line.number, reason });
        }
        line.flow == Flow::Issue
    });
    let total = |(&flow, &(rows, units)): (&Flow, &(usize, f64))| {
        let rows = if rows == 1 { "1 row".to_owned() } else { format!("{rows} rows") };
        format!(
            "{} ({rows}, {} unit{})",
            names(flow)[1],
            figure(units),
            if units == 1.0 { "" } else { "s" }
        )
    };
    let totals: Vec<_> = totals.iter().map(total).collect();
    let rest = (unmatched > 0.0)
        .then(|| format!(" Reversals of {} units have no issue before them.", figure(unmatched)));
    (!totals.is_empty()).then(|| {
        format!("Left out as no demand: {}.{}", totals.join(", "), rest.unwrap_or_default())
    })
}

fn names(flow: Flow) -> [&'static str; 2] {
    match flow {
        Flow::Receipt => ["a receipt", "receipts"],
        Flow::Reversal => ["a reversal", "reversals, which were taken off their issues"],
        Flow::Transfer => ["a transfer", "transfers"],
        Flow::Adjustment => ["an adjustment", "adjustments, scrap and balances"],
        Flow::Reversed => ["an issue that was reversed", "reversed issues"],
        _ => ["a return", "returns, with a quantity below zero"],
    }
}

/// Takes each reversal off an earlier issue of its job or its size, or else off the latest ones.
///
/// An issue with nothing left is marked as [`Flow::Reversed`]. Returns the units that found none.
fn cancel_issues(lines: &mut [Line]) -> f64 {
    let is_concerned = |&at: &usize| matches!(lines[at].flow, Flow::Issue | Flow::Reversal);
    let mut by_time: Vec<_> = (0..lines.len()).filter(is_concerned).collect();
    by_time.sort_by(|&a, &b| {
        let (a, b) = (&lines[a], &lines[b]);
        a.times.events[0].total_cmp(&b.times.events[0]).then(a.flow.cmp(&b.flow))
    });
    let (mut issues, mut unmatched) = (HashMap::<_, Vec<usize>>::default(), 0.0);
    for place in by_time {
        let Line { flow, material, mut units, job, number, .. } = lines[place];
        let earlier = issues.entry(material).or_default();
        if flow == Flow::Issue {
            earlier.extend((units > 0.0).then_some(place));
            continue;
        }
        while units > 0.0 {
            let recent = earlier.len().saturating_sub(LOOK_BACK)..earlier.len();
            let find = |fits: &dyn Fn(&Line) -> bool| {
                recent.clone().rfind(|&at| fits(&lines[earlier[at]]))
            };
            // A row that names no job has its line for one.
            let of_job = (job != number).then(|| find(&|issue| issue.job == job)).flatten();
            let Some(at) = of_job
                .or_else(|| find(&|issue| issue.units == units))
                .or(recent.clone().next_back())
            else {
                break;
            };
            let issue = &mut lines[earlier[at]];
            let taken = units.min(issue.units);
            (issue.units, units) = (issue.units - taken, units - taken);
            if issue.units == 0.0 {
                issue.flow = Flow::Reversed;
                earlier.remove(at);
            }
        }
        unmatched += units.max(0.0);
    }
    unmatched
}
