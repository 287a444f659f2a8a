//! What `replace` prints and writes.

use std::fs;
use std::path::PathBuf;

use crate::Folder;

#[test]
fn standard_input_comes_back_with_nothing_added() {
    let folder = Folder::with(&[]);
    folder
        .pipe("y = add(a, b) * 2", &["replace", "-l", "js", "--code", "add(%a, %b)", "%a + %b"])
        .is(0, "y = (a + b) * 2");
    folder.pipe("y", &["replace", "-l", "js", "--code", "-%x", "%x"]).is(1, "y");
    folder.pipe("a (%(%1%),(%2%)%)\n", &["replace", "(%@a,@b%)", "(%$b,$a%)"]).is(0, "a (%(%2%),(%1%)%)\n");
    folder.pipe("a  ==  b\r\n", &["replace", "-l", "js", "(%@a == @b%)", "($a ===\n$b)"]).is(0, "(a ===\r\nb)\r\n");
    folder.pipe("y", &["replace", "--write", "@", ""]).is(2, "").says("--write needs a path");
}

#[test]
fn without_write_it_prints_a_diff_and_changes_nothing() {
    let folder = Folder::with(&[("a.js", "1\n2\n3\n4\nf()")]);
    let diff = "--- a/a.js\n+++ b/a.js\n@@ -2,4 +2,4 @@\n 2\n 3\n 4\n-f()\n\\ No newline at end of file\n+g()\n\\ No newline at end of file\n";
    folder.run(&["replace", "--code", "f()", "g()", "./a.js"]).is(0, diff);
    assert_eq!(folder.read("a.js"), b"1\n2\n3\n4\nf()");
}

#[test]
#[ignore = "needs git"]
fn git_applies_the_diff() {
    let files: [(&str, &[u8]); 6] = [
        ("a b.js", b"f();\r\nx;\r\n"),
        ("sub/\"é\".js", b"x;\rf();\n// \xe9\n"),
        ("empty.js", b"f();\n"),
        ("mark.js", b"\xef\xbb\xbff();\nx"),
        ("wide.js", b"\xff\xfex\0;\0\n\0f\0(\0)\0;\0\n\0"),
        ("long.js", b"f();\n1\n2\n3\n4\n5\n6\n7\n8\n9;\nf();\n"),
    ];
    let [patched, written] = [(); 2].map(|()| Folder::with(&[]));
    files.iter().for_each(|(name, bytes)| [&patched, &written].iter().for_each(|folder| folder.write(name, bytes)));
    let diff = patched.run(&["replace", "--code", "f();", "", patched.0.path().to_str().unwrap()]).bytes;
    assert_cmd::Command::new("git").arg("apply").current_dir(&patched.0).write_stdin(diff).assert().success();
    written.run(&["replace", "--code", "f();", "", "--write"]).is(0, "");
    for (name, old) in files {
        assert!(patched.read(name) == written.read(name) && written.read(name) != old, "{name}");
    }
}

#[test]
fn a_file_that_would_break_is_left_and_the_others_are_written() {
    let folder = Folder::with(&[("a.js", "x = 1;\ny = 2 * f();"), ("b.js", "f();\nx;")]);
    folder
        .run(&["replace", "--code", "f()", "", "--write"])
        .is(2, "")
        .says("a.js:2:9: the result would have a syntax error");
    assert_eq!((folder.read("a.js"), folder.read("b.js")), (b"x = 1;\ny = 2 * f();".into(), b"x;".into()));
}

#[test]
fn a_syntax_error_quotes_the_change_and_not_the_line_where_the_parser_gave_up() {
    let folder = Folder::with(&[("a.js", "function g() {\n  let y = [\n    1,\n    f(),\n  ];\n}\n")]);
    folder.run(&["replace", "--code", "f()", "h(} = ("]).is(2, "").says("syntax error in `h(} = (,`");
}

