//! `debug`.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use treeregex::languages::Language;
use treeregex::stepper::MAX_STEPS;
use treeregex::{Fragment, Tree};

use crate::Status;
use crate::args::Debug;
use crate::error::Error;
use crate::input::Input;
use crate::inputs::Wanted;
use crate::patterns::{self, ByLanguage};
use crate::read::Reader;
use crate::terminal::{self, escaped};

/// How many syntax errors are listed.
const MAX_SYNTAX_ERRORS: usize = 3;

pub fn run(args: &Debug) -> Result<Status, Error> {
    if let Some(folder) = args.path.as_ref().filter(|path| path.is_dir()) {
        return Err(Error::NotOneInput.in_input(&folder.display().to_string()));
    }
    let path = args.path.as_deref().unwrap_or(Path::new("-"));
    let input = Wanted::of(args.pattern.flag.language.as_ref()).named(path)?;
    // A faulty pattern is reported before standard input is waited for.
    ByLanguage::new(&args.pattern, std::slice::from_ref(&input), Ok)?;
    let (language, tree) = read(&Reader::new(&args.reading), &input).map_err(|error| error.in_input(&input.name()))?;
    let pattern = patterns::build(&args.pattern, language.as_ref())?;
    let explanation = match &args.html {
        None => pattern.explain(&tree),
        Some(path) => {
            let trace = pattern.trace(&tree);
            let written = File::create(path)
                .map(BufWriter::new)
                .and_then(|mut out| trace.write_html(&mut out).and_then(|()| out.flush()));
            written.map_err(|error| Error::from(error).in_input(&path.display().to_string()))?;
            if trace.is_cut() {
                terminal::note(format_args!("note: the page is cut at {MAX_STEPS} steps"));
            }
            trace.explain()
        }
    };
    writeln!(io::stdout(), "{}", escaped(&explanation.to_string())).map_err(Error::Output)?;
    Ok(if explanation.is_match() { Status::Success } else { Status::NoMatch })
}

/// Several serialized trees are wrapped in one.
fn read(reader: &Reader<'_>, input: &Input) -> Result<(Option<Language>, Tree), Error> {
    let loaded = reader.load(input)?;
    let decoded = loaded.decode()?;
    let Some(language) = loaded.language(decoded.text())? else {
        let fragment: Fragment = decoded.text().parse()?;
        let only = fragment.trees().next().filter(|_| fragment.trees().count() == 1).map(|node| node.to_tree());
        return Ok((None, only.unwrap_or_else(|| fragment.into_tree())));
    };
    let source = language.parse_decoded(&decoded)?;
    for error in source.syntax_errors().take(MAX_SYNTAX_ERRORS) {
        terminal::note(format_args!("{}:{error}", input.name()));
    }
    Ok((Some(language), source.into_tree()))
}
