fn main() {
    common::compile_c("collector");
    common::compile_c("start");
}
