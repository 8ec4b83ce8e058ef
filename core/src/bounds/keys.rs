//! Finds an entry of a table by its key, with open addressing.

use super::rows::RowKey;
use crate::memory::layout;

#[derive(Default)]
pub(crate) struct KeyIndex<'a> {
    /// One more than an entry's position, or 0. At most half of them are in use.
    buckets: &'a mut [u32],
}

impl<'a> KeyIndex<'a> {
    layout!(|entries: u64| { buckets: [u32; 2 * entries + 1] });

    /// Returns the work that it took.
    pub fn clear(&mut self) -> usize {
        self.buckets.fill(0);
        self.buckets.len() / 16
    }

    /// The entry with this key, or else the bucket for it. `key_at` reads the table.
    #[inline]
    pub fn find(&self, key: RowKey, key_at: impl Fn(usize) -> RowKey) -> Result<usize, usize> {
        let mut bucket = ((u64::from(key.hash()) * self.buckets.len() as u64) >> 32) as usize;
        while let Some(entry) = (self.buckets[bucket] as usize).checked_sub(1) {
            if key_at(entry) == key {
                return Ok(entry);
            }
            bucket = if bucket + 1 < self.buckets.len() { bucket + 1 } else { 0 };
        }
        Err(bucket)
    }

    pub fn insert(&mut self, bucket: usize, entry: usize) {
        self.buckets[bucket] = entry as u32 + 1;
    }
}
