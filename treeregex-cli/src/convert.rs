//! `parse` and `strip`.

use treeregex::Fragment;

use crate::args::{Parse, Strip};
use crate::error::Error;
use crate::inputs::{Inputs, Wanted};
use crate::pool::{self, Report};
use crate::read::Reader;
use crate::{Status, terminal};

/// Nothing is added for a pipe, so that `strip` gives back what `parse` was given.
fn report(mut text: String, warnings: Vec<String>) -> Report {
    if terminal::is_terminal() && !text.ends_with('\n') {
        text.push('\n');
    }
    Report { output: terminal::for_output(text.as_bytes()).into_owned(), matches: 1, warnings, syntax_errors: None }
}

pub fn parse(args: &Parse) -> Result<Status, Error> {
    let inputs = Inputs::find(&args.files, Wanted::of(args.flag.language.as_ref()))?;
    let reader = Reader::new(&args.reading);
    let totals = pool::run(&args.files, &inputs, |input| {
        let loaded = reader.load(input)?;
        let decoded = loaded.decode()?;
        let (trees, warnings) = match loaded.language(decoded.text())? {
            Some(language) => {
                let source = language.parse_decoded(&decoded)?;
                let warnings = source.syntax_errors().map(|error| format!("{}:{error}", input.name())).collect();
                (source.into_tree().into(), warnings)
            }
            None => (Fragment::read(decoded.text())?, Vec::new()),
        };
        let text = match args {
            Parse { outline: true, .. } => trees.into_tree().outline().to_string(),
            Parse { kinds: true, .. } => format!("{trees}"),
            _ => format!("{trees:#}"),
        };
        Ok(report(text, warnings))
    })?;
    Ok(totals.status())
}

pub fn strip(args: &Strip) -> Result<Status, Error> {
    let inputs = Inputs::find(&args.files, Wanted::Trees)?;
    let reader = Reader::new(&args.reading);
    let totals = pool::run(&args.files, &inputs, |input| {
        let trees = Fragment::read(reader.load(input)?.decode()?.text())?;
        Ok(report(trees.text().into_owned(), Vec::new()))
    })?;
    Ok(totals.status())
}
