//! The state of the calling thread: its rounding mode and its stack.

use zp_algos::*;

use crate::inputs::contexts;

#[cfg(unix)]
#[test]
fn rounding_modes_do_not_change_a_product() -> Result<()> {
    unsafe extern "C" {
        safe fn fesetround(mode: i32) -> i32;
        safe fn fegetround() -> i32;
    }
    let first_bit = if cfg!(target_arch = "aarch64") { 22 } else { 10 };
    for (p, n) in [(65537, 40), (1048573, 40), (8388593, 96), (16777213, 96)] {
        // Sums that are multiples of p lie on the edge of a quotient.
        let a = PolyMatrix::random(Field::new(p)?, n, n, 1, 1)?;
        let (inverse, one) = (inverse_series(&a, 1)?, PolyMatrix::identity(a.field(), n)?);
        for (isa, mode) in Isa::available()
            .into_iter()
            .flat_map(|isa| [1, 2, 3].map(|mode| (isa, mode << first_bit)))
        {
            let context = Context::new().with_threads(2).with_isa(isa)?;
            assert_eq!(fesetround(mode), 0);
            let product = a.mul_with(&inverse, &context);
            assert_eq!((fegetround(), fesetround(0)), (mode, 0));
            assert!(product? == one, "modulo {p}, on {isa}, in mode {mode:#x}");
        }
    }
    Ok(())
}

/// The limit that the manual states. The eager contexts recurse to the smallest sizes.
#[test]
fn a_stack_of_128_kib_is_enough() -> Result<()> {
    let run = || {
        for (p, context) in [2, 998244353, u64::MAX - 58]
            .into_iter()
            .flat_map(|p| contexts().iter().map(move |context| (p, context)))
        {
            let field = Field::new(p)?;
            let [a, b, long] = [(12, 12, 6), (12, 3, 4), (2, 1, 3000)]
                .map(|(m, n, len)| PolyMatrix::random(field, m, n, len, 3).unwrap());
            let a = a.add(&PolyMatrix::identity(field, 12)?.mul_x_power(6)?)?;
            let forms = FormOptions::new()
                .shift((0..12).map(|j| j * j).collect::<Vec<i64>>())
                .transform(true);
            let basis = approximant_basis_with(&long, 3000, &ApproximantOptions::new(), context)?;
            assert!(basis.mul_with(&long, context)?.truncate(3000).is_zero());
            assert!(kernel_basis_with(&b, &BasisOptions::new(), context)?.mul(&b)?.is_zero());
            let found = popov_with(&a, &forms, context)?;
            assert_eq!(found.transform.unwrap().mul(&a)?, found.form);
            let det = determinant_with(&a, &DeterminantOptions::new(), context)?;
            let hermite = hermite_with(&a, &HermiteOptions::new(), context)?.form;
            let smith = smith_with(&a, &SmithOptions::new().transform(true), context)?;
            assert_eq!((determinant(&hermite)?, smith.factors.len()), (det, 12));
            let (solved, inverted) =
                (solve_with(&a, &b, &SolveOptions::new(), context)?, inverse_with(&a, context)?);
            assert_eq!(
                solved.numerator.mul_poly(&inverted.denominator)?,
                inverted.numerator.mul(&b)?.mul_poly(&solved.denominator)?
            );
        }
        Ok(())
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap()
}
