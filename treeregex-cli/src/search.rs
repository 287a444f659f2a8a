//! The subcommand `search`.

use std::io::{self, Write};

use treeregex::{Fragment, Node, Pattern, sexp};

use crate::args::SearchArgs;
use crate::error::CommandError;
use crate::input::{Format, InputFile};
use crate::inputs::{InputFiles, Selection};
use crate::patterns::{ByLanguage, hint_at_tree};
use crate::pool::{self, Report};
use crate::read::{InputLoader, LoadedInput};
use crate::status::Status;
use crate::syntax::Syntax;
use crate::terminal::{self, escaped, style};
use crate::{flags, json, warnings};

pub fn run(args: &SearchArgs) -> Result<Status, CommandError> {
    flags::check_not_shifted(&[&args.pattern.pattern], &args.files.paths)?;
    let inputs = InputFiles::find(&args.files, Selection::of(args.pattern.flag.language.as_ref()))?;
    let patterns = ByLanguage::new(&args.pattern, &inputs.list, Ok)?;
    let loader = InputLoader::new(&args.reading);
    let totals = pool::run(&args.files, &inputs, |input| {
        if patterns.covers(input) { search(args, &patterns, &loader.load(input)?) } else { Ok(Report::default()) }
    })?;
    if args.count {
        writeln!(io::stdout(), "{}", totals.matches).map_err(CommandError::Output)?;
    } else if let Status::NoMatch = totals.status() {
        hint_at_tree(&inputs);
    }
    Ok(totals.status())
}

fn search(args: &SearchArgs, patterns: &ByLanguage<Pattern>, loaded: &LoadedInput<'_>) -> Result<Report, CommandError> {
    let input = loaded.input;
    let decoded = loaded.decode()?;
    let mut report = Report::default();
    report.warnings.extend(warnings::guessed_encoding(input, &decoded, &args.pattern.pattern));
    let Some((syntax, pattern)) = patterns.select(loaded, decoded.text())? else { return Ok(report) };
    let trees: Fragment = match syntax {
        Syntax::Source(language) => {
            let Some(source) = pattern.__parse_for_search(&language, decoded.text())? else { return Ok(report) };
            report.syntax_errors = warnings::syntax_errors(input, &decoded, &source);
            source.into_tree().into()
        }
        Syntax::Sexp => sexp::read_all(decoded.text())?.into(),
        Syntax::Trees => decoded.text().parse()?,
    };
    let name = input.name();
    let offsets = decoded.encoding().offsets(decoded.text());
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
fn write_line(out: &mut Vec<u8>, name: &str, node: Node<'_>, input: &InputFile) -> io::Result<()> {
    let text = if matches!(input.format, Format::Trees) { node.to_string().into() } else { node.text() };
    let lines: Vec<_> = text.split(['\n', '\r']).map(str::trim_ascii).filter(|line| !line.is_empty()).collect();
    let path = style(terminal::PATH);
    let numbers = style(terminal::PLACE);
    let name = escaped(name).replace('\n', r"\n");
    let place = node.place().expect("a tree that is read or parsed has a place");
    writeln!(out, "{path}{name}{path:#}:{numbers}{place}{numbers:#}: {}", escaped(&lines.join(" ")))
}
