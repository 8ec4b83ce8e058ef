//! The improvement graph of section 3.2. An arc from one job to another says what it costs to
//! eject the first and put the second in its place.

use bytemuck::{Pod, Zeroable};

use crate::memory::{Arena, NoRoom};
use crate::moves::Estimates;
use crate::numeric::heap;
use crate::search::{Model, Search};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Vertex {
    /// How many arcs leave it, and how many of them are still in the heap.
    arcs: u32,
    unsorted: u32,
    /// Rule (4): only the arcs that overload this few resources are kept.
    fewest_overloads: u32,
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    vertices: &'a mut [Vertex],
    /// Per job, room for an arc to each job. The search reads only the lightest few, so they are
    /// sorted as it comes to them.
    arcs: &'a mut [u64],
}

impl<'a> Graph<'a> {
    pub const fn bytes(jobs: u64) -> u64 {
        8 + 12 * jobs + 8 * jobs * jobs
    }

    pub fn set_up(&mut self, model: &Model, arena: &mut Arena<'a>) -> Result<(), NoRoom> {
        self.vertices = arena.take(model.jobs())?;
        self.arcs = arena.take(model.jobs().saturating_mul(model.jobs()))?;
        Ok(())
    }

    /// Finds the arcs that leave `ejected`.
    pub fn build_vertex(&mut self, search: &mut Search, estimates: &Estimates, ejected: usize) {
        let jobs = self.vertices.len();
        let arcs = &mut self.arcs[ejected * jobs..][..jobs];
        let (mut count, mut fewest_overloads) = (0, u32::MAX);
        for job in 0..jobs {
            if let Some((weight, overloads)) = estimates.replacement(ejected, job) {
                if overloads < fewest_overloads {
                    (count, fewest_overloads) = (0, overloads);
                }
                arcs[count] = heap::key(weight, job);
                count += usize::from(overloads == fewest_overloads);
            }
        }
        heap::build(&mut arcs[..count]);
        self.vertices[ejected] =
            Vertex { arcs: count as u32, unsorted: count as u32, fewest_overloads };
        search.charge_pairs(jobs / 2);
        search.charge(2 * count);
    }

    /// Calls `visit(job, weight)` for the arcs from `from` below `limit`, the lightest first.
    /// Returns the work.
    #[inline]
    pub fn visit_arcs_below(
        &mut self,
        from: usize,
        limit: f32,
        mut visit: impl FnMut(usize, f32),
    ) -> usize {
        let jobs = self.vertices.len();
        let vertex = &mut self.vertices[from];
        let arcs = &mut self.arcs[from * jobs..][..vertex.arcs as usize];
        let (limit, mut work) = (heap::key(limit, 0), 10);
        for position in (0..arcs.len()).rev() {
            if position < vertex.unsorted as usize {
                if arcs[0] >= limit {
                    break;
                }
                heap::pop(&mut arcs[..=position]);
                vertex.unsorted -= 1;
                work += 25;
            } else if arcs[position] >= limit {
                break;
            }
            visit(heap::index(arcs[position]), heap::value(arcs[position]));
            work += 3;
        }
        work
    }

    /// The weight of an arc, if the graph has it.
    #[inline]
    pub fn arc(&self, estimates: &Estimates, from: usize, to: usize) -> Option<f32> {
        let (weight, overloads) = estimates.replacement(from, to)?;
        (overloads == self.vertices[from].fewest_overloads).then_some(weight)
    }
}
