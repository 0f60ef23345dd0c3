fn main() {
    println!("cargo::rerun-if-changed=src/runtime.h");
    common::compile_c("collector");
    common::compile_c("start");
}
