//! Where a path leads.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// Linux gives up after as many.
const MOST_LINKS: usize = 40;

pub enum Target {
    /// One that this process inherited, as for `/dev/stdout`. Opening its file anew would lose the
    /// position, and the wish to append.
    Descriptor(File),
    /// The name at the end of any symbolic links. It need not exist.
    Place(PathBuf),
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Target> {
        let mut place = path.to_owned();
        for _ in 0..MOST_LINKS {
            if let Some(file) = descriptor(&place) {
                return file.map(Target::Descriptor);
            }
            // A link there leads to an open file, whatever name it shows.
            if fs::canonicalize(folder(&place)).is_ok_and(|folder| folder.starts_with("/proc")) {
                break;
            }
            match fs::read_link(&place) {
                Ok(link) => place = folder(&place).join(link),
                Err(_) => break,
            }
        }
        let last = place.as_os_str().as_encoded_bytes().rsplit(|&byte| byte == b'/').next();
        if matches!(last, Some(b"" | b"." | b"..")) {
            return Err(ErrorKind::IsADirectory.into());
        }
        Ok(Target::Place(place))
    }
}

pub fn folder(place: &Path) -> &Path {
    place.parent().filter(|&parent| parent != "").unwrap_or(Path::new("."))
}

#[cfg(unix)]
fn descriptor(place: &Path) -> Option<io::Result<File>> {
    let number = place.file_name()?.to_str()?.parse().ok().filter(|&number| number >= 0)?;
    let folder = fs::canonicalize(folder(place)).ok()?;
    let is_folder = |own: &&str| fs::canonicalize(own).is_ok_and(|own| own == folder);
    ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().find(is_folder)?;
    Some(fs::symlink_metadata(place).and_then(|_| {
        // SAFETY: the descriptor has an entry and so is open, and nothing in this process closes it.
        #[allow(unsafe_code)]
        let open = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
        open.try_clone_to_owned().map(File::from)
    }))
}

/// Whether every write to the file goes to its end.
#[cfg(unix)]
pub fn appends(file: &File) -> bool {
    // SAFETY: this only reads the flags of an open descriptor.
    #[allow(unsafe_code)]
    let flags = unsafe { libc::fcntl(std::os::fd::AsRawFd::as_raw_fd(file), libc::F_GETFL) };
    flags & libc::O_APPEND != 0
}

#[cfg(not(unix))]
pub fn appends(_: &File) -> bool {
    false
}

#[cfg(not(unix))]
fn descriptor(_: &Path) -> Option<io::Result<File>> {
    None
}
