//! Colour, messages, and keeping control characters in files from reaching a terminal.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use once_cell::sync::Lazy;

use crate::error::CommandError;

pub const PATH: Style = AnsiColor::Magenta.on_default();
pub const PLACE: Style = AnsiColor::Green.on_default();
pub const REMOVED: Style = AnsiColor::Red.on_default();
pub const ADDED: Style = AnsiColor::Green.on_default();
pub const HUNK: Style = AnsiColor::Cyan.on_default();
pub const STRONG: Style = Style::new().bold();

static IS_TERMINAL: Lazy<bool> = Lazy::new(|| io::stdout().is_terminal());
static HAS_COLOUR: Lazy<bool> = Lazy::new(|| AutoStream::choice(&io::stdout()) != ColorChoice::Never);

pub fn choose_colour(choice: clap::ColorChoice) {
    match choice {
        clap::ColorChoice::Auto => {}
        clap::ColorChoice::Always => ColorChoice::Always.write_global(),
        clap::ColorChoice::Never => ColorChoice::Never.write_global(),
    }
}

/// Whether standard output is a terminal.
pub fn is_terminal() -> bool {
    *IS_TERMINAL
}

/// `style` if standard output takes colour, and else one that writes nothing.
pub fn style(style: Style) -> Style {
    if *HAS_COLOUR { style } else { Style::new() }
}

/// Control characters, and those that turn the direction of text around.
pub fn is_unsafe(c: char) -> bool {
    (c.is_control() && !matches!(c, '\t' | '\n')) || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with escapes for what a terminal would act on.
pub fn escaped(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let text = text.replace("\r\n", "\n");
    text.chars().map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

/// The bytes as they are for a pipe or file, and [`escaped`] for a terminal.
pub fn for_output(bytes: &[u8]) -> Cow<'_, [u8]> {
    if is_terminal() { escaped(&String::from_utf8_lossy(bytes)).as_bytes().to_vec().into() } else { bytes.into() }
}

pub fn report(error: &CommandError) {
    let style = REMOVED.bold();
    _ = writeln!(anstream::stderr(), "{style}error{style:#}: {}", escaped(&error.to_string()));
}

pub fn note(text: impl Display) {
    _ = writeln!(io::stderr(), "{}", escaped(&text.to_string()));
}

/// Like [`note`], only for someone who is watching.
pub fn hint(text: impl Display) {
    if io::stderr().is_terminal() {
        note(text);
    }
}
