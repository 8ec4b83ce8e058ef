//! Incremental evaluation is exact.

use gapfit_tests::{Choices, Size, check_moves};

use crate::cases::for_problems;

#[test]
fn each_move_changes_the_state_as_predicted() {
    for size in [Size::TINY, Size::SMALL] {
        let mut moves = 0;
        for_problems(&size, 400, |instance, seed| {
            moves += check_moves(instance, &mut Choices::from_seed(!seed), 80);
        });
        assert!(moves > 5000, "only {moves} moves were allowed");
    }
}
