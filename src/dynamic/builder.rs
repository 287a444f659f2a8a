//! Patterns that refer to other patterns.

use std::collections::HashMap;

use treeregex_runtime::support::{Callee, ExternIndex, Program, RoutineIndex};
use treeregex_syntax::lower::{Definition, lower};
use treeregex_syntax::{self as syntax, Mode, Notation, left_recursion, suggest};

use crate::{Matcher, Pattern, PatternError, PatternErrorKind};

type ProgramFn = fn() -> &'static Program;

/// Builds [`Pattern`]s in layout mode, or with names for `(?&Name)`.
///
/// ```
/// use treeregex::{Pattern, tree};
///
/// let sums = Pattern::builder()
///     .layout(true)
///     .define("Expr", r"(%\d+%)")
///     .define("Expr", r"(%(?&Expr) \+ (?&Expr)%)")
///     .build(r"(%print (?<value>(?&Expr))%)")?;
/// assert!(sums.is_match(&tree!("(%print (%(%1%)+(%2%)%)%)")));
/// # Ok::<(), treeregex::PatternError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct PatternBuilder {
    mode: Mode,
    definitions: Vec<(String, String)>,
    matchers: Vec<(&'static str, ProgramFn)>,
}

impl PatternBuilder {
    /// Sets whether the pattern and the definitions start in layout mode, as after `(?L)`.
    pub fn layout(self, on: bool) -> Self {
        PatternBuilder { mode: if on { Mode::Layout } else { Mode::Exact }, ..self }
    }

    /// Turns layout mode on, and checks the pattern against `language`, as `#[language(…)]` does.
    #[cfg(feature = "languages")]
    pub fn language(self, language: &crate::languages::Language) -> Self {
        PatternBuilder { mode: language.__mode(), ..self }
    }

    /// Lets `(?&name)` match what `pattern` does. A name that is defined again matches either.
    pub fn define(mut self, name: &str, pattern: &str) -> Self {
        self.definitions.push((name.into(), pattern.into()));
        self
    }

    /// Lets `(?&Name)` refer to a compiled matcher by its name.
    pub fn matcher<M: Matcher>(mut self) -> Self {
        self.matchers.push((M::__NAME, M::__program));
        self
    }

    /// The pattern.
    ///
    /// # Errors
    /// If it or a definition is refused.
    pub fn build(&self, pattern: &str) -> Result<Pattern, PatternError> {
        self.build_as(pattern, Notation::Tree)
    }

    /// Like [`build`](Self::build), for a [code pattern](crate::manual::source_code#code-patterns).
    ///
    /// # Errors
    /// If it or a definition is refused.
    pub fn build_code(&self, pattern: &str) -> Result<Pattern, PatternError> {
        self.build_as(pattern, Notation::Code)
    }

    pub(super) fn has_layout(&self) -> bool {
        self.mode != Mode::Exact
    }

    fn build_as(&self, pattern: &str, notation: Notation) -> Result<Pattern, PatternError> {
        let texts = self.definitions.iter().map(|(name, text)| (name.as_str(), text.as_str(), Notation::Tree));
        let mut forms = Vec::new();
        for (name, text, notation) in [("Self", pattern, notation)].into_iter().chain(texts) {
            forms.push((
                name,
                syntax::Pattern::parse(text, notation, self.mode, &HashMap::from([("Self".into(), name.into())]))?,
            ));
        }
        let externs = (0..).zip(&self.matchers).map(|(index, (name, _))| (*name, Callee::Extern(ExternIndex(index))));
        let (mut callees, mut definitions) = (externs.collect::<HashMap<_, _>>(), Vec::<Definition<'_>>::new());
        for (name, form) in &forms {
            match callees.get(name) {
                Some(&Callee::Named(known)) if known != RoutineIndex::MAIN => {
                    definitions[known.index()].variants.push((String::new(), form))
                }
                _ => {
                    callees.insert(name, Callee::Named(RoutineIndex::new(definitions.len())));
                    definitions.push(Definition { name: (*name).into(), variants: vec![(String::new(), form)] });
                }
            }
        }
        let patterns = |name: &str| match callees.get(name) {
            Some(&Callee::Named(index)) => {
                definitions[index.index()].variants.iter().map(|variant| variant.1).collect()
            }
            _ => Vec::new(),
        };
        for (name, form) in &forms {
            if let Some(unknown) =
                form.references.iter().find(|reference| !callees.contains_key(reference.name.as_str()))
            {
                let known = forms[1..].iter().map(|form| form.0).chain(self.matchers.iter().map(|matcher| matcher.0));
                let (message, hint) =
                    (format!("nothing is defined as `{}`", unknown.name), suggest(&unknown.name, known, "definitions"));
                return Err(PatternError::new(
                    PatternErrorKind::UnknownName,
                    &form.source,
                    unknown.span.clone(),
                    message,
                    hint,
                ));
            }
            left_recursion(name, form, patterns).map_or(Ok(()), Err)?;
        }
        let mut program = lower(&definitions, &|name| callees[name]).program;
        program.externs = self.matchers.iter().map(|matcher| matcher.1).collect();
        #[cfg(feature = "stepper")]
        {
            program.observer = Some(&crate::stepper::__OBSERVER);
        }
        Ok(Pattern::from_parts(forms.swap_remove(0).1, program))
    }
}
