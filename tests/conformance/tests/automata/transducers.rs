use fastrand::Rng;
use renamed::automata::{ProofError, Transducer, TransducerBuilder, TreeLanguage};
use renamed::{Pattern, Tree};

use super::{report, seeds, small};

fn transducer(rng: &mut Rng) -> (Transducer, TransducerBuilder) {
    let states = &["p", "q", "r"][..rng.usize(1..=3)];
    let (any, mut builder) = (Pattern::new("@").unwrap(), TransducerBuilder::new("T"));
    for state in states {
        for _ in 0..rng.usize(1..=3) {
            builder = match small::rule(rng, states) {
                (pattern, template, Some(guard)) => builder.rule_if(state, &pattern, guard, &template),
                (pattern, template, None) => builder.rule(state, &pattern, &template),
            };
        }
        builder = match rng.u8(..8) {
            0 => builder,
            1 => builder.rule(state, &any, "$0"),
            _ => builder.descend(state, &any, states[rng.usize(..states.len())]),
        };
    }
    (builder.build().unwrap(), builder)
}

/// A sample of the small trees, and larger ones made of them.
fn inputs(rng: &mut Rng) -> Vec<Tree> {
    let mut one = || &small::TREES[rng.usize(..small::TREES.len())];
    let larger = (0..150).map(|index| match index % 3 {
        0 => one().clone(),
        1 => format!("(%{}{}%)", one(), one()).parse().unwrap(),
        _ => format!("(%a(%(%b{}%){}{}%)%)", one(), one(), one()).parse().unwrap(),
    });
    larger.chain(small::TREES[..60].iter().cloned()).collect()
}

#[test]
fn a_composed_transducer_gives_what_its_steps_give() {
    let mut defined = 0;
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let (steps, builders): (Vec<_>, Vec<_>) = (0..rng.usize(2..=4)).map(|_| transducer(rng)).unzip();
        let composed = steps.iter().fold(Transducer::identity(), |all, step| all.compose(step));
        for tree in inputs(rng) {
            let expected = steps.iter().try_fold(tree.clone(), |tree, step| step.run(&tree)).ok();
            assert_eq!(composed.run(&tree).ok(), expected, "seed {seed} on {tree}: {builders:?}");
            defined += usize::from(expected.is_some());
        }
    }
    assert!(defined > 20_000, "{defined}");
}

#[test]
fn what_is_proven_of_a_transducer_holds_for_all_small_trees() {
    let (mut proven, mut refuted, mut undecided) = (0, 0, 0);
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let (steps, builders): (Vec<_>, Vec<_>) = (0..rng.usize(1..=2)).map(|_| transducer(rng)).unzip();
        let composed = steps.iter().fold(Transducer::identity(), |all, step| all.compose(step));
        let before = small::variants(rng);
        let after = [before.clone(), small::variants(rng)].concat();
        let [input, output] = [before, after].map(|variants| TreeLanguage::from(&small::language(&variants)));
        let inputs = || small::TREES.iter().filter(|tree| input.contains(*tree));
        match composed.prove(&input, &output) {
            Ok(()) => {
                let mut results = inputs().filter_map(|tree| composed.run(tree).ok());
                assert!(results.all(|result| output.contains(&result)), "seed {seed}: {builders:?}");
                proven += 1;
            }
            Err(ProofError::Refuted(example)) => {
                assert!(input.contains(&example.input) && !output.contains(&example.output));
                refuted += 1;
            }
            Err(_) => undecided += 1,
        }
        if input.is_subset(&composed.domain()) == Ok(true) {
            assert!(inputs().all(|tree| composed.run(tree).is_ok()), "seed {seed}: {builders:?}");
        }
    }
    report("transducers", &[("proven", proven), ("refuted", refuted), ("undecided", undecided)]);
    assert!(proven > 15 && undecided * 50 <= proven + refuted);
}
