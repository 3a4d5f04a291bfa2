//! Notices a column whose marks suggest that it was misread: it holds no answers, or another
//! exercise's.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::Grade;
use super::answers::{AnswerCell, Basis, Problems, Submissions, Target};
use super::grading::{Mark, Marks};
use super::prepared::Prepared;
use super::quoted;

/// In a smaller class, every student may well give an unreadable answer.
const FEWEST_STUDENTS: usize = 3;
/// The most answers, and the most exercises, that are tried against each other.
const SAMPLE: usize = 30;

type Cell<'a> = (&'a AnswerCell, &'a Mark<'a>);

/// A column that may not hold what it was taken for.
pub struct SuspectColumn {
    pub column: usize,
    /// Words that follow the column's name.
    pub reason: String,
}

/// The columns whose marks are too odd to be the class's own work.
pub fn suspect_columns(
    exercises: &mut [Prepared<'_>],
    submissions: &Submissions,
    found: &Marks<'_>,
) -> Vec<SuspectColumn> {
    let mut columns: IndexMap<(usize, Option<usize>), Vec<Cell<'_>>> = IndexMap::new();
    for mark in &found.marks {
        let entry = mark.entry.filter(|entry| !entry.is_blank() && entry.damage.is_none());
        if let (Some(entry), Target::Exercise(index)) = (entry, &mark.target) {
            // Where each row names its exercise, one column serves them all.
            let exercise = (!submissions.bases.is_empty()).then_some(*index);
            columns.entry((entry.column, exercise)).or_default().push((entry, mark));
        }
    }
    let problems = Problems::new(exercises.iter().map(|it| it.exercise.problem.text.as_str()));
    let mut suspects: Vec<SuspectColumn> = Vec::new();
    for ((column, exercise), cells) in &columns {
        let taken = match exercise {
            Some(index) => format!("exercise {}", quoted(&exercises[*index].exercise.id)),
            None => "the answers".to_owned(),
        };
        suspects.extend(not_answers(cells, &problems).map(|fault| SuspectColumn {
            column: *column,
            reason: format!("is taken for {taken}, but {fault}"),
        }));
    }
    // Only a column that was matched by its number or place can be another exercise's.
    let is_guess =
        |index: &usize| matches!(submissions.bases[*index], Some(Basis::Number | Basis::Order));
    let failing = columns.iter().filter_map(|((column, exercise), cells)| {
        let right = cells.iter().filter(|(_, mark)| is_right(mark.verdict)).count();
        let exercise = exercise.filter(is_guess).filter(|_| 4 * right < cells.len())?;
        Some((*column, exercise, cells))
    });
    let failing: Vec<_> = failing.take(SAMPLE).collect();
    for (column, own, cells) in &failing {
        // `untypable` is right for every exercise that has no solution, so it shows nothing.
        let texts = cells.iter().map(|(entry, _)| entry.text.as_str());
        let texts = texts.filter(|text| !exercises[*own].is_refusal(text));
        let texts: Vec<&str> = texts.take(SAMPLE).collect();
        for (_, other, _) in failing.iter().filter(|(_, other, _)| other != own) {
            let fits = |text: &&&str| is_right(exercises[*other].judge(text, false).verdict);
            let right = texts.iter().filter(fits).count();
            if right >= 2 && 2 * right >= texts.len() {
                let [own, other] = [own, other].map(|at| quoted(&exercises[*at].exercise.id));
                let reason = format!(
                    "is taken for exercise {own}, but has mostly right answers to exercise {other}"
                );
                suspects.push(SuspectColumn { column: *column, reason });
            }
        }
    }
    suspects
}

fn is_right(verdict: Grade) -> bool {
    verdict == Grade::Correct
}

/// Why these cells of one column do not look like answers.
fn not_answers(cells: &[Cell<'_>], problems: &Problems) -> Option<String> {
    let students = cells.iter().map(|(entry, _)| &entry.student).collect::<FxHashSet<_>>().len();
    let (entry, mark) = cells.first().filter(|_| students > 1)?;
    let first = entry.text.as_str();
    let words = first.split_whitespace().filter(|word| word.chars().all(char::is_alphabetic));
    // Two students may well both give a problem's equations back as its unifier.
    let is_no_answer = mark.verdict == Grade::Unreadable || students >= FEWEST_STUDENTS;
    let is_question = words.filter(|word| word.len() > 1).count() >= 5
        || is_no_answer && !problems.quoted_in(first).is_empty();
    if is_question
        && cells.iter().all(|(entry, mark)| entry.text == first && !is_right(mark.verdict))
    {
        return Some(format!("every cell has the question's text, {}", quoted(first)));
    }
    if cells.iter().all(|(entry, _)| entry.text.replace(',', ".").parse::<f64>().is_ok())
        && !cells.iter().any(|(_, mark)| is_right(mark.verdict))
    {
        return Some(format!("every cell is a number, such as {}", quoted(first)));
    }
    let mut unreadable = cells.iter().filter(|(_, mark)| mark.verdict == Grade::Unreadable);
    let (count, all) = (unreadable.clone().count(), cells.len());
    let (example, _) =
        unreadable.next().filter(|_| students >= FEWEST_STUDENTS && 5 * count >= 4 * all)?;
    Some(format!("{count} of its {all} answers cannot be read, such as {}", quoted(&example.text)))
}
