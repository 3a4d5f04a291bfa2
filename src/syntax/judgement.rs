//! Finds the parts of a judgement, `Γ ⊢ t : T | C`, in any notation. Problems and answers both use
//! this, and hand each part to its own reader.

use super::text::{first_name, is_name_char, outside_brackets, pieces, trimmed, unbracketed};
use crate::notation::Notation;
use crate::span::Span;

/// Where the parts of a judgement lie.
#[derive(Clone, Debug)]
pub struct JudgementSpans {
    /// `None` if there is no turnstile.
    pub context: Option<ContextSpans>,
    pub term: Span,
    pub ty: Option<Span>,
    /// From the `|` or `-|` after the type, to the end.
    pub constraints: Option<Span>,
}

/// What stands before a turnstile.
#[derive(Clone, Debug, Default)]
pub struct ContextSpans {
    /// Each name with its type.
    pub entries: Vec<(Span, Span)>,
    /// Whether a name such as Γ stands for further entries.
    pub is_abbreviated: bool,
}

const TURNSTILES: [&str; 6] = ["⊢", "|-", "├", "▷", "⊳", "|>"];

/// Splits a stretch of `code`, which has no comments and whose literals are masked. With neither a
/// turnstile nor a type, all of it is the term.
pub fn split(code: &str, whole: Span, notation: Notation) -> JudgementSpans {
    let (context, start) =
        turnstile(code, whole).map_or((None, whole.start()), |(context, end)| (Some(context), end));
    let rest = Span::new(start, whole.end());
    let signs = || outside_brackets(code, rest);
    // Some courses write an equation with a colon, so the constraints are cut off first.
    // `-|` is an operator before the first colon, and where it touches a term whose type follows.
    let dashed = signs().skip_while(|(_, c)| !":∷".contains(*c)).find(|&(at, c)| {
        let has_set = || !code[at..].contains(" : ") || code[..at].ends_with(' ');
        c == '⊣' || code[at..].starts_with("-|") && has_set()
    });
    let end = dashed.map_or(whole.end(), |(at, _)| at);
    // A term that is printed without its middle may leave a bracket open.
    let tail = code[start..end].find(" ... ").map_or(start, |at| start + at);
    let colon = colon(code, Span::new(tail, end), notation);
    let parts = colon.map(|colon| {
        let bar = signs().find(|&(at, c)| at >= colon.end() && c == '|');
        let end = bar.map_or(end, |(at, _)| at.min(end));
        (colon, trimmed(code, Span::new(colon.end(), end)), end)
    });
    // In `let f x : T = t`, the colon is the definition's own.
    let is_definition = ["let", "letrec", "fun"].contains(&first_name(code[start..].trim_start()));
    let has_body = |ty: Span| is_definition && code[ty.start()..ty.end()].contains(" = ");
    match parts.filter(|(_, ty, _)| is_type(code, *ty) && !has_body(*ty)) {
        Some((colon, ty, end)) => JudgementSpans {
            context,
            term: trimmed(code, Span::new(start, colon.start())),
            ty: Some(ty),
            constraints: (end < whole.end()).then(|| Span::new(end, whole.end())),
        },
        None => JudgementSpans { context, term: trimmed(code, rest), ty: None, constraints: None },
    }
}

/// Whether the text could have a turnstile.
pub fn has_turnstile(text: &str) -> bool {
    TURNSTILES.iter().any(|sign| text.contains(sign))
}

/// The context, and where the term starts. `|>` and `|-` also occur in terms, so a sign is a
/// turnstile only if a context comes before it.
fn turnstile(code: &str, whole: Span) -> Option<(ContextSpans, usize)> {
    let (at, sign) = outside_brackets(code, whole).find_map(|(at, _)| {
        let sign = TURNSTILES.into_iter().find(|sign| code[at..].starts_with(sign))?;
        (!code[at..].starts_with("|->")).then_some((at, sign))
    })?;
    let before = trimmed(code, Span::new(whole.start(), at));
    let text = &code[before.start()..before.end()];
    let is_pipe = sign == "|>" && !text.starts_with(['{', '∅', 'Γ']) && !text.contains(':');
    let mut context = ContextSpans::default();
    (!is_pipe && add_entries(code, before, &mut context, 0)).then_some((context, at + sign.len()))
}

/// Adds the entries of a context. Returns false if the stretch is not one.
fn add_entries(code: &str, span: Span, context: &mut ContextSpans, depth: usize) -> bool {
    const DEEPEST: usize = 8;
    let (mut pieces, mut start, mut in_quantifier) = (Vec::new(), span.start(), false);
    for (at, c) in outside_brackets(code, span) {
        // Before its entry's colon, `forall` is a name.
        let is_forall = code[at..].starts_with("forall ")
            && code[start..at].trim_end().ends_with([':', '↦', '.']);
        in_quantifier = c == '∀' || is_forall || in_quantifier && c != '.';
        if matches!(c, ',' | ';' | '∪') && !in_quantifier {
            pieces.push(Span::new(start, at));
            start = at + c.len_utf8();
        }
    }
    pieces.push(Span::new(start, span.end()));
    if let [whole] = pieces[..] {
        pieces = summands(code, whole);
    }
    pieces.into_iter().map(|piece| trimmed(code, piece)).all(|piece| {
        let text = &code[piece.start()..piece.end()];
        if let Some(entry) = entry(code, piece) {
            context.entries.push(entry);
            return true;
        }
        if ["", "∅", "Ø", "·", "•", ".", "*", "empty"].contains(&text) {
            return true;
        }
        // `Γ`, `{…}`, or `Γ[x ↦ S][y ↦ T]`.
        let name = first_name(text);
        let mut rest = trimmed(code, Span::new(piece.start() + name.len(), piece.end()));
        context.is_abbreviated |= !name.is_empty();
        while let Some((end, _)) = outside_brackets(code, rest).nth(1).filter(|_| depth < DEEPEST) {
            let end = end + code[end..].chars().next().map_or(0, char::len_utf8);
            let inside = unbracketed(code, Span::new(rest.start(), end));
            if !inside.is_some_and(|inside| add_entries(code, inside, context, depth + 1)) {
                return false;
            }
            rest = trimmed(code, Span::new(end, rest.end()));
        }
        (name.is_empty() || names_a_context(name)) && rest.start() == rest.end()
    })
}

