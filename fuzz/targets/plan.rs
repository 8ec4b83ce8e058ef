//! Any bytes give a clear error or a plan, which is judged rightly and reads back equal.

#![no_main]

use std::sync::LazyLock;

use gapfit::model::{Assessment, Instance};
use gapfit::read::{Reader, Strictness};
use gapfit_fuzz::{check_error, check_plan};

/// One with names, and one without.
static PROBLEMS: LazyLock<[Instance; 2]> = LazyLock::new(|| {
    let files: [&[u8]; 2] =
        [include_bytes!("../seeds/json/named.json"), include_bytes!("../seeds/json/matrix.json")];
    files.map(|file| Reader::default().problems(file, None).unwrap().remove(0))
});

gapfit_fuzz::mutate_as_text!();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for instance in &*PROBLEMS {
        let [strict, lenient] =
            [Strictness::SameProblem, Strictness::EarlierProblem].map(|strictness| {
                Reader::default().plan(bytes, instance, strictness).map_err(check_error)
            });
        assert!(strict.is_err() || strict == lenient);
        if let Ok(plan) = lenient {
            check_plan(instance, &Assessment::new(instance, plan));
        }
    }
});
