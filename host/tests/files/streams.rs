//! Standard input and output, and how files are replaced.
#![cfg(unix)]

use std::fs::{self, File, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::process::{Output, Stdio};

use tempfile::TempDir;

use crate::support::{SHOP, command, run_in};
use crate::{contents, folder};

const EXPORT: &str = "export --policy 0,4";

fn fed(folder: &TempDir, line: &str, input: &str) -> Output {
    let input = File::open(folder.path().join(input)).unwrap();
    command(folder.path(), line).stdin(input).output().unwrap()
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let folder = folder(&[
        ("parts.csv", "arrival_rate\n0.3\n"),
        ("log.csv", "arrival,done\n0,1\n4,5\n9,11"),
    ]);
    fs::write(folder.path().join("book"), include_bytes!("../cases/marks.xls")).unwrap();
    for (line, name) in [
        (format!("optimize {SHOP}"), "policy.json"),
        (format!("advise {SHOP}"), "rule.json"),
        (format!("batch parts.csv {SHOP}"), "out.csv"),
        (format!("advise --parts parts.csv {SHOP}"), "out.csv"),
        (format!("report {SHOP}"), "page.html"),
        ("fit log.csv".to_owned(), "shop.toml"),
        (EXPORT.to_owned(), "policy.rs"),
    ] {
        run_in(folder.path(), &format!("{line} -o {name}")).text();
        let piped = run_in(folder.path(), &format!("{line} -o -"));
        assert!(!piped.stderr.contains(" -\n"), "{line}: {}", piped.stderr);
        assert_eq!(piped.text(), contents(&folder, name));
    }
    assert!(!folder.path().join("-").exists());
    for (line, name) in [
        (format!("batch {SHOP}"), "parts.csv"),
        ("advise --parts".to_owned(), "book"),
        ("fit --json".to_owned(), "log.csv"),
        (format!("evaluate {SHOP} --policy-file"), "policy.json"),
        ("export --policy-file".to_owned(), "rule.json"),
    ] {
        let named = run_in(folder.path(), &format!("{line} {name}")).text();
        assert_eq!(fed(&folder, &format!("{line} -"), name).stdout, named.as_bytes(), "{line}");
    }
    let onto_input = fed(&folder, &format!("batch - {SHOP} -o parts.csv"), "parts.csv");
    assert!(String::from_utf8_lossy(&onto_input.stderr).contains("is an input"));
}

#[test]
fn a_stream_that_is_a_file_is_added_to() {
    for stream in ["/dev/stdout", "/dev/fd/1", "/dev/stderr", "link"] {
        let folder = folder(&[("log", "kept\n")]);
        symlink("/dev/stdout", folder.path().join("link")).unwrap();
        let log = || File::options().append(true).open(folder.path().join("log")).unwrap();
        let mut export = command(folder.path(), &format!("{EXPORT} -o {stream}"));
        assert!(export.stdout(log()).stderr(log()).status().unwrap().success());
        assert_eq!(
            contents(&folder, "log"),
            "kept\n".to_owned() + &run_in(folder.path(), EXPORT).text()
        );
    }
}

#[test]
fn a_read_only_file_stays() {
    let folder = folder(&[("out.rs", "old")]);
    fs::set_permissions(folder.path().join("out.rs"), Permissions::from_mode(0o444)).unwrap();
    run_in(folder.path(), &format!("{EXPORT} -o out.rs")).refused("read-only");
    assert_eq!(contents(&folder, "out.rs"), "old");
}

#[test]
fn links_are_followed_to_a_file_that_is_not_there_yet() {
    let folder = folder(&[("far/other", "")]);
    for (target, link) in [("far/next", "link"), ("out.rs", "far/next"), ("circle", "circle")] {
        symlink(target, folder.path().join(link)).unwrap();
    }
    run_in(folder.path(), &format!("{EXPORT} -o link")).text();
    assert!(folder.path().join("link").is_symlink());
    assert_eq!(contents(&folder, "far/out.rs"), run_in(folder.path(), EXPORT).text());
    let mode = |name| folder.path().join(name).metadata().unwrap().mode();
    assert_eq!(mode("far/out.rs"), mode("far/other"));
    run_in(folder.path(), &format!("{EXPORT} -o circle")).refused("circle");
}

#[test]
fn a_replaced_file_keeps_its_owner_and_mode() {
    let folder = folder(&[("out.rs", "old")]);
    let path = folder.path().join("out.rs");
    // Only the superuser can give a file away. For anyone else it stays their own.
    chown(&path, Some(4321), Some(4321)).ok();
    fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
    let marks = || path.metadata().map(|found| (found.uid(), found.gid(), found.mode())).unwrap();
    let before = marks();
    run_in(folder.path(), &format!("{EXPORT} -o out.rs")).text();
    assert!(marks() == before && contents(&folder, "out.rs") != "old");
}

#[test]
fn a_run_that_is_stopped_leaves_no_draft() {
    let parts = "arrival_rate,MOQ\n".to_owned() + &"0.99,1\n".repeat(20_000);
    let folder = folder(&[("parts.csv", &parts), ("out.csv", "old")]);
    let mut batch = command(folder.path(), &format!("batch parts.csv {SHOP} -o out.csv"));
    let mut child = batch.stderr(Stdio::piped()).spawn().unwrap();
    // The note on the minimum order comes once the output is open.
    assert!(
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap() > 0
    );
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(
        (folder.path().read_dir().unwrap().count(), &*contents(&folder, "out.csv")),
        (2, "old")
    );
}

#[test]
fn a_table_that_is_named_xlsx_is_a_workbook() {
    use calamine::{Data, Reader, Xlsx};
    let parts = "SKU,Note,Lot,Annual demand,Weight\n1001,=1+1,007,365,2.5\n1002,-a;@b,12,730,1e5";
    let folder = folder(&[("parts.csv", parts)]);
    let run =
        |line: &str| run_in(folder.path(), &format!("{line} --order-cost 5 --holding-cost 1"));
    run("advise --parts parts.csv -o rules.xlsx").text();
    let mut workbook: Xlsx<_> = calamine::open_workbook(folder.path().join("rules.xlsx")).unwrap();
    let sheet = workbook.worksheet_range_at(0).unwrap().unwrap();
    let rows: Vec<_> = sheet.rows().map(|row| &row[..5]).collect();
    let text = |text: &str| Data::String(text.into());
    assert_eq!(
        rows[1],
        [text("1001"), text("=1+1"), text("007"), Data::Float(365.0), Data::Float(2.5)]
    );
    assert_eq!(rows[2], [text("1002"), text("-a;@b"), text("12"), Data::Float(730.0), text("1e5")]);

    run("optimize --arrival-rate 1 --service-rate 2 -o policy.xlsx").refused("only a table");
    assert!(!folder.path().join("policy.xlsx").exists());
}
