fn main() {
    let target = std::env::var("TARGET").unwrap();
    let layouts = concat!(env!("CARGO_MANIFEST_DIR"), "/memory");
    println!("cargo::rustc-link-search={layouts}/{target}");
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rustc-check-cfg=cfg(microbit)");
    if target.starts_with("thumbv6m") {
        println!("cargo::rustc-cfg=microbit");
    }
}
