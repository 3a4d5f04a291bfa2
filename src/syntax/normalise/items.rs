//! The items of a numbered or bulleted list, and the marks that documents put round each one.

use crate::notation::Notation;
use crate::span::Span;
use crate::syntax::text::{first_name, outside_brackets, trimmed};

const ROMAN: [&str; 12] =
    ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];

/// What a list's items are, which decides what else their markers could be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// Terms with no free name but a prelude's.
    ClosedTerms,
    /// Terms such as `(a) b`.
    OpenTerms,
    Formulas,
}

/// What stands before an item: `1.`, `2.3.`, `(b)`, `iv)` or a bullet.
#[derive(Clone, Copy)]
struct Marker<'a> {
    /// With the numbers before the last: `(`, `2.` or nothing.
    open: &'a str,
    count: &'a str,
    close: &'a str,
}

impl<'a> Marker<'a> {
    fn at_start_of(line: &'a str, kind: ItemKind) -> Option<Self> {
        let numbers =
            &line[..line.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(line.len())];
        let section = numbers.strip_suffix('.').and_then(|numbers| numbers.rfind('.'));
        let open = &line[..section.map_or(usize::from(line.starts_with('(')), |dot| dot + 1)];
        let count = first_name(&line[open.len()..]);
        let mut rest = line[open.len() + count.len()..].chars();
        let close = &rest.as_str()[..rest.next()?.len_utf8()];
        let is_count =
            count.len() <= 2 && count.bytes().all(|c| c.is_ascii_digit()) && count != "0"
                || count.len() == 1 && ("a"..="l").contains(&count)
                || ROMAN.contains(&count);
        let is_marker = match (open, count, close) {
            ("", "", _) => ["•", "-", "*"].contains(&close),
            (_, "", _) | ("(", _, ".") => false,
            (_, _, "." | ")") => is_count,
            _ => false,
        };
        let item = rest.as_str().trim_start();
        // Web pages drop the space, which a lambda or `f(…)` can do without.
        let is_apart = item.len() < rest.as_str().len()
            || item.starts_with('λ') && !count.is_empty()
            || kind == ItemKind::Formulas
                && !first_name(item).is_empty()
                && item[first_name(item).len()..].starts_with('(');
        // An operator after it makes it an operand, as in `1. +. x`.
        let is_operand =
            !item.starts_with("|-") && item.starts_with(|c| "+-*/=<>:;,.&|^@→×≐".contains(c));
        (is_marker && is_apart && !is_operand && !item.is_empty()).then_some(Self {
            open,
            count,
            close,
        })
    }

    fn len(self) -> usize {
        self.open.len() + self.count.len() + self.close.len()
    }

    fn follows(self, last: Self) -> bool {
        let number = |marker: Self| marker.count.parse::<usize>().ok();
        let letter =
            |marker: Self| (marker.count.len() == 1).then(|| marker.count.as_bytes()[0].into());
        let roman = |marker: Self| ROMAN.iter().position(|numeral| *numeral == marker.count);
        let is_next = |place: &dyn Fn(Self) -> Option<usize>| {
            place(last).is_some_and(|before| place(self) == Some(before + 1))
        };
        // Markdown may number every item 1.
        let repeats = self.count == last.count && ["", "1"].contains(&self.count);
        (self.open, self.close) == (last.open, last.close)
            && (repeats || is_next(&number) || is_next(&letter) || is_next(&roman))
    }

    /// Whether this marker makes a list even of one item, since it could not be the start of a term.
    fn is_unmistakable(self, item: &'a str, kind: ItemKind) -> bool {
        let opens_term = item.starts_with(['λ', '\\', '`', '⊢'])
            || ["fun", "fn", "val", "let", "lambda", "function"].contains(&first_name(item));
        let is_numbered = self.count.starts_with(|c: char| c.is_ascii_digit());
        let is_constant =
            item.starts_with(char::is_numeric) || ["true", "false"].contains(&first_name(item));
        match (self.open, self.close) {
            _ if kind == ItemKind::Formulas => {
                !["list", "ref", "option"].contains(&first_name(item)) || self.open != "("
            }
            ("", "•" | ")") => true,
            (_, "-" | "*") => {
                opens_term
                    || Self::at_start_of(item, kind)
                        .is_some_and(|inner| inner.open.is_empty() && inner.close == ")")
            }
            // `(1) true` is an exercise on type errors.
            ("(", _) if is_numbered => !is_constant,
            _ => is_numbered || kind == ItemKind::ClosedTerms,
        }
    }
}

