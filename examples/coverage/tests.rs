//! The counters, and what they say about the sample.

use std::path::Path;

use treeregex::languages::Language;

use crate::instrument::instrument;

fn instrumented(text: &str) -> String {
    let file = instrument(&Language::javascript().parse(text).unwrap()).unwrap();
    file.source.text().split_once("\n;\n").unwrap().0.replace("__coverage", "c")
}

#[test]
fn directives_labels_and_bodies_without_braces_survive() {
    assert_eq!(
        instrumented("'use strict'\nif (a) b; else c"),
        "'use strict'\n{c(4);if (c(0, ((a)))) {c(2);b;} else {c(3);c}}"
    );
    assert_eq!(instrumented("x: for (;;) continue x;"), "{c(2);c(1);x: for (;;) {c(0);continue x;}}");
    assert_eq!(instrumented("let f = () => 1, n = 2"), "let {} = c(1), f = () => (c(0), 1), n = (c(2), 2)");
}

#[test]
#[ignore = "needs node"]
fn the_sample_misses_what_it_announces() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/coverage/sample.js");
    crate::common::assert_announced(include_str!("sample.js"), &crate::run(&path, &[]).unwrap());
}
