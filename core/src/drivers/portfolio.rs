//! The methods that suit a problem, taking turns at the record.

use heapless::Vec;

use crate::methods::prices::Prices;
use crate::methods::{Method, Turn};
use crate::search::{Flow, Search};

const MOST_METHODS: usize = 6;
/// A method that found all the recent news has its share multiplied by one plus this.
const MERIT_GAIN: f32 = 3.0;
/// How much of the merit goes to the method that found the latest news.
const MERIT_STEP: f32 = 0.3;

struct Member<'a> {
    method: &'a mut dyn Method<'a>,
    /// The work that it has had, each turn's divided by its share at the time.
    clock: f32,
    /// Its fading part in improving the record.
    merit: f32,
}

/// The turn in progress.
#[derive(Clone, Copy)]
struct Current {
    member: usize,
    share: f32,
    work_before: u64,
    value_before: Option<i64>,
}

#[derive(Default)]
pub(crate) struct Portfolio<'a> {
    members: Vec<Member<'a>, MOST_METHODS>,
    current: Option<Current>,
    /// The clock of the member that was chosen last.
    now: f32,
}

impl<'a> Portfolio<'a> {
    /// Adds a method, if there is one. The first turns go in the order of adding.
    pub fn add(&mut self, method: Option<&'a mut dyn Method<'a>>) {
        if let Some(method) = method {
            let added = self.members.push(Member { method, clock: 0.0, merit: 0.0 });
            debug_assert!(added.is_ok(), "raise MOST_METHODS");
        }
    }

    /// Adds a method, if there is one, and gives it the next turn. No turn may be in progress.
    pub fn add_and_start(&mut self, method: Option<&'a mut dyn Method<'a>>, search: &Search) {
        let member = self.members.len();
        self.add(method);
        let (work_before, value_before) = (search.work, search.record.value());
        self.current = self.members.get(member).map(|_| Current {
            member,
            share: 1.0,
            work_before,
            value_before,
        });
    }

    /// What all its methods ask for together.
    pub fn share(&self, search: &Search<'a>, prices: &Prices) -> f32 {
        self.members.iter().map(|member| member.method.share(search, prices)).sum()
    }

    /// Whether no method needs the working assignment to stay as it is.
    pub fn is_between_turns(&self) -> bool {
        self.current.is_none()
    }

    /// Does a piece of some method's turn. It is `Done` if none asks for work just now.
    pub fn advance(&mut self, search: &mut Search<'a>, prices: &Prices) -> Flow {
        self.current = self.current.or_else(|| self.choose(search, prices));
        let Some(current) = self.current else { return Flow::Done };
        if self.members[current.member].method.advance(search, prices) == Turn::Over {
            self.settle(search, current);
        }
        Flow::Continue
    }

    /// The member that is furthest behind its share.
    fn choose(&mut self, search: &Search<'a>, prices: &Prices) -> Option<Current> {
        let (mut earliest, mut chosen) = (f32::INFINITY, None);
        for (index, member) in self.members.iter_mut().enumerate() {
            let share = member.method.share(search, prices) * (1.0 + MERIT_GAIN * member.merit);
            // A method saves nothing up while it waits.
            member.clock = member.clock.max(self.now);
            if share > 0.0 && member.clock < earliest {
                let (work_before, value_before) = (search.work, search.record.value());
                earliest = member.clock;
                chosen = Some(Current { member: index, share, work_before, value_before });
            }
        }
        self.now = chosen.map_or(self.now, |_| earliest);
        chosen
    }

    fn settle(&mut self, search: &Search, turn: Current) {
        self.members[turn.member].clock += (1 + search.work - turn.work_before) as f32 / turn.share;
        if search.record.value() != turn.value_before {
            self.members.iter_mut().for_each(|member| member.merit *= 1.0 - MERIT_STEP);
            self.members[turn.member].merit += MERIT_STEP;
        }
        // Clocks count from the present, so that a short turn is never lost in rounding.
        self.members.iter_mut().for_each(|member| member.clock -= self.now);
        (self.current, self.now) = (None, 0.0);
    }
}
