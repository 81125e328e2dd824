//! Hashes that tell the inputs of jobs apart. Checkpoints are named by them, so they must never change.

use serde::Serialize;
use twox_hash::XxHash3_128;

use super::stored::Stored;
use crate::selection::with_element;
use crate::storage::{Element, Run};

/// A hash of 128 bits. It guards against mistakes, and not against forgery.
#[derive(Clone, Copy, Default)]
pub struct Fingerprint(pub u128);

fn hash(numbers: &[u128]) -> u128 {
    XxHash3_128::oneshot(bytemuck::cast_slice(numbers))
}

impl Fingerprint {
    /// That of a value, by its JSON.
    pub fn of(value: &impl Serialize) -> Fingerprint {
        let json = serde_json::to_vec(value).expect("options have no maps");
        Fingerprint(XxHash3_128::oneshot(&json))
    }

    /// That of the entries of a block with this first row and column. Those of the blocks of a matrix add up to its own.
    pub fn of_block(block: &Stored<'_>, (top, left): (usize, usize)) -> Fingerprint {
        with_element!(block.matrix.field(), |E| {
            let (a, mut aligned, mut sum) = (block.matrix.operand::<E>(), Vec::new(), 0u128);
            for (index, &span) in a.spans.iter().enumerate().filter(|(_, span)| span.len > 0) {
                let words = if E::PER_WORD == 1 {
                    &a.words[span.range()]
                } else {
                    aligned.clear();
                    aligned.resize(E::words_for(span.len), 0);
                    E::place(&mut aligned, 0, Run { words: a.words, span });
                    &aligned
                };
                let place =
                    ((top + index / a.cols) as u128) << 64 | (left + index % a.cols) as u128;
                let entry = XxHash3_128::oneshot(bytemuck::cast_slice(words));
                sum = sum.wrapping_add(hash(&[place, entry]));
            }
            Fingerprint(sum)
        })
    }

    /// This one, followed by a matrix.
    #[must_use]
    pub fn and(self, a: &Stored<'_>) -> Fingerprint {
        let frame = Fingerprint::of(&(a.ring.numbers(), a.shape()));
        Fingerprint(hash(&[self.0, frame.0, Fingerprint::of_block(a, (0, 0)).0]))
    }
}
