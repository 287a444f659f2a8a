//! A user's grammar, described by the same facts as a built-in one.

use std::{error, fmt, slice};

use once_cell::sync::OnceCell;
use treeregex_runtime::Node;
use treeregex_runtime::support::{COMMENT, KindRole};
use treeregex_syntax::dialect::{
    ANY, Dialect, EncodingDeclaration, Interpolation, KindSet, Lexicon, LoneCr, Structure,
};

use crate::language::Language;
use crate::scan::try_regex;
use crate::symbols::{SymbolClass, SymbolTable};

/// A builder for a [`Language`] of your own, with what parsing, code patterns and rewriting need to know about it.
///
/// Keep it in a `static`. Whatever it does not state is as for [`Language::new`], and what it states replaces that.
/// In a list of kinds, other than the roles, a `*` at either end of a name stands for any text.
///
/// ```
/// use treeregex::languages::{Description, KindRole};
/// use treeregex::{Pattern, Template};
///
/// static LUA: Description = Description::new("lua", || tree_sitter_lua::LANGUAGE.into())
///     .extensions(&["lua"])
///     .operators(&["==", "~=", "<=", ">=", "<<", ">>", "//", "::", "..", "..."])
///     .strings(&[("\"", "\""), ("'", "'"), ("[[", "]]")])
///     .line_comment("--")
///     .block_comment("--[[", "]]")
///     .roles(&[
///         (KindRole::Statements, &["chunk", "block"]),
///         (KindRole::Arguments, &["arguments", "parameters"]),
///         (KindRole::BareList, &["expression_list", "variable_list"]),
///         (KindRole::Else, &["else_statement", "elseif_statement"]),
///     ])
///     .empty_body(None);
///
/// let lua = LUA.language()?;
/// let pattern = Pattern::builder().language(&lua).build_code("join(%a, %b) -- any two")?;
/// let source = lua.parse("n = #join(a, b)")?;
/// let tree = Template::code(&pattern, "%a .. %b")?.replace_all(source.tree())?;
/// assert_eq!(source.rewritten(&tree)?.text(), "n = #(a .. b)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "a description does nothing until `language` is called"]
pub struct Description {
    name: &'static str,
    grammar: fn() -> tree_sitter::Language,
    /// It still lacks the name, and the kinds of the grammar.
    draft: Dialect,
    language: OnceCell<Result<Language, DescriptionError>>,
}

impl Description {
    /// A language that messages call `name`.
    pub const fn new(name: &'static str, grammar: fn() -> tree_sitter::Language) -> Self {
        Description { name, grammar, draft: Dialect { ..ANY }, language: OnceCell::new() }
    }

