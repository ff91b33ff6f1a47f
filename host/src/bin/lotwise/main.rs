//! The `lotwise` command.

mod advise;
mod args;
mod batch;
mod check;
mod completions;
mod console;
mod cycle;
mod evaluate;
mod export;
mod fit;
mod flags;
mod hints;
mod log_args;
mod optimize;
mod overview;
mod port;
mod replay;
mod report;
mod sheet_args;
mod shelf;
mod shop_plan;
mod simulate;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};
use lotwise::read::{Inputs, scenario};

/// When should a make-to-order shop order raw material, and how much?
#[derive(Debug, Parser)]
#[command(name = "lotwise", version)]
enum Command {
    Advise(advise::Args),
    Evaluate(evaluate::Args),
    Optimize(optimize::Args),
    Check(check::Args),
    Cycle(cycle::Args),
    Simulate(simulate::Args),
    Fit(fit::Args),
    Replay(replay::Args),
    Batch(batch::Args),
    Report(report::Args),
    Export(export::Args),
    Shelf(shelf::Args),
    Completions(completions::Args),
}

/// The command ran, and its answer is bad news. The exit status is 1, where bad input gives 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Failed(String);

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = run(&mut out);
    let flushed = out.flush().map_err(anyhow::Error::from);
    match outcome.and(flushed) {
        Err(error) if !is_closed_pipe(&error) => {
            // Standard error may be a closed pipe too.
            let _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::from(if error.is::<Failed>() { 1 } else { 2 })
        }
        _ => ExitCode::SUCCESS,
    }
}

fn run(out: &mut dyn Write) -> anyhow::Result<()> {
    let program = scenario::with_flag(
        overview::grouped(Command::command()).mut_subcommands(flags::with_inputs),
    );
    let line = scenario::expand(&program, std::env::args_os().collect())?;
    line.notes.iter().for_each(console::note);
    let files: &[&Path] = &line.files.iter().map(PathBuf::as_path).collect::<Vec<_>>();
    let matches = program.clone().try_get_matches_from(&line.words);
    let matches = matches.map_err(|error| hints::for_flags(error, files))?;
    let (name, given) = matches.subcommand().unwrap_or(("", &matches));
    let inputs = &flags::inputs(given)?;
    // Standard output is then the file's alone.
    let out = if is_piped(given) { &mut io::stderr() } else { out };
    let outcome = match &Command::from_arg_matches(&matches)? {
        Command::Advise(args) => {
            return advise::run(args, inputs, files, out)
                .map_err(|error| hints::for_inputs(error, given, files));
        }
        Command::Evaluate(args) => evaluate::run(args, inputs, out),
        Command::Optimize(args) => optimize::run(args, inputs, files, out),
        Command::Check(args) => check::run(args, inputs, out),
        Command::Cycle(args) => cycle::run(args, inputs, out),
        Command::Simulate(args) => simulate::run(args, inputs, out),
        Command::Fit(args) => return fit::run(args, files, out),
        Command::Replay(args) => return replay::run(args, inputs, out),
        Command::Batch(args) => batch::run(args, inputs, files, out),
        Command::Report(args) => report::run(args, inputs, files, out),
        Command::Export(args) => return export::run(args, files, out),
        Command::Shelf(args) => return shelf::run(args, inputs, out),
        Command::Completions(args) => return completions::run(args, program, out),
    };
    hints::to_advise(outcome, (name, given), inputs, out)
}

/// Whether the output file is standard output.
fn is_piped(given: &ArgMatches) -> bool {
    given.try_get_raw("output").into_iter().flatten().flatten().any(console::is_dash)
}

fn has_lead_time(inputs: &Inputs) -> bool {
    inputs.lead_time.is_some_and(|time| time > 0.0) || inputs.lead_rates.is_some()
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = match error.downcast_ref() {
        Some(lotwise::Error::File { cause, .. }) => Some(cause),
        _ => error.downcast_ref::<io::Error>(),
    };
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
