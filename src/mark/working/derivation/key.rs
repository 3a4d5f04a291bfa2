//! What derivations of one term are checked against: the rules for each of its subterms.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::model::Model;
use super::subjects::Subjects;
use crate::constraint::{Constraint, Origin, Reason, Rule, Subject};
use crate::error::{Error, ErrorKind};
use crate::generate::{Bound, Schema, SchemaPremise, Schemas};
use crate::infer::{RunOptions, Working};
use crate::limits;
use crate::mark::setting::ProblemSetting;
use crate::mark::statement::Statement;
use crate::source::SourceError;
use crate::term::{Builtin, Program, Target, Term, TermId};
use crate::types::{Scheme, Symbol, Type, Types, Var};

/// A rule that can conclude a judgement about one subterm.
#[derive(Clone, Debug)]
pub struct CandidateRule {
    pub schema: Schema,
    /// Whether it is the course's rule, and not one that is only accepted as equivalent.
    pub is_own: bool,
    /// The variables that it draws, its holes, and the problem's own variables in it.
    pub variables: Vec<Type>,
}

/// The rules for each subterm of a problem's term.
#[derive(Debug)]
pub struct DerivationKey {
    pub(super) statement: Statement,
    /// The judgement that the whole derivation must conclude.
    pub(super) root: SchemaPremise,
    /// The rules for each subterm, the course's first.
    pub(super) rules: FxHashMap<Subject, Vec<CandidateRule>>,
    /// What needs no line of its own: an operator, a group, and whatever only lowering made.
    pub(super) implied: FxHashSet<Subject>,
    /// The patterns. They need no line, and nor do their parts.
    pub(super) patterns: FxHashSet<Subject>,
    /// The type variables that the problem writes.
    pub(super) variables: Vec<Type>,
    /// The names that the term binds.
    pub(super) bound: FxHashSet<Symbol>,
    /// The names of Γ, with their schemes.
    pub(super) globals: FxHashMap<Symbol, Rc<Scheme>>,
    /// Whether the value restriction is OCaml's relaxed one.
    pub(super) is_relaxed: bool,
    pub(super) subjects: Subjects,
    pub(in crate::mark::working) model: Model,
}

fn refusal(message: &str, help: &str) -> Error {
    Error::new(ErrorKind::Input, format!("tyrecon cannot mark a derivation {message}")).help(help)
}

impl DerivationKey {
    /// Fails if the term's derivations cannot be marked, or are too long.
    pub(in crate::mark) fn new(
        statement: Statement,
        setting: &ProblemSetting,
        types: &mut Types,
    ) -> Result<Self, SourceError> {
        let too_long = || refusal("of more than 2,000 lines", "set a smaller term");
        let made = setting.in_session(types, |session, program| {
            let run_options = RunOptions {
                constraints: true,
                derivation: true,
                schemas: true,
                only_last: true,
                ..RunOptions::default()
            };
            let outcomes = session.run(program, run_options);
            let outcome = outcomes.into_iter().rfind(|outcome| outcome.working.is_some());
            let (span, working) = match outcome.and_then(|own| Some((own.span, own.working?))) {
                Some(found) => found,
                None => return Err(statement.principal.err().unwrap_or_else(|| too_long().into())),
            };
            let fault = |error: Error| program.source.attach(error.or_at(span));
            if working.limit.is_some()
                || working.schemas.first().is_some_and(|own| own.all.len() > limits::ANSWER_LINES)
            {
                return Err(fault(too_long()));
            }
            let mut key = Self::of_working(statement, *working, program, &mut session.types)
                .map_err(fault)?;
            for (name, global) in session.context.iter() {
                key.globals.entry(name).or_insert_with(|| Rc::clone(&global.scheme));
            }
            Ok(key)
        });
        made.unwrap_or_else(|| Err(too_long().into()))
    }

