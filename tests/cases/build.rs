//! Turns the inputs of the reference files into constants, because a device reads no JSON.

use std::path::Path;
use std::{env, fs};

use serde_json::Value;

fn main() {
    println!("cargo::rerun-if-changed=../reference");
    let mut source = String::new();
    for file in ["evaluate", "workloads", "optimize", "cycle"] {
        let json = fs::read_to_string(format!("../reference/{file}.json")).unwrap();
        let cases: Vec<Value> = serde_json::from_str(&json).unwrap();
        let cases: String = cases.iter().map(constant).collect();
        source += &format!("pub const {}: &[Case] = &[{cases}];\n", file.to_uppercase());
    }
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("reference.rs"), source).unwrap();
}

fn constant(case: &Value) -> String {
    let keys = ["arrival_rate", "service_rate", "order_cost", "holding_cost"];
    format!(
        "Case {{ name: {}, numbers: {:?}, sizes: &{}, always_stocked: {} }},\n",
        case["name"],
        keys.map(|key| case[key].as_f64().unwrap()),
        case.get("policy").map_or("[]".into(), Value::to_string),
        case["always_stocked"] == true,
    )
}
