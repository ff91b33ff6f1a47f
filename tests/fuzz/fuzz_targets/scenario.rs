//! Any text as a scenario file. Its settings must never displace what was typed.
#![no_main]
#![allow(dead_code, reason = "a binary's modules are compiled in, and used only in part")]

#[path = "../../../host/src/bin/lotwise/scenario/file.rs"]
mod file;
#[path = "../../../host/src/bin/lotwise/scenario/keys.rs"]
mod keys;
#[path = "../../../host/src/bin/lotwise/scenario/merge.rs"]
mod merge;
#[path = "../../../host/src/bin/lotwise/scenario/setting.rs"]
mod setting;
#[path = "../../../host/src/bin/lotwise/scenario/typed.rs"]
mod typed;
#[path = "../../../host/src/bin/lotwise/scenario/unit.rs"]
mod unit;

use std::path::{Path, PathBuf};

use clap::{ArgAction, Command, arg, value_parser};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let replay = Command::new("replay").no_binary_name(true).args([
        arg!([LOG]).value_name("LOG").value_parser(value_parser!(PathBuf)),
        arg!(--json),
        arg!(--seed <SEED>).value_parser(value_parser!(u64)),
        arg!(--policy <SIZES>),
        arg!(--"order-size" <UNITS>).conflicts_with("policy"),
        arg!(--"date-order" <ORDER>).action(ArgAction::Append),
    ]);
    let other = Command::new("optimize").arg(arg!(--"lead-time" <TIME>));
    let program = Command::new("lotwise").subcommands([replay.clone(), other]);

    let typed = typed::Typed::scan(&program, &replay, &["--policy=4".into()]).unwrap();
    let mut merge = merge::Merge::new(&replay, &typed);
    if merge.add_file(&program, Path::new("shop.toml"), text).is_ok() {
        let matches = replay.clone().try_get_matches_from(merge.words()).unwrap();
        assert_eq!(matches.get_one::<String>("policy").unwrap(), "4");
    }
});
