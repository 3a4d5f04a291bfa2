//! Finds which of the problem's subterms a judgement's term is.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::key::CandidateRule;
use crate::constraint::{Rule, Subject};
use crate::error::{Error, ErrorKind};
use crate::infer::Session;
use crate::mark::same_term::{self, Site, is_shortened};
use crate::mark::setting::ProblemSetting;
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::syntax::working::AND;
use crate::term::{Program, Statement, StatementKind, Term, TermId};
use crate::types::{Symbol, Type, Types, ascii};

/// The most characters of a subterm that are kept. A longer line would never be written out.
pub const WHOLE: usize = 20_000;

/// The subterms of a problem, by their text.
#[derive(Debug, Default)]
pub struct Subjects {
    /// Each subterm's text, without needless spaces.
    texts: Vec<(String, Subject)>,
    /// The subterms that CT-LetPoly changes, with copies in place of names.
    copied: Vec<(String, Subject)>,
    /// A cache of the subterms that each spelling stands for, since a class writes the same ones.
    known: RefCell<FxHashMap<String, Vec<Subject>>>,
}

/// The subterms that a text is. One that the problem repeats is several.
#[derive(Clone, Debug, Default)]
pub struct LineSubjects {
    pub subjects: Vec<Subject>,
    /// The type that it gives its own parameter, if the problem does not.
    pub annotation: Option<Type>,
    /// The types that it gives to the parameters of abstractions further in.
    pub inner_annotations: Vec<InnerAnnotation>,
    /// Each bound name that is new to the problem, with the name that it replaces.
    pub renamed: Vec<(Symbol, Symbol)>,
}

/// A claim about the parameter of `abstraction`, if the line is taken to be about `within`.
#[derive(Clone, Copy, Debug)]
pub struct InnerAnnotation {
    pub within: Subject,
    pub abstraction: TermId,
    pub ty: Type,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// The text without the spaces and the outer parentheses that mean nothing.
fn squeezed(text: &str) -> String {
    let (mut out, mut is_apart) = (String::new(), false);
    for c in ascii(text).chars().filter(|c| c.is_whitespace() || !c.is_control()) {
        if !c.is_whitespace() {
            out.extend((is_apart && is_word(c) && out.ends_with(is_word)).then_some(' '));
            out.push(c);
        }
        is_apart = c.is_whitespace();
    }
    let mut inside = out.as_str();
    while let Some(inner) = inside.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        let mut depth = 0_i32;
        let is_one = inner.chars().all(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth >= 0 && (depth > 0 || c != ',')
        });
        if !is_one || inner.is_empty() {
            break;
        }
        inside = inner;
    }
    inside.to_owned()
}

/// The text of a subterm or a binding, in at most so many characters.
pub fn quote(types: &Types, program: &Program, subject: Subject, most: usize) -> String {
    match subject {
        Subject::Term(term) => program.quote(types, term, most),
        Subject::Binding(binding) => program.source.quote(program.terms[binding].span, most),
    }
}

/// `[x ↦ t1]t2`, for each `x` that is defined outside the term. `uses` pairs each x with its t1.
fn with_copies(program: &Program, uses: &[(Span, TermId)], term: TermId, outer: Span) -> String {
    let (whole, mut text) = (program.terms.span(term), String::new());
    let mut from = whole.start();
    for &(place, value) in uses {
        let is_outside = outer.to(program.terms.span(value)) != outer;
        if whole.to(place) == whole && place.start() >= from && is_outside && text.len() < WHOLE {
            text += program.source.slice(Span::new(from, place.start()));
            text += &format!("({})", with_copies(program, uses, value, outer));
            from = place.end();
        }
    }
    text + program.source.slice(Span::new(from, whole.end()))
}

/// An error about the whole of a line's term.
pub fn refusal(text: &Source, message: &str) -> SourceError {
    text.attach(Error::new(ErrorKind::Input, message).at(Span::new(0, text.text().len()), ""))
}

/// Reads a line's term, which is in tyrecon's own spellings already.
pub fn read_term(session: &mut Session, text: &Source) -> Result<(Program, TermId), SourceError> {
    session.options.spellings.clear();
    let program = session.read_as(text, false)?;
    match program.statements[..] {
        [Statement { kind: StatementKind::Term(term), .. }] => Ok((program, term)),
        [_] => Err(refusal(text, "expected a term")),
        _ => Err(refusal(text, "expected one term")),
    }
}

