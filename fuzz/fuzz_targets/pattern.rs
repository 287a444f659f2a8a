//! A pattern, a zero byte and a tree. The engine, the stepper and the automata agree about them.

#![no_main]

use treeregex::automata::TreeLanguage;
use treeregex::{Pattern, Tree};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (source, tree) = text.split_once('\0').unwrap_or((text, "(%a(%b%) (%a%)%)"));
    let pattern = match Pattern::new(source) {
        Ok(pattern) => pattern,
        Err(error) => return assert!(source.get(error.span()).is_some() && error.to_string().contains('^')),
    };
    let Ok(tree) = tree.parse::<Tree>() else { return };
    let Ok(found) = pattern.try_find(&tree) else { return };
    assert!(found.is_none() || pattern.may_occur_in(&tree.text()));
    let trace = pattern.trace(&tree);
    assert!(trace.is_cut() || trace.explain().is_match() == found.is_some());
    trace.attempts().flatten().take(200).for_each(|step| drop((step.to_string(), step.captures())));
    if found.is_some() && source.len() < 40 {
        assert!(!matches!(TreeLanguage::from(&pattern).__example(5_000), Ok(None)));
    }
});
