//! Patterns on which plain backtracking is not linear.

use treeregex::{Matcher, Tree, treeregex};

use crate::measure::{Target, race, row};

// Classes, so that no search is cut short by looking for a literal.
treeregex! {
    struct Contexts = "(*.(*.(*[xy]*)*)*)";
    struct Ambiguous = "(%(?:a|aa)*[bc]%)";
}

/// Both inputs outgrow the caches and the memory that the allocator keeps, so neither is favoured.
fn tenfold<M: Matcher>(work: &str, input: fn(usize) -> String) {
    let [small, large] = [250_000, 2_500_000].map(|size| Tree::read(input(size)).unwrap());
    let [large, small] = race([&|| M::find_iter(&large).count(), &|| M::find_iter(&small).count()]);
    row(work, large, "a tenth of the input", small, Target::AtMost(15.0));
}

pub fn run() {
    tenfold::<Contexts>("Three nested contexts, 2,500,000 deep", |size| "(%b".repeat(size) + &"%)".repeat(size));
    tenfold::<Ambiguous>("`(?:a\\|aa)*b` on 2,500,000 `a`", |size| format!("(%{}%)", "a".repeat(size)));
}
