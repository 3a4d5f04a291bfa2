//! Runs statements through grouping, generation and solving, and keeps Γ between them.

mod course;
mod data;
mod fixes;
mod hidden;
mod library;
mod naming;
mod outcome;
mod outline;
mod overloading;
mod preludes;
mod problem;
mod variance;
mod weak;

use std::cell::OnceCell;
use std::rc::Rc;

pub use crate::generate::Generated;
pub use crate::methods::{Diagnosis, RunOptions, Working};
pub use course::{configure, course_session};
pub use outcome::{Name, Outcome, ResultLine, Typing};
pub use outline::{LetrecGroups, letrecs, unbound_names};

use self::library::Library;
use self::problem::Typer;
use crate::blame::Finding;
use crate::context::{Context, Provenance};
use crate::course_rules::{self, Rules};
use crate::error::{Error, ErrorKind};
use crate::groups::Restriction;
use crate::groups::plan::{self, PlanItem};
use crate::notation::{Notation, ValueRestriction};
use crate::options::{Grouping, Options, Prelude};
use crate::solve::Classes;
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::syntax::{self, Author, Scope};
use crate::term::{Program, Statement, StatementKind};
use crate::types::{Con, Types};

/// Γ and the declarations so far, in one notation.
#[derive(Clone, Debug)]
pub struct Session {
    pub types: Types,
    pub scope: Scope,
    pub context: Context,
    pub classes: Classes,
    pub options: Options,
    pub rules: Rc<Rules>,
    library: Rc<Library>,
    /// Whether a statement has mentioned a reference, which turns on `tapl`'s value restriction.
    has_references: bool,
    /// The scope in which the last text was read, so that an edit to it can be read there too.
    scope_before: Option<Rc<Scope>>,
}

impl Session {
    /// A session with its prelude and the options' assumptions.
    pub fn new(notation: Notation, options: &Options) -> Result<Self, SourceError> {
        let mut session = Self::with_built_ins(notation, options)?;
        session.assume()?;
        Ok(session)
    }

    /// Adds the course, and the user's own prelude and assumptions.
    pub fn assume(&mut self) -> Result<(), SourceError> {
        self.load_assumptions()?;
        self.rules = Rc::new(Rules::new(self)?);
        Ok(())
    }

    fn load_assumptions(&mut self) -> Result<(), SourceError> {
        course_rules::rename_types(self)?;
        if let Prelude::Text { name, text } = self.options.prelude.clone() {
            let program = self.read(&Source::new(&name, &text))?;
            self.load(&program, Provenance::Assumed)?;
        }
        let (course, notation) = (self.options.course.clone(), self.notation());
        for (_, text) in
            course.assumptions.iter().filter(|(own, _)| own.is_none_or(|own| own == notation))
        {
            self.assumption(&text.source(), Provenance::Prelude)
                .map_err(|fault| course.moved(text, fault))?;
        }
        let own = self.options.assume.clone();
        own.iter().try_for_each(|text| {
            self.assumption(&Source::new("<--assume>", text), Provenance::Assumed)
        })
    }

    fn assumption(&mut self, source: &Source, provenance: Provenance) -> Result<(), SourceError> {
        let keyword = self.notation().description().value_keyword;
        let needs_val = !keyword.is_empty()
            && source.text().split_once(':').is_some_and(|(name, _)| {
                name.trim_start().starts_with('(') || name.split_whitespace().count() == 1
            });
        let program =
            self.read(&source.rewritten(needs_val.then_some((Default::default(), keyword))))?;
        let is_term = |statement: &&Statement| matches!(statement.kind, StatementKind::Term(_));
        if let Some(term) = program.statements.iter().find(is_term) {
            let error = Error::new(ErrorKind::Syntax, "this is a term, not an assumption")
                .at(term.span, "expected a name and its type");
            return Err(program.source.attach(error));
        }
        self.load(&program, provenance)
    }

    /// Runs a program that is part of the setting, so that an error in it stops everything.
    fn load(&mut self, program: &Program, provenance: Provenance) -> Result<(), SourceError> {
        let failed = self
            .run_as(program, RunOptions::default(), provenance)
            .0
            .into_iter()
            .find_map(|outcome| outcome.result.err());
        failed.map_or(Ok(()), |error| Err(program.source.attach(error.into_input())))
    }

    pub fn notation(&self) -> Notation {
        self.types.notation()
    }

    /// Reads more text in this session's notation.
    pub fn read(&mut self, source: &Source) -> Result<Program, SourceError> {
        self.read_as(source, self.options.keep_going)
    }

    /// As [`Self::read`], whatever the options say of going on past what cannot be read.
    pub fn read_as(&mut self, source: &Source, keep_going: bool) -> Result<Program, SourceError> {
        self.load_modules(source)?;
        let options = Options { keep_going, ..self.options.clone() };
        // Text that cannot be read declares nothing.
        let mut scope = self.scope.clone();
        let program = syntax::read(source, Author::User, &options, &mut scope, &mut self.types)?;
        self.scope_before = Some(Rc::new(std::mem::replace(&mut self.scope, scope)));
        Ok(program)
    }

