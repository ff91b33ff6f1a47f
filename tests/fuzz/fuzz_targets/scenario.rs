//! Any text as a scenario file. Its settings must never displace what was typed.
#![no_main]

use std::path::PathBuf;

use clap::{ArgAction, Command, arg, value_parser};
use lotwise::read::{Inputs, scenario};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let replay = Command::new("replay").args([
        arg!([LOG]).value_name("LOG").value_parser(value_parser!(PathBuf)),
        arg!(--json),
        arg!(--seed <SEED>).value_parser(value_parser!(u64)),
        arg!(--policy <SIZES>),
        arg!(--"order-size" <UNITS>).conflicts_with("policy"),
        arg!(--"date-order" <ORDER>).action(ArgAction::Append),
    ]);
    let other = Command::new("optimize").arg(arg!(--"lead-time" <TIME>));
    let program = Command::new("lotwise").subcommands([replay, other]);

    let path = std::env::temp_dir().join(format!("lotwise-fuzz-{}.toml", std::process::id()));
    std::fs::write(&path, text).unwrap();
    let words = ["lotwise".into(), "replay".into(), "--policy=4".into(), path.clone().into()];
    if let Ok(line) = scenario::expand(&program, words.to_vec()) {
        let matches = program.try_get_matches_from(line.words).unwrap();
        assert_eq!(matches.subcommand().unwrap().1.get_one::<String>("policy").unwrap(), "4");
    }
    drop(Inputs::default().add_scenario(&path));
    std::fs::remove_file(path).unwrap();
});
