//! Products modulo a prime below 2³¹ for which a large power of two divides p + 1, such as 2³¹ − 1.
//!
//! The roots of x^N + 1 then lie on the unit circle of GF(p²), in conjugate pairs. So it splits over GF(p) into
//! trinomials, down to degree 2, and one transform modulo p replaces two or three modulo other primes. Each
//! level takes a product and three sums for two words.

mod butterflies;
mod leaves;
mod plan;
mod stages;
mod traces;

pub(crate) use plan::Plan;
