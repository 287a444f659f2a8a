//! Patterns on which plain backtracking is not linear.

use std::process::Command;

use treeregex::{Matcher, Tree, treeregex};

use crate::measure::{Target, race, row};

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
    let output = Command::new(std::env::current_exe().unwrap()).arg(CHILD).output().unwrap();
    let times: Vec<f64> =
        String::from_utf8_lossy(&output.stdout).split_whitespace().map(|time| time.parse().unwrap()).collect();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    for (work, times) in
        ["Three nested contexts, 2,500,000 deep", "`(?:a\\|aa)*b` on 2,500,000 `a`"].iter().zip(times.chunks(2))
    {
        row(work, times[0], "a tenth of the input", times[1], Target::AtMost(15.0));
    }
}
