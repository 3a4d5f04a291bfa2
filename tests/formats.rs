//! What each format promises, as far as that can be seen without typesetting it.

#[path = "support/commands.rs"]
mod commands;
mod support;

use commands::fixture_commands;
use pulldown_cmark::{Event, Options, Parser, Tag};
use support::tyrecon;
use unicode_width::UnicodeWidthStr;

fn explain(options: &[&str], input: &str) -> String {
    let run = tyrecon(&[&["explain"], options].concat(), input);
    assert!(run.exit < 2, "{}", run.stderr);
    run.stdout
}

#[test]
fn working_stays_within_80_columns() {
    let shows_working = |name: &str| ["explain", "constraints", "unify", "groups"].contains(&name);
    for command in fixture_commands() {
        if !shows_working(&command.words[0]) || command.has("--format") || command.has("--ascii") {
            continue;
        }
        for options in [&[][..], &["--ascii"]] {
            let text = command.run(options).all();
            assert_eq!(text.lines().find(|line| line.width() > 80), None, "{command:?}");
        }
    }
}

#[test]
fn ascii_input_gives_ascii_working() {
    let ways: [&[&str]; 5] = [
        &["--typing-derivation"],
        &["--method", "w"],
        &["--method", "j"],
        &["--recursion", "iterative"],
        &["--recursive-types"],
    ];
    let input =
        r"letrec twice f x = if true then f (f x) else twice f x in (twice, twice succ 0); \x. x x";
    for way in ways {
        let text = explain(&[way, &["--ascii"]].concat(), input);
        assert_eq!(text.lines().find(|line| !line.is_ascii()), None, "{way:?}");
    }
}

#[test]
fn equations_align_at_their_sign() {
    for options in [&[][..], &["--ascii"]] {
        let text = explain(options, r"(\x. x) (\f. f (f 0))");
        let rows = text.lines().filter(|line| line.starts_with("  (") && line.contains("CT-App"));
        let places: Vec<usize> =
            rows.filter_map(|row| Some(row.split_once(" = ")?.0.width())).collect();
        assert_eq!(places, [places[0]; 3], "{text}");
    }
}

#[test]
fn a_derivation_has_bars_if_it_fits_and_numbered_lines_if_not() {
    assert!(explain(&[], "λf. f 0").contains("─ CT-App\n"));
    let large = explain(&[], &format!("λf. f{}", " (f 0)".repeat(12)));
    assert!(large.contains("CT-App 2, 3\n") && !large.contains("─ CT-App"), "{large}");
}

#[test]
fn the_deepest_derivation_is_written_in_every_format() {
    let input = format!("{}0{}", "succ (".repeat(9_000), ")".repeat(9_000));
    for format in ["text", "markdown", "latex"] {
        assert!(explain(&["--format", format], &input).matches("CT-Succ").count() >= 9_000);
    }
}

#[test]
fn markdown_keeps_a_users_text_as_text() {
    let literal = r#""a|b \\| `c` ``` <b>*d*</b> _e_ [f](g) &amp;""#;
    for method in ["constraints", "w", "j"] {
        let options = ["--syntax", "ocaml", "--format", "markdown", "--method", method];
        let page = explain(&options, &format!("let ( *|* ) = {literal} ;; let n = {literal} 1"));
        let (mut spans, mut blocks) = (Vec::new(), String::new());
        for event in Parser::new_ext(&page, Options::ENABLE_TABLES | Options::ENABLE_MATH) {
            match event {
                Event::Code(code) => spans.push(code.to_string()),
                Event::Text(text) => blocks += &text,
                Event::InlineHtml(tag) => assert_eq!(&*tag, "<br>"),
                Event::Start(Tag::Emphasis | Tag::Strong | Tag::Link { .. } | Tag::HtmlBlock)
                | Event::InlineMath(_) => panic!("markup {event:?} in {page}"),
                _ => {}
            }
        }
        assert!(blocks.contains(literal) && spans.iter().any(|span| span == "( *|* )"), "{page}");
        assert!(method == "w" || spans.iter().any(|span| span.starts_with(literal)), "{page}");
    }
}

#[test]
fn dot_escapes_its_labels() {
    let arguments = ["groups", "--syntax", "haskell", "--format", "dot"];
    let graph = tyrecon(&arguments, "x \\\\ y = x <&> y\nx <&> y = x").stdout;
    assert!(
        graph.contains(r#"[label="\\\\"]"#) && graph.contains(r#"[label="<&amp;>"]"#),
        "{graph}"
    );
}

#[test]
fn latex_is_ascii_whatever_the_input() {
    let page = explain(&["--syntax", "ocaml", "--standalone"], "let größe α имя = (α, \"😀‹\")");
    assert!(page.is_ascii() && page.contains(r#"gr\"{o}\ss{}e"#), "{page}");
}
