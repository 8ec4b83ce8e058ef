//! A Shell sort. The one in `core` recurses, takes kilobytes of flash, and may order ties
//! differently from one compiler or target to the next.

/// Sorts `items` by rising key.
pub(crate) fn sort_by_key<T: Copy, K: PartialOrd>(items: &mut [T], key: impl Fn(T) -> K) {
    let mut gap = 1;
    while gap < items.len() / 4 {
        gap = 3 * gap + 1;
    }
    while gap > 0 {
        for end in gap..items.len() {
            let (item, mut at) = (items[end], end);
            let item_key = key(item);
            while at >= gap && key(items[at - gap]) > item_key {
                items[at] = items[at - gap];
                at -= gap;
            }
            items[at] = item;
        }
        gap /= 3;
    }
}
