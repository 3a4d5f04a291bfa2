//! A page of feedback for each student.

use rustc_hash::FxHashSet;

use super::{Gradebook, StudentMarks, clipped};
use crate::document::{Block, Document};
use crate::exercise::Grade;
use crate::exercise::prepared::Prepared;

use crate::report::{Format, Report, Style};

/// Characters of an answer that are shown back.
const LONGEST_ANSWER: usize = 4000;

/// One student's page of feedback.
pub struct FeedbackFile {
    /// Made of the student's id, and safe on any system.
    pub name: String,
    pub text: String,
}

/// A page for each student, in LaTeX if that is the style's format, and otherwise in Markdown.
pub fn pages(
    title: &str,
    gradebook: &Gradebook<'_>,
    exercises: &[Prepared<'_>],
    spoilers: bool,
    style: Style,
) -> Vec<FeedbackFile> {
    let (format, extension) = match style.format {
        Format::Latex => (Format::Latex, "tex"),
        _ => (Format::Markdown, "md"),
    };
    let models: Vec<Option<String>> =
        exercises.iter().map(|exercise| spoilers.then(|| exercise.model_answer())).collect();
    let mut taken = FxHashSet::default();
    let page = |student: &StudentMarks<'_>| {
        let mut report = Report::new(Style { format, standalone: true, ..style });
        report.document = document(title, gradebook, student, &models);
        let name = format!("{}.{extension}", file_stem(student.id, &mut taken));
        FeedbackFile { name, text: report.render().stdout }
    };
    gradebook.students.iter().map(page).collect()
}

fn document(
    title: &str,
    gradebook: &Gradebook<'_>,
    student: &StudentMarks<'_>,
    models: &[Option<String>],
) -> Document {
    let mut document = Document::default();
    document.heading(1, format!("{title}: feedback"));
    let who = match student.person.name().filter(|name| !student.id.contains(name)) {
        Some(name) => format!("{name} ({})", student.id),
        None => student.id.to_owned(),
    };
    document.paragraph(format!("{who}: {}.", share(student.total, gradebook.out_of)));
    for ((exercise, mark), model) in gradebook.exercises.iter().zip(&student.marks).zip(models) {
        let points = share(mark.points, exercise.setting.points);
        document.heading(2, format!("Exercise {}: {points}", exercise.id));
        document.push(source(&exercise.problem.text));
        match mark.entry.filter(|_| mark.verdict != Grade::Blank) {
            Some(entry) => {
                document.paragraph("Your answer:");
                document.push(source(&clipped(&entry.text, LONGEST_ANSWER)));
                document.paragraph(format!("Verdict: {}. {}", mark.verdict.name(), mark.prose));
            }
            None => document.paragraph(mark.reason.as_str()),
        }
        if let Some(model) = model.as_ref().filter(|_| mark.verdict != Grade::Correct) {
            document.paragraph("A right answer:");
            document.push(Block::Display(model.lines().map(str::to_owned).collect()));
        }
    }
    document
}

fn share(points: f64, out_of: f64) -> String {
    format!("{points} of {out_of} point{}", if out_of == 1.0 { "" } else { "s" })
}

fn source(text: &str) -> Block {
    let text = text.replace('\t', "    ").replace(|c: char| c.is_control() && c != '\n', " ");
    Block::Source(textwrap::dedent(&text).trim_matches('\n').trim_end().to_owned())
}

/// A file name that cannot leave its folder or name a Windows device, and that differs from those
/// `taken` even where case is ignored.
fn file_stem(student: &str, taken: &mut FxHashSet<String>) -> String {
    const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];
    let safe = |c: char| if c.is_alphanumeric() || "@.-".contains(c) { c } else { '_' };
    let mut stem: String = student.chars().map(safe).take(60).collect();
    let start = stem.split('.').next().unwrap_or_default().to_lowercase();
    if stem.starts_with(['.', '-']) || DEVICES.contains(&start.trim_end_matches(char::is_numeric)) {
        stem.insert(0, '_');
    }
    let mut names = std::iter::once(stem.clone()).chain((2..).map(|n| format!("{stem}-{n}")));
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}
