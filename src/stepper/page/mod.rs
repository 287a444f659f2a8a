//! The HTML page. Each execution is a block of JSON after the script that reads it.

use std::io::{self, Write};
use std::ops::Range;

use serde_json::{Value, json};

use super::steps::{Attempt, Note, State};
use super::{MAX_STEPS, Trace};

pub(super) fn start(out: &mut impl Write) -> io::Result<()> {
    let (body, style, script) = (include_str!("page.html"), include_str!("page.css"), include_str!("page.js"));
    write!(out, "{body}<style>\n{style}</style>\n<script>\n{script}</script>\n")?;
    block(out, "settings", &json!({ "notes": Note::TEXTS, "limit": MAX_STEPS }))
}

/// `after` is what a rule made of the tree.
pub(super) fn add(out: &mut impl Write, trace: &Trace, title: &str, after: Option<&str>) -> io::Result<()> {
    let trees = trace.sheet.tree.descendants().zip(&trace.sheet.trees);
    let execution = json!({
        "title": title,
        "explanation": trace.explain().to_string(),
        "text": trace.sheet.text,
        "trees": trees.map(|(node, (_, range))| json!([range.start, range.end, node.kind().unwrap_or_default()])).collect::<Value>(),
        "after": after,
        "sources": trace.sources.list.iter().map(|own| json!({ "title": own.title, "text": own.text, "captures": own.captures })).collect::<Value>(),
        "attempts": trace.attempts.iter().map(attempt).collect::<Value>(),
        "best": trace.best,
        "isCut": trace.is_cut,
    });
    block(out, "execution", &execution)
}

/// Says that later executions are left out.
pub(super) fn end_early(out: &mut impl Write) -> io::Result<()> {
    block(out, "cut", &Value::Null)
}

fn attempt(attempt: &Attempt) -> Value {
    let index = |own: Option<u32>| own.map_or(-1, i64::from);
    let state = |own @ State { note, pattern, tree, .. }: &State| {
        let Range { start, end } = own.member.clone().unwrap_or_default();
        let (kind, parent, captures) =
            (format!("{:?}", note.kind()).to_lowercase(), index(own.parent), index(own.captures));
        json!([
            kind,
            *note as u8,
            parent,
            own.source,
            pattern.start,
            pattern.end,
            start,
            end,
            tree.start,
            tree.end,
            captures
        ])
    };
    let captures = attempt
        .captures
        .iter()
        .map(|own| json!([index(own.earlier), own.source, own.slot.0, own.tree.start, own.tree.end]));
    json!({
        "isMatch": attempt.is_match,
        "furthest": attempt.furthest.last(),
        "steps": attempt.states.iter().map(state).collect::<Value>(),
        "captures": captures.collect::<Value>(),
    })
}

/// With no `<` in it, nothing can end the element early.
fn block(out: &mut impl Write, class: &str, value: &Value) -> io::Result<()> {
    writeln!(
        out,
        r#"<script type="application/json" class="{class}">{}</script>"#,
        value.to_string().replace('<', r"\u003c")
    )
}
