use bytemuck::cast;
use proptest::prelude::*;

use super::{Lanes, Portable, dispatch_widest};
use crate::isa::Isa;
use crate::testing::{backends, seeded};

type Words = [u32; 8];

/// The results of the operations that treat each part by itself, by name. Input i has the parts `inputs[i]`,
/// and only part `index` of a result counts.
#[inline(always)]
fn results<S: Lanes>(
    s: S,
    inputs: [[Words; 2]; 8],
    bits: u32,
    index: usize,
) -> Vec<(&'static str, Vec<Words>)> {
    let v = inputs.map(|parts| s.join(parts.map(cast)));
    let (a, b, table) = (v[0], v[1], cast::<_, [[u8; 16]; 2]>(inputs[0][index])[0]);
    let doubles = |words: Words| cast([0, 1, 2, 3].map(|lane| f64::from(words[lane] as i32 >> 8)));
    let [x, y, z] = [0, 1, 2].map(|i| s.join(inputs[i].map(doubles)));
    let nonzero = s.xor(s.and(a, s.splat32(0xfffe_fffe)), s.splat32(0x0001_0001));
    let part = |vectors: Vec<S::Vector>| {
        vectors.into_iter().map(|vector| cast(s.part(vector, index))).collect()
    };
    macro_rules! apply {
        ($($name:ident $arguments:tt),*) => {
            vec![$((stringify!($name), part(bytemuck::pod_collect_to_vec(&[s.$name $arguments])))),*]
        };
    }
    apply!(
        and(a, b),
        xor(a, b),
        add16(a, b),
        sub16(a, b),
        mul_low16(a, b),
        mul_high16(a, b),
        toward_zero16(nonzero, b),
        mul_high_unsigned16(a, b),
        sub_modulo16(a, b, v[2]),
        zip_bytes(a),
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
        reduce_once64(s.shr64(a, 1), s.shr64(b, 1)),
        shl64(a, bits),
        shr64(a, bits),
        mul_even(a, b),
        mul_even_signed(a, b),
        dot_pairs16(a, b),
        add_dot_pairs16(v[2], a, b),
        mul_add_f64(x, y, z),
        add_f64(x, y),
        look_up(table, s.and(b, s.splat32(0x0f0f_0f0f))),
        odd(a),
        low_halves(a, b),
        high_halves(a, b),
        transpose32(v),
        transpose64([a, b, v[2], v[3]]),
        splat32(inputs[0][index][0]),
        splat64(cast::<_, [u64; 4]>(inputs[0][index])[0])
    )
}

/// Checks the operations that cross the parts.
#[inline(always)]
fn check_moves<S: Lanes>(s: S, words: &[u32], count: usize) {
    let (lanes, listed) =
        (s.lanes::<u32>(), |vector| bytemuck::pod_collect_to_vec::<_, u32>(&[vector]));
    let halves = s.split64(s.load(words), s.load(&words[lanes..]));
    for (half, vector) in halves.into_iter().enumerate() {
        assert!(listed(vector).iter().eq(words[half..2 * lanes].iter().step_by(2)));
    }
    assert!(
        listed(s.widen(words))
            .into_iter()
            .eq(words[..lanes / 2].iter().flat_map(|&word| [word, 0]))
    );
    let (mut padded, mut clipped) = (words[..count.min(lanes)].to_vec(), vec![0; lanes + 4]);
    padded.resize(lanes, 0);
    assert_eq!(listed(s.load_padded(&words[..count])), padded);
    s.store_clipped(&mut clipped[..count.min(lanes + 4)], s.load(words));
    assert_eq!((&clipped[..lanes], &clipped[lanes..]), (&padded[..], &[0; 4][..]));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_instruction_set_agrees_with_the_portable_lanes(
        inputs in prop::array::uniform8(prop::array::uniform2(prop::array::uniform8(prop_oneof![
            any::<u32>(),
            prop::sample::select(&[0, 1, 0x8000_8000, 0x7fff_ffff, 0x8000_0000, u32::MAX][..]),
        ]))),
        bits in 0..64u32,
    ) {
        for backend in backends() {
            for index in 0..=usize::from(backend.doubled().is_some()) {
                let found = dispatch_widest!(backend, |s| results(s, inputs, bits, index));
                let expected = results(Portable, inputs.map(|parts| [parts[index]; 2]), bits, 0);
                for (found, expected) in found.into_iter().zip(expected) {
                    prop_assert_eq!(found, expected);
                }
            }
            dispatch_widest!(backend, |s| check_moves(s, inputs.as_flattened().as_flattened(), bits as usize % 18));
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