/// The parts of a sum of contexts, each after those that it hides. `Γ + {x : T}` extends Γ, but with
/// a set first, as in `{x : T} + Γ`, the left hides the right.
fn summands(code: &str, span: Span) -> Vec<Span> {
    let mut all = pieces(code, span, &['+']);
    let text = |part: &Span| &code[part.start()..part.end()];
    if all.iter().any(|part| text(part).is_empty()) {
        return vec![span];
    }
    if text(&all[0]).contains([':', '↦']) {
        all.reverse();
    }
    all
}

/// Whether a name is a usual one for a context.
pub fn names_a_context(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_numeric() || c == '_' || c == '\'');
    ["Γ", "Δ", "G", "A", "E", "I", "Gamma", "gamma", "env", "Env", "ctx", "tenv", "TE"]
        .contains(&stem)
}

/// `x : T`, `(+) :: T` or `x ↦ T`.
fn entry(code: &str, piece: Span) -> Option<(Span, Span)> {
    let text = &code[piece.start()..piece.end()];
    let length = match text.strip_prefix('(') {
        Some(rest) => rest.find(')').filter(|end| !rest[..*end].contains(is_name_char))? + 2,
        None => {
            // The grammar's names may have more than letters in them, and in ML λ is a letter.
            let is_part = |c: char| is_name_char(c) || pest::unicode::XID_CONTINUE(c);
            let is_qualified = |c: char| c == '.' && !text.starts_with('λ');
            let end = text
                .find(|c| !is_part(c) && !is_qualified(c))
                .filter(|_| text.starts_with(is_part))?;
            // A qualified operator, such as `Int.+`, ends at a space.
            if text[..end].ends_with('.') { text.find(' ')? } else { end }
        }
    };
    let rest = text[length..].trim_start();
    let ty = ["::", ":", "↦", "|->"].into_iter().find_map(|sign| rest.strip_prefix(sign))?;
    let ty = trimmed(code, Span::new(piece.end() - ty.len(), piece.end()));
    let is_entry = is_type(code, ty) && outside_brackets(code, ty).all(|(_, c)| c != ':');
    is_entry.then(|| (Span::new(piece.start(), piece.start() + length), ty))
}

/// The last colon outside brackets that could come before the whole term's type.
fn colon(code: &str, span: Span, notation: Notation) -> Option<Span> {
    let (mut single, mut double) = (None, None);
    for (at, c) in outside_brackets(code, span) {
        if c == '∷' {
            double = Some(Span::new(at, at + c.len_utf8()));
        } else if c == ':' && !code[..at].ends_with(':') && !code[at..].starts_with(":=") {
            let is_double = code[at..].starts_with("::");
            // `:::` and `::+` are operators.
            if is_double && code[at + 2..].starts_with(|c| ":+-*/<>=|&!$%^~@#.".contains(c)) {
                continue;
            }
            let found = Some(Span::new(at, at + 1 + usize::from(is_double)));
            *(if is_double { &mut double } else { &mut single }) = found;
        }
    }
    // `:` is cons in Haskell, and `::` is cons in ML.
    if notation == Notation::Haskell { double.or(single) } else { single.or(double) }
}

/// Whether what follows a colon can be a type, as it cannot in `λx:T. t` or `let x : T = t in u`.
fn is_type(code: &str, span: Span) -> bool {
    let (mut binders, mut last) = (0_usize, ' ');
    let starts =
        |at: usize, word: &str| code[at..].starts_with(word) && !code[..at].ends_with(is_name_char);
    for (at, c) in outside_brackets(code, span) {
        let is_last = at + 1 == span.end();
        let is_qualifier = || {
            let name =
                code[span.start()..at].rsplit(|c| !is_name_char(c)).next().unwrap_or_default();
            (last == '?' || name.len() > 1 && name.starts_with(char::is_uppercase))
                && code[at + 1..].starts_with(char::is_alphabetic)
        };
        match c {
            '∀' | 'μ' => binders += 1,
            '.' if binders > 0 => binders -= 1,
            // OCaml writes `'a. T`.
            '.' if is_last
                || last.is_numeric() && code[span.start()..at].contains('=')
                || is_qualifier()
                || code[span.start()..].starts_with('\'') => {}
            '.' | 'λ' | '\\' => return false,
            _ if starts(at, "forall") || starts(at, "mu ") => binders += 1,
            _ if starts(at, "in ") => return false,
            _ => {}
        }
        last = c;
    }
    true
}
