//! Searching a tree that is already parsed.

use ast_grep_language::{JavaScript, LanguageExt};
use treeregex::languages::Language;
use treeregex::{Item, Node, treeregex};

use crate::inputs;
use crate::measure::{Target, race, row};

treeregex! {
    #[language(javascript)]
    pub struct StrictEqual = r"(%@a === @b%)";

    /// It requires no text, so every tree is tried.
    #[language(javascript)]
    struct Comparison = r"(%\k{binary_expression}@a (?:===|<|>) @b%)";
}

fn by_hand(node: Node<'_>, is_operator: impl Fn(&str) -> bool) -> bool {
    node.child_count() >= 2
        && node.kind() == Some("binary_expression")
        && node.items().any(|item| matches!(item, Item::Text(text) if is_operator(text.trim_ascii())))
}

pub fn parsed() {
    let text = inputs::large_source();
    let tree = Language::javascript().parse(&text).unwrap().into_tree();
    let (peer_tree, peer_pattern) = (JavaScript.ast_grep(&text), ast_grep_core::Pattern::new("$A === $B", JavaScript));
    let ours = || StrictEqual::find_iter(&tree).count();
    let [time, hand] = race([&ours, &|| tree.descendants().filter(|&node| by_hand(node, |op| op == "===")).count()]);
    row("Search the parsed large file", time, "hand-written", hand, Target::AtMost(1.5));
    let [time, peer] = race([&ours, &|| peer_tree.root().find_all(&peer_pattern).count()]);
    row("The same", time, "`ast-grep-core`", peer, Target::FasterBy(20.0));

    let hand = || tree.descendants().filter(|&node| by_hand(node, |op| matches!(op, "===" | "<" | ">"))).count();
    let [time, hand] = race([&|| Comparison::find_iter(&tree).count(), &hand]);
    row("The same, for any of three operators", time, "hand-written", hand, Target::AtMost(1.5));
}
