//! Marks a derivation. Each judgement is held to the rule for its term, given its own premises.

#[cfg(feature = "web")]
mod blanks;
mod contexts;
mod instance;
mod key;
mod line;
mod list;
mod model;
mod renaming;
mod sets;
mod subjects;
mod typing;
mod walk;

pub use key::DerivationKey;

use rustc_hash::FxHashMap;

use self::subjects::LineSubjects;
use super::{Finding, LineMark, MissingLines, overall};
use crate::constraint::{Constraint, Subject};
use crate::mark::Marker;
use crate::mark::generality::{Typing, mention_predicate};
use crate::mark::judgement::JudgementAnswer;
use crate::mark::setting::ProblemSetting;
use crate::mark::verdict::{Marking, Verdict};
use crate::solve::Classes;
use crate::source::{Source, SourceError};
use crate::syntax::formula::{self, Assumptions, Vocabulary};
use crate::syntax::with_deep_stack;
use crate::syntax::working::{DerivationLine, Judgement, WrittenDerivation, read_derivation};
use crate::types::{Substitution, Type, Types, match_types};

/// The state of marking one derivation. A line is known by its index among the answer's judgements.
struct DerivationChecker<'k> {
    key: &'k DerivationKey,
    setting: &'k ProblemSetting,
    types: &'k mut Types,
    classes: &'k Classes,
    allows_recursive_types: bool,
    lines: &'k [DerivationLine],
    /// Each line's judgement. One that cannot be read has another's, and is about no subterm.
    judgements: Vec<&'k Judgement>,
    /// The subterms that each line can be about.
    about: Vec<LineSubjects>,
    premises: Vec<Vec<usize>>,
    /// Whether the judgements have constraint sets. If not, the derivation is a plain typing.
    has_sets: bool,
    /// Whether any set has a class constraint.
    writes_classes: bool,
    /// Each line's set, with the equations that stand beside it or beside its premises.
    sets: Vec<Vec<Constraint>>,
    /// The class constraints that each line has, written or not.
    classes_at: Vec<Vec<Constraint>>,
    /// What the answer makes of the types that Γ leaves unsaid and, in a plain typing, of the
    /// problem's own variables.
    unknowns: Substitution,
    /// The line that drew each fresh variable.
    drawn: FxHashMap<Type, usize>,
    /// Each abstraction whose line has been marked, with the type that it gives its parameter.
    parameters: Vec<(Subject, Type)>,
    findings: Vec<Option<Finding>>,
    /// The lines whose premises are being marked.
    open: Vec<bool>,
    /// The lines that add nothing to the derivation, and so earn no credit.
    idle: Vec<bool>,
    missing_lines: Option<MissingLines>,
}

/// The result of checking one line against one rule.
#[derive(Default)]
struct RuleCheck {
    /// None if it is just what the rule gives.
    finding: Option<Finding>,
    /// What the rule's metavariables stand for.
    chosen: Substitution,
    /// The variables that a line draws, if it does not follow the rule to the letter.
    drawn: Vec<Type>,
}

