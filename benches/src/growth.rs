//! Patterns on which plain backtracking is not linear.

use std::process::Command;

use treeregex::{Matcher, Tree, treeregex};

use crate::measure::{Target, figures, race, row};

// Classes, so that no search is cut short by looking for a literal.
treeregex! {
    struct Contexts = "(*.(*.(*[xy]*)*)*)";
    struct Ambiguous = "(%(?:a|aa)*[bc]%)";
}

/// The argument on which the program only prints the four times.
pub const CHILD: &str = "--growth";

fn tenfold<M: Matcher>(input: fn(usize) -> String) {
    let [small, large] = [250_000, 2_500_000].map(|size| Tree::read(input(size)).unwrap());
    let [large, small] = race([&|| M::find_iter(&large).count(), &|| M::find_iter(&small).count()]);
    println!("{large} {small}");
}

pub fn child() {
    tenfold::<Contexts>(|size| "(%b".repeat(size) + &"%)".repeat(size));
    tenfold::<Ambiguous>(|size| format!("(%{}%)", "a".repeat(size)));
}

/// In a new process: memory that other groups have freed would spare only the small input its page faults.
pub fn run() {
    let [deep, less_deep, long, less_long] = figures(Command::new(std::env::current_exe().unwrap()).arg(CHILD));
    let report = |work, large, small| row(work, large, "a tenth of the input", small, Target::AtMost(15.0));
    report("Three nested contexts, 2,500,000 deep", deep, less_deep);
    report("`(?:a\\|aa)*b` on 2,500,000 `a`", long, less_long);
}