#[cfg(unix)]
#[test]
fn permissions_and_links_stay_and_each_file_is_written_once() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let folder = Folder::with(&[("real.js", "f(1)"), ("same.js", "f(f)"), ("other.js", "g()")]);
    fs::set_permissions(folder.path("real.js"), fs::Permissions::from_mode(0o751)).unwrap();
    symlink("real.js", folder.path("link.js")).unwrap();
    let inode = |name| fs::metadata(folder.path(name)).unwrap().ino();
    let before = inode("other.js");
    folder.run(&["replace", "--code", "f(%x)", "f(%x, 0)", "--write", "link.js"]).is(0, "");
    folder.run(&["replace", "--code", "0", "0 + 0", "--write", ".", "real.js"]).is(0, "");
    folder.run(&["replace", "--code", "g()", "g()", "--write"]).is(0, "");
    assert_eq!((folder.read("link.js"), inode("other.js")), (b"f(1, 0 + 0)".into(), before));
    assert!(folder.path("link.js").is_symlink());
    assert_eq!(fs::metadata(folder.path("real.js")).unwrap().mode() & 0o777, 0o751);
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 4);
}

#[test]
fn a_kill_leaves_each_file_old_or_new() {
    let (folder, padding) = (Folder::with(&[]), format!("// {}\n", "x".repeat(50_000)));
    let (old, new) = (format!("{padding}f()"), format!("{padding}g()"));
    for watched in [0, 7, 20] {
        (0..60).for_each(|number| folder.write(&format!("{number:02}.js"), &old));
        let mut child = folder.command(&["replace", "--code", "f()", "g()", "--write", "."]).spawn().unwrap();
        while folder.read(&format!("{watched:02}.js")) == old.as_bytes() && child.try_wait().unwrap().is_none() {}
        child.kill().and_then(|()| child.wait()).unwrap();
        assert_eq!(folder.read(&format!("{watched:02}.js")), new.as_bytes());
        assert!(
            (0..60)
                .map(|number| folder.read(&format!("{number:02}.js")))
                .all(|bytes| bytes == old.as_bytes() || bytes == new.as_bytes())
        );
    }
}

/// The diff that is made in `project/sub` for `path`, and the folder in which it says to apply it.
fn diff_from_subfolder(folder: &Folder, path: &str) -> (String, PathBuf) {
    folder.write("project/x.js", "f();\n");
    folder.write("project/sub/x.js", "f();\n");
    let run = folder.run_in("project/sub", &["replace", "--code", "f()", "g()", path, "x.js"]);
    let note = run.err.strip_prefix("note: apply this diff in ").unwrap_or_else(|| panic!("{run:?}"));
    (run.out.clone(), note.rsplit_once(", which").unwrap().0.into())
}

#[test]
fn a_diff_names_its_files_from_a_folder_that_holds_them_all() {
    let folder = Folder::with(&[]);
    let top = folder.path("").canonicalize().unwrap();
    let (diff, root) = diff_from_subfolder(&folder, "../x.js");
    assert!(diff.starts_with("--- a/x.js\n") && diff.contains("--- a/sub/x.js\n"), "{diff}");
    assert_eq!(root, top.join("project"));

    folder.write(".git/HEAD", "");
    let (diff, root) = diff_from_subfolder(&folder, "../x.js");
    assert!(diff.starts_with("--- a/project/x.js\n"), "{diff}");
    assert_eq!(root, top);

    let inside = folder.run_in("project/sub", &["replace", "--code", "f()", "g()", "../sub/x.js"]);
    assert!(inside.out.starts_with("--- a/x.js\n") && inside.err.is_empty(), "{inside:?}");
}

#[test]
#[ignore = "needs git and patch"]
fn git_and_patch_apply_a_diff_of_files_outside_the_current_folder() {
    for (tool, argument) in [("git", "apply"), ("patch", "-p1")] {
        for (is_repository, is_absolute) in [(false, false), (true, false), (false, true)] {
            let folder = Folder::with(&[]);
            if is_repository {
                assert_cmd::Command::new("git").arg("init").current_dir(&folder.0).assert().success();
            }
            let path = if is_absolute { folder.path("project/x.js") } else { "../x.js".into() };
            let (diff, root) = diff_from_subfolder(&folder, path.to_str().unwrap());
            assert_cmd::Command::new(tool).arg(argument).current_dir(root).write_stdin(diff).assert().success();
            assert_eq!([folder.read("project/x.js"), folder.read("project/sub/x.js")], [b"g();\n"; 2]);
        }
    }
}
