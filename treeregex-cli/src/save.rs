//! Atomic replacement of a file: write a temporary one beside it, sync, and rename.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::attributes;
use crate::error::CommandError;

/// To rename over a file takes no permission on the file itself, so that is checked here.
pub fn check_is_writable(path: &Path) -> Result<(), CommandError> {
    let metadata = fs::metadata(path)?;
    // Root can open any file, and for other users the mode is not all that counts.
    let is_denied = || {
        let opened = fs::OpenOptions::new().write(true).open(path);
        opened.is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
    };
    if metadata.permissions().readonly() || (metadata.is_file() && is_denied()) {
        Err(CommandError::ReadOnly)
    } else {
        Ok(())
    }
}

/// Gives the file at `path`, which is no link, the bytes `new`, if it still has the bytes `old`.
///
/// The new file is complete on disk before it takes the old one's name, so a
/// kill leaves one or the other. Symbolic links go on leading to it.
pub fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<(), CommandError> {
    if !fs::symlink_metadata(path)?.is_file() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "only a regular file can be replaced").into());
    }
    let mut file = tempfile::Builder::new().prefix(".treeregex-").tempfile_in(path.parent().unwrap_or(path))?;
    file.write_all(new)?;
    attributes::copy(&fs::File::open(path)?, file.as_file())?;
    file.as_file().sync_all()?;
    if fs::read(path)? != old {
        return Err(CommandError::ChangedMeanwhile);
    }
    file.persist(path).map_err(|refusal| refusal.error)?;
    Ok(())
}

#[test]
fn a_file_that_changed_since_it_was_read_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.js");
    fs::write(&path, "theirs").unwrap();
    assert!(matches!(replace(&path, b"old", b"ours"), Err(CommandError::ChangedMeanwhile)));
    assert_eq!(fs::read(&path).unwrap(), b"theirs");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
