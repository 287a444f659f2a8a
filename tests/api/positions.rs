//! `in Language`: rules that are limited to a position in the grammar.

use fastrand::Rng;
use treeregex::{Tree, Typed, tree, treeregex};

use crate::read;

mod syntax {
    treeregex::treeregex! {
        pub struct Name = r"(%[a-z]%)";
        pub enum Expr {
            Variable = r"(?&Name)",
            Let = r"(%let(%(?&Name)=(?&Expr)%);(?&Expr)%)",
            // This takes a name as an expression before it fails on a label.
            Call = r"(%(?&Expr)!%)",
            Label = r"(%(?&Name):%)",
            Function = r"(%fn(?&Name)*\.(?&Expr)%)",
            Block = r"(%\{(*\#(?&Expr)*)\}%)",
            Quote = r"(%'(?:(?&Expr)\?|@)%)",
        }
    }
}

use syntax::{Expr, Name};

treeregex! {
    pass Shout: Expr => _ { post x @ Name in Expr => x.text().to_uppercase() }
    pass ShoutEarly: syntax::Expr => _ { pre x @ Name in syntax::Expr => x.text().to_uppercase() }
}

fn expr(serialized: &str) -> Typed<Expr<'static>> {
    Expr::check(read(serialized)).unwrap()
}

/// An expression, and its text with the variables in upper case. All its names are one shared tree.
fn random(rng: &mut Rng, name: &Tree, depth: u32) -> (Tree, String) {
    if depth == 0 {
        return (name.clone(), "A".into());
    }
    let (x, x_text) = random(rng, name, depth - 1);
    match rng.u8(..7) {
        0 => (tree!("(%let(%$name=$x%);$x%)"), format!("leta={x_text};{x_text}")),
        1 => (tree!("(%$x!%)"), format!("{x_text}!")),
        2 => (tree!("(%$name:%)"), "a:".into()),
        3 => (tree!("(%fn$name$name.$x%)"), format!("fnaa.{x_text}")),
        4 => (tree!("(%{(%$name(%#$x%)%)}%)"), format!("{{a#{x_text}}}")),
        5 => (tree!("(%'$x%)"), format!("'{}", x.text())),
        _ => (x, x_text),
    }
}

#[test]
fn a_rule_takes_variables_and_no_other_names() {
    for seed in 0..300 {
        let (shared, expected) = random(&mut Rng::with_seed(seed), &tree!("(%a%)"), 5);
        for tree in [read(&shared.to_string()), shared] {
            let typed = Expr::check(tree).unwrap();
            assert_eq!(Shout.run(&typed).unwrap().text(), expected, "seed {seed}");
            assert_eq!(ShoutEarly.run(&typed).unwrap().text(), expected, "seed {seed}");
        }
    }
}

#[test]
fn a_replacement_takes_over_the_position() {
    treeregex! {
        pass Rename: Expr => _ {
            pre "(%a%)" => "(%b%)",
            post "(%b%)" => "(%c%)",
            post "(%c%)" in Expr => "(%C%)",
            post "(%@x!%)" in Expr => "(%call $x%)",
        }
    }
    assert_eq!(Rename.run(expr("(%fn(%a%).(%(%a%)!%)%)")).unwrap().text(), "fnc.call C");
}

#[test]
fn a_moved_tree_keeps_its_position_and_a_new_one_has_none() {
    treeregex! {
        pass Lower: Expr => _ {
            pre "(%let(%@x=@value%);@body%)" => "(%(%fn$x.$body%)$value(%n%)%)",
            post x @ Name in Expr => x.text().to_uppercase(),
        }
    }
    assert_eq!(Lower.run(expr("(%let(%(%a%)=(%b%)%);(%c%)%)")).unwrap().text(), "fna.CBn");
}

#[test]
fn a_position_goes_with_a_query_and_a_guard() {
    treeregex! {
        pass Inline: Expr => _ {
            post x @ Name in Expr where let ancestor("(%let(%@x=@value%);@%)") if value.text() != "z" => value,
        }
    }
    assert_eq!(Inline.run(expr("(%let(%(%a%)=(%b%)%);(%a%)%)")).unwrap().text(), "leta=b;b");
    assert_eq!(Inline.run(expr("(%let(%(%a%)=(%z%)%);(%a%)%)")).unwrap().text(), "leta=z;a");
}

#[test]
fn a_derived_language_has_positions_of_its_own() {
    treeregex! {
        struct Word = "(%[a-z]%)";
        enum Full { Word = "(?&Word)", Not = "(%!(?&Full)%)", Bind = "(%(?&Word)=(?&Full)%)" }
        enum Core: Full { -Not }
        pass Mark: Core => _ { post Word in Core => "(%*%)" }
    }
    assert_eq!(Mark.run(Core::check(tree!("(%(%a%)=(%b%)%)")).unwrap()).unwrap().text(), "a=*");
}

/// Checking each subtree again would take some 10^9 steps.
#[test]
fn any_depth_will_do() {
    const DEPTH: usize = 30_000;
    let deep = expr(&format!("{}(%a%){}", "(%fn(%a%).".repeat(DEPTH), "%)".repeat(DEPTH)));
    assert_eq!(Shout.run(deep).unwrap().text(), "fna.".repeat(DEPTH) + "A");
}
