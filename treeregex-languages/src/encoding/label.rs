//! From the name of an encoding to the encoding.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

use super::charset::{Charset, Subset};
use super::codec::Encoding;

static ASCII: Subset = Subset { name: "ASCII", undefined: 0x80..=0xff };
static LATIN_5: Subset = Subset { name: "ISO-8859-9", undefined: 0x80..=0x9f };
static THAI: Subset = Subset { name: "ISO-8859-11", undefined: 0x80..=0x9f };

/// Python's names that the Encoding Standard lacks, without their `-` and `_`, and its labels for them.
const ALIASES: &[(&str, &str)] = &[
    ("utf8sig", "utf-8"),
    ("u8", "utf-8"),
    ("utf", "utf-8"),
    ("cp65001", "utf-8"),
    ("utf16le", "utf-16le"),
    ("utf16be", "utf-16be"),
    ("latin", "latin1"),
    ("isolatin1", "latin1"),
    ("latin7", "iso-8859-13"),
    ("latin8", "iso-8859-14"),
    ("latin9", "iso-8859-15"),
    ("latin10", "iso-8859-16"),
    ("iso885916", "iso-8859-16"),
    ("cp874", "windows-874"),
    ("tis620", "tis-620"),
    ("cp932", "shift_jis"),
    ("shiftjis", "shift_jis"),
    ("mskanji", "shift_jis"),
    ("eucjp", "euc-jp"),
    ("ujis", "euc-jp"),
    ("cp936", "gbk"),
    ("ms936", "gbk"),
    ("euccn", "gbk"),
    ("cp949", "euc-kr"),
    ("ms949", "euc-kr"),
    ("uhc", "euc-kr"),
    ("euckr", "euc-kr"),
    ("cp950", "big5"),
    ("ms950", "big5"),
    ("big5hkscs", "big5"),
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
];

/// What Emacs adds to a name, for the line ends.
const EMACS_SUFFIXES: [&str; 3] = ["-unix", "-dos", "-mac"];

impl Encoding {
    /// The encoding with this name in the [Encoding Standard](https://encoding.spec.whatwg.org/#names-and-labels),
    /// or with its usual name in Python. Those with shift states, such as ISO-2022-JP, are not known.
    ///
    /// Unlike in a browser, `latin1` and `ascii` mean just that, and not windows-1252.
    ///
    /// ```
    /// use treeregex::languages::Encoding;
    ///
    /// assert_eq!(Encoding::for_label("ISO-8859-1"), Some(Encoding::Latin1));
    /// assert_eq!(*Encoding::for_label("cp932").unwrap().encode("能")?, [0x94, 0x5c]);
    /// # Ok::<(), treeregex::languages::EncodingError>(())
    /// ```
    pub fn for_label(label: &str) -> Option<Encoding> {
        exact(label)
    }
}

/// As the standard that has this name defines it.
pub fn exact(label: &str) -> Option<Encoding> {
    let label = label.trim().to_ascii_lowercase().replace('_', "-");
    let label = EMACS_SUFFIXES.iter().find_map(|suffix| label.strip_suffix(suffix)).unwrap_or(&label);
    let compact = label.replace('-', "");
    let alias = ALIASES.iter().find(|(alias, _)| *alias == compact).map(|(_, standard)| *standard);
    let underscored = label.replace('-', "_");
    let mut spellings = alias.into_iter().chain([label, &compact, &underscored]);
    let codec = spellings.find_map(|spelling| encoding_rs::Encoding::for_label(spelling.as_bytes()))?;

    // The Encoding Standard gives the names of several ISO sets to the Windows code pages that extend them.
    let names_code_page = ["1252", "1254", "874"].iter().any(|number| label.ends_with(number));
    let subset = |subset| Some(Encoding::Legacy(Charset::new(codec, Some(subset))));
    match codec {
        _ if names_code_page => of_codec(codec),
        _ if label.ends_with("ascii") => subset(&ASCII),
        _ if codec == WINDOWS_1252 => Some(Encoding::Latin1),
        _ if codec == WINDOWS_1254 => subset(&LATIN_5),
        _ if codec == WINDOWS_874 => subset(&THAI),
        _ => of_codec(codec),
    }
}

/// As a browser takes it, for which Latin-1 and ASCII are windows-1252.
pub fn in_html(label: &str) -> Option<Encoding> {
    of_codec(encoding_rs::Encoding::for_label(label.as_bytes())?)
}

fn of_codec(codec: &'static encoding_rs::Encoding) -> Option<Encoding> {
    match codec {
        _ if codec == UTF_8 => Some(Encoding::Utf8),
        _ if codec == UTF_16LE => Some(Encoding::Utf16Le),
        _ if codec == UTF_16BE => Some(Encoding::Utf16Be),
        _ => codec.is_ascii_compatible().then(|| Encoding::Legacy(Charset::new(codec, None))),
    }
}
