//! Counts the core's instructions and stack under QEMU, and prints a `name value` line for each.
#![no_std]
#![no_main]

mod learning;
mod meter;

use core::hint::black_box;

use lotwise_cases::{LONGEST_QUEUE, MIN_MAX, OPTIMIZE, WORKLOADS};
use lotwise_core::min_max::{self, Planner};
use lotwise_core::optimizer::{self, Optimizer, Rules};
use lotwise_core::{MatrixWorkspace, Policy, System, cycle, g_related, sweep};
use semihosting::println;

use meter::{Meter, stack_bytes};

const MAX_ORDER: u32 = 64;
const MAX_LEN: usize = 32;

#[cortex_m_rt::entry]
fn main() -> ! {
    let meter = Meter::start();
    let cells = &mut [0.0_f32; optimizer::workspace_len(MAX_ORDER, MAX_LEN)];
    let matrices = &mut MatrixWorkspace::<f32, { MAX_ORDER as usize }, 5>::new();

    for case in &WORKLOADS[..3] {
        let (system, policy) = (case.system(), case.policy());
        report(&meter, "sweep", case.name, &mut || done(sweep::evaluate(&system, policy, cells)));
        report(&meter, "g_related", case.name, &mut || {
            done(g_related::evaluate(&system, policy, matrices.lend()))
        });
    }
    let (system, policy) = (WORKLOADS[0].system(), WORKLOADS[0].policy());
    report(&meter, "moments", "paper", &mut || {
        done(cycle::moments(&system, policy, matrices.lend(), &mut |_| ()))
    });
    report(&meter, "optimizer", "paper", &mut || {
        let mut optimizer =
            Optimizer::<_, MAX_LEN>::new(&OPTIMIZE[0].system(), black_box(Rules::new()), cells);
        done(optimizer.as_mut().map(Optimizer::finish));
    });
    println!("sweep_workspace_32_bytes {}", size_of::<[f32; sweep::workspace_len(32)]>());
    println!("g_related_workspace_32_bytes {}", size_of::<MatrixWorkspace<f32, 32>>());
    report_planner(&meter);
    learning::report(&meter);
    check_formulas(&meter, cells, matrices);
    semihosting::process::exit(0)
}

fn done<R, E>(result: Result<R, E>) {
    assert!(black_box(result).is_ok());
}

#[inline(never)]
fn report(meter: &Meter, work: &str, case: &str, run: &mut dyn FnMut()) {
    println!("{work}_{case}_instructions {}", meter.exact(run));
    if case == "paper" {
        println!("{work}_stack_bytes {}", stack_bytes(run));
    }
}

/// Plans each reference shop in the least workspace, whole and then a step at a time.
#[inline(never)]
fn report_planner(meter: &Meter) {
    let cells = &mut [0.0_f32; min_max::workspace_len(LONGEST_QUEUE)];
    let rows = &mut [[0; 3]; min_max::rows_len(LONGEST_QUEUE)];
    let (mut deepest, mut longest_step) = (0, 0);
    for case in MIN_MAX {
        let (shop, queue) = black_box((case.shop(), LONGEST_QUEUE));
        let plan = &mut || done(Planner::new(&shop, queue, cells).and_then(|mut p| p.rule(rows)));
        println!("planner_{}_instructions {}", case.name, meter.rough(plan));
        deepest = deepest.max(stack_bytes(plan));

        let (mut planner, mut ready) = (Planner::new(&shop, queue, cells).unwrap(), false);
        while !ready {
            longest_step = longest_step.max(meter.rough(&mut || ready = planner.advance(1)));
        }
    }
    println!("planner_step_instructions {longest_step}");
    println!("planner_stack_bytes {deepest}");
    println!("planner_workspace_bytes {}", size_of_val(cells));
}

/// Prints the most that any case takes, in per cent of the worst-case formulas in the docs.
#[inline(never)]
fn check_formulas(meter: &Meter, cells: &mut [f32], matrices: &mut MatrixWorkspace<f32, 64, 5>) {
    let mut worst = [0; 3];
    let mut note = |index: usize, bound: u32, run: &mut dyn FnMut()| {
        worst[index] = worst[index].max((100 * u64::from(meter.rough(run))).div_ceil(bound.into()));
    };
    for load in [1e-30, 1e-4, 0.3, 0.9, 0.99, 0.999_999] {
        for m in [1, 2, 3, 5, 8, 13, 24, 40, MAX_ORDER] {
            let system = System::new(load, 1.0, (m * m) as f32 / 4.0, 1.0).unwrap();
            for (len, jagged) in
                [(1, 0), (2, 1), (3, 0), (12, 0), (12, 1), (12, 7), (100, 0), (100, 1), (100, 7)]
            {
                let mut sizes: [u32; 100] =
                    core::array::from_fn(|queue| m - queue as u32 * jagged % m);
                sizes[len.max(2) as usize - 2] = 1;
                sizes[len as usize - 1] = m;
                let policy = Policy::new(&sizes[..len as usize]).unwrap();
                let (swept, passed) = (sweep_bound(m, len), g_related_bound(m, len));
                note(0, swept, &mut || done(sweep::evaluate(&system, policy, cells)));
                note(1, passed, &mut || {
                    done(g_related::evaluate(&system, policy, matrices.lend()))
                });
            }
            let mut optimizer = Optimizer::<_, MAX_LEN>::new(&system, Rules::new(), cells).unwrap();
            let mut over = false;
            while !over {
                note(2, step_bound(m, MAX_LEN as u32), &mut || over = optimizer.advance(1));
            }
        }
    }
    for (name, percent) in ["sweep", "g_related", "optimizer_step"].into_iter().zip(worst) {
        println!("{name}_percent_of_formula {percent}");
    }
}

fn sweep_bound(m: u32, len: u32) -> u32 {
    10 * (len + m + 100) * (m + 8).pow(2)
}

fn g_related_bound(m: u32, len: u32) -> u32 {
    7 * (len + 4) * (m + 8).pow(3)
}

fn step_bound(m: u32, max_len: u32) -> u32 {
    45 * (m + 8) * (m + max_len) + 22_000
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    semihosting::eprintln!("{info}");
    semihosting::process::exit(1)
}
