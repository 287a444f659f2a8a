//! A million trees deep, and a million wide, on a 2 MB stack.

use std::hash::{BuildHasher, RandomState};

use treeregex::{Pattern, Tree, replace_all, tree, treeregex};

use crate::read;

const MANY: usize = 1_000_000;

treeregex! {
    enum Nest {
        Leaf = "(%x%)",
        Inner = "(%(?:(?&Nest))+%)",
    }
    struct Holds = "(?<around>(*x*))";
    struct Same = "(%@a@a%)";
    struct Members = "(%(?:@members)*%)";
    pass Mark { pre "(%x%)" => "(%y%)", post "(%(%y%)%)" => "(%z%)" }
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn deep() -> String {
    format!("{}x{}", "(%".repeat(MANY), "%)".repeat(MANY))
}

fn wide() -> String {
    format!("(%{}%)", "(%x%)".repeat(MANY))
}

/// Rewrites every leaf and back, so that the result is stored as one block a tree.
fn rewrite_compare_hash_print(text: String) {
    let tree = read(&text);
    let changed = replace_all!(&tree, "(%x%)" => "(%y%)").unwrap();
    let back = replace_all!(&changed, "(%y%)" => "(%x%)").unwrap();
    assert!(changed != tree && back == tree);
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(&back), hasher.hash_one(&tree));
    assert!(back.to_string() == text && back.text() == tree.text());
    assert_eq!(back.outline().to_string().lines().count(), back.descendants().count());
    assert!(back.compact().unwrap() == tree);
}

fn match_contexts_and_recursion(text: String) {
    let tree = read(&text);
    assert!(Nest::is_match(&tree));
    let around = Holds::matches(&tree).unwrap().around;
    let spoiled = around.fill(tree!("(%y%)"));
    assert_eq!(Nest::check(spoiled).unwrap_err().node().to_string(), "(%y%)");
    assert_eq!(Pattern::new("(*x*)").unwrap().find_iter(&tree).count(), tree.descendants().count());
    assert!(Same::is_match(&tree!("(%$tree$tree%)")));
}

#[test]
fn a_deep_tree_is_rewritten_compared_hashed_and_printed() {
    on_a_small_stack(|| rewrite_compare_hash_print(deep()));
}

#[test]
fn a_wide_tree_is_rewritten_compared_hashed_and_printed() {
    on_a_small_stack(|| rewrite_compare_hash_print(wide()));
}

#[test]
fn a_deep_tree_is_matched() {
    on_a_small_stack(|| match_contexts_and_recursion(deep()));
}

#[test]
fn a_wide_tree_is_matched() {
    on_a_small_stack(|| match_contexts_and_recursion(wide()));
    assert_eq!(Members::matches(&read(&wide())).unwrap().members.len(), MANY);
}

#[test]
fn a_deep_tree_goes_through_a_pass() {
    on_a_small_stack(|| assert_eq!(Mark.run(read(&deep())).unwrap().text(), "z"));
}

#[test]
fn a_deep_tree_that_is_never_closed_is_refused() {
    on_a_small_stack(|| assert_eq!("(%".repeat(MANY).parse::<Tree>().unwrap_err().column(), 2 * MANY - 1));
}

#[test]
fn a_field_is_not_searched_again_at_each_rebuilt_tree() {
    treeregex! {
        struct Statement { inner: Holds<'_> } = "(%@inner;%)";
        pass Count(count: usize) { post "(%y%)" => "(%x%)", post Statement => *count += 1 }
    }
    let mut pass = Count::new(0);
    pass.run(read(&format!("{}(%y%){}", "(%".repeat(MANY / 20), ";%)".repeat(MANY / 20)))).unwrap();
    assert_eq!(pass.count, MANY / 20);
}

#[test]
fn a_wide_parent_is_not_read_again_for_each_child() {
    treeregex! {
        enum Group { Square = r"(%\[@*\]%)", Curly = "(%{@*}%)", Angle = "(%<@*>%)", Bare = r"(%@\_*%)", Wide = "(%!%)" }
        enum Bracket: Group { -Bare }
        pass Mark { post "(%x%)" where !parent(Bracket) => "(%y%)" }
    }
    let tree = read(&format!("(%{}%)", "(%x%)".repeat(MANY / 5)));
    assert!(Group::is_match(&tree));
    assert_eq!(Mark.run(tree).unwrap().text(), "y".repeat(MANY / 5));
}
