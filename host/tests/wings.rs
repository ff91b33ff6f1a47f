//! Data crosses the host once, so imports go one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each may use those before it.
const WINGS: [&str; 7] = ["model", "exact", "simulate", "table", "read", "advise", "write"];

/// A module's path from its crate's root.
type Module = Vec<String>;

/// The code of each module of a crate, without its comments and its tests.
struct Crate(BTreeMap<Module, String>);

impl Crate {
    fn read(folder: &str) -> Self {
        let mut found = Self(BTreeMap::new());
        found.add(folder.as_ref(), &[]);
        found
    }

    fn add(&mut self, folder: &Path, parent: &[String]) {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let mut module = parent.to_vec();
            module.extend((!["mod", "lib", "main"].contains(&name)).then(|| name.to_owned()));
            if ["tests", "bin"].contains(&name) {
                continue;
            } else if path.is_dir() {
                self.add(&path, &module);
            } else if path.extension().unwrap() == "rs" {
                let text = fs::read_to_string(&path).unwrap();
                let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
                self.0
                    .insert(module, lines.filter(|line| !line.trim().starts_with("//")).collect());
            }
        }
    }

    /// The modules that one names through `crate::` or `super::`.
    fn used_by(&self, module: &Module) -> BTreeSet<Module> {
        let code = &self.0[module];
        let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
        let outermost = starts.filter(|(start, _)| !code[..*start].ends_with("::"));
        let all = outermost.flat_map(|(start, _)| paths(&code[start..]));
        all.map(|path| self.resolve(module.clone(), &path)).collect()
    }

    /// The module that a path leads to. It sees through the re-exports of the crate's root.
    fn resolve(&self, mut module: Module, path: &[String]) -> Module {
        for name in path {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                _ if self.0.contains_key(&child) => module = child,
                _ if module.is_empty() => {
                    let mut exports = self.0[&module].split("pub use ").skip(1).flat_map(paths);
                    let source = exports.find(|path| path.last() == Some(name) && path.len() > 1);
                    let own = source.filter(|path| self.0.contains_key(&path[..1]));
                    return own.map_or(module, |path| self.resolve(Vec::new(), &path));
                }
                _ => break,
            }
        }
        module
    }

    /// The modules in circles of neighbours. A folder counts as one module among its own neighbours.
    fn circles(&self) -> Vec<String> {
        let mut uses: BTreeMap<Module, BTreeSet<Module>> = BTreeMap::new();
        for user in self.0.keys() {
            for used in self.used_by(user) {
                if let Some(fork) = user.iter().zip(&used).position(|(a, b)| a != b) {
                    uses.entry(user[..=fork].to_vec()).or_default().insert(used[..=fork].to_vec());
                }
            }
        }
        // What is left, once the ends of all chains are taken away again and again, is circles.
        while let Some(end) = uses.keys().find(|&module| {
            uses[module].iter().all(|used| !uses.contains_key(used))
                || uses.values().all(|used| !used.contains(module))
        }) {
            uses.remove(&end.clone());
        }
        uses.keys().map(|module| module.join("::")).collect()
    }
}

/// The paths that `code` starts with: one, or one for each entry of its lists in braces.
fn paths(code: &str) -> Vec<Vec<String>> {
    let code = code.trim_start();
    if let Some(list) = code.strip_prefix('{') {
        let (mut depth, mut found) = (0, paths(list));
        for (place, letter) in list.char_indices() {
            match letter {
                '{' => depth += 1,
                '}' if depth == 0 => break,
                '}' => depth -= 1,
                ',' if depth == 0 => found.extend(paths(&list[place + 1..])),
                _ => {}
            }
        }
        return found;
    }
    let rest = code.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let name = code[..code.len() - rest.len()].to_owned();
    let tails = rest.strip_prefix("::").map_or(vec![Vec::new()], paths);
    tails.into_iter().map(|tail| [vec![name.clone()], tail].concat()).collect()
}

#[test]
fn circles_are_seen_through_folders_lists_and_both_kinds_of_path() {
    let file = |(path, code): (&str, &str)| {
        (path.split_terminator('/').map(str::to_owned).collect(), code.to_owned())
    };
    let files = [
        ("", "pub use c::Thing;"),
        ("a", "use super::{b::{inner::f, g}, d};"),
        ("b", ""),
        ("b/inner", "crate::Thing::new()"),
        ("c", "use crate::a;"),
        ("d", ""),
    ];
    assert_eq!(Crate(files.map(file).into()).circles(), ["a", "b", "c"]);
}

#[test]
fn no_neighbouring_modules_form_a_circle() {
    let circles = ["src", "src/bin/lotwise", "../core/src"].map(|root| Crate::read(root).circles());
    assert_eq!(circles.concat(), [""; 0]);
}

#[test]
fn every_module_is_in_a_wing_and_uses_no_later_one() {
    let host = Crate::read("src");
    let place = |module: &Module| WINGS.iter().position(|wing| module[0] == *wing);
    for module in host.0.keys().filter(|module| !module.is_empty()) {
        assert!(
            place(module).is_some() || ["error", "progress"].contains(&&*module[0]),
            "{module:?}"
        );
        for used in host.used_by(module).iter().filter(|used| !used.is_empty()) {
            assert!(place(used) <= place(module), "{module:?} uses {used:?}");
        }
    }
}

#[test]
fn each_wing_keeps_to_its_job() {
    let banned: [(&[&str], &[&str]); 3] = [
        (&["model", "exact", "simulate"], &["std::fs", "std::path", "std::io", "clap::"]),
        (&["table"], &["Shop", "Inputs", "MinMax", "crate::exact", "crate::simulate"]),
        (
            &["write"],
            &["rayon", "Trial", "Optimizer", "::optimize(", "::evaluate(", ".search(", "Shop::new"],
        ),
    ];
    for (module, code) in Crate::read("src").0.iter().filter(|(module, _)| !module.is_empty()) {
        for (_, words) in banned.iter().filter(|(wings, _)| wings.contains(&&*module[0])) {
            words.iter().for_each(|word| assert!(!code.contains(word), "{module:?} uses {word}"));
        }
    }
}
