//! Any problem, algorithm, parameters, workspace and slicing give a true result, within the work
//! limit, and the same result as a plain run.

#![no_main]

use gapfit_core::internals::OneStrategy;
use gapfit_core::{Error, algorithms};
use gapfit_tests::algorithms::{Family, Subject};
use gapfit_tests::{Choices, Front, Instance, Run, Size, for_each_algorithm, optimum};

/// Larger problems would cost more in the oracle than in the solver.
const MOST_JOBS_FOR_ORACLE: usize = 12;
const SIZES: [Size; 6] = [
    Size::SMALL,
    Size::TINY,
    Size { agents: 2..=5, jobs: 9..=MOST_JOBS_FOR_ORACLE },
    Size { agents: 6..=40, jobs: 1..=7 },
    Size { agents: 2..=8, jobs: 13..=40 },
    Size { agents: 15..=24, jobs: 20..=50 },
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The default algorithm and the exact search hold most of the code, and all of the proofs.
    let mut checks: Vec<fn(&[u8])> =
        [check::<algorithms::Auto>, check::<algorithms::Exact>, check::<OneStrategy>].repeat(4);
    macro_rules! add_check {
        ($module:ident, $algorithm:ident) => {
            checks.push(check::<algorithms::$algorithm>)
        };
    }
    for_each_algorithm!(add_check);
    if let Some((&first, rest)) = bytes.split_first() {
        checks[usize::from(first) % checks.len()](rest);
    }
});

fn check<A: Family>(bytes: &[u8]) {
    let (settings, problem) = bytes.split_at((bytes.len() / 2).min(96));
    let (choices, problem) =
        (&mut Choices::from_bytes(settings), &mut Choices::from_bytes(problem));
    let size = problem.pick(&SIZES);
    let instance = Instance::generate(problem, &size);
    let algorithm = if choices.chance(70) { A::with_any_parameters(choices) } else { A::default() };
    let (run, is_too_small) = any_run(&algorithm, &instance, choices);

    let report = match algorithm.try_solve(&instance, &run) {
        Ok(report) => report,
        Err(Error::WorkspaceTooSmall { .. }) => return assert!(is_too_small),
        Err(Error::InvalidParameter { name }) => {
            return assert_ne!(format!("{algorithm:?}"), format!("{:?}", A::default()), "{name}");
        }
        Err(error) => return assert_eq!(Some(error), A::refusal(&instance)),
    };
    assert!(!is_too_small && A::refusal(&instance).is_none());
    report.audit(&instance, &run);
    if instance.positions().count() <= MOST_JOBS_FOR_ORACLE {
        report.audit_against_optimum(&instance, optimum(&instance));
    }
    if instance.is_ranked() && instance.can_be_listed() {
        report.audit_against_front(&instance, &Front::of(&instance));
    }
    // An offer comes after the first slice, so slicing matters to it.
    if run.offer.is_none() && choices.chance(30) {
        let mut plain = Run { misalignment: 0, litter: 0, slices: vec![u64::MAX], ..run };
        plain.options.portable ^= true;
        assert_eq!(algorithm.try_solve(&instance, &plain), Ok(report));
    }
}

/// Returns a run, and whether its workspace is below the minimum.
fn any_run(algorithm: &impl Subject, instance: &Instance, choices: &mut Choices) -> (Run, bool) {
    let size = algorithm.workspace_size(instance.dimensions());
    let length = match choices.index(16) {
        0..=7 => size.recommended,
        8..=11 => choices.count(size.minimum.min(1 << 24)..=size.recommended.min(1 << 24)),
        12 | 13 => size.minimum,
        14 => size.recommended.saturating_add(choices.magnitude(18) as usize),
        _ => size.minimum.saturating_sub(choices.magnitude(12) as usize),
    };
    // Parameters can ask for more memory than a fuzzer should take.
    let length = length.min(1 << 24);
    let most_work = choices.pick(&[20_000, 200_000, 200_000, 1_000_000, 1_000_000, 5_000_000]);
    let work = choices.number(0..=most_work) as u64;

    let mut run = Run::new(choices.magnitude(64), work);
    (run.workspace, run.misalignment) = (Some(length), choices.index(64));
    (run.litter, run.options.portable) = (choices.index(256) as u8, choices.chance(50));
    run.slices = vec![choices.magnitude(12), 1 + work / 500 + choices.magnitude(22)];
    if choices.chance(15) {
        let planted = instance.objective_of(&instance.planted).unwrap_or(0);
        run.options.target_objective =
            Some(choices.pick(&[planted, planted - 1, i64::MIN, i64::MAX]));
    }
    run.options.target_gap_ppm = choices.chance(15).then(|| choices.magnitude(32) as u32);
    run.start = choices.chance(25).then(|| instance.any_assignment(choices));
    run.offer = choices.chance(20).then(|| instance.any_assignment(choices));
    (run, length < size.minimum)
}
