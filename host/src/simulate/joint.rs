//! The parts of one supplier, whose orders cost the same however many lines they have.

use lotwise_core::min_max::Packing;
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};
use rand_distr::Gamma;

/// The looks at the stock in a run, and those at its start that are not counted.
const STEPS: usize = 400;
const WARM_UP: usize = 40;

/// One part, with time counted in looks at the stock.
pub(crate) struct Line {
    pub mean: f64,
    pub variance: f64,
    pub lead_time: usize,
    pub levels: [u32; 2],
    pub packing: Packing,
    pub holding_cost: f64,
}

impl Line {
    /// The position below which it joins an order that is being placed, for a `reach` from 0 to 1.
    pub fn nearly_due([min, max]: [f64; 2], reach: f64) -> f64 {
        min + reach * (max - min)
    }
}

/// The parts with their drawn demand.
pub(crate) struct Joint<'a> {
    lines: &'a [Line],
    /// Each part's units at the first step, then at the second, and so on.
    units: Vec<f64>,
    /// The share of an order that each part has used at the start.
    phases: Vec<f64>,
}

/// Means for one step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JointRun {
    pub orders: f64,
    pub holding: f64,
    /// The average part's share of units served at once.
    pub service_level: f64,
}

impl<'a> Joint<'a> {
    /// Each part's mean and variance are above zero.
    pub fn new(lines: &'a [Line], seed: u64) -> Self {
        let mut random = Random::seed_from_u64(seed);
        let demand = |line: &Line| {
            Gamma::new(line.mean * line.mean / line.variance, line.variance / line.mean).ok()
        };
        let demands: Vec<_> = lines.iter().map(demand).collect();
        let draws = demands.iter().cycle().take(STEPS * lines.len());
        let units =
            draws.map(|demand| demand.map_or(0.0, |demand| random.sample(demand))).collect();
        Self { lines, units, phases: lines.iter().map(|_| random.random()).collect() }
    }

    /// With all levels raised by so many deviations of a lead time's demand.
    pub fn run(&self, reach: f64, raise: f64) -> JointRun {
        let levels = |line: &Line| {
            let deviation = (line.variance * (line.lead_time + 1) as f64).sqrt();
            line.levels.map(|level| f64::from(level) + raise * deviation)
        };
        let levels: Vec<[f64; 2]> = self.lines.iter().map(levels).collect();
        let start = |(&[min, max], phase): (&[f64; 2], &f64)| max - phase * (max - min);
        let mut positions: Vec<f64> = levels.iter().zip(&self.phases).map(start).collect();
        let (count, mut net) = (self.lines.len(), positions.clone());
        let (mut due, mut missed, mut wanted) =
            (vec![0.0; self.units.len()], vec![0.0; count], vec![0.0; count]);
        let (mut orders, mut holding) = (0.0, 0.0);
        for (step, units) in self.units.chunks(count).enumerate() {
            let is_ordering =
                positions.iter().zip(&levels).any(|(position, [min, _])| position < min);
            let counts = f64::from(step >= WARM_UP);
            orders += counts * f64::from(is_ordering);
            for (part, line) in self.lines.iter().enumerate() {
                if is_ordering && positions[part] < Line::nearly_due(levels[part], reach) {
                    let order = f64::from(
                        line.packing.raised((levels[part][1] - positions[part]).ceil() as u32),
                    );
                    positions[part] += order;
                    due.get_mut((step + line.lead_time) * count + part)
                        .into_iter()
                        .for_each(|due| *due += order);
                }
                net[part] += due[step * count + part];
                missed[part] += counts * (units[part] - net[part].max(0.0)).max(0.0);
                wanted[part] += counts * units[part];
                (net[part], positions[part]) =
                    (net[part] - units[part], positions[part] - units[part]);
                holding += counts * line.holding_cost * net[part].max(0.0);
            }
        }
        let shares = missed
            .iter()
            .zip(wanted)
            .map(|(missed, wanted)| missed / wanted.max(f64::MIN_POSITIVE));
        let steps = (STEPS - WARM_UP) as f64;
        JointRun {
            orders: orders / steps,
            holding: holding / steps,
            service_level: 1.0 - shares.sum::<f64>() / count as f64,
        }
    }
}
