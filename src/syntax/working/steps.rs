//! One line of unification: a set of equations, and perhaps a binding and a rule's name.

use super::labels::family;
use super::wrapping::unwrapped;
use crate::constraint::Equation;
use crate::course::STEPS;
use crate::document::math;
use crate::error::{Error, ErrorKind};
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::syntax::formula::{self, Composition, Vocabulary};
use crate::syntax::normalise;
use crate::syntax::text::{
    first_name, is_listed, is_name_char, outside_brackets, trimmed, unbracketed,
};
use crate::types::Types;

/// What one line of unification says.
#[derive(Clone, Debug, Default)]
pub struct StepLine {
    /// `None` if it has only a substitution, or says that unification fails.
    pub equations: Option<Vec<Equation>>,
    pub fails: bool,
    /// The step's binding, or all the bindings so far.
    pub bindings: Composition,
    /// Whether it calls its bindings the most general unifier.
    pub is_unifier: bool,
    /// The step that it names, as one of [`STEPS`].
    pub rule: Option<String>,
    /// The equation that it says the rule was applied to.
    pub taken: Option<Equation>,
}

/// Reads one line of unification. `is_solved` says that the line before left nothing to solve.
pub fn read_step(
    line: &Source,
    is_solved: bool,
    vocabulary: &mut Vocabulary,
    types: &mut Types,
) -> Result<StepLine, SourceError> {
    let text = unwrapped(&normalise::formula(line, &vocabulary.spellings)?);
    vocabulary.without_spellings(|vocabulary| read_plain(&text, is_solved, vocabulary, types))
}

fn read_plain(
    text: &Source,
    is_solved: bool,
    vocabulary: &mut Vocabulary,
    types: &mut Types,
) -> Result<StepLine, SourceError> {
    let whole = text.text();
    let start = whole.len() - without_connective(whole).len();
    let (end, rule) = named_rule(types, whole, start);
    let body = trimmed(whole, Span::new(start, end));
    // In `fail: cannot bind X`, no step is named.
    let [.., clash, occurs_check] = STEPS;
    let is_reason = text.slice(body).contains([':', ','])
        && rule.as_deref().is_some_and(|rule| rule != clash && rule != occurs_check);
    if is_reason
        && formula::failure(&text.only(Span::new(start, whole.len())), vocabulary, types).is_some()
    {
        return Ok(StepLine { fails: true, ..StepLine::default() });
    }
    let after = after_rule(text, end, rule.is_some(), vocabulary, types);
    if formula::failure(&text.only(body), vocabulary, types).is_some() {
        return Ok(StepLine { fails: true, rule, ..after });
    }
    if rule.is_none()
        && names_a_unifier(text.slice(body), is_solved, |word| vocabulary.knows(types, word))
    {
        let unlabelled = formula::unlabelled(&text.only(body), &|_| false);
        let bindings = formula::read_substitution(&unlabelled, vocabulary, types)?;
        return Ok(StepLine { bindings, ..StepLine::default() });
    }
    let mut first = None;
    for cut in cuts(whole, body) {
        let (mut trial, set) = (vocabulary.clone(), Span::new(body.start(), cut));
        let set =
            unbracketed(whole, set).filter(|_| text.slice(set).starts_with("({")).unwrap_or(set);
        let rest = whole[cut..body.end()].trim_start_matches([' ', ',', ';', '∘', '◦']);
        let rest = ["o ", "with "].iter().find_map(|word| rest.strip_prefix(word)).unwrap_or(rest);
        let bindings = Span::new(body.end() - rest.len(), body.end());
        match read_parts(text, set, bindings, &mut trial, types) {
            Ok(mut read) => {
                *vocabulary = trial;
                read.bindings.factors.extend(after.bindings.factors);
                return Ok(StepLine { rule, taken: after.taken, ..read });
            }
            Err(failed) => first = first.or(Some(failed)),
        }
    }
    Err(first.unwrap_or_else(|| text.attach(Error::internal("a line has no reading"))))
}

/// Whether a line starts `σ =` or `mgu:`, so that what follows is a substitution even if it is
/// written with `=`. Until the equations are solved, σ may be the name of their set.
fn names_a_unifier(line: &str, is_solved: bool, is_known: impl Fn(&str) -> bool) -> bool {
    let name = first_name(line);
    let rest = line[name.len()..].trim_start();
    let is_set = rest.trim_start_matches([':', '=', ' ']).starts_with(['{', '[']);
    let is_named = is_listed("mgu unifier", &name.to_lowercase())
        || is_listed("σ θ", name) && is_set && is_solved;
    is_named && rest.starts_with([':', '=']) && !is_known(name)
}

/// What follows the rule's name, which starts at `start`: `on (S = T)`, or a binding.
fn after_rule(
    text: &Source,
    start: usize,
    is_known: bool,
    vocabulary: &mut Vocabulary,
    types: &mut Types,
) -> StepLine {
    let mut span = trimmed(text.text(), Span::new(start, text.text().len()));
    span = unbracketed(text.text(), span).unwrap_or(span);
    let label = text.slice(span);
    let (mut read, mut rest, mut is_on) = (StepLine::default(), label, false);
    // The words end where a formula starts, which may be with a name.
    while let Some((word, more)) =
        rest.split_once(' ').or(Some((rest, ""))).filter(|(word, _)| !word.is_empty())
    {
        let is_word =
            word.trim_end_matches([',', ':', '.']).chars().all(|c| c.is_alphanumeric() || c == '-');
        if !is_word || is_on || more.trim_start().starts_with(['=', ':', '↦', '→', '-', '≐'])
        {
            break;
        }
        (rest, is_on) = (more.trim_start(), word == "on");
    }
    let (formula, mut trial) =
        (text.only(Span::new(span.end() - rest.len(), span.end())), vocabulary.clone());
    let is_read = match rest {
        "" => true,
        _ if is_on => {
            let set = formula::read_constraints(&formula, &mut trial, types).unwrap_or_default();
            read.taken = set.equations.first().copied().filter(|_| set.equations.len() == 1);
            read.taken.is_some()
        }
        _ => formula::read_substitution(&formula, &mut trial, types)
            .map(|own| read.bindings = own)
            .is_ok(),
    };
    if !(label.is_empty() || is_known && is_read) {
        vocabulary.notes.push(format!("Not all of {} is marked.", math(label)));
    }
    read
}

