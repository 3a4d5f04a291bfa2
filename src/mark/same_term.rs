//! Whether an answer's term is the problem's, up to annotations and the names of bound variables.

use rustc_hash::FxHashMap;

use crate::groups::{Problem, Resolution, Resolver};
use crate::options::Grouping;
use crate::span::Span;
use crate::term::{Arm, BinderId, Binding, Builtin, Program, Target, Term, TermId};
use crate::types::{Symbol, Type, Types, ascii};

/// What an annotation gives a type to, in the problem's term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// The parameter of this abstraction.
    Parameter(TermId),
    Term(TermId),
}

/// One annotation in an answer's term.
#[derive(Clone, Copy, Debug)]
pub struct Annotation {
    pub site: Site,
    pub ty: Type,
    /// Whether the problem has this very annotation.
    pub is_given: bool,
}

/// How an answer annotates the problem's term.
#[derive(Debug, Default)]
pub struct Annotations {
    pub all: Vec<Annotation>,
    /// The place in the answer of a parameter that it leaves without a type.
    pub bare: Option<Span>,
    /// Each name that it gives a bound variable in place of the problem's, and that name.
    pub renamed: Vec<(Symbol, Symbol)>,
}

fn resolve(types: &Types, program: &Program, term: TermId) -> Resolution {
    let mut resolver = Resolver::new(&program.terms, types, Grouping::Whole);
    resolver.resolve(types, Problem::Term(term), |_| true);
    resolver.resolution
}

/// The names that a term uses and does not bind.
pub fn free_names(types: &Types, program: &Program, term: TermId) -> Vec<Symbol> {
    let resolution = resolve(types, program, term);
    let free = |own: &TermId| match program.terms[*own] {
        Term::Var(name) if resolution.binder(*own).is_none() => Some(name),
        _ => None,
    };
    resolution.subterms().iter().filter_map(free).collect()
}

/// The annotations of the second term, or the part of it that differs from the first.
pub fn annotations(
    types: &Types,
    (problem, left): (&Program, TermId),
    (answer, right): (&Program, TermId),
) -> Result<Annotations, TermId> {
    let resolutions = [resolve(types, problem, left), resolve(types, answer, right)];
    let mut walk = TermComparison {
        problem,
        answer,
        waiting: vec![(left, right)],
        binders: FxHashMap::default(),
        found: Annotations::default(),
    };
    while let Some((left, right)) = walk.waiting.pop() {
        let is_same = match (&problem.terms[left], &answer.terms[right]) {
            (Term::Var(one), Term::Var(other)) => {
                match (resolutions[0].binder(left), resolutions[1].binder(right)) {
                    (None, None) => one == other,
                    (Some(one), Some(other)) => walk.binders.get(&one) == Some(&other),
                    _ => false,
                }
            }
            _ => walk.step(left, right),
        };
        if !is_same {
            return Err(right);
        }
    }
    let mut binders: Vec<_> = walk.binders.into_iter().collect();
    binders.sort_by_key(|(_, own)| answer.terms[*own].span.start());
    for (old, new) in binders.into_iter().map(|(old, new)| (problem.terms[old], answer.terms[new]))
    {
        let is_written = answer.source.slice(new.span) == types.symbols.name(new.name);
        let is_name = |name: Symbol| !types.symbols.name(name).starts_with('_');
        if is_written && old.name != new.name && is_name(old.name) && is_name(new.name) {
            walk.found.renamed.push((new.name, old.name));
        }
    }
    Ok(walk.found)
}

/// Goes through the problem's term and the answer's side by side.
struct TermComparison<'a> {
    problem: &'a Program,
    answer: &'a Program,
    waiting: Vec<(TermId, TermId)>,
    /// The answer's binder for each of the problem's.
    binders: FxHashMap<BinderId, BinderId>,
    found: Annotations,
}

