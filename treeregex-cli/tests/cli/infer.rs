//! Patterns and templates from examples.

use crate::{Folder, Run};

fn infer(args: &[&str]) -> Run {
    Folder::with(&[]).run(&[&["infer"], args].concat())
}

/// Infers from pairs, and applies the result to `input`.
fn apply(pairs: &[(&str, &str)], input: &str) -> String {
    let args = pairs.iter().flat_map(|&(before, after)| [before, "--to", after]);
    let run = infer(&["-l", "js"].into_iter().chain(args).collect::<Vec<_>>());
    let (pattern, template) =
        run.out.strip_suffix('\n').and_then(|out| out.split_once('\n')).unwrap_or_else(|| panic!("{run:?}"));
    Folder::with(&[]).pipe(input, &["replace", "-l", "js", pattern, template]).out
}

#[test]
fn the_conditions_of_ifs_are_instrumented() {
    let pairs = [
        ("if(x<0) m--;", "if(Cond(x<0)) m--;"),
        ("function f(){if(k==3){i*4;}}", "function f(){if(Cond(k==3)){i*4;}}"),
    ];
    assert_eq!(apply(&pairs, "while (a) if (b) return (c);"), "while (a) if(Cond(b)) return (c);");
}

#[test]
fn lists_swaps_and_several_changes_in_one_example_are_learned() {
    assert_eq!(
        apply(&[("log(1)", "log(LEVEL, 1)"), ("x = log(a, b)", "x = log(LEVEL, a, b)")], "f(log(p, q, r))"),
        "f(log(LEVEL, p, q, r))"
    );
    assert_eq!(apply(&[("f(a > 1, 2 > b)", "f(1 < a, b < 2)"), ("x = g() > y", "x = y < g()")], "p > q"), "q < p");
    assert_eq!(
        apply(&[("a = a + 1", "a += 1"), ("f(b.c = b.c + d)", "f(b.c += d)")], "x = y + 1; z = z + 2"),
        "x = y + 1; z += 2"
    );
}

#[test]
fn text_that_looks_like_a_pattern_stays_text() {
    assert_eq!(
        apply(
            &[("$('(% @x %)', 1)", "$$(1, '%) $1 (%')"), ("y = $('(% @x %)', b)", "y = $$(b, '%) $1 (%')")],
            "$('(% @x %)', z)"
        ),
        "$$(z, '%) $1 (%')"
    );
}

#[test]
fn without_results_it_gives_what_the_examples_share() {
    infer(&["-l", "js", "log(1)", "x = log( a + b )"])
        .is(0, "(%\\k{call_expression}(%\\k{identifier}log%)(%\\k{arguments}\\( @a \\)%)%)\n");
    infer(&["(%let x=(%1%)in%)", "(%(%let yz=(%2%)in%);%)"]).is(0, "(%let (?<a>.*)=@b(?#)in%)\n");
    Folder::with(&[("a.py", "not a"), ("b.py", "y = not b")])
        .run(&["infer", "--files", "a.py", "b.py"])
        .is(0, "(%\\k{not_operator}not @a%)\n");
}

#[test]
fn it_says_why_there_is_no_pattern() {
    infer(&["-l", "js", "a + 1", "f()"]).is(1, "").says("nothing in common");
    infer(&["-l", "js", "f(1)", "f(2)", "--to", "g(7)", "--to", "g(8)"]).is(1, "").says("differ in `7` and `8`");
    infer(&["-l", "js", "f(1)", "f(2)", "f(3)", "--to", "g(1)", "--to", "g(2)", "--to", "f(3)"])
        .is(1, "")
        .says("turns example 3 into `g(3)`");
    infer(&["-l", "js", "f(1)"]).is(2, "").says("two examples");
    infer(&["-l", "js", "f(1)", "f(2)", "--to", "g(1)"]).is(2, "").says("once for each");
    infer(&["-l", "js", "f(1)", "f(2"]).is(2, "").says("f(2: this example has a syntax error");
}
