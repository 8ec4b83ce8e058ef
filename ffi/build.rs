//! With the feature `header`, writes `gapfit.h` into cargo's output folder.

#[cfg(feature = "header")]
#[path = "header/mod.rs"]
mod header;

fn main() {
    // CMake sets this flag.
    println!("cargo::rustc-check-cfg=cfg(gapfit_standalone)");
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "header")]
    header::generate();
}
