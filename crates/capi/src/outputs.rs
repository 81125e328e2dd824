//! How answers reach the caller, over a finite field and over Q alike.

use std::ffi::c_int;

use zp_algos::Context;

use crate::boundary::{Outcome, Status, give, guard, required};
use crate::context::{Settings, tracked};

/// What C sees of a matrix.
pub trait Handle {
    type Value;
    fn new(value: Self::Value) -> Self;
}

/// Writes an optional output.
pub unsafe fn hand_over<H: Handle>(out: *mut *mut H, value: Option<H::Value>) {
    if let Some(value) = value {
        unsafe { give(out, || Box::into_raw(Box::new(H::new(value)))) }
    }
}

/// Writes several of them.
pub unsafe fn hand_over_all<H: Handle, const N: usize>(
    outs: [*mut *mut H; N],
    values: Option<[H::Value; N]>,
) {
    for (out, value) in outs.into_iter().zip(values.into_iter().flatten()) {
        unsafe { hand_over(out, Some(value)) }
    }
}

/// Makes a required output. Since nothing can fail afterwards, `make` may end by writing others.
pub unsafe fn answer<H: Handle>(
    out: *mut *mut H,
    make: impl FnOnce() -> Outcome<H::Value>,
) -> Status {
    guard(|| {
        required(out, "the output")?;
        unsafe { hand_over(out, Some(make()?)) };
        Ok(())
    })
}

/// As [`answer`], for a computation in the caller's context.
pub unsafe fn compute<H: Handle>(
    out: *mut *mut H,
    settings: *const Settings,
    job: impl FnOnce(&Context) -> Outcome<H::Value>,
) -> Status {
    unsafe { answer(out, || tracked(settings, job)) }
}

/// As [`compute`], for a number.
pub unsafe fn count<T>(
    out: *mut T,
    settings: *const Settings,
    job: impl FnOnce(&Context) -> Outcome<T>,
) -> Status {
    guard(|| {
        required(out, "the output")?;
        unsafe { out.write(tracked(settings, job)?) };
        Ok(())
    })
}

/// As [`compute`], for 1 or 0.
pub unsafe fn decide(
    out: *mut c_int,
    settings: *const Settings,
    job: impl FnOnce(&Context) -> Outcome<bool>,
) -> Status {
    unsafe { count(out, settings, |context| job(context).map(c_int::from)) }
}
