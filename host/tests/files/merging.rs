//! How scenario files and typed flags are merged.

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgGroup, Command, arg, value_parser};
use lotwise::read::Inputs;
use lotwise::read::scenario::{expand, with_flag};

/// Commands with one argument of each kind.
fn program() -> Command {
    let file = |arg: Arg| arg.value_parser(value_parser!(PathBuf));
    let output = file(arg!(-o --output <FILE>));
    let rate = arg!(--"arrival-rate" <RATE>).value_parser(value_parser!(f64));
    let evaluate = Command::new("evaluate")
        .args([rate.clone().required(true), arg!(--json), output.clone()])
        .args([arg!(--policy <SIZES>), file(arg!(--"policy-file" <FILE>))])
        .args([arg!(--"lead-time" <MEAN>), arg!(--"lead-rates" <ROWS>)])
        .group(ArgGroup::new("any policy").args(["policy", "policy-file"]));
    let fit = Command::new("fit").args([
        file(Arg::new("path").value_name("LOG").required(true)),
        arg!(--"date-order" <ORDER>).action(ArgAction::Append),
        output,
    ]);
    with_flag(Command::new("lotwise").subcommands([evaluate, fit, Command::new("cycle").arg(rate)]))
}

/// The sorted words that `line` expands to. `@` is a folder with `a.toml`, `b.toml` and so on.
fn run(line: &str, files: &[&str]) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in ('a'..).zip(files) {
        fs::write(folder.path().join(format!("{name}.toml")), text).unwrap();
    }
    let prefix = folder.path().join("").display().to_string();
    let words = format!("lotwise {line}");
    let words = words.split(' ').map(|word| word.replace('@', &prefix).into()).collect();
    let line = expand(&program(), words).map_err(|e| format!("{e:#}").replace(&prefix, "@"))?;
    let mut words: Vec<_> = line.words[2..].iter().map(|word| word.to_string_lossy()).collect();
    words.sort();
    Ok(words.join(" ").replace(&prefix, "@"))
}

#[track_caller]
fn assert_words(line: &str, files: &[&str], words: &str) {
    assert_eq!(run(line, files).as_deref(), Ok(words));
}

#[track_caller]
fn assert_refused(line: &str, file: &str, cause: &str) {
    let message = run(line, &[file]).unwrap_err();
    assert!(message.starts_with("@a.toml: ") && message.contains(cause), "{message}");
}

#[test]
fn a_file_is_named_in_three_ways() {
    for name in ["@a.toml", "--scenario @a.toml", "--scenario=@a.toml"] {
        assert_words(&format!("cycle {name}"), &["arrival-rate = 0.3"], "--arrival-rate=0.3");
    }
    assert_words("fit log -o @a.toml", &["nonsense"], "-o @a.toml log");
}

#[test]
fn values_take_the_flags_text_form() {
    for (command, setting, words) in [
        ("evaluate", "policy = [0, 4, 5e0]", "--policy=0,4,5"),
        ("evaluate", "lead_rates = [[-1, 1], [0, -1.5]]", "--lead-rates=-1,1;0,-1.5"),
        ("evaluate", "json = true", "--json"),
        ("evaluate", "json = false", ""),
        ("fit", "date_order = { a = 'dmy', b = 'mdy' }", "--date-order=a=dmy --date-order=b=mdy"),
        ("fit", "date_order = ['dmy', 'b=mdy']", "--date-order=b=mdy --date-order=dmy"),
    ] {
        assert_words(&format!("{command} @a.toml"), &[setting], words);
    }
}

#[test]
fn paths_are_relative_to_the_file() {
    assert_words("evaluate @a.toml", &["policy_file = 'p.json'"], "--policy-file=@p.json");
    assert_words("fit @a.toml", &["log = 'orders.csv'"], "@orders.csv");
}

#[test]
fn what_is_typed_wins() {
    assert_words("cycle @a.toml --arrival-rate=2", &["arrival_rate = 1"], "--arrival-rate=2");
    assert_words("evaluate @a.toml --policy-file=p", &["policy = 4"], "--policy-file=p");
    assert_words("evaluate @a.toml --no-json", &["json = true"], "");
    let file = "log = 'old'\ndate_order = 'dmy'";
    assert_words("fit --date-order=mdy @a.toml new", &[file], "--date-order=mdy new");
}

#[test]
fn a_section_and_a_later_file_win() {
    let first = "json = true\npolicy = 4\narrival_rate = 1\n[evaluate]\narrival_rate = 2";
    let second = "json = false\npolicy_file = 'p'";
    assert_words("cycle @a.toml", &[first], "--arrival-rate=1");
    assert_words("evaluate @a.toml @b.toml", &[first, second], "--arrival-rate=2 --policy-file=@p");
}

#[test]
fn a_lead_time_is_never_passed_over() {
    let file = "lead_time = 2\nlead_rates = 1";
    assert_refused("cycle @a.toml", file, "cycle does not support lead times");
    assert!(run("cycle --lead-time=2", &[]).unwrap_err().contains("does not support lead times"));
    for line in ["cycle @a.toml --no-lead-time", "evaluate @a.toml --no-lead-time", "fit @a.toml"] {
        assert_words(line, &[file], "");
    }
    assert_words("cycle @a.toml", &["lead_time = 0"], "");
    assert_words("evaluate @a.toml --lead-time=3", &["lead_rates = -1"], "--lead-time=3");
}

#[test]
fn only_a_commands_own_output_is_replaced() {
    assert_words("fit @a.toml", &["output = 'b.toml'"], "--output=@b.toml");
    assert!(run("fit @a.toml", &["output = 'b.toml'", ""]).unwrap_err().contains("under [fit]"));
    assert_words("fit @a.toml", &["[fit]\noutput = 'b.toml'", ""], "--output=@b.toml");
    assert_words("evaluate @a.toml", &["[fit]\noutput = 'b.toml'", ""], "");
    assert_words("cycle @a.toml", &["output = 'b.toml'", ""], "");
}

#[test]
fn mistakes_name_the_file_and_the_cure() {
    for (file, cause) in [
        ("arival_rate = 1", "unknown key \"arival_rate\"; did you mean arrival_rate?"),
        ("Policy = 1", "did you mean policy?"),
        ("zzz = 1", "--help lists"),
        ("scenario = 'a.toml'", "unknown key"),
        ("[evalute]", "did you mean evaluate?"),
        ("[fit]\nouput = 1", "under [fit]; did you mean output?"),
        ("arrival_rate = 1\narrival-rate = 1", "given twice"),
        ("arrival_rate = 'fast'", "arrival_rate: invalid value 'fast'"),
        ("\narrival_rate = 0,3", "line 2 is not valid TOML"),
        (r#"policy_file = "C:\Users\p.json""#, "Windows path in single quotes"),
        (r#"policy_file = "C:\temp\new.json""#, "Windows path in single quotes"),
        ("json = 'yes'", "json: a switch is true or false"),
        ("policy = [[[1]]]", "nested too deeply"),
        ("policy = 4\npolicy_file = 'p'", "cannot be used with"),
        ("version = 2\nnew_key = 1", "install a newer lotwise"),
        ("version = '1'", "write version = 1"),
    ] {
        assert_refused("evaluate @a.toml", file, cause);
    }
}

#[test]
fn a_program_reads_a_scenario_without_a_command_line() {
    let mut inputs = Inputs::default();
    let others = inputs.add_scenario(Path::new("../examples/oak.toml")).unwrap();
    assert_eq!((inputs.lead_time, inputs.job_units), (Some(14.0), Some(vec![1, 1, 2, 4])));
    assert_eq!(others, ["time_unit"]);
}
