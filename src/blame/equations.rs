//! Words the reason why a statement has no type, in terms of its numbered equations.

use crate::constraint::{
    ConstraintSet, Equation, Origin, Reason, RigidError, Rule, SolveError, Subject,
};
use crate::error::{Error, ErrorKind};
use crate::generate::Record;
use crate::notation::Overloading;
use crate::solve::textbook::Stuck;
use crate::solve::{Conflict, Unifier, conflict};
use crate::span::Span;
use crate::term::{BindingId, Builtin, Program, StatementKind, Target, TermId, display_name};
use crate::types::{HasField, Predicate, Symbol, Type, Types};

/// Equations of a MUS that are spelled out. All are numbered.
const SPELLED: usize = 12;

/// The error for equations that have no unifier. `describe` gives an equation's place, and a
/// sentence on what it demands.
pub fn unsolvable(
    types: &Types,
    equations: &[Equation],
    conflict: &Conflict,
    describe: impl Fn(usize) -> (Span, Option<String>),
) -> Error {
    let show = |ty: Type| types.show_briefly(ty);
    let mut error = match conflict.stuck {
        Stuck::Clash(left, right) => {
            Error::new(ErrorKind::Clash, format!("`{}` clashes with `{}`", show(left), show(right)))
        }
        Stuck::Occurs(var, ty) => Error::new(
            ErrorKind::Occurs,
            format!("`{}` would have to equal `{}`, which contains it", show(var), show(ty)),
        ),
    };
    let numbers: Vec<usize> = conflict.subset.iter().map(|index| index + 1).collect();
    let spelled = &conflict.subset[conflict.subset.len().saturating_sub(SPELLED)..];
    // The equation that broke the others is the error's own place.
    for &index in spelled.last().into_iter().chain(&spelled[..spelled.len() - 1]) {
        let (left, right) = equations[index];
        error = error.at_equation(
            describe(index).0,
            index + 1,
            format!("{} = {}", show(left), show(right)),
        );
    }
    error = error.note(summary(&numbers, conflict.is_minimal));
    for (index, sentence) in spelled.iter().filter_map(|index| Some((index, describe(*index).1?))) {
        error = error.note(format!("({}) {sentence}", index + 1));
    }
    error.with_core(numbers)
}

fn summary(numbers: &[usize], is_minimal: bool) -> String {
    match numbers {
        [only] if !is_minimal => format!(
            "equation {only} cannot hold with those before it; the search for the ones that matter ran out of budget, so that set may not be minimal"
        ),
        [only] => format!("equation {only} has no solution"),
        [first, second] => format!("equations {first} and {second} cannot both hold"),
        _ if numbers.len() > SPELLED => format!(
            "{} equations cannot all hold, though any fewer of them can; the last {SPELLED} are marked",
            numbers.len()
        ),
        _ => {
            let listed: Vec<String> = numbers.iter().map(usize::to_string).collect();
            let (last, others) =
                listed.split_last().map_or(("", &[][..]), |(last, others)| (last, others));
            format!(
                "equations {} and {last} cannot all hold, though any fewer of them can",
                others.join(", ")
            )
        }
    }
}

/// The error for a failure, given the constraints generated up to it. A conflict among those
/// comes first, since any other failure may be a consequence of it.
pub fn failure(
    unifier: &mut Unifier,
    types: &mut Types,
    program: &Program,
    (constraints, record): (&ConstraintSet, &Record),
    failure: SolveError,
    recursive: bool,
) -> Error {
    let equations = constraints.pairs();
    let found = conflict(unifier, types, &equations, recursive);
    let words = EquationWording { types, program };
    let error = match (found, failure) {
        (Some(found), _) => unsolvable(types, &equations, &found, |index| {
            let origin = constraints.equations[index];
            (words.place(origin), Some(words.reason(origin)))
        }),
        (None, SolveError::NoInstance(predicate, origin)) => words.no_instance(predicate, origin),
        (None, SolveError::NoDefault(needs)) => words.no_default(&needs),
        (None, SolveError::Rigid(binding, var, cause)) => words.less_general(binding, var, cause),
        (None, SolveError::Stopped(error)) => error,
        (None, SolveError::Unsolvable) => {
            Error::new(ErrorKind::Clash, "the constraints have no solution")
        }
    };
    match record.rounds.iter().rfind(|round| round.found.is_none()) {
        Some(round) => {
            error.note(format!("this happens in round {} of iterative typing", round.number))
        }
        None => error,
    }
}

