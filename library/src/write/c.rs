//! A problem as `const` C tables for `gapfit.h`.

use anyhow::{Result, ensure};
use gapfit_core::algorithms::Auto;
use gapfit_core::{Algorithm, Dimensions, JobSets, Rules};

use super::c_text::Header;
use crate::model::{Instance, Names, Number, Pairs, quoted};
use crate::translate::{Focus, Groups, Scale, Translation, restate};

/// A problem with names is a plain `gapfit_problem` up to this many entries, if that can hold its
/// rules. No flash holds more.
const MOST_EXPANDED_ENTRIES: usize = 1 << 24;

/// A header that defines the problem called `name`, and the sizes of its workspace.
///
/// A problem of version 1 is a plain `gapfit_problem`, which links no code for rules. Any other is
/// a `gapfit_extended_problem`.
pub fn c_tables(instance: &Instance, name: &str, warnings: &mut Vec<String>) -> Result<String> {
    let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    ensure!(is_identifier, "{} is not a C identifier", quoted(name));
    ensure!(!name.to_lowercase().starts_with("gapfit"), "names that start with gapfit are taken");
    instance.check()?;
    instance.check_moves()?;
    let groups = Groups::new(instance);
    let is_small =
        instance.is_named() && instance.agents.len() * instance.jobs.len() <= MOST_EXPANDED_ENTRIES;
    let is_plain =
        instance.has_version_1_rules_only() && (instance.pairs == Pairs::Dense || is_small);
    let plain = is_plain.then(|| restate::tables_only(instance, &groups).ok()).flatten();
    let stated = plain.as_ref().unwrap_or(instance);
    let translation = Translation::new(stated, Focus { is_safe: true, ..Focus::default() })?;
    warnings.extend(translation.roundings());
    let rules = translation.rules();
    let dimensions = translation.problem(rules.as_ref())?.dimensions();

    let legend = legend(instance, &translation, plain.is_some().then_some(&groups));
    let mut header = Header::new(name, &legend);
    sizes(&mut header, dimensions, plain.is_some());
    let kind = if plain.is_some() { "gapfit_problem" } else { "gapfit_extended_problem" };
    let base = base_fields(&mut header, kind, stated, &translation);
    let fields = match plain {
        Some(_) => base,
        None => {
            let base = nested(&base);
            let pairs = pair_fields(&mut header, stated, &translation);
            header.allow_growth();
            let rules = match &rules {
                Some(rules) => rule_struct(&mut header, rules),
                None => "NULL, NULL, /* rules */".into(),
            };
            [base].into_iter().chain(pairs).chain([rules]).collect()
        }
    };
    header.define_struct(kind, "", &fields);
    Ok(header.finish())
}

fn sizes(header: &mut Header, dimensions: Dimensions, is_plain: bool) {
    let (upper, Dimensions { agents, jobs, resources, .. }) = (header.upper(), dimensions);
    for (what, count) in [("AGENTS", agents), ("JOBS", jobs), ("RESOURCES", resources)] {
        header.line(format!("#define {upper}_{what} {count}"));
    }
    header.line("\n/* Bytes of workspace for the default algorithm. */".into());
    let bytes = Auto::default().workspace(dimensions);
    for (size, bytes) in [("MINIMUM", bytes.minimum), ("RECOMMENDED", bytes.recommended)] {
        let value = match is_plain {
            true => format!(
                "GAPFIT_AUTO_WORKSPACE_{size}({upper}_AGENTS, {upper}_JOBS, {upper}_RESOURCES)"
            ),
            false => format!("(GAPFIT_EXTENDED_SOLVER_SIZE + {bytes})"),
        };
        header.line(format!("#define {upper}_WORKSPACE_{size} \\\n    {value}"));
    }
}

/// Every field, in order and without designators, is what both C99 and C++17 accept.
fn base_fields(
    header: &mut Header,
    kind: &str,
    instance: &Instance,
    translation: &Translation,
) -> Vec<String> {
    let Translation { costs, demands, pins, current_plan, .. } = translation;
    let (upper, agents, jobs) = (header.upper(), instance.agents.len(), instance.jobs.len());
    let objective = instance.objective.to_string().to_uppercase().replace('-', "_");
    let row = if matches!(instance.pairs, Pairs::Listed(_)) { usize::MAX } else { jobs };
    vec![
        format!("sizeof({kind}),"),
        format!("GAPFIT_OBJECTIVE_{objective},"),
        format!("{upper}_AGENTS, {upper}_JOBS, {upper}_RESOURCES,"),
        format!("{}, /* move_cost */", costs.move_cost),
        header.rows("cost", &costs.pairs, row),
        header.rows("demand", &demands.demand, if demands.is_per_job { jobs } else { row }),
        header.rows("capacity", &demands.capacity, agents),
        header.table("unassigned_cost", &costs.unassigned),
        header.table("pins", pins),
        header.table("current_plan", current_plan),
    ]
}

fn pair_fields(header: &mut Header, instance: &Instance, translation: &Translation) -> [String; 3] {
    let (form, starts, agents) = match &instance.pairs {
        Pairs::Dense => ("DENSE", &[][..], &[][..]),
        Pairs::PerJob => ("PER_JOB", &[][..], &[][..]),
        Pairs::Listed(list) if translation.demands.is_per_job => {
            ("LISTED", list.starts(), list.agents())
        }
        Pairs::Listed(list) => ("LISTED_WITH_DEMANDS", list.starts(), list.agents()),
    };
    [
        format!("GAPFIT_PAIRS_{form}, 0,"),
        header.table("pair_starts", starts),
        header.table("pair_agents", agents),
    ]
}

