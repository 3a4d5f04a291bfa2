//! The answers that lost marks, grouped by what they mean.

use std::cmp::Reverse;

use indexmap::IndexMap;

use super::Grade;
use super::answers::Target;
use super::grading::{Mark, Marks};
use super::one_line;
use crate::mark::first_alike;

/// Answers to one exercise that say the same.
pub struct Mistake<'m> {
    /// The commonest spelling, on one line.
    pub answer: String,
    /// The mark of a student who spelled it so.
    pub example: &'m Mark<'m>,
    /// In the order of the file.
    pub students: Vec<&'m str>,
}

/// For each of so many exercises, its mistakes among the answers that count, commonest first.
pub fn mistakes<'m>(exercises: usize, found: &'m Marks<'m>) -> Vec<Vec<Mistake<'m>>> {
    let mut spellings: Vec<IndexMap<&str, Vec<&Mark<'_>>>> = vec![IndexMap::new(); exercises];
    for mark in found.marks.iter().filter(|mark| mark.counts) {
        let is_mistake = ![Grade::Correct, Grade::Blank].contains(&mark.verdict);
        if let (Target::Exercise(index), Some(entry), true) = (&mark.target, mark.entry, is_mistake)
        {
            spellings[*index].entry(&entry.text).or_default().push(mark);
        }
    }
    spellings.into_iter().map(grouped).collect()
}

fn grouped<'m>(mut spellings: IndexMap<&str, Vec<&'m Mark<'m>>>) -> Vec<Mistake<'m>> {
    spellings.sort_by_cached_key(|_, marks| Reverse(marks.len()));
    let texts: Vec<&str> = spellings
        .iter()
        .map(|(text, marks)| marks[0].restored.as_deref().unwrap_or(text))
        .collect();
    let meanings: Vec<_> = spellings.values().map(|marks| marks[0].meaning.as_deref()).collect();
    let mut groups: IndexMap<(usize, Grade), Vec<&Mark<'_>>> = IndexMap::new();
    for (first, marks) in first_alike(&meanings).into_iter().zip(spellings.values()) {
        marks.iter().for_each(|mark| groups.entry((first, mark.verdict)).or_default().push(mark));
    }
    let mistake = |((first, _), mut marks): ((usize, Grade), Vec<&'m Mark<'m>>)| {
        let example = marks[0];
        marks.sort_by_key(|mark| mark.line());
        let students = marks.iter().map(|mark| &*mark.student).collect();
        Mistake { answer: one_line(texts[first]), example, students }
    };
    let mut all: Vec<Mistake<'m>> = groups.into_iter().map(mistake).collect();
    all.sort_by_key(|mistake| Reverse(mistake.students.len()));
    all
}
