//! Removes what courses write around equations: `unify(…)`, `[… ; …]`, `(S = T)` and `(a)`.

use crate::source::Source;
use crate::span::Span;
use crate::syntax::normalise::{self, ItemKind};
use crate::syntax::text::{Edit, first_name, is_name_char, outside_brackets, trimmed, unbracketed};

const WRAPPERS: [&str; 5] = ["unify", "mgu", "unify_with_occurs_check", "solve", "unif"];
const EQUALS: [char; 7] = ['=', '≐', '≟', '~', '∼', '≈', '≡'];
/// Sets written by hand are short, so a longer text is taken as it stands.
const LONGEST: usize = 1 << 16;

/// Problems as the grammar reads them: equations, perhaps in braces, with `;` between sets.
pub fn problems(source: &Source) -> Source {
    if source.text().len() > LONGEST {
        return source.clone();
    }
    let source = source.rewritten(tags(source.text()));
    let source = source.rewritten(parts(source.text()));
    let source = source.rewritten(calls(source.text()));
    let source = source.rewritten(two_types(source.text()));
    equations(&source)
}

/// The text with braces for a list of equations, and no parentheses round an equation.
pub fn equations(source: &Source) -> Source {
    let source = &source.rewritten(conjunctions(source.text()));
    let text = source.text();
    let whole = trimmed(text, Span::new(0, text.len()));
    if text.trim_start().starts_with("[(")
        && !text.contains(EQUALS)
        && unbracketed(text, whole).is_some()
    {
        let ends = [whole.start(), whole.end() - 1].map(|at| Span::new(at, at + 1));
        return source.rewritten(ends.into_iter().zip(["{", "}"]));
    }
    // Each open bracket, and whether an equation stands directly in it.
    let (mut open, mut edits) = (Vec::<(usize, bool)>::new(), Vec::new());
    for (at, c) in text.char_indices().filter(|_| text.len() <= LONGEST) {
        match c {
            '(' | '[' | '{' => open.push((at, false)),
            ')' | ']' | '}' => {
                let Some((start, true)) = open.pop() else { continue };
                let before = text[..start].trim_end_matches(' ');
                let stands_alone = (before.is_empty()
                    || before.ends_with(['{', '[', ',', ';', '\n', '|', '=', '.', ')', '∧']))
                    && text[at + 1..]
                        .trim_start_matches(' ')
                        .chars()
                        .next()
                        .is_none_or(|c| "}],;\n.∧".contains(c));
                let signs = match (&text[start..=start], c) {
                    ("(", ')') => [" ", " "],
                    ("[", ']') => ["{", "}"],
                    _ => continue,
                };
                if stands_alone {
                    edits
                        .extend([start, at].map(|at| Span::new(at, at + 1)).into_iter().zip(signs));
                    open.last_mut().into_iter().for_each(|outer| outer.1 |= c == ')');
                }
            }
            _ if EQUALS.contains(&c) => {
                open.last_mut().into_iter().for_each(|inner| inner.1 = true)
            }
            _ => {}
        }
    }
    edits.sort_unstable();
    source.rewritten(edits)
}

/// Parentheses round each record type with one of these labels, so that it is not taken for a set.
pub fn records(text: &str, labels: &[String]) -> Vec<Edit> {
    let (mut edits, mut open) = (Vec::new(), Vec::new());
    for (at, brace) in text.match_indices(['{', '}']).filter(|_| !labels.is_empty()) {
        if brace == "{" {
            let inside = text[at + 1..].trim_start();
            let (label, rest) = inside.split_at(first_name(inside).len());
            let is_field =
                rest.trim_start().strip_prefix(':').is_some_and(|ty| !ty.starts_with('='));
            open.push((is_field && labels.iter().any(|own| own == label)).then_some(at));
        } else if let Some(start) = open.pop().flatten() {
            edits.extend(
                [(start, "({"), (at, "})")]
                    .map(|(at, new)| (Span::new(at, at + 1), new.to_owned())),
            );
        }
    }
    edits.sort_unstable();
    edits
}

/// A comma for each `and`, unless the text has a constructor of that name, as in `X = and(p, q)`.
fn conjunctions(text: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (at, _) in text.match_indices("and").filter(|_| text.len() <= LONGEST) {
        if text[..at].ends_with(is_name_char) || first_name(&text[at..]) != "and" {
            continue;
        }
        let (before, after) = (text[..at].trim_end(), &text[at + "and".len()..]);
        let follows_type = before.ends_with(|c| is_name_char(c) || ")]".contains(c));
        let follows_comma =
            before.ends_with(',') && !after.trim_start().starts_with(['(', '=', ',', ')']);
        if !(after.starts_with(char::is_whitespace) && (follows_type || follows_comma)) {
            return Vec::new();
        }
        let comma = if follows_type { "," } else { "" };
        edits.push((Span::new(at, at + "and".len()), comma.to_owned()));
    }
    edits
}

