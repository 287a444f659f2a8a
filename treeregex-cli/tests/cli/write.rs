//! What `--write` keeps of a file, and which files it refuses.

use std::fs;

use crate::Folder;

const WRITE: [&str; 5] = ["replace", "--code", "x", "y", "--write"];

fn make_read_only(folder: &Folder, name: &str) {
    let mut permissions = fs::metadata(folder.path(name)).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path(name), permissions).unwrap();
}

#[test]
fn a_read_only_file_is_changed_only_with_force() {
    let folder = Folder::with(&[("a.js", "x"), ("b.js", "x"), ("c.js", "z")]);
    make_read_only(&folder, "a.js");
    make_read_only(&folder, "c.js");
    assert_eq!(folder.run(&WRITE).is(2, "").says("a.js: it is read-only; --force").err.lines().count(), 1);
    assert_eq!([folder.read("a.js"), folder.read("b.js")], [b"x", b"y"]);
    folder.run(&[&WRITE[..], &["--force"]].concat()).is(0, "");
    assert_eq!(folder.read("a.js"), b"y");
    assert!(fs::metadata(folder.path("a.js")).unwrap().permissions().readonly());
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs setfacl and getfacl, and a temporary folder with ACLs and extended attributes"]
fn acls_and_extended_attributes_stay_as_they_were() {
    let folder = Folder::with(&[("shared.js", "x"), ("plain.js", "x"), ("locked.js", "x")]);
    let tool = |name: &str, args: &[&str]| {
        let finished = assert_cmd::Command::new(name).args(args).current_dir(&folder.0).assert().success();
        String::from_utf8(finished.get_output().stdout.clone()).unwrap()
    };
    for name in ["shared.js", "locked.js"] {
        xattr::set(folder.path(name), "user.origin", b"\0\xff").unwrap();
        tool("setfacl", &["-m", "u:12345:rw,g::r", name]);
    }
    make_read_only(&folder, "locked.js");
    tool("setfacl", &["-d", "-m", "u:54321:rwx", "."]);
    let acls = || tool("getfacl", &["shared.js", "plain.js", "locked.js"]);
    let before = acls();
    folder.run(&[&WRITE[..], &["--force"]].concat()).is(0, "");
    assert_eq!(acls(), before);
    for name in ["shared.js", "locked.js"] {
        assert_eq!(folder.read(name), b"y");
        assert_eq!(xattr::get(folder.path(name), "user.origin").unwrap().unwrap(), b"\0\xff");
    }
}
