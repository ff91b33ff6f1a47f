//! Files that an ERP imports, and imports again.

use std::collections::VecDeque;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::Exp;

use crate::folder;
use crate::support::{Run, run, run_in};

const TERMS: &str = "--order-cost 50 --holding-cost 3.65";
const ONE_PART: &str = "advise --arrival-rate 1 --order-cost 30 --holding-cost 1 --accuracy 0.1";

fn advise(sheet: &str, flags: &str) -> Run {
    let folder =
        folder(&[("parts.csv", sheet), ("log.csv", include_str!("../logs/materials.csv"))]);
    run_in(folder.path(), &format!("advise {TERMS} {flags}"))
}

fn column(file: &str, place: usize) -> Vec<&str> {
    file.lines().skip(1).map(|row| row.split(',').nth(place).unwrap()).collect()
}

#[test]
fn each_version_of_odoo_gets_a_row_for_each_named_part() {
    let sheet = "Description,SKU,Annual demand,Lead time (days),Pack size\n\
        Bolt,B-1,3650,10,25\nOld,O-1,0,10,\nLost,,5,1,";
    for (flags, rows) in [
        ("odoo", ["B-1,Yard,100,424,25,lotwise_B-1__Yard", "O-1,Yard,0,0,1,lotwise_O-1__Yard"]),
        ("odoo18", ["B-1,Yard,100,448,25,lotwise_B-1__Yard", "O-1,Yard,0,0,1,lotwise_O-1__Yard"]),
        ("odoo19", ["B-1,Yard,100,424,lotwise_B-1__Yard", "O-1,Yard,0,0,lotwise_O-1__Yard"]),
    ] {
        let run = advise(sheet, &format!("--parts parts.csv --location Yard --erp {flags}"));
        assert_eq!(run.stdout.lines().skip(1).collect::<Vec<_>>(), rows);
        assert!(run.status == Some(1) && run.stderr.contains("line 4: the part has no name"));
    }
}

#[test]
fn an_id_outlasts_the_numbers_and_the_order_of_the_rows() {
    let ids = |rows: &str| {
        let sheet = format!("SKU,Location,Annual demand\n{rows}");
        let file = advise(&sheet, "--parts parts.csv --erp odoo19").text();
        let mut ids: Vec<_> = column(&file, 4).into_iter().map(str::to_owned).collect();
        ids.sort();
        ids
    };
    let first = ids("A 1,,10\nA.1,,20\nA_1,,30\nA 1,WH/Yard,40");
    assert_eq!(first, ids("A 1,WH/Yard,5\nA_1,,0\nA.1,,700\nA 1,WH/Stock,8"));
    assert!(first.len() == 4 && first.is_sorted_by(|a, b| a < b), "{first:?}");
    assert!(!first.concat().contains([' ', '.']));
}

#[test]
fn odoos_own_id_of_a_rule_passes_through_and_that_of_a_product_does_not() {
    let rule = "__export__.stock_warehouse_orderpoint_7_1a2b";
    for header in ["id", "External ID"] {
        let sheet = format!(
            "{header},Product,Annual demand\n{rule},A,10\n,B,10\n__export__.product_product_3,C,10"
        );
        let file = advise(&sheet, "--parts parts.csv --erp odoo19 --location Y").text();
        assert_eq!(column(&file, 0), ["A", "B", "C"]);
        assert_eq!(column(&file, 4), [rule, "lotwise_B__Y", "lotwise_C__Y"]);
    }
    let file = advise("ID,Name,Annual demand\nA-7,Bolt,10", "--parts parts.csv --erp odoo").text();
    assert_eq!(column(&file, 0), ["A-7"]);
}

#[test]
fn erpnext_gets_an_items_warehouses_together_and_its_warnings() {
    let sheet = include_str!("../cases/two-warehouses.csv")
        .replace("FUSE-5,South", "LAMP,North - Q,0,20,15,25%,14\nFUSE-5,South");
    let folder = folder(&[("parts.csv", &sheet)]);
    let run = run_in(folder.path(), "advise --parts parts.csv --erp erpnext");
    assert!(run.stderr.contains("replaces all") && run.stderr.contains("company's suffix"));
    let file = run.text();
    assert_eq!(column(&file, 0), ["FUSE-5", "", "LAMP"]);
    assert_eq!(column(&file, 1), ["North - Q", "South - Q", "North - Q"]);
    assert!(file.ends_with(",0,0,Purchase\n"));
}

#[test]
fn inventree_gets_only_its_own_keys() {
    let flags = "--parts parts.csv --erp inventree";
    let sheet = "ID,SKU,Name,Annual demand,Lead time (days),Pack size\n\
        12,900,Bolt,3650,10,25\nB-2,901,Nut,5,1,\n12,902,Bolt,5,1,";
    let run = advise(sheet, flags);
    assert_eq!(run.stdout, "id,minimum_stock,maximum_stock,name\n12,100,424,Bolt\n");
    assert!(run.status == Some(1) && run.stderr.contains("no answer for 2 of 3"), "{}", run.stderr);
    assert!(run.stderr.contains("\"B-2\" is none") && run.stderr.contains("one rule for \"12\""));
    advise("SKU,Annual demand\n900,10", flags).refused("download its table of parts");
    advise("", "--log log.csv --erp inventree").refused("a log has none");

    let alone = |flags| self::run(&format!("{ONE_PART} --erp inventree {flags}"));
    assert!(alone("--part 12").text().starts_with("id,minimum_stock,maximum_stock\n12,"));
    alone("--part oak").refused("--erp-id");
}