fn read_parts(
    text: &Source,
    set: Span,
    bindings: Span,
    vocabulary: &mut Vocabulary,
    types: &mut Types,
) -> Result<StepLine, SourceError> {
    let mut read = StepLine::default();
    if set.start() < set.end() || bindings.start() == bindings.end() {
        let found = formula::read_constraints(&text.only(set), vocabulary, types)?;
        if found.ty.is_some() || !found.predicates.is_empty() {
            let error = Error::new(ErrorKind::Syntax, "expected equations, and nothing else");
            return Err(text.attach(error.at(set, "")));
        }
        read.equations = Some(found.equations);
    }
    if bindings.start() < bindings.end() {
        let name = first_name(text.slice(bindings)).to_lowercase();
        read.is_unifier = is_listed("mgu unifier", &name);
        let plain =
            formula::unlabelled(&text.only(bindings), &|word| vocabulary.knows(types, word));
        read.bindings = formula::read_substitution(&plain, vocabulary, types)?;
    }
    Ok(read)
}

/// Where the set may end and the bindings start, likeliest first.
fn cuts(text: &str, body: Span) -> Vec<usize> {
    let own = &text[body.start()..body.end()];
    let signs: Vec<(usize, char)> = outside_brackets(text, body).collect();
    let is_union = |at: usize| text[at + 1..].trim_start().starts_with(['∪', '+']);
    let closed = match own.chars().next() {
        Some('∅') => Some(body.start() + '∅'.len_utf8()),
        Some('{' | '(') => signs
            .iter()
            .find(|&&(at, c)| c == '}' && !is_union(at) || c == ')' && own.starts_with("({"))
            .map(|(at, _)| at + 1),
        _ => None,
    };
    // `[a]` may be a list, but a binding has a sign in it.
    let is_binding =
        |at: usize| [":=", "↦", "|->", "/"].iter().any(|sign| text[at..body.end()].contains(sign));
    let opened = signs.iter().rev().find(|&&(at, c)| "[{".contains(c) && is_binding(at));
    let likeliest = closed.or(opened.map(|(at, _)| *at));
    likeliest.into_iter().chain([body.end(), body.start()]).collect()
}

/// The line without the `=`, `⇒` or `Unify` that links it to the one before.
pub(super) fn without_connective(line: &str) -> &str {
    let line = line.trim_start();
    let signs = ["==>", "=>", "-->", "->", "~>", "=", "⇒", "⟹", "→", "⟶", "⇝", "↝"];
    let line = signs.iter().find_map(|sign| line.strip_prefix(sign)).unwrap_or(line).trim_start();
    let word = first_name(line);
    let rest = line[word.len()..].trim_start();
    let is_call = word.eq_ignore_ascii_case("unify") && rest.starts_with(['{', '(', '∅']);
    let set = rest.strip_prefix('=').map(str::trim_start).filter(|set| set.starts_with('{'));
    if is_call { rest } else { set.filter(|_| word.starts_with(['C', 'E'])).unwrap_or(line) }
}

/// Whether the text is words in parentheses.
fn is_remark(text: &str) -> bool {
    let inside = text.trim_end().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inside.is_some_and(|words| {
        words.len() > 2 && words.chars().all(|c| c.is_alphanumeric() || c == ' ')
    })
}

/// Where `by Decompose on …`, `(decompose)` or `decompose` starts, and the step if it is known.
fn named_rule(types: &Types, text: &str, start: usize) -> (usize, Option<String>) {
    let names = &types.course().names;
    let known = |rest: &str| {
        let lower = rest.to_lowercase();
        let starts = |name: &str| {
            lower
                .strip_prefix(&name.to_lowercase())
                .is_some_and(|after| !after.starts_with(is_name_char))
        };
        let own = STEPS.into_iter().find(|step| starts(names.step(step)) || starts(step));
        own.or(family(first_name(rest)).filter(|family| STEPS.contains(family)))
    };
    for (at, _) in outside_brackets(text, Span::new(start, text.len())) {
        let (before, rest) = (text[start..at].trim_end(), &text[at..]);
        if before.is_empty() || start + before.len() == at {
            continue;
        }
        let by = rest.strip_prefix("by ").map(str::trim_start);
        let name = by.unwrap_or(rest).trim_start_matches(['(', '[']);
        // In bare equations, a name such as `bind` may be a constructor's.
        let is_set_off = by.is_some() || before.ends_with(['}', ']', '∅']) || !name.contains('=');
        match known(name) {
            Some(rule) if is_set_off && !before.ends_with(['=', '>', '→']) => {
                return (at, Some(rule.to_owned()));
            }
            _ if by.is_some()
                || is_remark(rest) && before.trim_end_matches(')').ends_with(['}', ']']) =>
            {
                return (at, None);
            }
            _ => {}
        }
    }
    (text.len(), None)
}
