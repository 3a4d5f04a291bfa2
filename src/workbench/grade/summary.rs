//! What the lecturer reads after marking: how each exercise went, and its commonest mistakes.

use std::fmt::Write;

use indexmap::IndexMap;
use serde_json::json;

use super::{Gradebook, clipped};
use crate::document::Column;
use crate::exercise::Grade;
use crate::exercise::mistakes::Mistake;
use crate::report::Report;
use crate::report::render::signs;
use crate::workbench::counted;

/// How many mistakes of one exercise the note on standard error lists.
const IN_SUMMARY: usize = 3;
/// How many `--mistakes` lists.
const IN_TABLE: usize = 10;

/// For each exercise, the mean of the marks that count, how many have each verdict, and the
/// mistakes that several students made.
pub fn note(gradebook: &Gradebook<'_>, mistakes: &[Vec<Mistake<'_>>]) -> String {
    let students = gradebook.students.len();
    let mut text = format!("marked {}", counted(students, "student"));
    let widths = gradebook.exercises.iter().map(|exercise| exercise.id.chars().count());
    let width = widths.max().unwrap_or(0).min(20);
    for (index, exercise) in gradebook.exercises.iter().enumerate().filter(|_| students > 0) {
        let (mean, counts) = tally(gradebook, index);
        let start =
            format!("{:width$}  mean {mean:.2} of {}: ", exercise.id, exercise.setting.points);
        // Three to a line, so that the longest fit.
        let lines: Vec<String> = counts.chunks(3).map(|some| some.join(", ")).collect();
        let between = format!(",\n{}", " ".repeat(start.chars().count()));
        let _ = write!(text, "\n{start}{}", lines.join(&between));
        let shared = mistakes[index].iter().take_while(|mistake| mistake.students.len() > 1);
        for Mistake { answer, example, students } in shared.take(IN_SUMMARY) {
            let (count, answer) = (students.len(), clipped(answer, 40));
            let _ = write!(
                text,
                "\n{:width$}    {count} gave `{answer}` ({})",
                "",
                example.verdict.name()
            );
        }
    }
    text
}

/// An exercise's mean mark, and phrases such as "3 correct" for its verdicts.
fn tally(gradebook: &Gradebook<'_>, exercise: usize) -> (f64, Vec<String>) {
    let mut counts: IndexMap<&str, usize> = Grade::NAMES.iter().map(|name| (*name, 0)).collect();
    let marks = || gradebook.students.iter().map(|student| student.marks[exercise]);
    marks().for_each(|mark| *counts.entry(mark.verdict.name()).or_default() += 1);
    let mean = marks().map(|mark| mark.points).sum::<f64>() / gradebook.students.len() as f64;
    counts.retain(|_, count| *count > 0);
    (mean, counts.iter().map(|(verdict, count)| format!("{count} {verdict}")).collect())
}

/// The mistakes as the command's result. Only JSON has them all, and who made them.
pub fn mistakes(gradebook: &Gradebook<'_>, all: &[Vec<Mistake<'_>>], report: &mut Report) {
    let style = report.style;
    for (index, (exercise, mistakes)) in gradebook.exercises.iter().zip(all).enumerate() {
        if report.is_json() {
            report.results.extend(mistakes.iter().map(|Mistake { answer, example, students }| {
                json!({
                    "exercise": exercise.id, "answer": answer, "count": students.len(),
                    "verdict": example.verdict.name(), "reason": signs(&example.reason, style), "students": students,
                })
            }));
            continue;
        }
        let document = &mut report.document;
        document.heading(2, format!("Exercise {}", exercise.id));
        if !gradebook.students.is_empty() {
            let (mean, counts) = tally(gradebook, index);
            let out_of = exercise.setting.points;
            document
                .paragraph(format!("The mean is {mean:.2} of {out_of}: {}.", counts.join(", ")));
        }
        let row = |Mistake { answer, example, students }: &Mistake<'_>| {
            let why = format!("{}: {}", example.verdict.name(), example.prose);
            [students.len().to_string(), clipped(answer, 200), why].into()
        };
        let columns =
            [("Count", Column::Number), ("Answer", Column::Formula), ("Why", Column::Prose)];
        if !mistakes.is_empty() {
            document.table(&columns, mistakes.iter().take(IN_TABLE).map(row).collect());
        }
        if let more @ 1.. = mistakes.len().saturating_sub(IN_TABLE) {
            document.paragraph(format!("And {}.", counted(more, "rarer answer")));
        }
    }
}
