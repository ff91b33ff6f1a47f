//! Jobs with exponential gaps and work, which are most of what advice simulates.

use std::sync::{Arc, LazyLock};

use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{Rng, SeedableRng};

use super::tape::{BLOCK, Job, Source, Tape, place_among};

/// The exponential distribution is cut into this many equally likely cells.
const CELLS: usize = 1 << CELL_BITS;
const CELL_BITS: u32 = 10;

/// Each cell as a straight line through 32 random bits. It keeps the cell's mean and width, or in
/// the last cell its variance. With no branch and no logarithm, this takes a third of the ziggurat's time.
static LINES: LazyLock<[Line; CELLS]> = LazyLock::new(|| std::array::from_fn(Line::of_cell));

struct Line {
    at_zero: f64,
    slope: f64,
}

impl Line {
    fn of_cell(cell: usize) -> Self {
        let beyond = |cell: usize| 1.0 - cell as f64 / CELLS as f64;
        let edge = |cell: usize| -beyond(cell).ln();
        let mean_beyond =
            |cell: usize| if cell < CELLS { beyond(cell) * (edge(cell) + 1.0) } else { 0.0 };
        let mean = (mean_beyond(cell) - mean_beyond(cell + 1)) * CELLS as f64;
        let width = if cell + 1 < CELLS { edge(cell + 1) - edge(cell) } else { 12_f64.sqrt() };
        // The first cell must not reach below zero.
        let width = width.min(2.0 * mean);
        let slope = width / f64::from(1 << (32 - CELL_BITS));
        Self { at_zero: mean - width * (cell as f64 + 0.5), slope }
    }
}

#[inline(always)]
fn exponential(lines: &[Line; CELLS], bits: u32) -> f64 {
    let line = &lines[(bits >> (32 - CELL_BITS)) as usize];
    line.at_zero + line.slope * f64::from(bits)
}

pub(super) struct Poisson {
    pub mean_gap: f64,
    pub mean_work: f64,
    pub sizes: Arc<[u32]>,
    pub random: Random,
}

impl Poisson {
    #[inline(always)]
    fn add_with(&mut self, tape: &mut Tape, units: impl Fn(&mut Random) -> u32) {
        // The block's own generator stays in registers.
        let (mut random, lines) = (Random::from_rng(&mut self.random), &*LINES);
        let (mean_gap, mean_work) = (self.mean_gap, self.mean_work);
        tape.add((0..BLOCK).map(move |_| {
            let bits = random.next_u64();
            let gap = mean_gap * exponential(lines, (bits >> 32) as u32);
            let work = mean_work * exponential(lines, bits as u32);
            Job { gap, work, units: units(&mut random) }
        }));
    }
}

impl Source for Poisson {
    fn add_jobs(&mut self, tape: &mut Tape) {
        if let [units] = *self.sizes {
            return self.add_with(tape, move |_| units);
        }
        let sizes = &*self.sizes.clone();
        self.add_with(tape, move |random| sizes[place_among(sizes.len(), random)]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lines_make_an_exponential() {
        let steps = 1_u32 << 20;
        let times: Vec<f64> =
            (0..steps).map(|step| exponential(&LINES, (step << 12) + (1 << 11))).collect();
        let moment = |power| times.iter().map(|time| time.powi(power)).sum::<f64>() / 1048576.0;
        assert!((moment(1) - 1.0).abs() < 1e-9 && (moment(2) - 2.0).abs() < 1e-4);
        assert!(exponential(&LINES, 0) >= 0.0);
        for limit in [1e-4_f64, 0.01, 1.0, 4.0] {
            let share = times.iter().filter(|&&time| time < limit).count() as f64 / 1048576.0;
            assert!((share / -(-limit).exp_m1() - 1.0).abs() < 0.01, "{limit}");
        }
    }
}