/// Defines the rules in the smaller struct that holds them, and returns the fields that attach it.
fn rule_struct(header: &mut Header, rules: &Rules) -> String {
    let Rules { limits, setups, goals, move_cost, .. } = rules;
    let has_sums = !(limits.each.is_empty() && setups.sets.starts.is_empty());
    if !has_sums && goals.is_empty() && move_cost.is_empty() {
        let fields = rule_fields(header, "gapfit_rules", rules);
        return format!(
            "&{}, gapfit_rule_code,",
            header.define_struct("gapfit_rules", "_rules", &fields)
        );
    }
    let kind = "gapfit_extended_rules";
    let fields = [
        nested(&rule_fields(header, kind, rules)),
        nested(&[
            header.table("limits", limits.each),
            job_sets(header, "limit", limits.sets),
            header.table("limit_lists", limits.lists),
        ]),
        nested(&[
            job_sets(header, "setup", setups.sets),
            header.table("setup_cost", setups.cost),
            header.table("setup_demand", setups.demand),
        ]),
        header.table("goals", goals),
        header.table("move_cost", move_cost),
    ];
    format!("&{}.base, gapfit_rule_code,", header.define_struct(kind, "_rules", &fields))
}

/// A struct as a field of another.
fn nested(fields: &[String]) -> String {
    format!("{{\n        {}\n    }},", fields.join("\n        "))
}

fn rule_fields(header: &mut Header, kind: &str, rules: &Rules) -> Vec<String> {
    let limit = |name: &str, most: Option<u32>| {
        format!("{}, {}, /* {name} */", u8::from(most.is_some()), most.unwrap_or(0))
    };
    let mut fields = vec![
        format!("sizeof({kind}),"),
        limit("max_open", rules.max_open),
        limit("max_moves", rules.max_moves),
        "0, /* reserved */".into(),
        header.table("min_jobs", rules.min_jobs),
        header.table("max_jobs", rules.max_jobs),
        header.table("min_use", rules.min_use),
        header.table("opening_cost", rules.opening_cost),
        header.table("zone", rules.zone),
        header.table("copies", rules.copies),
        job_sets(header, "apart", rules.apart),
        job_sets(header, "together", rules.together),
    ];
    for (name, spread) in [("agent_spread", rules.agent_spread), ("zone_spread", rules.zone_spread)]
    {
        let sets = job_sets(header, name, spread.sets);
        fields.push(format!(
            "{{ {sets}\n      {} }},",
            header.table(&format!("{name}_max"), spread.max)
        ));
    }
    fields
}

fn job_sets(header: &mut Header, name: &str, sets: JobSets) -> String {
    let starts = header.table(&format!("{name}_starts"), sets.starts);
    format!("{{ {starts} {} }},", header.table(&format!("{name}_jobs"), sets.jobs))
}

/// How the tables' indices and units relate to the problem's. Each of `merged` is one job.
fn legend(instance: &Instance, translation: &Translation, merged: Option<&Groups>) -> Vec<String> {
    let (scale, one) = (&translation.costs.scale, Number::from(1));
    let mut lines = Vec::new();
    let (about, offset) = (if scale.is_exact { "" } else { "about " }, &scale.offset);
    let offset = instance.cost_objective().minimised(offset);
    let what = if instance.objective.counts_costs() { "objective" } else { "cost" };
    match scale.unit() {
        Some(unit) if *unit == one && offset == Number::ZERO => {}
        Some(unit) => {
            lines.push(format!("The real {what} is {about}{offset} + {unit} x the solver's."))
        }
        None => lines
            .push("The largest costs are lowered, to where they still outweigh the rest.".into()),
    }
    if instance.has_copies() {
        let entries: usize = (0..instance.jobs.len()).map(|job| instance.copies_of(job)).sum();
        lines.push(format!("An assignment has {entries} entries: each job's copies in turn."));
    }
    let merged = merged.filter(|groups| groups.len() < instance.jobs.len());
    let unmerged = merged.is_none().then_some(("job", &instance.jobs));
    for (kind, names) in [("agent", &instance.agents)].into_iter().chain(unmerged) {
        let given = (0..names.len()).filter(|_| names.are_given());
        lines.extend(given.map(|index| format!("{kind} {index}: {}", inert(names, index))));
    }
    for (job, members) in merged.iter().flat_map(|groups| groups.iter()).enumerate() {
        let members: Vec<_> = members.iter().map(|&it| inert(&instance.jobs, it)).collect();
        lines.push(format!("job {job}: {}", members.join(" with ")));
    }
    for (resource, unit) in translation.demands.scales.iter().map(Scale::finest_unit).enumerate() {
        if resource >= instance.resources.len() {
            lines.push(format!("resource {resource}: job limits, or a set of jobs kept apart"));
        } else if instance.resource_names.are_given() || *unit != one {
            let name = inert(&instance.resource_names, resource);
            lines.push(format!("resource {resource}: {name}, in units of {unit}"));
        }
    }
    lines
}

/// A name that cannot end a comment, or continue its line.
fn inert(names: &Names, index: usize) -> String {
    names.label(index).replace(['*', '\\', '?'], "_")
}
