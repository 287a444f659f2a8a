//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ColorChoice, Parser, Subcommand};
use treeregex::languages::Language;

/// Search and rewrite source code by its structure
#[derive(Parser)]
#[command(
    name = "treeregex",
    version,
    after_help = "\
Examples:
  treeregex search --code 'eval(%x)' src
  treeregex replace --code 'add(%a, %b)' '%a + %b' src --write
  treeregex parse --outline app.js

The exit status is 0 if something matched, 1 if nothing did, and 2 after an error."
)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print source files as serialized trees
    #[command(after_help = "\
Examples:
  treeregex parse --outline app.js
  echo 'f(1)' | treeregex parse -l python --kinds")]
    Parse(Parse),
    /// Print the plain text of serialized trees
    #[command(after_help = "\
Examples:
  treeregex parse app.js | treeregex strip")]
    Strip(Files),
    /// Print each match as path:line:column: text
    #[command(after_help = r"Examples:
  treeregex search --code '%a === %a' src
  treeregex search --code 'f(%x\k{number}, %*rest)' --json -l js
  treeregex search '(%\k{comment}.*TODO.*%)' src

In a code pattern, %name is one subtree, %*name any number, %_ one that is not
captured, and %% a percent sign. Everything else, a final ; too, must be there.")]
    Search(Search),
    /// Replace each match, and print a diff or change the files
    #[command(after_help = "\
Examples:
  treeregex replace --code 'add(%a, %b)' '%a + %b' src          # print a diff
  treeregex replace --code 'console.log(%*_);' '' src --write   # change the files
  echo '(%(%1%),(%2%)%)' | treeregex replace '(%@a,@b%)' '(%$b,$a%)'")]
    Replace(Replace),
    /// Work out a pattern, and perhaps a template, from examples
    #[command(after_help = "\
Examples:
  treeregex infer -l js 'log(1)' 'x = log(a + b)'
  treeregex infer -l js 'if (x < 0) m--;' 'if (k) {}' --to 'if (Cond(x < 0)) m--;' --to 'if (Cond(k)) {}'

It prints the pattern on one line, and then the template. Examples work best when
they differ in everything that should not matter.")]
    Infer(Infer),
    /// Explain why a pattern does not match, or step through the search in a browser
    #[command(after_help = "\
Examples:
  treeregex debug --code 'f(%a, %b)' app.js
  echo '(%aab%)' | treeregex debug '(%a+(?#break)b%)' --html steps.html")]
    Debug(Debug),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Offers the names in help and completions, and takes their short forms too.
#[derive(Clone)]
struct LanguageParser;

impl TypedValueParser for LanguageParser {
    type Value = Language;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Language, clap::Error> {
        value.to_str().and_then(Language::from_name).ok_or_else(|| {
            let refusal = PossibleValuesParser::new(Language::names()).parse_ref(command, arg, value).err();
            refusal.unwrap_or_else(|| clap::Error::new(clap::error::ErrorKind::InvalidValue))
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = clap::builder::PossibleValue> + '_>> {
        Some(Box::new(Language::names().map(Into::into)))
    }
}

#[derive(clap::Args)]
pub struct LanguageFlag {
    /// The language. Without it a file's extension decides, and other input is serialized trees
    #[arg(short, long = "lang", alias = "language", value_name = "LANG", value_parser = LanguageParser)]
    pub language: Option<Language>,
}

#[derive(clap::Args)]
pub struct Files {
    /// Files and folders, or - for standard input [default: standard input if it is piped, else .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// In folders, take only the files that match, or with ! those that do not
    #[arg(short, long = "glob", value_name = "GLOB")]
    pub globs: Vec<String>,
    /// How many files to work on at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(clap::Args)]
pub struct PatternArgs {
    #[command(flatten)]
    pub flag: LanguageFlag,
    /// Read the pattern and template as source text with %variables
    #[arg(long)]
    pub code: bool,
    /// A tree pattern, or with --code a code pattern
    #[arg(allow_hyphen_values = true)]
    pub pattern: String,
}

#[derive(clap::Args)]
pub struct Parse {
    #[command(flatten)]
    pub flag: LanguageFlag,
    /// Write each tree's kind
    #[arg(long)]
    pub kinds: bool,
    /// Print one tree a line, indented, with its kind
    #[arg(long)]
    pub outline: bool,
    #[command(flatten)]
    pub files: Files,
}

#[derive(clap::Args)]
pub struct Search {
    #[command(flatten)]
    pub pattern: PatternArgs,
    /// Print one JSON object for each match
    #[arg(long, conflicts_with = "count")]
    pub json: bool,
    /// Print only the number of matches
    #[arg(long)]
    pub count: bool,
    #[command(flatten)]
    pub files: Files,
}

#[derive(clap::Args)]
pub struct Replace {
    #[command(flatten)]
    pub pattern: PatternArgs,
    /// What takes the place of each match
    #[arg(allow_hyphen_values = true)]
    pub template: String,
    /// Change the files
    #[arg(long)]
    pub write: bool,
    #[command(flatten)]
    pub files: Files,
}

#[derive(clap::Args)]
pub struct Infer {
    #[command(flatten)]
    pub flag: LanguageFlag,
    /// Two or more pieces of source text, or without -l serialized trees
    #[arg(value_name = "EXAMPLE", required = true)]
    pub examples: Vec<String>,
    /// What an example becomes. Give it once for each, in the same order
    #[arg(long = "to", value_name = "RESULT", allow_hyphen_values = true)]
    pub results: Vec<String>,
    /// Read the examples and results from the files with these names
    #[arg(long)]
    pub files: bool,
}

#[derive(clap::Args)]
pub struct Debug {
    #[command(flatten)]
    pub pattern: PatternArgs,
    /// Also write a page on which to step through the search
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// The file [default: standard input]
    pub path: Option<PathBuf>,
}
