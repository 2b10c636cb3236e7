//! Sorting. The standard library's is compiled anew for each comparison, at some 2 KB of download each, so
//! whatever runs in the browser shares this one.

use std::cmp::Ordering;

/// The indexes below `count`, in order. Equals keep theirs.
pub fn ranking(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_unstable_by(|&one, &other| compare(one, other).then(one.cmp(&other)));
    order
}

/// Equals keep their order.
pub fn sort<T: Clone>(items: &mut Vec<T>, compare: impl Fn(&T, &T) -> Ordering) {
    let order = ranking(items.len(), &|one, other| compare(&items[one], &items[other]));
    *items = order.into_iter().map(|index| items[index].clone()).collect();
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::seeded(64))]

    #[test]
    fn sorts_as_the_stable_sort_does(mut items in proptest::collection::vec((0..5_u8, 0..1000_u16), 0..80)) {
        let mut wanted: Vec<(u8, u16)> = items.clone();
        wanted.sort_by_key(|item| item.0);
        sort(&mut items, |one, other| one.0.cmp(&other.0));
        assert_eq!(items, wanted);
    }
}
