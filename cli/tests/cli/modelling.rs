//! Each file in `docs/modelling.md` gives the output that the page shows.

use crate::support::{Folder, assert_has};

#[test]
fn every_model_is_solved_as_the_page_says() {
    let page = include_str!("../../../docs/modelling.md").replace("\r\n", "\n");
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    assert_eq!(blocks.len(), 2 * page.matches("](#").count());
    for example in blocks.chunks(2) {
        let (_, problem) = example[0].split_once('\n').unwrap();
        let mut lines = example[1].strip_prefix("console\n$ gapfit solve ").unwrap().lines();
        let words = lines.next().unwrap();
        let ran = Folder::new().write(words.split(' ').next().unwrap(), problem).solve(words);
        assert_eq!(ran.err, "", "{words}");
        lines.chain(["Status     optimal"]).for_each(|line| assert_has(&ran.out, line));
    }
}