/// The text of each item, if `code` is a list.
pub fn items(code: &str, kind: ItemKind) -> Option<Vec<Span>> {
    let start = code.len() - code.trim_start().len();
    let first = Marker::at_start_of(&code[start..], kind)?;
    let whole = Span::new(start, code.len());
    let line_ends = code.match_indices('\n').map(|(at, _)| at);
    let mut items = split(code, first, whole, kind, line_ends);
    if items.len() == 1 && first.open == "(" {
        let gaps = outside_brackets(code, whole).filter(|(_, c)| " \t\n".contains(*c));
        items = split(code, first, whole, kind, gaps.map(|(at, _)| at));
    }
    let is_list = items.len() > 1 && !first.count.is_empty()
        || first.is_unmistakable(&code[items[0].start()..], kind);
    // In Markdown a bullet may come before the letter.
    for item in items.iter_mut().filter(|_| first.count.is_empty()) {
        let inner = Marker::at_start_of(&code[item.start()..item.end()], kind);
        if let Some(inner) = inner.filter(|inner| inner.open.is_empty() && inner.close == ")") {
            *item = trimmed(code, Span::new(item.start() + inner.len(), item.end()));
        }
    }
    is_list.then_some(items)
}

/// Cuts a list, which starts with the marker `first`, at each gap that the next marker follows.
fn split(
    code: &str,
    first: Marker<'_>,
    whole: Span,
    kind: ItemKind,
    gaps: impl Iterator<Item = usize>,
) -> Vec<Span> {
    let (mut last, mut from, mut items) = (first, whole.start() + first.len(), Vec::new());
    for end in gaps {
        let (is_inline, rest) = (!code[end..].starts_with('\n'), &code[end + 1..]);
        if end < from || is_inline && !rest.starts_with('(') {
            continue;
        }
        let line = rest.trim_start_matches([' ', '\t']);
        // Within a line, a marker needs a wide gap or a stop before it, or a lambda after it.
        let is_set_off = |next: &Marker<'_>| {
            let is_wide = code[end..].starts_with('\t') || code[..end].ends_with([' ', ',', ';']);
            next.count != last.count
                && (is_wide || line[next.len()..].trim_start().starts_with('λ'))
        };
        let next = Marker::at_start_of(line, kind).filter(|next| next.follows(last));
        if let Some(next) = next.filter(|next| !is_inline || is_set_off(next)) {
            items.push(trimmed(code, Span::new(from, end)));
            (last, from) = (next, code.len() - line.len() + next.len());
        }
    }
    items.push(trimmed(code, Span::new(from, whole.end())));
    items
}

/// An item without the fence or backticks of Markdown, and without a prompt.
pub fn unquoted(code: &str, item: Span, notation: Notation) -> Span {
    let whole = &code[item.start()..item.end()];
    let (mut text, mut end) = (whole, item.end());
    let fenced = whole.strip_prefix("```").and_then(|rest| {
        let (language, rest) = rest.split_once('\n')?;
        let is_other =
            Notation::named(&language.trim().to_lowercase()).is_ok_and(|named| named != notation);
        rest.strip_suffix("```").filter(|_| !is_other)
    });
    let ticked = || whole.strip_prefix('`')?.strip_suffix('`').filter(|inner| !inner.contains('`'));
    if let Some(inner) = fenced {
        (text, end) = (inner, end - 3);
    } else if let Some(inner) = ticked() {
        (text, end) = (inner, end - 1);
    }
    let prompts: &[&str] = match notation {
        Notation::Haskell => {
            &["ghci> ", "Prelude> ", "*Main> ", "λ> ", "> :t ", "> :type ", ":t ", ":type "]
        }
        Notation::Ocaml => &["utop # "],
        Notation::Tapl | Notation::Sml => &[],
    };
    for prompt in prompts {
        text = text.trim_start().strip_prefix(prompt).unwrap_or(text);
    }
    trimmed(code, Span::new(end - text.len(), end))
}