/// Removes the numbers `(1)`, `(2)`, … that end the lines of a display.
fn tags(text: &str) -> Vec<Edit> {
    let (mut found, mut end) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let (start, own) = (end, line.trim_end());
        end += line.len();
        let tag = format!("({})", found.len() + 1);
        let Some(before) = own.strip_suffix(&tag).filter(|before| before.ends_with([' ', '\t']))
        else {
            continue;
        };
        // In `f (1)` it is an argument.
        let last =
            before[..before.len() - 1].rsplit(|c| !is_name_char(c)).next().unwrap_or_default();
        if !last.starts_with(|c: char| c.is_ascii_lowercase()) {
            found.push((Span::new(start + before.len(), start + own.len()), String::new()));
        }
    }
    if found.len() > 1 { found } else { Vec::new() }
}

/// The parts of an exercise, and Prolog's queries, are problems of their own. Numbers or bullets
/// before single equations list one set.
fn parts(text: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    if text.trim_start().starts_with("?-") {
        for (at, _) in text.match_indices("?-") {
            let stop = text[..at].trim_end().strip_suffix('.').map_or(at, str::len);
            edits.push((Span::new(stop, at + 2), ";".to_owned()));
        }
        return edits;
    }
    let items = normalise::items(text, ItemKind::Formulas).unwrap_or_default();
    let is_lettered = text.trim_start().trim_start_matches('(').starts_with(char::is_alphabetic);
    let is_set = |item: &Span| {
        let inside = &text[item.start()..item.end()];
        inside.starts_with('{') || !inside.contains(EQUALS) || call(text, *item).is_some()
    };
    let between = if is_lettered || items.iter().any(is_set) { ";\n" } else { "\n" };
    let mut kept = 0;
    for item in items {
        edits.push((Span::new(kept, item.start()), between.to_owned()));
        kept = item.end() - usize::from(text[..item.end()].ends_with('.'));
    }
    edits
}

/// What is inside `unify(…)`, `mgu {…}` or `unify({…})`, or after `Unify`, if the stretch is no
/// more than that.
fn call(text: &str, line: Span) -> Option<Span> {
    let name = first_name(&text[line.start()..]);
    WRAPPERS.iter().find(|wrapper| wrapper.eq_ignore_ascii_case(name))?;
    let body = text[line.start()..line.end()].trim_end_matches(['.', ' ']);
    let body =
        body.strip_suffix('?').and_then(|rest| rest.trim_end().strip_suffix('=')).unwrap_or(body);
    let after = trimmed(text, Span::new(line.start() + name.len(), line.start() + body.len()));
    let Some(inside) = unbracketed(text, after) else {
        let rest = text[after.start()..after.end()].trim_start_matches([':', ' ']);
        let is_verb = text[line.start() + name.len()..].starts_with([' ', ':'])
            && rest.starts_with(|c| is_name_char(c) || "([?".contains(c))
            && (rest.contains(EQUALS) || rest.contains(" and ") || rest.contains(" with "))
            && !rest.contains(name);
        return is_verb.then(|| Span::new(after.end() - rest.len(), after.end()));
    };
    let inside = trimmed(text, inside);
    let is_set = |inner: &Span| {
        !text[inside.start()..].starts_with('(')
            && text[inner.start()..inner.end()].contains(EQUALS)
    };
    Some(unbracketed(text, inside).filter(is_set).unwrap_or(inside))
}

/// Each call becomes a set, and `Unify(S, T)` or `Unify S and T` the set of one equation.
fn calls(text: &str) -> Vec<Edit> {
    let whole = Span::new(0, text.len());
    let ends =
        outside_brackets(text, whole).filter(|(_, c)| matches!(c, '\n' | ';')).map(|(at, _)| at);
    let (mut edits, mut start) = (Vec::new(), 0);
    for end in ends.chain([text.len()]) {
        let line = trimmed(text, Span::new(std::mem::replace(&mut start, end + 1), end));
        let Some(inside) = call(text, line) else { continue };
        let (opening, closing) =
            (Span::new(line.start(), inside.start()), Span::new(inside.end(), line.end()));
        let own = &text[inside.start()..inside.end()];
        // With no brackets, the set may go on in the next line.
        if own.contains(EQUALS) && !text[opening.start()..opening.end()].contains(['(', '[', '{']) {
            edits.extend([(opening, ";".to_owned()), (closing, String::new())]);
            continue;
        }
        edits.push((opening, ";{".to_owned()));
        let commas: Vec<_> = outside_brackets(text, inside).filter(|(_, c)| *c == ',').collect();
        let is_pair = text[..inside.start()].trim_end().ends_with('(') && !own.contains(EQUALS);
        if let ([(comma, _)], true) = (&commas[..], is_pair) {
            edits.push((Span::new(*comma, comma + 1), " = ".to_owned()));
        }
        let word = [" and ", " with "].into_iter().find_map(|word| own.match_indices(word).next());
        if let Some((at, word)) = word.filter(|_| !own.contains(EQUALS) && commas.is_empty()) {
            let at = inside.start() + at;
            edits.push((Span::new(at, at + word.len()), " = ".to_owned()));
        }
        edits.push((closing, "};".to_owned()));
    }
    edits
}

