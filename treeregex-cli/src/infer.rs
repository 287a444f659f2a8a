//! `infer`.

use std::io::{self, Write};
use std::path::Path;

use treeregex::languages::Encoding;
use treeregex::{Fragment, InferError, Tree};

use crate::args::Infer;
use crate::error::Error;
use crate::input::{Format, Input};
use crate::{Status, patterns, terminal};

pub fn run(args: &Infer) -> Result<Status, Error> {
    if !args.results.is_empty() && args.results.len() != args.examples.len() {
        return Err(Error::UnevenResults);
    }
    let format = match (&args.flag.language, args.files) {
        (language, true) => Format::of_named(Path::new(&args.examples[0]), language.as_ref())
            .map_err(|error| error.in_input(&args.examples[0]))?,
        (language, false) => language.clone().map_or(Format::Trees, Format::Source),
    };
    let read_all = |arguments: &[String]| {
        let trees =
            arguments.iter().map(|argument| read(argument, args, &format).map_err(|error| error.in_input(argument)));
        trees.collect::<Result<Vec<_>, _>>()
    };
    let (examples, results) = (read_all(&args.examples)?, read_all(&args.results)?);
    let builder = patterns::builder(format.language());
    let text = match results.is_empty() {
        true => builder.infer(&examples).map(|pattern| format!("{pattern}\n")),
        false => builder
            .infer_rewrite(examples.iter().zip(&results))
            .map(|template| format!("{}\n{template}\n", template.pattern())),
    };
    match text {
        Ok(text) => io::stdout()
            .write_all(&terminal::for_output(text.as_bytes()))
            .map(|()| Status::Success)
            .map_err(Error::Output),
        Err(error @ (InferError::TooFewExamples | InferError::TooLarge)) => Err(error.into()),
        Err(reason) => {
            terminal::note(format_args!("no pattern: {reason}"));
            Ok(Status::NoMatch)
        }
    }
}

fn read(argument: &str, args: &Infer, format: &Format) -> Result<Tree, Error> {
    let bytes = if args.files {
        Input { path: Some(argument.into()), format: format.clone(), is_link: false }.read()?
    } else {
        argument.into()
    };
    let (text, _) = Encoding::decode(&bytes)?;
    let Some(language) = format.language() else {
        return Ok(text.trim_start_matches('\u{feff}').trim().parse::<Fragment>()?.into_tree());
    };
    let source = language.parse(&text)?;
    // A missing `;` at the end does no harm.
    if source.syntax_errors().any(|error| error.missing() != Some(";")) {
        return Err(Error::ExampleHasErrors);
    }
    Ok(source.into_tree())
}
