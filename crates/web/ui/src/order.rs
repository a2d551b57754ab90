//! Sorting short lists. Each use of the standard library's sort adds 2 kB to the page's first load.

use std::collections::BinaryHeap;

/// From the least key. Items with equal keys keep their order.
pub(crate) fn sorted<T: Clone, K: Ord>(items: &[T], key: impl Fn(&T) -> K) -> Vec<T> {
    let heap: BinaryHeap<_> = items.iter().map(key).zip(0..).collect();
    heap.into_sorted_vec().into_iter().map(|(_, place): (K, usize)| items[place].clone()).collect()
}
