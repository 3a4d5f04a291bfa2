//! A course's own spellings, replaced as whole tokens.

use std::cmp::Reverse;

use super::latex;
use crate::notation::Notation;
use crate::source::Source;
use crate::span::Span;
use crate::syntax::text::{Edit, is_name_char};

impl Source {
    /// Replaces the first spelling of each pair with the second. Comments and strings are not spared.
    pub fn respelled(&self, table: &[(String, String)], notation: Notation) -> Self {
        self.rewritten(edits(self.text(), table, notation))
    }
}

/// The edits that replace each of a course's spellings in `code` with tyrecon's. The longest
/// spelling wins, and nothing is replaced twice.
pub fn edits(code: &str, table: &[(String, String)], notation: Notation) -> Vec<Edit> {
    let mut table: Vec<(String, String)> =
        table.iter().map(|(theirs, ours)| (plain(theirs), plain(ours))).collect();
    table.retain(|(theirs, _)| !theirs.is_empty());
    table.sort_by_key(|(theirs, _)| Reverse(theirs.len()));
    let (mut edits, mut done) = (Vec::new(), 0);
    for (start, _) in code.char_indices().take_while(|_| !table.is_empty()) {
        if start < done {
            continue;
        }
        let (before, rest) = code.split_at(start);
        let found = table.iter().find_map(|(theirs, ours)| {
            let (token, after) = rest.split_at(match_length(rest, theirs)?);
            let is_whole = !joins(before, token, notation) && !joins(token, after, notation);
            is_whole.then_some((token, after, ours))
        });
        if let Some((token, after, ours)) = found {
            let gap = |left: &str, right: &str| if joins(left, right, notation) { " " } else { "" };
            done = start + token.len();
            let new = format!("{}{ours}{}", gap(before, ours), gap(ours, after));
            edits.push((Span::new(start, done), new));
        }
    }
    edits
}

/// A spelling after decoding and the rewriting of LaTeX, which the text has been through too.
fn plain(spelling: &str) -> String {
    let source = Source::new("", spelling);
    let is_command = spelling.len() > 2 && spelling.contains('\\');
    let printed =
        is_command.then(|| latex::plain(&source, latex::Content::Spelling).ok()).flatten();
    printed.unwrap_or(source).text().trim().to_owned()
}

/// How much of `text` is the spelling. A phrase may have any spaces between its words, and capitals.
fn match_length(text: &str, spelling: &str) -> Option<usize> {
    if !spelling.contains(' ') {
        return text.starts_with(spelling).then_some(spelling.len());
    }
    let mut rest = text;
    for (index, word) in spelling.split_whitespace().enumerate() {
        if index > 0 {
            rest = rest.strip_prefix([' ', '\t'])?.trim_start_matches([' ', '\t']);
        }
        let mut written = rest.chars();
        let mut is_next =
            |c: char| written.next().is_some_and(|w| w.to_lowercase().eq(c.to_lowercase()));
        rest = word.chars().all(&mut is_next).then_some(written.as_str())?;
    }
    Some(text.len() - rest.len())
}

/// Whether the end of `left` and the start of `right` would be read as one token.
fn joins(left: &str, right: &str, notation: Notation) -> bool {
    let Some((last, first)) = left.chars().next_back().zip(right.chars().next()) else {
        return false;
    };
    let is_sign = |c: char| "!#$%&*+-/:<=>@^|~".contains(c);
    let is_module = |text: &str| {
        let name = text.rsplit(|c| !is_name_char(c)).next().unwrap_or_default();
        notation != Notation::Tapl && name.starts_with(char::is_uppercase)
    };
    match (last, first) {
        (_, '.') => right[1..].starts_with(char::is_alphabetic) && is_module(left),
        ('.', _) => first.is_alphabetic() && is_module(&left[..left.len() - 1]),
        ('?', _) => is_name_char(first),
        _ => is_name_char(last) && is_name_char(first) || is_sign(last) && is_sign(first),
    }
}

#[cfg(test)]
mod tests {
    use crate::mark::{Kind, Problem, Verdict};
    use crate::notation::Notation;
    use crate::options::Options;
    use crate::source::Source;

    fn course(table: &[(&str, &str)]) -> Options {
        let spellings = table.iter().map(|(theirs, ours)| ((*theirs).into(), (*ours).into()));
        Options { spellings: spellings.collect(), ..Options::default() }
    }

    #[test]
    fn only_whole_tokens_outside_literals_and_comments_are_replaced() {
        let options = course(&[
            ("=>", "->"),
            ("Int", "int"),
            ("si", "if"),
            ("⊤", "true"),
            ("a", "b"),
            ("b", "a"),
        ]);
        for (notation, text, plain) in [
            (Notation::Tapl, "λx:Int=>Integer.si⊤ <=> sin", "λx:int->Integer.if true <=> sin"),
            (Notation::Tapl, "λa:Int.b a' ?a", "λb:int.a a' ?a"),
            (
                Notation::Ocaml,
                "si \"si\" (* si *) 'a' Int.abs a",
                "if \"si\" (* si *) 'a' Int.abs b",
            ),
            (
                Notation::Sml,
                "si #\"a\" \"\\\" si\" (* é si *) si",
                "if #\"a\" \"\\\" si\" (* é si *) if",
            ),
            (
                Notation::Haskell,
                "f' a 'a' \"=>\" => {- si -} -- si",
                "f' b 'a' \"=>\" -> {- si -} -- si",
            ),
        ] {
            let found =
                super::super::terms(&Source::new("", text), notation, &options.spellings).unwrap();
            assert_eq!(found.text(), plain);
        }
    }

    #[test]
    fn problems_and_answers_are_respelled_and_places_are_as_written() {
        let options =
            course(&[("=>", "->"), ("no tipa", "untypable"), ("\\N", "Nat"), ("Entero", "Nat")]);
        for (kind, problem, answer) in [
            (Kind::Type, "λf:Entero => X. f 0", "$(Entero \\Rightarrow a) => a$"),
            (Kind::Type, "λx. x x", "No  tipa"),
            (Kind::Type, "fun x => x", "'a => 'a"),
            (Kind::Unifier, "X = Entero => Y", "[X := \\N => Y]"),
        ] {
            let mut problem = Problem::new(kind, &Source::new("", problem), &options).unwrap();
            assert_eq!(problem.mark(&Source::new("", answer)).unwrap().verdict, Verdict::Correct);
        }
        let error = crate::infer("λx:Entero. succ y", &options).unwrap()[0].ty.clone().unwrap_err();
        assert_eq!(error.position(), Some((1, 17)));
    }
}
