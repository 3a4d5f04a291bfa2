//! Marks a class: a mark for each student and exercise, and for each answer that does not count.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::Grade;
use super::answers::cells::with_apostrophe;
use super::answers::{AnswerCell, Target};
use super::prepared::{Judged, Prepared};
use super::{listed, quoted, sentence};
use crate::error::{Error, ErrorKind};
use crate::mark::Meaning;
use crate::notation::Notation;

/// The limit on students times exercises. A missing answer gets a mark too, so the file's size is
/// no bound.
const MOST_MARKS: usize = 2_000_000;

/// The mark for one answer, or for the lack of one.
pub struct Mark<'a> {
    pub student: Rc<str>,
    pub target: Target,
    pub verdict: Grade,
    pub points: f64,
    /// On one line, for a spreadsheet.
    pub reason: String,
    /// The reason with its formulas marked, for a page. It says nothing of duplicates.
    pub prose: String,
    /// The cell that holds the answer, if there is one.
    pub entry: Option<&'a AnswerCell>,
    /// Whether it is part of the student's total. Exactly one mark counts for each exercise.
    pub counts: bool,
    /// The answer as it was typed, if a spreadsheet has changed it.
    pub(super) restored: Option<Rc<str>>,
    pub(super) meaning: Option<Rc<Meaning>>,
}

impl Mark<'_> {
    /// The answer's line in the file.
    pub fn line(&self) -> Option<usize> {
        self.entry.map(|entry| entry.line)
    }
}

/// A class's marks.
#[derive(Default)]
pub struct Marks<'a> {
    /// By student as they first appear, then in the sheet's order.
    pub marks: Vec<Mark<'a>>,
    /// What a person should look at.
    pub remarks: Vec<String>,
}

/// Marks every cell. `progress` is told how many students are done, and how many there are.
pub fn mark_class<'a>(
    exercises: &mut [Prepared<'_>],
    entries: &'a [AnswerCell],
    spoilers: bool,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<Marks<'a>, Error> {
    let mut class: IndexMap<(&str, usize), Vec<&AnswerCell>> = IndexMap::new();
    for entry in entries {
        // Rows without a name are not one student's.
        let line = if entry.student.is_empty() { entry.line } else { 0 };
        class.entry((&entry.student, line)).or_default().push(entry);
    }
    if class.len().saturating_mul(exercises.len()) > MOST_MARKS {
        let error =
            Error::new(ErrorKind::Limit, "there would be more marks than the limit of 2,000,000");
        return Err(error.help("split the file of answers"));
    }
    let mut marker =
        ClassMarker { exercises, spoilers, seen: FxHashMap::default(), found: Marks::default() };
    for (done, ((student, _), entries)) in class.iter().enumerate() {
        progress(done, class.len());
        marker.student(student, entries);
    }
    let mut found = marker.found;
    let names: Vec<&str> =
        class.keys().map(|(name, _)| *name).filter(|name| !name.is_empty()).collect();
    found.remarks.splice(0..0, unknown_ids(entries).into_iter().chain(namesakes(&names)));
    Ok(found)
}

/// A remark on each id that the sheet lacks.
fn unknown_ids(entries: &[AnswerCell]) -> Vec<String> {
    let mut unknown: IndexMap<&str, (usize, usize)> = IndexMap::new();
    for entry in entries {
        if let Some(Target::Unknown(id)) = &entry.target {
            unknown.entry(id).or_insert((entry.line, 0)).1 += 1;
        }
    }
    let remark = |(id, (line, count)): (&str, (usize, usize))| {
        let more = if count > 1 { format!(" and {} more", count - 1) } else { String::new() };
        format!("line {line}{more}: {}", unknown_exercise(id))
    };
    unknown.into_iter().map(remark).collect()
}

fn unknown_exercise(id: &str) -> String {
    match id {
        "" => "unknown exercise: the row names none".to_owned(),
        _ => format!("unknown exercise: the sheet has no id {}", quoted(id)),
    }
}

/// A remark on each group of names that differ only in case.
fn namesakes(names: &[&str]) -> Vec<String> {
    let mut alike: IndexMap<String, Vec<&str>> = IndexMap::new();
    names.iter().for_each(|name| alike.entry(name.to_lowercase()).or_default().push(name));
    let groups = alike.into_values().filter(|group| group.len() > 1).filter_map(listed);
    groups
        .map(|names| format!("{names} differ only in case, and are marked as different students"))
        .collect()
}

/// The verdict on a cell, and the answer as it was typed if that differs from the cell.
type JudgedCell = (Judged, Option<Rc<str>>);

/// Judges a cell, with its first apostrophe restored if a spreadsheet seems to have changed it.
fn judge_cell(exercise: &mut Prepared<'_>, text: &str, spoilers: bool) -> JudgedCell {
    let Some(restored) = with_apostrophe(text, &exercise.exercise.problem.text) else {
        return (exercise.judge(text, spoilers), None);
    };
    let (as_written, is_added) = (
        exercise.judge(text, spoilers),
        restored.chars().count() > text.trim_start().chars().count(),
    );
    // In SML a second apostrophe is a claim about equality.
    if as_written.verdict == Grade::Correct
        || !is_added && exercise.notation() == Some(Notation::Sml)
    {
        return (as_written, None);
    }
    let judged = exercise.judge(&restored, spoilers);
    // A first word with no apostrophe may be no variable at all, but a label or a declared type.
    if text.starts_with(char::is_alphanumeric) && rank(&as_written) > rank(&judged) {
        return (as_written, None);
    }
    let note = if is_added {
        "The apostrophe at its start was restored, since spreadsheets change one there."
    } else {
        "The second apostrophe at its start was taken as a guard against a spreadsheet."
    };
    let Judged { reason, prose, .. } =
        Judged::new(judged.verdict, &format!("{} {note}", judged.prose));
    (Judged { reason, prose, ..judged }, Some(restored.into()))
}

