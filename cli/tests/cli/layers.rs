//! The library's modules use only those before them, and no two modules import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 9] =
    ["model", "read", "search", "translate", "parameters", "algorithm", "solve", "write", "api"];

/// The names that lead to a module or an item, from the crate's root.
type Route = Vec<String>;
/// Per module, the siblings that it or its children import from.
type Imports = BTreeMap<Route, BTreeSet<Route>>;

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|it| it == "rs").then_some(path)),
    }
}

/// Each module with its text.
fn modules(root: &Path) -> BTreeMap<Route, String> {
    let module = |file: PathBuf| {
        let path = file.strip_prefix(root).unwrap().with_extension("");
        let names = path.iter().map(|name| name.to_string_lossy().into_owned());
        let names = names.filter(|name| !["mod", "lib", "main"].contains(&name.as_str()));
        (names.collect(), fs::read_to_string(&file).unwrap())
    };
    sources(root.into()).into_iter().map(module).collect()
}

/// Every path in `text` that starts with `crate` or `super`, with any braces multiplied out.
fn routes(module: &Route, text: &str) -> Vec<Route> {
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = code.collect::<Vec<_>>().join(" ").replace("::", "§");
    let (mut routes, mut stems, mut route) = (Vec::new(), Vec::<Route>::new(), None::<Route>);
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    for piece in code.split_inclusive(|c| !is_in_name(c)) {
        let (name, mark) = piece.split_at(piece.find(|c| !is_in_name(c)).unwrap_or(piece.len()));
        match (name, &mut route) {
            ("", _) => {}
            ("crate", None) if mark == "§" => route = Some(Vec::new()),
            ("super", None) if mark == "§" => route = module.split_last().map(|it| it.1.into()),
            ("super", Some(route)) => drop(route.pop()),
            (_, Some(route)) => route.push(name.into()),
            (_, None) => {}
        }
        match mark {
            "§" => {}
            " " if !stems.is_empty() => {}
            "{" => stems.extend(route.clone()),
            _ => {
                routes.extend(route.take());
                stems.pop_if(|_| mark == "}");
                route = stems.last().cloned();
            }
        }
    }
    routes
}

fn imports(modules: &BTreeMap<Route, String>) -> Imports {
    let mut imports = Imports::new();
    for (module, text) in modules {
        for route in routes(module, text) {
            if let Some(fork) = module.iter().zip(&route).position(|(own, other)| own != other)
                && modules.contains_key(&route[..=fork])
            {
                imports.entry(module[..=fork].into()).or_default().insert(route[..=fork].into());
            }
        }
    }
    imports
}

/// The modules on cycles, and on the way between them.
fn entangled(mut imports: Imports) -> Vec<String> {
    loop {
        let is_inside = |module: &Route| {
            imports[module].iter().any(|used| imports.contains_key(used))
                && imports.values().any(|used| used.contains(module))
        };
        let Some(free) = imports.keys().find(|module| !is_inside(module)).cloned() else {
            return imports.keys().map(|module| module.join("::")).collect();
        };
        imports.remove(&free);
    }
}

fn imports_in(folder: &str) -> Imports {
    imports(&modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)))
}

#[test]
fn the_layers_point_one_way() {
    let rank = |module: &Route| {
        let rank = LAYERS.iter().position(|layer| *layer == module[0]);
        rank.unwrap_or_else(|| panic!("give `{}` a place in LAYERS", module[0]))
    };
    let layers =
        Vec::from_iter(imports_in("../library/src").into_iter().filter(|it| it.0.len() == 1));
    assert!(layers.len() > LAYERS.len() / 2);
    for (module, used) in layers {
        assert!(used.iter().all(|used| rank(used) < rank(&module)), "{module:?} uses {used:?}");
    }
}

#[test]
fn no_modules_import_each_other() {
    for folder in ["../library/src", "src"] {
        assert_eq!(entangled(imports_in(folder)), [""; 0]);
    }
}

#[test]
fn a_cycle_is_seen_however_it_is_written() {
    let sources = [
        ("a::one", "use super::{Item, two::{self, Other}};"),
        ("a::two", "fn f() { crate::a::three::g() }"),
        ("a::three", ""),
        ("a::three::inner", "use super::super::one::Thing;"),
        ("a::free", "use super::one::Thing;\n// use super::free"),
    ];
    let modules =
        sources.map(|(name, text)| (name.split("::").map(String::from).collect(), text.into()));
    assert_eq!(entangled(imports(&modules.into())), ["a::one", "a::three", "a::two"]);
}
