//! Jobs that are drawn at random.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, StandardNormal, Uniform};

use super::draws::Times;
use super::tape::{BLOCK, Job, Source, Tape};

/// From this many jobs in a bundle, their units are close to normal.
const NORMAL_BUNDLE: u32 = 32;

/// Jobs whose gaps, work and units are all independent.
pub(super) struct Drawn {
    pub gaps: Times,
    pub work: Option<Times>,
    pub units: Units,
}

impl Drawn {
    pub fn of_one_unit(gaps: Times, work: Times) -> Self {
        let units = Units {
            sizes: [1].into(),
            bundle: 1,
            normal: [1.0, 0.0],
            random: Random::seed_from_u64(0),
        };
        Self { gaps, work: Some(work), units }
    }

    pub fn draw(&mut self, jobs: &mut [Job]) {
        self.gaps.fill(jobs.iter_mut().map(|job| &mut job.gap));
        match &mut self.work {
            Some(work) => work.fill(jobs.iter_mut().map(|job| &mut job.work)),
            None => jobs.iter_mut().for_each(|job| job.work = 0.0),
        }
        self.units.fill(jobs);
    }
}

impl Source for Drawn {
    fn add_jobs(&mut self, tape: &mut Tape) {
        let mut jobs = [Job::default(); BLOCK];
        self.draw(&mut jobs);
        tape.add(jobs.into_iter());
    }
}

pub(super) struct Units {
    pub sizes: Arc<[u32]>,
    pub bundle: u32,
    /// The mean and the standard deviation of a bundle's units.
    pub normal: [f64; 2],
    pub random: Random,
}

impl Units {
    fn fill(&mut self, jobs: &mut [Job]) {
        let Self { sizes, bundle, normal: [mean, deviation], random } = self;
        let (mut local, places) =
            (random.clone(), Uniform::new(0, sizes.len() as u32).expect("there are sizes"));
        let units = jobs.iter_mut().map(|job| &mut job.units);
        if *deviation == 0.0 {
            units.for_each(|units| *units = *mean as u32);
        } else if *bundle >= NORMAL_BUNDLE {
            let mut draw = || *mean + *deviation * local.sample::<f64, _>(StandardNormal);
            units.for_each(|units| *units = draw().round() as u32);
        } else {
            let mut draw = || sizes[places.sample(&mut local) as usize];
            units.for_each(|units| *units = (0..*bundle).map(|_| draw()).sum());
        }
        *random = local;
    }
}