#[test]
fn no_flag_is_ignored_in_silence() {
    let sheet = "SKU,Annual demand\nA,10";
    for (flags, cause) in [
        ("--arrival-rate 1 --json", "--json"),
        ("--parts parts.csv --json", "--json"),
        ("--parts parts.csv --json -o rules.csv", "--json"),
        ("--arrival-rate 1 --kind plain", "leave out --kind"),
        ("--log log.csv --kind by_queue", "leave out --kind"),
        ("--log log.csv --part oak", "the log has several"),
    ] {
        advise(sheet, &format!("--erp odoo {flags}")).refused(cause);
    }
    let beside = advise("", "--arrival-rate 1 --erp odoo --kind forecast --json -o rules.csv");
    assert!(beside.json()["forecast"]["max"].is_u64());
}

#[test]
fn a_parts_warning_is_printed_by_its_name() {
    let sheet = "part,arrival_rate,service_rate\nFrame,2,1";
    for flags in ["", "--purchases buy.csv"] {
        let run = advise(sheet, &format!("--parts parts.csv --erp odoo {flags}"));
        assert!(run.stderr.contains("Frame: The shop cannot keep up"), "{}", run.stderr);
    }
}

#[test]
fn a_file_that_names_parts_by_their_id_comes_back_as_the_previous_rules() {
    let folder = folder(&[("parts.csv", "part,ID,arrival_rate\nA,1,20\nB,2,5\n")]);
    let line = "advise --parts parts.csv --order-cost 50 --holding-cost 0.05 --lead-time 10 \
                --erp odoo19 -o rules.csv";
    run_in(folder.path(), line).text();
    let words = run_in(folder.path(), &format!("{line} --previous rules.csv")).text();
    assert!(words.contains("No rule is worth changing."), "{words}");
}

#[test]
fn a_shops_file_comes_back_unchanged_as_the_previous_rules() {
    let sheet = "SKU,Warehouse,Supplier,Annual demand,Lead time (days),Pack size,On hand\n\
        A,North,X,3650,10,25,0\nOLD,North,X,0,10,,0\nA,South,X,900,10,25,0\nA,South,Y,900,90,25,0";
    for erp in ["odoo", "odoo18", "odoo19", "erpnext"] {
        let folder = folder(&[("parts.csv", sheet)]);
        let line = format!("advise {TERMS} --parts parts.csv --erp {erp} -o rules.csv");
        run_in(folder.path(), &line).text();
        let first = crate::contents(&folder, "rules.csv");
        assert_eq!(column(&first, 1), ["North", "South", "North"]);
        let words = run_in(folder.path(), &format!("{line} --previous rules.csv")).text();
        assert!(words.contains("No rule is worth changing"), "{erp}: {words}");
        assert_eq!(crate::contents(&folder, "rules.csv"), first);
    }
}

/// The share of jobs served at once and the orders a job, under ERPNext's own rule.
fn under_erpnext([level, quantity]: [i64; 2], rate: f64, sizes: &[i64], lead: usize) -> [f64; 2] {
    let (mut random, gaps) = (Xoshiro256PlusPlus::seed_from_u64(1), Exp::new(rate).unwrap());
    let (mut due, mut stock) = (VecDeque::from(vec![0; lead]), level + quantity);
    let (mut next_job, mut jobs, mut served, mut orders) = (0.0, 0.0, 0.0, 0.0);
    for day in 1..200_000 {
        let projected = stock + due.iter().sum::<i64>();
        due.push_back(if projected <= level { quantity.max(level - projected) } else { 0 });
        orders += f64::from(projected <= level);
        stock += due.pop_front().unwrap();
        while next_job < f64::from(day) {
            stock -= sizes[random.random_range(0..sizes.len())];
            (jobs, served) = (jobs + 1.0, served + f64::from(stock >= 0));
            next_job += random.sample(gaps);
        }
    }
    [served / jobs, orders / jobs]
}

#[test]
fn erpnexts_rule_is_priced_as_it_runs() {
    for (rate, sizes, lead) in [(2.0, &[1, 1, 5, 40][..], 2), (3.0, &[6, 12], 1), (0.5, &[1], 0)] {
        let units: Vec<_> = sizes.iter().map(i64::to_string).collect();
        let line = format!(
            "advise --arrival-rate {rate} --job-units {} --lead-time {lead} --order-cost 10 \
             --holding-cost 1 --service-level 95 --accuracy 0.01 --erp erpnext -o rules.csv --json",
            units.join(",")
        );
        let folder = folder(&[]);
        let priced = run_in(folder.path(), &line).json()["forecast"].take();
        let file = crate::contents(&folder, "rules.csv");
        let rule = [2, 3].map(|place| column(&file, place)[0].parse().unwrap());
        let [served, orders] = under_erpnext(rule, rate, sizes, lead);
        let figure = |name: &str| priced[name].as_f64().unwrap();
        assert!(
            served > 0.945 && (served - figure("service_level")).abs() < 0.006,
            "{served} {priced}"
        );
        assert!((orders / figure("orders_per_product") - 1.0).abs() < 0.02, "{orders} {priced}");
    }
}
