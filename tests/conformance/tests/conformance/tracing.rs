//! Tracing and break points change no result.

use fastrand::Rng;
use renamed::languages::Language;
use renamed::stepper::StepKind;
use renamed::{Capture, Pattern, Tree};

use crate::{cases, paths, random, text};

/// The captures at the end of each attempt that matches, as plain text, checked against a real search.
fn assert_traced_alike(pattern: &Pattern, tree: &Tree) {
    let plain = |text: &str| text.replace("(%", "").replace("%)", "").replace(' ', "");
    let (trace, mut traced) = (pattern.trace(tree), Vec::new());
    for steps in trace.attempts().map(Iterator::collect::<Vec<_>>) {
        assert!(
            steps.iter().enumerate().all(|(index, step)| step.parent() < Some(index) && !step.to_string().is_empty())
        );
        let last =
            steps.last().filter(|last| last.kind() == StepKind::Forward && last.to_string().contains("whole tree"));
        traced.extend(last.map(|last| {
            let mut captures: Vec<_> = last.captures().into_iter().map(|(_, text)| plain(text)).collect();
            captures.sort();
            captures
        }));
    }
    let texts = |capture: &Capture<'_>| {
        plain(&if let Capture::Context(own) = capture { own.hole().text() } else { capture.text() })
    };
    let expected = pattern.find_iter(tree).map(|(_, captures)| {
        let members = captures
            .iter()
            .flatten()
            .flat_map(|own| if let Capture::List(all) = own { all.clone() } else { vec![own.clone()] });
        let mut captures: Vec<_> = members.map(|own| texts(&own)).collect();
        captures.sort();
        captures
    });
    assert_eq!(traced, expected.collect::<Vec<_>>(), "{pattern} on {tree}");
    assert_eq!(trace.explain().is_match(), !traced.is_empty());
}

#[test]
fn a_trace_of_a_random_pattern_has_the_matches_and_captures_of_a_search() {
    let (builder, mut matched) = (Pattern::builder().matcher::<paths::Nest>(), 0);
    for seed in 0..1500 {
        let (random, rng) = (random::pattern(seed), &mut Rng::with_seed(seed));
        let Ok(pattern) = builder.build(&random.to_string()) else { continue };
        let with_breaks = random.to_string().replace("(?:", "(?#break)(?:(?#break)").replace("%)", "(?#break)%)");
        let with_breaks = builder.build(&with_breaks).unwrap();
        for _ in 0..4 {
            let mut text = String::new();
            random.root.sample(rng, random.layout, &mut text);
            let Ok(tree) = text.parse::<Tree>() else { continue };
            assert_eq!(
                paths::find(&with_breaks, tree.node()),
                paths::find(&pattern, tree.node()),
                "{with_breaks} on {tree}"
            );
            assert_traced_alike(&with_breaks, &tree);
            matched += usize::from(pattern.is_match(&tree));
        }
    }
    assert!(matched > 2000, "{matched}");
}

#[test]
fn so_has_a_trace_of_each_worked_code_pattern() {
    for case in cases(include_str!("../../cases/code.jsonl"))
        .into_iter()
        .chain(cases(include_str!("../../cases/more_code.jsonl")))
    {
        let language = Language::from_name(text(&case, "language")).unwrap();
        let pattern = Pattern::builder().language(&language).build_code(text(&case, "code")).unwrap();
        if !text(&case, "input").contains('%') {
            assert_traced_alike(&pattern, language.parse(text(&case, "input")).unwrap().tree());
        }
    }
}
