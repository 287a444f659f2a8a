//! Each error, drawn in its source by `miette` and by `ariadne`.

use ariadne::{CharSet, Config, IndexType, Label, ReportKind, Source};
use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic};
use renamed::{Place, Tree, treeregex};

/// The letter of two bytes tells offsets in bytes from those in characters.
const SOURCE: &str = "(%\né (%300%)/(%0%)%)";

treeregex! {
    struct Byte { value: u8 } = r"(%(?<value>\d+)%)";
    #[expected("a number above zero")]
    struct Positive = r"(%[1-9]\d*%)";
    struct Fraction = r"(%\né (?&Positive)/(?&Positive)%)";

    pass Lint {
        type Error = &'static str;
        post r"(%\né @/@divisor%)" => blame divisor { Err::<(), _>("division by zero")? }
    }
}

fn by_miette(message: &str, place: Place<'_>) -> String {
    let diagnostic = MietteDiagnostic::new(message).with_label(LabeledSpan::at(place.range(), "here"));
    let report = miette::Report::new(diagnostic).with_source_code(place.whole_text().to_owned());
    let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none()).with_wrap_lines(false);
    let mut drawn = String::new();
    handler.render_report(&mut drawn, report.as_ref()).unwrap();
    drawn
}

fn by_ariadne(message: &str, place: Place<'_>) -> String {
    let config = Config::new().with_index_type(IndexType::Byte).with_color(false).with_char_set(CharSet::Ascii);
    let report = ariadne::Report::build(ReportKind::Error, place.range())
        .with_config(config)
        .with_message(message)
        .with_label(Label::new(place.range()).with_message("here"));
    let mut drawn = Vec::new();
    report.finish().write(Source::from(place.whole_text()), &mut drawn).unwrap();
    String::from_utf8(drawn).unwrap()
}

/// The characters of the source from the first caret under them to the last.
fn underlined(drawn: &str) -> String {
    let mut lines = drawn.lines().skip_while(|line| !line.contains('é') || line.contains('`'));
    let source = lines.next().unwrap();
    let carets = lines.next().unwrap();
    source.chars().take(carets.rfind('^').unwrap() + 1).skip(carets.find('^').unwrap()).collect()
}

fn assert_drawn(message: &str, place: Option<Place<'_>>, culprit: &str) {
    for draw in [by_miette, by_ariadne] {
        let drawn = draw(message, place.unwrap());
        assert!(drawn.contains(message), "{drawn}");
        assert_eq!(underlined(&drawn), culprit, "{drawn}");
    }
}

#[test]
fn a_pass_error_underlines_the_blamed_capture() {
    let error = Lint.run(Tree::read(SOURCE).unwrap()).unwrap_err();
    assert_drawn(&error.message(), error.place(), "(%0%)");
}

#[test]
fn a_check_error_underlines_the_deepest_fault() {
    let error = Fraction::check(Tree::read(SOURCE).unwrap()).unwrap_err();
    assert!(error.message().ends_with("(a number above zero)"), "{error}");
    assert_drawn(&error.message(), error.place(), "(%0%)");
}

#[test]
fn a_match_error_underlines_the_tree_that_does_not_convert() {
    let error = Byte::try_find(&Tree::read(SOURCE).unwrap()).err().unwrap();
    assert_drawn(&error.message(), error.place(), "(%300%)");
}
