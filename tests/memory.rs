//! The peak memory of products, in the heap and in pages.

use peak_alloc::PeakAlloc;
use zp_algos::{Context, Field, PolyMatrix, Result};
use zp_kernels::internal::measure::take_paged_peak;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn in_use() -> usize {
    take_paged_peak();
    HEAP.current_usage() + take_paged_peak()
}

/// The peak over the size of the operands and the answer.
fn peak_ratio(p: u64, [m, k, n, la, lb]: [usize; 5], start: usize) -> Result<f64> {
    let (field, before) = (Field::new(p)?, in_use());
    let (a, b) = (PolyMatrix::random(field, m, k, la, 1)?, PolyMatrix::random(field, k, n, lb, 2)?);
    let (operands, end) = (in_use() - before, if start > 0 { la } else { usize::MAX });
    HEAP.reset_peak_usage();
    let c = a.mul_middle_with(&b, start..end, &Context::new().with_threads(1))?;
    let (peak, held) = (HEAP.peak_usage() + take_paged_peak() - before, in_use());
    drop(c);
    Ok(peak as f64 / (operands + held - in_use()) as f64)
}

#[test]
fn a_product_takes_at_most_four_times_its_operands_and_answer() -> Result<()> {
    let shapes = [
        ([1, 1, 1, 1 << 19, 1 << 19], 0),
        ([1, 1, 1, 350_000, 350_000], 0),
        ([4, 4, 4, 21_000, 21_000], 0),
        ([24, 24, 24, 700, 700], 0),
        ([16, 16, 16, 4200, 2100], 2100),
        ([1, 40, 40, 20_000, 500], 0),
        ([60, 1, 60, 300, 300], 0),
        ([1, 300, 1, 3000, 3000], 0),
        ([128, 128, 128, 20, 20], 0),
    ];
    for p in [2, 998244353, 4294967291, u64::MAX - 58] {
        for ([m, k, n, la, lb], start) in shapes {
            // As many bytes hold 32 times as many bits.
            let scale = if p == 2 { 32 } else { 1 };
            let (shape, start) = ([m, k, n, scale * la, scale * lb], scale * start);
            // A new thread has no work space left from earlier products.
            let ratio = std::thread::spawn(move || peak_ratio(p, shape, start)).join().unwrap()?;
            assert!(ratio <= 4.0, "{ratio:.2} times, for {shape:?} modulo {p}");
        }
    }
    Ok(())
}
