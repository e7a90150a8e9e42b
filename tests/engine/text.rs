//! Numbers and lists for reading.

use crate::text::*;

#[test]
fn significant_digits_keep_their_zeros() {
    let found =
        [0.004_700_1, 6.597_51, 99.996, -1398.64, 0.0, 1.5e-9, f64::NAN].map(|x| significant(x, 4));
    assert_eq!(found, ["0.004700", "6.598", "100.0", "−1399", "0", "1.500e−9", "–"]);
    assert_eq!([decimals(-0.0004, 3), decimals(-0.089, 3)], ["0.000", "−0.089"]);
}

#[test]
fn counts_and_lists() {
    assert_eq!([counted(1, "census"), counted(1_902, "census")], ["1 census", "1,902 censuses"]);
    assert_eq!(listed(["a", "b", "c"]), "a, b and c");
    assert_eq!(listed("abcdefg".chars().map(String::from)), "a, b, c, d, e and 2 more");
}

#[test]
fn long_names_lose_what_they_share() {
    let names =
        ["north", "south"].map(|side| format!("Long-term survey of the {side} pond, net 1"));
    assert_eq!(told_apart(&names, 20), ["…north …", "…south …"]);
    let alike = ["abcdefgh1".to_owned(), "abcdefgh2".to_owned()];
    assert_eq!(told_apart(&alike, 4), alike);
}
