//! The pattern, built once for each language among the inputs.

use std::collections::BTreeMap;

use treeregex::languages::Language;
use treeregex::{Pattern, PatternBuilder, PatternError, PatternErrorKind};

use crate::args::PatternArgs;
use crate::error::Error;
use crate::input::Input;
use crate::terminal;
use crate::walk::Inputs;

/// By the name of the language, and `None` for serialized trees.
pub struct ByLanguage<T>(BTreeMap<Option<&'static str>, T>);

/// For source in `language`, or else for serialized trees.
pub fn builder(language: Option<&Language>) -> PatternBuilder {
    language.map_or_else(Pattern::builder, |language| Pattern::builder().language(language))
}

fn build(args: &PatternArgs, language: Option<&Language>) -> Result<Pattern, PatternError> {
    let builder = builder(language);
    if args.code { builder.build_code(&args.pattern) } else { builder.build(&args.pattern) }
}

impl<T> ByLanguage<T> {
    /// A language that lacks a kind of the pattern has no matches. It is an error only if all do.
    pub fn new(
        args: &PatternArgs,
        inputs: &Inputs,
        finish: impl Fn(Pattern) -> Result<T, PatternError>,
    ) -> Result<Self, Error> {
        let name = |language: Option<&Language>| language.and_then(Language::name);
        let mut languages: BTreeMap<_, _> =
            inputs.list.iter().map(|input| input.format.language()).map(|own| (name(own), own)).collect();
        if languages.is_empty() {
            languages.insert(name(args.flag.language.as_ref()), args.flag.language.as_ref());
        }
        let (mut built, mut unknown_kind) = (BTreeMap::new(), None);
        for (name, language) in languages {
            match build(args, language) {
                Ok(pattern) => _ = built.insert(name, finish(pattern)?),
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

    pub fn get(&self, input: &Input) -> Option<&T> {
        self.0.get(&input.format.language().and_then(Language::name))
    }
}

/// Says how to find out why nothing matched.
pub fn hint_at_tree(inputs: &Inputs) {
    let Some(first) = inputs.list.first() else {
        return terminal::hint("no files to search: check the paths, -l and --glob");
    };
    let path = first.path.as_ref().map_or("FILE".into(), |path| path.display().to_string());
    terminal::hint(format_args!(
        "no matches; `treeregex debug` with this pattern and {path} says why, and `treeregex parse --outline {path}` shows the tree"
    ));
}
