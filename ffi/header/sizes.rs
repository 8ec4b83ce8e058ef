//! The macros for workspace sizes, derived from the core's layouts.

use gapfit_core::parameters::Parameters;
use gapfit_core::{Dimensions, Editor, HeldSets, MAX_GOALS, RuleCounts, one_to_one};

use super::polynomial::Polynomial;
use super::text::define;

pub const INTRODUCTION: &str = "\
/*
 * Workspace sizes in bytes, as constant expressions for static arrays. Each equals what its
 * algorithm's gapfit_*_workspace_size gives for the default parameters, on every target:
 *
 *   GAPFIT_*_WORKSPACE_MINIMUM       the least that the algorithm accepts
 *   GAPFIT_*_WORKSPACE_RECOMMENDED   with this much, it uses all of its methods
 *   GAPFIT_*_SOLVER_SIZE             the part of either that holds the solver object
 *
 * Those that end in _WITH_RULES are for a problem that has rules attached. There, `jobs` counts each
 * copy, `sets` are those of apart, agent_spread and zone_spread together, and `members` are their
 * jobs, again counting each copy. All are for a dense table, which no other form of pairs exceeds.
 *
 * Those that end in _WITH_LIMITS are enough for extended rules, with any goals. Each limit and each
 * set-up is one more of `sets`, and the jobs of its set are `members`.
 * `cells` is `agents` for each limit per agent or per zone, and 1 for each limit on the plan. A
 * limit with both a floor and a ceiling counts as two.
 *
 * With copies, add `jobs` to both `sets` and `members`.
 *
 * Macros that end in an underscore are internal.
 */

#define GAPFIT_MIN_(a, b) ((a) < (b) ? (a) : (b))
#define GAPFIT_MAX_(a, b) ((a) < (b) ? (b) : (a))

/** What rules add to the solver object. */
#define GAPFIT_RULES_SIZE (GAPFIT_EXTENDED_SOLVER_SIZE - GAPFIT_SOLVER_SIZE)
";

const VARIABLES: [&str; 6] = ["agents", "jobs", "resources", "sets", "members", "cells"];
const WITHOUT_RULES: usize = 3;
const WITHOUT_LIMITS: usize = 5;
/// The others refuse limits, set-ups and goals.
const TAKING_LIMITS: [&str; 4] = ["AUTO", "COMPACT", "EXACT", "LOCAL_SEARCH"];

/// Where each formula is checked, beyond the points that gave it.
const FAR_POINTS: [[u64; 6]; 4] = [
    [3, 7, 5, 4, 11, 7],
    [10, 60, 1, 0, 0, 0],
    [997, 10_007, 13, 101, 3001, 1995],
    [60_013, 5, 3, 9, 7, 3],
];

pub fn macros<A: Parameters>(name: &str, object_size: usize) -> String {
    let name = name.to_uppercase();
    let object = format!("GAPFIT_{name}_SOLVER_SIZE");
    let mut text = format!("\n#define {object} {object_size}\n");
    let with_rules = format!("{object} + GAPFIT_RULES_SIZE");
    let mut kinds = vec![
        ("", &object, &VARIABLES[..WITHOUT_RULES]),
        ("_WITH_RULES", &with_rules, &VARIABLES[..WITHOUT_LIMITS]),
    ];
    if TAKING_LIMITS.contains(&name.as_str()) {
        kinds.push(("_WITH_LIMITS", &with_rules, &VARIABLES));
    }
    for (suffix, fixed, variables) in kinds {
        let arguments = variables.join(", ");
        let head = |size| format!("GAPFIT_{name}_WORKSPACE_{size}{suffix}({arguments})");
        let [minimum, recommended] = formulas::<A>(variables).map(|it| format!("({fixed} + {it})"));
        text += &format!("\n{}", define(&head("MINIMUM"), &minimum));
        let body = if recommended == minimum { head("MINIMUM") } else { recommended };
        text += &define(&head("RECOMMENDED"), &body);
    }
    text
}

