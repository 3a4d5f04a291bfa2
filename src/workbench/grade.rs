//! `grade`: a class's marks, and a summary by exercise.

use std::fmt::Write;

use indexmap::IndexMap;
use serde_json::json;

use super::sheet::prepare;
use crate::document::Column;
use crate::error::{Error, ErrorKind};
use crate::exercise::answers::cells::inert;
use crate::exercise::answers::{self, Target};
use crate::exercise::grading::{Mark, Marks, mark_class};
use crate::exercise::sheet::{Sheet, VERDICTS};
use crate::report::render::text::signs;
use crate::report::{Format, Report};

const COLUMNS: [(&str, Column); 5] = [
    ("student", Column::Prose),
    ("exercise", Column::Name),
    ("verdict", Column::Name),
    ("points", Column::Number),
    ("reason", Column::Prose),
];
/// Remarks that are printed. The marks' reasons have the rest.
const REMARKS: usize = 200;

/// `answers` is a file's name and its contents.
pub fn grade(
    sheet: &Sheet,
    (name, contents): (&str, impl AsRef<[u8]>),
    spoilers: bool,
    progress: &mut dyn FnMut(usize, usize),
    report: &mut Report,
) -> Result<(), Error> {
    let Some((mut exercises, _)) = prepare(sheet, report) else { return Ok(()) };
    let ids: Vec<&str> = sheet.exercises.iter().map(|exercise| exercise.id.as_str()).collect();
    let submissions = answers::read(name, contents.as_ref(), &ids)?;
    let found = mark_class(&mut exercises, &submissions.entries, spoilers, progress)?;

    let style = report.style;
    let id = |mark: &Mark| match &mark.target {
        Target::Exercise(index) => ids[*index].to_owned(),
        Target::Unknown(id) => id.clone(),
    };
    let cells = |mark: &Mark| {
        let reason = signs(&mark.reason, style).into_owned();
        [
            mark.student.to_string(),
            id(mark),
            mark.verdict.to_owned(),
            mark.points.to_string(),
            reason,
        ]
    };
    match style.format {
        Format::Json => report.results.extend(found.marks.iter().map(|mark| {
            json!({
                "student": &*mark.student, "exercise": id(mark), "verdict": mark.verdict, "points": mark.points,
                "reason": signs(&mark.reason, style), "line": mark.line, "counted": mark.counts,
            })
        })),
        Format::Text | Format::Dot => report.verbatim = csv(found.marks.iter().map(cells))?,
        Format::Latex | Format::Markdown => {
            report.document.table(&COLUMNS, found.marks.iter().map(|mark| cells(mark).into()).collect())
        }
    }
    let remarks = || submissions.remarks.iter().chain(&found.remarks);
    remarks().take(REMARKS).for_each(|remark| report.note(format!("{name}: {remark}")));
    if let more @ 1.. = remarks().count().saturating_sub(REMARKS) {
        report.note(format!("{name}: there are {more} more remarks; see the marks' reasons"));
    }
    report.note(summary(sheet, &found));
    Ok(())
}

fn csv(rows: impl Iterator<Item = [String; 5]>) -> Result<String, Error> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut rows = std::iter::once(COLUMNS.map(|(name, _)| name.to_owned())).chain(rows);
    let written = rows.try_for_each(|row| writer.write_record(row.iter().map(|cell| inert(cell))));
    let text = written.ok().and_then(|()| String::from_utf8(writer.into_inner().ok()?).ok());
    text.ok_or_else(|| Error::new(ErrorKind::Input, "the marks cannot be written as CSV"))
}

/// For each exercise, the mean of the marks that count, and how many have each verdict.
fn summary(sheet: &Sheet, found: &Marks) -> String {
    let none: IndexMap<&str, usize> = VERDICTS.into_iter().map(|verdict| (verdict, 0)).collect();
    let mut tallies = vec![(0.0, none); sheet.exercises.len()];
    for mark in found.marks.iter().filter(|mark| mark.counts) {
        if let Target::Exercise(index) = mark.target {
            tallies[index].0 += mark.points;
            *tallies[index].1.entry(mark.verdict).or_default() += 1;
        }
    }
    let mut text =
        format!("marked {} student{}", found.students, if found.students == 1 { "" } else { "s" });
    let width = sheet
        .exercises
        .iter()
        .map(|exercise| exercise.id.chars().count())
        .max()
        .unwrap_or(0)
        .min(20);
    for (exercise, (points, counts)) in
        sheet.exercises.iter().zip(tallies).filter(|_| found.students > 0)
    {
        let counts = counts.iter().filter(|(_, count)| **count > 0);
        let counts: Vec<String> =
            counts.map(|(verdict, count)| format!("{count} {verdict}")).collect();
        let (id, mean) = (&exercise.id, points / found.students as f64);
        let start = format!("{id:width$}  mean {mean:.2} of {}: ", exercise.setting.points);
        // Three to a line, so that the longest fit.
        let lines: Vec<String> = counts.chunks(3).map(|some| some.join(", ")).collect();
        let _ = write!(
            text,
            "\n{start}{}",
            lines.join(&format!(",\n{}", " ".repeat(start.chars().count())))
        );
    }
    text
}
