//! A unified diff of two files' bytes by Myers's algorithm, as `git apply` takes it.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::time::{Duration, Instant};

use anstyle::Style;
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline, group_diff_ops};

use crate::terminal::{self, style};

const CONTEXT_LINES: usize = 3;
/// After this the diff is still right, but may be longer than it need be.
const DIFF_TIME_LIMIT: Duration = Duration::from_secs(2);

/// `path` is relative to the folder in which the diff is to be applied.
pub fn unified(path: &Path, old: &[u8], new: &[u8]) -> io::Result<Vec<u8>> {
    // For git only LF ends a line.
    let [old, new] = [old, new].map(|bytes| bytes.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let path = with_slashes(path);
    let mut out = Vec::new();
    line(&mut out, terminal::STRONG, "--- ", &quoted("a", &path))?;
    line(&mut out, terminal::STRONG, "+++ ", &quoted("b", &path))?;
    let changes = capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(Instant::now() + DIFF_TIME_LIMIT));
    for hunk in group_diff_ops(changes, CONTEXT_LINES) {
        let span = |ranges: Vec<Range<usize>>| {
            let length: usize = ranges.iter().map(Range::len).sum();
            let start = ranges.iter().find(|range| !range.is_empty()).map_or(ranges[0].start, |first| first.start + 1);
            format!("{start},{length}")
        };
        let (from, to) = hunk.iter().map(|change| (change.old_range(), change.new_range())).unzip();
        line(&mut out, terminal::HUNK, "", format!("@@ -{} +{} @@\n", span(from), span(to)).as_bytes())?;
        for (tag, from, to) in hunk.iter().map(|change| change.as_tag_tuple()) {
            if tag == DiffTag::Equal {
                old[from].iter().try_for_each(|text| line(&mut out, Style::new(), " ", text))?;
            } else {
                old[from].iter().try_for_each(|text| line(&mut out, terminal::REMOVED, "-", text))?;
                new[to].iter().try_for_each(|text| line(&mut out, terminal::ADDED, "+", text))?;
            }
        }
    }
    Ok(out)
}

fn line(out: &mut Vec<u8>, colour: Style, prefix: &str, text: &[u8]) -> io::Result<()> {
    let colour = style(colour);
    let text = terminal::for_output(text);
    write!(out, "{colour}{prefix}")?;
    out.extend(text.strip_suffix(b"\n").unwrap_or(&text));
    writeln!(out, "{colour:#}{}", if text.ends_with(b"\n") { "" } else { "\n\\ No newline at end of file" })
}

fn with_slashes(path: &Path) -> Vec<u8> {
    path.iter().map(|part| part.as_encoded_bytes()).collect::<Vec<_>>().join(&b'/')
}

fn quoted(side: &str, path: &[u8]) -> Vec<u8> {
    let is_special = |byte: &u8| byte.is_ascii_control() || matches!(byte, b'"' | b'\\');
    if !path.iter().any(is_special) {
        return [side.as_bytes(), b"/", path, if path.contains(&b' ') { b"\t\n" } else { b"\n" }].concat();
    }
    let escaped = path.iter().map(|byte| {
        if is_special(byte) || !byte.is_ascii() { format!("\\{byte:03o}") } else { char::from(*byte).into() }
    });
    format!("\"{side}/{}\"\n", escaped.collect::<String>()).into_bytes()
}
