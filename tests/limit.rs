//! The memory limit where it bounds the total. That is one count for the process, so this is one test.

use std::sync::{Barrier, Mutex};

use zp_algos::{Context, Error, Field, MeteredAllocator, PolyMatrix, Result};

#[global_allocator]
static HEAP: MeteredAllocator = MeteredAllocator::new();

#[test]
fn what_idle_threads_keep_does_not_count() -> Result<()> {
    // Each prime has tables of its own, which are large for long entries.
    let primes = [998244353, 985661441, 943718401, 935329793, 918552577, 897581057];
    for (limit, call) in [
        (160 << 20, (|_| ((1 << 61) - 1, 32, 1024)) as fn(u64) -> (u64, usize, usize)),
        (24 << 20, |p| (p, 1, 1 << 19)),
        (3 << 20, |_| (65521, 16, 100)),
    ] {
        let (turn, all_done) = (Mutex::new(()), Barrier::new(primes.len()));
        let context = Context::new().with_threads(1).with_memory_limit(limit);
        let take_turn = |(p, n, len)| {
            let outcome = turn.lock().map(|_turn| {
                let a = PolyMatrix::random(Field::new(p)?, n, n, len, 1)?;
                a.mul_with(&a, &context).map(drop)
            });
            let outcome = outcome.unwrap();
            all_done.wait();
            outcome
        };
        std::thread::scope(|scope| {
            let threads = primes.map(|p| scope.spawn(move || take_turn(call(p))));
            threads.into_iter().try_for_each(|thread| thread.join().unwrap())
        })?;
    }

    let held = PolyMatrix::random(Field::new(97)?, 1, 1, 1 << 20, 1)?;
    let (small, context) = (held.truncate(9), Context::new().with_memory_limit(4 << 20));
    assert!(matches!(small.mul_with(&small, &context), Err(Error::OutOfMemory(_))));
    drop(held);
    small.mul_with(&small, &context).map(drop)
}
