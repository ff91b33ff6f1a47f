//! `lotwise shelf`: loads and lists the bins of a board.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use jiff::civil::{DateTime, date};
use lotwise::advise::{ShelfLoad, Summary};
use lotwise::read::{Inputs, Shelf};
use lotwise::{PartsList, PartsOptions, TimeUnit};

use crate::batch::failure;
use crate::console::{note, print, progress_bar, warn, with_bar, working};
use crate::port::Port;
use crate::sheet_args::SheetArgs;

const EXAMPLES: &str = "\
A part keeps the bin that has its name, or else takes the first free one. It gets the sheet's terms, \
and the demand that its history shows. Only a new bin takes the sheet's stock and units on order.

Examples:
  lotwise shelf /dev/ttyACM0 --parts examples/materials.csv --clock \"$(date +%FT%T)\"
  lotwise shelf /dev/ttyACM0 --csv";

/// Load a shelf's bins from a list of parts, and list their stock and open orders
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Serial port of a board that runs the shelf's firmware
    #[arg(value_name = "PORT")]
    port: PathBuf,

    /// Load the bins from this catalogue first, with one part a row
    #[arg(long, value_name = "FILE")]
    parts: Option<PathBuf>,

    /// Set the board's clock to this time in the shop's own zone, as in 2025-03-31T08:00
    #[arg(long, value_name = "TIME")]
    clock: Option<DateTime>,

    /// Tell the board when the shop is open, as in "Mon-Fri 08:00-16:00", or always
    #[arg(long, value_name = "HOURS", value_parser = checked_shift)]
    shift: Option<String>,

    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Print CSV, with a row for each bin
    #[arg(long, conflicts_with = "json")]
    csv: bool,

    /// Rate of the port
    #[arg(long, value_name = "RATE", default_value_t = 19_200)]
    baud: u32,

    /// Unit of time of the columns and flags that name none [default: day]
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<TimeUnit>,

    #[command(flatten)]
    sheet: SheetArgs,
}

pub fn run(args: &Args, inputs: &Inputs, out: &mut dyn Write) -> Result<()> {
    let mut lines = Vec::from_iter(args.clock.map(clock_line).transpose()?);
    lines.extend(args.shift.iter().map(|shift| format!("shift {shift}")));
    let parts = args.parts.as_deref().map(|path| args.read_parts(path, inputs)).transpose()?;

    let mut port = working("Calling the board", || Port::open(&args.port, args.baud))?;
    let mut shelf = working("Listing", || Shelf::read(&mut |line| port.ask(line)))?;
    if let Some((load, _)) = &parts {
        lines.extend(load.to_protocol(&shelf)?);
    }
    if !lines.is_empty() {
        let bar = progress_bar(Some(lines.len() as u64), "Loading");
        bar.wrap_iter(lines.iter()).try_for_each(|line| port.ask(line).map(drop))?;
        shelf = Shelf::read(&mut |line| port.ask(line))?;
    }
    if shelf.state_lost {
        warn("The board has lost saved state. Count every bin, and send it the line: acknowledge");
    }
    if args.csv {
        out.write_all(&shelf.to_csv())?;
    } else {
        print(&shelf, args.json, out)?;
    }
    match parts {
        Some((_, summary)) if summary.failed > 0 => Err(failure(&summary).into()),
        _ => Ok(()),
    }
}

impl Args {
    fn read_parts(&self, path: &Path, inputs: &Inputs) -> Result<(ShelfLoad, Summary)> {
        let mut options = PartsOptions::default();
        (options.sheet, options.defaults) = (self.sheet.options(), inputs.clone());
        options.defaults.time_unit = self.time_unit;
        let list = working("Reading", || PartsList::read(path, &options))?;
        list.notes().iter().for_each(note);
        let (load, summary) = with_bar("Learning", |progress| list.for_shelf(progress))?;
        load.notes().iter().for_each(note);
        Ok((load, summary))
    }
}

fn clock_line(time: DateTime) -> Result<String> {
    let seconds = u32::try_from(time.duration_since(date(1970, 1, 1).into()).as_secs());
    let seconds = seconds.map_err(|_| anyhow::anyhow!("--clock must be from 1970 to 2105"))?;
    Ok(format!("clock {seconds}"))
}

fn checked_shift(text: &str) -> Result<String, lotwise_core::Error> {
    text.parse::<lotwise_core::Calendar>().map(|_| text.to_owned())
}
