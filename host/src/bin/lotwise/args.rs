//! The flags that several commands share.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use lotwise::exact::policy::{AnyPolicy, PolicyList, PolicyTable};
use lotwise::{Method, Precision, Rules, System, WhenEmpty};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Workshop (use one unit of time throughout)")]
pub struct SystemArgs {
    /// Jobs arriving per unit of time
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    pub arrival_rate: f64,

    /// Jobs finished per unit of time while the machine works
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    pub service_rate: f64,

    /// Cost of placing one order, whatever its size
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    pub order_cost: f64,

    /// Cost of holding one unit for one unit of time
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    pub holding_cost: f64,
}

impl SystemArgs {
    pub fn system(&self) -> Result<System<f64>> {
        Ok(System::new(self.arrival_rate, self.service_rate, self.order_cost, self.holding_cost)?)
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Policy")]
pub struct PolicyArgs {
    /// Order sizes for 0, 1, 2, ... jobs waiting when stock runs out. The last holds for longer
    /// queues. A first size of 0 means: wait for the next job
    #[arg(long, value_name = "SIZES", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["policy_file", "order_size", "reorder_point"])]
    policy: Option<String>,

    /// A policy saved by `lotwise optimize --output`. `export` also takes a rule from `advise`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["order_size", "reorder_point"])]
    pub policy_file: Option<PathBuf>,

    /// Order this many units each time, whatever the queue
    #[arg(long, value_name = "UNITS", value_parser = units, allow_negative_numbers = true)]
    order_size: Option<u32>,

    /// With --order-size: order when stock is at or below this [default: 0]
    #[arg(long, value_name = "UNITS", value_parser = units, allow_negative_numbers = true)]
    reorder_point: Option<u32>,
}

impl PolicyArgs {
    /// The policy, if one was given.
    pub fn optional(&self) -> Result<Option<AnyPolicy>> {
        Ok(Some(match self {
            Self { policy: Some(text), .. } => AnyPolicy::List(text.parse()?),
            Self { policy_file: Some(path), .. } => AnyPolicy::read(path)?,
            Self { order_size: Some(size), reorder_point, .. } => {
                AnyPolicy::Table(PolicyTable::fixed(reorder_point.unwrap_or(0), *size)?)
            }
            Self { reorder_point: Some(_), .. } => bail!("--reorder-point needs an --order-size"),
            _ => return Ok(None),
        }))
    }

    pub fn required(&self) -> Result<AnyPolicy> {
        self.optional()?.context(
            "no policy was given; use --policy (as in 0,4,5), --policy-file or --order-size",
        )
    }

    /// The policy, for a workshop whose orders arrive at once.
    pub fn list(&self) -> Result<PolicyList> {
        without_lead_time(&self.required()?)
    }

    /// `inputs` and the policy file: what no output may replace.
    pub fn with_file<'a>(&'a self, inputs: &[&'a Path]) -> Vec<&'a Path> {
        inputs.iter().copied().chain(self.policy_file.as_deref()).collect()
    }
}

/// The policy as a list, which is all that a workshop without a lead time can follow.
pub fn without_lead_time(policy: &AnyPolicy) -> Result<PolicyList> {
    match policy {
        AnyPolicy::List(list) => Ok(list.clone()),
        other => other.to_table().to_list().context(
            "this policy orders before stock runs out or lets jobs wait, so it is meant for a lead \
             time; give a list of sizes with --policy, or price it by `evaluate` with --lead-time",
        ),
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Rules for the optimiser")]
pub struct RulesArgs {
    /// Order as soon as stock runs out, even with no job waiting
    #[arg(long)]
    always_stocked: bool,

    /// The largest order allowed
    #[arg(long, value_name = "UNITS", value_parser = units, allow_negative_numbers = true)]
    max_order: Option<u32>,

    /// Order in multiples of this [default: 1]
    #[arg(long, value_name = "UNITS", value_parser = units, allow_negative_numbers = true)]
    pack_size: Option<u32>,

    /// Stop within this share of the best cost. A looser one gives a shorter policy
    /// [default: 1e-10, or 2e-5 in f32]
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true)]
    tolerance: Option<f64>,
}

impl RulesArgs {
    pub fn rules(&self) -> Result<Rules> {
        let mut rules = Rules::new();
        if self.always_stocked {
            rules.when_empty = WhenEmpty::Restock;
        }
        rules.max_order = self.max_order;
        rules.pack_size = self.pack_size.unwrap_or(rules.pack_size);
        // Past these ends nothing changes, and a share must not turn into zero or infinity.
        let narrowed = |share: f64| {
            let is_valid = share > 0.0 && share.is_finite();
            (if is_valid { share.clamp(1e-30, 1e30) } else { share }) as f32
        };
        rules.tolerance = self.tolerance.map(narrowed);
        rules.check()?;
        Ok(rules)
    }
}

fn units(text: &str) -> Result<u32, String> {
    text.trim().parse().map_err(|_| format!("give a whole number of units from 0 to {}", u32::MAX))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum MethodArg {
    /// The fastest
    #[default]
    Sweep,
    /// The paper's G-related algorithm
    G,
    /// The paper's R-related algorithm, which adds the stock's distribution
    R,
}

impl From<MethodArg> for Method {
    fn from(method: MethodArg) -> Self {
        match method {
            MethodArg::Sweep => Self::Sweep,
            MethodArg::G => Self::GRelated,
            MethodArg::R => Self::RRelated,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum PrecisionArg {
    #[default]
    F64,
    F32,
}

impl From<PrecisionArg> for Precision {
    fn from(precision: PrecisionArg) -> Self {
        match precision {
            PrecisionArg::F64 => Self::F64,
            PrecisionArg::F32 => Self::F32,
        }
    }
}
