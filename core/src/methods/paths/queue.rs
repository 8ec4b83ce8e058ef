//! A binary heap of places whose distances only fall.

use crate::memory::layout;

#[derive(Default)]
pub(super) struct Queue<'a> {
    heap: &'a mut [u16],
    /// Per place in the heap, its position.
    position: &'a mut [u16],
    length: usize,
}

impl<'a> Queue<'a> {
    layout!(|size| { heap: [u16; size.places], position: [u16; size.places] });

    pub fn clear(&mut self) {
        self.length = 0;
    }

    /// Adds a place, or moves it up now that its distance has fallen.
    #[inline]
    pub fn promote(&mut self, place: usize, distance: impl Fn(usize) -> i64) {
        let mut node = usize::from(self.position[place]);
        if node >= self.length || usize::from(self.heap[node]) != place {
            node = self.length;
            self.length += 1;
        }
        let own = distance(place);
        while node > 0 && own < distance(self.heap[(node - 1) / 2].into()) {
            self.set(node, self.heap[(node - 1) / 2]);
            node = (node - 1) / 2;
        }
        self.set(node, place as u16);
    }

    /// Removes the nearest place.
    #[inline]
    pub fn pop(&mut self, distance: impl Fn(usize) -> i64) -> Option<usize> {
        self.length = self.length.checked_sub(1)?;
        let (nearest, sinking, mut node) = (self.heap[0], self.heap[self.length], 0);
        let own = distance(sinking.into());
        while 2 * node + 1 < self.length {
            // Just past the end lies the sinking place itself, which stops the descent.
            let [left, right] = [1, 2].map(|side| distance(self.heap[2 * node + side].into()));
            if own <= left.min(right) {
                break;
            }
            let child = 2 * node + 1 + usize::from(right < left);
            self.set(node, self.heap[child]);
            node = child;
        }
        self.set(node, sinking);
        Some(nearest.into())
    }

    #[inline(always)]
    fn set(&mut self, node: usize, place: u16) {
        self.heap[node] = place;
        self.position[usize::from(place)] = node as u16;
    }
}
