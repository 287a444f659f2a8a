//! Traces, explanations, the page, and tracing by the environment.

mod page;

use treeregex::languages::Language;
use treeregex::stepper::{MAX_STEPS, StepKind};
use treeregex::{Pattern, Tree, assert_match, tree, treeregex};

fn trace(pattern: &str, tree: &str) -> treeregex::stepper::Trace {
    Pattern::new(pattern).unwrap().trace(&tree.parse::<Tree>().unwrap())
}

/// Each step of the first attempt, between its start and the end of its tree: what a forward step takes,
/// `!` and what a failure finds, `?` for a branch, and `<` with the branch that a backtrack returns to.
fn shape(pattern: &str, tree: &str) -> String {
    let trace = trace(pattern, tree);
    let steps: Vec<_> = trace.attempts().next().unwrap().collect();
    let words = steps[1..steps.len() - 2].iter().map(|step| match (step.kind(), &step.tree()[step.tree_range()]) {
        (StepKind::Forward, taken) => taken.into(),
        (StepKind::Failure, found) => format!("!{found}"),
        (StepKind::Branch, _) => "?".into(),
        (StepKind::Backtrack, _) => format!("<{}", step.parent().unwrap()),
        _ => "#".into(),
    });
    words.collect::<Vec<String>>().join(" ")
}

fn lines(pattern: &str, tree: &str) -> Vec<String> {
    trace(pattern, tree).attempts().flatten().map(|step| step.to_string()).collect()
}

#[test]
fn the_traces_of_the_paper_have_the_same_shape() {
    assert_eq!(shape("(%a|b%)", "(%b%)"), "? !b <1 b");
    assert_eq!(shape("(%a+b%)", "(%aab%)"), "a ? a ? !b <4 b");
    // The paper's second iteration. It backtracks from the third `a`, and from the repeated name.
    assert_eq!(shape("(%(?<x>a*)(?<x>a)b%)", "(%aab%)"), "? a ? a ? !b <5 aa !b <3 a a a b");
}

#[test]
fn an_assertion_bug_shows_as_an_attempt_inside_or_as_text_left_over() {
    assert!(lines(r"(%[0-9]+%)", "(%1a2%)").contains(&"Failure `%)` expects the end of the tree: `a`".into()));
    assert!(lines(r"(%\d+%)", "(%x(%12%)%)").contains(&"Forward `%)` the whole tree matches: `(%12%)`".into()));
}

#[test]
fn a_range_bug_shows_as_the_range_that_takes_the_character() {
    let trace = trace("(%[A-z0-9]+%)", "(%1[%)");
    let taken =
        trace.attempts().flatten().filter_map(|step| Some((step.class_member()?, &step.tree()[step.tree_range()])));
    assert_eq!(taken.collect::<Vec<_>>(), [("0-9", "1"), ("A-z", "[")]);
}

#[test]
fn a_greediness_bug_and_a_group_bug_show_in_the_captures_at_a_break_point() {
    let at_break = |pattern, tree| {
        let trace = trace(pattern, tree);
        let step = trace.attempts().flatten().filter(|step| step.kind() == StepKind::Break).last().unwrap();
        format!("{:?}", step.captures())
    };
    assert_eq!(
        at_break(r"(%Good (?<x>.+)\.(?#break).*%)", "(%Good day. Good night.%)"),
        r#"[("x", "day. Good night")]"#
    );
    assert_eq!(at_break(r"(%((1|((\d+))))(?#break)(([a-z]+))%)", "(%23dollar%)"), r#"[("2", "23"), ("1", "23")]"#);
}

#[test]
fn a_flag_bug_shows_as_the_character_that_needs_the_flag() {
    assert_eq!(lines("(%(?:(?i)a)b%)", "(%AB%)").last().unwrap(), "Failure `b` does not match: `B`");
    assert_eq!(lines("(%@a,@b%)", "(%(%1%), (%2%)%)")[3], "Failure `@b` expects a tree: ` `");
}

#[test]
fn a_trace_goes_into_contexts_names_and_shared_subtrees() {
    treeregex! {
        enum Sum { One = "(%1%)", Add = r"(%(?&Sum)\+(?&Sum)%)" }
        struct Print = "(*print(?&Sum)*)";
    }
    let one = tree!("(%1%)");
    let trace = Print::trace(&tree!("(%$one;(%print(%$one+$one%)%)%)"));
    let ones = trace
        .attempts()
        .next()
        .unwrap()
        .filter(|step| step.pattern() == "(%1%)" && step.to_string().starts_with("Forward `1`"));
    assert_eq!(ones.map(|step| step.tree_range().start).collect::<Vec<_>>(), [19, 25]);
}

#[test]
fn an_explanation_has_the_furthest_attempt_with_two_carets() {
    treeregex! {
        #[language(javascript)]
        struct Call = code "send(%to, %body)";
        struct Byte { n: u8 } = r"(%(?<n>\d+)%)";
        enum Statement { Stop = "(%stop%)", Set = r"(%\w+=@\k{number};%)" }
    }
    let source = Language::javascript().parse("sent(1);\nif (ok) send(a, b, c);").unwrap();
    let expected = "`Call` does not match. It came furthest in the tree at 2:9:
expected `)`
    send(%to, %body)
                   ^
found `c`
    send(a, b, c)
               ^";
    assert_eq!(Call::explain(source.tree()).to_string(), expected);
    let expected = r"`Statement` does not match. It came furthest in the tree, in `Statement::Set`:
expected a tree of the kind that `@\k{number}` allows
    (%\w+=@\k{number};%)
          ^^^^^^^^^^^
found a tree of kind `name`, `(%y%)`
    (%x=(%y%);%)
        ^^^^^";
    assert_eq!(Statement::explain(&tree!(r"(%{(%x=(%\k{name}y%);%)}%)")).to_string(), expected);
    assert!(
        Byte::explain(&tree!("(%300%)"))
            .to_string()
            .ends_with("cannot convert `300`: number too large to fit in target type")
    );
}

#[test]
fn a_failed_assertion_prints_the_explanation() {
    let pattern = Pattern::new(r"(%\d+%)").unwrap();
    assert_match!(&pattern, &tree!("(%1%)"));
    let panic = std::panic::catch_unwind(|| assert_match!(r"(%\d+%)", &tree!("(%1(%2%)%)"))).unwrap_err();
    let message = panic.downcast_ref::<String>().unwrap();
    assert!(message.contains("expected another `\\d` or the end of the tree\n"), "{message}");
    assert!(message.ends_with("note: a tree inside it does match"));
}

#[test]
fn a_long_trace_is_cut_and_still_has_the_furthest_attempt() {
    let many = "(%aaaaaaaaaaaaaaaaaaaa%)".repeat(5000);
    let trace = trace("(%a+bc%)", &format!("(%{many}(%abd%)%)"));
    assert!(trace.is_cut() && trace.attempts().flatten().count() < MAX_STEPS + 100);
    assert!(trace.explain().to_string().contains("found `d`"));
    assert!(self::trace("(%a*%)", &format!("(%{}%)", "a".repeat(MAX_STEPS))).explain().to_string().contains("limit"));
}
