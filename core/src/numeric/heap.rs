//! A binary heap of packed keys that sorts a slice in place: lazily, and without recursion.
//!
//! The heap is the front of the slice. What [`pop`] takes from it piles up behind it, so that the
//! slice, read from its end, is in ascending order.

/// Packs a value and an index, so that keys compare by value, then by index.
#[inline]
pub(crate) fn key(value: f32, index: usize) -> u64 {
    let bits = value.to_bits();
    let ordered = bits ^ ((bits as i32 >> 31) as u32 | 1 << 31);
    u64::from(ordered) << 32 | index as u64
}

/// As [`key`], for a value that a float would round.
#[inline]
pub(crate) fn integer_key(value: i32, index: usize) -> u64 {
    u64::from(value.abs_diff(i32::MIN)) << 32 | index as u64
}

/// The value in a [`key`].
#[inline]
pub(crate) fn value(key: u64) -> f32 {
    let ordered = (key >> 32) as u32;
    f32::from_bits(ordered ^ ((!ordered as i32 >> 31) as u32 | 1 << 31))
}

#[inline]
pub(crate) fn index(key: u64) -> usize {
    key as u32 as usize
}

/// Makes a heap, with the least key first.
pub(crate) fn build(keys: &mut [u64]) {
    for node in (0..keys.len() / 2).rev() {
        sink(keys, node);
    }
}

/// Adds a key to the heap that is all but the last entry of the slice.
#[inline]
pub(crate) fn push(heap: &mut [u64], key: u64) {
    let mut node = heap.len() - 1;
    while node > 0 && key < heap[(node - 1) / 2] {
        heap[node] = heap[(node - 1) / 2];
        node = (node - 1) / 2;
    }
    heap[node] = key;
}

/// Moves the least key to the end of the slice and returns it. The rest is a heap again.
#[inline]
pub(crate) fn pop(heap: &mut [u64]) -> Option<u64> {
    let (last, rest) = heap.split_last_mut()?;
    if let Some(least) = rest.first_mut() {
        core::mem::swap(least, last);
        sink(rest, 0);
    }
    Some(*last)
}

#[inline]
fn sink(heap: &mut [u64], mut node: usize) {
    let sinking = heap[node];
    while let Some(&left) = heap.get(2 * node + 1) {
        let right = heap.get(2 * node + 2).copied().unwrap_or(u64::MAX);
        if sinking <= left.min(right) {
            break;
        }
        heap[node] = left.min(right);
        node = 2 * node + 1 + usize::from(right < left);
    }
    heap[node] = sinking;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_sort_by_value_across_zero_and_then_by_index() {
        let values = [2.5, -1.0, 0.0, -7.25, 2.5, f32::INFINITY];
        let mut keys: [u64; 6] = core::array::from_fn(|at| key(values[at], at));
        build(&mut keys);
        let popped = [6, 5, 4, 3, 2, 1].map(|length| pop(&mut keys[..length]).map(index));
        assert_eq!(popped, [3, 1, 2, 0, 4, 5].map(Some));
        assert_eq!(keys.map(value), keys.map(|key| values[index(key)]));
        assert!(integer_key(-i32::MAX, 9) < integer_key(-1, 1));
        assert!(integer_key(i32::MAX - 1, 9) < integer_key(i32::MAX, 1));
    }
}
