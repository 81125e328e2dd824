//! Checkpoints of bases, and the folder that every checkpoint has.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use proptest::prelude::*;
use zp_algos::*;
use zp_kernels::internal::control::Control;
use zp_kernels::internal::measure::Tuning;
use zp_rational::QPolyMatrix;

use crate::inputs::{contexts, inputs, seeded};

pub fn eager() -> Context {
    Context::new().with_threads(1).with_tuning(Tuning::eager())
}

pub fn steps(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension() == Some("step".as_ref())).collect()
}

/// A context that counts the starts of an `algorithm`, and is cancelled once they exceed `most`.
fn counting(context: Context, algorithm: &'static str, most: usize) -> (Context, Arc<AtomicUsize>) {
    let count = Arc::new(AtomicUsize::new(0));
    let (counted, read) = (count.clone(), count.clone());
    let context = context
        .with_trace(move |name| _ = counted.fetch_add(usize::from(name == algorithm), Relaxed))
        .with_cancel_check(move || read.load(Relaxed) > most);
    (context, count)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_basis_resumes_in_any_context(mut x in inputs(), m in 1..6usize, n in 1..5usize, order in 1..50usize) {
        let (f, shift) = (x.degenerate_poly_matrix(m, n, order), x.shift(m));
        let orders = Vec::from_iter((0..n).map(|_| order - x.below(2) * x.below(order)));
        let (form, is_generator) = ([BasisForm::Popov, BasisForm::WeakPopov][x.below(2)], x.below(2) == 0);
        let job = |context: &Context| match is_generator {
            true => minimal_generator_with(&f, order, &BasisOptions::new().shift(shift.clone()).form(form), context),
            false => approximant_basis_with(&f, &orders[..], &ApproximantOptions::new().shift(shift.clone()).form(form), context),
        };
        let (expected, folder) = (job(Context::shared())?, tempfile::tempdir()?);
        for _ in 0..3 {
            let (context, _) = counting(eager(), "approximant/m-basis", x.below(order / 2));
            let outcome = job(&context.with_checkpoint(folder.path()));
            prop_assert!(outcome == Err(Error::Cancelled) || outcome? == expected);
        }
        let context = contexts()[x.below(contexts().len())].clone();
        prop_assert_eq!(job(&context.with_checkpoint(folder.path()))?, expected);
    }
}

fn series() -> PolyMatrix {
    PolyMatrix::random(Field::new(97).unwrap(), 4, 2, 64, 1).unwrap()
}

fn basis(context: &Context) -> Result<PolyMatrix> {
    approximant_basis_with(&series(), 64, &ApproximantOptions::new(), context)
}

/// How many base cases a run has. It is cancelled after the `most`.
fn base_cases(folder: &Path, most: usize) -> usize {
    let (context, count) = counting(eager(), "approximant/m-basis", most);
    match basis(&context.with_checkpoint(folder)) {
        Err(error) => assert_eq!((error, count.load(Relaxed)), (Error::Cancelled, most + 1)),
        found => assert_eq!(found, basis(Context::shared())),
    }
    count.load(Relaxed)
}

#[test]
fn saved_work_is_skipped_and_damaged_work_is_done_again() {
    let folder = tempfile::tempdir().unwrap();
    let folder = &folder.path().join("new/folder");
    assert_eq!(base_cases(folder, 41), 42);
    assert!(steps(folder).len() <= 4);
    assert!((22..=23).contains(&base_cases(folder, 99)));
    assert_eq!(base_cases(folder, 99), 0);
    let [step] = &steps(folder)[..] else { panic!("the answer replaces its parts") };
    let whole = std::fs::read(step).unwrap();
    for damaged in [&whole[..whole.len() / 2], &[&whole[..200], b"?", &whole[201..]].concat(), b""]
    {
        std::fs::write(step, damaged).unwrap();
        assert_eq!(base_cases(folder, 99), 64);
    }
}

