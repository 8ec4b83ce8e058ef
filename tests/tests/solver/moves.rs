//! Incremental evaluation is exact.

use gapfit_tests::{Choices, Size, check_moves};

use crate::cases::for_any_kind;

#[test]
fn each_move_changes_the_state_as_predicted() {
    for size in [Size::TINY, Size::SMALL] {
        let mut moves = 0;
        for_any_kind(&size, 1000, |instance, seed| {
            moves += check_moves(instance, &mut Choices::from_seed(!seed), 80);
        });
        assert!(moves > 12_000, "only {moves} moves were allowed");
    }
}
