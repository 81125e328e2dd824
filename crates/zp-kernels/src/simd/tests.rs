use bytemuck::cast;
use proptest::prelude::*;

use super::{Lanes, Portable, dispatch};
use crate::isa::Isa;
use crate::testing::{backends, seeded};

type Words = [u32; 8];

/// The results of every operation, by name.
#[inline(always)]
fn results<S: Lanes>(s: S, inputs: [Words; 8], bits: u32) -> Vec<(&'static str, Vec<Words>)> {
    let v: [S::Vector; 8] = inputs.map(cast);
    let (a, b) = (v[0], v[1]);
    let [x, y, z]: [S::Vector; 3] =
        [0, 1, 2].map(|i| cast([0, 1, 2, 3].map(|lane| f64::from(inputs[i][lane] as i32 >> 8))));
    macro_rules! apply {
        ($($name:ident $arguments:tt),*) => {
            vec![$((stringify!($name), bytemuck::pod_collect_to_vec(&[s.$name $arguments]))),*]
        };
    }
    apply!(
        and(a, b),
        xor(a, b),
        add16(a, b),
        sub16(a, b),
        mul_low16(a, b),
        mul_high16(a, b),
        times_sign16(a, b),
        zip16(a, b),
        unzip16([a, b]),
        add32(a, b),
        sub32(a, b),
        mul_low32(a, b),
        mul_high32(a, b),
        min32(a, b),
        less32(a, b),
        shl32(a, bits / 2),
        shr32(a, bits / 2),
        add64(a, b),
        sub64(a, b),
        less64(a, b),
        mul_low64(a, b),
        mul_high64(a, b),
        replace_negative64(a, b),
        shl64(a, bits),
        shr64(a, bits),
        mul_even(a, b),
        mul_even_signed(a, b),
        dot_pairs16(a, b),
        mul_add_f64(x, y, z),
        add_f64(x, y),
        look_up(cast::<_, [[u8; 16]; 2]>(a)[0], s.and(b, s.splat32(0x0f0f_0f0f))),
        odd(a),
        low_halves(a, b),
        high_halves(a, b),
        split64(a, b),
        transpose32(v),
        transpose64([a, b, v[2], v[3]]),
        widen(cast::<_, [[u32; 4]; 2]>(a)[0]),
        splat32(inputs[0][0]),
        splat64(cast::<_, [u64; 4]>(a)[0]),
        load_padded(&inputs[0][..bits as usize % 9])
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_instruction_set_agrees_with_the_portable_lanes(
        inputs in prop::array::uniform8(prop::array::uniform8(prop_oneof![
            any::<u32>(),
            prop::sample::select(&[0, 1, 0x8000_8000, 0x7fff_ffff, 0x8000_0000, u32::MAX][..]),
        ])),
        bits in 0..64u32,
    ) {
        for backend in backends() {
            let found = dispatch!(backend, |s| results(s, inputs, bits));
            for (found, expected) in found.into_iter().zip(results(Portable, inputs, bits)) {
                prop_assert_eq!(found, expected);
            }
        }
    }
}

#[test]
fn the_vector_unit_of_the_processor_is_found() {
    #[cfg(target_arch = "x86_64")]
    let native =
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Isa::Avx2);
    #[cfg(not(target_arch = "x86_64"))]
    let native = cfg!(target_arch = "aarch64").then_some(Isa::Neon);
    assert_eq!(Isa::available(), [Isa::Scalar].into_iter().chain(native).collect::<Vec<_>>());
}
