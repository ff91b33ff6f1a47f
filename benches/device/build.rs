fn main() {
    let layouts = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/device/memory");
    println!("cargo::rustc-link-search={layouts}/{}", std::env::var("TARGET").unwrap());
    println!("cargo::rustc-link-arg=-Tlink.x");
}
