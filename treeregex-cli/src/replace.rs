//! `replace`.

use treeregex::languages::Encoding;
use treeregex::{Fragment, Template};

use crate::args::Replace;
use crate::error::Error;
use crate::input::Input;
use crate::patterns::{ByLanguage, hint_at_tree};
use crate::pool::{self, Report};
use crate::walk::{self, Wanted};
use crate::{Status, diff, save, terminal};

pub fn run(args: &Replace) -> Result<Status, Error> {
    let inputs = walk::inputs(&args.files, Wanted::of(args.pattern.flag.language.as_ref()))?;
    if args.write && inputs.list.iter().any(|input| input.path.is_none()) {
        return Err(Error::WriteToInput);
    }
    let read = if args.pattern.code { Template::code } else { Template::new };
    let templates = ByLanguage::new(&args.pattern, &inputs, |pattern| read(&pattern, &args.template))?;
    let totals = pool::run(&args.files, &inputs, |input| {
        let old = input.read()?;
        let new = templates.get(input).map(|template| rewrite(template, input, &old)).transpose()?.flatten();
        let changed = new.as_deref().filter(|new| **new != old);
        let output = match (&input.path, changed) {
            (None, _) => terminal::for_output(changed.unwrap_or(&old)).into_owned(),
            (Some(path), Some(new)) if args.write => save::replace(path, &old, new).map(|()| Vec::new())?,
            (Some(path), Some(new)) => diff::unified(path, &old, new)?,
            (Some(_), None) => Vec::new(),
        };
        Ok(Report { output, matches: usize::from(new.is_some()), warnings: Vec::new() })
    })?;
    match (totals.status(), totals.files_with_matches) {
        (Status::NoMatch, _) => hint_at_tree(&inputs),
        (_, files) if args.write => {
            terminal::hint(format_args!("replaced matches in {files} file{}", if files == 1 { "" } else { "s" }))
        }
        _ => {}
    }
    Ok(totals.status())
}

/// The new bytes, if anything matches.
fn rewrite(template: &Template, input: &Input, bytes: &[u8]) -> Result<Option<Vec<u8>>, Error> {
    let ((text, encoding), pattern) = (Encoding::decode(bytes)?, template.pattern());
    let Some(language) = input.format.language() else {
        let trees: Fragment = text.parse()?;
        if trees.trees().find_map(|tree| pattern.try_find(tree).transpose()).transpose()?.is_none() {
            return Ok(None);
        }
        let new = template.replace_all(&trees)?;
        return Ok(Some(if new == trees { bytes.into() } else { encoding.encode(&new.to_string())?.into() }));
    };
    if !pattern.may_occur_in(&text) {
        return Ok(None);
    }
    let source = language.parse_bytes(bytes)?;
    if pattern.try_find(source.tree())?.is_none() {
        return Ok(None);
    }
    Ok(Some(source.rewritten(&template.replace_all(source.tree())?)?.to_bytes().into()))
}
