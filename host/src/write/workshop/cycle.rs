//! How much one rush can cost.

use std::fmt::{self, Display, Formatter};

use serde_json::{Value, json};

use crate::advise::workshop::CycleRisk;
use crate::exact::cycle::PROMISED_ACCURACY;
use crate::write::ToJson;
use crate::write::numbers::number;

impl CycleRisk {
    /// The largest error of any chance given, if there is one.
    pub(in crate::write) fn accuracy(&self) -> Option<f64> {
        let points = self.cdf.iter().chain(&self.quantiles).chain(&self.percentiles);
        points.map(|point| point.accuracy).reduce(f64::max)
    }

    fn warnings(&self) -> Vec<String> {
        let rough = self.accuracy().filter(|&accuracy| accuracy > PROMISED_ACCURACY);
        let rough = rough.map(|accuracy| {
            format!(
                "The cycles this far out are too long to follow in reasonable time. Their chances \
                 are right to about {accuracy:.1e}, not to the usual {PROMISED_ACCURACY:e}."
            )
        });
        let has_moved = self.quantiles.iter().map(|point| &point.chance).ne(&self.asked.quantiles);
        let moved = "Levels within 1e-9 of 0 or 1 are lost in rounding, so their quantiles are \
                     given at that distance.";
        rough.into_iter().chain(has_moved.then(|| moved.into())).collect()
    }
}

impl ToJson for CycleRisk {
    fn to_json(&self) -> Value {
        json!({
            "mean": self.moments.mean,
            "variance": self.moments.variance,
            "cdf": self.cdf.iter().map(|point| point.chance).collect::<Vec<_>>(),
            "lst": self.transforms,
            "quantiles": self.quantiles.iter().map(|point| point.cost).collect::<Vec<_>>(),
            "accuracy": self.accuracy(),
            "warnings": self.warnings(),
        })
    }
}

impl Display for CycleRisk {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "Cost of a busy cycle (an idle spell and the rush after it):")?;
        let names = ["mean", "standard deviation", "median", "95th percentile", "99th percentile"];
        let moments = [self.moments.mean, self.moments.variance.sqrt()].into_iter();
        for (name, cost) in
            names.iter().zip(moments.chain(self.percentiles.iter().map(|at| at.cost)))
        {
            writeln!(out, "  {name:<18}  {:>14}", number(cost))?;
        }
        writeln!(out, "On average, a cycle finishes {:.2} jobs.", self.products)?;

        let mut table = |given: &str, found: &str, rows: Vec<(f64, String)>| {
            if !rows.is_empty() {
                writeln!(out, "\n  {given:<14}  {found:>18}")?;
            }
            rows.iter().try_for_each(|(given, found)| writeln!(out, "  {given:<14?}  {found:>18}"))
        };
        let cdf = self.cdf.iter().map(|point| (point.cost, format!("{:.6}", point.chance)));
        table("Cost", "Chance of no more", cdf.collect())?;
        let quantiles = self.quantiles.iter().map(|point| (point.chance, number(point.cost)));
        table("Chance", "Cost not exceeded", quantiles.collect())?;
        let transforms = self.asked.lst_at.iter().zip(&self.transforms);
        table("s", "Transform", transforms.map(|(&s, &at)| (s, number(at))).collect())?;
        self.warnings().iter().try_for_each(|warning| writeln!(out, "\nWarning: {warning}"))
    }
}