#[test]
fn another_job_is_refused_and_changes_nothing() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    base_cases(folder.path(), 31);
    let (f, context, options) =
        (series(), || eager().with_checkpoint(folder.path()), ApproximantOptions::new);
    let mut changed = f.clone();
    changed.set(3, 1, &f.get(3, 1)?.add(&Poly::one(f.field()).mul_x_power(99)?)?)?;
    let larger_field =
        PolyMatrix::from_entries(Field::new(101)?, 4, 2, f.entries().map(Vec::from_iter))?;
    for outcome in [
        approximant_basis_with(&changed, 64, &options(), &context()),
        approximant_basis_with(&larger_field, 64, &options(), &context()),
        approximant_basis_with(&f, 65, &options(), &context()),
        approximant_basis_with(&f, 64, &options().shift([0, 0, 0, 1]), &context()),
        approximant_basis_with(&f, 64, &options().form(BasisForm::Popov), &context()),
        approximant_basis_with(&f.transpose(), 64, &options().side(Side::Columns), &context()),
        minimal_generator_with(&f, 64, &BasisOptions::new(), &context()),
    ] {
        assert!(matches!(outcome, Err(Error::WrongCheckpoint(_))));
    }
    assert!(base_cases(folder.path(), 99) <= 33);
    std::fs::write(folder.path().join("job"), "notes").unwrap();
    assert!(matches!(basis(&context()), Err(Error::WrongCheckpoint(_))));
    assert_eq!(std::fs::read(folder.path().join("job")).unwrap(), b"notes");
    Ok(())
}

#[test]
fn a_mistake_can_be_corrected_and_a_full_disk_emptied() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let (folder, mistake) = (folder.path(), ApproximantOptions::new().shift([1]));
    let outcome = approximant_basis_with(&series(), 64, &mistake, &eager().with_checkpoint(folder));
    assert!(matches!(outcome, Err(Error::WrongLength { .. })));
    // The disk fills up in the middle of the run.
    let (draft, count) = (folder.join("step.draft"), AtomicUsize::new(0));
    let context = eager().with_checkpoint(folder).with_trace(move |name| {
        if name == "approximant/m-basis" && count.fetch_add(1, Relaxed) == 40 {
            std::os::unix::fs::symlink("/dev/full", &draft).unwrap();
        }
    });
    assert!(matches!(basis(&context), Err(Error::Io(ErrorKind::StorageFull, _))));
    let (context, count) = counting(context, "approximant/m-basis", 99);
    assert_eq!((basis(&context)?, count.load(Relaxed)), (basis(Context::shared())?, 24));
    // It may also have cut a line short.
    for len in [0, 7, 80, 90] {
        std::fs::File::options()
            .write(true)
            .open(folder.join("job"))
            .unwrap()
            .set_len(len)
            .unwrap();
        assert_eq!(base_cases(folder, 99), 0);
    }
    Ok(())
}

#[test]
fn a_folder_in_use_is_waited_for() {
    let folder = tempfile::tempdir().unwrap();
    let job = std::fs::File::create(folder.path().join("job")).unwrap();
    job.lock().unwrap();
    let impatient = eager().with_cancel_check(|| true).with_checkpoint(folder.path());
    assert_eq!(basis(&impatient), Err(Error::Cancelled));
    assert_eq!(job.metadata().unwrap().len(), 0);
    let patient =
        eager().with_checkpoint(folder.path()).with_cancel_check(move || job.unlock().is_err());
    assert!(basis(&patient).is_ok());
}

#[test]
fn a_released_checkpoint_resumes() -> Result<()> {
    let released = concat!(env!("CARGO_MANIFEST_DIR"), "/data/checkpoint-format-1");
    let folder = tempfile::tempdir().unwrap();
    for entry in std::fs::read_dir(released).unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    let (before, q) = (steps(folder.path()).len(), QPolyMatrix::random(3, 3, 2, 20, 1)?);
    let bits = PolyMatrix::random(Field::new(2)?, 3, 2, 99, 1)?;
    let options = ApproximantOptions::new().shift([0, 1, 2]).form(BasisForm::Popov);
    let job = |context: &Context| {
        let determinant = zp_rational::determinant_with(&q, &DeterminantOptions::new(), context)?;
        Result::Ok((
            basis(context)?,
            approximant_basis_with(&bits, 99, &options, context)?,
            determinant,
        ))
    };
    assert_eq!(job(&eager().with_checkpoint(folder.path()))?, job(Context::shared())?);
    assert_eq!(steps(folder.path()).len(), before, "a step was not recognised");
    Ok(())
}
