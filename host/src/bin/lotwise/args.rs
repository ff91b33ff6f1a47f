//! The flags that several commands share.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use lotwise::exact::policy::{AnyPolicy, PolicyTable};
use lotwise::{Method, Precision};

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

    /// `inputs` and the policy file: what no output may replace.
    pub fn with_file<'a>(&'a self, inputs: &[&'a Path]) -> Vec<&'a Path> {
        inputs.iter().copied().chain(self.policy_file.as_deref()).collect()
    }
}

fn units(text: &str) -> Result<u32, String> {
    text.trim().parse().map_err(|_| format!("give a whole number of units from 0 to {}", u32::MAX))
}

#[derive(Debug, clap::Args)]
pub struct ExactArgs {
    /// The float type, for all but the r method. A device gives the same bits
    #[arg(long, value_enum, default_value_t)]
    precision: PrecisionArg,

    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

impl ExactArgs {
    pub fn precision(&self) -> Precision {
        if self.precision == PrecisionArg::F32 { Precision::F32 } else { Precision::F64 }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum MethodArg {
    /// The fastest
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
enum PrecisionArg {
    #[default]
    F64,
    F32,
}