impl Marker {
    /// Marks a whole answer.
    pub(in crate::mark) fn derivation(
        &mut self,
        key: &DerivationKey,
        setting: &ProblemSetting,
        answer: &Source,
        vocabulary: &mut Vocabulary,
    ) -> Result<Marking, SourceError> {
        with_deep_stack(|| {
            let WrittenDerivation { mut lines, shape, loose_set } =
                read_derivation(answer, vocabulary, &mut self.types)?;
            let mut about = self.subjects(key, setting, &mut lines, vocabulary);
            if renaming::restore_names(&mut self.types, setting, &mut lines, &about, vocabulary)? {
                about = self.subjects(key, setting, &mut lines, vocabulary);
            }
            let (mut marks, mut missing_lines, mut root) = (Vec::new(), None, None);
            if let Some(mut checker) = DerivationChecker::new(self, key, setting, &lines, about) {
                let is_plain = !checker.has_sets;
                root = checker.run(shape).filter(|_| is_plain);
                (marks, missing_lines) = (checker.marks(), checker.missing_lines);
                // A tree of variables is no plain typing, and must not be marked wrong as one.
                if let Some(fault) =
                    loose_set.filter(|_| is_plain && marks.iter().any(LineMark::is_wrong))
                {
                    return Err(fault);
                }
            } else {
                marks.extend(lines.iter().filter_map(|own| {
                    Some(LineMark::unreadable(own.line, own.read.clone().err()?))
                }));
            }
            let has_class = |at: &usize| {
                lines[*at]
                    .read
                    .as_ref()
                    .is_ok_and(|own| !own.ty.context.is_empty() && own.ty.quantified.is_empty())
            };
            if self.types.notation().description().has_classes()
                && (0..lines.len()).filter(has_class).any(|at| Some(at) != root)
            {
                vocabulary.notes.push("Class constraints before a type are marked only in a plain typing's conclusion.".to_owned());
            }
            let mut narrow = None;
            if let Some(root) =
                root.filter(|_| missing_lines.is_none() && marks.iter().all(LineMark::holds))
                && let Ok(judgement) = &lines[root].read
            {
                let marking = self.generality_of(key, setting, judgement, vocabulary)?;
                match marking.verdict {
                    Verdict::Correct => {}
                    Verdict::TooSpecific => narrow = Some(marking),
                    // The language asks for more than the rules do, as the value restriction can.
                    _ => {
                        marks[root].finding = Finding::wrong("The conclusion does not hold.")
                            .because(marking.reason(true))
                    }
                }
            }
            overall(marks, missing_lines, narrow)
        })
    }

    /// The subterms that each line can be about. A line whose term cannot be read gets that error.
    fn subjects(
        &mut self,
        key: &DerivationKey,
        setting: &ProblemSetting,
        lines: &mut [DerivationLine],
        vocabulary: &mut Vocabulary,
    ) -> Vec<LineSubjects> {
        let about = |line: &mut DerivationLine| {
            let found = line.read.as_ref().map_err(SourceError::clone).and_then(|judgement| {
                let mut found = key.subjects.find(&judgement.term, setting, &mut self.types)?;
                let inner = found.inner_annotations.iter_mut().map(|inner| &mut inner.ty);
                for ty in found.annotation.iter_mut().chain(inner) {
                    let adopted = vocabulary.adopt(&mut self.types, *ty, &mut Vec::new());
                    *ty = adopted.map_err(|error| judgement.term.attach(error))?;
                }
                Ok(found)
            });
            found.unwrap_or_else(|fault| {
                line.read = Err(fault);
                LineSubjects::default()
            })
        };
        lines.iter_mut().map(about).collect()
    }

    /// Marks a plain derivation's conclusion as a principal type. Haskell's classes may go unwritten.
    fn generality_of(
        &mut self,
        key: &DerivationKey,
        setting: &ProblemSetting,
        conclusion: &Judgement,
        vocabulary: &mut Vocabulary,
    ) -> Result<Marking, SourceError> {
        let mut ty = conclusion.ty.clone();
        if self.types.notation().description().has_classes()
            && ty.context.is_empty()
            && let Ok(principal) = &key.statement.principal
            && let Ok(witness) = match_types(&mut self.types, &[(principal.ty(), ty.ty)])
        {
            let Typing { context, .. } = principal.under(&witness, &mut self.types);
            let needed = context.iter().find(|own| !self.types.is_ground(own.ty));
            vocabulary.notes.extend(needed.map(|own| {
                format!(
                    "The typing assumes {}, which it does not write.",
                    mention_predicate(&self.types, *own)
                )
            }));
            ty.context.extend(context);
        }
        let context = setting.is_open.then(|| Assumptions {
            entries: conclusion.context.clone(),
            is_abbreviated: conclusion.is_abbreviated,
        });
        let judgement =
            &formula::Judgement { context, ty: Some(ty), ..formula::Judgement::default() };
        self.typing_judgement(&key.statement, JudgementAnswer { judgement, setting, vocabulary })
    }
}
