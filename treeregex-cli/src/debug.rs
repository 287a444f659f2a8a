//! `debug`.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use treeregex::Fragment;
use treeregex::languages::Encoding;
use treeregex::stepper::MAX_STEPS;

use crate::Status;
use crate::args::{Debug, Files};
use crate::error::Error;
use crate::input::Input;
use crate::patterns::ByLanguage;
use crate::terminal::{self, escaped};
use crate::walk::{self, Wanted};

pub fn run(args: &Debug) -> Result<Status, Error> {
    if let Some(folder) = args.path.as_ref().filter(|path| path.is_dir()) {
        return Err(Error::NotOneInput.in_input(&folder.display().to_string()));
    }
    let files = Files { paths: vec![args.path.clone().unwrap_or("-".into())], globs: Vec::new(), jobs: None };
    let mut inputs = walk::inputs(&files, Wanted::of(args.pattern.flag.language.as_ref()))?;
    inputs.errors.pop().map_or(Ok(()), Err)?;
    let patterns = ByLanguage::new(&args.pattern, &inputs, Ok)?;
    let found = inputs.list.first().and_then(|input| Some((input, patterns.get(input)?)));
    let (input, pattern) = found.ok_or(Error::NotOneInput)?;
    let tree = read(input).map_err(|error| error.in_input(&input.name()))?;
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
fn read(input: &Input) -> Result<treeregex::Tree, Error> {
    let bytes = input.read()?;
    let (text, _) = Encoding::decode(&bytes)?;
    let Some(language) = input.format.language() else {
        let fragment: Fragment = text.parse()?;
        let only = fragment.trees().next().filter(|_| fragment.trees().count() == 1).map(|node| node.to_tree());
        return Ok(only.unwrap_or_else(|| fragment.into_tree()));
    };
    let source = language.parse(&text)?;
    source.syntax_errors().take(3).for_each(|error| terminal::note(format_args!("{}:{error}", input.name())));
    Ok(source.tree().clone())
}
