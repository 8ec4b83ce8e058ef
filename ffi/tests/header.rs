//! The committed header is what the build script generates. `UPDATE_HEADER=1` rewrites it.

use std::path::Path;
use std::{env, fs};

const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/gapfit.h"));

#[test]
fn the_header_is_up_to_date() {
    let header = Path::new(env!("CARGO_MANIFEST_DIR")).join("../include/gapfit.h");
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&header, GENERATED).unwrap();
    }
    let is_current = fs::read_to_string(header).unwrap() == GENERATED;
    assert!(is_current, "include/gapfit.h is stale: run ffi/update-header");
}
