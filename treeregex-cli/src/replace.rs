//! The subcommand `replace`.

use treeregex::languages::{Decoded, EncodingError};
use treeregex::{Fragment, Template};

use crate::args::ReplaceArgs;
use crate::error::CommandError;
use crate::input::{File, InputFile, Route};
use crate::inputs::{InputFiles, Selection};
use crate::patch_root::PatchRoot;
use crate::patterns::{ByLanguage, hint_at_tree};
use crate::pool::{self, Report};
use crate::read::{InputLoader, LoadedInput};
use crate::status::Status;
use crate::syntax::Syntax;
use crate::{diff, flags, save, sexp, terminal, warnings};

/// What becomes of a changed file.
enum Destination {
    Disk,
    Diff(PatchRoot),
}

struct Replacer<'a> {
    args: &'a ReplaceArgs,
    loader: InputLoader<'a>,
    templates: ByLanguage<Template>,
    destination: Destination,
}

pub fn run(args: &ReplaceArgs) -> Result<Status, CommandError> {
    flags::check_not_shifted(&[&args.pattern.pattern, &args.template], &args.files.paths)?;
    let inputs = InputFiles::find(&args.files, Selection::of(args.pattern.flag.language.as_ref()))?;
    if args.write && inputs.list.iter().any(|input| input.file.is_none()) {
        return Err(CommandError::WriteToInput);
    }
    let read = if args.pattern.code { Template::code } else { Template::new };
    let templates = ByLanguage::new(&args.pattern, &inputs.list, |pattern| read(&pattern, &args.template))?;
    let destination = if args.write { Destination::Disk } else { Destination::Diff(patch_root(&inputs)?) };
    let replacer = Replacer { args, loader: InputLoader::new(&args.reading), templates, destination };
    let totals = pool::run(&args.files, &inputs, |input| replacer.replace(input))?;
    match (totals.status(), &replacer.destination, totals.files_with_matches) {
        (Status::NoMatch, ..) => hint_at_tree(&inputs),
        (_, Destination::Disk, files) => {
            terminal::hint(format_args!("replaced matches in {files} file{}", if files == 1 { "" } else { "s" }))
        }
        (_, Destination::Diff(root), 1..) => {
            if let Some(folder) = root.elsewhere() {
                terminal::note(format_args!(
                    "note: apply this diff in {}, which holds all its files",
                    folder.display()
                ));
            }
        }
        _ => {}
    }
    Ok(totals.status())
}

fn patch_root(inputs: &InputFiles) -> Result<PatchRoot, CommandError> {
    let files = inputs.list.iter().filter_map(|input| input.file.as_ref());
    Ok(PatchRoot::of(&files.filter(|file| file.route != Route::Escape).collect::<Vec<_>>())?)
}

impl Replacer<'_> {
    fn replace(&self, input: &InputFile) -> Result<Report, CommandError> {
        let old = self.loader.load(input)?;
        let mut report = Report::default();
        let new = if self.templates.covers(input) { self.rewrite(&old, &mut report)? } else { None };
        report.matches = usize::from(new.is_some());
        match (&input.file, new.filter(|new| *new != old.bytes)) {
            (None, new) => report.output = terminal::for_output(new.as_ref().unwrap_or(&old.bytes)).into_owned(),
            (Some(file), Some(_)) if file.route == Route::Escape => {
                report.matches = 0;
                report.warnings.push(warnings::escaping_link(file));
            }
            (Some(file), Some(new)) => report.output = self.deliver(file, &old.bytes, &new)?,
            (Some(_), None) => {}
        }
        Ok(report)
    }

    /// Returns what to print.
    fn deliver(&self, file: &File, old: &[u8], new: &[u8]) -> Result<Vec<u8>, CommandError> {
        match &self.destination {
            Destination::Diff(root) => Ok(diff::unified(root.path_of(file), old, new)?),
            Destination::Disk => {
                if !self.args.force {
                    save::check_is_writable(&file.real_path)?;
                }
                save::replace(&file.real_path, old, new).map(|()| Vec::new())
            }
        }
    }

    /// The new bytes, if anything matches.
    fn rewrite(&self, old: &LoadedInput<'_>, report: &mut Report) -> Result<Option<Vec<u8>>, CommandError> {
        let decoded = old.decode()?;
        report.warnings.extend(warnings::guessed_encoding(old.input, &decoded, &self.args.pattern.pattern));
        let Some((syntax, template)) = self.templates.select(old, decoded.text())? else { return Ok(None) };
        let new = match syntax {
            Syntax::Trees => rewrite_trees(template, &decoded)?,
            Syntax::Sexp => match sexp::rewrite(template, self.args.pattern.code, decoded.text())? {
                Some(text) => Some(decoded.encoding().encode(&text)?.into()),
                None => None,
            },
            Syntax::Source(language) => {
                let source = language.parse_decoded(&decoded)?;
                report.syntax_errors = warnings::syntax_errors(old.input, &decoded, &source);
                if template.pattern().try_find(source.tree())?.is_none() {
                    return Ok(None);
                }
                Some(source.rewritten_bytes(&template.replace_all(source.tree())?)?)
            }
        };
        // In the result of a tree template, the library cannot tell its characters from the same ones in the file.
        match self.args.template.chars().find(|c| !c.is_ascii()) {
            Some(c) if decoded.is_guess() && new.is_some() => Err(EncodingError::Guessed(c).into()),
            _ => Ok(new),
        }
    }
}

fn rewrite_trees(template: &Template, old: &Decoded<'_>) -> Result<Option<Vec<u8>>, CommandError> {
    let trees: Fragment = old.text().parse()?;
    if trees.trees().find_map(|tree| template.pattern().try_find(tree).transpose()).transpose()?.is_none() {
        return Ok(None);
    }
    let new = template.replace_all(&trees)?;
    let text = if new == trees { old.text().into() } else { new.to_string() };
    Ok(Some(old.encoding().encode(&text)?.into()))
}
