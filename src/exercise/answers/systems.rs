//! The layouts in which course systems export answers. A new system is a new row of [`SYSTEMS`].
//!
//! Headings are written in lower case, as patterns: `{n}` is a question's number, `{id}` any other
//! number, and `{text}` any text.

use super::students::Role;

/// How one system lays out its export.
#[derive(Debug)]
pub struct System {
    pub name: &'static str,
    /// The export has a heading from each of these lists.
    pub signs: &'static [&'static [&'static str]],
    /// What tells its students apart, best first.
    pub keys: &'static [Role],
    /// Headings about the student that mean something else in other systems.
    pub identities: &'static [(&'static str, Role)],
    /// The heading of a column of answers. `{text}` in it is the question.
    pub answer: &'static str,
    /// The heading of the column that holds the question.
    pub question: Option<&'static str>,
    /// The heading of the column that holds the question's number.
    pub number: Option<&'static str>,
    /// Headings that fit `answer`, and are the system's own.
    pub ignored: &'static [&'static str],
    /// Numbers or times that put a student's attempts in order. A later one settles a tie.
    pub order: &'static [&'static str],
    /// Whether a student's latest attempt is listed first.
    pub is_newest_first: bool,
    /// The column that is empty in each row of an attempt but the last, where it has several.
    pub last_row: &'static [&'static str],
    /// What stands in a cell for nothing.
    pub nothing: &'static [&'static str],
    /// Whether answers may come from an editor of rich text.
    pub has_html: bool,
}

/// A table that no system made.
pub const PLAIN: System = System {
    name: "a plain table",
    signs: &[],
    keys: &[Role::Student, Role::Number, Role::Address, Role::Login],
    identities: &[],
    answer: "{text}",
    question: None,
    number: None,
    ignored: &[],
    order: &[
        "attempt",
        "attempt number",
        "attempt no",
        "attempt #",
        "submitted",
        "submitted at",
        "submitted on",
        "submission time",
        "submission date",
    ],
    is_newest_first: false,
    last_row: &[],
    nothing: &[],
    has_html: false,
};

const BLACKBOARD: System = System {
    name: "Blackboard's results by user",
    signs: &[&["answer {n}"], &["question id {n}", "possible points {n}", "auto score {n}"]],
    keys: &[Role::Login, Role::Number, Role::Address],
    answer: "answer {n}",
    question: Some("question {n}"),
    nothing: &["<unanswered>"],
    has_html: true,
    ..PLAIN
};

/// The known systems. A header belongs to the first whose signs it has.
pub const SYSTEMS: &[System] = &[
    // instructure/canvas-lms, app/models/quizzes/quiz_statistics/student_analysis.rb
    System {
        name: "Canvas's student analysis",
        signs: &[&["{id}: {text}"], &["section_id", "sis_id", "n correct", "n incorrect"]],
        keys: &[Role::CanvasId, Role::Number],
        identities: &[("id", Role::CanvasId)],
        answer: "{id}: {text}",
        is_newest_first: true,
        has_html: true,
        ..PLAIN
    },
    // moodle/moodle, mod/quiz/report/responses/
    System {
        name: "Moodle's responses report",
        signs: &[
            &["response {n}"],
            &["state", "status", "started on", "started", "grade/{text}", "last name", "surname"],
        ],
        keys: &[Role::Login, Role::Address, Role::Number],
        answer: "response {n}",
        question: Some("question {n}"),
        order: &["attempt", "completed", "started on", "started"],
        last_row: &["state", "status"],
        nothing: &["-", "'-"],
        has_html: true,
        ..PLAIN
    },
    BLACKBOARD,
    System {
        name: "Blackboard's results by question and user",
        signs: &[&["answer"], &["question"], &["question id"]],
        answer: "answer",
        question: Some("question"),
        number: Some("question id"),
        ..BLACKBOARD
    },
    System {
        name: "Gradescope's submission metadata",
        signs: &[&["question {n} response"]],
        keys: &[Role::Address, Role::Number],
        answer: "question {n} response",
        order: &["submission time", "question {n} submitted at", "submission id"],
        ..PLAIN
    },
    System {
        name: "Microsoft Forms' responses",
        signs: &[&["start time"], &["completion time"]],
        keys: &[Role::Address, Role::Login, Role::Number],
        ignored: &[
            "points - {text}",
            "feedback - {text}",
            "total points",
            "quiz feedback",
            "last modified time",
            "grade posted time",
            "language",
        ],
        order: &["completion time", "start time", "id"],
        nothing: &["anonymous"],
        ..PLAIN
    },
    System {
        name: "Google Forms' responses",
        signs: &[&["timestamp"]],
        keys: &[Role::Address, Role::Login, Role::Number],
        ignored: &["{text} [score]", "{text} [feedback]", "total score", "score"],
        order: &["attempt", "timestamp"],
        ..PLAIN
    },
];

impl System {
    /// The system whose export has these headings, in lower case.
    pub fn of(headings: &[String]) -> &'static Self {
        let has = |patterns: &&[&str]| headings.iter().any(|heading| fits_any(patterns, heading));
        SYSTEMS.iter().find(|system| system.signs.iter().all(has)).unwrap_or(&PLAIN)
    }

    /// Whether it is [`PLAIN`].
    pub fn is_plain(&self) -> bool {
        self.signs.is_empty()
    }

    /// Whether its user writes the headings, which may therefore be those of a plain table.
    pub fn has_free_headings(&self) -> bool {
        self.answer == PLAIN.answer
    }

    /// Whether a cell is empty, or has the system's word for that.
    pub fn is_nothing(&self, cell: &str) -> bool {
        let cell = cell.trim();
        cell.is_empty() || self.nothing.iter().any(|word| cell.eq_ignore_ascii_case(word))
    }
}

/// The parts of a heading that fill a pattern's holes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct HeadingParts<'a> {
    pub number: Option<&'a str>,
    pub text: Option<&'a str>,
}

/// Whether a heading fits one of these patterns.
pub fn fits_any(patterns: &[&str], heading: &str) -> bool {
    patterns.iter().any(|pattern| parts(pattern, heading).is_some())
}

/// The parts of a heading, if it fits the pattern.
pub fn parts<'a>(pattern: &str, heading: &'a str) -> Option<HeadingParts<'a>> {
    let Some((before, rest)) = pattern.split_once('{') else {
        return (pattern == heading).then(HeadingParts::default);
    };
    let ((hole, after), heading) = (rest.split_once('}')?, heading.strip_prefix(before)?);
    if hole == "text" {
        let text = heading.strip_suffix(after).filter(|text| !text.is_empty())?;
        return Some(HeadingParts { number: None, text: Some(text) });
    }
    let end = heading.find([' ', ':']).unwrap_or(heading.len());
    let (number, found) = (&heading[..end], parts(after, &heading[end..])?);
    let is_number = number.starts_with(|c: char| c.is_ascii_digit());
    is_number.then(|| HeadingParts { number: (hole == "n").then_some(number), ..found })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_gives_the_number_and_the_text() {
        let found = |pattern, heading| parts(pattern, heading).map(|it| (it.number, it.text));
        let gradescope = "question {n} response";
        assert_eq!(found(gradescope, "question 1.2 response"), Some((Some("1.2"), None)));
        assert_eq!(found(gradescope, "question 1.2 score"), None);
        assert_eq!(found("question {n}", "question id 1"), None);
        assert_eq!(found("{id}: {text}", "71: a: b"), Some((None, Some("a: b"))));
        assert_eq!(found("{id}: {text}", "1.0"), None);
    }
}
