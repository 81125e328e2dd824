//! Inputs that favour the hard cases, and contexts that force each path.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zp_algos::{Context, Field, Isa, Matrix, Poly, PolyMatrix};
use zp_kernels::internal::control::Control;
use zp_kernels::internal::measure::Tuning;

/// The ends of each kernel's range, and NTT primes of each size.
pub const PRIMES: [u64; 26] = [
    2,
    3,
    7,
    97,
    7681,
    27997,
    28001,
    65521,
    65537,
    16777213,
    16777259,
    998244353,
    1073741789,
    2013265921,
    2147483647,
    2863311551,
    4293918721,
    4294967291,
    4294967311,
    882705526964617217,
    1152921504606846883,
    2305843009213693951,
    2305843009213693967,
    9223372036854775783,
    18446744069414584321,
    18446744073709551557,
];

/// Each width and kernel: bytes, words that several elements share or one fills, few digits or too many for
/// the points of GF(p), and one or several lanes to an element. Every other polynomial is Conway's.
pub fn extensions() -> &'static [Field] {
    static FIELDS: LazyLock<Vec<Field>> = LazyLock::new(|| {
        let even = [2, 3, 8, 8, 9, 13, 21, 22, 32, 33, 63, 64].map(|k| (2, k));
        let odd = [
            (3, 2),
            (3, 5),
            (5, 4),
            (7, 2),
            (251, 5),
            (65521, 2),
            (2097143, 3),
            (4294967291, 2),
            (12289, 3),
            (998244353, 2),
        ];
        let field = |(index, (p, k))| match Field::conway(p, k) {
            Ok(field) if index % 2 == 0 => field,
            _ => random_extension(p, k, index as u64),
        };
        even.into_iter().chain(odd).enumerate().map(field).collect()
    });
    &FIELDS
}

pub fn random_extension(p: u64, degree: u32, seed: u64) -> Field {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let monic = || (0..degree).map(|_| rng.random_range(0..p)).chain([1]).collect::<Vec<_>>();
    std::iter::repeat_with(monic).find_map(|f| Field::extension(p, &f).ok()).unwrap()
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Each instruction set with the default thresholds and with the lowest ones; then three threads. The first kind
/// keeps to 256 bits, so that both widths are tested on a processor with AVX-512.
pub fn contexts() -> &'static [Context] {
    static CONTEXTS: LazyLock<Vec<Context>> = LazyLock::new(|| {
        let both = |isa| {
            let context = Context::new().with_isa(isa).unwrap().with_threads(1);
            let tunings = [Tuning { vector_bits: 256, ..Tuning::default() }, Tuning::eager()];
            tunings.map(|tuning| context.clone().with_tuning(tuning))
        };
        let threaded = Context::new()
            .with_threads(3)
            .with_tuning(Tuning { parallel_ns: 0, ..Tuning::default() });
        // Under emulation the portable lanes are slow, and the native run has tested them.
        let skipped = usize::from(std::env::var_os("ZPX_TEST_VECTORS_ONLY").is_some());
        Isa::available().into_iter().skip(skipped).flat_map(both).chain([threaded]).collect()
    });
    &CONTEXTS
}

/// A source of inputs over one field.
#[derive(Clone)]
pub struct Inputs {
    pub field: Field,
    seed: u64,
    rng: Xoshiro256PlusPlus,
}

impl std::fmt::Debug for Inputs {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Inputs::over({:?}, {})", self.field, self.seed)
    }
}

pub fn inputs() -> impl Strategy<Value = Inputs> {
    prop_oneof![3 => prime_inputs(), 1 => extension_inputs()]
}

pub fn extension_inputs() -> impl Strategy<Value = Inputs> {
    let field = prop::sample::select(extensions());
    (field, any::<u64>()).prop_map(|(field, seed)| Inputs::over(field, seed)).no_shrink()
}

pub fn prime_inputs() -> impl Strategy<Value = Inputs> {
    let prime = prop_oneof![1 => prop::sample::select(&PRIMES[..2]), 5 => prop::sample::select(&PRIMES[..])];
    (prime, any::<u64>()).prop_map(|(p, seed)| Inputs::new(p, seed)).no_shrink()
}

impl Inputs {
    pub fn new(p: u64, seed: u64) -> Inputs {
        Inputs::over(Field::new(p).unwrap(), seed)
    }

    pub fn over(field: Field, seed: u64) -> Inputs {
        Inputs { field, seed, rng: Xoshiro256PlusPlus::seed_from_u64(seed) }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.rng.random_range(0..bound.max(1))
    }

    pub fn residue(&mut self) -> u64 {
        self.rng.random_range(0..=(self.field.order() - 1) as u64)
    }

    /// Elements of one style: uniform, mostly zero, or with digits that are all p − 1 or the largest once centred.
    fn styled(&mut self, style: usize) -> u64 {
        let last = (self.field.order() - 1) as u64;
        match style {
            0 if self.below(4) > 0 => 0,
            1 => last,
            2 if self.below(2) == 0 => last / 2,
            2 => self.field.neg(last.div_ceil(2)),
            _ => self.residue(),
        }
    }

