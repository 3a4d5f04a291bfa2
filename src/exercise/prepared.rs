//! An exercise whose problem has been solved, ready to judge answers.

use std::rc::Rc;

use super::Grade;
use super::sheet::{Exercise, Sheet};
use super::{one_line, quoted, sentence};
use crate::document::plain;
use crate::error::{Error, ErrorKind};
use crate::mark::{Kind, Meaning, Problem, Verdict};
use crate::notation::Notation;
use crate::source::{Source, SourceError};

/// The most bytes in an answer, which is many times what anyone writes by hand.
const LONGEST_ANSWER: usize = 100_000;
/// The most characters of a reason, well within what a spreadsheet's cell holds.
const LONGEST_REASON: usize = 1000;

/// What `grade` says of one answer.
#[derive(Clone, Debug)]
pub struct Judged {
    pub verdict: Grade,
    /// On one line.
    pub reason: String,
    /// The reason with its formulas marked, for a page.
    pub prose: String,
    /// For working, the share of its lines that hold.
    pub share: f64,
    /// Whether a line of working cannot be read.
    pub has_unread: bool,
    /// What a mistaken answer says, by which it is grouped with others.
    pub meaning: Option<Rc<Meaning>>,
}

impl Judged {
    /// A reason that is too long for a spreadsheet's cell is cut short.
    pub fn new(verdict: Grade, prose: &str) -> Self {
        let (mut reason, mut prose) = (one_line(&plain(prose)), prose.to_owned());
        if let Some((end, _)) = reason.char_indices().nth(LONGEST_REASON) {
            reason.replace_range(end.., "…");
            prose.clone_from(&reason);
        }
        Self { verdict, reason, prose, share: 0.0, has_unread: false, meaning: None }
    }
}

/// An exercise with its solved problem.
pub struct Prepared<'s> {
    pub exercise: &'s Exercise,
    /// The problem's text.
    pub source: Source,
    problem: Problem,
}

impl<'s> Prepared<'s> {
    /// Fails, with the place in the sheet, if the problem cannot be read or seems to have a slip.
    pub fn new(sheet: &Sheet, exercise: &'s Exercise) -> Result<Self, SourceError> {
        // In brackets, so that an id such as `1.f` is not taken for a file's name.
        let source = Source::new(&format!("<exercise {}>", exercise.id), &exercise.problem.text);
        let in_sheet = |mut fault: SourceError| {
            let line = sheet.source.locate(exercise.problem.span).line;
            let note = format!(
                "this is in exercise {}, at line {line} of {}",
                quoted(&exercise.id),
                sheet.source.name()
            );
            if fault.source.name() == source.name() {
                fault = sheet.source.attach(exercise.problem.place(&sheet.source, fault));
            }
            SourceError { error: fault.error.into_input().note(note), ..fault }
        };
        let mut problem =
            Problem::new(exercise.kind, &source, &exercise.setting.options).map_err(in_sheet)?;
        problem.keeps_meanings = true;
        if let Some(fault) = problem.errors.first().filter(|_| exercise.answer.is_none()) {
            let error = fault
                .error
                .clone()
                .help("if this is meant, say so by giving the exercise an `answer`");
            return Err(in_sheet(fault.source.attach(error)));
        }
        Ok(Self { exercise, source, problem })
    }

    /// The notation that a handout should name. None for equations, which may be spelled in any.
    pub fn notation(&self) -> Option<Notation> {
        let is_open = self.exercise.kind == Kind::Unifier || self.is_about_equations();
        (!is_open).then(|| self.problem.notation())
    }

    pub fn is_about_equations(&self) -> bool {
        self.problem.is_about_equations()
    }

    /// An answer that is marked `correct`.
    pub fn model_answer(&self) -> String {
        self.problem.model_answer()
    }

    /// Fails if the sheet has an answer of its own that a student would lose marks for.
    pub fn check_own_answer(&mut self) -> Result<(), Error> {
        let Some(answer) = &self.exercise.answer else { return Ok(()) };
        let Judged { verdict, reason, .. } = self.judge(&answer.text, true);
        if verdict == Grade::Correct {
            return Ok(());
        }
        let message = format!(
            "the sheet's own answer to exercise {} is {}",
            quoted(&self.exercise.id),
            verdict.name()
        );
        Err(Error::new(ErrorKind::Input, message).at(answer.span, "").note(reason).note(format!(
            "students are marked against the problem, to which a correct answer is {}",
            Judged::new(Grade::Correct, &self.model_answer()).reason
        )))
    }

    /// Whether an answer is `untypable`, `fail` or the like.
    pub fn is_refusal(&self, answer: &str) -> bool {
        self.problem.is_refusal(&Source::new("<answer>", answer))
    }

    /// Marks an answer. One that cannot be read gets the verdict `unreadable`.
    pub fn judge(&mut self, answer: &str, spoilers: bool) -> Judged {
        if answer.len() > LONGEST_ANSWER {
            return Judged::new(
                Grade::Unreadable,
                "The answer is longer than the limit of 100,000 bytes.",
            );
        }
        match self.problem.mark(&Source::new("<answer>", answer)) {
            Ok(marking) => {
                // A surprising reading may be why the answer failed.
                let notes =
                    marking.reading.notes.iter().filter(|_| marking.verdict != Verdict::Correct);
                let notes = notes.chain(&marking.reading.surprises);
                let prose = notes.fold(marking.reason(spoilers), |prose, note| prose + " " + note);
                let has_unread = marking.lines.iter().any(|line| line.fault.is_some());
                Judged {
                    share: marking.share,
                    has_unread,
                    meaning: marking.meaning,
                    ..Judged::new(marking.verdict.into(), &prose)
                }
            }
            Err(SourceError { source, error }) => {
                let place = error.labels().first().map(|label| source.locate(label.span));
                let place = match place {
                    Some(at) if at.line > 1 => {
                        format!("at line {}, character {} of the answer: ", at.line, at.column)
                    }
                    Some(at) => format!("at character {} of the answer: ", at.column),
                    None => String::new(),
                };
                let clauses =
                    [place + error.message()].into_iter().chain(error.helps().iter().cloned());
                Judged::new(
                    Grade::Unreadable,
                    &clauses.map(|clause| sentence(&clause)).collect::<Vec<_>>().join(" "),
                )
            }
        }
    }
}
