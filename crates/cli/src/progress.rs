//! The line that a long run shows on a terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use indicatif::{HumanBytes, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};
use zp_algos::Context;
use zp_kernels::internal::control::restart_job;

use crate::heap::HEAP;
use crate::signals;

/// A run that ends sooner shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);
const STEPS: u64 = 1000;
const TEMPLATE: &str = "{spinner} {elapsed_precise} {bar:20} {percent:>3}%  {memory}  {prefix}";

/// The line goes when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    /// Keeps the thread that draws alive; `None` in a pipe.
    drawing: Option<Sender<()>>,
}

impl Progress {
    pub fn start() -> Progress {
        let memory = |_: &ProgressState, out: &mut dyn std::fmt::Write| {
            _ = write!(out, "{}", HumanBytes(HEAP.in_use() as u64))
        };
        let style = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
        let bar = ProgressBar::hidden().with_style(style.with_key("memory", memory));
        bar.set_length(STEPS);
        let drawing =
            std::io::stderr().is_terminal().then(mpsc::channel).and_then(|(alive, watched)| {
                let bar = bar.clone();
                let draw = move || {
                    let mut wait = DELAY;
                    while watched.recv_timeout(wait) == Err(RecvTimeoutError::Timeout)
                        && !bar.is_finished()
                    {
                        wait = TICK;
                        // Until a stage is set the run waits for input, which a person may be typing.
                        if bar.is_hidden() && !bar.prefix().is_empty() {
                            signals::erase_line(true);
                            bar.set_draw_target(ProgressDrawTarget::stderr());
                        }
                        bar.tick();
                    }
                };
                // The thread inherits the mask, which leaves signals to the main one.
                let _held = signals::hold();
                std::thread::Builder::new().spawn(draw).ok().map(|_| alive)
            });
        Progress { bar, drawing }
    }

    /// Runs `job` in a context whose progress is shown here.
    pub fn watch<T>(
        &self,
        context: &Context,
        job: impl FnOnce(&Context) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        if self.drawing.is_none() {
            return job(context);
        }
        let bar = self.bar.clone();
        context.track(move |fraction| bar.set_position((fraction * STEPS as f64) as u64), job)
    }

    /// Each stage fills the bar anew.
    pub fn set_stage(&self, stage: &'static str) {
        restart_job();
        self.bar.set_position(0);
        self.bar.set_prefix(stage);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
        signals::erase_line(false);
    }
}