    pub fn poly(&mut self, len: usize) -> Poly {
        let style = self.below(7);
        Poly::new(self.field, &(0..len).map(|_| self.styled(style)).collect::<Vec<_>>())
    }

    pub fn matrix(&mut self, rows: usize, cols: usize) -> Matrix {
        let style = self.below(7);
        Matrix::from_fn(self.field, rows, cols, |_, _| self.styled(style)).unwrap()
    }

    pub fn matrix_of_any_rank(&mut self, rows: usize, cols: usize) -> Matrix {
        let rank = self.below(2 * rows.min(cols) + 1);
        if rank > rows.min(cols) {
            self.matrix(rows, cols)
        } else {
            &self.matrix(rows, rank) * &self.matrix(rank, cols)
        }
    }

    /// Entries of at most `len` coefficients: even, or long in a row, a column, both, on the
    /// diagonal, below it, or here and there.
    pub fn poly_matrix(&mut self, rows: usize, cols: usize, len: usize) -> PolyMatrix {
        let (style, pattern, short) = (self.below(7), self.below(11), self.below(3).min(len));
        let (row, col) = (self.below(rows), self.below(cols));
        PolyMatrix::from_fn(self.field, rows, cols, |i, j| {
            let is_long =
                [i == row, j == col, i == row || j == col, i == j, i >= j, self.below(5) == 0];
            let len = if pattern == 6 {
                self.below(len + 1)
            } else if *is_long.get(pattern).unwrap_or(&true) {
                len
            } else {
                short
            };
            Poly::new(self.field, &(0..len).map(|_| self.styled(style)).collect::<Vec<_>>())
        })
        .unwrap()
    }

    /// As `poly_matrix`, but often of low rank or with factors of x.
    pub fn degenerate_poly_matrix(&mut self, rows: usize, cols: usize, len: usize) -> PolyMatrix {
        let (rank, power) = (self.below(rows.min(cols) + 1), self.below(4));
        let low_rank = &self.poly_matrix(rows, rank, len.div_ceil(2))
            * &self.poly_matrix(rank, cols, len / 2 + 1);
        let any = self.poly_matrix(rows, cols, len);
        match self.below(5) {
            0 => low_rank,
            1 => &low_rank + &any.mul_x_power(power).unwrap(),
            _ => any,
        }
    }

    /// A product of elementary operations with entries of at most `len` coefficients.
    pub fn unimodular(&mut self, n: usize, len: usize) -> PolyMatrix {
        let (one, zero) = (Poly::one(self.field), Poly::zero(self.field));
        let mut triangle = || {
            PolyMatrix::from_fn(self.field, n, n, |i, j| {
                if j < i {
                    self.poly(len)
                } else if i == j {
                    one.clone()
                } else {
                    zero.clone()
                }
            })
            .unwrap()
        };
        &triangle() * &triangle().transpose().submatrix((0..n).rev(), 0..n).unwrap()
    }

    /// As `degenerate_poly_matrix`, often unreduced, or singular at 0 and at 1 to a high order.
    pub fn hard_poly_matrix(&mut self, rows: usize, cols: usize, len: usize) -> PolyMatrix {
        let a = self.degenerate_poly_matrix(rows, cols, len);
        let (field, style) = (self.field, self.below(4));
        let vanishing = Poly::new(field, &[0, field.neg(1), 1]);
        let diagonal = PolyMatrix::from_fn(field, cols, cols, |i, j| match self.below(3) {
            _ if i != j => Poly::zero(field),
            0 => Poly::one(field),
            _ => vanishing.mul_x_power(self.below(2) * self.below(14)).unwrap(),
        });
        match style {
            0 => &self.unimodular(rows, 2) * &a,
            1 => &(&a * &diagonal.unwrap()) * &self.unimodular(cols, 1),
            _ => a,
        }
    }

    pub fn nonsingular(&mut self, n: usize, len: usize) -> PolyMatrix {
        let mut candidates = std::iter::repeat_with(|| self.hard_poly_matrix(n, n, len.max(1)));
        candidates.find(|a| crate::naive::row_space(a).rows() == n).unwrap()
    }

    /// Zero, small, steeply rising or falling, or at the ends of the integers.
    pub fn shift(&mut self, len: usize) -> Vec<i64> {
        let style = self.below(6);
        let extremes = [i64::MIN, i64::MIN + 2, -1, 0, i64::MAX - 3, i64::MAX];
        (0..len as i64)
            .map(|j| {
                [
                    0,
                    self.below(9) as i64 - 4,
                    self.below(41) as i64,
                    1_000_000 * j,
                    -1_000_000 * j,
                    extremes[self.below(6)],
                ][style]
            })
            .collect()
    }
}
