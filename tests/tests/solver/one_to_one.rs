//! The matching in one call.

use gapfit_core::FORBIDDEN;
use gapfit_core::one_to_one::{MatchError, OneToOne, workspace_size};
use gapfit_tests::{Choices, check_one_to_one};

fn pairs(table: OneToOne<f32>) -> Result<Vec<(usize, usize)>, MatchError> {
    table.solve(&mut [0; workspace_size(40, 40)]).map(Vec::from_iter)
}

#[test]
fn it_finds_the_optimum_or_that_there_is_none() {
    let matched = (0..5000).filter(|&seed| check_one_to_one(&mut Choices::from_seed(seed))).count();
    assert!((4000..4900).contains(&matched), "{matched}");
}

/// The rows of a turned table are scanned entry by entry, as all are on a microcontroller.
#[test]
fn vector_instructions_change_no_pair() {
    for seed in 0..300 {
        let choices = &mut Choices::from_seed(seed);
        let (short, most) = (choices.count(1..=38), choices.pick(&[1, 5, 1000]));
        let long = choices.count(short + 1..=40);
        let wide = Vec::from_iter((0..short * long).map(|_| choices.number(0..=most) as f32 / 7.0));
        let tall = Vec::from_iter((0..short * long).map(|at| wide[at % short * long + at / short]));
        let turned = pairs(OneToOne::new(long, short, &tall)).unwrap();
        let turned = Vec::from_iter(turned.into_iter().map(|(agent, job)| (job, agent)));
        assert_eq!(pairs(OneToOne::new(short, long, &wide)), Ok(turned), "{seed}");
    }
}

/// A large square table starts from prices of its own, unless jobs may be left out.
#[test]
fn a_price_that_is_never_paid_changes_no_total() {
    let mut full = 0;
    for seed in 0..300 {
        let choices = &mut Choices::from_seed(seed);
        let (side, allowed) = (choices.count(45..=70), choices.pick(&[8, 30, 100]));
        let most = choices.pick(&[2, 100_000]);
        let entry = |_| {
            if choices.chance(allowed) { choices.number(-most..=most) as i32 } else { FORBIDDEN }
        };
        let cost = Vec::from_iter((0..side * side).map(entry));
        let total = |table: OneToOne<i32>| {
            let pairs = Vec::from_iter(table.solve(&mut vec![0; workspace_size(side, side)]).ok()?);
            let costs = pairs.iter().map(|(agent, job)| cost[agent * side + job]);
            (pairs.len() == side).then(|| costs.sum::<i32>())
        };
        let table = OneToOne::new(side, side, &cost);
        assert_eq!(total(table), total(table.with_unassigned_cost(i32::MAX)), "{seed}");
        full += usize::from(total(table).is_some());
    }
    assert!((200..290).contains(&full), "{full}");
}

#[test]
fn entries_can_be_profits_of_a_small_type() {
    let table = OneToOne::new(2, 2, &[200_u8, 90, 150, 20]);
    let mut workspace = [0; workspace_size(2, 2)];
    let mut best = |table: OneToOne<u8>| {
        Vec::from_iter(table.solve_by(|profit| -i32::from(profit), &mut workspace).unwrap())
    };
    assert_eq!(best(table), [(1, 0), (0, 1)]);
    assert_eq!(best(table.with_unassigned_cost(100)), [(0, 0)]);
}

#[test]
fn bad_input_is_refused() {
    let (cost, endless) = ([1.0, 2.0, 3.0, 4.0], f32::NEG_INFINITY);
    for (table, error) in [
        (OneToOne::new(2, 3, &cost), MatchError::WrongLength),
        (OneToOne::new(usize::MAX, usize::MAX, &cost), MatchError::WrongLength),
        (OneToOne::new(2, 2, &cost).with_row_length(1), MatchError::WrongLength),
        (OneToOne::new(2, 2, &cost).with_row_length(3), MatchError::WrongLength),
        (OneToOne::new(1, 80, &[0.0; 80]), MatchError::WorkspaceTooSmall),
        (OneToOne::new(2, 2, &[1.0, 2.0, endless, 4.0]), MatchError::MinusInfinity),
        (OneToOne::new(2, 2, &[1.0, 2.0, 3.0, endless]), MatchError::MinusInfinity),
        (OneToOne::new(2, 2, &cost).with_unassigned_cost(endless), MatchError::MinusInfinity),
    ] {
        assert_eq!(pairs(table), Err(error), "{table:?}");
    }
}

#[test]
fn sums_that_overflow_give_a_matching_or_an_error() {
    let extremes = [f32::MAX, f32::MIN, f32::MAX / 2.0, f32::MIN / 2.0, 0.0, 1.0, f32::NAN];
    for seed in 0..5000 {
        let choices = &mut Choices::from_seed(seed);
        let (agents, jobs) = (choices.count(1..=9), choices.count(1..=9));
        let cost = Vec::from_iter((0..agents * jobs).map(|_| choices.pick(&extremes)));
        let table =
            OneToOne::new(agents, jobs, &cost).with_unassigned_cost(choices.pick(&extremes));
        let found = pairs(table).unwrap_or_default();
        for (at, &(agent, job)) in found.iter().enumerate() {
            assert!(cost[agent * jobs + job].is_finite(), "{seed}");
            assert!(found[..at].iter().all(|other| other.0 != agent && other.1 != job), "{seed}");
        }
    }
}