    /// The extensions of its files, in lower case and without the dot, for [`Language::is_for`].
    pub const fn extensions(mut self, extensions: &'static [&'static str]) -> Self {
        self.draft.extensions = extensions;
        self
    }

    /// How a file names its encoding: a regex over bytes whose first group is the name, as in `\A-- coding: (\S+)`.
    pub const fn encoding_declaration(mut self, regex: &'static str) -> Self {
        self.draft.encoding_declaration = Some(EncodingDeclaration::Regex(regex));
        self
    }

    /// Its operators of several characters, so that the pattern `a . . b` does not match `a .. b`.
    pub const fn operators(mut self, operators: &'static [&'static str]) -> Self {
        self.draft.lexicon.operators = operators;
        self
    }

    /// What opens and closes a string in a pattern. The first that fits is taken, so put `"""` before `"`.
    pub const fn strings(mut self, delimiters: &'static [(&'static str, &'static str)]) -> Self {
        self.draft.lexicon.strings = delimiters;
        self
    }

    /// In a pattern's string that opens with `quote`, the text from `opener` up to `}` is code, as in `"#{%x}"`.
    pub const fn string_interpolation(mut self, quote: &'static str, opener: &'static str) -> Self {
        self.draft.lexicon.interpolation = Some(Interpolation { quote, opener });
        self
    }

    /// What starts a comment that ends with its line.
    pub const fn line_comment(mut self, open: &'static str) -> Self {
        self.draft.lexicon.line_comment = Some(open);
        self
    }

    /// What opens and closes a comment that code can follow on its line.
    pub const fn block_comment(mut self, open: &'static str, close: &'static str) -> Self {
        self.draft.lexicon.block_comment = Some((open, close));
        self
    }

    /// Makes code patterns ignore case outside strings, as in SQL.
    pub const fn ignore_case(mut self) -> Self {
        self.draft.lexicon.ignores_case = true;
        self
    }

    /// The kinds that become leaves of kind `comment`.
    pub const fn comments(mut self, kinds: &'static [&'static str]) -> Self {
        self.draft.parsing.comments = KindSet(kinds);
        self
    }

    /// The kinds that are verbatim, such as strings. All that is in them becomes their own text, except interpolations.
    pub const fn verbatim(mut self, kinds: &'static [&'static str]) -> Self {
        self.draft.parsing.verbatim = KindSet(kinds);
        self
    }

    /// The kinds that stay trees inside verbatim ones.
    pub const fn interpolations(mut self, kinds: &'static [&'static str]) -> Self {
        self.draft.parsing.interpolations = KindSet(kinds);
        self
    }

    /// Makes a backslash before a line end layout, as in C, for a grammar that has no node for it.
    pub const fn line_continuations(mut self) -> Self {
        self.draft.parsing.has_continuations = true;
        self
    }

    /// Makes a CR without an LF end a line even in a file that has an LF.
    pub const fn lone_cr_ends_line(mut self) -> Self {
        self.draft.parsing.lone_cr = LoneCr::EndsLine;
        self
    }

    /// The kinds that have each role. No kind may be listed twice.
    pub const fn roles(mut self, roles: &'static [(KindRole, &'static [&'static str])]) -> Self {
        self.draft.roles = roles;
        self
    }

    /// The kinds of statements, declarations and blocks, which a rewrite never puts in parentheses.
    /// By default `*statement`, `*block`, `*_definition`, `*_declaration` and `*_item`.
    pub const fn statements(mut self, kinds: &'static [&'static str]) -> Self {
        self.draft.rewriting.statements = KindSet(kinds);
        self
    }

    /// What stands in for a body that a rewrite deletes, or `None` if a body may be empty. By default `{}`.
    pub const fn empty_body(mut self, text: Option<&'static str>) -> Self {
        self.draft.rewriting.empty_body = text;
        self
    }

    /// Says that indentation makes the `blocks`, as in Python. Outside brackets, a line may end only
    /// in the own text of a statement or of a `multiline` kind, such as the root.
    pub const fn indented(mut self, blocks: &'static [&'static str], multiline: &'static [&'static str]) -> Self {
        self.draft.rewriting.structure = Structure::Indented { blocks: KindSet(blocks), multiline: KindSet(multiline) };
        self
    }

    /// Says that parentheses do not group, as in JSON, so a rewrite adds none.
    pub const fn without_parentheses(mut self) -> Self {
        self.draft.rewriting.structure = Structure::Data;
        self
    }

    /// Makes a rewrite add parentheses where `test` holds for a parent and the child that is put into it,
    /// even though the grammar takes the text without.
    pub const fn needs_parentheses(mut self, test: fn(Node<'_>, Node<'_>) -> bool) -> Self {
        self.draft.rewriting.needs_parentheses = Some(test);
        self
    }

    /// The language, which is built at the first call. Patterns for it are checked against the kinds of its grammar.
    ///
    /// ```
    /// use treeregex::languages::Description;
    ///
    /// static LUA: Description = Description::new("lua", || tree_sitter_lua::LANGUAGE.into()).verbatim(&["text"]);
    /// let error = LUA.language().unwrap_err();
    /// assert_eq!(error.to_string(), "in the description of lua: the grammar has no kind `text`");
    /// ```
    ///
    /// # Errors
    /// If it names a kind that the grammar lacks, gives one two roles, or has an empty delimiter or an invalid regex.
    pub fn language(&'static self) -> Result<Language, DescriptionError> {
        self.language.get_or_init(|| self.build()).clone()
    }

    fn build(&'static self) -> Result<Language, DescriptionError> {
        let grammar = (self.grammar)();
        let symbols = SymbolTable::new(&grammar, &self.draft);
        if let Some(flaw) = flaw(&self.draft, &symbols) {
            return Err(DescriptionError { name: self.name, flaw });
        }
        // This runs once for a description that lives forever, so what is leaked is as good as a part of it.
        let trees = symbols.named().filter(|&(_, class)| class != SymbolClass::Comment);
        let kinds = trees.map(|(kind, _)| &*String::from(kind).leak()).chain([COMMENT]);
        let dialect =
            Dialect { names: slice::from_ref(&self.name), parsed_kinds: Vec::from_iter(kinds).leak(), ..self.draft };
        Ok(Language::with_dialect(grammar, Box::leak(Box::new(dialect))))
    }
}

