//! `grade`: a class's marks, as a list, a gradebook's import, its mistakes or pages of feedback.
#![cfg(feature = "cli")]

mod export;
mod feedback;
mod summary;

use serde_json::json;

pub use self::export::Export;
pub use self::feedback::FeedbackFile;
use super::sheet::prepare;
use crate::document::Column;
use crate::error::{Error, ErrorKind};
use crate::exercise::answers::cells::inert;
use crate::exercise::answers::{self, Choices, Person, Submissions, Target};
use crate::exercise::grading::{Mark, Marks, mark_class};
use crate::exercise::mistakes::mistakes;
use crate::exercise::sheet::{Exercise, Sheet};
use crate::exercise::suspect_columns::{SuspectColumn, suspect_columns};
use crate::report::render::signs;
use crate::report::{Format, Report};

const COLUMNS: [(&str, Column); 5] = [
    ("student", Column::Prose),
    ("exercise", Column::Name),
    ("verdict", Column::Name),
    ("points", Column::Number),
    ("reason", Column::Prose),
];
/// The most remarks on the answers that are printed. The reasons for the marks have the rest.
const REMARKS: usize = 200;

/// How to mark, and what to write.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The columns that the user has named.
    pub choices: Choices,
    /// Whether reasons keep the right answers back.
    pub no_spoilers: bool,
    pub view: View,
    /// What the gradebook calls the sheet, if not by its title.
    pub assignment: Option<String>,
    /// Whether to make a page of feedback for each student.
    pub wants_feedback: bool,
}

/// What `grade` prints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// A row for each answer.
    #[default]
    Marks,
    /// Each exercise's commonest wrong answers.
    Mistakes,
    /// A row for each student.
    Export(Export),
}

/// The marks that count, by student.
struct Gradebook<'a> {
    exercises: &'a [Exercise],
    students: Vec<StudentMarks<'a>>,
    /// The labels of the rows that name no student.
    nameless: Vec<&'a str>,
    out_of: f64,
}

/// One student's marks.
struct StudentMarks<'a> {
    id: &'a str,
    person: &'a Person,
    /// One for each exercise.
    marks: Vec<&'a Mark<'a>>,
    total: f64,
}

/// Marks the answers, which are a file's name and its contents, and returns any pages of feedback.
pub fn grade(
    sheet: &Sheet,
    (name, contents): (&str, impl AsRef<[u8]>),
    request: &Request,
    progress: &mut dyn FnMut(usize, usize),
    report: &mut Report,
) -> Result<Vec<FeedbackFile>, Error> {
    let Some((mut exercises, _)) = prepare(sheet, report) else { return Ok(Vec::new()) };
    let is_one_student = request.view == View::Export(Export::Gradescope);
    let choices = Choices { is_one_student, ..request.choices.clone() };
    let submissions = answers::read(name, contents.as_ref(), &sheet.exercises, &choices)?;
    report.note(&submissions.reading);
    let spoilers = !request.no_spoilers;
    let found = mark_class(&mut exercises, &submissions.entries, spoilers, progress)?;

    let mut remarks: Vec<String> = submissions.remarks.clone();
    for SuspectColumn { column, reason } in suspect_columns(&mut exercises, &submissions, &found) {
        let warning = format!("{}, {reason}", submissions.describe(column));
        if !submissions.is_named(column) {
            let id = if submissions.bases.is_empty() { "answer" } else { "ID" };
            let help =
                format!("if the column is right, say so with `--column {id}=#{}`", column + 1);
            return Err(submissions.unsure(format!("{name}: {warning}")).help(help));
        }
        remarks.push(warning);
    }
    remarks.extend(found.remarks.iter().cloned());
    remarks.iter().take(REMARKS).for_each(|remark| report.note(format!("{name}: {remark}")));
    if let more @ 1.. = remarks.len().saturating_sub(REMARKS) {
        report.note(format!("{name}: there are {more} more remarks; see the marks' reasons"));
    }

    let (nobody, style) = (Person::default(), report.style);
    let gradebook = Gradebook::new(sheet, &submissions, &nobody, &found);
    let mistakes = mistakes(exercises.len(), &found);
    let title = crate::exercise::one_line(sheet.title.as_deref().unwrap_or("Exercises"));
    match request.view {
        View::Marks => list(sheet, &found, report)?,
        View::Mistakes => summary::mistakes(&gradebook, &mistakes, report),
        View::Export(export) => {
            export::write(
                export,
                request.assignment.as_ref().unwrap_or(&title),
                &gradebook,
                report,
            )?;
            // An export is in its own layout, so it must not be wrapped as a JSON report.
            if report.results.is_empty() && !report.verbatim.is_empty() {
                report.style.format = Format::Text;
            }
        }
    }
    if request.view != View::Mistakes {
        report.note(summary::note(&gradebook, &mistakes));
    }
    let pages = || feedback::pages(&title, &gradebook, &exercises, spoilers, style);
    Ok(request.wants_feedback.then(pages).unwrap_or_default())
}

