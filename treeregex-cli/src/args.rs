//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ColorChoice, Parser, Subcommand};
use treeregex::languages::Encoding;

use crate::syntax::Syntax;
use crate::values::{self, LanguageParser};

const MAX_JOBS: usize = 256;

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
    Parse(ParseArgs),
    /// Print the plain text of serialized trees
    #[command(after_help = "\
Examples:
  treeregex parse app.js | treeregex strip")]
    Strip(StripArgs),
    /// Print each match as path:line:column: text
    #[command(after_help = r"Examples:
  treeregex search --code '%a === %a' src
  treeregex search --code 'f(%x\k{number}, %*rest)' --json -l js
  treeregex search '(%\k{comment}.*TODO.*%)' src

In a code pattern, %name is one subtree, %*name any number, %_ one that is not
captured, and %% a percent sign. Everything else, a final ; too, must be there.")]
    Search(SearchArgs),
    /// Replace each match, and print a diff or change the files
    #[command(after_help = "\
Examples:
  treeregex replace --code 'add(%a, %b)' '%a + %b' src          # print a diff
  treeregex replace --code 'console.log(%*_);' '' src --write   # change the files
  echo '(%(%1%),(%2%)%)' | treeregex replace '(%@a,@b%)' '(%$b,$a%)'")]
    Replace(ReplaceArgs),
    /// Work out a pattern, and perhaps a template, from examples
    #[command(after_help = "\
Examples:
  treeregex infer -l js 'log(1)' 'x = log(a + b)'
  treeregex infer -l js 'if (x < 0) m--;' 'if (k) {}' --to 'if (Cond(x < 0)) m--;' --to 'if (Cond(k)) {}'

It prints the pattern on one line, and then the template. Examples work best when
they differ in everything that should not matter.")]
    Infer(InferArgs),
    /// Explain why a pattern does not match, or step through the search in a browser
    #[command(after_help = "\
Examples:
  treeregex debug --code 'f(%a, %b)' app.js
  echo '(%aab%)' | treeregex debug '(%a+(?#break)b%)' --html steps.html")]
    Debug(DebugArgs),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(clap::Args)]
pub struct LanguageFlag {
    /// The language. Without it a file's extension decides, and other input is serialized trees
    #[arg(short, long = "lang", alias = "language", value_name = "LANG", value_parser = LanguageParser)]
    pub language: Option<Syntax>,
}

#[derive(clap::Args)]
pub struct Files {
    /// Files and folders, or - for standard input [default: standard input if it is piped, else .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// In folders, take only the files that match, or with ! those that do not. The last glob that matches decides
    #[arg(short, long = "glob", value_name = "GLOB")]
    pub globs: Vec<String>,
    /// How many files to work on at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// In folders, also take what .gitignore, .ignore and git's exclude files leave out
    #[arg(long)]
    pub no_ignore: bool,
    /// Enter hidden folders too, except .git
    #[arg(long)]
    pub hidden: bool,
    /// Enter links to folders too
    #[arg(long)]
    pub follow: bool,
}

impl Files {
    pub fn jobs(&self) -> usize {
        self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, |jobs| jobs.get().min(MAX_JOBS))
    }
}

#[derive(clap::Args)]
pub struct ReadOptions {
    /// The encoding of files without a byte-order mark, such as latin1 or shift_jis [default: what each declares, else UTF-8]
    #[arg(long, value_name = "NAME", value_parser = values::encoding)]
    pub encoding: Option<Encoding>,
    /// Refuse larger files. It takes K, M and G [default: 64M, for source that must be parsed]
    #[arg(long, value_name = "SIZE", value_parser = values::size)]
    pub max_filesize: Option<u64>,
    /// Give up on a file if one parse of it takes longer
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, default_value = "120")]
    pub max_parse_time: Duration,
}

#[derive(clap::Args)]
pub struct StripArgs {
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub reading: ReadOptions,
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
pub struct ParseArgs {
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
    #[command(flatten)]
    pub reading: ReadOptions,
}

#[derive(clap::Args)]
pub struct SearchArgs {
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
    #[command(flatten)]
    pub reading: ReadOptions,
}

#[derive(clap::Args)]
pub struct ReplaceArgs {
    #[command(flatten)]
    pub pattern: PatternArgs,
    /// What takes the place of each match
    #[arg(allow_hyphen_values = true)]
    pub template: String,
    /// Change the files
    #[arg(long)]
    pub write: bool,
    /// Change read-only files too
    #[arg(long, requires = "write")]
    pub force: bool,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub reading: ReadOptions,
}

#[derive(clap::Args)]
pub struct InferArgs {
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
    #[command(flatten)]
    pub reading: ReadOptions,
}

#[derive(clap::Args)]
pub struct DebugArgs {
    #[command(flatten)]
    pub pattern: PatternArgs,
    /// Also write a page on which to step through the search
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// The file [default: standard input]
    pub path: Option<PathBuf>,
    #[command(flatten)]
    pub reading: ReadOptions,
}
