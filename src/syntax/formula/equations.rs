//! Sets of equations: unification problems, and answers that are constraint sets.

use super::build::TypeBuilder;
use super::postfix::{
    Definitions, FormulaReader, Postfix, PostfixItem, WrittenName, WrittenType, as_pair,
};
use super::vocabulary::Vocabulary;
use super::{FormulaText, unreadable, wrappers};
use crate::document::math;
use crate::error::Error;
use crate::options::{Options, Variables};
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::syntax::builder::expect;
use crate::syntax::parser::{Pair, Rule};
use crate::types::{Predicate, Type, Types, sides};

/// One set of equations to unify.
#[derive(Clone, Debug)]
pub struct Problem {
    pub equations: Vec<(Type, Type, Span)>,
    /// In order of first appearance.
    pub variables: Vec<Type>,
    pub span: Span,
}

impl Problem {
    pub fn new(types: &Types, equations: Vec<(Type, Type, Span)>, span: Span) -> Self {
        let roots = sides(equations.iter().map(|&(left, right, _)| (left, right)));
        Self { equations, variables: types.variables(&roots), span }
    }
}

/// The sets of one text, and the vocabulary for reading answers to them.
#[derive(Clone, Debug)]
pub struct Problems {
    /// The text that the spans index.
    pub source: Source,
    pub problems: Vec<Problem>,
    pub vocabulary: Vocabulary,
}

/// `T | {…}`.
#[derive(Clone, Debug, Default)]
pub struct ConstraintSet {
    pub ty: Option<Type>,
    pub equations: Vec<(Type, Type)>,
    pub predicates: Vec<Predicate>,
}

/// A set after the first pass.
#[derive(Default)]
struct WrittenSet {
    ty: Option<WrittenType>,
    equations: Vec<(WrittenType, WrittenType)>,
    predicates: Vec<(WrittenName, WrittenType)>,
    definitions: Definitions,
    /// The fresh variables that the book writes under the bar: `T |X C`.
    fresh: Option<Vec<WrittenName>>,
    span: Option<Span>,
}

/// Reads problems that `;` separates. Their constructors are declared in `types` as spelled.
pub fn read_problems(
    source: &Source,
    options: &Options,
    types: &mut Types,
) -> Result<Problems, SourceError> {
    let mut vocabulary = Vocabulary::bare(options);
    let mut text = FormulaText::new(source, &vocabulary)?;
    if text.source.text().trim_start().starts_with("?-") && options.vars == Variables::Detect {
        vocabulary.choice = Variables::Upper;
    }
    text.source = wrappers::problems(&text.source);
    let problems = text.descend(|| {
        let (sets, postfix) =
            first_pass(FormulaReader::new(&text.source, &mut vocabulary, types), false)?;
        if !options.recursive_types {
            refuse_recursion(&postfix)?;
        }
        let mut builder = TypeBuilder::new(&postfix, &mut vocabulary, types);
        let build = |set: WrittenSet| {
            let equations = builder.equations(&set)?;
            Ok(Problem::new(builder.types, equations, set.span.unwrap_or_default()))
        };
        sets.into_iter().map(build).collect()
    })?;
    vocabulary.notes.clear();
    vocabulary.doubt_constants(types);
    vocabulary.is_for_answers = true;
    Ok(Problems { source: text.source, problems, vocabulary })
}

/// Reads one set, which may have a result type and class constraints.
pub fn read_constraints(
    source: &Source,
    vocabulary: &mut Vocabulary,
    types: &mut Types,
) -> Result<ConstraintSet, SourceError> {
    let mut text = FormulaText::new(source, vocabulary)?;
    text.source = wrappers::equations(&text.source);
    text.descend(|| {
        let (mut sets, postfix) =
            first_pass(FormulaReader::new(&text.source, vocabulary, types), true)?;
        let set = sets.pop().ok_or_else(|| {
            unreadable("expected a set of equations, but found nothing", Span::default(), "")
                .help("write `{}` for the empty set")
        })?;
        let mut builder = TypeBuilder::new(&postfix, vocabulary, types);
        let equations = builder.equations(&set)?;
        let equations: Vec<_> =
            equations.into_iter().map(|(left, right, _)| (left, right)).collect();
        let ty = set.ty.map(|formula| builder.ty(&formula)).transpose()?;
        let mut predicates = builder.predicates(&set.predicates)?;
        let mut roots = sides(&equations);
        roots.extend(ty);
        if let Some(listed) = &set.fresh {
            builder.check_fresh(listed, &roots)?;
        }
        let implied = builder.equalities(&roots).into_iter();
        predicates.extend(
            implied.filter(|predicate| !builder.vocabulary.is_problem_variable(predicate.ty)),
        );
        Ok(ConstraintSet { ty, equations, predicates })
    })
}

impl TypeBuilder<'_> {
    /// Adds a note unless the names under the bar are exactly the set's fresh variables.
    fn check_fresh(&mut self, listed: &[WrittenName], roots: &[Type]) -> Result<(), Error> {
        let listed: Vec<Type> =
            listed.iter().map(|name| self.name(*name)).collect::<Result<_, _>>()?;
        let mut fresh = self.types.variables(roots);
        fresh.retain(|var| !self.vocabulary.is_problem_variable(*var));
        let odd = listed
            .iter()
            .find(|var| !fresh.contains(var))
            .or(fresh.iter().find(|var| !listed.contains(var)));
        if let Some(odd) = odd {
            let name = math(self.types.show(*odd));
            self.vocabulary.notes.push(format!(
                "The names under the bar are not marked, and as to {name} they are not the set's fresh variables."
            ));
        }
        Ok(())
    }

    fn equations(&mut self, set: &WrittenSet) -> Result<Vec<(Type, Type, Span)>, Error> {
        self.define(&set.definitions)?;
        let build = |(left, right): &(WrittenType, WrittenType)| {
            Ok((self.ty(left)?, self.ty(right)?, left.span.to(right.span)))
        };
        set.equations.iter().map(build).collect()
    }
}

