//! The tables of a fixed-capacity problem in one buffer, which is how C holds them.
#![allow(missing_docs)]

use super::{Arena, layout};
use crate::problem::{Dimensions, Editor, Error, HeldSets, Shape};

impl<'a> Editor<'a> {
    layout!(|size: Dimensions| {
        cost: [i32; size.stated_pairs()],
        stated_cost: [i32; size.stated_pairs()],
        demand: [i32; size.stated_pairs() * size.resources as u64],
        unassigned_cost: [i32; size.jobs as u64],
        stated_unassigned_cost: [i32; size.jobs as u64],
        pins: [u16; size.jobs as u64],
        current_plan: [u16; size.jobs as u64],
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
            stated_unassigned_cost: &mut [],
            pins: &mut [],
            current_plan: &mut [],
            capacity: &mut [],
            previous_jobs: &mut [],
            is_out_of_service: &mut [],
            sets: HeldSets::default(),
        };
        editor.carve(dimensions, &mut Arena::new(buffer))?;
        Ok(editor)
    }
}

impl<'a> HeldSets<'a> {
    layout!(|size: (u64, u64)| {
        starts: [u32; 2 * size.0],
        max: [u32; size.0],
        jobs: [u32; size.1],
    });

    pub const fn buffer_size(sets: u64, members: u64) -> u64 {
        Arena::RESERVED + Self::bytes((sets, members))
    }

    pub fn in_buffer(sets: u64, members: u64, buffer: &'a mut [u8]) -> Result<Self, Error> {
        let mut held = Self::default();
        held.carve((sets, members), &mut Arena::new(buffer))?;
        Ok(held)
    }
}
