//! The pattern, built once for each language among the inputs.

use std::collections::BTreeMap;

use treeregex::languages::Language;
use treeregex::{Pattern, PatternBuilder, PatternError, PatternErrorKind};

use crate::args::PatternArgs;
use crate::error::CommandError;
use crate::input::{Format, InputFile};
use crate::inputs::InputFiles;
use crate::read::LoadedInput;
use crate::terminal;

/// By the name of the language, and `None` for serialized trees.
pub struct ByLanguage<T>(BTreeMap<Option<&'static str>, Built<T>>);

struct Built<T> {
    pattern: Pattern,
    /// What the subcommand made of it, such as a template.
    finished: T,
}

fn name(language: Option<&Language>) -> Option<&'static str> {
    language.and_then(Language::name)
}

/// For source in `language`, or else for serialized trees.
pub fn builder(language: Option<&Language>) -> PatternBuilder {
    language.map_or_else(Pattern::builder, |language| Pattern::builder().language(language))
}

pub fn build(args: &PatternArgs, language: Option<&Language>) -> Result<Pattern, PatternError> {
    let builder = builder(language);
    if args.code { builder.build_code(&args.pattern) } else { builder.build(&args.pattern) }
}

impl<T> ByLanguage<T> {
    /// A language that lacks a kind of the pattern has no matches. It is an error only if all do.
    pub fn new(
        args: &PatternArgs,
        inputs: &[InputFile],
        finish: impl Fn(Pattern) -> Result<T, PatternError>,
    ) -> Result<Self, CommandError> {
        let candidates = inputs.iter().flat_map(|input| input.format.candidates());
        let mut languages: BTreeMap<_, _> = candidates.map(|language| (name(language.as_ref()), language)).collect();
        if languages.is_empty() {
            languages.insert(name(args.flag.language.as_ref()), args.flag.language.clone());
        }
        let mut built = BTreeMap::new();
        let mut unknown_kind = None;
        for (name, language) in languages {
            match build(args, language.as_ref()) {
                Ok(pattern) => _ = built.insert(name, Built { finished: finish(pattern.clone())?, pattern }),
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

    fn get(&self, language: Option<&Language>) -> Option<&T> {
        self.0.get(&name(language)).map(|built| &built.finished)
    }

    /// False if `input` need not even be read.
    pub fn covers(&self, input: &InputFile) -> bool {
        self.candidates(input).next().is_some()
    }

    /// The language of the input with this `text` and what was built for it, unless nothing can match there.
    pub fn select(&self, loaded: &LoadedInput<'_>, text: &str) -> Result<Option<(Option<Language>, &T)>, CommandError> {
        let is_source = !matches!(loaded.input.format, Format::Trees);
        if is_source && !self.candidates(loaded.input).any(|pattern| pattern.may_occur_in(text)) {
            return Ok(None);
        }
        let language = loaded.language(text)?;
        Ok(self.get(language.as_ref()).map(|finished| (language, finished)))
    }

    fn candidates(&self, input: &InputFile) -> impl Iterator<Item = &Pattern> {
        input.format.candidates().filter_map(|language| Some(&self.0.get(&name(language.as_ref()))?.pattern))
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