impl Subjects {
    pub fn new(
        types: &Types,
        program: &Program,
        rules: &FxHashMap<Subject, Vec<CandidateRule>>,
    ) -> Self {
        let terms = &program.terms;
        let schemas = || rules.values().flatten().map(|own| &own.schema);
        let mut uses: Vec<(Span, TermId)> = schemas()
            .filter_map(|schema| {
                match (schema.rule, schema.subject, schema.premises.first()?.subject) {
                    (Rule::Copy, Subject::Term(name), Subject::Term(value)) => {
                        terms.is_written(value).then(|| (terms.span(name), value))
                    }
                    _ => None,
                }
            })
            .collect();
        uses.sort_unstable();
        let mut all = Self::default();
        for subject in rules.keys().copied().filter(|own| matches!(own, Subject::Term(_))) {
            all.texts.push((squeezed(&quote(types, program, subject, WHOLE)), subject));
            match subject {
                Subject::Term(term)
                    if terms.is_written(term) && !matches!(terms[term], Term::Var(_)) =>
                {
                    let text = with_copies(program, &uses, term, terms.span(term));
                    all.copied.extend(
                        (text != program.source.slice(terms.span(term))).then_some((text, subject)),
                    );
                }
                _ => {}
            }
        }
        // A group's judgement is about its names.
        for schema in schemas().filter(|schema| matches!(schema.subject, Subject::Binding(_))) {
            let names: Vec<&str> =
                schema.names.iter().map(|name| types.symbols.name(terms[*name].name)).collect();
            all.texts.push((squeezed(&names.join(AND)), schema.subject));
        }
        let copied = all.copied.iter().map(|(text, subject)| (squeezed(text), *subject));
        for (text, subject) in all.texts.iter().cloned().chain(copied) {
            all.known.borrow_mut().entry(text).or_default().push(subject);
        }
        all
    }

    /// The subterms that a line's term can be. There are none if it is no part of the problem's.
    pub fn find(
        &self,
        text: &Source,
        setting: &ProblemSetting,
        types: &mut Types,
    ) -> Result<LineSubjects, SourceError> {
        let key = squeezed(text.text());
        if let Some(subjects) = self.known.borrow().get(&key) {
            return Ok(LineSubjects { subjects: subjects.clone(), ..LineSubjects::default() });
        }
        if text.text().contains("...") {
            let subjects = self.texts.iter().filter(|(whole, _)| is_shortened(text.text(), whole));
            return Ok(LineSubjects {
                subjects: subjects.map(|(_, own)| *own).collect(),
                ..LineSubjects::default()
            });
        }
        let (about, is_plain) = self.parsed(text, setting, types)?;
        if is_plain {
            self.known.borrow_mut().insert(key, about.subjects.clone());
        }
        Ok(about)
    }

    /// Parses a text and compares it with every subterm. Also returns whether it has no
    /// annotations or new names, and so may be cached.
    fn parsed(
        &self,
        text: &Source,
        setting: &ProblemSetting,
        types: &mut Types,
    ) -> Result<(LineSubjects, bool), SourceError> {
        let refuse = |message: &str| refusal(text, message);
        let found = setting.in_session(types, |session, problem| {
            let mut read = |text: &Source| read_term(session, text);
            let (answer, own) = read(text)?;
            let copied: Vec<_> = self
                .copied
                .iter()
                .filter_map(|(text, subject)| Some((read(&Source::new("", text)).ok()?, *subject)))
                .collect();
            let written = self.texts.iter().filter_map(|(_, subject)| match subject {
                Subject::Term(term) => Some((problem, *term, *subject)),
                Subject::Binding(_) => None,
            });
            let (mut about, mut is_plain) = (LineSubjects::default(), true);
            for (program, term, subject) in written
                .chain(copied.iter().map(|((program, term), subject)| (program, *term, *subject)))
            {
                let Ok(found) =
                    same_term::annotations(&session.types, (program, term), (&answer, own))
                else {
                    continue;
                };
                let mut added = found.all.iter().filter(|one| !one.is_given);
                if added.clone().any(|one| matches!(one.site, Site::Term(_))) {
                    return Err(refuse("this term has an annotation that the problem's has not"));
                }
                // The term without its ascription is a subterm of its own.
                if matches!(program.terms[term], Term::As(..))
                    && !matches!(answer.terms[own], Term::As(..))
                {
                    continue;
                }
                is_plain &= found.all.is_empty() && found.renamed.is_empty();
                let words = || problem.source.text().split(|c: char| c == 'λ' || !is_word(c));
                about.renamed.extend(found.renamed.iter().filter(|(new, _)| {
                    words().all(|word| word != session.types.symbols.name(*new))
                }));
                // The terms of a copy are not the problem's, so no line is about them.
                for one in added.clone().filter(|_| std::ptr::eq(program, problem)) {
                    if let Site::Parameter(abstraction) = one.site
                        && abstraction != term
                    {
                        about.inner_annotations.push(InnerAnnotation {
                            within: subject,
                            abstraction,
                            ty: one.ty,
                        });
                    }
                }
                about.annotation =
                    added.find(|one| one.site == Site::Parameter(term)).map(|one| one.ty);
                about.subjects.push(subject);
            }
            Ok((about, is_plain))
        });
        found.unwrap_or_else(|| Ok(Default::default()))
    }
}
