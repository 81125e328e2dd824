//! The saved steps of a call, and when another is worth saving.
//!
//! Each is a file that is named after a hash of all that it depends on, and that appears whole or not at all. One that is
//! damaged all the same is computed again.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::context::{Context, Control};
use crate::error::{Error, Result, io_error};

/// A step is saved only if it took this many times as long as that will.
const WORK_PER_WRITE: f64 = 20.0;

/// Saves are this share of the time so far apart, within these bounds. So their number grows as a logarithm.
const SHARE_AT_RISK: f64 = 0.01;
const INTERVALS: [Duration; 2] = [Duration::from_millis(50), Duration::from_secs(300)];

/// Until then, a power cut costs less than waiting for the disk.
const LONGEST_UNSYNCED: Duration = Duration::from_secs(60);

const SUFFIX: &str = ".step";
const DRAFT: &str = "step.draft";

/// The folder of a checkpoint, while a call has it.
pub struct Journal {
    folder: PathBuf,
    job: File,
    began: Instant,
    /// For tests: every step is saved.
    is_eager: bool,
    state: Mutex<State>,
}

struct State {
    names: BTreeSet<String>,
    /// What was written so far. It starts as a guess at the speed of the disk.
    bytes: f64,
    seconds: f64,
}

impl Journal {
    pub(super) fn open(folder: &Path, job: File, context: &Context) -> Result<Journal> {
        let (mut names, failure) = (BTreeSet::new(), |cause| io_error("read", folder, &cause));
        for entry in std::fs::read_dir(folder).map_err(failure)? {
            let name = entry.map_err(failure)?.file_name();
            names.extend(name.to_str().and_then(|name| name.strip_suffix(SUFFIX)).map(Into::into));
        }
        // What an interruption left would count against a full disk.
        let _ = std::fs::remove_file(folder.join(DRAFT));
        Ok(Journal {
            folder: folder.into(),
            job,
            began: Instant::now(),
            is_eager: context.tuning().saves_every_step,
            state: Mutex::new(State { names, bytes: 1e7, seconds: 5e-3 }),
        })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Where the steps lie.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}{SUFFIX}"))
    }

    /// The least work that is worth a file.
    pub fn interval(&self) -> Duration {
        let interval = self.began.elapsed().mul_f64(SHARE_AT_RISK);
        if self.is_eager { Duration::ZERO } else { interval.clamp(INTERVALS[0], INTERVALS[1]) }
    }

    /// The least work that is worth so many bytes.
    pub fn price(&self, bytes: usize) -> Duration {
        let state = self.state();
        let seconds = WORK_PER_WRITE * bytes as f64 * state.seconds / state.bytes;
        if self.is_eager { Duration::ZERO } else { Duration::from_secs_f64(seconds) }
    }

    /// The steps whose names start so.
    pub fn names(&self, prefix: &str) -> Vec<String> {
        let state = self.state();
        let later = state.names.range(prefix.to_owned()..);
        later.take_while(|name| name.starts_with(prefix)).cloned().collect()
    }

    /// What `read` makes of a step, unless that is missing or damaged.
    pub fn load<T>(
        &self,
        name: &str,
        read: impl FnOnce(&mut BufReader<File>) -> Result<T>,
    ) -> Result<Option<T>> {
        let path = self.path(name);
        let outcome = match File::open(&path) {
            Ok(file) => read(&mut BufReader::new(file)),
            Err(cause) => Err(Error::Io(cause.kind(), cause.to_string().into())),
        };
        match outcome {
            Err(Error::BadFile(_) | Error::Io(io::ErrorKind::NotFound, _)) => {
                self.remove(name);
                Ok(None)
            }
            Err(Error::Io(kind, cause)) => {
                Err(io_error("read", &path, &io::Error::new(kind, &*cause)))
            }
            outcome => outcome.map(Some),
        }
    }

    /// Adds a step of so many `bytes`.
    pub fn save(
        &self,
        name: &str,
        bytes: usize,
        write: &dyn Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let (mut state, start) = (self.state(), Instant::now());
        let (draft, path) = (self.folder.join(DRAFT), self.path(name));
        let steps = || {
            let mut out = BufWriter::new(File::create(&draft)?);
            write(&mut out).and_then(|()| out.flush())?;
            if self.began.elapsed() > LONGEST_UNSYNCED {
                out.get_ref().sync_data().and_then(|()| self.job.sync_data())?;
            }
            std::fs::rename(&draft, &path)
        };
        if let Err(cause) = steps() {
            let _ = std::fs::remove_file(&draft);
            return Err(io_error("write the checkpoint in", &self.folder, &cause));
        }
        state.names.insert(name.into());
        // The time of a small file says nothing of a large one.
        if bytes > 1 << 20 {
            state.bytes += bytes as f64;
            state.seconds += start.elapsed().as_secs_f64();
        }
        Ok(())
    }

    /// Drops a step that is no longer needed. If it stays, it only takes room.
    pub fn remove(&self, name: &str) {
        self.state().names.remove(name);
        let _ = std::fs::remove_file(self.path(name));
    }
}
