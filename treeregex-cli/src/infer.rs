//! The subcommand `infer`.

use std::io::{self, Write};
use std::path::Path;

use treeregex::{Fragment, InferError, Tree, sexp};

use crate::args::InferArgs;
use crate::error::CommandError;
use crate::input::{File, Format, InputFile};
use crate::read::InputLoader;
use crate::status::Status;
use crate::syntax::Syntax;
use crate::terminal;

pub fn run(args: &InferArgs) -> Result<Status, CommandError> {
    if !args.results.is_empty() && args.results.len() != args.examples.len() {
        return Err(CommandError::UnevenResults);
    }
    let arguments = args.examples.iter().chain(&args.results);
    let (syntax, texts) = match args.files {
        true => read_files(args, arguments.clone())?,
        false => {
            let syntax = match args.flag.language.clone() {
                Some(Syntax::Source(language)) => Syntax::Source(language.time_limit(args.reading.max_parse_time)),
                other => other.unwrap_or(Syntax::Trees),
            };
            (syntax, arguments.clone().cloned().collect())
        }
    };
    let trees = texts.iter().zip(arguments);
    let trees = trees.map(|(text, argument)| parse(text, &syntax).map_err(|error| error.in_input(argument)));
    let mut examples = trees.collect::<Result<Vec<_>, _>>()?;
    let results = examples.split_off(args.examples.len());
    let builder = syntax.builder();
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
            .map_err(CommandError::Output),
        Err(error @ (InferError::TooFewExamples | InferError::TooLarge)) => Err(error.into()),
        Err(reason) => {
            terminal::note(format_args!("no pattern: {reason}"));
            Ok(Status::NoMatch)
        }
    }
}

/// The text of each file, and one language for all: that of the first, or its rival if any file is in that.
fn read_files<'a>(
    args: &InferArgs,
    names: impl Iterator<Item = &'a String>,
) -> Result<(Syntax, Vec<String>), CommandError> {
    let first = &args.examples[0];
    let mut format =
        Format::of_named(Path::new(first), args.flag.language.as_ref()).map_err(|error| error.in_input(first))?;
    let loader = InputLoader::new(&args.reading);
    let mut texts = Vec::new();
    let mut syntax = format.syntax();
    for name in names {
        let read = || {
            let input = InputFile { file: Some(File::named(Path::new(name))?), format: format.clone() };
            let loaded = loader.load(&input)?;
            let text = loaded.decode()?.text().to_owned();
            Ok::<_, CommandError>((loaded.syntax(&text)?, text))
        };
        let text;
        (syntax, text) = read().map_err(|error| error.in_input(name))?;
        texts.push(text);
        if let Format::Ambiguous { rival, .. } = &format
            && rival.name() == syntax.name()
        {
            format = Format::Source(rival.clone());
        }
    }
    Ok((syntax, texts))
}

fn parse(text: &str, syntax: &Syntax) -> Result<Tree, CommandError> {
    let language = match syntax {
        Syntax::Source(language) => language,
        Syntax::Sexp => return Ok(sexp::read(text)?),
        Syntax::Trees => return Ok(text.trim_start_matches('\u{feff}').trim().parse::<Fragment>()?.into_tree()),
    };
    let source = language.parse(text)?;
    // A missing `;` at the end does no harm.
    if source.syntax_errors().any(|error| error.missing() != Some(";")) {
        return Err(CommandError::ExampleHasErrors);
    }
    Ok(source.into_tree())
}
