//! Which encoding a file is read in, and what may be written to it.

use treeregex::languages::{Decoded, Encoding, EncodingError, Language, RewriteErrorKind};
use treeregex::{Pattern, Template};

fn encoding(label: &str) -> Encoding {
    Encoding::for_label(label).unwrap()
}

/// The file after a rewrite with a code pattern and template.
fn rewrite(language: &Language, file: &[u8], pattern: &str, template: &str) -> Result<Vec<u8>, EncodingError> {
    let source = language.parse_bytes(file).unwrap();
    let pattern = Pattern::builder().language(language).build_code(pattern).unwrap();
    let tree = Template::code(&pattern, template).unwrap().replace_all(source.tree()).unwrap();
    match source.rewritten(&tree) {
        Ok(new) => Ok(new.to_bytes().into()),
        Err(error) => match error.kind() {
            RewriteErrorKind::Encoding(cause) => Err(*cause),
            _ => panic!("{error}"),
        },
    }
}

#[test]
fn a_declaration_counts_only_where_its_language_looks_for_one() {
    for (language, text, label) in [
        ("py", "# -*- coding: KOI8_R -*-", "koi8-r"),
        ("py", "#!/bin/python\r\n# vim: set fileencoding=cp932 :", "shift_jis"),
        ("py", "\r\t# coding=latin-1-dos", "latin1"),
        ("py", "# coding: cp1251\n# coding: koi8-r", "cp1251"),
        ("py", "x = 1\n# coding: latin-1", "utf-8"),
        ("py", "#\n#\n# coding: latin-1", "utf-8"),
        ("py", "x = '# coding: latin-1'", "utf-8"),
        ("py", "\u{feff}# coding: latin-1", "utf-8"),
        ("js", "# coding: latin-1", "utf-8"),
        ("xml", "<?xml version='1.0'\n encoding = \"EUC-JP\"?><a/>", "euc-jp"),
        ("xml", "<?xml version='1.0' encoding='UTF-16'?><a/>", "utf-8"),
        ("xml", "<?xml version='1.0'?><a encoding='gbk'/>", "utf-8"),
        ("html", "<!doctype html><META CHARSET=big5/>", "big5"),
        ("html", "<meta charset='iso-8859-1'>", "windows-1252"),
        ("html", "<meta content='text/html; charset=gbk' http-equiv=Content-Type>", "gbk"),
        ("html", "<meta name=a content='charset=gbk'><meta charset=koi8-r>", "koi8-r"),
        ("html", "<!-- <meta charset=gbk> --><script>'<meta charset=gbk>'</script>", "utf-8"),
        ("html", "<link title='><meta charset=gbk>'><body><meta charset=gbk>", "utf-8"),
        ("html", "<?xml version='1.0' encoding='gbk'?><html></html>", "gbk"),
    ] {
        let decoded = Decoded::new(text.as_bytes(), Language::from_name(language).as_ref(), None).unwrap();
        assert_eq!((decoded.encoding(), decoded.is_guess()), (encoding(label), false), "{text}");
    }
}

#[test]
fn a_byte_order_mark_overrules_a_given_encoding() {
    let decoded = Decoded::new("\u{feff}é".as_bytes(), None, Some(Encoding::Latin1)).unwrap();
    assert_eq!((decoded.text(), decoded.encoding()), ("\u{feff}é", Encoding::Utf8));
}

#[test]
fn any_bytes_come_back_and_offsets_count_them() {
    let pairs = (0x80..=0xff).flat_map(|lead| (0x30..=0xff).flat_map(move |trail| [lead, trail, b' ']));
    // In GB 18030 the last four are one of the characters that stand for bytes.
    let bytes: Vec<u8> = pairs.chain(*b" \x8f\xb0\xa1 \xe3\x32\x9a\x35").collect();
    for label in ["shift_jis", "euc-jp", "gbk", "gb18030", "big5", "euc-kr", "cp1253", "latin5", "ascii", "utf-8"] {
        let decoded = Decoded::new(&bytes, None, Some(encoding(label))).unwrap();
        assert!(*decoded.encoding().encode(decoded.text()).unwrap() == bytes, "{label}");
        assert_eq!(decoded.encoding().offsets(decoded.text())(decoded.text().len()), bytes.len(), "{label}");
    }
}

#[test]
fn a_character_that_the_declared_encoding_lacks_is_refused() {
    for (label, c) in [("latin-1", '€'), ("ascii", 'é'), ("iso-8859-9", '€'), ("shift_jis", '¥'), ("cp1251", 'é')]
    {
        let file = format!("# coding: {label}\nx");
        let refusal = rewrite(&Language::python(), file.as_bytes(), "x", &format!("'{c}'")).unwrap_err();
        assert!(refusal.to_string().ends_with(&format!("which cannot hold '{c}'")), "{refusal}");
    }
}

#[test]
fn a_guessed_encoding_takes_captures_but_only_ascii_from_a_template() {
    let javascript = Language::javascript();
    assert_eq!(rewrite(&javascript, b"f('\xe9')", "f(%x)", "%x + %x").unwrap(), b"'\xe9' + '\xe9'");
    assert_eq!(rewrite(&javascript, b"f('\xe9')", "f(%x)", "'é'"), Err(EncodingError::Guessed('é')));

    let source = javascript.parse_bytes(b"f('\xe9')").unwrap();
    let tree = treeregex::replace_all!(source.tree(), "(%f%)" => "(%ß%)").unwrap();
    assert_eq!(*source.rewritten(&tree).unwrap_err().kind(), RewriteErrorKind::Encoding(EncodingError::Guessed('ß')));
}

#[test]
fn a_rewrite_may_not_part_a_file_from_its_declaration() {
    let file = b"<meta charset='koi8-r'><p>\xe9</p>";
    assert_eq!(rewrite(&Language::html(), file, "'koi8-r'", "'utf-8'"), Err(EncodingError::Redeclared));
    assert!(rewrite(&Language::html(), b"<meta charset='koi8-r'>", "'koi8-r'", "'utf-8'").is_ok());
}

#[test]
fn an_encoding_with_shift_states_is_refused() {
    let error = Decoded::new(b"# coding: iso-2022-jp\n'\x1b$B$\"\x1b(B'", Some(&Language::python()), None).unwrap_err();
    assert_eq!((error, Encoding::for_label("iso-2022-jp")), (EncodingError::Stateful, None));
}
