//! What is left alone costs no memory.

use treeregex::{Tree, treeregex};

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
