use super::blocks::Blocks;
use super::cut::{self, Plan, Workshop};
use super::last_row::Routine;
use super::limits::{self, Extent};
use super::price::Averages;
use super::reach::Reach;
use super::{LeadTime, Price};
use crate::{Result, System, Table};

/// The most work for dense blocks, in nanoseconds or so, and the most entries that they keep.
const MOST_BLOCK_WORK: f64 = 2e10;
const MOST_BLOCK_ENTRIES: f64 = 6e7;

/// Blocks find the starved jobs by a subtraction, which keeps ten digits down to this many.
const FEWEST_STARVED_JOBS: f64 = 1e-5;

/// Prices `table`, for a workshop that starts with no jobs and no stock.
///
/// # Errors
///
/// If the table cannot keep up, if its cost depends on chance, or if it is past a limit.
pub fn evaluate(system: &System<f64>, lead: &LeadTime, table: Table<'_>) -> Result<Price> {
    limits::check_rates(system, lead.distribution())?;
    let largest_order = table.sizes().iter().max().map_or(0, |&size| size as usize);
    Extent { queues: table.rows().len(), stocks: table.row_len(), largest_order, orders: 1 }
        .check()?;

    let (reach, routine) = Reach::in_the_long_run(system, lead.distribution(), table)?;
    let blocks = Blocks { system, lead: lead.distribution(), reach: &reach };
    let sustained_rate = routine.sustained_rate;
    by_quicker_method(&blocks, routine)?.price(system, lead, sustained_rate)
}

fn by_quicker_method(blocks: &Blocks<'_>, routine: Routine) -> Result<Averages> {
    let workshop = Workshop::new(blocks.system, blocks.lead, routine);
    let plan = Plan::pruned(blocks.reach);
    let extent = workshop.extent(&plan, workshop.likely_cut(&plan));
    // Stock that lasts for many orders is slow to forget, which takes more passes.
    let passes = 30.0 * (extent.stocks as f64 / extent.largest_order as f64).max(1.0);
    let cut_work = passes * extent.work_of_a_pass();

    let (side, levels) = (blocks.side() as f64, blocks.repeating() as f64);
    let block_work = side * side * (levels + 50.0) * (side / 8.0 + 10.0);
    let blocks_fit = block_work <= MOST_BLOCK_WORK && levels * side * side <= MOST_BLOCK_ENTRIES;

    let by_cut = || cut::averages(&workshop, &plan);
    if !blocks_fit {
        return by_cut();
    }
    if cut_work < block_work {
        return by_cut().or_else(|_| blocks.averages());
    }
    let averages = blocks.averages()?;
    Ok(if averages.starved_jobs < FEWEST_STARVED_JOBS {
        by_cut().unwrap_or(averages)
    } else {
        averages
    })
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::exact::lead_time::PhaseType;

    fn random_lead(random: &mut Xoshiro256PlusPlus) -> PhaseType {
        let phases = random.random_range(1..=3);
        let speed = 10.0_f64.powf(2.5 * random.random::<f64>() - 0.5);
        let row = |phase: usize| {
            let mut rates: Vec<_> = (0..phases).map(|_| speed * random.random::<f64>()).collect();
            rates[phase] = -rates.iter().sum::<f64>() - 0.1 * speed;
            rates
        };
        let rates: Vec<_> = (0..phases).map(row).collect();
        PhaseType::new(&vec![1.0 / phases as f64; phases], &rates).unwrap()
    }

    fn assert_both_methods_agree(
        system: &System<f64>,
        lead: &PhaseType,
        (reach, routine): (Reach<'_>, Routine),
    ) {
        let exact = Blocks { system, lead, reach: &reach }.averages().unwrap();
        let workshop = Workshop::new(system, lead, routine);
        let found = cut::averages(&workshop, &Plan::pruned(&reach)).unwrap();
        let figures = |averages: Averages| {
            let rates = [averages.order_rate, averages.starved_fraction, averages.starved_jobs];
            [&rates[..], &averages.stock_distribution].concat()
        };
        let (exact, found) = (figures(exact), figures(found));
        assert_eq!(exact.len(), found.len());
        for (exact, found) in exact.into_iter().zip(found) {
            let is_close = (found - exact).abs() < 1e-13 + 1e-10 * exact;
            assert!(is_close, "{found}, {exact}, {:?}", reach.table());
        }
    }

    #[test]
    fn rough_passes_lose_nothing_on_a_jagged_table() {
        let system = System::new(0.5, 1.0, 5.0, 1.0).unwrap();
        let lead = PhaseType::exponential(6.0).unwrap();
        let sizes: Vec<u32> = (0..48).map(|entry| 80 + entry / 2 * 7 % 24).collect();
        let long_run =
            Reach::in_the_long_run(&system, &lead, Table::new(&sizes, 2).unwrap()).unwrap();
        assert!(Plan::pruned(&long_run.0).in_fewer_sizes().is_some());
        assert_both_methods_agree(&system, &lead, long_run);
    }

    #[test]
    fn both_methods_agree_on_random_tables() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
        let mut compared = 0;
        for _ in 0..400 {
            let (rows, row_len) = (random.random_range(1..=5), random.random_range(1..=6));
            let entry = |_| if random.random() { random.random_range(1..=11) } else { 0 };
            let sizes: Vec<_> = (0..rows * row_len).map(entry).collect();
            let system = System::new(0.02 + 0.9 * random.random::<f64>(), 1.0, 5.0, 1.0).unwrap();
            let lead = random_lead(&mut random);
            let Ok(table) = Table::new(&sizes, row_len) else { continue };
            let Ok(long_run) = Reach::in_the_long_run(&system, &lead, table) else { continue };
            assert_both_methods_agree(&system, &lead, long_run);
            compared += 1;
        }
        assert!(compared > 100, "{compared}");
    }
}
