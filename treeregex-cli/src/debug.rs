//! The subcommand `debug`.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use treeregex::stepper::MAX_STEPS;
use treeregex::{Fragment, Tree, sexp};

use crate::args::DebugArgs;
use crate::error::CommandError;
use crate::input::InputFile;
use crate::inputs::Selection;
use crate::patterns::{self, ByLanguage};
use crate::read::InputLoader;
use crate::status::Status;
use crate::syntax::Syntax;
use crate::terminal::{self, escaped};

/// How many syntax errors are listed.
const MAX_SYNTAX_ERRORS: usize = 3;

pub fn run(args: &DebugArgs) -> Result<Status, CommandError> {
    if let Some(folder) = args.path.as_ref().filter(|path| path.is_dir()) {
        return Err(CommandError::NotOneInput.in_input(&folder.display().to_string()));
    }
    let path = args.path.as_deref().unwrap_or(Path::new("-"));
    let input = Selection::of(args.pattern.flag.language.as_ref()).named(path)?;
    // A faulty pattern is reported before standard input is waited for.
    ByLanguage::new(&args.pattern, std::slice::from_ref(&input), Ok)?;
    let (syntax, tree) =
        read(&InputLoader::new(&args.reading), &input).map_err(|error| error.in_input(&input.name()))?;
    let pattern = patterns::build(&args.pattern, &syntax)?;
    let explanation = match &args.html {
        None => pattern.explain(&tree),
        Some(path) => {
            let trace = pattern.trace(&tree);
            let written = File::create(path)
                .map(BufWriter::new)
                .and_then(|mut out| trace.write_html(&mut out).and_then(|()| out.flush()));
            written.map_err(|error| CommandError::from(error).in_input(&path.display().to_string()))?;
            if trace.is_cut() {
                terminal::note(format_args!("note: the page is cut at {MAX_STEPS} steps"));
            }
            trace.explain()
        }
    };
    writeln!(io::stdout(), "{}", escaped(&explanation.to_string())).map_err(CommandError::Output)?;
    Ok(if explanation.is_match() { Status::Success } else { Status::NoMatch })
}

/// Several serialized trees are wrapped in one.
fn read(loader: &InputLoader<'_>, input: &InputFile) -> Result<(Syntax, Tree), CommandError> {
    let loaded = loader.load(input)?;
    let decoded = loaded.decode()?;
    let language = match loaded.syntax(decoded.text())? {
        Syntax::Source(language) => language,
        Syntax::Sexp => return Ok((Syntax::Sexp, sexp::read_all(decoded.text())?)),
        Syntax::Trees => {
            let fragment: Fragment = decoded.text().parse()?;
            let only = fragment.trees().next().filter(|_| fragment.trees().count() == 1).map(|node| node.to_tree());
            return Ok((Syntax::Trees, only.unwrap_or_else(|| fragment.into_tree())));
        }
    };
    let source = language.parse_decoded(&decoded)?;
    for error in source.syntax_errors().take(MAX_SYNTAX_ERRORS) {
        terminal::note(format_args!("{}:{error}", input.name()));
    }
    Ok((Syntax::Source(language), source.into_tree()))
}
