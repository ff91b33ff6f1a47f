//! `lotwise --help`, with the commands grouped by who uses them.

use clap::Command;

const READERS: [(&str, &[&str]); 4] = [
    ("For a planner or a buyer", &["advise", "fit", "replay"]),
    ("For a firmware engineer", &["shelf", "export"]),
    (
        "For a reader of He and Jewkes (2000), whose model these solve",
        &["check", "evaluate", "optimize", "cycle", "simulate", "report", "batch"],
    ),
    ("For anyone", &["completions"]),
];

pub fn grouped(program: Command) -> Command {
    let mut template = "{about}\n\n{usage-heading} {usage}\n".to_owned();
    for (reader, names) in READERS {
        template += &format!("\n{reader}:\n");
        for command in names.iter().filter_map(|name| program.find_subcommand(name)) {
            let about = command.get_about().map(ToString::to_string).unwrap_or_default();
            template += &format!("  {:<12} {about}\n", command.get_name());
        }
    }
    let last =
        "\n`lotwise COMMAND --help` lists a command's flags, with examples.\n\nOptions:\n{options}";
    program.help_template(template + last)
}
