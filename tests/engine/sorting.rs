//! The shared sort.

use proptest::prelude::*;

use crate::sorting::SharedSort;
use crate::tests::support::seeded;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn it_is_the_standard_stable_sort(mut items in prop::collection::vec((0..6, 0..99), 0..40)) {
        let mut expected = items.clone();
        expected.sort_by_key(|&(key, _)| key);
        items.order_by_key(|&(key, _)| key);
        prop_assert_eq!(items, expected);
    }
}
