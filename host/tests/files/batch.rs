use std::process::Stdio;

use crate::support::{SHOP, command, run, run_in};
use crate::{contents, folder};

#[test]
fn a_part_gets_the_answer_that_optimize_gives() {
    let parts = run("batch examples/parts.csv --max-order 7 --json").json();
    let alone = run(&format!("optimize {SHOP} --max-order 7 --json")).json();
    assert_eq!([&parts[0]["part"], &parts[4]["supplier"]], ["Frame", "Volt Parts"]);
    for (field, value) in alone.as_object().unwrap() {
        assert_eq!(&parts[0][field], value, "{field}");
    }
}

#[test]
fn a_bad_row_shows_in_the_exit_status_and_the_rest_are_written() {
    let folder = folder(&[("parts.csv", "part,arrival_rate\na,2\nb,0.3\n")]);
    let flags = "--service-rate 1 --order-cost 30 --holding-cost 1";
    let run = run_in(folder.path(), &format!("batch parts.csv {flags} -o out.json"));
    assert_eq!((run.status, run.stdout.as_str()), (Some(1), ""));
    assert!(run.stderr.contains("1 of 2 parts\n  line 2: "), "{}", run.stderr);
    let written: serde_json::Value = serde_json::from_str(&contents(&folder, "out.json")).unwrap();
    assert_eq!(written[1]["best_constant"]["order_size"], 4);
}

#[test]
fn a_refusal_loses_nothing() {
    let parts = "part,arrival_rate\na,0.3\n";
    let folder = folder(&[("parts.csv", parts), ("out.csv", "old")]);
    for (flags, cause) in [
        (format!("{SHOP} -o parts.csv"), "is an input"),
        (format!("{SHOP} -o out.xls"), ".xlsx file"),
        (format!("{SHOP} -o out.csv --threads 0"), "--threads"),
        ("-o out.csv --order-cost -1".into(), "order cost"),
        ("-o out.csv".into(), "no column service_rate"),
    ] {
        run_in(folder.path(), &format!("batch parts.csv {flags}")).refused(cause);
    }
    assert_eq!([contents(&folder, "parts.csv"), contents(&folder, "out.csv")], [parts, "old"]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = folder(&[("parts.csv", &("order_cost\n".to_owned() + &"0\n".repeat(20_000)))]);
    let mut command = command(folder.path(), &format!("batch parts.csv {SHOP}"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn lead_times_in_columns_and_flags_give_the_tables_that_optimize_gives() {
    let parts = "Part,Lead time,Lead phases,Lead time SD\na,,,\nb,2,2,\nc,2,,1.5\nd,0,,\n";
    let folder = folder(&[("parts.csv", parts)]);
    let run = |line: &str| run_in(folder.path(), &format!("{line} {SHOP} --shortage-cost 5"));
    let batch = run("batch parts.csv --lead-time 1 --json").json();
    let rows = ["1", "2 --lead-phases 2", "2 --lead-time-sd 1.5", "0"];
    for (row, flags) in rows.into_iter().enumerate() {
        let alone = run(&format!("optimize --json --lead-time {flags}")).json();
        for field in ["table", "policy", "cost_per_product", "best_fixed", "best_constant"] {
            assert_eq!(batch[row][field], alone[field], "{field} of row {row}");
        }
    }
    let general = run("batch parts.csv --lead-initial 1 --lead-rates -1").text();
    assert_eq!(general, run("batch parts.csv --lead-time 1").text());
    assert!(general.lines().nth(1).unwrap().contains(';'), "{general}");

    let unpriced = run_in(folder.path(), &format!("batch parts.csv {SHOP}"));
    assert!(
        unpriced.status == Some(1) && unpriced.stderr.contains("line 3: optimising with a lead")
    );
}
