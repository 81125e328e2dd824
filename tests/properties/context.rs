//! Limits, progress, cancellation and threads.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use zp_algos::*;
use zp_rational::QPolyMatrix;

use crate::naive;

fn sample() -> PolyMatrix {
    PolyMatrix::random(Field::new(97).unwrap(), 6, 3, 200, 1).unwrap()
}

#[test]
fn progress_rises_to_the_order() -> Result<(), Error> {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let sink = reports.clone();
    let context = Context::new()
        .with_progress(move |progress| sink.lock().unwrap().push((progress.done, progress.total)));
    approximant_basis_with(&sample(), 200, &ApproximantOptions::new(), &context)?;
    let reports = reports.lock().unwrap();
    assert!(reports.len() > 1 && reports.is_sorted());
    assert_eq!(reports.last(), Some(&(200, 200)));
    Ok(())
}

fn fractions<T>(context: &Context, job: impl FnOnce(&Context) -> Result<T>) -> Vec<f64> {
    let (sender, receiver) = std::sync::mpsc::channel();
    let caller = std::thread::current().id();
    let report = move |fraction| {
        assert_eq!(std::thread::current().id(), caller);
        sender.send(fraction).unwrap();
    };
    _ = context.track(report, job);
    receiver.try_iter().collect()
}

#[test]
fn a_whole_job_rises_once_to_its_end() -> Result<(), Error> {
    let (a, tall) = (PolyMatrix::random(Field::new(97)?, 16, 16, 200, 1)?, sample());
    let q = QPolyMatrix::random(8, 8, 3, 100, 1)?;
    for context in [1, 2].map(|threads| Context::new().with_threads(threads)) {
        for seen in [
            fractions(&context, |c| {
                approximant_basis_with(&tall, 2000, &ApproximantOptions::new(), c)
            }),
            fractions(&context, |c| kernel_basis_with(&tall, &BasisOptions::new(), c)),
            fractions(&context, |c| determinant_with(&a, &DeterminantOptions::new(), c)),
            fractions(&context, |c| hermite_with(&a, &HermiteOptions::new(), c)),
            fractions(&context, |c| inverse_with(&a, c)),
            fractions(&context, |c| zp_rational::adjugate_with(&q, c)),
        ] {
            assert!(seen.is_sorted_by(|a, b| a < b) && seen[0] > 0.0, "{seen:?}");
            assert_eq!(seen.last(), Some(&1.0));
            // A helper may take any share of the steps.
            assert!(seen.len() > 3 || context.threads() > 1, "{seen:?}");
        }
    }
    Ok(())
}

#[test]
fn a_job_that_fails_is_never_done() {
    let job = |c: &Context| approximant_basis_with(&sample(), 200, &ApproximantOptions::new(), c);
    assert!(!fractions(&Context::new().with_cancel_check(|| true), job).contains(&1.0));
}

#[test]
fn a_computation_stops_when_cancelled_midway() {
    let flag = Arc::new(AtomicBool::new(false));
    let context = Context::new()
        .with_cancel_flag(flag.clone())
        .with_progress(move |progress| flag.store(progress.done > 50, Ordering::Relaxed));
    assert_eq!(
        approximant_basis_with(&sample(), 200, &ApproximantOptions::new(), &context),
        Err(Error::Cancelled)
    );
}

#[test]
fn the_memory_limit_refuses_a_large_product() {
    let (a, context) = (sample(), Context::new().with_memory_limit(10_000));
    assert!(
        matches!(a.mul_with(&a.transpose(), &context), Err(Error::OutOfMemory(bytes)) if bytes > 10_000)
    );
}

#[test]
fn a_missing_instruction_set_is_refused() {
    let missing = if Isa::available().contains(&Isa::Neon) { Isa::Avx2 } else { Isa::Neon };
    assert_eq!(Context::new().with_isa(missing).err(), Some(Error::UnsupportedIsa(missing)));
}

#[test]
fn different_fields_work_side_by_side() {
    std::thread::scope(|scope| {
        for p in [2, 65521, 998244353, 18446744073709551557] {
            scope.spawn(move || {
                let a = PolyMatrix::random(Field::new(p).unwrap(), 12, 12, 60, p).unwrap();
                let expected = naive::product(&a, &a);
                (0..10).for_each(|_| assert_eq!(&a * &a, expected));
            });
        }
    });
}

#[test]
fn absurd_sizes_are_refused_at_once() {
    let (a, field) = (sample(), sample().field());
    assert!(matches!(PolyMatrix::zero(field, 1_000_000_000, 0), Err(Error::TooLarge { .. })));
    assert!(matches!(PolyMatrix::random(field, 1, 1, usize::MAX, 0), Err(Error::OutOfMemory(_))));
    assert!(matches!(a.mul_x_power(99_999_999_999_999), Err(Error::OutOfMemory(_))));
    assert!(matches!(
        zp_algos::approximant_basis(&a, 1_000_000_000_000),
        Err(Error::OutOfMemory(_))
    ));
}
