//! Threads, memory limit, tuning, checkpoints, progress and interruption.

use std::ffi::{c_char, c_int, c_void};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use zp_algos::Context;
use zp_kernels::internal::control::Control;

use crate::boundary::{Outcome, Status, give, guard, invalid, path, required, text};

/// The settings of computations. Threads may share one while none of them changes it.
pub struct Settings {
    context: Context,
    interrupted: Arc<AtomicBool>,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

/// Runs a job with the settings behind a handle, or with the defaults for a null one.
pub unsafe fn tracked<T>(
    handle: *const Settings,
    job: impl FnOnce(&Context) -> Outcome<T>,
) -> Outcome<T> {
    match unsafe { handle.as_ref() } {
        None => job(Context::shared()),
        Some(Settings { context, progress: None, .. }) => job(context),
        Some(Settings { context, progress: Some(report), .. }) => {
            let report = report.clone();
            context.track(move |fraction| report(fraction), job)
        }
    }
}

unsafe fn change(handle: *mut Settings, step: impl FnOnce(Context) -> Context) -> Outcome {
    required(handle, "the context")?;
    // Only this field is borrowed, as a signal handler may be reading the other.
    let context = unsafe { &mut (*handle).context };
    *context = step(context.clone());
    Ok(())
}

/// Makes a context with the defaults: one thread for each core of the caller, unless `RAYON_NUM_THREADS`
/// or `OMP_NUM_THREADS` is set, and the memory that the system has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_context_new(context: *mut *mut Settings) -> Status {
    guard(|| unsafe {
        required(context, "the output")?;
        let interrupted = Arc::new(AtomicBool::new(false));
        give(context, || {
            Box::into_raw(Box::new(Settings {
                context: Context::new().with_cancel_flag(interrupted.clone()),
                interrupted,
                progress: None,
            }))
        });
        Ok(())
    })
}

/// Frees a context, and ends the threads that `zpx_context_set_threads` gave it. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_context_free(context: *mut Settings) {
    if !context.is_null() {
        drop(unsafe { Box::from_raw(context) });
    }
}

/// Sets the most threads to use, the caller's among them. Zero means the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_context_set_threads(context: *mut Settings, threads: usize) -> Status {
    guard(|| unsafe { change(context, |context| context.with_threads(threads)) })
}

/// Makes a computation fail with `ZPX_TOO_LARGE` before zpx holds more than about `bytes` in this
/// process, all matrices included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_context_set_memory_limit(
    context: *mut Settings,
    bytes: usize,
) -> Status {
    guard(|| unsafe { change(context, |context| context.with_memory_limit(bytes)) })
}

/// Chooses algorithms by a tuning table, given as the text of its file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_context_set_tuning(
    context: *mut Settings,
    table: *const c_char,
) -> Status {
    guard(|| unsafe {
        let table = std::str::from_utf8(text(table, "the table")?).map_err(invalid)?.parse()?;
        change(context, |context| context.with_tuning_table(table))
    })
}

/// Saves the work of approximant bases, generators and the functions over Q in `folder`, and resumes from what
/// is there; null removes it. Other functions ignore it.
///
/// The calls from now on, in their order, are one job. After any interruption, the same calls give the same
/// answers, and skip the work that was saved. A call with other input or options fails with
/// `ZPX_WRONG_CHECKPOINT`, and one that cannot write with `ZPX_IO_ERROR`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_context_set_checkpoint(
    context: *mut Settings,
    folder: *const c_char,
) -> Status {
    guard(|| unsafe {
        let folder = (!folder.is_null()).then(|| path(folder)).transpose()?;
        change(context, |context| match folder {
            Some(folder) => context.with_checkpoint(folder),
            None => context.with_checkpoint_of(Context::shared()),
        })
    })
}

/// Makes computations in this context fail with `ZPX_INTERRUPTED`, until `zpx_context_resume`.
///
/// Any thread may call it, and so may a signal handler. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_context_interrupt(context: *const Settings) {
    if !context.is_null() {
        unsafe { &(*context).interrupted }.store(true, Relaxed);
    }
}

/// Undoes `zpx_context_interrupt`. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_context_resume(context: *const Settings) {
    if !context.is_null() {
        unsafe { &(*context).interrupted }.store(false, Relaxed);
    }
}

/// Makes a computation fail with `ZPX_INTERRUPTED` once `check(data)` is not zero; null removes it.
///
/// Every thread of the computation calls it often. It must be quick, and must return: no `longjmp`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_context_set_interrupt_check(
    context: *mut Settings,
    check: Option<unsafe extern "C" fn(data: *mut c_void) -> c_int>,
    data: *mut c_void,
) -> Status {
    guard(|| unsafe {
        required(context, "the context")?;
        let (flag, address) = ((*context).interrupted.clone(), data.expose_provenance());
        let is_cancelled = move || {
            flag.load(Relaxed)
                || check
                    .is_some_and(|check| check(std::ptr::with_exposed_provenance_mut(address)) != 0)
        };
        change(context, |context| context.with_cancel_check(is_cancelled))
    })
}

/// Makes each computation call `report(fraction, data)` as it advances; null removes it.
///
/// The fraction is an estimate for the whole call. It rises, and is 1 only at the end of one that succeeds. The
/// caller's thread calls it, about a thousand times at most. It must return: no `longjmp`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zpx_context_set_progress(
    context: *mut Settings,
    report: Option<unsafe extern "C" fn(fraction: f64, data: *mut c_void)>,
    data: *mut c_void,
) -> Status {
    guard(|| unsafe {
        required(context, "the context")?;
        let address = data.expose_provenance();
        (*context).progress = report.map(|report| {
            Arc::new(move |fraction| {
                report(fraction, std::ptr::with_exposed_provenance_mut(address))
            }) as _
        });
        Ok(())
    })
}
