use crate::Folder;

#[test]
fn it_explains_a_failure_and_writes_the_page() {
    let folder = Folder::with(&[("a.js", "x;\nsend(a; '\u{1b}[2J');")]);
    let run = folder.run(&["debug", "--code", "send(%a, %b)", "a.js", "--html", "steps.html"]);
    assert!(run.status == 1 && run.out.contains("expected `,`") && !run.out.contains('\u{1b}'), "{run:?}");
    assert!(run.err.contains("a.js:2:"), "{run:?}");
    assert!(folder.read("steps.html").starts_with(b"<!doctype html>"));
}

#[test]
fn it_shows_a_match_with_its_captures() {
    let run = Folder::with(&[]).pipe("(%f(%ab%)%)\n", &["debug", "(%a(?<x>.)%)"]);
    assert_eq!((run.status, &*run.out), (0, "the pattern matches the tree at 1:4\n    (%ab%)\n    ^^^^^^\n    x: b\n"));
}

#[test]
fn it_names_what_it_cannot_read_or_write() {
    let folder = Folder::with(&[("src/a.tree", "(%a%)")]);
    for (args, message) in [
        (&["src"][..], "src: debug takes one file"),
        (&["b.js"], "b.js"),
        (&["src/a.tree", "--html", "no/x.html"], "no/x.html"),
    ] {
        let run = folder.run(&[&["debug", "@"], args].concat());
        assert!(run.status == 2 && run.err.contains(message), "{run:?}");
    }
}
