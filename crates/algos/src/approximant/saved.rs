//! The bases that PM-Basis saves in a checkpoint, each for a range of orders.
//!
//! A range has the same basis however the orders were split, so another tuning may resume. A basis replaces those
//! within its range, which leaves about one for each level of the recursion.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::time::{Duration, Instant};

use zp_kernels::internal::binary::{
    Fingerprint, Journal, Reader, Stored, corrupt, file_size, write_all,
};
use zp_kernels::internal::control::Control;

use super::problem::Problem;
use crate::{Context, PolyMatrix, Result};

pub(super) struct SavedBases<'a> {
    journal: &'a Journal,
    context: &'a Context,
    prefix: String,
    ranges: RefCell<Vec<Range<usize>>>,
    /// The start, moved on by all work that has been saved since.
    origin: Cell<Instant>,
}

impl<'a> SavedBases<'a> {
    /// `None` without a checkpoint.
    pub fn new(problem: &Problem<'_>, shift: &[i64], context: &'a Context) -> Option<Self> {
        let journal = context.journal()?;
        let key = Fingerprint::of(&(&problem.orders, shift)).and(&Stored::from(&*problem.f));
        let prefix = format!("basis-{:032x}-", key.0);
        let range = |name: &String| {
            let (start, end) = name[prefix.len()..].split_once('-')?;
            Some(start.parse().ok()?..end.parse().ok()?)
        };
        let ranges = RefCell::new(journal.names(&prefix).iter().filter_map(range).collect());
        Some(SavedBases { journal, context, prefix, ranges, origin: Cell::new(Instant::now()) })
    }

    fn name(&self, orders: &Range<usize>) -> String {
        format!("{}{}-{}", self.prefix, orders.start, orders.end)
    }

    /// The work so far that an interruption would lose.
    pub fn unsaved(&self) -> Duration {
        self.origin.get().elapsed()
    }

    /// The basis of these `orders` for F, if it is there.
    pub fn load(&self, f: &PolyMatrix, orders: &Range<usize>) -> Result<Option<PolyMatrix>> {
        if !self.ranges.borrow().contains(orders) {
            return Ok(None);
        }
        self.context.trace("checkpoint/basis");
        self.journal.load(&self.name(orders), |file| {
            let basis = Reader::new(file, self.context)?.matrix()?.into_matrix();
            let fits = |p: &PolyMatrix| p.field() == f.field() && p.shape() == (f.rows(), f.rows());
            basis.filter(fits).ok_or_else(|| corrupt("it is no basis"))
        })
    }

    /// Saves a basis if that repays the work since there was only so much `unsaved`.
    pub fn offer(&self, basis: &PolyMatrix, orders: Range<usize>, unsaved: Duration) -> Result<()> {
        let work = self.unsaved().saturating_sub(unsaved);
        if work < self.journal.interval() {
            return Ok(());
        }
        let stored = [Stored::from(basis)];
        let bytes = file_size(&stored);
        if work < self.journal.price(bytes) {
            return Ok(());
        }
        self.journal.save(&self.name(&orders), bytes, &|out| write_all(&stored, out))?;
        let mut ranges = self.ranges.borrow_mut();
        let is_within = |old: &mut Range<usize>| orders.start <= old.start && old.end <= orders.end;
        for old in ranges.extract_if(.., is_within).filter(|old| *old != orders) {
            self.journal.remove(&self.name(&old));
        }
        ranges.push(orders);
        self.origin.set(Instant::now() - unsaved);
        Ok(())
    }
}
