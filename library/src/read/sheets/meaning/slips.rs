//! Where a list of pairs is all that names the jobs or the agents, a mistyped name makes a new one.

use crate::model::{Instance, Names, quoted};
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{are_siblings, words};
use crate::read::sheets::tables::Block;

/// Each name is compared with every other, and a longer list was not typed by hand.
const MOST_NAMES: usize = 1000;
const MOST_WARNINGS: usize = 5;

pub fn warn_of_slips(blocks: &[Block], instance: &Instance, account: &mut Account) {
    let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
    if agents.max(jobs) > MOST_NAMES || !blocks.iter().any(Block::is_pairs) {
        return;
    }
    let is_allowed = |agent, job| instance.cost(Some(agent), job).is_some();
    if !blocks.iter().any(Block::lists_agents) {
        let jobs_of = |agent| (0..jobs).filter(|&job| is_allowed(agent, job)).collect();
        warn_of_lookalikes(
            &instance.agents,
            "agent",
            &Vec::from_iter((0..agents).map(jobs_of)),
            account,
        );
    }
    if !blocks.iter().any(Block::lists_jobs) {
        let agents_of =
            |job| instance.candidates(job).filter(|&agent| is_allowed(agent, job)).collect();
        warn_of_lookalikes(
            &instance.jobs,
            "job",
            &Vec::from_iter((0..jobs).map(agents_of)),
            account,
        );
    }
}

/// A slip has few partners, and none in common with the name that was meant.
fn warn_of_lookalikes(names: &Names, noun: &str, partners: &[Vec<usize>], account: &mut Account) {
    let plain = Vec::from_iter(names.iter().map(|name| words(&name).concat()));
    let is_slip_for = |slip: usize, meant: usize| {
        let is_rarer = (partners[slip].len(), meant) < (partners[meant].len(), slip);
        is_rarer
            && look_alike(&plain[slip], &plain[meant])
            && (plain[slip] == plain[meant] || !are_siblings(&names.get(slip), &names.get(meant)))
            && partners[slip].iter().all(|it| partners[meant].binary_search(it).is_err())
    };
    let slips = (0..names.len())
        .filter_map(|slip| Some((slip, (0..names.len()).find(|&it| is_slip_for(slip, it))?)));
    for (slip, meant) in slips.take(MOST_WARNINGS) {
        let [slip, meant] = [slip, meant].map(|it| quoted(&names.get(it)));
        account.warnings.push(format!(
            "{slip} and {meant} are read as two {noun}s: is one a slip for the other?"
        ));
    }
}

fn look_alike(one: &str, other: &str) -> bool {
    let digits = |text: &str| {
        String::from_iter(text.chars().filter(char::is_ascii_digit))
            .trim_start_matches('0')
            .to_owned()
    };
    let longer = one.chars().count().max(other.chars().count());
    let allowed = usize::from(longer > 2) + usize::from(longer > 7);
    one.len().abs_diff(other.len()) <= 2 * allowed
        && longer <= 60
        && digits(one) == digits(other)
        && strsim::osa_distance(one, other) <= allowed
}
