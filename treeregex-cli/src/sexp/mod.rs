//! Replacing in S-expressions, so that the layout outside each match and every comment stay.

mod comments;
mod render;

use treeregex::sexp::read_all;
use treeregex::{MatchError, Node, Template, Tree};
use treeregex_runtime::support::{Compared, Comparison};

use crate::error::CommandError;

/// The new text, if anything matches. The result of a tree template, which can be any text, only has to be readable.
pub fn rewrite(template: &Template, is_code: bool, source: &str) -> Result<Option<String>, CommandError> {
    let old = read_all(source)?;
    if template.pattern().try_find(&old)?.is_none() {
        return Ok(None);
    }
    let line_end = source.find('\n').filter(|&at| source[..at].ends_with('\r')).map_or("\n", |_| "\r\n");
    let new = template.pattern().replace_all(&old, |captures| {
        let matched = captures.get(0).and_then(|whole| whole.as_tree()).expect("the whole match is a tree");
        let items = template.replace(matched)?.expect("the tree has just matched");
        Ok::<_, MatchError>(comments::with_lost_comments(items, matched, &captures, line_end))
    })?;
    let text = render::render(new.node());
    let is_faithful =
        |reread: Tree| !is_code || (comment_count(&reread) == comment_count(&new) && same_forms(&reread, &new));
    match read_all(&text).is_ok_and(is_faithful) {
        true => Ok(Some(text)),
        false => Err(CommandError::ReadsOtherwise),
    }
}

fn comment_count(tree: &Tree) -> usize {
    tree.descendants().filter(|node| node.is_comment() && !comments::is_deletion(*node)).count()
}

/// A template for the whole file can leave one form in its place.
fn same_forms(file: &Tree, new: &Tree) -> bool {
    let same = |a: Node<'_>| Comparison::Nesting.holds(Compared::Tree(a), Compared::Tree(new.node()), &mut 0);
    same(file.node()) || (file.child_count() == 1 && file.children().all(same))
}
