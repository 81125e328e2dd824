//! Writes beside the file and then renames, so that even a crash leaves the old contents or the new.

use std::fs::File;
use std::io;
use std::path::Path;

use tempfile::NamedTempFile;

use super::contents::Contents;
use super::target::folder;
use crate::signals;

pub fn create(place: &Path, contents: Contents<'_>) -> io::Result<()> {
    finish(start(place, false)?, place, contents)?
}

/// Returns false, with nothing changed, if a new file could not stand in for `old` in every way.
pub fn replace(place: &Path, old: &File, contents: Contents<'_>) -> io::Result<bool> {
    match start(place, true) {
        Ok(new) if impersonate(new.as_file(), old, place).unwrap_or(false) => {
            // Renaming fails over a mount point, for one.
            Ok(finish(new, place, contents)?.is_ok())
        }
        _ => Ok(false),
    }
}

/// A file that an error or a signal removes.
fn start(place: &Path, is_private: bool) -> io::Result<NamedTempFile> {
    let (_held, builder) = (signals::hold(), tempfile::Builder::new());
    let new = if is_private {
        builder.tempfile_in(folder(place))?
    } else {
        builder.make_in(folder(place), |path| File::create_new(path))?
    };
    signals::remove_file(Some(new.path()));
    Ok(new)
}

/// The outcome of writing, around that of renaming.
fn finish(
    mut new: NamedTempFile,
    place: &Path,
    contents: Contents<'_>,
) -> io::Result<io::Result<()>> {
    contents(new.as_file_mut())?;
    new.as_file().sync_all()?;
    let _held = signals::hold();
    signals::remove_file(None);
    Ok(new.persist(place).map(drop).map_err(|failure| failure.error))
}

/// Gives `new` the owner and mode of `old`, and says whether nothing else tells them apart.
#[cfg(unix)]
fn impersonate(new: &File, old: &File, place: &Path) -> io::Result<bool> {
    use std::collections::BTreeMap;
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let opened = old.metadata()?;
    let is_old =
        |file: &std::fs::Metadata| (file.dev(), file.ino()) == (opened.dev(), opened.ino());
    // Whoever passed this process a descriptor of the file would go on writing to the old one.
    let descriptors = std::fs::read_dir("/dev/fd").into_iter().flatten().flatten();
    let holders =
        descriptors.filter_map(|entry| entry.path().metadata().ok()).filter(is_old).count();
    if opened.nlink() != 1 || holders > 1 || !is_old(&std::fs::symlink_metadata(place)?) {
        return Ok(false);
    }
    fchown(new, Some(opened.uid()), Some(opened.gid()))?;
    new.set_permissions(opened.permissions())?;
    // Access lists and security labels are among these.
    let attributes = |file: &File| -> io::Result<BTreeMap<_, _>> {
        let names = file.list_xattr().into_iter().flatten();
        names.map(|name| file.get_xattr(&name).map(|value| (name, value))).collect()
    };
    Ok(attributes(new)? == attributes(old)?)
}

#[cfg(not(unix))]
fn impersonate(new: &File, old: &File, _: &Path) -> io::Result<bool> {
    new.set_permissions(old.metadata()?.permissions()).map(|()| true)
}
