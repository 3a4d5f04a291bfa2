//! A course's rules as a figure, like Figure 22-1. It has the rules that typed some given programs.

mod binding;
mod rows;

use indexmap::IndexMap;

use crate::course::{Course, STEPS};
use crate::document::{Block, Column, Document, Judgement, Row, Tree, math};
use crate::generate::RuleTable;
use crate::infer::Working;
use crate::term::Program;
use crate::types::Types;

/// A rule over metavariables. It concludes `Γ ⊢ term : ty | C`, where C is the premises' sets with
/// `adds`.
#[derive(Clone, Debug, Default)]
pub struct RuleSchema {
    pub name: String,
    /// Judgements, without their constraint sets.
    pub premises: Vec<String>,
    /// What else must hold.
    pub conditions: Vec<String>,
    pub fresh: Vec<String>,
    pub term: String,
    pub ty: String,
    /// The constraints that the rule adds to those of its premises.
    pub adds: Vec<String>,
    /// What the conditions use that the figure must explain.
    pub abbreviation: Option<Abbreviation>,
}

/// Notation in a rule's conditions that the book does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abbreviation {
    /// `gen(T, Γ)`
    Generalization,
    /// `vars(p)`
    PatternVariables,
    /// `Δ ⊢ p : D Y₁…Yₙ`
    ConstructorFields,
}

/// The distinct rules that have been collected so far.
#[derive(Debug, Default)]
pub struct Figure {
    /// Each rule by its name and term, with its rank in the book's order.
    rules: IndexMap<(String, String), (usize, RuleSchema, Judgement)>,
}

impl Figure {
    /// Adds the rules that a statement's constraints came from.
    pub fn add(
        &mut self,
        types: &mut Types,
        table: &RuleTable,
        program: &Program,
        working: &Working,
    ) {
        let Some(generated) = &working.generated else { return };
        let has_schemes = !generated.record.generalized.is_empty()
            || working.globals.iter().any(|(_, global)| !global.scheme.variables().is_empty());
        for (&(rule, _), application) in &generated.record.rules {
            let schema = match application {
                Some(application) => Some(rows::schema(types, table, program, application)),
                None => binding::schema(types, table, rule, has_schemes),
            };
            let Some(schema) = schema else { continue };
            let key = (schema.name.clone(), schema.term.clone());
            // CT-Var has a form for schemes, with fresh variables, which replaces its plain form.
            if self
                .rules
                .get(&key)
                .is_none_or(|(_, known, _)| known.fresh.len() < schema.fresh.len())
            {
                let judgement = schema.judgement(types.course());
                self.rules
                    .insert(key, (binding::rank(rule, application.as_ref()), schema, judgement));
            }
        }
        self.rules.sort_by_key(|_, (rank, ..)| *rank);
    }

    /// The rules, in the book's order.
    pub fn schemas(&self) -> impl Iterator<Item = &RuleSchema> {
        self.rules.values().map(|(_, schema, _)| schema)
    }

    /// Sentences that explain the rules' abbreviations.
    pub fn remarks(&self, course: &Course) -> Vec<String> {
        let uses = |abbreviation: Abbreviation| {
            self.schemas().any(|schema| schema.abbreviation == Some(abbreviation))
        };
        let [generalized, t, context, vars, p, fields, d] =
            ["gen(T, Γ)", "T", "Γ", "vars(p)", "p", "Δᵢ", "D"].map(math);
        let remarks = [
            (
                uses(Abbreviation::Generalization),
                format!(
                    "{generalized} quantifies the variables of {t} that are not free in {context}."
                ),
            ),
            (
                uses(Abbreviation::PatternVariables),
                format!("{vars} gives each variable of the pattern {p} a fresh type."),
            ),
            (
                uses(Abbreviation::ConstructorFields),
                format!(
                    "{fields} gives the variables of a pattern the types of its constructor's \
                     fields in the data type {d}. A nested pattern is typed as a term instead."
                ),
            ),
            (
                course.generation.fresh_result,
                "The result of a defined function has a fresh variable, equated with the type of \
                 its body."
                    .to_owned(),
            ),
        ];
        remarks.into_iter().filter_map(|(applies, remark)| applies.then_some(remark)).collect()
    }

