//! The commands that read a planner's own files.

mod batch;
mod erp;
mod histories;
mod logs;
mod merging;
mod parts;
mod records;
mod scenarios;
mod sheets;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod targets;
mod whole_shop;

use tempfile::TempDir;

/// A scratch folder with these files.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    folder
}

fn contents(folder: &TempDir, name: &str) -> String {
    std::fs::read_to_string(folder.path().join(name)).unwrap()
}
