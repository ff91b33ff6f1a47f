//! Advice for each material of a log.

use rayon::prelude::*;

use super::advice::{Advice, AdviceOptions};
use super::method::advise;
use crate::Result;
use crate::read::job_log::JobLog;
use crate::read::{Inputs, Shop};

/// Advice for each material, named after it. It displays as plain words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AdviceByMaterial {
    /// In the order of the log. Never empty.
    pub materials: Vec<Advice>,
}

impl AdviceByMaterial {
    /// Advises each shop of [`Shop::for_each_material`].
    ///
    /// # Errors
    ///
    /// As that, and as [`advise`].
    pub fn new(inputs: &Inputs, log: &JobLog, options: &AdviceOptions) -> Result<Self> {
        let shops = Shop::for_each_material(inputs, log)?;
        let each: Vec<_> = shops.par_iter().map(|shop| advise(shop, options)).collect();
        Ok(Self { materials: each.into_iter().collect::<Result<_>>()? })
    }
}