    fn of_working(
        statement: Statement,
        working: Working,
        program: &Program,
        types: &mut Types,
    ) -> Result<Self, Error> {
        let Some(own) = working.schemas.first() else {
            return Err(match &statement.principal {
                Err(fault) if fault.error.kind() == ErrorKind::Unbound => fault.error.clone(),
                _ => refusal("by iterative typing", "give `--recursion milner`"),
            });
        };
        let root = match &own.roots[..] {
            [only @ SchemaPremise { subject: Subject::Term(_), .. }] => only.clone(),
            _ => return Err(refusal("of this definition", "make it a term, as `let … in …`")),
        };
        let rules = candidates(types, &working.schemas);
        if has_signature(types, own) {
            return Err(refusal("that has a signature", "leave the signature out"));
        }
        let is_field = |(own, _): &(Constraint, Origin)| matches!(own, Constraint::Class(own) if types.as_field_constraint(*own).is_some());
        if own.all.iter().flat_map(|schema| &schema.adds).any(is_field) {
            return Err(refusal("that has a field constraint", "use a full pattern in its place"));
        }
        let needs = || rules.values().flatten().flat_map(|own| &own.schema.premises).chain([&root]);
        // Such a pattern is typed twice, through names that no answer can write.
        let is_retyped = |subject: &Subject| matches!(subject, Subject::Term(term) if program.terms.builtin(*term) == Some(Builtin::RebuiltAlias));
        let is_hidden = |name: Symbol| types.symbols.find(types.symbols.name(name)) != Some(name);
        if rules.keys().any(is_retyped)
            && needs().flat_map(|need| &need.binds).any(|(name, _)| is_hidden(*name))
        {
            return Err(refusal("of this `as` pattern", "leave the alias out"));
        }
        let (implied, patterns) = unwritten(program, rules.keys().copied());
        let subjects = Subjects::new(types, program, &rules);
        let mut variables: Vec<Type> =
            own.all.iter().flat_map(|schema| variables(types, schema)).collect();
        variables.retain(|var| matches!(types.as_var(*var), Some(Var::Named(_))));
        variables.extend(&statement.variables);
        Ok(Self {
            model: Model::new(types, program, &working, &rules),
            bound: needs().flat_map(|need| &need.binds).map(|(name, _)| *name).collect(),
            globals: working
                .globals
                .iter()
                .map(|(name, global)| (*name, Rc::clone(&global.scheme)))
                .collect(),
            is_relaxed: own.relaxed,
            variables,
            statement,
            root,
            rules,
            implied,
            patterns,
            subjects,
        })
    }

    pub(super) fn candidates(&self, subject: Subject) -> &[CandidateRule] {
        self.rules.get(&subject).map_or(&[], Vec::as_slice)
    }

    /// The statement that the derivation is for.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// Whether the rules reach the end of the term.
    pub fn has_model(&self) -> bool {
        self.model.text.is_some()
    }

    /// tyrecon's own derivation, if the rules reach the end of the term.
    pub fn model_answer(&self) -> Option<String> {
        self.model.text.clone()
    }
}

/// The variables of a rule.
fn variables(types: &Types, schema: &Schema) -> Vec<Type> {
    let mut roots = vec![schema.ty];
    for need in &schema.premises {
        roots.push(need.hole);
        roots.extend(
            need.binds.iter().map(|(_, Bound::Mono(ty) | Bound::Generalised { ty, .. })| *ty),
        );
    }
    roots.extend(schema.adds.iter().flat_map(|(constraint, _)| constraint.types()));
    types.variables(&roots)
}

/// The rules for each subterm. One from another set of rules is kept only where it gives a
/// derivation another shape.
fn candidates(types: &Types, all: &[Schemas]) -> FxHashMap<Subject, Vec<CandidateRule>> {
    let shape = |schema: &Schema| -> Vec<(Subject, usize)> {
        schema.premises.iter().map(|need| (need.subject, need.binds.len())).collect()
    };
    let mut rules: FxHashMap<Subject, Vec<CandidateRule>> = FxHashMap::default();
    for (variant, schemas) in all.iter().enumerate() {
        for schema in &schemas.all {
            let known = rules.entry(schema.subject).or_default();
            if known.iter().all(|other| shape(&other.schema) != shape(schema)) {
                // The second set differs in its rule for `let`, so only that rule counts as
                // another's.
                let is_let = matches!(schema.rule, Rule::Let | Rule::LetPoly | Rule::LetGen);
                let is_own = variant == 0 || variant == 1 && !is_let || known.is_empty();
                known.push(CandidateRule {
                    variables: variables(types, schema),
                    schema: schema.clone(),
                    is_own,
                });
            }
        }
    }
    rules
}

/// Whether the term has a signature. Its variables are rigid and are shared between rules, which no
/// schema can express.
fn has_signature(types: &Types, schemas: &Schemas) -> bool {
    let mut drawn = FxHashSet::default();
    schemas.all.iter().any(|schema| {
        let mut own = variables(types, schema).into_iter();
        schema.adds.iter().any(|(_, origin)| origin.reason == Reason::Signature)
            || own.any(|var| matches!(types.as_var(var), Some(Var::Fresh(_))) && !drawn.insert(var))
    })
}

/// The subterms that need no line of their own, and the patterns.
fn unwritten(
    program: &Program,
    subjects: impl Iterator<Item = Subject>,
) -> (FxHashSet<Subject>, FxHashSet<Subject>) {
    let terms = &program.terms;
    let (mut implied, mut patterns) = (FxHashSet::default(), Vec::<TermId>::new());
    for subject in subjects {
        let Subject::Term(term) = subject else {
            implied.insert(subject);
            continue;
        };
        implied.extend((!terms.is_written(term)).then_some(subject));
        match &terms[term] {
            Term::Op(operation) => drop(implied.insert(Subject::Term(operation.head))),
            Term::Match(cases) => patterns.extend(cases.arms.iter().flat_map(|arm| &arm.patterns)),
            Term::Let { definition, .. } => {
                patterns.extend(definition.bindings.iter().filter_map(
                    |id| match terms[*id].target {
                        Target::Pattern { pattern, .. } => Some(pattern),
                        Target::Name(_) => None,
                    },
                ));
            }
            _ => {}
        }
    }
    (implied, patterns.into_iter().map(Subject::Term).collect())
}
