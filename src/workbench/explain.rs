//! `explain`: the whole worked solution, by the chosen method.

use super::programs::{introduce, typing_results, working};
use super::unify::Worked;
use crate::document::{Block, math};
use crate::error::{Error, Status};
use crate::generate::{Derivation, Generalized};
use crate::infer::{Generated, Outcome, Session, Typing, Wants, Working, j, solved};
use crate::options::Method;
use crate::report::Report;
use crate::report::json;
use crate::report::views::{self, Page, unification};
use crate::term::Program;
use crate::types::{Predicate, Printer, Type, Types};

/// What is computed from a statement's working before it can be shown.
#[derive(Default)]
struct Solved {
    unification: Option<Worked>,
    /// The unsolved types and class constraints, under the unifier.
    types: Vec<Type>,
    predicates: Vec<Predicate>,
    j: Option<Vec<j::Line>>,
    typing: Option<(Derivation, Vec<Generalized>)>,
}

pub fn explain(session: &mut Session, program: &Program, typing: bool, report: &mut Report) {
    let method = session.options.method;
    let is_constraints = method == Method::Constraints;
    let outcomes = session.run(
        program,
        Wants {
            constraints: is_constraints,
            derivation: true,
            trace: !is_constraints,
            typing,
            only_last: false,
        },
    );
    for (outcome, number) in outcomes.iter().zip(1..) {
        let prepared = working(outcome)
            .map_err(Option::<&Error>::cloned)
            .and_then(|working| Ok((working, solve(session, outcome, working).map_err(Some)?)));
        let (working, solved) = match prepared {
            Ok(prepared) => prepared,
            Err(error) => {
                error
                    .into_iter()
                    .for_each(|error| report.fail(program.source.fault(error.or_at(outcome.span))));
                continue;
            }
        };
        report.raise(
            outcome.result.as_ref().err().map_or(Status::Yes, |error| error.kind().status()),
        );
        if report.is_json() {
            report.results.push(as_json(&session.types, program, outcome, working, &solved).into());
            continue;
        }
        let mut page = Page { document: &mut report.document, types: &session.types, program };
        introduce(&mut page, outcome, number, outcomes.len());
        page.assumptions(&working.globals);
        Explanation { page, method, parts: 0, has_globals: !working.globals.is_empty() }
            .write(outcome, working, &solved);
    }
}

fn solve(session: &mut Session, outcome: &Outcome, working: &Working) -> Result<Solved, Error> {
    let (types, recursive) = (&mut session.types, session.options.recursive_types);
    let mut found = Solved::default();
    match &working.generated {
        Some(generated) if session.options.method == Method::J => {
            found.j = Some(j::table(types, generated, recursive)?)
        }
        Some(generated) => {
            let worked = Worked::new(types, &generated.constraints.pairs(), recursive)?;
            if let (Some(unifier), Some(goal)) = (&worked.unifier, &generated.goal) {
                found.types = unifier.apply_all(types, &goal.request.types);
                let predicates = generated.constraints.predicates.keys();
                let images = unifier.apply_all(
                    types,
                    &predicates.clone().map(|predicate| predicate.ty).collect::<Vec<_>>(),
                );
                let distinct: indexmap::IndexSet<Predicate> = predicates
                    .zip(images)
                    .map(|(predicate, ty)| Predicate { ty, ..*predicate })
                    .collect();
                found.predicates = distinct.into_iter().collect();
            }
            found.unification = Some(worked);
        }
        None => {}
    }
    if let Some(generated) = working.typing.as_ref().filter(|_| outcome.result.is_ok()) {
        found.typing = solved(types, generated, recursive)?;
    }
    Ok(found)
}

/// `infer`'s result for the last name, with the constraints and their unification if there are any.
fn as_json(
    types: &Types,
    program: &Program,
    outcome: &Outcome,
    working: &Working,
    solved: &Solved,
) -> json::Object {
    let mut results = typing_results(types, program, outcome);
    let mut result =
        results.last().cloned().unwrap_or_else(|| json::object([("status", "ok".into())]));
    if results.len() > 1 {
        result.insert("group".into(), results.drain(..).map(serde_json::Value::Object).collect());
    }
    if let (Some(generated), Some(worked)) = (&working.generated, &solved.unification) {
        let mut printer =
            Printer::new(types, &[views::constraint_types(generated), worked.types()].concat());
        let mut constraints = json::constraints(types, &mut printer, program, generated);
        result.extend(constraints.shift_remove("type").map(|ty| ("unsolved".to_owned(), ty)));
        result.extend(constraints);
        result.insert("steps".into(), json::steps(&printer, &worked.steps));
        result.extend(
            worked
                .unifier
                .as_ref()
                .map(|unifier| ("unifier".to_owned(), json::substitution(&printer, unifier))),
        );
        json::add_definitions(&mut result, &printer);
    }
    result
}

