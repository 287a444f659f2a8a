//! Proofs against the code that the macro emits for the same pass.
//!
//! This package is built without debug assertions, so a proven pass does not check its result here.

use renamed::automata::{Obstacle, ProofError};
use renamed::{PassError, PassErrorKind, Runner, Tree, tree, treeregex};

use crate::small_trees::TREES;

/// Types that have the names of standard ones, and print otherwise.
pub mod impostors {
    use std::fmt;

    pub struct String;

    #[expect(non_camel_case_types)]
    pub type u16 = String;

    renamed::treeregex! { pub struct Tree = r"(%\_*%)"; }

    impl std::str::FromStr for String {
        type Err = ();

        fn from_str(_: &str) -> Result<Self, ()> {
            Ok(String)
        }
    }

    impl fmt::Display for String {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("?")
        }
    }

    impl fmt::Display for Tree {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("?")
        }
    }
}

/// A pass that `build.rs` has declared. It has `#[prove]` if the macro proves it.
struct Emitted {
    source: &'static str,
    /// `None` if the macro was not asked.
    is_proven_by_macro: Option<bool>,
    prove: fn() -> Result<(), ProofError>,
    /// `None` for a tree that is not in the input language.
    run: fn(&mut Runner<'_>, &Tree) -> Option<Result<Tree, PassError>>,
    is_output: fn(&Tree) -> bool,
}

include!(concat!(env!("OUT_DIR"), "/passes.rs"));

#[test]
fn a_proof_never_disagrees_with_the_code_that_the_macro_emits() {
    let (mut proven, mut refuted, mut undecided) = (0, 0, 0);
    for Emitted { source, is_proven_by_macro, prove, run, is_output } in PASSES {
        let verdict = prove();
        assert!(is_proven_by_macro.is_none_or(|is_proven| is_proven == verdict.is_ok()), "{source}: {verdict:?}");
        match verdict {
            Ok(()) => {
                proven += 1;
                for input in TREES.iter() {
                    match run(&mut Runner::new().budget(2000), input) {
                        Some(Ok(output)) => assert!(is_output(&output), "{source} makes {output} of {input}"),
                        Some(Err(error)) => {
                            assert!(matches!(error.kind(), PassErrorKind::Match(_)), "{source}: {error}")
                        }
                        None => {}
                    }
                }
            }
            Err(ProofError::Refuted(example)) => {
                refuted += 1;
                let mut output = None;
                let result = run(&mut Runner::new().inspect(|_, tree| output = Some(tree.clone())), &example.input);
                assert!(matches!(result.unwrap().unwrap_err().kind(), PassErrorKind::Output(_)), "{source}");
                assert_eq!(output, Some(example.output), "{source}");
            }
            Err(ProofError::Undecided(reason)) => {
                undecided += 1;
                assert_ne!(reason.obstacle(), Obstacle::WorkLimit, "{source}");
            }
            Err(other) => panic!("{other}"),
        }
    }
    println!("{} emitted passes: {proven} proven, {refuted} refuted, {undecided} undecided", PASSES.len());
    assert!([proven, refuted, undecided].iter().all(|count| count * 8 > PASSES.len()));
}

#[test]
fn without_debug_assertions_a_proven_pass_skips_its_check() {
    treeregex! {
        struct Any = "(%(?:(?=(*a*))@)*%)";
        #[prove]
        pass Proven: _ => Any { pre "@" => skip "(%(%a%)%)" }
        pass Checked: _ => Any { pre "@" => skip "(%(%a%)%)" }
    }
    // The check needs the engine, which allocates.
    let allocations = |run: &dyn Fn() -> Tree| {
        run();
        allocation_counter::measure(|| drop(run())).count_total
    };
    let proven = allocations(&|| Proven.run(tree!("(%%)")).unwrap().into());
    let checked = allocations(&|| Checked.run(tree!("(%%)")).unwrap().into());
    assert!(proven < checked);
}
