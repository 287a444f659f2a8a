//! From text to a [`Pattern`]: parsing, and linking with the patterns that it refers to.

use std::collections::HashMap;
use std::str::FromStr;

use treeregex_runtime::Matcher;
use treeregex_runtime::support::{Callee, ExternIndex, Program, RoutineIndex};
use treeregex_syntax::lower::{Definition, lower};
use treeregex_syntax::{self as syntax, Mode, Notation, PatternError, PatternErrorKind, left_recursion, suggest};

use super::pattern::Pattern;

/// The name by which a pattern or definition refers to itself.
const SELF: &str = "Self";

#[derive(Clone, Debug)]
struct NamedText {
    name: String,
    text: String,
}

#[derive(Clone, Debug)]
struct CompiledMatcher {
    name: &'static str,
    program: fn() -> &'static Program,
}

struct Parsed<'n> {
    name: &'n str,
    form: syntax::Pattern,
}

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
    definitions: Vec<NamedText>,
    matchers: Vec<CompiledMatcher>,
}

impl PatternBuilder {
    /// Sets whether the pattern and the definitions start in layout mode, as after `(?L)`.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let spaced = tree!("(%(%1%)  +\n(%2%)%)");
    /// assert!(Pattern::builder().layout(true).build(r"(%@ \+ @%)")?.is_match(&spaced));
    /// assert!(!Pattern::builder().build(r"(%@ \+ @%)")?.is_match(&spaced));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn layout(self, on: bool) -> Self {
        PatternBuilder { mode: if on { Mode::Layout } else { Mode::Exact }, ..self }
    }

    /// Reads patterns, and the code templates for them, in the [`sexp` dialect](crate::manual::sexp).
    ///
    /// ```
    /// # use treeregex::{Pattern, Template, sexp};
    /// let when = Pattern::builder().sexp().build_code("(when %test %*body)")?;
    /// let expand = Template::code(&when, "(if %test (begin %*body))")?;
    /// assert_eq!(expand.replace_all(&sexp::read("(when a b c)")?)?.text(), "(if a (begin b c))");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sexp(self) -> Self {
        PatternBuilder { mode: Mode::Sexp, ..self }
    }

    /// Turns layout mode on, and checks the pattern against `language`, as `#[language(…)]` does.
    ///
    /// ```
    /// # use treeregex::{Pattern, languages::Language};
    /// let javascript = Pattern::builder().language(&Language::javascript());
    /// assert!(javascript.build(r"@\k{if_statement}").is_ok());
    /// assert!(javascript.build(r"@\k{if_stmt}").is_err());
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    #[cfg(feature = "languages")]
    pub fn language(self, language: &treeregex_languages::Language) -> Self {
        PatternBuilder { mode: language.__mode(), ..self }
    }

    /// Lets `(?&name)` match what `pattern` does. A name that is defined again matches either.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let atoms = Pattern::builder().define("Atom", r"(%\d+%)").define("Atom", "(%[a-z]+%)");
    /// assert!(atoms.build(r"(%(?&Atom)\+(?&Atom)%)")?.is_match(&tree!("(%(%x%)+(%1%)%)")));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn define(mut self, name: &str, pattern: &str) -> Self {
        self.definitions.push(NamedText { name: name.into(), text: pattern.into() });
        self
    }

    /// Lets `(?&Name)` refer to a compiled matcher by its name.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree, treeregex};
    /// treeregex! { struct Number = r"(%\d+%)"; }
    ///
    /// let negative = Pattern::builder().matcher::<Number>().build("(%-(?&Number)%)")?;
    /// assert!(negative.is_match(&tree!("(%-(%1%)%)")));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn matcher<M: Matcher>(mut self) -> Self {
        self.matchers.push(CompiledMatcher { name: M::__NAME, program: M::__program });
        self
    }

    /// The pattern.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let builder = Pattern::builder().define("Digit", r"(%\d%)");
    /// assert!(builder.build("(%-(?&Digit)%)")?.is_match(&tree!("(%-(%1%)%)")));
    /// assert!(builder.build("(%-(?&Letter)%)").is_err());
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    ///
    /// # Errors
    /// If it or a definition is refused.
    pub fn build(&self, pattern: &str) -> Result<Pattern, PatternError> {
        self.build_as(pattern, Notation::Tree)
    }

    /// Like [`build`](Self::build), for a [code pattern](crate::manual::source_code#code-patterns).
    ///
    /// ```
    /// # use treeregex::{Pattern, languages::Language};
    /// let javascript = Language::javascript();
    /// let tree = javascript.parse("if (ok) send(to, 1);")?.into_tree();
    /// let (_, captures) = Pattern::builder().language(&javascript).build_code("send(%to, %_)")?.find(&tree).unwrap();
    /// assert_eq!(captures.name("to").unwrap().text(), "to");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
        let mut parsed = vec![self.parse(SELF, pattern, notation)?];
        for NamedText { name, text } in &self.definitions {
            parsed.push(self.parse(name, text, Notation::Tree)?);
        }
        let program = self.link(&parsed)?;
        Ok(Pattern::from_parts(parsed.swap_remove(0).form, program))
    }

    fn parse<'n>(&self, name: &'n str, text: &str, notation: Notation) -> Result<Parsed<'n>, PatternError> {
        let renamed = HashMap::from([(SELF.into(), name.into())]);
        Ok(Parsed { name, form: syntax::Pattern::parse(text, notation, self.mode, &renamed)? })
    }

    /// One program for the pattern, which comes first, and the definitions. Those of one name share a routine.
    fn link(&self, parsed: &[Parsed<'_>]) -> Result<Program, PatternError> {
        let externs = self.matchers.iter().enumerate();
        let mut callees: HashMap<_, _> =
            externs.map(|(index, matcher)| (matcher.name, Callee::Extern(ExternIndex::new(index)))).collect();
        let mut definitions = Vec::<Definition<'_>>::new();
        for Parsed { name, form } in parsed {
            let variant = (String::new(), form);
            match callees.get(name) {
                // A definition that is named `Self` must not add to what the pattern itself matches.
                Some(&Callee::Named(routine)) if routine != RoutineIndex::MAIN => {
                    definitions[routine.index()].variants.push(variant);
                }
                _ => {
                    callees.insert(name, Callee::Named(RoutineIndex::new(definitions.len())));
                    definitions.push(Definition { name: (*name).into(), variants: vec![variant] });
                }
            }
        }
        let patterns_of = |name: &str| match callees.get(name) {
            Some(&Callee::Named(routine)) => {
                definitions[routine.index()].variants.iter().map(|(_, form)| *form).collect()
            }
            _ => Vec::new(),
        };
        for Parsed { name, form } in parsed {
            self.check_references(form, &callees)?;
            if let Some(error) = left_recursion(name, form, patterns_of) {
                return Err(error);
            }
        }
        let mut program = lower(&definitions, &|name| callees[name]).program;
        program.externs = self.matchers.iter().map(|matcher| matcher.program).collect();
        #[cfg(feature = "stepper")]
        {
            program.observer = Some(&crate::stepper::__OBSERVER);
        }
        Ok(program)
    }

    fn check_references(&self, form: &syntax::Pattern, callees: &HashMap<&str, Callee>) -> Result<(), PatternError> {
        let mut references = form.references.iter();
        let Some(unknown) = references.find(|reference| !callees.contains_key(reference.name.as_str())) else {
            return Ok(());
        };
        let defined = self.definitions.iter().map(|definition| definition.name.as_str());
        let hint =
            suggest(&unknown.name, defined.chain(self.matchers.iter().map(|matcher| matcher.name)), "definitions");
        let message = format!("nothing is defined as `{}`", unknown.name);
        Err(PatternError::new(PatternErrorKind::UnknownName, &form.source, unknown.span.clone(), message, hint))
    }
}

impl Pattern {
    /// Reads and checks a pattern.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// assert!(Pattern::new(r"(%@a\+@b%)")?.is_match(&tree!("(%(%1%)+(%2%)%)")));
    /// assert!(Pattern::new("(%never closed").is_err());
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    ///
    /// # Errors
    /// If it is refused, as the macro would refuse it.
    pub fn new(pattern: &str) -> Result<Self, PatternError> {
        Pattern::builder().build(pattern)
    }

    /// Reads and checks a [code pattern](crate::manual::source_code#code-patterns), for trees of any language.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// assert!(Pattern::code("%a + %b")?.is_match(&tree!("(%(%1%)+(%2%)%)")));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    ///
    /// # Errors
    /// If it is refused, as the macro would refuse it.
    pub fn code(pattern: &str) -> Result<Self, PatternError> {
        Pattern::builder().build_code(pattern)
    }

    /// For layout mode, a language, or a pattern that refers to others. [`PatternBuilder`] has an example.
    pub fn builder() -> PatternBuilder {
        PatternBuilder::default()
    }
}

impl FromStr for Pattern {
    type Err = PatternError;

    fn from_str(pattern: &str) -> Result<Self, PatternError> {
        Pattern::new(pattern)
    }
}