    /// The rules as inferences, if there are any.
    pub fn block(&self) -> Option<Block> {
        let nodes: Vec<Judgement> =
            self.rules.values().map(|(.., judgement)| judgement.clone()).collect();
        let roots: Vec<usize> = (0..nodes.len()).collect();
        (!nodes.is_empty())
            .then(|| Block::Tree(Tree { nodes, roots, is_figure: true, ..Tree::default() }))
    }
}

impl RuleSchema {
    /// The rule as an inference. Its premises are plain lines above the bar, since nothing derives
    /// them.
    fn judgement(&self, course: &Course) -> Judgement {
        /// A conclusion longer than this calls its constraint set C', and defines that above the
        /// bar.
        const INLINE: usize = 52;
        /// Characters above the bar, on one line.
        const LINE: usize = 64;
        const BETWEEN: &str = "   ";
        let given = course.names.given();
        let sets: Vec<String> = match self.premises.len() {
            1 => vec!["C".to_owned()],
            count => (1..=count).map(|number| format!("C{number}")).collect(),
        };
        let premises: Vec<String> = self
            .premises
            .iter()
            .zip(&sets)
            .map(|(premise, set)| format!("{premise} {given} {set}"))
            .collect();
        let own = (!self.adds.is_empty() || sets.is_empty())
            .then(|| format!("{{{}}}", self.adds.join(", ")));
        let mut union = sets.into_iter().chain(own).collect::<Vec<_>>().join(" ∪ ");
        let mut sides = self.conditions.clone();
        sides.extend((!self.fresh.is_empty()).then(|| format!("{} fresh", self.fresh.join(", "))));
        let length = |texts: &[&String]| {
            texts.iter().map(|text| text.chars().count() + BETWEEN.len()).sum::<usize>()
        };
        if length(&[&self.term, &self.ty, &union]) > INLINE && !self.adds.is_empty() {
            sides.push(format!("C' = {}", std::mem::replace(&mut union, "C'".to_owned())));
        }
        let mut lines = [premises, sides].concat();
        lines.dedup_by(|next, line| {
            let fits = length(&[line, next]) <= LINE;
            line.extend([BETWEEN, next].into_iter().filter(|_| fits));
            fits
        });

        Judgement {
            rule: self.name.clone(),
            context: "Γ".to_owned(),
            subject: format!("{} : {} {given} {union}", self.term, self.ty),
            conditions: lines,
            ..Judgement::default()
        }
    }
}

/// Adds a table of the rules of unification, as the course has them.
pub fn unification(document: &mut Document, course: &Course) {
    let (variant, equals) = (course.unification, course.names.equals());
    let equation = |left: &str, right: &str| math(format!("{left} {equals} {right}"));
    let (x, t) = (math("X"), math("T"));
    let either = if variant.orient {
        equation("X", "T")
    } else {
        format!("{} or {}", equation("X", "T"), equation("T", "X"))
    };
    let atom = if variant.deletes_atoms_only {
        format!(", for a variable or a base type {t}")
    } else {
        String::new()
    };
    let kept = if variant.keeps_solved { "and keep it as solved" } else { "and drop it" };
    let [delete, decompose, orient, eliminate, clash, occurs_check] = STEPS;
    let steps = [
        Some((delete, equation("T", "T") + &atom, "drop it".to_owned())),
        Some((
            eliminate,
            format!("{either}, with no {x} in {t}"),
            format!("put {t} for {x} in the others, {kept}"),
        )),
        variant.orient.then(|| {
            (
                orient,
                format!("{}, where {t} is no variable", equation("T", "X")),
                "turn it round".to_owned(),
            )
        }),
        Some((
            decompose,
            "one constructor on both sides".to_owned(),
            "equate their parts".to_owned(),
        )),
        Some((occurs_check, format!("{either}, with {x} in {t}"), "fail".to_owned())),
        Some((clash, "two different constructors".to_owned(), "fail".to_owned())),
    ];
    let row = |(name, equation, result): (&str, String, String)| {
        Row::from([course.names.step(name).to_owned(), equation, result])
    };
    let columns = [("Step", Column::Name), ("Equation", Column::Prose), ("Result", Column::Prose)];
    document.table(&columns, steps.into_iter().flatten().map(row).collect());
}
