//! What is left alone costs no memory.

use treeregex::{Node, Tree, treeregex};

use crate::read;

treeregex! {
    #[language(javascript)]
    struct Sum = r"(%@a \+ @b%)";
    pass Count(sums: usize) { pre Sum => *sums += 1 }
    pass Rename { post "(%rare%)" => "(%found%)", post "(%never(*x*)%)" => "" }
}

/// `count` small sums in groups of a hundred, and one rare tree.
fn sums(count: usize) -> Tree {
    read(&format!("(%(%{}%)(%(%rare%)%)%)", format!("(%{}%)", "(%(%1%) + (%2%)%)".repeat(100)).repeat(count / 100)))
}

fn allocations(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).count_total
}

#[test]
fn a_straight_line_pattern_never_allocates() {
    let tree = sums(1000);
    assert_eq!(allocations(|| assert_eq!(Sum::find_iter(&tree).count(), 1000)), 0);
}

#[test]
fn a_pass_allocates_the_same_however_much_it_leaves_alone() {
    let [_, small, large] = [100, 100, 10_000].map(|count| {
        let (tree, mut counter) = (sums(count), Count::new(0));
        tree.place();
        let looking = allocations(|| drop(counter.run(&tree).unwrap()));
        assert_eq!(counter.sums, count);
        (looking, allocations(|| assert!(Rename.run(&tree).unwrap() != tree)))
    });
    assert_eq!(small, large);
}

#[test]
fn a_long_chain_of_passes_keeps_no_dead_trees() {
    treeregex::treeregex! { pass Turn { pre "(%@a,@b%)" => "(%$b;$a%)", post "(%@a;@b%)" => "(%$a,$b%)" } }
    let tree: Tree = format!("(%{}%)", "(%(%1%),(%2%)%)".repeat(300)).parse().unwrap();
    let peak = |passes| {
        allocation_counter::measure(|| drop((0..passes).fold(tree.clone(), |tree, _| Turn.run(tree).unwrap())))
            .bytes_max
    };
    let (short, long) = (peak(3), peak(100));
    assert!(long <= short, "{long} {short}");
}

/// The results of a pass over a large tree are stored in another way than those over a small one.
#[test]
fn a_large_translation_is_like_its_parts_and_takes_few_blocks() {
    treeregex! {
        pass Translate {
            post r"(%(?<digit>\d)%)" => r"(%\k{number!}é$digit(%%)%)",
            post r"(%@a \+ @b%)" => r"(%\k{add}$a(%\k{comment}and%)$b;%)",
            post r"(%(?<all>\_*)%)" if all.trees().count() == 100 => "begin$all",
        }
    }
    let describe = |node: Node<'_>| {
        (
            node.to_string(),
            node.place().map(|place| place.range()),
            node.contents().place().is_some(),
            node.is_comment(),
        )
    };
    let tree = sums(2000);
    tree.place();
    let mut whole = None;
    let blocks = allocation_counter::measure(|| whole = Some(Translate.run(&tree).unwrap())).count_current;
    let parts = tree.descendants().filter(|node| node.child_count() == 2 && node.text() == "1 + 2");
    let parts: Vec<_> = parts.map(|sum| Translate.run(sum).unwrap()).collect();
    let (whole, expected) = (whole.unwrap(), parts.iter().flat_map(Tree::descendants));
    let sums = whole.descendants().filter(|node| node.kind() == Some("add"));
    assert!(sums.flat_map(Node::descendants).map(describe).eq(expected.map(describe)));
    assert_eq!(whole.text().matches("beginé1andé2;é1").count(), 20);
    assert!(blocks < 1000, "{blocks} for 12,000 trees");
}
