//! A problem as `const` C tables for `gapfit.h`. They are the tables that `solve` gives the core.

use anyhow::{Result, ensure};
use gapfit_core::{Dimensions, FORBIDDEN};

use super::wrap;
use crate::model::{Instance, Names, Number, quoted};
use crate::translate::Translation;

/// A header that defines the `gapfit_problem` called `name`, and the sizes of its workspace.
pub fn c_tables(instance: &Instance, name: &str, warnings: &mut Vec<String>) -> Result<String> {
    let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    ensure!(is_identifier, "{} is not a C identifier", quoted(name));
    ensure!(!name.to_lowercase().starts_with("gapfit"), "names that start with gapfit are taken");
    let translation = Translation::new(instance, None)?;
    warnings.extend_from_slice(&translation.warnings);
    let Dimensions { agents, jobs, resources, .. } = translation.problem()?.dimensions();
    let upper = name.to_uppercase();
    let mut lines = vec![
        format!("/* Written by gapfit convert.\n{} */", legend(instance, &translation, jobs)),
        format!("#ifndef {upper}_TABLES_H\n#define {upper}_TABLES_H\n\n#include <gapfit.h>\n"),
    ];
    for (what, count) in [("AGENTS", agents), ("JOBS", jobs), ("RESOURCES", resources)] {
        lines.push(format!("#define {upper}_{what} {count}"));
    }
    lines.push("\n/* Bytes of workspace for the default algorithm. */".into());
    for size in ["MINIMUM", "RECOMMENDED"] {
        lines.push(format!(
            "#define {upper}_WORKSPACE_{size} \\\n    \
             GAPFIT_AUTO_WORKSPACE_{size}({upper}_AGENTS, {upper}_JOBS, {upper}_RESOURCES)"
        ));
    }

    let entry =
        |&it: &i32| if it == FORBIDDEN { "GAPFIT_FORBIDDEN,".into() } else { format!("{it},") };
    let narrow = |table: &[i32]| table.iter().map(entry).collect::<Vec<String>>();
    let wide = translation.capacity.iter().map(|it| format!("{it},")).collect();
    let objective = instance.objective.to_string().to_uppercase().replace('-', "_");
    // Every field, in order and without designators, is what both C99 and C++17 accept.
    let mut fields = vec![
        "sizeof(gapfit_problem),".into(),
        format!("GAPFIT_OBJECTIVE_{objective},"),
        format!("{upper}_AGENTS, {upper}_JOBS, {upper}_RESOURCES,"),
        "0, /* move_cost */".into(),
    ];
    for (field, kind, entries, row) in [
        ("cost", "int32_t", narrow(translation.cost()), jobs),
        ("demand", "int32_t", narrow(&translation.demand), jobs),
        ("capacity", "int64_t", wide, agents),
        ("unassigned_cost", "int32_t", narrow(translation.unassigned_cost()), jobs),
        ("pins", "uint16_t", Vec::new(), jobs),
        ("current_plan", "uint16_t", Vec::new(), jobs),
    ] {
        if entries.is_empty() {
            fields.push(format!("NULL, 0, /* {field} */"));
            continue;
        }
        let rows: Vec<_> = entries.chunks(row).map(|row| wrap(row, "    ")).collect();
        let length = entries.len();
        lines.push(format!(
            "\nstatic const {kind} {name}_{field}[{length}] = {{\n{}\n}};",
            rows.join("\n")
        ));
        fields.push(format!("{name}_{field}, {length},"));
    }
    let fields = fields.join("\n    ");
    lines.push(format!("\nstatic const gapfit_problem {name} = {{\n    {fields}\n}};\n\n#endif\n"));
    Ok(lines.join("\n"))
}

/// How the tables' indices and units relate to the problem's.
fn legend(instance: &Instance, translation: &Translation, jobs: usize) -> String {
    let (scale, one) = (&translation.scale, Number::from(1));
    let mut lines = Vec::new();
    if scale.unit != one || scale.offset != Number::ZERO {
        let about = if scale.is_exact { "" } else { "about " };
        let (offset, unit) = (&scale.offset, &scale.unit);
        lines.push(format!("The real objective is {about}{offset} + {unit} x the solver's."));
    }
    for agent in (0..instance.agents.len()).filter(|_| instance.agents.are_given()) {
        lines.push(format!("agent {agent}: {}", inert(&instance.agents, agent)));
    }
    for job in (0..jobs).filter(|_| instance.jobs.are_given() || jobs < instance.jobs.len()) {
        let members: Vec<_> =
            translation.members(job).iter().map(|&it| inert(&instance.jobs, it)).collect();
        lines.push(format!("job {job}: {}", members.join(" with ")));
    }
    for (resource, unit) in translation.demand_units.iter().enumerate() {
        if resource >= instance.resources.len() {
            lines.push(format!("resource {resource}: job limits, or a set of jobs kept apart"));
        } else if instance.resource_names.are_given() || *unit != one {
            let name = inert(&instance.resource_names, resource);
            lines.push(format!("resource {resource}: {name}, in units of {unit}"));
        }
    }
    lines.iter().map(|line| format!(" * {line}\n")).collect()
}

/// A name that cannot end a comment, or continue its line.
fn inert(names: &Names, index: usize) -> String {
    names.label(index).replace(['*', '\\', '?'], "_")
}