impl fmt::Debug for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Description").field(&self.name).finish()
    }
}

/// Why a [`Description`] gives no language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DescriptionError {
    name: &'static str,
    flaw: DescriptionFlaw,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum DescriptionFlaw {
    UnknownKind(&'static str),
    TwoRoles(&'static str),
    EmptyDelimiter,
    BadRegex(&'static str),
}

impl fmt::Display for DescriptionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "in the description of {}: ", self.name)?;
        match self.flaw {
            DescriptionFlaw::UnknownKind(kind) => write!(f, "the grammar has no kind `{kind}`"),
            DescriptionFlaw::TwoRoles(kind) => write!(f, "`{kind}` is listed twice among the roles"),
            DescriptionFlaw::EmptyDelimiter => f.write_str("a delimiter of a string or comment is empty"),
            DescriptionFlaw::BadRegex(regex) => write!(f, "`{regex}` is not a valid regex with a group"),
        }
    }
}

impl error::Error for DescriptionError {}

fn flaw(dialect: &Dialect, symbols: &SymbolTable) -> Option<DescriptionFlaw> {
    let known: Vec<_> = symbols.named().map(|(kind, _)| kind).collect();
    if let Some(kind) = unknown_kind(dialect, &known) {
        return Some(DescriptionFlaw::UnknownKind(kind));
    }
    if let Some(pair) = dialect.role_table().0.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Some(DescriptionFlaw::TwoRoles(pair[0].0));
    }
    if let Some(EncodingDeclaration::Regex(regex)) = dialect.encoding_declaration
        && !try_regex(regex).is_ok_and(|compiled| compiled.captures_len() > 1)
    {
        return Some(DescriptionFlaw::BadRegex(regex));
    }
    has_empty_delimiter(&dialect.lexicon).then_some(DescriptionFlaw::EmptyDelimiter)
}

fn has_empty_delimiter(lexicon: &Lexicon) -> bool {
    let mut pairs = lexicon.strings.iter().chain(&lexicon.block_comment);
    pairs.any(|(open, close)| open.is_empty() || close.is_empty())
        || lexicon.line_comment == Some("")
        || lexicon.interpolation.is_some_and(|interpolation| interpolation.opener.is_empty())
}

/// A name in `dialect` that stands for none of the `known` kinds. The defaults are for all grammars, and may.
pub(crate) fn unknown_kind(dialect: &Dialect, known: &[&str]) -> Option<&'static str> {
    let with_roles = dialect.roles.iter().filter(|_| dialect.roles != ANY.roles).flat_map(|(_, kinds)| *kinds);
    let defaults = kind_sets(&ANY);
    let globs = kind_sets(dialect).into_iter().filter(|set| !defaults.contains(set)).flat_map(|set| set.0);
    let mut unknown = with_roles
        .filter(|kind| !known.contains(kind))
        .chain(globs.filter(|glob| !known.iter().any(|kind| KindSet(slice::from_ref(*glob)).contains(kind))));
    unknown.next().copied()
}

fn kind_sets(Dialect { parsing, precedence, rewriting, .. }: &Dialect) -> Vec<KindSet> {
    let mut sets = vec![parsing.comments, parsing.verbatim, parsing.interpolations];
    sets.extend([rewriting.statements, rewriting.statement_lists, rewriting.operations]);
    sets.extend([rewriting.semicolon_lists, rewriting.body_holders, rewriting.lambdas, rewriting.labels]);
    sets.extend([rewriting.declarations, rewriting.attributes, rewriting.carriers, rewriting.directives]);
    sets.extend([rewriting.text_holders, precedence.operator_parts, precedence.conditions, precedence.members]);
    if let Structure::Indented { blocks, multiline } = rewriting.structure {
        sets.extend([blocks, multiline]);
    }
    sets
}
