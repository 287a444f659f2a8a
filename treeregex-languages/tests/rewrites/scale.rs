//! Inputs so large that a rewrite in quadratic time would not finish.

use crate::Rule;

const COUNT: usize = 100_000;

#[test]
fn many_adjacent_statements_are_deleted() {
    let rule = Rule::new("javascript", "log(%*_)", "");
    assert_eq!(rule.apply(&format!("a();\n{}b();\n", "log(1);\n".repeat(COUNT))).unwrap(), "a();\nb();\n");
}

#[test]
fn many_adjacent_members_are_deleted() {
    let rule = Rule::new("json", "0", "");
    assert_eq!(rule.apply(&format!("[1{}]", ", 0".repeat(COUNT))).unwrap(), "[1]");
}

#[test]
fn a_long_chain_is_regrouped() {
    let rule = Rule::new("python", "a & b", "c");
    assert!(rule.apply(&vec!["a & b"; COUNT / 5].join(" ^ ")).unwrap() == vec!["c"; COUNT / 5].join(" ^ "));
}

#[test]
fn a_file_that_is_checked_in_parts_gives_what_the_whole_does() {
    let filler = "function g() {\n  a();\n  b = [1, 2];\n  c();\n}\n".repeat(20);
    let file = |middle: &str| format!("{filler}function f() {{\n{filler}{middle}\n{filler}}}\n{filler}");
    let rule = Rule::new("javascript", "check(%x)", "if (%x) die()");
    assert_eq!(rule.apply(&file("if (p) check(q); else r();")).unwrap(), file("if (p) { if (q) die(); } else r();"));
    assert_eq!(rule.apply(&file("x = check(q);")).unwrap_err().place().unwrap().line(), 202);
}
