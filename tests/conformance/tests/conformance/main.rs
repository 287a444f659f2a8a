//! Both paths against the worked cases, a naive matcher and the `regex` crate.

mod arms;
mod code;
mod layers;
mod naive;
mod paths;
mod proofs;
mod random;
#[expect(dead_code, reason = "the build script uses the rest")]
mod random_arms;
mod small_trees;
mod tracing;

use fastrand::Rng;
use paths::{Compiled, Found};
use renamed::{Builder, Fragment, Pattern, Rules, Template, Tree};
use serde_json::Value;

fn cases(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn text<'c>(case: &'c Value, key: &str) -> &'c str {
    case[key].as_str().unwrap()
}

/// Checks that the macro finds what the run-time pattern found, in the captures that it has fields for.
fn assert_same(compiled: &Compiled, tree: &Tree, dynamic: &Found) {
    let found = (compiled.find)(tree.node());
    let mut expected = dynamic.clone();
    for ((_, all), (_, fields)) in expected.iter_mut().zip(&found) {
        all.retain(|(slot, _)| fields.iter().any(|field| field.0 == *slot));
    }
    assert_eq!(found, expected, "{} on {tree}", compiled.source);
    let root_matches = dynamic.first().is_some_and(|first| first.0 == tree.to_string());
    assert_eq!((compiled.is_match)(tree.node()), root_matches, "{} on {tree}", compiled.source);
}

#[test]
fn tree_cases() {
    for case in cases(include_str!("../../cases/trees.jsonl")) {
        match text(&case, "input").parse::<Tree>() {
            Ok(tree) => assert_eq!((&*tree.text(), &*tree.to_string()), (text(&case, "text"), text(&case, "written"))),
            Err(error) => assert_eq!(case["refused"], true, "{error}"),
        }
    }
    assert_eq!(paths::trees().len(), 17);
    for (built, written) in paths::trees() {
        assert_eq!(built.to_string(), written);
    }
}

#[test]
fn pattern_cases() {
    let cases = cases(include_str!("../../cases/patterns.jsonl"));
    assert_eq!(cases.len(), paths::CASES.len());
    for (case, compiled) in cases.iter().zip(paths::CASES) {
        let (pattern, tree) = (Pattern::new(compiled.source).unwrap(), text(case, "input").parse::<Tree>().unwrap());
        let found = paths::find(&pattern, tree.node());
        assert_same(compiled, &tree, &found);
        let shown = found.into_iter().map(|(tree, mut captures)| {
            captures.iter_mut().filter_map(|capture| capture.1.as_object_mut()).for_each(|context| drop(context.remove("filled")));
            serde_json::json!({"tree": tree, "captures": captures.into_iter().map(|capture| capture.1).collect::<Value>()})
        });
        assert_eq!(shown.collect::<Value>(), case["matches"], "{pattern}");
        if let Some(template) = case["template"].as_str() {
            let input: Fragment = text(case, "input").parse().unwrap();
            let dynamic = Template::new(&pattern, template).unwrap().replace_all(&input);
            for result in [dynamic, compiled.replace.unwrap()(&input)] {
                assert_eq!(result.unwrap().to_string(), text(case, "replaced"), "{pattern} => {template}");
            }
        }
    }
}

/// The macro's side of these is in its own unit tests, since they do not compile.
#[test]
fn refused_cases() {
    for case in cases(include_str!("../../cases/refused.jsonl")) {
        let pattern = Pattern::new(text(&case, "pattern"));
        let error = match case["template"].as_str() {
            Some(template) => Template::new(&pattern.unwrap(), template).err(),
            None => pattern.err(),
        };
        let message = error.unwrap_or_else(|| panic!("{case} is accepted")).to_string();
        assert!(message.contains('^') && message.contains("\nhelp: "), "{message}");
    }
}

fn flatten(value: &Value) -> Vec<String> {
    match value {
        Value::Array(members) => members.iter().flat_map(flatten).collect(),
        Value::Object(context) => flatten(&context["filled"]),
        other => other.as_str().into_iter().map(String::from).collect(),
    }
}

