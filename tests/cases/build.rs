//! Turns the inputs of the reference files into constants, because a device reads no JSON.

use std::path::Path;
use std::{env, fs};

use serde_json::Value;

const NUMBERS: [&str; 4] = ["arrival_rate", "service_rate", "order_cost", "holding_cost"];

fn main() {
    println!("cargo::rerun-if-changed=../reference");
    let mut source = String::new();
    for file in ["evaluate", "workloads", "optimize", "cycle"] {
        let cases: String = read(file).iter().map(constant).collect();
        source += &format!("pub const {}: &[Case] = &[{cases}];\n", file.to_uppercase());
    }
    let shops: String = read("min_max").iter().filter_map(shop).collect();
    source += &format!("pub const MIN_MAX: &[ShopCase] = &[{shops}];\n");
    let histories: String = read("learner").iter().map(history).collect();
    source += &format!("pub const LEARNER: &[History] = &[{histories}];\n");
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("reference.rs"), source).unwrap();
}

fn read(file: &str) -> Vec<Value> {
    let json = fs::read_to_string(format!("../reference/{file}.json")).unwrap();
    serde_json::from_str(&json).unwrap()
}

/// The shops that the planner takes: those with a machine and a shortage cost.
fn shop(case: &Value) -> Option<String> {
    case.get("service_rate").and(case.get("shortage_cost"))?;
    let number = |key: &str| case[key].as_f64().unwrap_or(0.0);
    let units: Vec<f64> = serde_json::from_value(case["job_units"].clone()).unwrap_or(vec![1.0]);
    let moment = |power| units.iter().map(|job| job.powi(power)).sum::<f64>() / units.len() as f64;
    Some(format!(
        "ShopCase {{ name: {}, numbers: {:?}, supply: {:?}, units: {:?} }},\n",
        case["name"],
        NUMBERS.map(number),
        ["shortage_cost", "lead_time", "lead_time_sd"].map(number),
        [1, 2].map(moment),
    ))
}

fn history(case: &Value) -> String {
    let list = |key: &str| serde_json::from_value::<Vec<f32>>(case[key].clone()).unwrap();
    let (demand, exposure) = (list("demand"), list("exposure"));
    format!("History {{ name: {}, demand: &{demand:?}, exposure: &{exposure:?} }},\n", case["name"])
}

fn constant(case: &Value) -> String {
    format!(
        "Case {{ name: {}, numbers: {:?}, sizes: &{}, always_stocked: {} }},\n",
        case["name"],
        NUMBERS.map(|key| case[key].as_f64().unwrap()),
        case.get("policy").map_or("[]".into(), Value::to_string),
        case["always_stocked"] == true,
    )
}