impl<'a> Gradebook<'a> {
    fn new(
        sheet: &'a Sheet,
        submissions: &'a Submissions,
        nobody: &'a Person,
        found: &'a Marks<'a>,
    ) -> Self {
        let counted: Vec<&Mark<'_>> = found.marks.iter().filter(|mark| mark.counts).collect();
        let student = |marks: &[&'a Mark<'a>]| StudentMarks {
            id: &marks[0].student,
            person: submissions.people.get(&*marks[0].student).unwrap_or(nobody),
            marks: marks.to_vec(),
            total: sum(marks.iter().map(|mark| mark.points)),
        };
        let is_nameless = |mark: &&Mark<'_>| mark.entry.is_some_and(|it| it.student.is_empty());
        let mut nameless: Vec<&str> =
            found.marks.iter().filter(is_nameless).map(|mark| &*mark.student).collect();
        nameless.dedup();
        Self {
            exercises: &sheet.exercises,
            students: counted.chunks(sheet.exercises.len()).map(student).collect(),
            nameless,
            out_of: sum(sheet.exercises.iter().map(|exercise| exercise.setting.points)),
        }
    }
}

/// A sum rounded to four places, so that 0.1 and 0.2 make 0.3.
fn sum(points: impl Iterator<Item = f64>) -> f64 {
    (points.sum::<f64>() * 10_000.0).round() / 10_000.0
}

/// The text, cut short after `most` characters.
fn clipped(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// A row for each mark.
fn list(sheet: &Sheet, found: &Marks<'_>, report: &mut Report) -> Result<(), Error> {
    let style = report.style;
    let id = |mark: &Mark<'_>| match &mark.target {
        Target::Exercise(index) => sheet.exercises[*index].id.clone(),
        Target::Unknown(id) => id.clone(),
    };
    let cells = |mark: &Mark<'_>| {
        let reason = signs(&mark.reason, style).into_owned();
        [
            mark.student.to_string(),
            id(mark),
            mark.verdict.name().to_owned(),
            mark.points.to_string(),
            reason,
        ]
    };
    match style.format {
        Format::Json => report.results.extend(found.marks.iter().map(|mark| {
            json!({
                "student": &*mark.student, "exercise": id(mark), "verdict": mark.verdict.name(), "points": mark.points,
                "reason": signs(&mark.reason, style), "line": mark.line(), "counted": mark.counts,
                "column": mark.entry.map(|entry| entry.column + 1),
            })
        })),
        Format::Text | Format::Dot => {
            let header = COLUMNS.map(|(name, _)| name.to_owned());
            report.verbatim = csv(std::iter::once(header).chain(found.marks.iter().map(cells)))?;
        }
        Format::Latex | Format::Markdown => {
            report.document.table(&COLUMNS, found.marks.iter().map(|mark| cells(mark).into()).collect())
        }
    }
    Ok(())
}

/// Rows as CSV, with no cell that a spreadsheet would run as a formula.
fn csv(mut rows: impl Iterator<Item = impl AsRef<[String]>>) -> Result<String, Error> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let written =
        rows.try_for_each(|row| writer.write_record(row.as_ref().iter().map(|cell| inert(cell))));
    let text = written.ok().and_then(|()| String::from_utf8(writer.into_inner().ok()?).ok());
    text.ok_or_else(|| Error::new(ErrorKind::Input, "the marks cannot be written as CSV"))
}