/// Returns how many of the inputs matched, unless the pattern is refused.
fn against_naive(seed: u64, inputs: usize, compiled: Option<&Compiled>) -> Option<usize> {
    let random = random::pattern(seed);
    let pattern = Pattern::builder().matcher::<paths::Nest>().build(&random.to_string()).ok()?;
    let (mut rng, mut matched) = (Rng::with_seed(seed), 0);
    for _ in 0..inputs {
        let mut input = String::new();
        random.root.sample(&mut rng, random.layout, &mut input);
        let mut tree = input.parse::<Fragment>().unwrap().into_tree();
        if tree.items().count() > 14 || input.len() > 150 {
            continue;
        }
        // Rewritten trees are stored differently from those that were read.
        if rng.bool() {
            tree = renamed::replace_all!(&tree, r"(%\_*a\_*%)" => "$0").unwrap();
        }
        let found = paths::find(&pattern, tree.node());
        let expected = tree.descendants().filter_map(|node| {
            let log = naive::matches(&random, node)?;
            let values =
                |name| log.iter().filter(|entry| Some(&*entry.0) == name).map(|entry| entry.1.clone()).collect();
            Some((node.to_string(), pattern.capture_names().map(values).collect::<Vec<Vec<_>>>()))
        });
        let actual =
            found.iter().map(|(node, all)| (node.clone(), all.iter().map(|one| flatten(&one.1)).collect::<Vec<_>>()));
        assert_eq!(actual.collect::<Vec<_>>(), expected.collect::<Vec<_>>(), "seed {seed}: {pattern} on {tree}");
        compiled.inspect(|compiled| assert_same(compiled, &tree, &found));
        // With several rules a pass asks its index, which must not hide a match.
        let mut rules =
            (0..3).fold(Rules::new("Count", 0), |rules, _| rules.post(pattern.rule(|_, _, count| *count += 1)));
        rules.run(&tree).unwrap();
        assert_eq!(rules.into_state(), 3 * found.len(), "seed {seed}: {pattern} on {tree}");
        matched += usize::from(!found.is_empty());
    }
    Some(matched)
}

#[test]
fn the_macro_agrees_with_the_naive_matcher() {
    let matched: usize = paths::RANDOM.iter().map(|own| against_naive(own.seed, 60, Some(own)).unwrap()).sum();
    assert!(paths::RANDOM.len() > 200 && matched > paths::RANDOM.len() * 20, "{matched}");
}

#[test]
fn run_time_patterns_agree_with_the_naive_matcher() {
    let matched: usize = (1000..4000).filter_map(|seed| against_naive(seed, 12, None)).sum();
    assert!(matched > 8000, "{matched}");
}

#[test]
fn text_patterns_agree_with_the_regex_crate() {
    let mut matched = 0;
    for seed in 0..600 {
        let random = random::text_pattern(seed);
        let Ok(pattern) = Pattern::new(&format!("(%{random}%)")) else { continue };
        let (regex, mut rng) = (regex::Regex::new(&format!("^{random}$")).unwrap(), Rng::with_seed(seed));
        for _ in 0..30 {
            let (mut input, mut builder) = (String::new(), Builder::new());
            random.sample(&mut rng, false, &mut input);
            builder.open(None).text(&input).close();
            let tree = builder.finish().unwrap();
            let found = paths::find(&pattern, tree.node());
            let expected = regex
                .captures(&input)
                .map(|all| all.iter().skip(1).map(|one| one.unwrap().as_str().into()).enumerate().collect());
            assert_eq!(found.first().map(|first| first.1.clone()), expected, "{pattern} on {tree}");
            paths::TEXT.iter().filter(|own| own.seed == seed).for_each(|own| assert_same(own, &tree, &found));
            matched += found.len();
        }
    }
    assert!(paths::TEXT.len() > 50 && matched > 5000, "{matched}");
}
