//! Tables that fit 32 bits as they are. A large one is borrowed.

use std::borrow::Cow;

use gapfit_core::FORBIDDEN;
use num_integer::Integer;

use super::whole::Precision;
use super::{FULL_ROOM, Scale, Scaled, Sum};
use crate::model::Table;

pub fn scale<'a>(sum: &Sum<'a, '_>) -> Option<Scaled<'a>> {
    if sum.room < FULL_ROOM {
        return None;
    }
    let tables = sum.parts.iter().map(|part| part.table);
    let decimals = tables.clone().try_fold(0, |most, it| Some(it.as_counts()?.1.max(most)))?;
    let mut tables = tables.map(|table| refined(table, decimals)).collect::<Option<Vec<_>>>()?;
    let mut factor = 0_i64;
    for number in &sum.grain {
        factor = factor.gcd(&number.to_count(decimals)?.try_into().ok()?);
    }
    for &count in tables.iter().flat_map(|table| table.iter()).filter(|&&it| it != FORBIDDEN) {
        if factor == 1 {
            break;
        } else if factor == 0 || i64::from(count) % factor != 0 {
            factor = factor.gcd(&count.into());
        }
    }
    for table in tables.iter_mut().filter(|_| factor > 1) {
        let present = table.to_mut().iter_mut().filter(|count| **count != FORBIDDEN);
        present.for_each(|count| *count = (i64::from(*count) / factor) as i32);
    }
    let scale = Scale::linear(Precision::new(decimals).amount(factor.max(1)));
    Some(Scaled { is_blurred: vec![false; tables.len()], tables, scale })
}

/// A table's entries as counts of 10^-`decimals`, which are at least its own.
fn refined(table: &Table, decimals: u32) -> Option<Cow<'_, [i32]>> {
    let (counts, own) = table.as_counts()?;
    if own == decimals {
        return Some(counts.into());
    }
    let factor = 10_i64.pow(decimals - own);
    let refine = |&count: &i32| match count {
        FORBIDDEN => Some(FORBIDDEN),
        _ => i32::try_from(factor.checked_mul(count.into())?).ok().filter(|&it| it != FORBIDDEN),
    };
    counts.iter().map(refine).collect()
}
