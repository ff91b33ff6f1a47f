//! The reference cases on three emulated microcontrollers, against the host, bit for bit.
//!
//! These need QEMU and a cross compiler, so `tests/run` starts them and a plain `cargo test` does not.

mod c;

use std::path::Path;
use std::process::Command;

use lotwise_cases::{LARGE_WORKSPACE, MIN_MAX, SMALL_WORKSPACE};

/// What a script prints, if it succeeds.
fn script(path: &str, argument: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    let run = Command::new(path).arg(argument).output().unwrap();
    let printed = String::from_utf8(run.stdout).unwrap();
    assert!(run.status.success(), "{printed}{}", String::from_utf8_lossy(&run.stderr));
    printed
}

/// Also checks that each kind of work fits for the `largest` case that it names.
fn equals_the_host<const WORKSPACE: usize>(target: &str, largest: [&str; 5]) {
    let device = script("device/run", target);
    let mut host = String::new();
    lotwise_cases::run::<WORKSPACE>(&mut host);
    assert_eq!(device.lines().count(), host.lines().count());
    device.lines().zip(host.lines()).for_each(|(device, host)| assert_eq!(device, host));

    let mut may_fail = device.lines().filter(|line| !line.contains(" gamma "));
    assert!(may_fail.all(|line| line.contains(": Ok(") || line.contains("WorkspaceTooSmall")));
    for (work, case) in ["sweep", "g", "moments", "transform", "optimize"].into_iter().zip(largest)
    {
        for precision in ["f32", "f64"] {
            assert!(device.contains(&format!("{precision} {work} '{case}': Ok(")), "{work} {case}");
        }
    }
    assert!(device.contains("f32 learn 'lumpy': Ok(") && device.contains("f64 gamma"));
    for shop in MIN_MAX {
        assert!(device.contains(&format!("f32 plan '{}': Ok(", shop.name)), "{}", shop.name);
    }
}

const ON_LARGE_BOARDS: [&str; 5] =
    ["heavy", "heavy", "peak above the tail", "peak above the tail", "medium"];

#[test]
fn cortex_m4f() {
    equals_the_host::<LARGE_WORKSPACE>("thumbv7em-none-eabihf", ON_LARGE_BOARDS);
}

#[test]
fn rv32imac() {
    equals_the_host::<LARGE_WORKSPACE>("riscv32imac-unknown-none-elf", ON_LARGE_BOARDS);
}

#[test]
fn cortex_m0() {
    let largest =
        ["sizes up to 16", "sizes up to 16", "Table 1", "constant, always stocked", "paper"];
    equals_the_host::<SMALL_WORKSPACE>("thumbv6m-none-eabi", largest);
}
