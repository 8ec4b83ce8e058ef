//! Checks that the problem's tables have in common.

use super::{Error, Table};

pub(crate) fn check_length(table: Table, found: usize, expected: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::WrongLength { table, expected, found }) }
}

pub(super) fn check_signs<T>(
    table: Table,
    entries: &[T],
    negative: impl Fn(&T) -> bool,
) -> Result<(), Error> {
    first_where(entries, negative).map_or(Ok(()), |index| Err(Error::Negative { table, index }))
}

pub(crate) fn check_range<T>(
    table: Table,
    entries: &[T],
    outside: impl Fn(&T) -> bool,
) -> Result<(), Error> {
    first_where(entries, outside).map_or(Ok(()), |index| Err(Error::OutOfRange { table, index }))
}

/// Checks that `starts` rises from 0 to `end`.
pub(super) fn check_starts(table: Table, starts: &[u32], end: usize) -> Result<(), Error> {
    let mut previous = 0;
    for (index, &start) in starts.iter().enumerate() {
        let is_wrong_end = index + 1 == starts.len() && start as usize != end;
        if start < previous || start as usize > end || (index == 0 && start != 0) || is_wrong_end {
            return Err(Error::OutOfRange { table, index });
        }
        previous = start;
    }
    Ok(())
}

/// A pass without an early exit vectorises, and nearly every table is sound.
fn first_where<T>(entries: &[T], is_faulty: impl Fn(&T) -> bool) -> Option<usize> {
    let is_suspect = cfg!(target_os = "none")
        || entries.iter().fold(false, |found, entry| found | is_faulty(entry));
    if is_suspect { entries.iter().position(is_faulty) } else { None }
}
