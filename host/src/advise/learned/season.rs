//! The season that a catalogue's parts share.

/// No period of the year counts for less.
const LEAST_INDEX: f64 = 0.05;

/// With fewer periods a year there is no season to speak of, and with more they are smoothed.
const FEWEST_A_YEAR: usize = 4;
const MOST_UNSMOOTHED: usize = 26;

/// Two halves of the evidence must agree by so many standard errors of their correlation.
const STANDARD_ERRORS: f64 = 2.0;

/// The first `len` periods of all parts added up, so that neither large nor tiny parts rule.
pub(super) fn totals<'a>(parts: impl Iterator<Item = &'a [f64]> + Clone, len: usize) -> Vec<f64> {
    let mean = |part: &[f64]| part[..len].iter().sum::<f64>().max(0.0) / len as f64;
    let means: Vec<f64> = parts.clone().map(mean).collect();
    let mut used: Vec<f64> = means.iter().copied().filter(|&mean| mean > 0.0).collect();
    used.sort_by(f64::total_cmp);
    let (median, mut totals) = (used.get(used.len() / 2).unwrap_or(&1.0), vec![0.0; len]);
    for (part, mean) in parts.zip(means) {
        let weight = (mean + median).recip();
        totals.iter_mut().zip(part).for_each(|(total, units)| *total += weight * units);
    }
    totals
}

/// An index for each period of the year, counted from the history's first, by its first `len` periods.
///
/// A season that is only the parts' own noise would seem to predict them well. So it must show in
/// both halves of the parts or, for a single part, in both of its last two years.
pub(super) fn index(parts: &[&[f64]], len: usize, year: usize) -> Option<Vec<f64>> {
    if year < FEWEST_A_YEAR || len < year + 2 || parts.len() == 1 && len < 2 * year {
        return None;
    }
    let half = |half: usize| match parts {
        [only] => {
            let mut index = of_totals(&only[len - (half + 1) * year..][..year], year);
            index.rotate_right(len % year);
            index
        }
        _ => of_totals(&totals(parts.iter().copied().skip(half).step_by(2), len), year),
    };
    let agreement = correlation(&half(0), &half(1));
    let independent = if year > MOST_UNSMOOTHED { year / 2 } else { year };
    let trust = 2.0 * agreement / (1.0 + agreement);
    (agreement > STANDARD_ERRORS / (independent as f64).sqrt()).then(|| {
        let whole = of_totals(&totals(parts.iter().copied(), len), year);
        whole.into_iter().map(|index| (1.0 + trust * (index - 1.0)).max(LEAST_INDEX)).collect()
    })
}

/// Each period against the year around it, averaged for each period of the year.
fn of_totals(totals: &[f64], year: usize) -> Vec<f64> {
    let last = totals.len() - 1;
    let smoothed = |period: usize| match year > MOST_UNSMOOTHED {
        true => {
            (totals[period.max(1) - 1] + 2.0 * totals[period] + totals[last.min(period + 1)]) / 4.0
        }
        false => totals[period],
    };
    let totals: Vec<f64> = (0..=last).map(smoothed).collect();
    let ratio = |period: usize| {
        let first = period.saturating_sub(year / 2).min(totals.len() - year);
        let mean = totals[first..first + year].iter().sum::<f64>() / year as f64;
        if mean > 0.0 { totals[period] / mean } else { 1.0 }
    };
    let average = |first: usize| {
        let periods = (first..=last).step_by(year);
        periods.clone().map(ratio).sum::<f64>() / periods.count() as f64
    };
    let index: Vec<f64> = (0..year).map(average).collect();
    let mean = (index.iter().sum::<f64>() / year as f64).max(f64::MIN_POSITIVE);
    index.into_iter().map(|index| index / mean).collect()
}

/// Both indexes have a mean of 1.
fn correlation(first: &[f64], second: &[f64]) -> f64 {
    let product =
        |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - 1.0) * (b - 1.0)).sum::<f64>();
    let scale = (product(first, first) * product(second, second)).sqrt();
    if scale > 1e-9 { product(first, second) / scale } else { 0.0 }
}