struct Explanation<'a> {
    page: Page<'a>,
    method: Method,
    parts: usize,
    has_globals: bool,
}

impl Explanation<'_> {
    fn part(&mut self, title: &str) {
        self.parts += 1;
        self.page.document.heading(3, format!("{}. {title}", self.parts));
    }

    fn write(mut self, outcome: &Outcome, working: &Working, solved: &Solved) {
        if self.method == Method::W && working.w.is_none() {
            self.page.document.paragraph("Algorithm W has no iterative form, so this working is by constraints, which give the same types.");
        }
        if let Some(generated) =
            working.generated.as_ref().filter(|generated| !generated.record.rounds.is_empty())
        {
            self.part("Rounds of iterative typing");
            self.page.rounds(generated);
        }
        if let Some(trace) = &working.w {
            self.part("Algorithm W");
            self.page.w_trace(trace, self.has_globals);
        }
        if let (Some(generated), Some(lines)) = (&working.generated, &solved.j) {
            self.part("Algorithm J");
            self.page.j_trace(generated, lines);
        }
        if let (Some(generated), Some(worked)) = (&working.generated, &solved.unification) {
            self.constraints(generated, worked, solved);
        }
        match &outcome.result {
            Ok(typing) => {
                self.part(if typing.schemes.len() > 1 {
                    "Principal types"
                } else {
                    "Principal type"
                });
                if self.is_renamed(typing, solved) {
                    self.page
                        .document
                        .paragraph("With written names kept, and other variables renamed in order of appearance:");
                }
                self.page.document.push(Block::Display(self.page.typing(outcome, typing)));
            }
            Err(error) => {
                self.part(if error.kind().status() == Status::No {
                    "There is no type"
                } else {
                    "There is no answer"
                });
                self.page
                    .document
                    .push(Block::Error(self.page.program.source.fault(error.clone())));
            }
        }
        if let Some((derivation, generalized)) = &solved.typing {
            self.part("Typing derivation");
            self.page.typing_derivation(derivation, generalized, self.has_globals);
        }
    }

    /// Whether the principal types may have other variables than the working ended with.
    fn is_renamed(&self, typing: &Typing, solved: &Solved) -> bool {
        let bodies: Vec<Type> = typing.schemes.iter().map(|scheme| scheme.body()).collect();
        bodies != solved.types && !self.page.types.variables(&bodies).is_empty()
    }

    fn constraints(&mut self, generated: &Generated, worked: &Worked, solved: &Solved) {
        self.part("Derivation");
        self.page.derivation(generated, self.has_globals);
        self.part("Constraints");
        self.page.constraints(generated);
        if generated.goal.is_none() {
            self.page.document.paragraph(
                "The set stops here, because a definition that must be generalised has no scheme.",
            );
        }

        let mut roots = [worked.types(), solved.types.clone()].concat();
        roots.extend(solved.predicates.iter().map(|predicate| predicate.ty));
        let (printer, program) = (Printer::new(self.page.types, &roots), self.page.program);
        if !worked.steps.is_empty() {
            self.part("Unification");
            let place = |equation: usize| {
                program
                    .source
                    .locate(generated.constraints.equations[equation].subject.span(&program.terms))
            };
            unification::steps(self.page.document, &printer, &worked.steps, place);
        }
        if let Some(unifier) = &worked.unifier {
            self.part("Principal unifier");
            let document = &mut *self.page.document;
            unification::unifier(document, &printer, unifier);
            if !solved.types.is_empty() {
                document.paragraph(format!(
                    "Applied to the {}:",
                    if solved.types.len() > 1 { "types" } else { "type" }
                ));
                document
                    .push(Block::Display(solved.types.iter().map(|ty| printer.ty(*ty)).collect()));
            }
            if !solved.predicates.is_empty() {
                let predicates: Vec<String> = solved
                    .predicates
                    .iter()
                    .map(|predicate| math(printer.predicate(*predicate)))
                    .collect();
                document.paragraph(format!("The class constraints become {}, and are reduced by instances and superclasses.", predicates.join(", ")));
            }
        }
        views::definitions(self.page.document, &printer);
    }
}
