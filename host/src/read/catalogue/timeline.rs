//! Which of a history's columns are used, and where each one falls in time.

use super::history::History;
use crate::table::time::{DAY, Period, span_of};
use crate::table::{Row, quoted};
use crate::{Error, Result, SheetOptions, model};

/// The periods from a history's first to its last.
#[derive(Clone)]
pub(super) struct Timeline {
    /// The history of a part that was never used.
    pub blank: model::History,
    /// Each column that is used, and the place of its period. The oldest is first.
    pub places: Vec<(usize, usize)>,
}

impl Timeline {
    /// `None` if no column `is_filled`, as for months that are yet to come.
    pub fn new(
        history: &History,
        period: Period,
        header: &Row,
        is_filled: impl Fn(usize) -> bool,
        options: &SheetOptions,
        notes: &mut Vec<String>,
    ) -> Result<Option<Self>> {
        let mut used: Vec<_> = (0..history.columns.len()).collect();
        used.retain(|&at| is_filled(history.columns[at]));
        if used.is_empty() {
            return Ok(None);
        }
        let [first, last] =
            [used[0], used[used.len() - 1]].map(|at| quoted(header.cell(history.columns[at])));
        for (flag, bound) in [("from", &options.from), ("until", &options.until)] {
            let Some(text) = bound else { continue };
            let named =
                header.find(text).and_then(|at| history.columns.iter().position(|&own| own == at));
            match (named, &history.days, flag == "from") {
                (Some(named), _, true) => used.retain(|&at| at >= named),
                (Some(named), _, false) => used.retain(|&at| at <= named),
                (None, Some(days), is_from) => {
                    let span = span_of(flag, text)?;
                    let is_inside = |at: usize| match is_from {
                        true => days[at].start as f64 * DAY >= span.start,
                        false => days[at].end as f64 * DAY <= span.end,
                    };
                    used.retain(|&at| is_inside(at));
                }
                (None, None, _) => {
                    let cause = format!(
                        "the periods have no dates; give --{flag} a header from {first} to {last}"
                    );
                    return Err(Error::invalid(flag, cause));
                }
            }
        }
        let Some(&oldest) = used.first() else {
            return Err(Error::Input(format!(
                "no whole period lies within --from and --until; the history runs from {first} to {last}"
            )));
        };

        let period_days = period.over(Period::DAY);
        let mut places: Vec<_> = used.iter().map(|at| at - oldest).collect();
        if let Some(days) =
            history.days.as_ref().filter(|_| period_days >= 7.0 || period == Period::DAY)
        {
            let place = |&at: &usize| {
                ((days[at].start - days[oldest].start) as f64 / period_days).round() as usize
            };
            places = used.iter().map(place).collect();
        }
        let missing = (places[places.len() - 1] + 1).saturating_sub(used.len());
        if missing > used.len() {
            notes.push(format!("Most periods of the history ({missing}) are missing. The others were taken to follow one another."));
            places = (0..used.len()).collect();
        } else if missing > 0 {
            notes.push(format!("Periods within the history that no part has a figure for ({missing}) count as zero."));
        }
        let first_day = history.days.as_ref().map(|days| days[oldest].start as i32);
        let blank = model::History {
            period_days,
            units: vec![0.0; places[places.len() - 1] + 1],
            first_day,
        };
        Ok(Some(Self {
            blank,
            places: used.iter().map(|&at| history.columns[at]).zip(places).collect(),
        }))
    }
}
