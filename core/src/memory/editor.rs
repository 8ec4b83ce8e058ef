//! The tables of a fixed-capacity problem in one buffer, which is how C holds them.
#![allow(missing_docs)]

use super::{Arena, layout};
use crate::problem::{Dimensions, Editor, Error, Shape};

impl<'a> Editor<'a> {
    layout!(|size: Dimensions| {
        cost: [i32; size.stated_pairs()],
        stated_cost: [i32; size.stated_pairs()],
        demand: [i32; size.stated_pairs() * size.resources as u64],
        unassigned_cost: [i32; size.jobs as u64],
        capacity: [i64; size.agents as u64 * size.resources as u64],
        previous_jobs: [u32; size.jobs as u64],
        is_out_of_service: [u8; size.agents as u64],
    });

    /// The buffer for a full problem of this size, which must be within the limits.
    pub const fn buffer_size(dimensions: Dimensions) -> u64 {
        Arena::RESERVED + Self::bytes(dimensions)
    }

    pub fn in_buffer(
        shape: &'a mut Shape,
        jobs: usize,
        buffer: &'a mut [u8],
    ) -> Result<Self, Error> {
        let dimensions = Dimensions::new(shape.agents, jobs, shape.resources);
        let mut editor = Self {
            shape,
            cost: &mut [],
            stated_cost: &mut [],
            demand: &mut [],
            unassigned_cost: &mut [],
            capacity: &mut [],
            previous_jobs: &mut [],
            is_out_of_service: &mut [],
        };
        editor.carve(dimensions, &mut Arena::new(buffer))?;
        Ok(editor)
    }
}
