//! The subcommands `parse` and `strip`.

use treeregex::{Fragment, sexp};

use crate::args::{ParseArgs, StripArgs};
use crate::error::CommandError;
use crate::inputs::{InputFiles, Selection};
use crate::pool::{self, Report};
use crate::read::InputLoader;
use crate::status::Status;
use crate::syntax::Syntax;
use crate::terminal;

/// Nothing is added for a pipe, so that `strip` gives back what `parse` was given.
fn report(mut text: String, warnings: Vec<String>) -> Report {
    if terminal::is_terminal() && !text.ends_with('\n') {
        text.push('\n');
    }
    Report { output: terminal::for_output(text.as_bytes()).into_owned(), matches: 1, warnings, syntax_errors: None }
}

pub fn parse(args: &ParseArgs) -> Result<Status, CommandError> {
    let inputs = InputFiles::find(&args.files, Selection::of(args.flag.language.as_ref()))?;
    let loader = InputLoader::new(&args.reading);
    let totals = pool::run(&args.files, &inputs, |input| {
        let loaded = loader.load(input)?;
        let decoded = loaded.decode()?;
        let (trees, warnings) = match loaded.syntax(decoded.text())? {
            Syntax::Source(language) => {
                let source = language.parse_decoded(&decoded)?;
                let warnings = source.syntax_errors().map(|error| format!("{}:{error}", input.name())).collect();
                (source.into_tree().into(), warnings)
            }
            Syntax::Sexp => (sexp::read_all(decoded.text())?.into(), Vec::new()),
            Syntax::Trees => (Fragment::read(decoded.text())?, Vec::new()),
        };
        let text = match args {
            ParseArgs { outline: true, .. } => trees.into_tree().outline().to_string(),
            ParseArgs { kinds: true, .. } => format!("{trees}"),
            _ => format!("{trees:#}"),
        };
        Ok(report(text, warnings))
    })?;
    Ok(totals.status())
}

pub fn strip(args: &StripArgs) -> Result<Status, CommandError> {
    let inputs = InputFiles::find(&args.files, Selection::Trees)?;
    let loader = InputLoader::new(&args.reading);
    let totals = pool::run(&args.files, &inputs, |input| {
        let trees = Fragment::read(loader.load(input)?.decode()?.text())?;
        Ok(report(trees.text().into_owned(), Vec::new()))
    })?;
    Ok(totals.status())
}
