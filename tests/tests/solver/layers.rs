//! The core's folders are layers: each uses only earlier ones, and no two modules use each other.
//! Nor do two of the C ABI.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const LAYERS: [&str; 11] = [
    "numeric",
    "problem",
    "one_to_one",
    "memory",
    "search",
    "moves",
    "bounds",
    "methods",
    "drivers",
    "solver",
    "internals",
];

/// A module's path from the crate's root.
type Module = Vec<String>;

/// Each module of the core with its code, without comments and unit tests.
fn read_modules(folder: &Path, module: &Module, found: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut inner = module.clone();
        inner.extend((!["mod", "lib"].contains(&name)).then(|| name.to_owned()));
        if path.is_dir() {
            read_modules(&path, &inner, found);
        } else {
            let text = fs::read_to_string(path).unwrap();
            let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
            let code = lines.map(|line| line.split("//").next().unwrap());
            found.insert(inner, Vec::from_iter(code).join(" "));
        }
    }
}

/// The paths in some code that start with `crate::` or `super::`, made absolute. Of a group in
/// braces, each member counts.
fn paths_in(module: &Module, code: &str) -> Vec<Module> {
    let spaced = ["{", "}", ",", "::"]
        .iter()
        .fold(code.to_owned(), |code, mark| code.replace(mark, &format!(" {mark} ")));
    let is_word = |letter: char| letter.is_alphanumeric() || "_{},:".contains(letter);
    let words =
        Vec::from_iter(spaced.split(|letter| !is_word(letter)).filter(|word| !word.is_empty()));
    let (mut found, mut groups) = (Vec::new(), Vec::<Option<Module>>::new());
    let mut path: Option<Module> = None;
    for (at, &word) in words.iter().enumerate().filter(|(_, word)| **word != "::") {
        let (follows, leads) = (at > 0 && words[at - 1] == "::", words.get(at + 1) == Some(&"::"));
        if !follows {
            found.extend(path.take());
            let starts_member = at > 0 && ["{", ","].contains(&words[at - 1]);
            path = groups.last().filter(|_| starts_member).cloned().flatten();
        }
        match word {
            "{" => groups.push(path.take()),
            "}" => (path, _) = (None, groups.pop()),
            "crate" if leads => path = Some(Vec::new()),
            "super" if leads => _ = path.get_or_insert_with(|| module.clone()).pop(),
            _ => path.iter_mut().for_each(|path| path.push(word.to_owned())),
        }
    }
    found.extend(path);
    found
}

/// Which module uses which of its siblings, by itself or by a module within it.
fn uses_among_siblings(modules: &BTreeMap<Module, String>) -> BTreeSet<(Module, Module)> {
    let mut uses = BTreeSet::new();
    for (module, code) in modules {
        for path in paths_in(module, code) {
            let depth = module.iter().zip(&path).take_while(|(one, other)| one == other).count();
            if let (Some(user), Some(used)) = (module.get(..=depth), path.get(..=depth))
                && modules.contains_key(used)
            {
                uses.insert((user.to_vec(), used.to_vec()));
            }
        }
    }
    uses
}

fn modules_of(folder: &str) -> BTreeMap<Module, String> {
    let mut modules = BTreeMap::new();
    read_modules(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder),
        &Vec::new(),
        &mut modules,
    );
    modules
}

#[test]
fn paths_are_read_from_groups_and_expressions() {
    let module = ["a", "b", "c"].map(String::from).to_vec();
    let code =
        "use super::{d::{E, F}, G}; pub(crate) fn f() { crate::h::i(super::super::j::K, l) }";
    let paths = Vec::from_iter(paths_in(&module, code).iter().map(|path| path.join("::")));
    assert_eq!(paths, ["a::b::d::E", "a::b::d::F", "a::b::G", "h::i", "a::j::K"]);
}

#[test]
fn each_layer_uses_only_earlier_ones() {
    let modules = modules_of("core/src");
    let rank = |module: &Module| {
        let rank = LAYERS.iter().position(|layer| *layer == module[0]);
        rank.unwrap_or_else(|| panic!("{} is not a layer", module[0]))
    };
    let uses = Vec::from_iter(
        uses_among_siblings(&modules).into_iter().filter(|(user, _)| user.len() == 1),
    );
    assert!(uses.len() > 2 * LAYERS.len(), "the imports were not found");
    let upward = Vec::from_iter(uses.iter().filter(|(user, used)| rank(user) < rank(used)));
    assert!(upward.is_empty(), "{upward:?}");

    // The root's exports would be a way round. Macros may use them, as they expand elsewhere.
    for (module, code) in modules.iter().filter(|(module, _)| module.len() > 1) {
        for path in paths_in(module, &code.replace("$crate", "")) {
            let is_layer = LAYERS.contains(&path[0].as_str());
            assert!(is_layer || module[0] == "internals", "{module:?} uses {path:?}");
        }
    }
}

#[test]
fn no_modules_use_each_other_in_a_circle() {
    ["core/src", "ffi/src"].into_iter().for_each(assert_no_circle);
}

fn assert_no_circle(folder: &str) {
    let mut uses = uses_among_siblings(&modules_of(folder));
    assert!(uses.len() > 20, "the imports of {folder} were not found");
    // A module that uses none, or that none uses, is in no circle. What remains without those is.
    while let Some(end) = uses.iter().find(|(first, second)| {
        uses.iter().all(|(user, _)| user != second) || uses.iter().all(|(_, used)| used != first)
    }) {
        uses.remove(&end.clone());
    }
    assert!(uses.is_empty(), "{uses:?}");
}
