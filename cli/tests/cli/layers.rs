//! Each module of the library uses only those before it.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 8] =
    ["model", "read", "search", "translate", "parameters", "algorithm", "solve", "write"];

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|it| it == "rs").then_some(path)),
    }
}

#[test]
fn the_layers_point_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../library/src");
    let rank = |module: &str| LAYERS.iter().position(|layer| *layer == module);
    let mut uses = 0;
    for file in sources(root.clone()) {
        let top = file.strip_prefix(&root).unwrap().iter().next().unwrap().to_string_lossy();
        let module = top.trim_end_matches(".rs");
        if ["lib", "main"].contains(&module) {
            continue;
        }
        let own = rank(module).unwrap_or_else(|| panic!("give `{module}` a place in LAYERS"));
        for path in fs::read_to_string(&file).unwrap().split("crate::").skip(1) {
            assert!(!path.starts_with('{'), "{}: import each module by itself", file.display());
            let used = path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
            assert!(rank(used) <= Some(own), "{} uses the later module `{used}`", file.display());
            uses += 1;
        }
    }
    assert!(uses > LAYERS.len());
}
