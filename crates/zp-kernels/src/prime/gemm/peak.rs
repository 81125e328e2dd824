//! The machine's rate of 32×32→64 multiply-adds, against which the kernels are judged.

use std::hint::black_box;
use std::time::Instant;

use super::blocked::accumulate;
use crate::runtime::context::Context;
use crate::simd::{Lanes, dispatch_widest};

/// Multiply-adds per second in the bare inner loop of a tile, on one thread, from the L1 cache.
pub fn multiply_add_rate(context: &Context) -> f64 {
    const STEPS: usize = 256;
    const REPEATS: usize = 4000;
    let rate = || {
        let start = Instant::now();
        let lanes = dispatch_widest!(context.exec().backend(), |s| {
            let (a, b) = ([[3u32; STEPS]; 4], [[s.splat32(5); 2]; STEPS]);
            let mut sums = [[s.zero(); 2]; 4];
            for _ in 0..REPEATS {
                let (a, b) = (black_box(&a), black_box(&b));
                sums = accumulate(
                    sums,
                    [&a[0][..], &a[1], &a[2], &a[3]],
                    b,
                    0..STEPS,
                    #[inline(always)]
                    |sum, a, b| s.add64(sum, s.mul_even_signed(s.splat32(a), b)),
                );
            }
            black_box(sums);
            s.lanes::<u64>()
        });
        (8 * lanes * STEPS * REPEATS) as f64 / start.elapsed().as_secs_f64()
    };
    (0..100).map(|_| rate()).fold(0.0, f64::max)
}
