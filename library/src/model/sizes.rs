//! The sizes and amounts that a problem may have. Readers check a size before they allocate for it.

use anyhow::{Context, Result, bail, ensure};

use super::{Kind, Number};

/// The most costs and demands in a problem, which keeps its tables within 512 MiB.
pub const MAX_ENTRIES: usize = 1 << 27;

/// Refuses too many agents, jobs or resources.
pub fn check_counts(agents: usize, jobs: usize, resources: usize) -> Result<()> {
    for (kind, found) in [(Kind::Agent, agents), (Kind::Job, jobs), (Kind::Resource, resources)] {
        let most = kind.limit();
        ensure!(found <= most, "the problem has {found} {kind}s, and the limit is {most}");
    }
    Ok(())
}

/// Refuses tables that are too large. `pairs` is how many the problem has of `what`.
pub fn check_entries(what: &str, pairs: u64, resources: usize) -> Result<()> {
    let entries = pairs.saturating_mul(resources as u64 + 1);
    ensure!(
        entries <= MAX_ENTRIES as u64,
        "{what} x (resources + 1) is {entries}, and the limit is {MAX_ENTRIES}"
    );
    Ok(())
}

/// Refuses a size past the limits, for a problem with a dense table.
pub fn check_dimensions(agents: usize, jobs: usize, resources: usize) -> Result<()> {
    check_counts(agents, jobs, resources)?;
    check_entries("agents x jobs", agents as u64 * jobs as u64, resources)
}

/// Refuses a negative demand, capacity or other amount.
#[inline]
pub fn check_not_negative(what: &str, amount: Option<Number>) -> Result<Option<Number>> {
    match amount {
        Some(amount) if amount.is_negative() => {
            let article = if what.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" };
            bail!("{article} {what} cannot be negative, as {amount} is")
        }
        amount => Ok(amount),
    }
}

/// Checks a count, such as a "limit on jobs".
pub fn whole_count(what: &str, amount: Option<Number>) -> Result<Option<usize>> {
    let whole = |amount: Number| {
        let whole = amount.to_integer().and_then(|whole| usize::try_from(whole).ok());
        whole.with_context(|| format!("a {what} is a whole number, which {amount} is not"))
    };
    check_not_negative(what, amount)?.map(whole).transpose()
}
