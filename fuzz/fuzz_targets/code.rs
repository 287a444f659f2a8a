//! A code pattern, a template and JavaScript, with zero bytes between them. A rewrite adds no syntax error.

#![no_main]

use treeregex::languages::Language;
use treeregex::{Pattern, Template};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.split('\0');
    let [source, template, input] =
        ["", "%a", "if (a) f(a + 1, /* b */ 'c');"].map(|usual| parts.next().unwrap_or(usual));
    let language = Language::javascript();
    let pattern = match Pattern::builder().language(&language).build_code(source) {
        Ok(pattern) => pattern,
        Err(error) => return assert!(source.get(error.span()).is_some()),
    };
    let file = language.parse(input).unwrap();
    assert_eq!(file.tree().text(), input);
    let Ok(found) = pattern.try_find(file.tree()) else { return };
    assert!(found.is_none() || pattern.may_occur_in(input));
    let trace = pattern.trace(file.tree());
    assert!(trace.is_cut() || trace.explain().is_match() == found.is_some());
    let result = Template::code(&pattern, template).ok().and_then(|template| template.replace_all(file.tree()).ok());
    if let Some(Ok(new)) = result.filter(|_| file.syntax_errors().next().is_none()).map(|tree| file.rewritten(&tree)) {
        assert!(new.syntax_errors().next().is_none());
    }
});
