//! `lotwise advise`, as a planner runs it.

mod support;

use std::fs;
use std::process::Command;

use lotwise::exact::policy::MinMax;
use serde_json::json;
use support::{SHOP, run, run_in};

/// Its exact rule has a min of 4 and a max of 8.
const TEXTBOOK: &str =
    "--arrival-rate 1.5 --order-cost 100 --holding-cost 20 --shortage-cost 150 --lead-time 2";

/// Whether the two are the same, where a line of `…` stands for any lines.
fn is_excerpt(shown: &str, printed: &str) -> bool {
    let Some((start, rest)) = shown.split_once("…\n") else { return shown == printed };
    printed.strip_prefix(start).is_some_and(|after| {
        after.match_indices('\n').any(|(end, _)| is_excerpt(rest, &after[end + 1..]))
    })
}

/// The commands run in a copy of `examples`, so that what they write is not left in the checkout.
#[test]
fn the_manual_shows_what_its_commands_print() {
    let (root, scratch) =
        (concat!(env!("CARGO_MANIFEST_DIR"), "/.."), tempfile::tempdir().unwrap());
    for folder in ["examples", "examples/joinery"] {
        fs::create_dir(scratch.path().join(folder)).unwrap();
        let paths =
            fs::read_dir(format!("{root}/{folder}")).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.is_file()) {
            fs::copy(&path, scratch.path().join(folder).join(path.file_name().unwrap())).unwrap();
        }
    }
    for page in ["README.md", "docs/planning.md"] {
        let text = fs::read_to_string(format!("{root}/{page}")).unwrap();
        let text = text.replace("$ cargo run --release -- ", "$ lotwise ");
        let examples: Vec<_> = text.split("```console\n$ lotwise ").skip(1).collect();
        assert_eq!(examples.len(), 2, "{page}");
        for example in examples {
            let (line, shown) = example.split("```").next().unwrap().split_once('\n').unwrap();
            let printed = run_in(scratch.path(), line).text();
            assert!(is_excerpt(shown, &printed), "{page}: {printed}");
        }
    }
}

#[test]
fn the_json_has_each_kind_and_is_the_same_every_time() {
    let json = run("advise examples/oak.toml --json").json();
    for rule in ["forecast", "plain", "by_queue", "current"] {
        for field in ["cost_per_product", "half_width", "service_level"] {
            assert!(json[rule][field].as_f64().unwrap() > 0.0, "{rule} {field}");
        }
    }
    assert_eq!(json["by_queue"]["rows"][0].as_array().unwrap().len(), 3);
    assert!(json[json["recommended"].as_str().unwrap()].is_object());
    let mut alone = support::command("..".as_ref(), "advise examples/oak.toml --json");
    let alone = alone.env("RAYON_NUM_THREADS", "1").output().unwrap().stdout;
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&alone).unwrap(), json);
    assert_eq!(run(&format!("advise {TEXTBOOK} --json")).json().get("by_queue"), None);
}

#[test]
fn the_protocol_flag_prints_only_the_lines_to_send() {
    let lines = run(&format!("advise {TEXTBOOK} --protocol")).text();
    let rule = "follow rule 0:4:8,1000000000:1000000004:1000000008";
    assert_eq!(lines, format!("set min_order 1\nset pack_size 1\n{rule}\n"));
    run(&format!("advise {TEXTBOOK} --protocol --kind by_queue")).refused("no queue to watch");
}

#[test]
fn todays_state_gives_the_order() {
    for (state, units) in [
        ("--stock 4", 0),
        ("--stock 3", 5),
        ("--stock 1 --on-order 5 --need 3", 5),
        ("--need 10", 18),
    ] {
        let json = run(&format!("advise {TEXTBOOK} {state} --json")).json();
        assert_eq!(json["order_now"], units, "{state}");
    }
}

#[test]
fn a_service_level_has_three_spellings_and_a_default() {
    let shop = TEXTBOOK.replace("--shortage-cost 150", "");
    let rule = |flag: &str| run(&format!("advise {shop} {flag} --json")).json()["forecast"].take();
    for level in ["0.95", "95", "95%"] {
        assert_eq!(rule(&format!("--service-level {level}")), rule(""));
    }
    let words = run(&format!("advise {shop}")).text();
    assert!(words.contains("the target is 95%") && words.contains("implies a shortage cost"));
}

