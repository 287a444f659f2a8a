//! Replacing a file in one step.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::error::Error;

/// Gives the file at `path` the bytes `new`, if it still has the bytes `old`.
///
/// The new file is complete on disk before it takes the old one's name, so a
/// kill leaves one or the other. Symbolic links go on leading to it.
pub fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<(), Error> {
    let path = path.canonicalize()?;
    let metadata = fs::metadata(&path)?;
    if !metadata.is_file() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "only a regular file can be replaced").into());
    }
    let mut file = tempfile::Builder::new().prefix(".treeregex-").tempfile_in(path.parent().unwrap_or(&path))?;
    file.write_all(new)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only some users may give a file away. The others can at least keep its group.
        _ = fchown(file.as_file(), Some(metadata.uid()), Some(metadata.gid()))
            .or_else(|_| fchown(file.as_file(), None, Some(metadata.gid())));
    }
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    if fs::read(&path)? != old {
        return Err(Error::ChangedMeanwhile);
    }
    file.persist(&path).map_err(|refusal| refusal.error)?;
    Ok(())
}

#[test]
fn a_file_that_changed_since_it_was_read_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.js");
    fs::write(&path, "theirs").unwrap();
    assert!(matches!(replace(&path, b"old", b"ours"), Err(Error::ChangedMeanwhile)));
    assert_eq!(fs::read(&path).unwrap(), b"theirs");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