    /// Types a program's statements. There is an outcome, in source order, for each term and
    /// definition, and for each declaration that is wrong.
    pub fn run(&mut self, program: &Program, run_options: RunOptions) -> Vec<Outcome> {
        self.mark_hidden_types();
        let start = (run_options.diagnosis == Diagnosis::Suspects).then(|| fixes::Start::of(self));
        let (mut outcomes, findings) = self.run_as(program, run_options, Provenance::Assumed);
        if let Some(start) = start {
            self.add_suspects(&start, program, &mut outcomes, findings);
        }
        self.resolve_weak_variables(program, &mut outcomes);
        self.unmark_types_of_the_past(program, &outcomes);
        outcomes
    }

    fn run_as(
        &mut self,
        program: &Program,
        run_options: RunOptions,
        provenance: Provenance,
    ) -> (Vec<Outcome>, Vec<(Span, Finding)>) {
        let mut outcomes = self.declare_classes(program);
        let plan = plan::Plan::new(program, &self.types, self.grouping());
        let last =
            plan.steps().filter_map(|step| step.reported_span()).max_by_key(|span| span.end());
        let steps = OnceCell::new();
        let mut typer = Typer::new(program, self, &steps);
        let mut first_local = 0;
        for step in plan.steps() {
            match step {
                PlanItem::Declare(Statement { kind: StatementKind::BeginLocal, .. }) => {
                    (self.classes.postpones_defaults, first_local) = (true, outcomes.len());
                }
                PlanItem::Declare(Statement { kind: StatementKind::EndLocal, .. }) => {
                    self.settle_overloading(&mut outcomes[first_local..]);
                }
                PlanItem::Declare(statement) => {
                    outcomes.extend(self.declare(program, statement, provenance))
                }
                PlanItem::Type(job) => {
                    let run_options = if run_options.only_last && Some(job.span) != last {
                        RunOptions { diagnosis: run_options.diagnosis, ..RunOptions::default() }
                    } else {
                        run_options
                    };
                    outcomes.extend(typer.run(self, job, run_options));
                }
            }
        }
        outcomes.extend(self.check_superclasses(program));
        outcomes.sort_by_key(|outcome| outcome.span.start());
        (outcomes, typer.findings)
    }

    fn declare(
        &mut self,
        program: &Program,
        statement: &Statement,
        provenance: Provenance,
    ) -> Vec<Outcome> {
        let failed = |error: &Error| {
            Outcome::of_declaration(statement.span, error.clone().or_at(statement.span))
        };
        match &statement.kind {
            StatementKind::Assume { name, scheme, role } => {
                self.has_references |= provenance != Provenance::Prelude
                    && self.types.mentions(scheme.body(), Con::REF);
                self.context.assume(&self.types, *name, scheme.clone(), *role, provenance);
            }
            StatementKind::Module(bindings) => {
                for binding in bindings.iter().map(|binding| &program.terms[*binding]) {
                    if let (Some(signature), [binder]) = (&binding.signature, binding.binders()) {
                        let name = program.terms[*binder].name;
                        self.context.assume(
                            &self.types,
                            name,
                            (**signature).clone(),
                            crate::term::Role::Plain,
                            Provenance::Defined,
                        );
                    }
                }
            }
            StatementKind::Import(aliases) => {
                for &(name, old) in aliases {
                    self.context.alias(name, old);
                }
            }
            StatementKind::Restore(names) => {
                names.iter().for_each(|&(name, saved)| self.context.restore(name, saved));
            }
            StatementKind::Data(group) => {
                return self.declare_data(group, provenance).iter().map(failed).collect();
            }
            StatementKind::Invalid { names, error } => {
                names.iter().for_each(|name| self.context.give_up_on(&mut self.types, *name));
                return vec![failed(error)];
            }
            _ => {}
        }
        Vec::new()
    }

    pub fn grouping(&self) -> Grouping {
        let splits = self.notation().description().splits_groups;
        self.options.groups.unwrap_or(if splits { Grouping::Split } else { Grouping::Whole })
    }

    /// To an ML compiler, a bare term is a definition of `it`.
    fn restricts_terms(&self) -> bool {
        matches!(
            self.notation().description().value_restriction,
            ValueRestriction::Strict | ValueRestriction::Relaxed
        )
    }

    fn restriction(&self) -> Restriction {
        let own = self.notation().description().value_restriction;
        let by_default = match own {
            ValueRestriction::Off => false,
            ValueRestriction::WithReferences => self.has_references,
            ValueRestriction::Strict | ValueRestriction::Relaxed => true,
        };
        match (self.options.value_restriction.unwrap_or(by_default), own) {
            (false, _) => Restriction::Off,
            (true, ValueRestriction::Relaxed) => Restriction::Relaxed,
            (true, _) => Restriction::Strict,
        }
    }
}
