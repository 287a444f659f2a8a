//! A language of another crate, under another name.

use renamed::{Node, Typed, TypedNode, match_tree, tree, treeregex};
use treeregex_conformance::{Expr as Source, Name};

treeregex! {
    enum Core: Source { -Twice, -Hide, Number = r"(%\d%)" }

    #[prove]
    pass Lower: Source => Core {
        post Source::Twice { operand } => "(%$operand+$operand%)",
        post r"(%hide@%)" => "(%0%)",
    }
}

fn lower(source: TypedNode<'_, Source>) -> Typed<Core> {
    match_tree!(source: Source => Core {
        Source::Number { value } if value > 5 => tree!(Core: "(%5%)"),
        Source::Twice { operand } => {
            let operand = lower(operand);
            tree!(Core: "(%$operand+$operand%)")
        }
        r"(%hide@secret%)" => {
            let _: Node<'_> = secret;
            tree!(Core: "(%0%)")
        }
        _ => descend(lower),
    })
}

#[test]
fn it_is_derived_from_proven_over_matched_on_and_built() {
    let name = Name::check(tree!("(%x%)")).unwrap();
    let source = tree!(Source: "(%(%2*$name%)+(%(%9%)+(%hide(%#1%)%)%)%)");
    assert_eq!(lower(source.typed_node()).text(), "x+x+5+0");
    assert_eq!(Lower.run(source).unwrap().text(), "x+x+9+0");
}
