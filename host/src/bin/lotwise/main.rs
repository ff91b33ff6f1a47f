//! The `lotwise` command.

mod advise;
mod args;
mod batch;
mod check;
mod completions;
mod cycle;
mod evaluate;
mod export;
mod fit;
mod flags;
mod lead_time;
mod log_args;
mod optimize;
mod replay;
mod report;
mod scenario;
mod sheet_args;
mod simulate;
mod words;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

/// When should a make-to-order workshop order raw material, and how much?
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
    let program =
        scenario::with_flag(Command::command().mut_subcommand("advise", advise::with_inputs));
    let (matches, scenarios) = scenario::parse(&program)?;
    let command = Command::from_arg_matches(&matches)?;
    let given = matches.subcommand().map_or(&matches, |(_, given)| given);
    let inputs: &[&Path] = &scenarios.iter().map(PathBuf::as_path).collect::<Vec<_>>();
    match &command {
        Command::Advise(args) => {
            advise::run(args, &flags::inputs(given, lotwise::read::Shop::FIELDS)?, inputs, out)
        }
        Command::Evaluate(args) => evaluate::run(args, out),
        Command::Optimize(args) => optimize::run(args, inputs, out),
        Command::Check(args) => check::run(args, out),
        Command::Cycle(args) => cycle::run(args, inputs, out),
        Command::Simulate(args) => simulate::run(args, inputs, out),
        Command::Fit(args) => fit::run(args, inputs, out),
        Command::Replay(args) => replay::run(args, inputs, out),
        Command::Batch(args) => batch::run(args, inputs, out),
        Command::Report(args) => report::run(args, inputs, out),
        Command::Export(args) => export::run(args, inputs, out),
        Command::Completions(args) => completions::run(args, program, out),
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = match error.downcast_ref() {
        Some(lotwise::Error::File { cause, .. }) => Some(cause),
        _ => error.downcast_ref::<io::Error>(),
    };
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