/// Orders two readings of one cell: the better is the likelier to be what the student meant.
fn rank(judged: &Judged) -> [bool; 4] {
    [
        judged.verdict != Grade::Unreadable,
        !judged.has_unread,
        judged.verdict != Grade::Wrong,
        judged.verdict == Grade::Correct,
    ]
}

/// The state of marking one class.
struct ClassMarker<'a, 'e, 's> {
    exercises: &'e mut [Prepared<'s>],
    spoilers: bool,
    /// The result for each exercise and text, since a class gives the same answers many times.
    seen: FxHashMap<(usize, &'a str), JudgedCell>,
    found: Marks<'a>,
}

impl<'a> ClassMarker<'a, '_, '_> {
    fn student(&mut self, name: &str, entries: &[&'a AnswerCell]) {
        let (mut given, mut unknown) = (IndexMap::<usize, Vec<&AnswerCell>>::new(), Vec::new());
        for entry in entries.iter().filter(|entry| !name.is_empty() || !entry.is_blank()) {
            match &entry.target {
                Some(Target::Exercise(index)) => given.entry(*index).or_default().push(entry),
                Some(Target::Unknown(id)) => unknown.push((id, *entry)),
                None => {}
            }
        }
        let (student, indices): (Rc<str>, Vec<usize>) = match entries.first() {
            Some(entry) if name.is_empty() => {
                self.found.remarks.push(format!("line {}: the row names no student", entry.line));
                (format!("(line {})", entry.line).into(), given.keys().copied().collect())
            }
            _ => (name.into(), (0..self.exercises.len()).collect()),
        };
        self.remark_on_duplicates(name, &given);
        for index in indices {
            let all = given.get(&index).map_or(&[][..], Vec::as_slice);
            let counted =
                all.iter().rposition(|entry| !entry.is_blank()).or(all.len().checked_sub(1));
            for (_, entry) in all.iter().enumerate().filter(|(at, _)| Some(*at) != counted) {
                let mark = self.mark(&student, index, Some(entry));
                let line = counted.map_or(0, |at| all[at].line);
                let reason = format!(
                    "Duplicate, not counted: line {line} has the answer that counts. {}",
                    mark.reason
                );
                self.found.marks.push(Mark { points: 0.0, counts: false, reason, ..mark });
            }
            let mark = self.mark(&student, index, counted.map(|at| all[at]));
            self.found.marks.push(Mark { counts: !name.is_empty(), ..mark });
        }
        self.found.marks.extend(unknown.into_iter().map(|(id, entry)| Mark {
            student: student.clone(),
            target: Target::Unknown(id.clone()),
            verdict: Grade::Unreadable,
            points: 0.0,
            reason: sentence(&unknown_exercise(id)),
            prose: String::new(),
            entry: Some(entry),
            counts: false,
            restored: None,
            meaning: None,
        }));
    }

    fn remark_on_duplicates(&mut self, name: &str, given: &IndexMap<usize, Vec<&AnswerCell>>) {
        let repeated = || given.iter().filter(|(_, all)| all.len() > 1 && !all[0].is_attempt);
        let Some(ids) =
            listed(repeated().map(|(index, _)| self.exercises[*index].exercise.id.as_str()))
        else {
            return;
        };
        let mut lines: IndexSet<usize> =
            repeated().flat_map(|(_, all)| all).map(|entry| entry.line).collect();
        lines.sort();
        let lines: Vec<String> = lines.iter().take(12).map(usize::to_string).collect();
        self.found.remarks.push(format!(
            "line{} {}: {} has duplicate answers to {ids}; the last that is not blank counts",
            if lines.len() > 1 { "s" } else { "" },
            lines.join(", "),
            quoted(name)
        ));
    }

    fn mark(&mut self, student: &Rc<str>, index: usize, entry: Option<&'a AnswerCell>) -> Mark<'a> {
        let (judged, restored) = match entry.filter(|entry| !entry.is_blank()) {
            Some(entry) => self.judge(index, entry),
            None => (Judged::new(Grade::Blank, "There is no answer."), None),
        };
        let Judged { verdict, reason, prose, share, meaning, .. } = judged;
        Mark {
            student: student.clone(),
            target: Target::Exercise(index),
            verdict,
            points: self.exercises[index].exercise.setting.points_for(verdict, share),
            reason,
            prose,
            entry,
            counts: true,
            restored,
            meaning,
        }
    }

    /// Judges a cell that is not blank, and remarks on it if a person should look at it.
    fn judge(&mut self, index: usize, entry: &'a AnswerCell) -> JudgedCell {
        let judge = || judge_cell(&mut self.exercises[index], &entry.text, self.spoilers);
        let (judged, restored) = match entry.damage {
            Some(damage) => (Judged::new(Grade::Unreadable, &sentence(damage)), None),
            None => self.seen.entry((index, &entry.text)).or_insert_with(judge).clone(),
        };
        let is_undecided = judged.verdict == Grade::Undecided;
        let remark = entry
            .damage
            .or(is_undecided.then_some("an answer is undecided, and needs a person to mark it"))
            .or(judged
                .has_unread
                .then_some("a line of an answer cannot be read, and earns nothing"))
            .map(|remark| format!("line {}: {remark}", entry.line));
        let remarks = &mut self.found.remarks;
        remarks.extend(remark.filter(|new| remarks.last() != Some(new)));
        (judged, restored)
    }
}
