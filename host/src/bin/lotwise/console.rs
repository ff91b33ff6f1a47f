//! Answers and progress, on the user's terminal.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use lotwise::OnProgress;
use lotwise::write::ToJson;

/// Prints an answer in words or as JSON.
pub fn print(
    answer: &(impl Display + ToJson),
    json: bool,
    out: &mut dyn Write,
) -> anyhow::Result<()> {
    Ok(if json { writeln!(out, "{:#}", answer.to_json()) } else { write!(out, "{answer}") }?)
}

/// Whether an output file is standard output.
pub fn is_dash(path: impl AsRef<Path>) -> bool {
    path.as_ref().as_os_str() == "-"
}

/// What messages call an output file.
pub fn output_name(path: &Path) -> impl Display {
    if is_dash(path) { Path::new("standard output") } else { path }.display()
}

/// Prints a remark beside the answer. Standard error may be a closed pipe, which is no fault.
pub fn note(text: impl Display) {
    writeln!(io::stderr(), "Note: {text}").ok();
}

/// As [`note`], for a reason to doubt the answer.
pub fn warn(text: impl Display) {
    writeln!(io::stderr(), "Warning: {text}").ok();
}

/// Shows a spinner until `work` is done.
pub fn working<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    let _spinner = progress_bar(None, doing);
    work()
}

/// Shows a bar until `work` is done.
pub fn with_bar<T>(doing: &str, work: impl FnOnce(OnProgress<'_>) -> T) -> T {
    let bar = progress_bar(Some(1), doing);
    work(&|progress| {
        bar.set_length(progress.total);
        bar.set_position(progress.done);
        ControlFlow::Continue(())
    })
}

/// A bar on standard error, or a spinner if the `total` is unknown. It shows on a terminal only,
/// and clears itself when dropped.
pub fn progress_bar(total: Option<u64>, doing: &str) -> ProgressBar {
    let template = match total {
        Some(_) => "{prefix} {wide_bar} {percent}%, {eta} left {msg}",
        None => "{spinner} {prefix}, {elapsed} {msg}",
    };
    let bar = total.map_or_else(ProgressBar::no_length, ProgressBar::new);
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let bar =
        bar.with_style(style).with_prefix(doing.to_owned()).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}
