use anyhow::{Context, bail, ensure};
use lotwise::exact::lead_time::{LeadTime, PhaseType};

use crate::words::number;

/// The flags that describe a lead time.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Lead time")]
pub struct LeadArgs {
    /// Mean time from order to delivery; 0 means at once
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    pub lead_time: Option<f64>,

    /// Erlang phases of the lead time: more make it steadier [default: 1, exponential]
    ///
    /// With --lead-time-sd, it is the most phases that the match may use [default: 50].
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true)]
    pub lead_phases: Option<u32>,

    /// Standard deviation of the lead time; 0 means constant
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    pub lead_time_sd: Option<f64>,

    /// For any phase-type lead time: the chance of starting in each phase, as in 0.9,0.1
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub lead_initial: Option<String>,

    /// Its sub-generator, with ; between rows, as in "-1,0.5;0,-0.1"
    #[arg(long, value_name = "MATRIX", allow_hyphen_values = true)]
    pub lead_rates: Option<String>,

    /// Cost of delaying one job for one unit of time for lack of stock [default: 0]
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    pub shortage_cost: Option<f64>,
}

impl LeadArgs {
    /// The checked lead time with its shortage cost, or `None` when orders arrive at once.
    pub fn lead_time(&self) -> anyhow::Result<Option<LeadTime>> {
        let shortage_cost = self.shortage_cost.unwrap_or(0.0);
        if let Some((distribution, _)) = self.distribution()? {
            return Ok(Some(LeadTime::new(distribution, shortage_cost)?));
        }
        if self.lead_time.is_none() {
            let given = [
                ("--lead-phases", self.lead_phases.is_some()),
                ("--lead-time-sd", self.lead_time_sd.is_some()),
                ("--shortage-cost", self.shortage_cost.is_some()),
            ];
            if let Some((flag, _)) = given.into_iter().find(|&(_, is_given)| is_given) {
                bail!(
                    "{flag} has no meaning without a lead time; add --lead-time, or leave it out"
                );
            }
        }
        // A sweep over lead times may start at 0, and its other flags must still be valid.
        LeadTime::new(
            PhaseType::described(1.0, None, self.lead_phases)?.distribution,
            shortage_cost,
        )?;
        ensure!(
            self.lead_time_sd.is_none_or(|deviation| deviation == 0.0),
            "a lead time of 0 cannot vary; leave out --lead-time-sd, or give a mean above zero"
        );
        Ok(None)
    }

    /// The lead time's length, if it is constant. Only a simulation follows that exactly.
    pub fn constant(&self) -> Option<f64> {
        self.lead_time.filter(|&mean| mean > 0.0 && self.lead_time_sd == Some(0.0))
    }

    /// What to tell the user when [`Self::lead_time`] lacks the standard deviation asked for.
    pub fn note(&self) -> Option<String> {
        let (nearest, is_exact) = self.distribution().ok()??;
        let asked = self.lead_time_sd.filter(|_| !is_exact)?;
        let cure = if asked == 0.0 {
            "`lotwise simulate` follows a constant lead time exactly".into()
        } else if nearest.phases() == PhaseType::MOST_PHASES {
            "no more phases are allowed, but `lotwise simulate` can follow a constant lead time"
                .into()
        } else {
            format!("raise --lead-phases, up to {}, to come closer", PhaseType::MOST_PHASES)
        };
        Some(format!(
            "the match is not exact: a lead time with a standard deviation of {asked} is \
             approximated by the nearest with {} phase{}, which has {}; {cure}",
            nearest.phases(),
            if nearest.phases() == 1 { "" } else { "s" },
            number(nearest.standard_deviation()),
        ))
    }

    /// Fails if there is a lead time. `what` names the command or method that supports none.
    pub fn refuse(&self, what: &str) -> anyhow::Result<()> {
        ensure!(
            self.lead_time()?.is_none(),
            "{what} does not support lead times; leave out the lead time, or use plain \
             `lotwise evaluate`, `optimize` or `simulate`"
        );
        Ok(())
    }

    /// The distribution, and whether it is exactly the one asked for.
    fn distribution(&self) -> anyhow::Result<Option<(PhaseType, bool)>> {
        if self.lead_initial.is_some() || self.lead_rates.is_some() {
            return Ok(Some((self.general()?, true)));
        }
        let Some(mean) = self.lead_time.filter(|&mean| mean != 0.0) else { return Ok(None) };
        ensure!(
            mean > 0.0 && mean.is_finite(),
            "the lead time must be a finite number, zero or more"
        );
        let matched = PhaseType::described(mean, self.lead_time_sd, self.lead_phases)?;
        Ok(Some((matched.distribution, matched.is_exact)))
    }

    fn general(&self) -> anyhow::Result<PhaseType> {
        let (Some(initial), Some(rates)) = (&self.lead_initial, &self.lead_rates) else {
            bail!("a phase-type lead time needs both --lead-initial and --lead-rates");
        };
        ensure!(
            self.lead_time.is_none() && self.lead_phases.is_none() && self.lead_time_sd.is_none(),
            "--lead-initial and --lead-rates give the whole lead time; leave out --lead-time, \
             --lead-phases and --lead-time-sd"
        );
        let rows = rates.split(';').map(|row| numbers("--lead-rates", row));
        let rates = rows.collect::<anyhow::Result<Vec<_>>>()?;
        Ok(PhaseType::new(&numbers("--lead-initial", initial)?, &rates)?)
    }
}

fn numbers(flag: &str, list: &str) -> anyhow::Result<Vec<f64>> {
    let number = |entry: &str| {
        let fault = || format!("{flag} holds {entry:?}; give numbers between commas");
        entry.parse().ok().with_context(fault)
    };
    list.split(',').map(str::trim).map(number).collect()
}
