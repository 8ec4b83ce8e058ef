//! The improvement graph of section 3.2. An arc from one job to another says what it costs to
//! eject the first and put the second in its place.

use bytemuck::{Pod, Zeroable};

use crate::memory::layout;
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
pub(super) struct ImprovementGraph<'a> {
    vertices: &'a mut [Vertex],
    /// Per job, room for an arc to each job. The search reads only the lightest few, so they are
    /// sorted as it comes to them.
    arcs: &'a mut [u64],
}

impl<'a> ImprovementGraph<'a> {
    layout!(|size| { vertices: [Vertex; size.jobs], arcs: [u64; size.jobs * size.jobs] });

    /// Finds the arcs that leave `ejected`.
    pub fn build_vertex(&mut self, search: &mut Search, estimates: &Estimates, ejected: usize) {
        let jobs = self.vertices.len();
        let arcs = &mut self.arcs[ejected * jobs..][..jobs];
        let (mut count, mut fewest_overloads) = (0, u32::MAX);
        for job in 0..jobs {
            if let Some((weight, overloads)) = estimates.replacement(&search.model, ejected, job) {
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
    pub fn arc(&self, model: &Model, estimates: &Estimates, from: usize, to: usize) -> Option<f32> {
        let (weight, overloads) = estimates.replacement(model, from, to)?;
        (overloads == self.vertices[from].fewest_overloads).then_some(weight)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory::Arena;
    use crate::problem::{Objective, Problem};
    use crate::search::Flow;

    /// Job 0 fills agent 0, which has 2 of each of two resources. The other three are on agent 1.
    /// Returns the weight of the arc from job 0 to each of them.
    fn arcs_from_first_job(demand: [i32; 8]) -> [Option<f32>; 3] {
        let problem = Problem::new(Objective::MinCost, 2, 4, &[0, 1, 10, 100, 0, 0, 0, 0]).unwrap();
        let problem = problem.with_resources(2, &demand, &[2, 99, 2, 99]).unwrap();
        let workspace = &mut [0; 2048];
        let (mut search, arena) = (Search::default(), &mut Arena::new(workspace));
        search.set_up(&problem, &[], arena).unwrap();
        search.state.load(&search.model, &[0, 1, 1, 1]);
        search.penalty.update(|_, _, _| 1.0);
        let (mut estimates, mut graph) = (Estimates::default(), ImprovementGraph::default());
        assert!(estimates.carve(search.model.extent(), arena).is_ok());
        assert!(graph.carve(search.model.extent(), arena).is_ok());
        while estimates.load_next_place(&mut search) == Flow::Continue {}
        (0..4).for_each(|job| estimates.refresh(&mut search, job));
        graph.build_vertex(&mut search, &estimates, 0);
        let mut weights = [None; 3];
        graph.visit_arcs_below(0, f32::MAX, |job, weight| weights[job - 1] = Some(weight));
        assert_eq!(weights, [1, 2, 3].map(|job| graph.arc(&search.model, &estimates, 0, job)));
        weights
    }

    #[test]
    fn only_the_arcs_that_overload_the_fewest_resources_are_kept() {
        // The cheapest job overloads both resources, the next one of them, and the dearest none.
        assert_eq!(arcs_from_first_job([2, 3, 3, 2, 2, 3, 2, 2]), [None, None, Some(100.0)]);
        // Once the dearest overloads one too, by 2, both arcs with one overload stay.
        assert_eq!(arcs_from_first_job([2, 3, 3, 2, 2, 3, 2, 4]), [None, Some(11.0), Some(102.0)]);
    }
}
