//! Which job the folder of a checkpoint belongs to.
//!
//! Its file `job` is text in lines of 80 bytes: a title, and then the identity of each call in turn. Whoever runs a call
//! holds a lock on that file.

use std::fs::{File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::context::{Context, Control};
use super::journal::Journal;
use crate::error::{Error, Result, io_error};

const TITLE: &str = "zpx checkpoint, format 1";
const LINE: usize = 80;
/// The line of a call that has no answer. Any other may take its place, so that a mistake can be corrected.
const FAILED: &str = "failed";

/// A process that was killed keeps its lock until its memory is freed.
const PATIENCE: Duration = Duration::from_secs(5);

pub(super) enum Saving {
    Ready(Checkpoint),
    /// Within a call.
    Claimed(Journal),
}

pub(super) struct Checkpoint {
    folder: PathBuf,
    /// The calls that have ended for good.
    calls: AtomicU64,
}

/// The right to the folder, for one call.
pub(super) struct Claim<'a> {
    checkpoint: &'a Checkpoint,
    job: File,
}

fn padded(text: &str) -> Vec<u8> {
    format!("{text:<0$.0$}\n", LINE - 1).into_bytes()
}

/// A full disk may have cut it short.
fn read_line(mut job: &File, index: u64) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    job.seek(SeekFrom::Start(index * LINE as u64))?;
    job.take(LINE as u64).read_to_end(&mut line).map(|_| line)
}

fn write_line(mut job: &File, index: u64, line: &[u8]) -> io::Result<()> {
    job.seek(SeekFrom::Start(index * LINE as u64)).and_then(|_| job.write_all(line))
}

fn refusal(folder: &Path, cause: &str) -> Error {
    Error::WrongCheckpoint(format!("the checkpoint in {} {cause}", folder.display()).into())
}

impl Checkpoint {
    pub fn new(folder: PathBuf) -> Checkpoint {
        Checkpoint { folder, calls: AtomicU64::new(0) }
    }

    pub fn claim(
        &self,
        operation: &str,
        identity: u128,
        context: &Context,
    ) -> Result<(Claim<'_>, Journal)> {
        let (folder, path) = (&self.folder, self.folder.join("job"));
        std::fs::create_dir_all(folder).map_err(|cause| io_error("create", folder, &cause))?;
        let failure = |cause: io::Error| io_error("write", &path, &cause);
        let job = File::options().read(true).write(true).create(true).truncate(false).open(&path);
        let job = job.map_err(failure)?;
        self.lock(&job, context)?;
        let (title, found) = (padded(TITLE), read_line(&job, 0).map_err(failure)?);
        if !title.starts_with(&found) {
            return Err(refusal(folder, "is damaged or from a later release, or no checkpoint"));
        } else if found.len() < LINE {
            write_line(&job, 0, &title).map_err(failure)?;
        }
        let (index, line) =
            (1 + self.calls.load(Relaxed), padded(&format!("{identity:032x} {operation}")));
        let found = read_line(&job, index).map_err(failure)?;
        if found.len() < LINE || found == padded(FAILED) {
            write_line(&job, index, &line).map_err(failure)?;
        } else if found != line {
            let earlier = String::from_utf8_lossy(&found[33..]);
            let cause = format!(
                "is of another job ({}, with other input or options); remove it or name another folder",
                earlier.trim_end()
            );
            return Err(refusal(folder, &cause));
        }
        // The title must outlast a power cut if any step does.
        let journal = Journal::open(folder, job.try_clone().map_err(failure)?, context)?;
        Ok((Claim { checkpoint: self, job }, journal))
    }

    fn lock(&self, job: &File, context: &Context) -> Result<()> {
        let start = Instant::now();
        // Some file systems of clusters have no locks. Checksums then still guard the answer.
        while let Err(TryLockError::WouldBlock) = job.try_lock() {
            context.check_cancelled()?;
            if start.elapsed() > PATIENCE {
                return Err(refusal(&self.folder, "is in use by another job"));
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        Ok(())
    }
}

impl Claim<'_> {
    /// A call that was interrupted keeps its place, so that the next one resumes it.
    pub fn end(self, error: Option<&Error>) {
        if !matches!(error, Some(Error::Cancelled | Error::Io(..) | Error::OutOfMemory(_))) {
            let index = 1 + self.checkpoint.calls.fetch_add(1, Relaxed);
            if error.is_some() {
                // The error of the call matters more.
                let _ = write_line(&self.job, index, &padded(FAILED));
            }
        }
        // A child of a fork may still have the file open.
        let _ = self.job.unlock();
    }
}
