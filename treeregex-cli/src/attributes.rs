//! Gives a new file the owner, permissions and extended attributes of an old one.

use std::fs::File;
#[cfg(unix)]
use std::{ffi::OsString, io};

use crate::error::CommandError;

#[cfg(not(unix))]
pub fn copy(old: &File, new: &File) -> Result<(), CommandError> {
    Ok(new.set_permissions(old.metadata()?.permissions())?)
}

#[cfg(unix)]
pub fn copy(old: &File, new: &File) -> Result<(), CommandError> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let metadata = old.metadata()?;
    // Only some users may give a file away. The others can at least keep its group.
    _ = fchown(new, Some(metadata.uid()), Some(metadata.gid())).or_else(|_| fchown(new, None, Some(metadata.gid())));
    copy_extended(old, new)?;
    Ok(new.set_permissions(metadata.permissions())?)
}

/// On Linux a file's ACL is this attribute.
#[cfg(unix)]
const ACL: &str = "system.posix_acl_access";
/// The kernel keeps these itself, as checksums of the content.
#[cfg(unix)]
const CHECKSUMS: [&str; 2] = ["security.ima", "security.evm"];

#[cfg(unix)]
fn copy_extended(old: &File, new: &File) -> Result<(), CommandError> {
    use xattr::FileExt;

    let mut wanted = names(old)?;
    // The ACL may take away the permission to set the others.
    wanted.sort_by_key(|name| name == ACL);
    // A new file inherits an ACL from its folder.
    if !wanted.iter().any(|name| name == ACL) && names(new)?.iter().any(|name| name == ACL) {
        new.remove_xattr(ACL).map_err(|cause| CommandError::Attribute { name: ACL.into(), cause })?;
    }
    for name in wanted {
        let copy = || match old.get_xattr(&name)? {
            // To set a security label can be forbidden, even if it is the one that the file has.
            Some(value) if new.get_xattr(&name)?.as_ref() != Some(&value) => new.set_xattr(&name, &value),
            _ => Ok(()),
        };
        copy().map_err(|cause| CommandError::Attribute { name, cause })?;
    }
    Ok(())
}

#[cfg(unix)]
fn names(file: &File) -> io::Result<Vec<OsString>> {
    match xattr::FileExt::list_xattr(file) {
        Ok(names) => Ok(names.filter(|name| !CHECKSUMS.iter().any(|checksum| name == checksum)).collect()),
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
        Err(error) => Err(error),
    }
}
