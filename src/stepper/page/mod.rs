//! The HTML page. Each execution is a block of JSON after the script that reads it.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::attempt::{Attempt, CaptureRecord, StepRecord};
use super::note::Note;
use super::recording::{MAX_STEPS, Recording};

pub(super) fn start(out: &mut impl Write) -> io::Result<()> {
    let body = include_str!("page.html");
    let style = include_str!("page.css");
    let script = include_str!("page.js");
    write!(out, "{body}<style>\n{style}</style>\n<script>\n{script}</script>\n")?;
    block(out, "settings", &json!({ "notes": Note::TEXTS, "limit": MAX_STEPS }))
}

/// `after` is what a rule made of the tree.
pub(super) fn add(out: &mut impl Write, recording: &Recording, title: &str, after: Option<&str>) -> io::Result<()> {
    let Recording { marked, sources, attempts, best, is_cut, .. } = recording;
    let trees = marked.tree.descendants().zip(&marked.extents);
    let trees = trees.map(|(node, extent)| json!([extent.bytes.start, extent.bytes.end, node.kind().unwrap_or("")]));
    let sources = sources.list.iter();
    let sources =
        sources.map(|source| json!({ "title": source.title, "text": source.text, "captures": source.captures }));
    let execution = json!({
        "title": title,
        "explanation": recording.explain().to_string(),
        "text": marked.text,
        "trees": trees.collect::<Value>(),
        "after": after,
        "sources": sources.collect::<Value>(),
        "attempts": attempts.iter().map(attempt).collect::<Value>(),
        "best": best,
        "isCut": is_cut,
    });
    block(out, "execution", &execution)
}

/// Says that later executions are left out.
pub(super) fn end_early(out: &mut impl Write) -> io::Result<()> {
    block(out, "cut", &Value::Null)
}

fn attempt(attempt: &Attempt) -> Value {
    json!({
        "isMatch": attempt.is_match,
        "furthest": attempt.furthest.last().map(|step| step.0),
        "steps": attempt.steps.iter().map(step).collect::<Value>(),
        "captures": attempt.captures.iter().map(capture).collect::<Value>(),
    })
}

/// The script takes -1 for the end of a chain of steps or captures.
fn link(index: Option<u32>) -> i64 {
    index.map_or(-1, i64::from)
}

/// There are many, so each is an array, in the order in which `page.js` takes it apart.
fn step(StepRecord { note, parent, pattern, class_member, tree, last_capture, .. }: &StepRecord) -> Value {
    let member = class_member.map_or(0..0, |member| member.bytes());
    json!([
        format!("{:?}", note.kind()).to_lowercase(),
        *note as u8,
        link(parent.map(|step| step.0)),
        pattern.source.0,
        pattern.start,
        pattern.end,
        member.start,
        member.end,
        tree.start,
        tree.end,
        link(last_capture.map(|capture| capture.0)),
    ])
}

fn capture(CaptureRecord { earlier, source, slot, tree }: &CaptureRecord) -> Value {
    json!([link(earlier.map(|capture| capture.0)), source.0, slot.0, tree.start, tree.end])
}

/// With no `<` in it, nothing can end the element early.
fn block(out: &mut impl Write, class: &str, value: &Value) -> io::Result<()> {
    writeln!(
        out,
        r#"<script type="application/json" class="{class}">{}</script>"#,
        value.to_string().replace('<', r"\u003c")
    )
}
