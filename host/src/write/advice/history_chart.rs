//! The page's picture of a history, with the forecast and its band.

use maud::{Markup, html};

use crate::advise::DemandForecast;
use crate::write::page::axis::{Axis, Unit};
use crate::write::page::chart::{Chart, Ink, Spot};

impl DemandForecast {
    pub(super) fn section(&self, band: &[[f64; 2]]) -> Markup {
        let (count, period) = (self.past.len() as f64, self.period_name());
        let bar = |(place, &units): (usize, &f64)| {
            ([0.0, 1.0].map(|end| place as f64 + end - count), units)
        };
        let bars: Vec<_> = self.past.iter().enumerate().map(bar).collect();
        let steps = |height: &dyn Fn(usize) -> f64| -> Vec<Spot> {
            let tread = |later: usize| [later, later + 1].map(|end| (end as f64, height(later)));
            (0..band.len()).flat_map(tread).collect()
        };
        let [low, high] = [0, 1].map(|edge| steps(&|later| band[later][edge]));
        let highest = self.past.iter().chain(band.as_flattened()).fold(1.0, |a: f64, &b| a.max(b));
        let mut chart = Chart::new(
            Axis::new(
                &format!("Periods of one {period}, from today"),
                Unit::Count,
                -count,
                band.len() as f64,
            ),
            Axis::around("Units", Unit::Count, 0.0, highest),
        );
        chart.bars("Used", &bars);
        chart.band("Eight times in ten", &low, &high);
        chart.line(Ink::Simple, "Forecast", &steps(&|later| self.ahead[later].mean));
        let words = html! {
            p { "The rule is for the demand ahead: " (self.figure()) "." }
            @for remark in self.remarks() { p { (remark) } }
            p.aside { "The band allows for the forecast's own error. Advise again each month." }
        };
        chart.section(
            "History and forecast",
            words,
            "The units used in each period, and the forecast with its band.",
        )
    }
}
