//! `search`.

use std::io::{self, Write};

use treeregex::languages::Encoding;
use treeregex::{Fragment, Node, Pattern};

use crate::args::Search;
use crate::error::Error;
use crate::input::Input;
use crate::patterns::{ByLanguage, hint_at_tree};
use crate::pool::{self, Report};
use crate::terminal::{self, escaped, style};
use crate::walk::{self, Wanted};
use crate::{Status, json};

pub fn run(args: &Search) -> Result<Status, Error> {
    let inputs = walk::inputs(&args.files, Wanted::of(args.pattern.flag.language.as_ref()))?;
    let patterns = ByLanguage::new(&args.pattern, &inputs, Ok)?;
    let work =
        |input: &Input| patterns.get(input).map_or(Ok(Report::default()), |pattern| search(args, pattern, input));
    let totals = pool::run(&args.files, &inputs, work)?;
    if args.count {
        writeln!(io::stdout(), "{}", totals.matches).map_err(Error::Output)?;
    } else if let Status::NoMatch = totals.status() {
        hint_at_tree(&inputs);
    }
    Ok(totals.status())
}

fn search(args: &Search, pattern: &Pattern, input: &Input) -> Result<Report, Error> {
    let (bytes, mut report) = (input.read()?, Report::default());
    let (text, encoding) = Encoding::decode(&bytes)?;
    let trees: Fragment = match input.format.language() {
        Some(language) => pattern.__parse_for_search(language, &text)?.map(Fragment::from).unwrap_or_default(),
        None => text.parse()?,
    };
    let (name, offsets) = (input.name(), encoding.offsets(&text));
    for found in trees.trees().flat_map(|tree| pattern.try_find_iter(tree)) {
        let (node, captures) = found?;
        report.matches += 1;
        if args.json {
            writeln!(report.output, "{}", json::line(&name, node, &captures, pattern, &offsets))?;
        } else if !args.count {
            write_line(&mut report.output, &name, node, input)?;
        }
    }
    Ok(report)
}

/// A match of several lines is joined into one.
fn write_line(out: &mut Vec<u8>, name: &str, node: Node<'_>, input: &Input) -> io::Result<()> {
    let text = if input.format.language().is_some() { node.text() } else { node.to_string().into() };
    let lines: Vec<_> = text.split(['\n', '\r']).map(str::trim_ascii).filter(|line| !line.is_empty()).collect();
    let (path, numbers) = (style(terminal::PATH), style(terminal::PLACE));
    let (name, place) =
        (escaped(name).replace('\n', r"\n"), node.place().map(|place| place.to_string()).unwrap_or_default());
    writeln!(out, "{path}{name}{path:#}:{numbers}{place}{numbers:#}: {}", escaped(&lines.join(" ")))
}
