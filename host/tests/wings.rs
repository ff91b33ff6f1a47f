//! Data crosses the host once, so imports go one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each may use those before it.
const WINGS: [&str; 7] = ["model", "exact", "simulate", "table", "read", "advise", "write"];

/// What the crate's root hands on from a wing that is not the first.
const AT_ROOT: [(&str, &str); 8] = [
    ("Decimal", "table"),
    ("SheetOptions", "table"),
    ("fit", "read"),
    ("job_log", "read"),
    ("replay", "advise"),
    ("batch", "write"),
    ("output", "write"),
    ("report", "write"),
];

/// Each source file under `folder` that is no test, without its comments and its tests.
fn sources(folder: &Path) -> BTreeMap<PathBuf, String> {
    let mut found = BTreeMap::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.file_stem().unwrap() == "tests" {
            continue;
        } else if path.is_dir() {
            found.extend(sources(&path));
        } else if path.extension().unwrap() == "rs" {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            found.insert(path, lines.filter(|line| !line.trim().starts_with("//")).collect());
        }
    }
    found
}

/// The names that follow `prefix` in `code`, those at the top of a list in braces included.
fn names_after(prefix: &str, code: &str) -> BTreeSet<String> {
    let name = |text: &str| -> String {
        text.trim().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()
    };
    let mut names = BTreeSet::new();
    for (start, _) in code.match_indices(prefix) {
        let (rest, mut depth) = (&code[start + prefix.len()..], 0);
        names.insert(name(rest));
        for (place, letter) in rest.char_indices() {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            match letter {
                _ if depth == 0 => break,
                '{' | ',' if depth == 1 => drop(names.insert(name(&rest[place + 1..]))),
                _ => {}
            }
        }
    }
    names
}

#[test]
fn lists_of_imports_are_seen_through() {
    let names = names_after("crate::", "use crate::{Error, write::{a, b}}; crate::read::f()");
    assert_eq!(Vec::from_iter(names), ["", "Error", "read", "write"]);
}

#[test]
fn every_module_is_in_a_wing() {
    for entry in fs::read_dir("src").unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(
            WINGS.contains(&&*name) || ["bin", "error.rs", "lib.rs"].contains(&&*name),
            "{name}"
        );
    }
}

#[test]
fn no_wing_uses_a_later_one() {
    for (place, wing) in WINGS.iter().enumerate() {
        for (path, code) in sources(&Path::new("src").join(wing)) {
            for name in names_after("crate::", &code).union(&names_after("super::", &code)) {
                let is_root =
                    code.contains("crate::") && names_after("crate::", &code).contains(name);
                let used = AT_ROOT.iter().find(|(own, _)| is_root && own == name);
                let used = used.map_or(name.as_str(), |(_, wing)| wing);
                assert!(!WINGS[place + 1..].contains(&used), "{} uses {name}", path.display());
            }
        }
    }
}

#[test]
fn the_solvers_and_the_simulator_know_no_file() {
    for (path, code) in
        sources("src/exact".as_ref()).into_iter().chain(sources("src/simulate".as_ref()))
    {
        for word in ["std::fs", "std::path", "std::io", "clap::"] {
            assert!(!code.contains(word), "{} uses {word}", path.display());
        }
    }
}

#[test]
fn no_neighbouring_modules_form_a_circle() {
    let files = sources("src".as_ref()).into_iter().chain(sources("../core/src".as_ref()));
    let mut uses: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
    for (path, code) in files.filter(|(path, _)| !path.ends_with("mod.rs")) {
        let beside = |name: String| path.with_file_name(name + ".rs");
        uses.insert(path.clone(), names_after("super::", &code).into_iter().map(beside).collect());
    }
    // What is left, once modules that use nothing are taken away again and again, is circles.
    while let Some(leaf) = uses.iter().find(|(_, used)| used.iter().all(|m| !uses.contains_key(m)))
    {
        uses.remove(&leaf.0.clone());
    }
    assert!(uses.is_empty(), "{:#?}", uses.keys());
}
