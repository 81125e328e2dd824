//! The floating-point environment of a thread: its rounding mode, traps and flags.

/// Runs `call` with rounding to nearest and no traps, and then restores the environment, flags too.
///
/// Answers do not depend on the rounding mode. But the cost models would raise a host's flags, and
/// spring its traps.
pub fn with_default_floats<T>(call: impl FnOnce() -> T) -> T {
    struct Restore(Environment);

    impl Drop for Restore {
        fn drop(&mut self) {
            exchange(self.0);
        }
    }

    // The compiler may move arithmetic past an instruction, but not out of a call.
    #[inline(never)]
    fn apart<T>(call: impl FnOnce() -> T) -> T {
        std::hint::black_box(call)()
    }

    let _restore = Restore(exchange(DEFAULT));
    apart(call)
}

/// MXCSR and nothing, or FPCR and FPSR.
type Environment = [u64; 2];

const DEFAULT: Environment = [if cfg!(target_arch = "x86_64") { 0x1f80 } else { 0 }, 0];

#[cfg(target_arch = "x86_64")]
fn exchange([new, _]: Environment) -> Environment {
    let (mut old, new) = (0u32, new as u32);
    // SAFETY: both words are valid, and the new one is the default or was read from the register.
    unsafe {
        std::arch::asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &mut old, in(reg) &new, options(nostack));
    }
    [old.into(), 0]
}

#[cfg(target_arch = "aarch64")]
fn exchange([control, status]: Environment) -> Environment {
    let (old_control, old_status);
    // SAFETY: the new values are the defaults, or were read from the registers.
    unsafe {
        std::arch::asm!(
            "mrs {}, fpcr", "mrs {}, fpsr", "msr fpcr, {}", "msr fpsr, {}",
            out(reg) old_control, out(reg) old_status, in(reg) control, in(reg) status,
            options(nostack),
        );
    }
    [old_control, old_status]
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
fn exchange(new: Environment) -> Environment {
    new
}
