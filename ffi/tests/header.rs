//! The committed header is what cbindgen generates. `UPDATE_HEADER=1` rewrites it.

use std::path::Path;
use std::{env, fs};

#[test]
fn the_header_is_up_to_date() {
    let ffi = Path::new(env!("CARGO_MANIFEST_DIR"));
    let part = |name| fs::read_to_string(ffi.join("header").join(name)).unwrap();
    let mut config = cbindgen::Config::from_file(ffi.join("cbindgen.toml")).unwrap();
    config.header = Some(part("preamble.h").trim_end().into());
    config.after_includes = Some(part("workspace_macros.h").trim_end().into());
    let builder = cbindgen::Builder::new().with_config(config).with_src(ffi.join("src/lib.rs"));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);

    let header = ffi.join("../include/gapfit.h");
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&header, &generated).unwrap();
    }
    assert!(
        fs::read(header).unwrap() == generated,
        "include/gapfit.h is stale: run UPDATE_HEADER=1 cargo test -p gapfit-ffi --test header"
    );
}
