//! The traces of Algorithms W and J.

use indexmap::IndexSet;

use super::{Page, definitions, entry};
use crate::constraint::{Equation, Subject};
use crate::infer::j::{Line, Step};
use crate::infer::w::{Event, Trace};
use crate::report::document::{Block, Column, Row};
use crate::types::{Printer, Substitution, Type};

/// Levels of calls that are shown by indenting.
const INDENTED: usize = 12;

fn substitution_types(substitution: &Substitution) -> impl Iterator<Item = Type> {
    substitution.iter().map(|(_, ty)| ty)
}

fn unification_types(
    (left, right): Equation,
    unifier: Option<&Substitution>,
) -> impl Iterator<Item = Type> {
    [left, right].into_iter().chain(unifier.into_iter().flat_map(substitution_types))
}

impl Page<'_> {
    pub fn w_trace(&mut self, Trace(events): &Trace, has_globals: bool) {
        let mut roots = Vec::new();
        for (_, event) in events {
            match event {
                Event::Call(_, context) => {
                    roots.extend(context.iter().map(|(_, scheme)| scheme.body()))
                }
                Event::Return(_, substitution, ty) => {
                    roots.extend(substitution_types(substitution).chain([*ty]))
                }
                Event::Instantiate(scheme, ty) => roots.extend([scheme.body(), *ty]),
                Event::Unify(equation, unifier) => {
                    roots.extend(unification_types(*equation, unifier.as_ref()))
                }
                Event::Generalize(_, scheme) => roots.push(scheme.body()),
            }
        }
        let mut printer = Printer::new(self.types, &roots);
        let mut contexts: IndexSet<String> = IndexSet::new();
        let (mut rows, mut open, mut calls) = (Vec::new(), Vec::new(), 0_usize);
        for (depth, event) in events {
            let (mut number, mut place) = (String::new(), None);
            let (action, text) = match event {
                Event::Call(term, context) => {
                    let entries = context
                        .iter()
                        .map(|(name, scheme)| entry(&self.name(*name), &mut printer, scheme));
                    let context = match has_globals
                        .then(|| "Γ".to_owned())
                        .into_iter()
                        .chain(entries)
                        .collect::<Vec<_>>()
                        .join(", ")
                    {
                        text if text.is_empty() => "∅".to_owned(),
                        text if text == "Γ" => text,
                        text => format!("Γ{}", contexts.insert_full(text).0 + 1),
                    };
                    calls += 1;
                    open.push(calls);
                    (number, place) = (calls.to_string(), self.place(Subject::Term(*term)));
                    ("call", format!("W({context}, {})", self.quote(*term)))
                }
                Event::Return(term, substitution, ty) => {
                    (number, place) =
                        (open.pop().unwrap_or(0).to_string(), self.place(Subject::Term(*term)));
                    (
                        "return",
                        format!("({}, {})", printer.substitution(substitution), printer.ty(*ty)),
                    )
                }
                Event::Instantiate(scheme, ty) => (
                    "instantiate",
                    format!("inst({}) = {}", printer.scheme(scheme), printer.ty(*ty)),
                ),
                Event::Unify((left, right), unifier) => {
                    let result = unifier.as_ref().map_or("fails".to_owned(), |unifier| {
                        format!("= {}", printer.substitution(unifier))
                    });
                    (
                        "unify",
                        format!("mgu({}, {}) {result}", printer.ty(*left), printer.ty(*right)),
                    )
                }
                Event::Generalize(name, scheme) => {
                    ("generalise", format!("{} : {}", self.name(*name), printer.scheme(scheme)))
                }
            };
            rows.push(Row {
                cells: vec![number, action.to_owned(), "  ".repeat(INDENTED.min(*depth)) + &text],
                place,
            });
        }
        self.document
            .table(&[("", Column::Number), ("", Column::Name), ("", Column::Formula)], rows);
        if !contexts.is_empty() {
            self.document.paragraph("The contexts are:");
            self.document.push(Block::Display(
                contexts
                    .iter()
                    .zip(1_usize..)
                    .map(|(text, number)| format!("Γ{number} = {text}"))
                    .collect(),
            ));
        }
        definitions(self.document, &printer);
    }

    pub fn j_trace(&mut self, lines: &[Line]) {
        let mut roots = Vec::new();
        for line in lines {
            roots.extend(
                line.unified
                    .iter()
                    .flat_map(|(equation, unifier)| unification_types(*equation, unifier.as_ref())),
            );
            match &line.step {
                Step::Typed(_, types) => roots.extend(types.iter().map(|(_, ty)| *ty)),
                Step::Generalized(_, scheme) => roots.push(scheme.body()),
                Step::Failed(_) => {}
            }
        }
        let mut printer = Printer::new(self.types, &roots);
        let mut rows = Vec::new();
        for line in lines {
            let (expression, ty, subject) = match &line.step {
                Step::Typed(subject, types) => {
                    let name = |binder| format!("{} : ", self.binder(binder));
                    let types = types.iter().map(|(binder, ty)| {
                        binder.map(name).unwrap_or_default() + &printer.ty(*ty)
                    });
                    (self.subject(*subject), types.collect::<Vec<_>>().join("\n"), Some(*subject))
                }
                Step::Generalized(binder, scheme) => {
                    (format!("generalise {}", self.binder(*binder)), printer.scheme(scheme), None)
                }
                Step::Failed(subject) => (self.subject(*subject), String::new(), Some(*subject)),
            };
            let unified = line.unified.iter().map(|((left, right), unifier)| match unifier {
                None => format!("{} fails", printer.equation(*left, *right)),
                Some(_) => printer.equation(*left, *right),
            });
            let non_generic: Vec<String> =
                line.non_generic.iter().map(|var| printer.ty(*var)).collect();
            rows.push(Row {
                cells: vec![
                    expression,
                    ty,
                    unified.collect::<Vec<_>>().join("\n"),
                    non_generic.join(", "),
                ],
                place: subject.and_then(|subject| self.place(subject)),
            });
        }
        let columns = [
            ("Expression", Column::Formula),
            ("Type", Column::Formula),
            ("Unify", Column::Formula),
            ("Non-generic", Column::Formula),
        ];
        self.document.table(&columns, rows);
        definitions(self.document, &printer);
    }
}
