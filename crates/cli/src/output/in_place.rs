//! Writes into a file that must stay the same file. The answer is finished elsewhere first, and then
//! copied while signals wait.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::contents::Contents;
use crate::signals;

trait Store: Read + Write + Seek {}

impl<T: Read + Write + Seek> Store for T {}

/// The whole answer, in a file that has no name, or else in memory.
struct Draft {
    store: Box<dyn Store>,
    len: u64,
}

impl Draft {
    fn new(folder: Option<&Path>, contents: Contents<'_>) -> io::Result<Draft> {
        let file = {
            // Some file systems give it a name for a moment.
            let _held = signals::hold();
            let near = folder.and_then(|folder| tempfile::tempfile_in(folder).ok());
            near.or_else(|| tempfile::tempfile().ok())
        };
        let mut store: Box<dyn Store> = match file {
            Some(file) => Box::new(file),
            None => Box::new(Cursor::new(Vec::new())),
        };
        contents(&mut store)?;
        Ok(Draft { len: store.stream_position()?, store })
    }

    /// Writes the bytes from `start` to `end` where the file stands.
    fn copy(&mut self, start: u64, end: u64, mut file: &File) -> io::Result<()> {
        self.store.seek(SeekFrom::Start(start))?;
        let part = (&mut self.store).take(end - start);
        io::copy(&mut io::BufReader::with_capacity(1 << 18, part), &mut file).map(drop)
    }
}

/// Replaces all that follows the place where the file stands. A draft is tried in `folder` first.
pub fn overwrite(mut file: &File, folder: Option<&Path>, contents: Contents<'_>) -> io::Result<()> {
    let mut draft = Draft::new(folder, contents)?;
    let (_held, start, old_len) =
        (signals::hold(), file.stream_position()?, file.metadata()?.len());
    let overlap = old_len.saturating_sub(start).min(draft.len);
    // What needs new space goes first, so that a full disk leaves the old contents.
    file.seek(SeekFrom::Start(start + overlap))?;
    let extended = draft.copy(overlap, draft.len, file);
    file.seek(SeekFrom::Start(start))?;
    extended.inspect_err(|_| _ = file.set_len(old_len))?;
    draft.copy(0, overlap, file).map_err(|error| match file.set_len(start) {
        Ok(()) => io::Error::new(error.kind(), format!("{error}; the old contents are lost")),
        Err(_) => error,
    })?;
    let end = file.seek(SeekFrom::Start(start + draft.len))?;
    file.set_len(end)?;
    file.sync_all()
}

pub fn append(mut file: &File, contents: Contents<'_>) -> io::Result<()> {
    let mut draft = Draft::new(None, contents)?;
    let (_held, old_len) = (signals::hold(), file.metadata()?.len());
    let copied = draft.copy(0, draft.len, file);
    // What this process added is taken back, unless another has written to the file after it.
    if copied.is_err() && file.metadata()?.len() == file.stream_position()? {
        file.set_len(old_len)?;
    }
    copied
}
