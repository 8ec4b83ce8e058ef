//! Martello and Toth's regret construction, as in Osman (1995), section 2.2 (a).

use bytemuck::{Pod, Zeroable};

use super::place_greedily;
use crate::memory::layout;
use crate::search::{Flow, Model, Search};

const NOWHERE: u16 = u16::MAX;

/// A job's two most desirable places with room, and what it loses by getting the second.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Preference {
    places: [u16; 2],
    regret: f32,
}

/// Places the job with the most regret first.
#[derive(Default)]
pub(crate) struct Regret<'a> {
    preferences: &'a mut [Preference],
    /// The place that took the last job. Only preferences for it can have gone stale.
    filled: Option<u16>,
}

impl<'a> Regret<'a> {
    layout!(|size| { preferences: [Preference; size.jobs] });

    /// Empties the working assignment.
    pub fn begin(&mut self, search: &mut Search) {
        search.state.clear(&search.model);
        search.charge_pairs(search.model.places());
        self.filled = None;
    }

    /// Places one job, where `aversion(model, place, job)` is least. A job that finds no room
    /// overloads an agent. It is `Done` if no job was left.
    pub fn place_next(
        &mut self,
        search: &mut Search,
        aversion: impl Fn(&Model, usize, usize) -> f32,
    ) -> Flow {
        let mut keenest: Option<(usize, Preference)> = None;
        for (job, preference) in self.preferences.iter_mut().enumerate() {
            if search.state.is_placed(job) {
                continue;
            }
            let is_stale = |place| {
                preference.places.contains(&place)
                    && !search.state.has_room(&search.model, place.into(), job)
            };
            if self.filled.is_none_or(is_stale) {
                *preference = prefer(search, job, &aversion);
            }
            if keenest.is_none_or(|(_, most)| preference.regret > most.regret) {
                keenest = Some((job, *preference));
            }
        }
        search.charge(3 * self.preferences.len());
        let Some((job, Preference { places: [place, _], .. })) = keenest else { return Flow::Done };
        if place == NOWHERE {
            place_greedily(search, job);
        } else {
            search.state.put(&search.model, job, place.into());
        }
        self.filled = Some(search.state.place_of(job) as u16);
        Flow::Continue
    }
}

fn prefer(
    search: &mut Search,
    job: usize,
    aversion: impl Fn(&Model, usize, usize) -> f32,
) -> Preference {
    let Search { model, state, .. } = &*search;
    let [mut first, mut second] = [(f32::INFINITY, NOWHERE); 2];
    for (place, _) in model.choices(job).filter(|&(place, _)| state.has_room(model, place, job)) {
        let choice = (aversion(model, place, job), place as u16);
        if choice.0 < first.0 {
            (first, second) = (choice, first);
        } else if choice.0 < second.0 {
            second = choice;
        }
    }
    search.charge_pairs(2 * search.model.pair_count(job));
    // Infinite without a second place. Infinity less infinity would raise an exception.
    let regret = second.0 - first.0.min(f32::MAX);
    Preference { places: [first.1, second.1], regret }
}
