//! A set of small numbers, with insertion, removal and a draw in constant time.

use crate::memory::layout;

#[derive(Default)]
pub(crate) struct IndexSet<'a> {
    members: &'a mut [u32],
    /// Per number, one more than its position among the members, or 0.
    rank: &'a mut [u32],
    len: usize,
}

impl<'a> IndexSet<'a> {
    layout!(|count: u64| { members: [u32; count], rank: [u32; count] });

    pub fn members(&self) -> &[u32] {
        &self.members[..self.len]
    }

    pub fn clear(&mut self) {
        self.rank.fill(0);
        self.len = 0;
    }

    /// Puts a number in or takes it out.
    pub fn set(&mut self, index: usize, is_member: bool) {
        let rank = self.rank[index] as usize;
        if is_member && rank == 0 {
            self.members[self.len] = index as u32;
            self.len += 1;
            self.rank[index] = self.len as u32;
        } else if !is_member && rank != 0 {
            self.len -= 1;
            let last = self.members[self.len];
            (self.members[rank - 1], self.rank[last as usize]) = (last, rank as u32);
            self.rank[index] = 0;
        }
    }
}
