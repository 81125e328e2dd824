use proptest::prelude::*;

use super::{Carryless, enter_carryless, with_clmul};
use crate::testing::{carryless_product, clmuls, seeded};

fn word() -> impl Strategy<Value = u64> {
    prop_oneof![any::<u64>(), Just(u64::MAX), (0..64).prop_map(|place| 1u64 << place)]
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_multiplier_matches_shifts_and_sums(a in [word(), word(), word(), word()], b in [word(), word(), word(), word()], bits in 0..64u32) {
        let products = |pairs: [(u64, u64); 2]| bytemuck::cast::<_, [u64; 4]>(pairs.map(|(a, b)| carryless_product(a, b)));
        for clmul in clmuls() {
            with_clmul!(clmul, |s| enter_carryless!(s, {
                let (x, y) = (s.vector(a), s.vector(b));
                assert_eq!(s.mul_words(a[0], b[0]), carryless_product(a[0], b[0]));
                assert_eq!(s.words(s.mul_low(x, y)), products([(a[0], b[0]), (a[2], b[2])]));
                assert_eq!(s.words(s.mul_high(x, y)), products([(a[1], b[1]), (a[3], b[3])]));
                assert_eq!(s.words(s.mul_within(x)), products([(a[0], a[1]), (a[2], a[3])]));
                assert_eq!(s.words(s.xor(s.shl(x, bits), s.shr(y, bits))), [0, 1, 2, 3].map(|i| a[i] << bits ^ b[i] >> bits));
                let columns = s.transpose([x, y, s.splat(0), x]).map(|column| s.words(column));
                assert_eq!(columns, [0, 1, 2, 3].map(|i| [a[i], b[i], 0, a[i]]));
            }));
        }
    }
}