fn refuse_recursion(postfix: &Postfix) -> Result<(), Error> {
    postfix.items.iter().try_for_each(|item| match item {
        PostfixItem::Mu(name) | PostfixItem::Alias(name) => {
            Err(unreadable("this is a recursive type", name.span, "")
                .help("`--recursive-types` allows them"))
        }
        _ => Ok(()),
    })
}

/// Where the reader stands among a set's optional braces.
#[derive(Clone, Copy)]
enum Braces {
    None,
    Open(Span),
    Closed,
}

/// The first pass. The grammar reads one equation or sign at a time, and this keeps track of the
/// braces and separators between them.
fn first_pass(
    mut reader: FormulaReader<'_>,
    is_answer: bool,
) -> Result<(Vec<WrittenSet>, Postfix), Error> {
    let (mut sets, mut set, mut braces) = (Vec::new(), WrittenSet::default(), Braces::None);
    loop {
        let mut parts = reader.parse(Rule::f_step)?;
        let first = expect(&mut parts)?;
        // Between the first part and the last are the signs and further sides of a chain.
        let last = parts.next_back().unwrap_or_else(|| first.clone());
        let (start, end) = (reader.span(&first), reader.span(&last));
        let is_lone = start == end;
        let stray = |message: &str| Err(unreadable(message, start.to(end), ""));
        let rule = last.as_rule();
        match (rule, braces) {
            (Rule::EOI, Braces::Open(open)) => {
                let error =
                    unreadable("expected `}`, but found the end of the input", end, "expected `}`");
                return Err(error.at(open, "this is still open"));
            }
            (Rule::f_comma, Braces::Closed) if is_answer => braces = Braces::None,
            (Rule::f_result, Braces::None | Braces::Closed) if is_answer && set.ty.is_none() => {
                set.ty = Some(reader.formula(first)?);
                let names = last.into_inner().next().map(Pair::into_inner);
                set.fresh = names.map(|names| names.map(|name| reader.name(&name)).collect());
            }
            (Rule::f_semicolon, Braces::Open(_)) | (Rule::f_comma, _) => {}
            (Rule::f_semicolon, _) if is_answer => {}
            (Rule::EOI | Rule::f_semicolon, _) => {
                braces = Braces::None;
                sets.extend(Some(std::mem::take(&mut set)).filter(|set| set.span.is_some()));
            }
            (Rule::f_where, _) => set.definitions.extend(reader.definitions(first)?),
            (Rule::f_union, Braces::Closed) => braces = Braces::None,
            (Rule::f_close, Braces::Open(_)) => braces = Braces::Closed,
            (Rule::f_close | Rule::f_union, _) => {
                return stray(&format!("did not expect `{}`", last.as_str()));
            }
            (_, Braces::Closed) => {
                let error = unreadable("the set of equations has already ended", start, "");
                return Err(if is_answer {
                    error
                } else {
                    error.help("separate problems with `;`")
                });
            }
            (Rule::f_open | Rule::f_empty, Braces::Open(_)) => {
                return stray("a set cannot hold a set");
            }
            // `C = {…}` names the set.
            (Rule::f_open | Rule::f_empty, _)
                if !is_lone && (set.span.is_some() && set.ty.is_none() || !is_name(&first)) =>
            {
                return stray("a set cannot be a side of an equation");
            }
            (Rule::f_open | Rule::f_empty, _) => {
                braces = if rule == Rule::f_open { Braces::Open(end) } else { Braces::Closed };
                if !is_lone {
                    reader.label(&first);
                }
            }
            (Rule::f_result, _) => return Err(unreadable("expected `=`, but found `|`", end, "")),
            _ if !is_lone => {
                let allows_colon =
                    parts.len() == 1 && (is_answer || !matches!(braces, Braces::None));
                let mut left = reader.formula(first)?;
                for part in parts.chain([last]) {
                    if part.as_rule() != Rule::f_equals {
                        let right = reader.formula(part)?;
                        set.equations.push((std::mem::replace(&mut left, right.clone()), right));
                    } else if part.as_str() == ":" && !allows_colon {
                        // Outside a set, `x : T` is more likely an assumption.
                        return Err(unreadable(
                            "expected `=`, but found `:`",
                            reader.span(&part),
                            "",
                        ));
                    }
                }
            }
            _ => {
                let missing = || unreadable("expected an equation, but this has no `=`", start, "");
                let is_class = |pair: &Pair<'_>| {
                    let mut atoms = pair.clone().into_inner();
                    is_answer
                        && pair.as_str().starts_with(char::is_uppercase)
                        && atoms.len() == 2
                        && atoms.next().is_some_and(|name| reader.arity(&name).is_none())
                };
                match as_pair(&first).filter(|[left, _]| !is_class(left)) {
                    Some([left, right]) if is_answer || matches!(braces, Braces::Open(_)) => {
                        set.equations.push((reader.formula(left)?, reader.formula(right)?))
                    }
                    _ if is_answer => {
                        set.predicates.extend(reader.context(first).map_err(|_| missing())?)
                    }
                    _ => return Err(missing()),
                }
            }
        }
        if rule == Rule::EOI {
            return Ok((sets, reader.postfix));
        }
        if !matches!(rule, Rule::f_semicolon | Rule::f_comma) {
            set.span = Some(set.span.unwrap_or(start).to(end));
        }
        reader.base = end.end();
    }
}

fn is_name(pair: &Pair<'_>) -> bool {
    pair.clone().into_inner().map(|part| part.as_rule()).eq([Rule::f_name])
}
