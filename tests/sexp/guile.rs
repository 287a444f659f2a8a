//! Guile's own library, with Guile's reader as the judge.

use std::path::PathBuf;
use std::process::Command;

use treeregex::sexp::{print, read_all};
use treeregex::{Event, Node};

/// Prints whether Guile reads the same data from each two files that it is given.
const COMPARE: &str = r#"
(define (forms name)
  (let ((port (open-input-file name #:encoding "UTF-8")))
    (let loop ((form (read port)))
      (if (eof-object? form) (begin (close port) '()) (cons form (loop (read port)))))))
(let loop ((names (cdr (command-line))))
  (unless (null? names)
    (format #t "~a ~a~%" (equal? (forms (car names)) (forms (cadr names))) (cadr names))
    (loop (cddr names))))"#;

fn guile(arguments: &[&str], files: &[PathBuf]) -> String {
    let output = Command::new("guile").args(arguments).args(files).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Source that means what the tree does only if every atom, list and comment has the right extent.
///
/// Comments are dropped, and each tree is followed by a comment that breaks any token that it is put into.
fn spelled_out(root: Node<'_>) -> String {
    let mut text = String::new();
    let mut walk = root.walk();
    while let Some(event) = walk.next() {
        match event {
            Event::Enter(node) if node.is_comment() => walk.skip_subtree(),
            Event::Enter(_) => {}
            Event::Text(own) if walk.path().next_back().unwrap().is_verbatim() => text += own,
            Event::Text(own) => text.extend(own.split_whitespace()),
            Event::Leave(_) => text += " ;\"|\n",
        }
    }
    text
}

#[test]
#[ignore = "needs guile"]
fn the_library_of_guile_is_read_as_guile_reads_it() {
    let library = guile(&["-c", "(display (%library-dir))"], &[]);
    let copies = tempfile::tempdir().unwrap();
    let paths = ignore::Walk::new(library).map(|entry| entry.unwrap().into_path());
    let mut pairs = Vec::new();
    for (index, path) in paths.filter(|path| path.extension().is_some_and(|end| end == "scm")).enumerate() {
        let source = std::fs::read_to_string(&path).unwrap();
        let file = read_all(&source).unwrap_or_else(|error| panic!("{}:{error}", path.display()));
        assert!(file.text() == source, "{}", path.display());
        for (name, text) in [("spelled", spelled_out(file.node())), ("printed", print(&file, 60))] {
            let copy = copies.path().join(format!("{index}-{name}-{}", path.file_name().unwrap().display()));
            std::fs::write(&copy, text).unwrap();
            pairs.extend([path.clone(), copy]);
        }
    }
    let verdicts = guile(&["-c", COMPARE], &pairs);
    let different: Vec<_> = verdicts.lines().filter(|line| !line.starts_with("#t ")).collect();
    assert_eq!(different, [""; 0]);
    assert!(verdicts.lines().count() * 2 == pairs.len() && pairs.len() > 1000);
}
