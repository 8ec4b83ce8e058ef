//! What the drivers do about side rules. They reach it only through a table that
//! `Problem::with_rules` names, so a program without rules links none of it.

use super::auto::Portfolio;
use crate::memory::Arena;
use crate::search::{Model, Search};

pub(crate) struct DriverCode {
    /// Adds the methods that honour side rules to the default algorithm.
    pub(super) enlist: for<'a> fn(&mut Search<'a>, &mut Arena<'a>, &mut Portfolio<'a>),
}

pub(crate) static DRIVER_CODE: DriverCode = DriverCode { enlist };

/// The table, if the problem has side rules.
pub(crate) fn driver_code(model: &Model) -> Option<&'static DriverCode> {
    let [_, drivers] = model.problem().rule_code().filter(|_| model.has_side_rules())?.layers;
    drivers.downcast_ref()
}

fn enlist<'a>(_search: &mut Search<'a>, _arena: &mut Arena<'a>, _portfolio: &mut Portfolio<'a>) {}
