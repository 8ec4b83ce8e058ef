//! Where a list of pairs is all that names the jobs or the agents, a mistyped name makes a new one.

use crate::model::{Instance, Names, closest, quoted};
use crate::read::sheets::account::Account;
use crate::read::sheets::tables::{Rows, Table};

/// Each name is compared with every other, and a longer list was not typed by hand.
const MOST_NAMES: usize = 1000;
const MOST_WARNINGS: usize = 5;

pub fn warn_of_slips(tables: &[Table], instance: &Instance, account: &mut Account) {
    let Instance { agents, jobs, .. } = instance;
    let has_pairs = tables.iter().any(|it| it.agent_column().is_some());
    let is_unlisted = |rows| has_pairs && tables.iter().all(|it| !it.is_of(rows));
    let is_allowed = |agent, job| instance.cost(Some(agent), job).is_some();
    if agents.len().max(jobs.len()) > MOST_NAMES {
        return;
    }
    if is_unlisted(Rows::Agents) {
        let share =
            |one, other| (0..jobs.len()).any(|it| is_allowed(one, it) && is_allowed(other, it));
        account.warnings.extend(slips(agents, "agent", share));
    }
    if is_unlisted(Rows::Jobs) {
        let share = |one, other| {
            instance.candidates(one).any(|it| is_allowed(it, one) && is_allowed(it, other))
        };
        account.warnings.extend(slips(jobs, "job", share));
    }
}

/// A slip is spelt almost like an earlier name, and has no partner in common with it.
fn slips(names: &Names, noun: &str, share: impl Fn(usize, usize) -> bool) -> Vec<String> {
    // Names such as "Line 2" or "Hall B" differ by a counter.
    let is_word = |name: &str| {
        !name.contains(char::is_numeric)
            && name.rsplit([' ', '_', '-']).next().is_some_and(|it| it.len() > 2)
    };
    let words = Vec::from_iter(names.iter().filter(|name| is_word(name)));
    let slip = |at: usize| {
        let (name, like) = (&words[at], closest(&words[at], &words[..at])?);
        let [one, other] = [name, like].map(quoted);
        (!share(names.find(name)?, names.find(like)?)).then(|| {
            format!("{one} and {other} are read as two {noun}s: is one a slip for the other?")
        })
    };
    (0..words.len()).filter_map(slip).take(MOST_WARNINGS).collect()
}
