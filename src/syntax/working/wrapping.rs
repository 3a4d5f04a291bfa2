//! Joins the parts of a line of unification that is wrapped.

use super::steps::without_connective;
use super::{Line, lines};
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::syntax::text::{first_name, is_name_char, outside_brackets};

/// A line with more characters than this may have had no room for its rule.
const FULL: usize = 50;

/// The lines of unification in an answer. One that is wrapped spans all its parts.
pub fn step_lines(source: &Source) -> Result<Vec<Line>, SourceError> {
    let (all, mut joined) = (lines(source)?, Vec::new());
    let mut rest = &all[..];
    while let [first, after @ ..] = rest {
        let is_after_end = joined.last().is_some_and(|last: &Line| {
            let set = without_connective(source.slice(last.span)).trim_start_matches('(');
            set.starts_with("{}") || set.starts_with('∅')
        });
        let count = continuations(source, *first, after, is_after_end);
        joined.push(Line { span: first.span.to(rest[count].span), ..*first });
        rest = &after[count..];
    }
    Ok(joined)
}

/// A joined line with a comma or a space for each line end that no brackets enclose.
pub fn unwrapped(line: &Source) -> Source {
    let text = line.text();
    let breaks = outside_brackets(text, Span::new(0, text.len())).filter(|(_, c)| *c == '\n');
    line.rewritten(breaks.map(|(at, _)| {
        let (before, after) = (text[..at].trim_end(), text[at..].trim_start());
        let is_between = before.ends_with(|c| is_name_char(c) || c == ')')
            && !before.ends_with(" by")
            && first_name(after) != "by"
            && after.starts_with(|c| is_name_char(c) || c == '?');
        (Span::new(at, at + 1), if is_between { "," } else { " " })
    }))
}

/// How many of the next lines belong to the first: those that close its brackets, an indented
/// binding and rule, and the rest of a unifier.
fn continuations(source: &Source, first: Line, after: &[Line], is_after_end: bool) -> usize {
    let text = |line: &Line| source.slice(line.span);
    let (mut open, mut count, mut last) = (depth(text(&first)), 0, text(&first));
    for (index, line) in after.iter().enumerate().take_while(|(_, line)| line.label.is_none()) {
        let (own, next) = (text(line), after.get(index + 1).map_or("", text));
        let goes_on = if open > 0 {
            own.find(['{', '}']).is_none_or(|at| own[at..].starts_with('}'))
        } else {
            line.indent > first.indent && is_tail([last, own, next])
                || own.starts_with('∘')
                || last.ends_with('∘')
                || is_after_end && is_one_binding(last) && is_one_binding(own)
        };
        if !goes_on {
            break;
        }
        (open, last) = (open + depth(own), own);
        // A bracket that is never closed takes no other line with it.
        count = if open <= 0 { index + 1 } else { count };
    }
    count
}

/// How many more brackets a text opens than it closes.
fn depth(text: &str) -> isize {
    text.matches(['{', '[', '(']).count() as isize - text.matches(['}', ']', ')']).count() as isize
}

/// Whether the middle line is the binding or the rule of the one before it.
fn is_tail([last, own, next]: [&str; 3]) -> bool {
    let is_rule = |text: &str| first_name(text) == "by";
    let is_binding = own.starts_with('[')
        && last.ends_with('}')
        && (own.contains(":=") || !own.contains(['=', '≐']))
        && (own.contains(" by") || is_rule(next) || depth(own) > 0);
    // After a short set, a rule on its own line may as well lead to the next one.
    let has_no_room = last.ends_with(']') || last.chars().count() > FULL || depth(last) < 0;
    is_binding || is_rule(own) && has_no_room || last.ends_with(" by")
}

/// Whether a line is one binding with no brackets round it.
fn is_one_binding(line: &str) -> bool {
    let line = line.trim_end_matches([',', '.']);
    let signs = line.matches(['=', '↦']).count();
    signs == 1 && !line.starts_with(['{', '[', 'τ']) && !line.contains('{')
}
