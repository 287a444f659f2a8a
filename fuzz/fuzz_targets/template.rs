//! A template is refused with a place, or gives items that can be written and read.

#![no_main]

use std::sync::LazyLock;

use treeregex::automata::TransducerBuilder;
use treeregex::{Fragment, MatchErrorKind, Pattern, Template, Tree};

static PATTERN: LazyLock<Pattern> =
    LazyLock::new(|| Pattern::new(r"(%@a(?<b>\w*)(?<c>(*x*))@d?(?:,@e)*(?<f>\_*)%)").unwrap());
static TREE: LazyLock<Tree> = LazyLock::new(|| r"(%(%1%)b(%(%x%)%),(%2%),(%3%)\%)(%4%)%)".parse().unwrap());

libfuzzer_sys::fuzz_target!(|source: &str| {
    for template in [Template::new(&PATTERN, source), Template::code(&PATTERN, source)] {
        match template.map(|template| template.replace(&*TREE).map(Option::unwrap)) {
            Ok(Ok(items)) => assert_eq!(items.to_string().parse::<Fragment>().unwrap(), items),
            Ok(Err(error)) => assert!(matches!(error.kind(), MatchErrorKind::UnequalLists { .. })),
            Err(error) => assert!(source.get(error.span()).is_some()),
        }
    }
    let any = Pattern::new("@").unwrap();
    if let Ok(step) = TransducerBuilder::new("T").rule("s", &PATTERN, source).descend("s", &any, "s").build() {
        let twice = step.run(&*TREE).and_then(|once| step.run(&once));
        assert_eq!(step.compose(&step).run(&*TREE).ok(), twice.ok());
    }
});
