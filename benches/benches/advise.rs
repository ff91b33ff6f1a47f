//! How long advice takes: beside stockpyl, on the reference shops, on catalogues, and as shops grow.

use std::io;
use std::time::Instant;

use lotwise::advise::{Advice, AdviceOptions, advise};
use lotwise::read::{Inputs, Shop};
use lotwise::write::{PartsList, PartsOptions};
use lotwise_benches::{Peer, is_wanted};
use lotwise_tests::{log_uniform, random_shop, reference, seeded};

fn main() {
    beside_stockpyl();
    for case in reference("min_max") {
        show(&format!("reference/{}", case.name), &case.shop_inputs());
    }
    let medium = reference("min_max").swap_remove(5).shop_inputs();
    for factor in [1.0, 10.0, 100.0] {
        let times = |value: Option<f64>| value.map(|value| factor * value);
        let (mut busier, mut slower) = (medium.clone(), medium.clone());
        (busier.arrival_rate, busier.service_rate) =
            (times(medium.arrival_rate), times(medium.service_rate));
        slower.lead_time = times(medium.lead_time);
        show(&format!("growth/demand x{factor}"), &busier);
        show(&format!("growth/lead time x{factor}"), &slower);
    }
    for (parts, has_machine) in [(10_000, false), (100_000, false), (100, true), (1000, true)] {
        catalogue(parts, has_machine);
    }
    if is_wanted("range") {
        slowest_in_range();
    }
}

fn beside_stockpyl() {
    let mut options = AdviceOptions::default();
    // stockpyl finds one rule, so this does too.
    options.always_compares = false;
    for case in &reference("min_max")[..3] {
        let (name, inputs) = (format!("stockpyl/{}", case.name), case.shop_inputs());
        if is_wanted(&name) {
            Peer::start("stockpyl_rq.py").compare(&name, case, 1e-7, || {
                advise(&Shop::new(&inputs).unwrap(), &options).unwrap().best().cost_per_product
            });
        }
    }
}

fn timed(inputs: &Inputs) -> (f64, Advice) {
    let start = Instant::now();
    let advice = advise(&Shop::new(inputs).unwrap(), &AdviceOptions::default()).unwrap();
    (start.elapsed().as_secs_f64(), advice)
}

fn show(name: &str, inputs: &Inputs) {
    if is_wanted(name) {
        let runs = (0..3).map(|_| timed(inputs));
        let (seconds, advice) = runs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        let widths = advice.rules.iter().map(|rule| rule.half_width / rule.cost_per_product);
        let widest = 100.0 * widths.fold(0.0, f64::max);
        println!("{name:<36} {seconds:>8.3} s   widest interval {widest:.2}%");
    }
}

fn catalogue(parts: u32, has_machine: bool) {
    let name =
        format!("parts/{parts} {}", if has_machine { "with a machine" } else { "with none" });
    if !is_wanted(&name) {
        return;
    }
    let random = &mut seeded(1);
    let mut text = "part,arrival_rate,service_rate,order_cost,holding_cost,lead_time,\
                    service_level,shortage_cost\n"
        .to_owned();
    for part in 0..parts {
        let [rate, load, order, holding, lead] =
            [(0.1, 50.0), (0.3, 0.9), (10.0, 100.0), (0.01, 1.0), (2.0, 60.0)]
                .map(|(low, high)| log_uniform(random, low, high));
        let pace = if has_machine { (rate / load).to_string() } else { String::new() };
        let aim = if part % 2 == 0 { "0.95,".to_owned() } else { format!(",{}", 20.0 * holding) };
        text += &format!("P{part},{rate},{pace},{order},{holding},{lead},{aim}\n");
    }
    let start = Instant::now();
    let list = PartsList::from_bytes(text.as_bytes(), &PartsOptions::default()).unwrap();
    let summary = list.advise(&mut io::sink(), &|| {}).unwrap();
    assert_eq!((summary.parts, summary.failed), (parts.into(), 0));
    println!("{name:<36} {:>8.3} s", start.elapsed().as_secs_f64());
}

fn slowest_in_range() {
    let random = &mut seeded(2);
    let mut times: Vec<f64> = (0..300).map(|_| timed(&random_shop(random)).0).collect();
    times.sort_by(f64::total_cmp);
    println!("{:<36} {:>8.3} s   median {:.3} s", "range/slowest of 300", times[299], times[150]);
}
