//! The pattern, built once for each language among the inputs.

use std::collections::BTreeMap;

use treeregex::{Pattern, PatternError, PatternErrorKind};

use crate::args::PatternArgs;
use crate::error::CommandError;
use crate::input::{Format, InputFile};
use crate::inputs::InputFiles;
use crate::read::LoadedInput;
use crate::syntax::Syntax;
use crate::terminal;

/// By the name of the language, and `None` for serialized trees.
pub struct ByLanguage<T>(BTreeMap<Option<&'static str>, Built<T>>);

struct Built<T> {
    pattern: Pattern,
    /// What the subcommand made of it, such as a template.
    finished: T,
}

pub fn build(args: &PatternArgs, syntax: &Syntax) -> Result<Pattern, PatternError> {
    let builder = syntax.builder();
    if args.code { builder.build_code(&args.pattern) } else { builder.build(&args.pattern) }
}

impl<T> ByLanguage<T> {
    /// A language that lacks a kind of the pattern has no matches. It is an error only if all do.
    ///
    /// The same goes for S-expressions, whose code is read more strictly than that of the other languages.
    pub fn new(
        args: &PatternArgs,
        inputs: &[InputFile],
        finish: impl Fn(Pattern) -> Result<T, PatternError>,
    ) -> Result<Self, CommandError> {
        let candidates = inputs.iter().flat_map(|input| input.format.candidates());
        let mut syntaxes: BTreeMap<_, _> = candidates.map(|syntax| (syntax.name(), syntax)).collect();
        if syntaxes.is_empty() {
            let syntax = args.flag.language.clone().unwrap_or(Syntax::Trees);
            syntaxes.insert(syntax.name(), syntax);
        }
        let has_several = syntaxes.len() > 1;
        let mut built = BTreeMap::new();
        let mut unknown_kind = None;
        for (name, syntax) in syntaxes {
            let is_optional = has_several && args.code && matches!(syntax, Syntax::Sexp);
            match build(args, &syntax).map(|pattern| (finish(pattern.clone()), pattern)) {
                Ok((Ok(finished), pattern)) => _ = built.insert(name, Built { finished, pattern }),
                Ok((Err(error), _)) | Err(error) if is_optional => {
                    terminal::note(format_args!("note: S-expressions are left out, because for them {error}"));
                }
                Ok((Err(error), _)) => return Err(error.into()),
                Err(error) if error.kind() == PatternErrorKind::UnknownKind => _ = unknown_kind.get_or_insert(error),
                Err(error) => {
                    if !args.code && !args.pattern.starts_with(['(', '@']) {
                        terminal::note("note: for a pattern that is source text, add --code");
                    }
                    return Err(error.into());
                }
            }
        }
        unknown_kind.filter(|_| built.is_empty()).map_or(Ok(ByLanguage(built)), |error| Err(error.into()))
    }

    fn get(&self, syntax: &Syntax) -> Option<&T> {
        self.0.get(&syntax.name()).map(|built| &built.finished)
    }

    /// False if `input` need not even be read.
    pub fn covers(&self, input: &InputFile) -> bool {
        self.candidates(input).next().is_some()
    }

    /// The syntax of the input with this `text` and what was built for it, unless nothing can match there.
    pub fn select(&self, loaded: &LoadedInput<'_>, text: &str) -> Result<Option<(Syntax, &T)>, CommandError> {
        let is_source = !matches!(loaded.input.format, Format::Trees);
        if is_source && !self.candidates(loaded.input).any(|pattern| pattern.may_occur_in(text)) {
            return Ok(None);
        }
        let syntax = loaded.syntax(text)?;
        Ok(self.get(&syntax).map(|finished| (syntax, finished)))
    }

    fn candidates(&self, input: &InputFile) -> impl Iterator<Item = &Pattern> {
        input.format.candidates().filter_map(|syntax| Some(&self.0.get(&syntax.name())?.pattern))
    }
}

/// Says how to find out why nothing matched.
pub fn hint_at_tree(inputs: &InputFiles) {
    let Some(first) = inputs.list.first() else {
        return terminal::hint("no files to search: check the paths, -l and --glob");
    };
    let path = first.path().map_or("FILE".into(), |path| path.display().to_string());
    terminal::hint(format_args!(
        "no matches; `treeregex debug` with this pattern and {path} says why, and `treeregex parse --outline {path}` shows the tree"
    ));
}
