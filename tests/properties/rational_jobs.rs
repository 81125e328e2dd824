//! Over Q, every routine gives the same answer by way of a cluster, and from a checkpoint.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use zp_algos::{ApproximantOptions, BasisOptions, FormOptions, HermiteOptions, SmithOptions};
use zp_rational::internal::{Cluster, Shipment, ShippedJob, merge_remainders, with_cluster};
use zp_rational::*;

use crate::checkpoints::{eager, steps};

/// It passes on only bytes, and notes the names of the work.
#[derive(Clone, Default)]
struct Loopback(Arc<Mutex<BTreeSet<String>>>);

struct Shipped(ShippedJob);

impl Cluster for Loopback {
    fn width(&self) -> usize {
        3
    }

    fn ship(&self, work: String, inputs: Vec<u8>) -> Result<Box<dyn Shipment>> {
        self.0.lock().unwrap().insert(work.split('"').nth(1).unwrap().into());
        Ok(Box::new(Shipped(ShippedJob::new(&work, &inputs, Context::shared())?)))
    }
}

impl Shipped {
    fn node(&self, start: usize, end: usize, count: usize) -> Result<Vec<u8>> {
        let middle = start + (end - start) / 3;
        if middle == start {
            return self.0.leaf(start..end, count, Context::shared());
        }
        let halves = [self.node(start, middle, count)?, self.node(middle, end, count)?];
        merge_remainders([&halves[0], &halves[1]], Context::shared())
    }
}

impl Shipment for Shipped {
    fn images(&self, primes: &[u64], receive: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let primes = Vec::from_iter(primes.iter().map(|&p| p as u32));
        primes.rchunks(2).try_for_each(|batch| receive(&self.0.images(batch, Context::shared())?))
    }

    fn remainders(&self, count: usize) -> Result<Vec<u8>> {
        self.node(0, count, count)
    }
}

type Routine = Box<dyn Fn(&Context) -> Result<String>>;

fn routines() -> Result<Vec<Routine>> {
    // The first prime divides a denominator.
    let over_prime: Rational = "1/998244353".parse()?;
    let (a, b) = (QPolyMatrix::random(3, 3, 3, 50, 1)?, QPolyMatrix::random(3, 3, 2, 9, 2)?);
    let a = a.map(|f| f.scale(&over_prime));
    let (tall, constant) = (a.submatrix(0..3, 0..2)?, QPolyMatrix::random(3, 3, 1, 50, 3)?);
    let singular = tall.mul(&b.submatrix(0..2, 0..3)?)?;
    let twice = QPolyMatrix::from_fn(6, 6, |i, j| match i % 2 == j % 2 {
        true => constant.entries()[i / 2 * 3 + j / 2].clone(),
        false => QPoly::zero(),
    })?;
    let shear = |seed| {
        let mut shear = QPolyMatrix::identity(2)?;
        shear
            .set(0, 1, QPolyMatrix::random(1, 1, 3, 99, seed)?.entries()[0].clone())
            .map(|()| shear)
    };
    let unimodular = shear(4)?.mul(&shear(5)?.transpose())?;
    macro_rules! routines {
        ($context:ident: $([$($input:ident),*] $call:expr,)*) => {
            vec![$({
                $(let $input = $input.clone();)*
                Box::new(move |$context: &Context| Ok(format!("{:?}", $call?))) as Routine
            }),*]
        };
    }
    let columns = || FormOptions::new().side(Side::Columns).shift([0, 5, 1]).transform(true);
    Ok(routines!(context:
        [a, b] a.mul_middle_with(&b, 1..3, context),
        [a] determinant_with(&a, &Default::default(), context),
        [a] adjugate_with(&a, context),
        [a] inverse_with(&a, context),
        [a, b] solve_with(&a, &b, &Default::default(), context),
        [singular] rank_with(&singular, context),
        [tall] kernel_basis_with(&tall, &BasisOptions::new().shift([4, 0, 0]), context),
        [a] approximant_basis_with(&a, vec![3, 1, 2], &ApproximantOptions::new().side(Side::Columns), context),
        [a] popov_with(&a, &columns(), context),
        [unimodular] popov_with(&unimodular, &FormOptions::new(), context),
        [singular] hermite_with(&singular, &HermiteOptions::new().lower(true), context),
        [tall] smith_with(&tall, &SmithOptions::new().transform(true), context),
        [a, b] gcd_with(&a, &b, &columns(), context),
        [a, b] divide_with(&a, &b, Side::Rows, context),
        [a, b] reduce_modulo_with(&a, &b, &columns(), context),
        [a, b] solve_series_with(&a, &b, 2..5, Side::Rows, context),
        [a, b] relation_basis_with(&a, &b, &BasisOptions::new(), context),
        [tall] interpolant_basis_with(&tall, &[[1.into()], [2.into()]], &BasisOptions::new(), context),
        [tall] unimodular_completion_with(&tall, Side::Columns, context),
        [constant] characteristic_polynomial_with(&constant, context),
        [twice] minimal_polynomial_with(&twice, context),
        [twice] frobenius_form_with(&twice, context),
    ))
}

#[test]
fn a_cluster_runs_every_kind_of_work() -> Result<()> {
    let cluster = Loopback::default();
    for routine in routines()? {
        assert_eq!(routine(&with_cluster(eager(), Box::new(cluster.clone())))?, routine(&eager())?);
    }
    let kinds = cluster.0.lock().unwrap();
    assert_eq!(kinds.len(), 20, "{kinds:?}");
    Ok(())
}

#[test]
fn each_routine_resumes_and_refuses_the_checkpoint_of_another() -> Result<()> {
    let (routines, mut earlier) = (routines()?, None::<tempfile::TempDir>);
    for (index, routine) in routines.iter().enumerate() {
        // The answer, and how many primes it took. It is cancelled after the `most`.
        let run = |context: Context, most: usize| {
            let count = Arc::new(AtomicUsize::new(0));
            let (counted, read) = (count.clone(), count.clone());
            let is_prime = |progress: zp_algos::Progress| progress.task.ends_with("over Q");
            let context = context
                .with_progress(move |it| _ = counted.fetch_add(is_prime(it).into(), Relaxed))
                .with_cancel_check(move || read.load(Relaxed) >= most);
            (routine(&context), count.load(Relaxed))
        };
        let (folder, (expected, all)) = (tempfile::tempdir().unwrap(), run(eager(), usize::MAX));
        let saving = || eager().with_checkpoint(folder.path());
        let first = match index % 2 {
            0 => saving(),
            _ => with_cluster(saving(), Box::new(Loopback::default())),
        };
        let (outcome, done) = run(first, all / 2);
        assert!(outcome == Err(Error::Cancelled) && done > 0 && !steps(folder.path()).is_empty());
        let (found, rest) = run(saving().with_threads(2), usize::MAX);
        assert!(found == expected && rest < all, "{index}: {rest} of {all}");
        assert_eq!(run(saving(), usize::MAX), (expected, 0), "{index}");
        if let Some(other) = earlier.replace(folder) {
            let outcome = routine(&eager().with_checkpoint(other.path()));
            assert!(matches!(outcome, Err(Error::WrongCheckpoint(_))), "{index}");
        }
    }
    Ok(())
}