/// Where there is no equation at all, each `S and T` is a problem, and so are S and T on two lines.
fn two_types(text: &str) -> Vec<Edit> {
    if text.contains(EQUALS) || text.contains(['{', '∅']) {
        return Vec::new();
    }
    let outside = || outside_brackets(text, trimmed(text, Span::new(0, text.len())));
    let is_and =
        |at: usize| first_name(&text[at..]) == "and" && !text[..at].ends_with(is_name_char);
    let ands: Vec<usize> = outside().map(|(at, _)| at).filter(|at| is_and(*at)).collect();
    let is_end = |&(at, c): &(usize, char)| {
        c == '\n' && !text[..at].trim_end_matches(' ').ends_with(['\n', ';'])
    };
    let ends: Vec<usize> = outside().filter(is_end).map(|(at, _)| at).collect();
    let edit = |at: usize, length: usize, new: &str| (Span::new(at, at + length), new.to_owned());
    let mut edits: Vec<Edit> = ands.iter().map(|at| edit(*at, 3, " = ")).collect();
    match (ands.len(), &ends[..]) {
        (0, [end]) => edits.push(edit(*end, 1, " = ")),
        (0 | 1, _) => {}
        _ => edits.extend(ends.iter().map(|end| edit(*end, 1, ";"))),
    }
    edits.sort_unstable();
    edits
}

/// A substitution with commas between bindings that only a space separates: `X=a Y=b`.
pub fn bindings(source: &Source) -> Source {
    let source = &source.rewritten(conjunctions(source.text()));
    let text = source.text();
    let (mut edits, mut last) = (Vec::new(), None);
    for (at, _) in text.match_indices(['=', '↦']).filter(|_| text.len() <= LONGEST) {
        let Some(start) = last.replace(at) else { continue };
        let head = text[start..at].trim_end_matches([' ', ':']);
        let before = head.trim_end_matches(|c| is_name_char(c) || c == '?');
        let image = before.trim_end_matches(' ');
        let is_run_on = before.len() < head.len()
            && image.len() < before.len()
            && image.ends_with(|c| is_name_char(c) || c == ')')
            && !image.ends_with("where");
        if is_run_on {
            edits.push((Span::new(start + image.len(), start + image.len()), ","));
        }
    }
    source.rewritten(edits)
}

/// Whether a text that could be either looks more like equations or like a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputShape {
    Equations,
    /// `m a = [a]` or `pair a b = pair b a`, which Haskell would also read.
    Either,
    /// `twice f x = f (f x)`.
    Definition,
    /// It starts with a keyword or a lambda.
    Program,
}

/// Tells an equation from a definition, which has a name and its parameters on the left.
pub fn shape(source: &Source) -> InputShape {
    let Ok(source) = normalise::without_formula_comments(source) else {
        return InputShape::Equations;
    };
    let text = source.text().trim_start();
    if text.trim_start_matches('(').starts_with('λ')
        || ["fun", "fn", "lambda"].contains(&first_name(text))
            && !text[first_name(text).len()..].starts_with('(')
    {
        return InputShape::Program;
    }
    let (head, Some((left, right))) = (first_name(text), text.split_once('=')) else {
        return InputShape::Equations;
    };
    let parameters = &left[head.len().min(left.len())..];
    if ["let", "letrec", "val", "def"].contains(&head) && parameters.starts_with(' ') {
        return InputShape::Program;
    }
    let has_parameters = head.starts_with(|c: char| c.is_ascii_lowercase())
        && parameters.starts_with(' ')
        && parameters.trim_start().starts_with(|c| is_name_char(c) || "([".contains(c));
    let is_constructor = ["list", "ref"].contains(&head) || first_name(right.trim_start()) == head;
    let is_short = head.len() == 1
        && (parameters.split_whitespace().count() == 1 || parameters.trim_start().starts_with('('));
    match (has_parameters, is_constructor || is_short) {
        (false, _) => InputShape::Equations,
        (true, true) => InputShape::Either,
        (true, false) => InputShape::Definition,
    }
}
