//! The verdicts that an answer on a sheet can get.

use crate::choice::choice;
use crate::mark::Verdict;

choice! {
    /// A [`Verdict`], or why there is none.
    pub Grade {
        Correct = "correct",
        Equivalent = "equivalent",
        TooSpecific = "too-specific",
        TooGeneral = "too-general",
        Wrong = "wrong",
        Incomplete = "incomplete",
        Undecided = "undecided",
        Unreadable = "unreadable",
        Blank = "blank",
    }
}

impl From<Verdict> for Grade {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Correct => Self::Correct,
            Verdict::Equivalent => Self::Equivalent,
            Verdict::TooSpecific => Self::TooSpecific,
            Verdict::TooGeneral => Self::TooGeneral,
            Verdict::Wrong => Self::Wrong,
            Verdict::Incomplete => Self::Incomplete,
            Verdict::Undecided => Self::Undecided,
        }
    }
}
