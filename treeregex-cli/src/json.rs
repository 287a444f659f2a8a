//! A match as one line of JSON.

use serde_json::{Map, Value, json};
use treeregex::{Capture, Captures, Node, Pattern, Place};

use crate::terminal;

/// From offsets in the text to offsets in the file.
type Offsets<'o> = &'o dyn Fn(usize) -> usize;

pub fn line(path: &str, node: Node<'_>, captures: &Captures<'_>, pattern: &Pattern, offsets: Offsets<'_>) -> String {
    let keys =
        (1..).zip(pattern.capture_names()).map(|(number, name)| name.map_or(usize::to_string(&number), String::from));
    let captures: Map<_, _> =
        keys.zip(captures.iter().map(|found| found.map_or(Value::Null, |found| capture(found, offsets)))).collect();
    let place = node.place();
    let whole = span(&node.text(), place, offsets);
    let object = json!({
        "path": path, "line": place.map(Place::line), "column": place.map(Place::column),
        "start": whole["start"], "end": whole["end"], "text": whole["text"], "captures": captures,
    });
    let escaped = |c: char| if terminal::is_unsafe(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    let text = object.to_string();
    if text.contains(terminal::is_unsafe) { text.chars().map(escaped).collect() } else { text }
}

fn span(text: &str, place: Option<Place<'_>>, offsets: Offsets<'_>) -> Value {
    let range = place.map(Place::range);
    let start = range.as_ref().map(|range| offsets(range.start));
    json!({ "text": text, "start": start, "end": range.map(|range| offsets(range.end)) })
}

fn capture(found: &Capture<'_>, offsets: Offsets<'_>) -> Value {
    if let Capture::List(members) = found {
        return members.iter().map(|member| capture(member, offsets)).collect();
    }
    let mut value = span(&found.text(), found.place(), offsets);
    if let Capture::Context(context) = found {
        value["hole"] = span(&context.hole().text(), context.hole().place(), offsets);
    }
    value
}