/// Words what each constraint asks of the program.
struct EquationWording<'a> {
    types: &'a Types,
    program: &'a Program,
}

impl EquationWording<'_> {
    fn quote(&self, term: TermId) -> String {
        format!("`{}`", self.program.quote(self.types, term, 28))
    }

    fn target(&self, binding: BindingId) -> (String, Span) {
        let terms = &self.program.terms;
        match terms[binding].target {
            Target::Name(binder) => (
                format!("`{}`", display_name(self.types.symbols.name(terms[binder].name))),
                terms[binder].span,
            ),
            Target::Pattern { pattern, .. } => (self.quote(pattern), terms.span(pattern)),
        }
    }

    fn subject(&self, subject: Subject) -> String {
        match subject {
            Subject::Term(term) => self.quote(term),
            Subject::Binding(binding) => self.target(binding).0,
        }
    }

    /// The narrowest stretch of source that a constraint is about.
    fn place(&self, Origin { reason, subject, .. }: Origin) -> Span {
        match (reason, subject) {
            (
                Reason::Operand(term)
                | Reason::Condition(term)
                | Reason::Branch(term)
                | Reason::Pattern(term),
                _,
            )
            | (_, Subject::Term(term)) => self.program.terms.span(term),
            (_, Subject::Binding(binding)) => self.target(binding).1,
        }
    }

    /// A sentence that says why an equation must hold.
    fn reason(&self, Origin { rule, reason, subject }: Origin) -> String {
        let whole = self.subject(subject);
        match reason {
            Reason::Application => self
                .application(subject)
                .unwrap_or_else(|| format!("the function in {whole} must accept its argument")),
            Reason::Number(argument) => {
                format!("{whole} needs {} to be a number", self.quote(argument))
            }
            Reason::FixedPoint(argument) => {
                format!("`fix` needs {} to return the type that it takes", self.quote(argument))
            }
            Reason::Operand(operand) => {
                format!("{} must have the type that {whole} needs of it", self.quote(operand))
            }
            Reason::Solved => format!("this is part of the solution for {whole}"),
            Reason::Condition(condition) => {
                format!("{} is a condition, so it must be a Boolean", self.quote(condition))
            }
            Reason::Branch(branch) if rule != Rule::Match => {
                format!("{} must have the same type as the other branch", self.quote(branch))
            }
            Reason::Branch(arm) => {
                format!("{} must have the same type as the first case's result", self.quote(arm))
            }
            Reason::Annotation => format!("the annotation in {whole} must be the term's type"),
            Reason::Recursion => {
                format!("every use of {whole} in its group has the type of its definition")
            }
            Reason::Signature => {
                format!("the definition of {whole} must have the type in its signature")
            }
            Reason::Pattern(pattern) => {
                format!("the pattern {} must have the type of what it matches", self.quote(pattern))
            }
            Reason::Node => format!("this is the type of {whole}"),
            Reason::Overloading => {
                format!("{whole} is overloaded, so all its copies have one type")
            }
            Reason::Field => format!("the field in {whole} has the type that its record gives it"),
            Reason::Instance => format!("{whole} needs this instance"),
        }
    }

    /// An operator is spoken of with its operands, not as the curried function that it is typed as.
    fn application(&self, subject: Subject) -> Option<String> {
        let terms = &self.program.terms;
        let parts = |term: TermId| terms.application(term);
        let is_implied = |term: &TermId| !terms.is_written(*term);
        let Subject::Term(term) = subject else { return None };
        let (function, argument) = parts(term)?;
        let spine: Vec<TermId> =
            std::iter::successors(Some(function), |term| Some(parts(*term)?.0))
                .take_while(is_implied)
                .collect();
        let argument = self.quote(argument);
        Some(match spine.last().filter(|head| parts(**head).is_none()) {
            Some(head) if matches!(terms.builtin(*head), Some(Builtin::Tuple(_))) => {
                format!("{argument} is part {} of a tuple", spine.len())
            }
            Some(head) => {
                format!("{} must accept {argument} as argument {}", self.quote(*head), spine.len())
            }
            None => format!("{} must be a function that accepts {argument}", self.quote(function)),
        })
    }

    fn no_field(&self, HasField { record, label, .. }: HasField<'_>, origin: Origin) -> Error {
        let (user, place) = (self.subject(origin.subject), self.place(origin));
        if !self.types.is_var(record) {
            let message = format!("`{}` has no field `{label}`", self.types.show_briefly(record));
            return Error::new(ErrorKind::Clash, message).at(place, format!("{user} needs one"));
        }
        let (what, example) = match label.parse::<usize>() {
            Ok(_) => ("tuple", "p : int * bool".to_owned()),
            Err(_) => ("record", format!("r : {{{label}: int}}")),
        };
        Error::new(ErrorKind::Instance, format!("nothing says which {what} type {user} is used on"))
            .at(place, format!("any type with a field `{label}` would do"))
            .note("SML has no type for that, so the declaration must settle on one")
            .help(format!("annotate the {what}, as in `({example})`, or match all its fields"))
    }

    fn no_instance(&self, predicate: Predicate, origin: Origin) -> Error {
        if let Some(needed) = self.types.as_field_constraint(predicate) {
            return self.no_field(needed, origin);
        }
        let (class, ty) =
            (self.types.symbols.name(predicate.class), self.types.show_briefly(predicate.ty));
        let user = self.subject(origin.subject);
        let notation = self.types.notation().description();
        let (message, label) = match notation.overloading {
            _ if notation.is_equality(class) => {
                (format!("`{ty}` is not an equality type"), "this needs one".to_owned())
            }
            Overloading::BuiltIn => (
                format!("{user} is not defined on `{ty}`"),
                "overloaded on a few base types only".to_owned(),
            ),
            _ => (
                format!("there is no instance `{}`", self.types.show_predicate(predicate)),
                format!("this needs `{ty}` to be in the class `{class}`"),
            ),
        };
        Error::new(ErrorKind::Instance, message).at(self.place(origin), label)
    }

    fn no_default(&self, needs: &[(Symbol, Origin)]) -> Error {
        let name = |class: Symbol| format!("`{}`", self.types.symbols.name(class));
        let classes: Vec<String> = needs.iter().map(|(class, _)| name(*class)).collect();
        let message = format!("no default type is in {}", classes.join(" and in "));
        let mark = |error: Error, &(class, origin): &(Symbol, Origin)| {
            error.at(self.place(origin), format!("this needs {}", name(class)))
        };
        needs
            .iter()
            .fold(Error::new(ErrorKind::Instance, message), mark)
            .note("the result's type does not mention this type, so no caller can choose it")
            .note("Haskell then tries `Integer` and `Double`, and only for the standard classes")
    }

    /// The error for a definition that is less general than its signature.
    fn less_general(&self, binding: BindingId, var: Type, cause: RigidError) -> Error {
        let (name, place) = self.target(binding);
        let promise = if self.program.terms[binding].signature.is_some() {
            "signature"
        } else {
            "annotations"
        };
        let error = Error::new(
            ErrorKind::Signature,
            format!("the definition of {name} is less general than its {promise}"),
        );
        let var = self.types.show(var);
        let arbitrary = format!("`{var}` stands for any type that a caller chooses");
        let user = |origin: Origin| self.subject(origin.subject);
        match cause {
            RigidError::Fixed(ty) => {
                let label = format!("this needs `{var}` to be `{}`", self.types.show_briefly(ty));
                error.at(place, label).note(arbitrary)
            }
            RigidError::Escapes => {
                let why = "it is tied to a name from outside, or the definition is not a value";
                let label = format!("`{var}` cannot be generalised here");
                error.at(place, label).note(format!("{arbitrary}, but {why}"))
            }
            RigidError::Captured => {
                let why = "a variable that is not quantified stands for one type";
                let label =
                    format!("another variable of the signature would have to mention `{var}`");
                error.at(place, label).note(format!("{arbitrary}, but {why}"))
            }
            RigidError::Needs(_, origin)
                if self.types.notation().description().overloading == Overloading::BuiltIn =>
            {
                error
                    .at(self.place(origin), "")
                    .note(format!("{} compares values of type `{var}`", user(origin)))
                    .help(format!("write `'{var}`, an equality variable"))
            }
            RigidError::Needs(class, origin) => {
                let class = self.types.symbols.name(class);
                let is_method = self.program.statements.iter().any(
                    |statement| matches!(statement.kind, StatementKind::Check(own) if own == binding),
                );
                let help = if is_method {
                    format!(
                        "a method has its class's type; for a variable of the instance, write `instance {class} {var} => …`"
                    )
                } else {
                    format!("add `{class} {var}` to the signature's context")
                };
                error
                    .at(self.place(origin), "")
                    .note(format!("{} needs `{class} {var}`", user(origin)))
                    .help(help)
            }
        }
    }
}
