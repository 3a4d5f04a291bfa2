//! Helpers that scan raw text for names and brackets, before the grammar reads it.

use unicode_normalization::char::is_combining_mark;

use crate::span::Span;

/// A replacement for a stretch of the text.
pub type Edit = (Span, String);

/// Whether a character can be part of a name.
pub fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() && c != 'λ' || c == '_' || c == '\'' || is_combining_mark(c)
}

/// Whether a word is in a list that spaces separate.
pub fn is_listed(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

/// The name that the text starts with, which may be empty.
pub fn first_name(text: &str) -> &str {
    text.split(|c| !is_name_char(c)).next().unwrap_or_default()
}

/// The stretch without the whitespace at its ends.
pub fn trimmed(text: &str, span: Span) -> Span {
    let inside = text[span.start()..span.end()].trim_start();
    let start = span.end() - inside.len();
    Span::new(start, start + inside.trim_end().len())
}

/// Each character of the stretch that no brackets enclose, with its offset. That includes the
/// outermost brackets themselves.
pub fn outside_brackets(text: &str, span: Span) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_usize;
    text[span.start()..span.end()].char_indices().filter_map(move |(at, c)| {
        let before = depth;
        depth = (depth + usize::from("([{⟨".contains(c)))
            .saturating_sub(usize::from(")]}⟩".contains(c)));
        (before.min(depth) == 0).then_some((span.start() + at, c))
    })
}

/// The stretches between the signs that no brackets enclose.
pub fn pieces(text: &str, span: Span, signs: &[char]) -> Vec<Span> {
    let (mut all, mut start) = (Vec::new(), span.start());
    for (at, sign) in outside_brackets(text, span).filter(|(_, c)| signs.contains(c)) {
        all.push(trimmed(text, Span::new(start, at)));
        start = at + sign.len_utf8();
    }
    all.push(trimmed(text, Span::new(start, span.end())));
    all
}

/// What is inside a stretch that is one pair of brackets from end to end.
pub fn unbracketed(text: &str, span: Span) -> Option<Span> {
    let mut outside = outside_brackets(text, span);
    let ((start, open), (end, close)) = outside.next().zip(outside.next())?;
    let is_pair = matches!((open, close), ('(', ')') | ('[', ']') | ('{', '}'));
    (is_pair && outside.next().is_none()).then(|| Span::new(start + 1, end))
}

/// Whether the whole text is in one pair of brackets.
pub fn is_bracketed(text: &str) -> bool {
    unbracketed(text, Span::new(0, text.len())).is_some()
}
