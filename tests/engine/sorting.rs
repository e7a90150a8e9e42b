use proptest::prelude::*;

use super::support::seeded;
use crate::sorting::Order;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_shared_sort_is_stable(keys in prop::collection::vec(0..12_u8, 0..80)) {
        let mut ours: Vec<_> = keys.into_iter().enumerate().collect();
        let mut standard = ours.clone();
        ours.order_by_key(|own| own.1);
        standard.sort_by_key(|own| own.1);
        prop_assert_eq!(ours, standard);
    }
}
