//! Whatever is read is written so that it reads as the same again.

#![no_main]

use treeregex::{Fragment, Tree};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Fragment>() {
        Ok(fragment) => assert_eq!(fragment.to_string().parse::<Fragment>().unwrap(), fragment),
        Err(error) => assert!(!error.to_string().is_empty() && text.parse::<Tree>().is_err()),
    }
    if let Ok(tree) = text.parse::<Tree>() {
        assert_eq!(tree.to_string().parse::<Tree>().unwrap(), tree.compact().unwrap());
        assert!(tree.descendants().all(|node| text.get(node.place().unwrap().range()).is_some()));
    }
});
