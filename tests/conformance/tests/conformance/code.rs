//! Code patterns and rewrites of source, through both paths.

use std::ops::Range;

use renamed::languages::Language;
use renamed::{Pattern, Template, Tree};

use crate::{cases, paths, text};

/// Where each match and capture is.
fn ranges(pattern: &Pattern, tree: &Tree) -> Vec<Range<usize>> {
    let each = pattern.find_iter(tree).flat_map(|(_, captures)| {
        (0..=pattern.capture_names().len()).map(move |number| captures.get(number).unwrap().place().unwrap().range())
    });
    each.collect()
}

#[test]
fn code_cases() {
    let cases = cases(concat!(include_str!("../../cases/code.jsonl"), include_str!("../../cases/more_code.jsonl")));
    assert_eq!(cases.len(), paths::CODE.len());
    let mut failures = Vec::new();
    for (case, compiled) in cases.iter().zip(paths::CODE) {
        let language = Language::from_name(text(case, "language")).unwrap();
        let pattern = Pattern::builder().language(&language).build_code(text(case, "code")).unwrap();
        let source = language.parse(text(case, "input")).unwrap();
        let tree = Template::code(&pattern, text(case, "template")).unwrap().replace_all(source.tree()).unwrap();
        assert_eq!(compiled(source.tree()), tree, "{case}");
        let quick = pattern.__parse_for_search(&language, source.text()).unwrap().map(|quick| quick.into_tree());
        assert_eq!(
            quick.map(|tree| ranges(&pattern, &tree)).unwrap_or_default(),
            ranges(&pattern, source.tree()),
            "{case}"
        );
        match (source.rewritten(&tree), case["refused"].as_str()) {
            (Ok(new), None) if new.text() == text(case, "replaced") => {}
            (Err(error), Some(start)) if error.to_string().starts_with(start) => {}
            (result, _) => failures.push(format!("{case}\n    gave {:?}", result.map(|new| new.text().to_owned()))),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
