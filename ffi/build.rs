//! Declares the flag that CMake sets.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(gapfit_standalone)");
}
