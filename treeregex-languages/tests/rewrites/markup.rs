//! Every kind of content in every place, in the languages that have no operators.

use crate::{Rule, assert_none, fill, judge};

/// A pattern and a template, each with a hole for the content.
type Shapes = (&'static str, &'static str);

/// The result must have the tree that plain substitution gives.
fn check(language: &str, variable: &str, rules: &[Shapes], places: &[&str], contents: &[&str]) {
    let mut runs = Vec::new();
    for (code, template) in rules {
        let rule = Rule::new(language, &fill(code, variable), &fill(template, variable));
        for (place, content) in places.iter().flat_map(|place| contents.iter().map(move |content| (place, content))) {
            let input = fill(place, &fill(code, content));
            runs.push((rule.apply(&input), input, fill(place, &fill(template, content))));
        }
    }
    let texts = runs.iter().flat_map(|(result, _, expected)| result.iter().chain([expected]).cloned());
    let readings = judge::readings(language, texts);
    let is_wrong = |(result, _, expected): &&(Result<String, _>, String, String)| {
        readings[expected].is_err() || !result.as_ref().is_ok_and(|new| readings[new] == readings[expected])
    };
    println!("{language}: {} checks", runs.len());
    assert_none(&Vec::from_iter(
        runs.iter()
            .filter(is_wrong)
            .map(|(result, input, expected)| format!("{input:?} gave {result:?}, not {expected:?}")),
    ));
}

const RULES: [Shapes; 4] =
    [("<b>⋯</b>", "<i>⋯</i>"), ("<b>⋯</b>", "⋯"), ("<b>⋯</b>", "<i k=\"1\"><u>⋯</u></i>"), ("<b>⋯</b>", "[⋯]")];
const PLACES: [&str; 3] = ["<p>⋯</p>", "<p>un⋯known</p>", "<div><pre>x⋯y</pre></div>"];
const CONTENTS: [&str; 9] =
    ["a", " a", "a ", " a  b ", "a\n  b", "\n  a\n", "&amp; &lt;", "<s>a</s> <s>b</s>", " <s>a</s> "];

#[test]
#[ignore = "needs node"]
fn html() {
    check(
        "html",
        "%*x",
        &RULES,
        &PLACES,
        &[&CONTENTS[..], &["a<!-- b -->c", "<textarea><b>a</b></textarea>", " "]].concat(),
    );
}

#[test]
#[ignore = "needs python3"]
fn xml() {
    check("xml", "%*x", &RULES, &PLACES, &[&CONTENTS[..], &["a<!-- b -->c", "<![CDATA[ <b>a</b> ]]>", " "]].concat());
}

#[test]
#[ignore = "needs node"]
fn jsx() {
    let places = ["x = <p>⋯</p>;", "x = <p>un⋯known</p>;"];
    for language in ["javascript", "tsx"] {
        check(language, "%*x", &RULES, &places, &[&CONTENTS[..], &["{a} {b}", "a{/* b */}"]].concat());
    }
}

#[test]
fn json() {
    let rules = [(r#""old": ⋯"#, r#""new": ⋯"#), (r#""old": ⋯"#, r#""old": [⋯, ⋯]"#), (r#""old": [⋯]"#, r#""old": ⋯"#)];
    let places = ["{⋯}", r#"{"p": 1, ⋯, "q": 2}"#, "[\n  {\n    ⋯\n  }\n]"];
    let values = ["1", "-0.5", "1.5e+10", "1E+2", "1e-2", r#""a\"e+b""#, "null", "[1,\n 2]", r#"{"a": {}}"#];
    check("json", "%x", &rules, &places, &values);
}
