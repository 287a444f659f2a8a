//! The worked cases of `cases.jsonl`, whose results are model-labelled.
//!
//! `"replaced": null` means that the file stays as it is, by no match or by a refusal.
//! `"or_refused": true` means that a refusal is right too. `"refused"` is a part of the message that there must be.

use serde_json::Value;
use treeregex::languages::Language;

use crate::{Rule, assert_none, clang, judge};

fn cases() -> impl Iterator<Item = Value> {
    include_str!("cases.jsonl").lines().map(|line| serde_json::from_str(line).unwrap())
}

fn text<'c>(case: &'c Value, key: &str) -> &'c str {
    case[key].as_str().unwrap()
}

#[test]
fn each_case_gives_its_result() {
    let mut failures = Vec::new();
    for case in cases() {
        let rule = Rule::new(text(&case, "language"), text(&case, "code"), text(&case, "template"));
        let source = rule.language.parse(text(&case, "input")).unwrap();
        let result = rule.apply_to(&source);
        let in_full = source.rewritten(&rule.template.replace_all(source.tree()).unwrap());
        assert_eq!(in_full.map(|new| new.text().to_owned()), result, "{case}");
        let is_right = match (&result, case["refused"].as_str()) {
            (Err(error), Some(message)) => error.to_string().contains(message),
            (Ok(_), Some(_)) => false,
            (Ok(new), None) => new == case["replaced"].as_str().unwrap_or(source.text()),
            (Err(_), None) => case["replaced"].is_null() || case["or_refused"] == true,
        };
        if !is_right {
            failures.push(format!("{case}\n    gave {result:?}"));
        }
    }
    assert_none(&failures);
}

#[test]
#[ignore = "needs the parser of each language"]
fn the_real_parser_takes_each_result_if_it_took_the_input() {
    let mut failures = Vec::new();
    for language in Language::names() {
        let is_judged = |case: &Value| case["language"] == language && case["replaced"].is_string();
        let texts =
            cases().filter(is_judged).flat_map(|case| ["input", "replaced"].map(|key| text(&case, key).to_owned()));
        let texts: Vec<_> = texts.collect();
        let readings = match language {
            "c" | "cpp" => texts.iter().map(|text| clang::file(language, text, &[])).collect(),
            _ => judge::read(language, &texts),
        };
        assert!(readings.iter().any(Result::is_ok), "no case of {language} is judged");
        for (texts, readings) in texts.chunks(2).zip(readings.chunks(2)) {
            if let [Ok(_), Err(cause)] = readings {
                failures.push(format!("{language}: {:?}: {cause}", texts[1]));
            }
        }
    }
    assert_none(&failures);
}
