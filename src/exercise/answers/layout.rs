//! Finds the header row, and what each column holds.

use super::cells::label;
use super::ids::{Ids, looks_like_id};
use super::table::Row;

/// Which exercise an answer is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// A place in the sheet.
    Exercise(usize),
    /// An id that the sheet does not have.
    Unknown(String),
}

pub enum Answers {
    /// One answer to a row.
    Long { exercise: usize, answer: usize },
    /// One student to a row, and these columns of answers.
    Wide(Vec<(usize, Target)>),
}

pub struct Layout {
    pub header: Row,
    pub student: usize,
    pub answers: Answers,
}

impl Layout {
    /// The layout that a row announces. An error says why it is a header that cannot be used.
    pub fn of(row: &Row, ids: &Ids) -> Option<Result<Self, String>> {
        let names: Vec<String> = row.cells.iter().map(|cell| label(cell).to_lowercase()).collect();
        let [student, exercise, answer] =
            ["student", "exercise", "answer"].map(|name| columns(&names, name));
        let is_long = !exercise.is_empty() && !answer.is_empty();
        let wide = if is_long { Vec::new() } else { exercise_columns(row, ids) };
        if student.is_empty()
            || !is_long && !wide.iter().any(|(_, target)| matches!(target, Target::Exercise(_)))
        {
            return None;
        }
        let only = |columns: &[usize], name: &str| match columns {
            [column] => Ok(*column),
            _ => Err(format!("{} columns could be the `{name}` column", columns.len())),
        };
        let layout = || {
            let answers = match is_long {
                true => Answers::Long {
                    exercise: only(&exercise, "exercise")?,
                    answer: only(&answer, "answer")?,
                },
                false => Answers::Wide(wide),
            };
            Ok(Self { header: row.clone(), student: only(&student, "student")?, answers })
        };
        Some(layout())
    }

    pub fn holds_answer(&self, column: usize) -> bool {
        match &self.answers {
            Answers::Long { answer, .. } => column == *answer,
            Answers::Wide(columns) => columns.binary_search_by_key(&column, |(at, _)| *at).is_ok(),
        }
    }

    pub fn is_ignored(&self, column: usize) -> bool {
        let is_exercise =
            matches!(self.answers, Answers::Long { exercise, .. } if exercise == column);
        column != self.student && !is_exercise && !self.holds_answer(column)
    }

    /// The number of columns up to the last one with a heading.
    pub fn width(&self) -> usize {
        self.header
            .cells
            .iter()
            .rposition(|cell| !cell.trim().is_empty())
            .map_or(0, |last| last + 1)
    }
}

/// The columns with this heading, or else with one such as "Student ID".
fn columns(names: &[String], wanted: &str) -> Vec<usize> {
    let endings: [&[&str]; 2] = [&[""], &["s", "id", "name", "number", "no"]];
    let with = |endings: &[&str]| -> Vec<usize> {
        let matches = |name: &String| {
            let rest = name
                .strip_prefix(wanted)
                .map(|rest| rest.trim_matches([' ', '_', '-', '.', ':', '*']));
            rest.is_some_and(|rest| endings.contains(&rest))
        };
        (0..names.len()).filter(|column| matches(&names[*column])).collect()
    };
    endings.into_iter().map(with).find(|found| !found.is_empty()).unwrap_or_default()
}

fn exercise_columns(row: &Row, ids: &Ids) -> Vec<(usize, Target)> {
    let named: Vec<Option<usize>> = row.cells.iter().map(|cell| ids.find(cell)).collect();
    let mut taken: rustc_hash::FxHashSet<usize> = named.iter().flatten().copied().collect();
    let target = |(column, cell): (usize, &String)| {
        // Forms follow a question's column with others for its score and feedback.
        let asked = || ids.find_in_question(cell).filter(|exercise| taken.insert(*exercise));
        let known = named[column].or_else(asked).map(Target::Exercise);
        Some((column, known.or_else(|| looks_like_id(cell).then(|| Target::Unknown(label(cell))))?))
    };
    row.cells.iter().enumerate().filter_map(target).collect()
}
