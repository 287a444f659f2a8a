use renamed::automata::{Obstacle, TreeLanguage};

use super::{like, report, rich, seeds};

#[test]
fn a_language_has_the_trees_that_the_engine_matches() {
    let (mut decided, mut undecided) = (0, 0);
    for (pattern, samples) in seeds(250).filter_map(rich) {
        let language = TreeLanguage::from(&pattern);
        for tree in samples {
            let side = if pattern.is_match(&tree) { language.clone() } else { language.complement() };
            match like(&tree).intersection(&side).example() {
                Ok(example) => {
                    assert_eq!(
                        pattern.is_match(&example.unwrap_or_else(|| panic!("{pattern} on {tree}"))),
                        pattern.is_match(&tree)
                    );
                    decided += 1;
                }
                Err(error) => {
                    assert_eq!(error.obstacle(), Obstacle::RepeatedName, "{pattern} on {tree}");
                    undecided += 1;
                }
            }
        }
    }
    report("memberships", &[("decided", decided), ("with repeated names", undecided)]);
    assert!(decided > 5 * undecided);
}

#[test]
fn an_empty_combination_of_two_patterns_has_no_sample_and_random_members_match() {
    let patterns: Vec<_> = seeds(200).filter_map(rich).collect();
    let (mut empty, mut drawn) = (0, 0);
    for pair in patterns.chunks_exact(2) {
        let [a, b] = [&pair[0].0, &pair[1].0].map(TreeLanguage::from);
        for language in [a.intersection(&b), a.difference(&b), a.union(&b).complement(), a.symmetric_difference(&a)] {
            match language.is_empty() {
                Ok(true) => {
                    assert!(!pair.iter().flat_map(|own| &own.1).any(|tree| language.contains(tree)), "{language:?}");
                    empty += 1;
                }
                Ok(false) => {}
                Err(error) => assert_eq!(error.obstacle(), Obstacle::RepeatedName, "{language:?}"),
            }
        }
        for tree in a.members(1).into_iter().flatten().take(5) {
            assert!(pair[0].0.is_match(&tree));
            drawn += 1;
        }
    }
    assert!(empty > 50 && drawn > 200, "{empty} {drawn}");
}