pub fn store_macro() -> String {
    let size = Polynomial::through(WITHOUT_RULES, |point| Editor::buffer_size(dimensions(point)));
    let size = size.to_c(&["(agents)", "(most_jobs)", "(resources)"]);
    let head = "GAPFIT_STORE_SIZE(agents, most_jobs, resources)";
    let definition = define(head, &format!("(GAPFIT_STORE_HEADER_SIZE + {size})"));
    let sets = Polynomial::through(2, |point| HeldSets::buffer_size(point[0], point[1]));
    let with_sets = define(
        "GAPFIT_STORE_SIZE_WITH_SETS(agents, most_jobs, resources, most_sets, most_members)",
        &format!("({head} + {})", sets.to_c(&["(most_sets)", "(most_members)"])),
    );
    format!(
        "\n/** The bytes that `gapfit_store_set_up` needs. */\n{definition}\
         \n/** The same, with room for `gapfit_store_hold_sets`. */\n{with_sets}"
    )
}

pub fn match_macro() -> String {
    let size = |point: &[u64]| one_to_one::workspace_size(point[0] as usize, point[1] as usize);
    let size = Polynomial::through(2, |point| size(point) as u64).to_c(&["(agents)", "(jobs)"]);
    let definition = define("GAPFIT_MATCH_WORKSPACE(agents, jobs)", &format!("({size})"));
    format!(
        "\n/** The bytes that `gapfit_match_*` need, for this table or a smaller one. */\n{definition}"
    )
}

fn dimensions(point: &[u64]) -> Dimensions {
    let count = |variable: usize| point[variable] as usize;
    let plain = Dimensions::new(count(0), count(1), count(2));
    let rules = || RuleCounts::new(count(3), count(4), 0);
    match point.len() {
        WITHOUT_RULES => plain,
        WITHOUT_LIMITS => plain.with_rules(rules()),
        _ => plain.with_rules(rules().with_cells(count(5)).with_goals(MAX_GOALS)),
    }
}

/// The minimum and the recommended size.
fn formulas<A: Parameters>(variables: &[&str]) -> [String; 2] {
    let widened: Vec<_> = variables.iter().map(|name| format!("({name})")).collect();
    let names: Vec<_> = widened.iter().map(String::as_str).collect();
    let size = |point: &[u64]| A::default().workspace(dimensions(point));
    let formula = |function: &dyn Fn(&[u64]) -> u64| {
        let polynomial = Polynomial::through(names.len(), function);
        for point in FAR_POINTS.iter().map(|point| &point[..names.len()]) {
            assert_eq!(
                polynomial.value(point),
                function(point).into(),
                "the workspace of {} is no polynomial at {point:?}: put the rest into its `SPARE_ROOM`",
                std::any::type_name::<A>()
            );
        }
        polynomial.to_c(&names)
    };
    let minimum = formula(&|point| size(point).minimum as u64);
    let Some(spare) = A::SPARE_ROOM else {
        return [minimum, formula(&|point| size(point).recommended as u64)];
    };
    let rest = formula(&|point| size(point).recommended as u64 - (spare.value)(dimensions(point)));
    let extra_rows = if names.len() == WITHOUT_RULES { 1 } else { 2 };
    let mut text = spare.text.replace("min(", "GAPFIT_MIN_(").replace("max(", "GAPFIT_MAX_(");
    // The longest first, as one name may start with another.
    let mut constants = spare.constants.to_vec();
    constants.sort_by_key(|(name, _)| usize::MAX - name.len());
    for (name, value) in constants {
        text = text.replace(name, &value.to_string());
    }
    let text = text
        .replace("dense_pairs", "jobs * places")
        .replace("ruled_jobs", if names.len() == WITHOUT_RULES { "0" } else { "jobs" })
        .replace("jobs", "((jobs) + 0ull)")
        .replace("places", "((agents) + 1ull)")
        .replace("rows", &format!("((resources) + {extra_rows}ull)"));
    [minimum, format!("{rest} + {text}")]
}
