//! Square matrices with the structure that users bring. The property tests draw them too.

use zp_algos::{Field, Poly, PolyMatrix, Result};

/// Each has an average row or column length of about the one asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Dense,
    /// L·U, with unit triangular L and U. Its inverse has n times its degree.
    Unimodular,
    /// A unimodular matrix times a dense one.
    Unreduced,
    /// Its invariant factors are rising powers of x + 1.
    Chain,
    /// The same with powers of x.
    XChain,
    /// Its determinant is a power of x.
    MonomialDet,
    CommonFactor,
    Lower,
    Tridiagonal,
    /// With ones on the diagonal, but for the last.
    Bidiagonal,
    /// The diagonal, the first row and the first column.
    Arrow,
    /// Half of all terms are in one entry.
    LongEntry,
    /// Half of all terms are in one row, and the others are not reduced.
    LongRow,
    /// The transpose of that.
    LongColumn,
    CorankOne,
    HalfRank,
}

/// Polynomials and matrices from consecutive seeds.
struct Source {
    field: Field,
    seed: u64,
}

impl Source {
    fn dense(&mut self, rows: usize, cols: usize, len: usize) -> Result<PolyMatrix> {
        self.seed = self.seed.wrapping_add(1);
        PolyMatrix::random(self.field, rows, cols, len.max(1), self.seed)
    }

    fn monic(&mut self, degree: usize) -> Result<Poly> {
        self.dense(1, 1, degree)?
            .get(0, 0)?
            .truncate(degree)
            .add(&Poly::one(self.field).mul_x_power(degree)?)
    }

    /// Monic entries of these degrees; `None` leaves a zero.
    fn with_degrees(
        &mut self,
        n: usize,
        degree: impl Fn(usize, usize) -> Option<usize>,
    ) -> Result<PolyMatrix> {
        let mut a = PolyMatrix::zero(self.field, n, n)?;
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            if let Some(degree) = degree(i, j) {
                a.set(i, j, &self.monic(degree)?)?;
            }
        }
        Ok(a)
    }

    fn unimodular(&mut self, n: usize, len: usize) -> Result<PolyMatrix> {
        let mut lower = || {
            let below = self
                .dense(n, n, len / 2)?
                .slice_entries(|i, j| 0..if j < i { usize::MAX } else { 0 });
            below.add(&PolyMatrix::identity(self.field, n)?)
        };
        lower()?.mul(&lower()?.transpose())
    }

    fn with_powers(&mut self, n: usize, len: usize, base: &[u64]) -> Result<PolyMatrix> {
        let (base, mut power) = (Poly::new(self.field, base), Poly::one(self.field));
        let mut diagonal = PolyMatrix::zero(self.field, n, n)?;
        for i in 0..n {
            while power.degree() < Some(i * len / (2 * n)) {
                power = power.mul(&base)?;
            }
            diagonal.set(i, i, &power)?;
        }
        self.unimodular(n, len / 4)?.mul(&diagonal)?.mul(&self.unimodular(n, len / 4)?)
    }
}

impl Family {
    pub const ALL: [(&str, Family); 16] = [
        ("dense", Family::Dense),
        ("unimodular", Family::Unimodular),
        ("unreduced", Family::Unreduced),
        ("chain", Family::Chain),
        ("x-chain", Family::XChain),
        ("monomial-det", Family::MonomialDet),
        ("common-factor", Family::CommonFactor),
        ("lower", Family::Lower),
        ("tridiagonal", Family::Tridiagonal),
        ("bidiagonal", Family::Bidiagonal),
        ("arrow", Family::Arrow),
        ("long-entry", Family::LongEntry),
        ("long-row", Family::LongRow),
        ("long-column", Family::LongColumn),
        ("corank-1", Family::CorankOne),
        ("half-rank", Family::HalfRank),
    ];

    /// An n×n matrix, the same for the same `seed`.
    pub fn matrix(self, field: Field, n: usize, len: usize, seed: u64) -> Result<PolyMatrix> {
        let (mut source, degree, half, less) =
            (Source { field, seed }, len.saturating_sub(1), len / 2, n.saturating_sub(1));
        let of_rank = |source: &mut Source, rank| {
            source.dense(n, rank, half)?.mul(&source.dense(rank, n, half)?)
        };
        match self {
            Family::Dense => source.dense(n, n, len),
            Family::Unimodular => source.unimodular(n, len),
            Family::Unreduced => source.unimodular(n, half)?.mul(&source.dense(n, n, half)?),
            Family::Chain => source.with_powers(n, len, &[1, 1]),
            Family::XChain => source.with_powers(n, len, &[0, 1]),
            Family::MonomialDet => {
                let unimodular = source.unimodular(n, len)?;
                unimodular.reverse(unimodular.degree().unwrap_or(0) + 1)
            }
            Family::CommonFactor => source.dense(n, n, half)?.mul_poly(&source.monic(half)?),
            Family::Lower => source.with_degrees(n, |i, j| (j <= i).then_some(degree)),
            Family::Tridiagonal => {
                source.with_degrees(n, |i, j| (i.abs_diff(j) < 2).then_some(degree))
            }
            Family::Bidiagonal => source.with_degrees(n, |i, j| {
                if j == i + 1 || (i, j) == (less, less) {
                    Some(degree)
                } else {
                    (i == j).then_some(0)
                }
            }),
            Family::Arrow => {
                source.with_degrees(n, |i, j| (i * j == 0 || i == j).then_some(degree))
            }
            Family::LongEntry => {
                source.with_degrees(n, |i, j| Some(if i + j == 0 { n * half } else { half }))
            }
            Family::LongRow => {
                let short = source.unimodular(less, half)?.mul(&source.dense(less, n, half)?)?;
                short.stack(&source.dense(n - less, n, n * half)?)
            }
            Family::LongColumn => Ok(Family::LongRow.matrix(field, n, len, seed)?.transpose()),
            Family::CorankOne => of_rank(&mut source, less),
            Family::HalfRank => of_rank(&mut source, n / 2),
        }
    }
}

/// A shift that spreads over n·`len`/2 with ties: between no shift and that of a Hermite form.
pub fn scattered_shift(n: usize, len: usize) -> Vec<i64> {
    (0..n).map(|j| (j * j * 37 % n * len / 2) as i64).collect()
}
