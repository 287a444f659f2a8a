//! `parse` and `strip`.

use treeregex::Fragment;
use treeregex::languages::Encoding;

use crate::args::{Files, Parse};
use crate::error::Error;
use crate::input::Input;
use crate::pool::{self, Report};
use crate::walk::{self, Wanted};
use crate::{Status, terminal};

fn read_trees(input: &Input) -> Result<Fragment, Error> {
    Ok(Fragment::read(Encoding::decode(&input.read()?)?.0)?)
}

/// Nothing is added for a pipe, so that `strip` gives back what `parse` was given.
fn report(mut text: String, warnings: Vec<String>) -> Report {
    if terminal::is_terminal() && !text.ends_with('\n') {
        text.push('\n');
    }
    Report { output: terminal::for_output(text.as_bytes()).into_owned(), matches: 1, warnings }
}

pub fn parse(args: &Parse) -> Result<Status, Error> {
    let inputs = walk::inputs(&args.files, Wanted::of(args.flag.language.as_ref()))?;
    let totals = pool::run(&args.files, &inputs, |input| {
        let (trees, warnings) = match input.format.language() {
            Some(language) => {
                let source = language.parse_bytes(&input.read()?)?;
                let warnings = source.syntax_errors().map(|error| format!("{}:{error}", input.name())).collect();
                (source.into_tree().into(), warnings)
            }
            None => (read_trees(input)?, Vec::new()),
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

pub fn strip(files: &Files) -> Result<Status, Error> {
    let inputs = walk::inputs(files, Wanted::Trees)?;
    Ok(pool::run(files, &inputs, |input| Ok(report(read_trees(input)?.text().into_owned(), Vec::new())))?.status())
}
