//! Stock value against service, and the best service that a budget buys.

use rayon::prelude::*;

use crate::advise::learned::Plan;

/// What the curve adds to each part's safety.
const CURVE: [f64; 13] = [-3.0, -2.5, -2.0, -1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0];

/// Below the least, a part's min is nothing and stays so. Above the most, stock buys no service.
const LEAST_SAFETY: f64 = 0.02;
const MOST_SAFETY: f64 = 12.0;
const HALVINGS: usize = 20;

/// How strongly safety may move from the parts where it is dear to those where it is cheap.
const LEANINGS: [f64; 3] = [0.0, 0.5, 1.0];

/// What one degree of safety for all parts comes to.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The value of the mean stock.
    pub stock_value: f64,
    /// The average part's share of units served at once.
    pub service_level: f64,
}

/// A stocked part's plan, and its price.
pub(super) type Priced<'a> = (&'a Plan<'a>, f64);

fn point(parts: &[Priced<'_>], safety: impl Fn(&Priced<'_>) -> f64 + Sync) -> CurvePoint {
    let each = parts.par_iter().with_min_len(64).map(|part| {
        let (service_level, stock) = part.0.expect(safety(part).clamp(LEAST_SAFETY, MOST_SAFETY));
        (stock * part.1, part.0.weight(), service_level)
    });
    // Collected first, so that the threads do not change the rounding.
    let each: Vec<_> = each.collect();
    let sum = |part: fn(&(f64, f64, f64)) -> f64| each.iter().map(part).sum::<f64>();
    let service_level = sum(|part| part.1 * part.2) / sum(|part| part.1).max(f64::MIN_POSITIVE);
    CurvePoint { stock_value: sum(|part| part.0), service_level }
}

/// From the least stock up. The middle point is the plans' own.
pub(super) fn curve(parts: &[Priced<'_>]) -> Vec<CurvePoint> {
    let points = CURVE.iter().map(|more| point(parts, |part| part.0.safety() + more));
    points.filter(|_| !parts.is_empty()).collect()
}

/// Each part's safety, for the best average service on a stock of at most this `value`.
///
/// More service costs a part its price times the deviation of its demand. So the best share leaves
/// each a chance of running short in proportion to that, as far as the formulas hold.
pub(super) fn safeties(parts: &[Priced<'_>], value: f64) -> Vec<f64> {
    let safety = |part: &Priced<'_>, leaning: f64, common: f64| {
        let dearness = (part.1 * part.0.deviation()).max(f64::MIN_POSITIVE).ln().max(-30.0);
        (common - leaning * dearness).clamp(LEAST_SAFETY, MOST_SAFETY)
    };
    let affordable = |leaning: f64| {
        let (mut low, mut high) = (-32.0_f64, 64.0);
        for _ in 0..HALVINGS {
            let middle = low.midpoint(high);
            let is_within = point(parts, |part| safety(part, leaning, middle)).stock_value <= value;
            *(if is_within { &mut low } else { &mut high }) = middle;
        }
        (leaning, low, point(parts, |part| safety(part, leaning, low)).service_level)
    };
    let best = LEANINGS.map(affordable).into_iter().max_by(|a, b| a.2.total_cmp(&b.2));
    let (leaning, common, _) = best.unwrap_or_default();
    parts.iter().map(|part| safety(part, leaning, common)).collect()
}
