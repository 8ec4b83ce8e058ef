//! The methods that suit a problem, taking turns at the record in proportion to how well each pays.

use heapless::Vec;

use crate::methods::prices::Prices;
use crate::methods::{Method, Turn};
use crate::search::{Flow, Search};

const MOST_METHODS: usize = 6;
const MOST_ACTIVITIES: usize = 14;
/// An activity that found all the recent best answers has its share doubled, or gets this much more.
const LEAST_REWARD: f32 = 0.4;
/// Under side rules it is far less clear beforehand what suits a problem, so rewards count for more.
const GAIN_UNDER_RULES: f32 = 4.0;
/// How much of the merit goes to the activity that found the latest best answer.
const MERIT_STEP: f32 = 0.3;

/// The turn in progress.
#[derive(Clone, Copy)]
struct Current {
    method: u8,
    activity: u8,
    /// The activity's number among those of all methods.
    account: u8,
    work_before: u64,
    value_before: i64,
}

#[derive(Default)]
pub(crate) struct Portfolio<'a> {
    methods: Vec<&'a mut dyn Method<'a>, MOST_METHODS>,
    /// Per activity: the work that it is owed, and its fading part in improving the record.
    credit: [f32; MOST_ACTIVITIES],
    merit: [f32; MOST_ACTIVITIES],
    current: Option<Current>,
    /// The work of the last turn, which is yet to be shared out.
    last_work: f32,
}

impl<'a> Portfolio<'a> {
    /// Adds a method, if there is one. The first turns go in the order of adding.
    pub fn add(&mut self, method: Option<&'a mut dyn Method<'a>>) {
        if let Some(method) = method {
            let added = self.methods.push(method);
            debug_assert!(added.is_ok(), "raise MOST_METHODS");
        }
    }

    /// Adds a method, if there is one, and gives it the next turn. No turn may be in progress.
    pub fn add_and_start(&mut self, method: Option<&'a mut dyn Method<'a>>, search: &Search) {
        let account = self.methods.iter().map(|method| method.activities()).sum();
        self.current =
            method.is_some().then(|| Current::new(search, self.methods.len(), 0, account));
        self.add(method);
    }

    /// What all its methods ask for together.
    pub fn share(&self, search: &Search<'a>, prices: &Prices) -> f32 {
        self.methods.iter().map(|method| method.share(search, prices, 0)).sum()
    }

    /// Whether no method needs the working assignment to stay as it is.
    pub fn is_between_turns(&self) -> bool {
        self.current.is_none()
    }

    /// Does a piece of some method's turn. It is `Done` if none asks for work just now.
    pub fn advance(&mut self, search: &mut Search<'a>, prices: &Prices) -> Flow {
        self.current = self.current.or_else(|| self.choose(search, prices));
        let Some(current) = self.current else { return Flow::Done };
        let method = &mut self.methods[usize::from(current.method)];
        if method.advance(search, prices, current.activity.into()) == Turn::Over {
            self.settle(search, current);
        }
        Flow::Continue
    }

    /// Shares out the last turn's work, and picks the activity that is then owed the most.
    fn choose(&mut self, search: &Search<'a>, prices: &Prices) -> Option<Current> {
        let (mut shares, mut owners, mut count) =
            ([0.0; MOST_ACTIVITIES], [(0, 0); MOST_ACTIVITIES], 0);
        let gain = if search.model.has_side_rules() { GAIN_UNDER_RULES } else { 1.0 };
        for (index, method) in self.methods.iter().enumerate() {
            for activity in 0..method.activities() {
                let share = method.share(search, prices, activity);
                let reward = if share > 0.0 { gain * share.max(LEAST_REWARD) } else { 0.0 };
                (shares[count], owners[count]) =
                    (share + reward * self.merit[count], (index as u8, activity as u8));
                count += 1;
            }
        }
        let per_share = core::mem::take(&mut self.last_work) / shares.iter().sum::<f32>().max(1e-9);
        let (mut most, mut chosen) = (f32::NEG_INFINITY, None);
        for (account, (credit, share)) in self.credit.iter_mut().zip(shares).enumerate() {
            *credit += per_share * share;
            if share > 0.0 && *credit > most {
                let (method, activity) = owners[account];
                (most, chosen) =
                    (*credit, Some(Current::new(search, method.into(), activity.into(), account)));
            }
        }
        chosen
    }

    fn settle(&mut self, search: &mut Search, turn: Current) {
        self.last_work = (1 + search.work - turn.work_before) as f32;

        self.credit[usize::from(turn.account)] -= self.last_work;
        if search.record.value().unwrap_or(i64::MAX) != turn.value_before {
            self.merit.iter_mut().for_each(|merit| *merit *= 1.0 - MERIT_STEP);
            self.merit[usize::from(turn.account)] += MERIT_STEP;
            search.last_news = search.age() as f32;
        }
        self.current = None;
    }
}

impl Current {
    fn new(search: &Search, method: usize, activity: usize, account: usize) -> Self {
        let (work_before, value_before) = (search.work, search.record.value().unwrap_or(i64::MAX));
        Self {
            method: method as u8,
            activity: activity as u8,
            account: account as u8,
            work_before,
            value_before,
        }
    }
}
