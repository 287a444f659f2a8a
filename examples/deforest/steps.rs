//! `map` and `filter` over a list of integers.

use treeregex::automata::Transducer;
use treeregex::{PassError, Tree, tree, treeregex};

treeregex! {
    /// Shifts each number by 5, in an alphabet of 26.
    transducer Map {
        state list { r"(%(?:@numbers)*%)" => "(%${number(numbers)}%)" }
        state number { r"(%(?<n>[0-9]+)%)" { n: u32 } => { let m: u32 = (n + 5) % 26; tree!("(%$m%)") } }
    }

    /// Drops the numbers that are not in that alphabet.
    transducer Filter {
        state list { r"(%(?:@numbers)*%)" => "(%${number(numbers)}%)" }
        state number { r"(%(?<n>[0-9]+)%)" { n: u32 } if n >= 26 => "", _ => "$0" }
    }
}

/// 4,096 integers, of which the first `Filter` drops one in 27.
pub fn list() -> Tree {
    let numbers: Vec<_> = (0..4096).map(|index| index % 27).map(|n: u32| tree!("(%$n%)")).collect();
    tree!("(%$numbers%)")
}

/// `Filter` and `Map` in turn.
pub fn steps<'s>(count: usize) -> impl Iterator<Item = &'s Transducer> {
    [&*Filter, &*Map].into_iter().cycle().take(count)
}

pub fn fused(count: usize) -> Transducer {
    steps(count).fold(Transducer::identity(), |all, step| all.compose(step))
}

pub fn unfused(count: usize, list: &Tree) -> Result<Tree, PassError> {
    steps(count).try_fold(list.clone(), |list, step| step.run(&list))
}
