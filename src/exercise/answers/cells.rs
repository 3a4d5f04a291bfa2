//! Undoes, or detects, what spreadsheets and editors do to single cells.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::exercise::one_line;

/// A heading, an id or a name, without padding or the `="…"` that keeps a number's zeros.
pub fn label(cell: &str) -> String {
    let text = one_line(&cell.nfc().collect::<String>());
    unquoted(text.strip_prefix('=').filter(|rest| unquoted(rest) != *rest).unwrap_or(&text))
        .to_owned()
}

/// A cell without the quotation marks that CSV leaves on it when a space comes before them.
pub fn unquoted(cell: &str) -> &str {
    let inner = cell.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(cell)
}

/// An answer without the space around it. Its lines keep their indentation relative to each other.
pub fn trimmed(answer: &str) -> String {
    if !answer.trim().contains('\n') {
        return answer.trim().to_owned();
    }
    textwrap::dedent(answer).trim_start_matches('\n').trim_end().to_owned()
}

/// The plain text of a cell from an editor of rich text. Only the tags that such editors write are
/// taken for tags, since `<` is also a sign of types and substitutions.
pub fn without_html(cell: &str) -> Cow<'_, str> {
    const BLOCKS: [&str; 6] = ["p", "div", "br", "pre", "li", "blockquote"];
    const INLINE: [&str; 13] =
        ["span", "code", "tt", "b", "i", "u", "em", "strong", "sub", "sup", "font", "ul", "ol"];
    if !cell.contains(['<', '&']) {
        return cell.into();
    }
    let mut parts = cell.split('<');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let tag = part.split_once('>').and_then(|(tag, rest)| {
            let inner = tag.trim_matches('/').trim_end();
            let (name, attributes) = inner.split_once(' ').unwrap_or((inner, "=\""));
            let is_known = BLOCKS.contains(&name) || INLINE.contains(&name);
            // In `list<b>` a letter comes first, and nothing closes the tag.
            let is_argument = tag == name
                && name != "br"
                && text.ends_with(char::is_alphabetic)
                && !cell.contains(&format!("</{name}>"));
            (is_known && !is_argument && attributes.contains("=\"")).then_some((name, rest))
        });
        match tag {
            Some((name, rest)) if BLOCKS.contains(&name) => {
                let breaks = name == "br" || !text.is_empty() && !text.ends_with('\n');
                text.extend([if breaks { "\n" } else { "" }, rest.trim_start_matches('\n')]);
            }
            Some((_, rest)) => text += rest,
            None => text.extend(["<", part]),
        }
    }
    html_escape::decode_html_entities(&text).replace('\u{a0}', " ").into()
}

/// What a spreadsheet has visibly done to an answer.
pub fn damage(cell: &str) -> Option<&'static str> {
    if is_error_value(cell) {
        return Some("a spreadsheet took the answer for a formula, and left an error in its place");
    }
    cell.contains(" ? ").then_some("the answer has `?` where a sign such as an arrow was lost; save the answers as CSV in UTF-8")
}

/// Whether this is what a spreadsheet shows for a formula that failed: `#NAME?` in any language.
fn is_error_value(cell: &str) -> bool {
    let is_code = |rest: &str| rest.bytes().all(|byte| byte.is_ascii_digit());
    cell.starts_with('#') && !cell.contains(' ') && (cell.ends_with(['?', '!']) || cell == "#N/A")
        || cell.strip_prefix("Err:").is_some_and(is_code)
}

/// The answer with as many apostrophes on its first word as its other variables suggest. None if it
/// has that many already.
///
/// A spreadsheet drops a cell's first apostrophe, and students who know that type one more.
pub fn with_apostrophe(answer: &str, problem: &str) -> Option<String> {
    let is_mark = |c: char| matches!(c, '\'' | '‘' | '’');
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let words = |text: &str| -> Vec<(usize, String)> {
        let all = text.split(|c: char| !is_letter(c) && !is_mark(c));
        let split = |word: &str| {
            (
                word.chars().take_while(|c| is_mark(*c)).count(),
                word.trim_start_matches(is_mark).to_owned(),
            )
        };
        all.map(split).filter(|(_, name)| !name.is_empty()).collect()
    };
    let answer = answer.trim_start();
    let bare = answer.trim_start_matches(is_mark);
    if !bare.starts_with(is_letter) || !answer.contains(is_mark) && !problem.contains(is_mark) {
        return None;
    }
    let written = words(answer);
    let ((marks, name), later) = written.split_first()?;
    let mut same = later.iter().filter(|(_, other)| other == name).map(|(marks, _)| *marks);
    let wanted = match same.next() {
        Some(wanted) => Some(wanted).filter(|_| same.all(|other| other == wanted))?,
        None => {
            let is_short = !name.chars().skip(1).any(char::is_alphabetic) || name.starts_with('_');
            let is_quoted_style = later.iter().any(|(marks, _)| *marks > 0)
                || words(problem).contains(&(1, name.clone()));
            (*marks == 0 && is_short && is_quoted_style && !name.starts_with(char::is_uppercase))
                .then_some(1)?
        }
    };
    (wanted > 0 && wanted.abs_diff(*marks) == 1).then(|| "'".repeat(wanted) + bare)
}

/// The text as a cell that no spreadsheet takes for a formula, even one that splits rows at `;`.
pub fn inert(text: &str) -> String {
    let guard = |part: &str| {
        let is_formula = part
            .trim_start_matches([' ', '"'])
            .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        if is_formula { format!("'{part}") } else { part.to_owned() }
    };
    one_line(text).split_inclusive(';').map(guard).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_variable_gets_the_apostrophes_that_the_others_show() {
        for (answer, mended) in [
            ("a -> 'a", Some("'a -> 'a")),
            ("a -> 'b -> 'b", Some("'a -> 'b -> 'b")),
            ("'a -> ''a -> bool", Some("''a -> ''a -> bool")),
            ("''a -> 'a", Some("'a -> 'a")),
            ("'a -> 'a", None),
            ("'a -> b -> a", None),
            ("''a -> bool", None),
            ("int -> 'a", None),
            ("a -> a", None),
            ("X' -> X'", None),
            ("('a -> 'b) -> 'a", None),
        ] {
            assert_eq!(with_apostrophe(answer, "fun x -> x").as_deref(), mended, "{answer}");
        }
        assert_eq!(with_apostrophe("a := int", "'a = int").as_deref(), Some("'a := int"));
    }

    #[test]
    fn markup_goes_and_lines_and_signs_stay() {
        for (cell, text) in [
            ("<p>a -&gt; <span style=\"x\">a</span></p>", "a -> a"),
            ("<p>x</p>\n<p>&nbsp; y<br />z</p>", "x\n  y\nz"),
            ("[X <- Nat -> Nat]", "[X <- Nat -> Nat]"),
            ("<b -> a, a>", "<b -> a, a>"),
            ("list<a> -> list<b>", "list<a> -> list<b>"),
            ("x<b>y</b>", "xy"),
            ("\n  x\n    y\n", "x\n  y"),
        ] {
            assert_eq!(trimmed(&without_html(cell)), text);
        }
    }

    #[test]
    fn no_cell_starts_a_formula() {
        assert_eq!(inert("\t=1+1"), "'=1+1");
        assert_eq!(inert("ann;@SUM(A1)\n-2"), "ann;'@SUM(A1) -2");
        assert_eq!(inert("Anne-Marie"), "Anne-Marie");
    }
}
