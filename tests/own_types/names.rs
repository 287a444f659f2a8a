//! Programs that had the names of the derives and their methods before the library did.

mod own_methods_on_standard_types {
    use treeregex::*;

    trait Leaf: Sized {
        fn to_tree(&self) -> Tree;
        fn from_tree(tree: &Tree) -> Option<Self>;
    }

    impl Leaf for i64 {
        fn to_tree(&self) -> Tree {
            tree!("(%#${self.to_string()}%)")
        }

        fn from_tree(tree: &Tree) -> Option<Self> {
            tree.text().strip_prefix('#')?.parse().ok()
        }
    }

    #[test]
    fn a_glob_import_adds_no_rival() {
        assert_eq!(i64::from_tree(&7_i64.to_tree()), Some(7));
        assert_eq!(i64::to_tree(&7).text(), "#7");
    }
}

mod own_items_of_the_same_names {
    use treeregex::*;

    trait ToTree {
        fn to_tree(&self) -> Tree;
    }

    impl ToTree for str {
        fn to_tree(&self) -> Tree {
            tree!("(%${self.to_owned()}%)")
        }
    }

    mod convert {
        pub const WORD: &str = "own";
    }

    treeregex! {
        struct FromTree = "(%own%)";
        pass Rename: FromTree => FromTree { post FromTree => "(%own%)" }
    }

    #[test]
    fn they_hide_those_of_a_glob_import() {
        let own = FromTree::check(convert::WORD.to_tree()).unwrap();
        assert_eq!(Rename.run(own).unwrap().text(), "own");
    }
}

mod with_the_features {
    use pest::Position;
    use serde::Serialize;
    use treeregex::*;

    #[derive(Serialize, ToTree)]
    struct Both(u8);

    #[test]
    fn a_glob_import_hides_no_crate() {
        assert_eq!(serde_tree::to_tree(&Both(1)).unwrap().text(), "1");
        assert_eq!(Position::from_start(&Both(1).to_tree().text()).line_of(), "(Both 1)");
    }
}

#[deny(warnings)]
#[allow(non_camel_case_types, non_upper_case_globals, dead_code)]
#[no_implicit_prelude]
mod hostile_scope {
    use ::treeregex as renamed;

    struct Some;
    struct Ok;
    struct Default;
    const node: () = ();
    const reader: () = ();
    const writer: () = ();
    const field0: () = ();
    const tree: () = ();

    #[derive(renamed::ToTree, renamed::FromTree)]
    #[tree(crate = renamed, no_methods)]
    enum Error {
        r#match(u8, #[tree(skip)] u8),
        #[tree(code "(%*_0)")]
        Größe(::std::vec::Vec<Error>),
    }

    impl Error {
        fn check(&self) {}
        fn to_tree(&self) {}
    }

    #[::core::prelude::v1::test]
    fn the_derives_name_nothing_in_it() {
        let written = renamed::convert::ToTree::to_tree(&Error::Größe(::std::vec![Error::r#match(1, 2)]));
        ::std::assert_eq!(written.text(), "((match 1))");
        ::std::assert!(<Error as renamed::Matcher>::is_match(&written));
    }
}