#[test]
fn only_senseless_input_is_refused() {
    for (good, bad, cause) in [
        ("1.5", "0", "arrival rate is 0.0, and must be a finite number above zero"),
        ("1.5", "1,5", "write decimals with a point"),
        ("--arrival-rate 1.5", "", "--arrival-rate"),
        ("cost 20", "cost 0", "free holding"),
        ("time 2", "time -2", "zero or more"),
        ("time 2", "time 2 --lead-time-sd 9", "same unit"),
        ("time 2", "time 2 --service-level 100", "no stock is enough"),
        ("time 2", "time 2 --job-units 1,x", "whole numbers between commas"),
        ("time 2", "time 2 --pack-size 0", "pack"),
        ("time 2", "time 2 --current-min 3", "--current-max"),
        ("time 2", "time 2 --current-min 9 --current-max 3", "current rule"),
        ("time 2", "time 2 --output advice.pdf", "advice.html"),
    ] {
        run(&format!("advise {}", TEXTBOOK.replace(good, bad))).refused(cause);
    }
    let overloaded = run(&format!("advise {TEXTBOOK} --service-rate 1.2")).text();
    assert!(overloaded.starts_with("When stock") && overloaded.contains("cannot keep up"));
}

#[test]
fn each_erp_gets_its_own_trigger() {
    let row = |erp: &str| {
        let file = run(&format!("advise {TEXTBOOK} --part oak --erp {erp}")).text();
        file.lines().nth(1).unwrap().to_owned()
    };
    assert_eq!(row("odoo"), "oak,WH/Stock,4,8,1,lotwise_oak__WH_2fStock");
    assert_eq!(row("odoo19 --location Yard"), "oak,Yard,4,8,lotwise_oak__Yard");
    let daily = &run(&format!("advise {TEXTBOOK} --review 1 --json")).json()["forecast"];
    let level = daily["min"].as_i64().unwrap() - 1;
    assert!(row("erpnext").starts_with(&format!("oak,Stores,{level},")));
    let plain = &run(&format!("advise {TEXTBOOK} --json")).json()["plain"];
    assert_eq!(row("inventree --erp-id 7"), format!("7,{},{},oak", plain["min"], plain["max"]));
}

#[test]
fn the_page_stands_alone_and_shows_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let line = format!("advise {SHOP} --lead-time 2 --shortage-cost 5 --part <b> -o a.html");
    let words = run_in(folder.path(), &line).text();
    let page = fs::read_to_string(folder.path().join("a.html")).unwrap();
    assert!(page.contains(words.lines().next().unwrap()) && page.matches("<svg").count() >= 4);
    for unwanted in ["<b>", "<script", "src=", "href=", "NaN"] {
        assert!(!page.contains(unwanted), "{unwanted}");
    }
}

#[test]
fn a_saved_rule_decides_alike_in_rust_and_in_c() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line).text();
    let shop = "--lead-time 9 --job-units 1,7 --min-order 5 --pack-size 2";
    run(&format!("advise {SHOP} {shop} --kind by_queue --output rule.json"));
    run("export --policy-file rule.json --name oak --output oak.h");
    let saved = fs::read_to_string(folder.path().join("rule.json")).unwrap();
    let rule = MinMax::from_json(&saved).unwrap();
    let first_row = format!("{:?}", rule.as_rule().rows()[0]);
    assert!(run("export --policy-file rule.json").contains(&first_row));

    let program = r#"#include <stdio.h>
        #include "oak.h"
        int main(void) {
            for (uint32_t need = 0; need < 150; need++)
                for (uint32_t at = 0; at < 99; at++) printf("%u ", oak_order_size(at, need, need % 8));
        }"#;
    fs::write(folder.path().join("main.c"), program).unwrap();
    let flags = "-std=c99 -Wall -Wextra -pedantic -Werror main.c -o main".split(' ');
    assert!(Command::new("cc").args(flags).current_dir(&folder).status().unwrap().success());
    let printed = Command::new(folder.path().join("main")).output().unwrap().stdout;
    let states = (0..150).flat_map(|need| (0..99).map(move |at| (at, need)));
    let sizes =
        states.map(|(at, need)| format!("{} ", rule.as_rule().order_size(at, need, need % 8)));
    assert_eq!(String::from_utf8(printed).unwrap(), sizes.collect::<String>());
}

#[test]
fn a_log_gives_the_demand_and_says_how() {
    let costs = "--order-cost 30 --holding-cost 1 --lead-time 10";
    let words = run(&format!("advise --log examples/orders.csv {costs}")).text();
    assert!(words.contains("98 weeks") && words.contains("By queue"), "{words}");

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.csv"), "arrival\n2025-01-13\n2025-01-14\n2025-01-17").unwrap();
    let json = run_in(folder.path(), &format!("advise --log a.csv {costs} --json")).json();
    assert_eq!((&json["service_rate"], json.get("by_queue")), (&json!(null), None));
    assert!(json["notes"].to_string().contains("too short"));
}
