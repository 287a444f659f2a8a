//! Flags, and patterns that look like them.

use crate::Folder;

#[test]
fn a_short_flag_may_have_its_value_attached() {
    let folder = Folder::with(&[("a.js", "x"), ("b.py", "x")]);
    for flag in ["-lpy", "-l=py", "-lPython", "-g*.py", "-g!a.js", "-gb.py", "-g=b.p?"] {
        folder.run(&["search", "--code", "-j1", flag, "x"]).is(0, "b.py:1:1: x\n");
        let diff = folder.run(&["--color", "never", "replace", flag, "--code", "x", "-j2", "y"]);
        assert!(diff.out.starts_with("--- a/b.py") && diff.out.contains("+y"), "{diff:?}");
    }
    assert_eq!(folder.pipe("x", &["debug", "--code", "-lpy", "x"]).status, 0);
    folder.run(&["search", "--code", "-j0", "x"]).is(2, "").says("--jobs");
}

#[test]
fn code_that_starts_with_a_minus_stays_code() {
    let folder = Folder::with(&[]);
    for code in ["-length", "-gain*2", "-g(1)", "-grid.width", "-j1.x", "--count2"] {
        folder.pipe("x", &["replace", "-ljs", "--code", "x", code]).is(0, code);
        folder.pipe(code, &["search", "-ljs", "--code", code, "--count"]).is(0, "1\n");
    }
    folder.pipe("-j1", &["replace", "-ljs", "--code", "--", "-j1", "-lc"]).is(0, "-lc");
}

#[test]
fn a_mistyped_flag_is_not_written_into_files() {
    let folder = Folder::with(&[("a.js", "x")]);
    for flag in ["-ljavscript", "--folow"] {
        folder.run(&["replace", "--code", "x", flag, "y", ".", "--write"]).is(2, "").says("is not a flag");
        folder.run(&["search", "--code", flag, "x"]).is(2, "").says(flag);
    }
    assert_eq!(folder.read("a.js"), b"x");
}
