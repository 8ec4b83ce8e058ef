//! Generates the C header: cbindgen's view of `src`, and then each algorithm's part.

#[macro_use]
#[path = "../src/algorithms/list.rs"]
mod list;
mod algorithms;
mod polynomial;
mod sizes;
mod text;

use std::env;
use std::path::Path;

use algorithms::Declarations;

pub fn generate() {
    for input in ["cbindgen.toml", "header", "src"] {
        println!("cargo::rerun-if-changed={input}");
    }
    let (mut declarations, mut macros) =
        (Declarations::default(), String::from(sizes::INTRODUCTION));
    macro_rules! add {
        ($name:ident, $algorithm:ident, $object_size:literal) => {
            declarations.add::<gapfit_core::algorithms::$algorithm>(stringify!($name));
            macros += &sizes::macros::<gapfit_core::algorithms::$algorithm>(
                stringify!($name),
                $object_size,
            );
        };
    }
    for_each_algorithm!(add);

    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is sound");
    config.header =
        Some(format!("{}\n#ifndef GAPFIT_H\n#define GAPFIT_H", include_str!("preamble.h")));
    config.after_includes = Some(include_str!("handles.h").trim_end().into());
    macros += &sizes::store_macro();
    macros += &sizes::match_macro();
    config.trailer = Some(format!("{}\n{macros}\n#endif /* GAPFIT_H */", declarations.finish()));
    let bindings = cbindgen::Builder::new().with_config(config).with_src("src/lib.rs").generate();
    let folder = env::var_os("OUT_DIR").expect("cargo runs this");
    bindings.expect("cbindgen reads the crate").write_to_file(Path::new(&folder).join("gapfit.h"));
}
