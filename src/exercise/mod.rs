//! Sheets of exercises: inventing them, reading them, and marking a class's answers to them.

#[cfg(feature = "cli")]
pub mod answers;
mod grade;
#[cfg(feature = "cli")]
pub mod grading;
pub mod invent;
#[cfg(feature = "cli")]
pub mod mistakes;
pub mod prepared;
pub mod sheet;
#[cfg(feature = "cli")]
pub mod suspect_columns;
pub mod wording;

pub use self::grade::Grade;
pub use crate::mark::Kind;

/// The text with one space for each run of spaces, and without invisible characters.
pub fn one_line(text: &str) -> String {
    let is_visible =
        |c: &char| !c.is_control() && !matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}');
    let words =
        text.split_whitespace().map(|word| word.chars().filter(is_visible).collect::<String>());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// A name or a heading in backticks, for a message. It is cut short if it is long.
fn quoted(text: &str) -> String {
    const MOST: usize = 60;
    let line = one_line(text);
    let end = if line.chars().nth(MOST).is_some() { "…" } else { "" };
    format!("`{}{end}`", line.chars().take(MOST).collect::<String>())
}

/// The first few names, each quoted, if there are any.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    const MOST: usize = 12;
    let mut names = names.into_iter();
    let mut shown: Vec<String> = names.by_ref().take(MOST).map(quoted).collect();
    shown.extend(
        Some(names.count()).filter(|more| *more > 0).map(|more| format!("and {more} more")),
    );
    (!shown.is_empty()).then(|| shown.join(", "))
}

/// A clause as a sentence.
fn sentence(clause: &str) -> String {
    let mut chars = clause.trim_end_matches('.').chars();
    chars
        .next()
        .into_iter()
        .map(|first| first.to_ascii_uppercase())
        .chain(chars)
        .chain(['.'])
        .collect()
}

#[cfg(test)]
mod tests;