impl TermComparison<'_> {
    /// Compares the roots of two terms, and queues their subterms.
    fn step(&mut self, left: TermId, right: TermId) -> bool {
        let (problem, answer) = (self.problem, self.answer);
        match (&problem.terms[left], &answer.terms[right]) {
            (Term::As(one, given), Term::As(other, ty)) => {
                self.annotate(Site::Term(left), *ty, Some(*given));
                self.waiting.push((*one, *other));
            }
            (_, Term::As(other, ty)) => {
                self.annotate(Site::Term(left), *ty, None);
                self.waiting.push((left, *other));
            }
            (Term::As(one, _), _) => self.waiting.push((*one, right)),
            (Term::Const(one), Term::Const(other)) => {
                let text = |program: &Program, term: TermId| {
                    program.source.slice(program.terms.span(term)).replace([' ', '(', ')'], "")
                };
                // All numerals are one constant, and so are all strings.
                let is_literal = matches!(
                    one.builtin,
                    Builtin::Numeral
                        | Builtin::Fraction
                        | Builtin::NumeralPattern
                        | Builtin::FractionPattern
                        | Builtin::Character
                        | Builtin::String
                );
                return one.builtin == other.builtin
                    && (!is_literal || text(problem, left) == text(answer, right));
            }
            (
                Term::Abs { parameter, annotation: given, body },
                Term::Abs { parameter: own, annotation, body: own_body },
            ) => {
                self.binders.insert(*parameter, *own);
                match annotation {
                    Some(ty) => self.annotate(Site::Parameter(left), *ty, *given),
                    None => self.found.bare = self.found.bare.or(Some(answer.terms[*own].span)),
                }
                self.waiting.push((*body, *own_body));
            }
            (Term::App(a, b), Term::App(c, d)) => self.waiting.extend([(*b, *d), (*a, *c)]),
            (Term::Op(one), Term::Op(other)) => self
                .waiting
                .extend([(one.curried.1, other.curried.1), (one.curried.0, other.curried.0)]),
            (Term::If(a, b, c), Term::If(d, e, f)) => {
                self.waiting.extend([(*c, *f), (*b, *e), (*a, *d)])
            }
            (Term::Let { definition, body }, Term::Let { definition: own, body: own_body }) => {
                self.waiting.push((*body, *own_body));
                let mut pairs = definition.bindings.iter().zip(&own.bindings);
                return definition.recursive == own.recursive
                    && definition.bindings.len() == own.bindings.len()
                    && pairs.all(|(one, other)| {
                        self.binding(&problem.terms[*one], &answer.terms[*other])
                    });
            }
            (Term::Match(one), Term::Match(other)) => {
                let is_function = one.scrutinee.is_none();
                return self.terms(one.scrutinee.as_slice(), other.scrutinee.as_slice())
                    && one.arms.len() == other.arms.len()
                    && one
                        .arms
                        .iter()
                        .zip(&other.arms)
                        .all(|(one, other)| self.arm(one, other, is_function));
            }
            _ => return false,
        }
        true
    }

    fn annotate(&mut self, site: Site, ty: Type, given: Option<Type>) {
        self.found.all.push(Annotation { site, ty, is_given: given == Some(ty) });
    }

    fn terms(&mut self, left: &[TermId], right: &[TermId]) -> bool {
        self.waiting.extend(left.iter().copied().zip(right.iter().copied()).rev());
        left.len() == right.len()
    }

    fn bind(&mut self, left: &[BinderId], right: &[BinderId]) -> bool {
        self.binders.extend(left.iter().copied().zip(right.iter().copied()));
        left.len() == right.len()
    }

    fn binding(&mut self, left: &Binding, right: &Binding) -> bool {
        let pattern = |binding: &Binding| match binding.target {
            Target::Name(_) => None,
            Target::Pattern { pattern, .. } => Some(pattern),
        };
        let signature = |binding: &Binding| binding.signature.as_ref().map(|scheme| scheme.body());
        self.waiting.push((left.value, right.value));
        self.bind(left.binders(), right.binders())
            && self.terms(pattern(left).as_slice(), pattern(right).as_slice())
            && (right.signature.is_none() || signature(left) == signature(right))
    }

    fn arm(&mut self, left: &Arm, right: &Arm, is_function: bool) -> bool {
        let terms = &self.answer.terms;
        let is_annotated = |binder: &&BinderId| {
            let mut annotated =
                right.patterns.iter().filter(|pattern| matches!(terms[**pattern], Term::As(..)));
            annotated.any(|pattern| {
                terms.span(*pattern).to(terms[**binder].span) == terms.span(*pattern)
            })
        };
        let bare =
            right.binders.iter().filter(|_| is_function).find(|binder| !is_annotated(binder));
        self.found.bare = self.found.bare.or(bare.map(|binder| terms[*binder].span));
        self.waiting.push((left.body, right.body));
        self.bind(&left.binders, &right.binders)
            && self.terms(left.guard.as_slice(), right.guard.as_slice())
            && self.terms(&left.patterns, &right.patterns)
    }
}

/// Whether a text is the whole with parts left out, as tyrecon prints a long term.
pub fn is_shortened(text: &str, whole: &str) -> bool {
    let bare = |text: &str| {
        ascii(text).replace(|c: char| c.is_whitespace() || c.is_control() || "()".contains(c), "")
    };
    let (pieces, whole): (Vec<String>, _) =
        (ascii(text).split("...").map(bare).collect(), bare(whole));
    let [first, middle @ .., last] = &pieces[..] else { return false };
    let inside = whole.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    inside
        .and_then(|inside| {
            middle.iter().try_fold(inside, |rest, piece| Some(rest.split_once(piece)?.1))
        })
        .is_some()
}
