//! The C program in `core/ffi/tests` prints `work inputs = results`, as 32-bit words in hex.
//! Here the core is given the same inputs, and must give the same bits.

mod bin;
mod controller;

use std::collections::BTreeSet;

use lotwise_core::min_max::{self, Conditions, Packing, Planner};
use lotwise_core::optimizer::{self, Optimizer, Rules};
use lotwise_core::{Calendar, Evaluation, Policy, System, WhenEmpty, sweep};

use crate::script;
use controller::Twin;

const MAX_LEN: usize = 32;
const WORKSPACE: usize = optimizer::workspace_len(13, MAX_LEN);

fn words(text: &str) -> Vec<u32> {
    text.split_whitespace().map(|word| u32::from_str_radix(word, 16).unwrap()).collect()
}

fn floats<const N: usize>(words: &[u32]) -> [f32; N] {
    std::array::from_fn(|index| f32::from_bits(words[index]))
}

/// In C, a zero asks for the default.
fn given(word: u32) -> Option<f32> {
    (word != 0).then_some(f32::from_bits(word))
}

fn calendar(spans: &[u32]) -> Calendar {
    let spans: Vec<_> = spans.iter().map(|&word| [word as u16, (word >> 16) as u16]).collect();
    Calendar::new(&spans).unwrap()
}

fn system(words: &[u32]) -> System<f32> {
    let [arrivals, services, order, holding] = floats(words);
    System::new(arrivals, services, order, holding).unwrap()
}

fn rules(limits: &[u32]) -> Rules {
    let mut rules = Rules::new();
    (rules.max_order, rules.pack_size) = ((limits[0] > 0).then_some(limits[0]), limits[1].max(1));
    rules.when_empty = if limits[2] == 0 { WhenEmpty::Wait } else { WhenEmpty::Restock };
    rules.tolerance = given(limits[3]);
    rules
}

fn price_words(price: Evaluation<f32>) -> Vec<u32> {
    let costs = [price.cost_per_product, price.holding_per_product, price.ordering_per_product];
    costs
        .into_iter()
        .chain([price.mean_stock, price.orders_per_product])
        .map(f32::to_bits)
        .collect()
}

fn evaluate(inputs: &[u32]) -> Vec<u32> {
    let policy = Policy::new(&inputs[4..]).unwrap();
    price_words(sweep::evaluate(&system(inputs), policy, &mut [0.0; WORKSPACE]).unwrap())
}

fn optimize(inputs: &[u32]) -> Vec<u32> {
    let workspace = &mut [0.0; WORKSPACE];
    let mut optimizer =
        Optimizer::<_, MAX_LEN>::new(&system(inputs), rules(&inputs[4..]), workspace).unwrap();
    let calls = (1..u32::MAX).find(|_| optimizer.advance(10)).unwrap();
    let best = optimizer.best();
    let [cost, gap, constant] =
        [best.cost_per_product, best.gap_bound, best.best_constant.cost_per_product]
            .map(f32::to_bits);
    [&[calls, cost, gap, best.best_constant.order_size, constant], best.policy.sizes()].concat()
}

fn plan(inputs: &[u32]) -> Vec<u32> {
    let [arrivals, services, order, holding] = floats(inputs);
    let mut shop = Conditions::new(arrivals, services, order, holding);
    [shop.shortage_cost, shop.lead_time, shop.lead_time_sd] = floats(&inputs[4..]);
    shop.mean_units = given(inputs[7]).unwrap_or(1.0);
    shop.mean_square_units = given(inputs[8]).unwrap_or(shop.mean_units.powi(2));
    shop.tolerance = given(inputs[9]).unwrap_or(shop.tolerance);

    let (workspace, rows) = (&mut [0.0; WORKSPACE], &mut [[0; 3]; min_max::rows_len(24)]);
    let mut planner = Planner::new(&shop, 24, workspace).unwrap();
    let calls = (1..u32::MAX).find(|_| planner.advance(10)).unwrap();
    let rule = planner.rule(rows).unwrap().packed(Packing::new(25, 6).unwrap());
    let sizes = [0, 20, 40, 60, 80].map(|position| rule.order_size(position, 70, 61));
    [&[calls], rule.rows().as_flattened(), &[7], &rule.levels(7), &sizes].concat()
}

/// The header's macros are the core's functions, but for a few floats to spare at small sizes.
fn sizes(size: u32, in_c: &[u32]) -> Vec<u32> {
    let spare = match size {
        0 => 60,
        1..13 => 48,
        _ => 0,
    };
    let near = |index: usize, least: usize| (in_c[index] as usize).clamp(least, least + spare);
    let lens = [
        sweep::workspace_len(size),
        near(1, optimizer::workspace_len(size, MAX_LEN)),
        near(2, lotwise_core::controller::workspace_len(size.max(1), MAX_LEN)),
        min_max::workspace_len(size),
        min_max::rows_len(size),
    ];
    lens.map(|len| len as u32).into()
}

fn equals_rust(target: &str) {
    let printed = script("../core/ffi/tests/run", target);
    let (mut seen, mut twin, mut bin) = (BTreeSet::new(), None, bin::Twin::new());
    for line in printed.lines() {
        let (work, rest) = line.split_once(' ').unwrap();
        let (inputs, results) = rest.split_once('=').unwrap();
        let (inputs, results) = (words(inputs), words(results));
        let expected = match work {
            "evaluate" => evaluate(&inputs),
            "optimize" => optimize(&inputs),
            "plan" => plan(&inputs),
            "sizes" => sizes(inputs[0], &results),
            _ if work.starts_with("bin.") => bin.call(work.trim_start_matches("bin."), &inputs),
            "controller.init" => {
                twin = Some(Twin::new(&inputs));
                vec![0]
            }
            _ => twin.as_mut().unwrap().call(work.trim_start_matches("controller."), &inputs),
        };
        assert_eq!(results, expected, "{line}");
        seen.insert(work);
    }
    assert_eq!(seen.len(), 36, "{seen:?}");
    script("../core/ffi/tests/linking", target);
}

#[test]
fn the_header_is_fresh() {
    script("../core/ffi/header", "--check");
}

#[test]
fn host() {
    equals_rust("host");
}

#[test]
fn cortex_m4f() {
    equals_rust("thumbv7em-none-eabihf");
}

#[test]
fn cortex_m0() {
    equals_rust("thumbv6m-none-eabi");
}

#[test]
fn rv32imac() {
    equals_rust("riscv32imac-unknown-none-elf");
}
