//! Random times, in units of the mean gap between arrivals.

use rand::distr::weighted::WeightedIndex;
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Exp1, Gamma};

use super::{Delivery, MOST_JOBS, Settings};
use crate::exact::lead_time::PhaseType;
use crate::{Error, Result, System};

/// The most changes of phase in a lead time, on average, where phases can recur.
const MOST_MOVES: f64 = 1e4;

/// The gaps, the production times and the lead times. Each has a generator of its own, so all
/// policies meet the same jobs.
pub(super) fn streams(system: &System<f64>, settings: &Settings) -> Result<[Times; 3]> {
    let mut seeds = Random::seed_from_u64(settings.seed);
    let lead_time = Shape::lead_time(&settings.delivery, system.arrival_rate())?;
    let work = Shape::new(system.load(), settings.service_cv);
    let shapes = [Shape::new(1.0, settings.arrival_cv), work, lead_time];
    Ok(shapes.map(|shape| Times { shape, random: Random::from_rng(&mut seeds) }))
}

/// An endless series of independent times. A clone draws the same ones.
#[derive(Clone)]
pub(crate) struct Times {
    shape: Shape,
    random: Random,
}

impl Times {
    /// Times that are constant if the `variation` is 0, exponential if it is 1, and else gamma.
    pub(super) fn new(mean: f64, variation: f64, seeds: &mut Random) -> Self {
        Self { shape: Shape::new(mean, variation), random: Random::from_rng(seeds) }
    }

    pub(crate) fn constant(time: f64) -> Self {
        Self { shape: Shape::Constant(time), random: Random::seed_from_u64(0) }
    }

    pub(super) fn fill<'a>(&mut self, times: impl Iterator<Item = &'a mut f64>) {
        // A local generator stays in registers.
        let mut random = self.random.clone();
        match self.shape {
            Shape::Exponential(mean) => {
                times.for_each(|time| {
                    *time = mean * Distribution::<f64>::sample(&Exp1, &mut random)
                });
            }
            _ => times.for_each(|time| *time = self.shape.draw(&mut random)),
        }
        self.random = random;
    }

    #[inline(always)]
    pub fn draw(&mut self) -> f64 {
        match self.shape {
            Shape::Constant(time) => time,
            Shape::Exponential(mean) => mean * self.random.sample::<f64, _>(Exp1),
            _ => self.shape.draw(&mut self.random),
        }
    }
}

#[derive(Clone)]
enum Shape {
    Constant(f64),
    Exponential(f64),
    /// A mean, and the factor for it.
    Gamma(f64, Gamma<f64>),
    Phases(Phases),
}

impl Shape {
    fn new(mean: f64, cv: f64) -> Self {
        if cv < f64::EPSILON {
            Self::Constant(mean)
        } else if cv == 1.0 {
            Self::Exponential(mean)
        } else {
            Self::Gamma(mean, Gamma::new(cv.powi(-2), cv * cv).expect("the variation was checked"))
        }
    }

    fn lead_time(delivery: &Delivery, arrival_rate: f64) -> Result<Self> {
        let (mean, shape) = match delivery {
            Delivery::Instant => (0.0, Self::Constant(0.0)),
            Delivery::Constant(time) => (*time, Self::Constant(time * arrival_rate)),
            Delivery::PhaseType(time) => {
                (time.mean(), Self::Phases(Phases::new(time, arrival_rate)?))
            }
        };
        if mean * arrival_rate > MOST_JOBS as f64 {
            return Err(Error::Limit(format!(
                "over {MOST_JOBS} jobs arrive during one lead time, so no run would see a \
                 delivery; give the lead time and the rates in the same unit of time"
            )));
        }
        Ok(shape)
    }

    #[inline(never)]
    fn draw(&self, random: &mut Random) -> f64 {
        match self {
            Self::Constant(time) => *time,
            Self::Exponential(mean) => mean * random.sample::<f64, _>(Exp1),
            Self::Gamma(mean, factor) => mean * random.sample(factor),
            Self::Phases(phases) => phases.draw(random),
        }
    }
}

/// A phase-type time, drawn by walking through its phases.
#[derive(Clone)]
struct Phases {
    first: WeightedIndex<f64>,
    phases: Vec<Phase>,
}

#[derive(Clone)]
struct Phase {
    mean_stay: f64,
    /// The phases that can follow. A choice past their end is the delivery.
    next: Vec<usize>,
    choice: WeightedIndex<f64>,
}

impl Phases {
    fn new(time: &PhaseType, arrival_rate: f64) -> Result<Self> {
        let all = || 0..time.phases();
        let recurs = all().any(|phase| time.moves(phase).iter().any(|&(to, _)| to < phase));
        if recurs && all().any(|phase| time.leave_rate(phase) * time.mean() > MOST_MOVES) {
            return Err(Error::Limit(format!(
                "the lead time has recurring phases, and one over {MOST_MOVES} times as short as \
                 its mean, which is too slow to simulate; merge the shortest phases"
            )));
        }
        const VALID: &str = "a phase-type has valid rates";
        let phases = all().map(|phase| {
            let (next, mut rates): (Vec<_>, Vec<_>) = time.moves(phase).iter().copied().unzip();
            rates.push(time.exit_rate(phase));
            let choice = WeightedIndex::new(rates).expect(VALID);
            Phase { mean_stay: arrival_rate / time.leave_rate(phase), next, choice }
        });
        let first = WeightedIndex::new(time.initial()).expect(VALID);
        Ok(Self { first, phases: phases.collect() })
    }

    fn draw(&self, random: &mut Random) -> f64 {
        let mut time = 0.0;
        let mut current = Some(random.sample(&self.first));
        while let Some(phase) = current.map(|index| &self.phases[index]) {
            time += phase.mean_stay * random.sample::<f64, _>(Exp1);
            current = phase.next.get(random.sample(&phase.choice)).copied();
        }
        time
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_shape_has_its_mean_and_variation() {
        let looping = PhaseType::new(&[0.3, 0.7], &[vec![-2.0, 1.0], vec![0.2, -0.5]]).unwrap();
        let (mean, deviation) = (looping.mean(), looping.standard_deviation());
        let mut shapes = [0.0, 0.5, 1.0, 2.0].map(|cv| (Shape::new(3.0, cv), 3.0, cv)).to_vec();
        let phases = Shape::Phases(Phases::new(&looping, 2.0).unwrap());
        shapes.push((phases, 2.0 * mean, deviation / mean));
        for (shape, mean, cv) in shapes {
            let mut times = Times { shape, random: Random::seed_from_u64(1) };
            let draws: Vec<f64> = (0..400_000).map(|_| times.draw() / mean).collect();
            let moment = |power| draws.iter().map(|x| (x - 1.0).powi(power)).sum::<f64>() / 4e5;
            assert!(moment(1).abs() < 0.01 && (moment(2).sqrt() - cv).abs() < 0.02, "{cv}");
        }
    }
}
