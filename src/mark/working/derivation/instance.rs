//! Builds the instance of a rule that has the student's own premises in its holes.
//!
//! Where a premise has no line, the rule for that premise is put in its place. So a missing leaf, a
//! skipped step and an operator that is typed directly all leave one rule to check.

use super::DerivationChecker;
use super::contexts::LocalContext;
use super::key::CandidateRule;
use crate::constraint::{Constraint, Rule, Subject};
use crate::generate::{Bound, SchemaPremise};
use crate::types::{Substitution, Symbol, Type, Types, Var, match_types};

/// A name that a rule adds to the context of a premise.
#[derive(Clone, Debug)]
pub struct NewBinding {
    pub name: Symbol,
    pub ty: Type,
    /// Some if the type is to be generalised.
    pub general: Option<ToGeneralise>,
    /// Whether it is a name within its own definition, which need not list it unless it uses it.
    pub is_recursive: bool,
}

/// The constraints that are solved before a binding's type is generalised.
#[derive(Clone, Debug)]
pub struct ToGeneralise {
    /// The sets of this many of the instance's first premises are among them.
    pub premises: usize,
    pub adds: Vec<Constraint>,
    /// If the value restriction applies, the type of the whole term that is no value.
    pub restricted: Option<Type>,
    /// Whether the name may as well keep its one type, as a pattern's variable may.
    pub is_optional: bool,
}

/// A premise that has a line.
#[derive(Clone, Debug)]
pub struct Premise {
    pub line: usize,
    pub subject: Subject,
    pub binds: Vec<NewBinding>,
    /// Whether it types a copy, which may be in the context of its definition.
    pub is_copy: bool,
}

/// A rule applied to an answer's lines. Its anonymous variables are metavariables, still to be
/// chosen. All the others are the student's.
#[derive(Clone, Debug, Default)]
pub struct RuleInstance {
    pub ty: Type,
    pub adds: Vec<Constraint>,
    /// The variables that must be fresh.
    pub fresh: Vec<Type>,
    /// A metavariable for each variable that the answer may fix, and that no line has fixed yet.
    pub unknowns: Substitution,
    /// The type of each premise so far, with those of the steps that have no line.
    pub holes: Substitution,
    pub premise_lines: Vec<Premise>,
    /// The lines that no premise has taken.
    pub unused: Vec<usize>,
    /// The first premise that has no line.
    pub missing: Option<Subject>,
    /// How many lines are lacking in all.
    pub lacking: usize,
    /// Whether a step between the line and its premises has no line.
    pub skips: bool,
    /// Whether it is weaker than the rules, since it needs a scheme that no line gives.
    pub is_approximate: bool,
    /// A name that it looks up, and that the context does not have.
    pub unbound: Option<Symbol>,
    /// Whether lines are given to subterms from left to right. Otherwise the rule's own premises
    /// choose first.
    pub is_in_order: bool,
}

/// The position of a premise in a rule: its context, and the names bound on the way to it.
#[derive(Clone, Copy)]
pub struct PremisePosition<'a> {
    pub context: &'a LocalContext,
    pub binds: &'a [NewBinding],
    pub is_copy: bool,
    pub in_pattern: bool,
}

/// Whether a variable is a rule's, still to be chosen, and not the student's.
pub fn is_metavariable(types: &Types, var: Type) -> bool {
    matches!(types.as_var(var), Some(Var::Anonymous(_)))
}

/// Extends `chosen` by the metavariables that make each pair's first type its second. The student's
/// variables stay as they are.
pub fn match_metavariables(
    types: &mut Types,
    chosen: &Substitution,
    pairs: &[(Type, Type)],
) -> Option<Substitution> {
    let (patterns, targets): (Vec<Type>, Vec<Type>) = pairs.iter().copied().unzip();
    let patterns = chosen.apply_all(types, &patterns);
    let pairs: Vec<_> =
        patterns.into_iter().zip(targets).filter(|(s, t)| s != t || types.is_var(*s)).collect();
    let found = match_types(types, &pairs).ok()?;
    let mut all = chosen.clone();
    for (var, ty) in found.iter() {
        if is_metavariable(types, var) {
            all.bind(var, ty);
        } else if var != ty {
            return None;
        }
    }
    Some(all)
}

impl<'k> DerivationChecker<'k> {
    /// The rules that could conclude about a subterm. For a name that is either Copy or the lookup,
    /// but never both.
    pub(super) fn applicable(
        &self,
        subject: Subject,
        place: PremisePosition<'_>,
        unused: &[usize],
    ) -> impl Iterator<Item = &'k CandidateRule> + use<'k> {
        let all = self.key.candidates(subject);
        let name = all.iter().find_map(|own| own.schema.lookup).map(|(name, _)| name);
        let is_known = name.is_some_and(|name| {
            place.binds.iter().any(|own| own.name == name) || place.context.get(name).is_some()
        });
        let is_copied = all.iter().filter(|own| own.schema.rule == Rule::Copy).any(|copy| {
            let mut wanted = copy.schema.premises.iter().map(|need| need.subject);
            let is_typed =
                wanted.any(|value| unused.iter().any(|line| self.is_about(*line, value)));
            is_typed || !is_known && (copy.is_own && self.has_sets || name.is_none())
        });
        all.iter().filter(move |own| (own.schema.rule == Rule::Copy) == is_copied)
    }

    /// Adds a use of a rule to the instance, and returns its type.
    pub(super) fn expand(
        &mut self,
        into: &mut RuleInstance,
        rule: &CandidateRule,
        place: PremisePosition<'_>,
    ) -> Type {
        let (schema, mut meaning) = (&rule.schema, self.renamed(into, &rule.variables));
        let mut taken: Vec<Option<usize>> = Vec::new();
        for (index, need) in schema.premises.iter().enumerate() {
            // The lines for the parts of an earlier premise come first, and may be about the same text.
            let (later, is_last) = (&schema.premises[index + 1..], taken.contains(&None));
            taken.push(if into.is_in_order {
                None
            } else {
                self.take(into, need.subject, later, is_last)
            });
        }
        if let Some((name, hole)) = schema.lookup {
            meaning.bind(hole, self.look_up(into, name, place));
        }
        for (need, line) in schema.premises.iter().zip(taken) {
            let mut binds = place.binds.to_vec();
            for (name, bound) in &need.binds {
                let (ty, general) = match *bound {
                    Bound::Mono(ty) => (ty, None),
                    Bound::Generalised { ty, adds, restricted } => {
                        let own = schema.adds[..adds]
                            .iter()
                            .map(|(own, _)| own.under(&meaning, self.types));
                        let adds = into.adds.iter().copied().chain(own).collect();
                        let is_optional = schema.rule == Rule::Match;
                        (
                            ty,
                            Some(ToGeneralise {
                                premises: into.premise_lines.len(),
                                adds,
                                restricted: restricted
                                    .map(|whole| into.holes.apply(self.types, whole)),
                                is_optional,
                            }),
                        )
                    }
                };
                binds.push(NewBinding {
                    name: *name,
                    ty: meaning.apply(self.types, ty),
                    general,
                    is_recursive: schema.rule == Rule::LetRec,
                });
            }
            let is_copy = place.is_copy || schema.rule == Rule::Copy;
            let ty =
                self.premise(into, need, line, PremisePosition { binds: &binds, is_copy, ..place });
            let is_scheme = line.is_some_and(|line| !self.judgement(line).ty.quantified.is_empty());
            into.skips |=
                is_scheme && !matches!(schema.rule, Rule::LetGen | Rule::Let | Rule::Match);
            for (hole, ty) in match_types(self.types, &[(need.hole, ty)]).unwrap_or_default().iter()
            {
                meaning.bind(hole, ty);
                into.holes.bind(hole, ty);
            }
        }
        into.adds.extend(schema.adds.iter().map(|(own, _)| own.under(&meaning, self.types)));
        meaning.apply(self.types, schema.ty)
    }

    /// Replaces a rule's variables by new metavariables, and records those that must be fresh.
    pub(super) fn renamed(&mut self, into: &mut RuleInstance, variables: &[Type]) -> Substitution {
        let mut meaning = Substitution::default();
        for &var in variables {
            let image = match self.types.as_var(var) {
                Some(Var::Fresh(_)) => {
                    into.fresh.push(self.types.anonymous());
                    into.fresh[into.fresh.len() - 1]
                }
                Some(Var::Anonymous(_)) => self.types.anonymous(),
                _ if self.has_sets => var,
                _ => self.unknown(into, var),
            };
            meaning.bind(var, image);
        }
        meaning
    }

    /// What an earlier line has made of a variable, or else a new one for this line to choose.
    fn unknown(&mut self, into: &mut RuleInstance, var: Type) -> Type {
        self.unknowns.get(var).or(into.unknowns.get(var)).unwrap_or_else(|| {
            let open = self.types.anonymous();
            into.unknowns.bind(var, open);
            open
        })
    }

    /// Removes and returns the first, or the last, unused line about a subterm that the `later`
    /// premises can spare.
    fn take(
        &self,
        from: &mut RuleInstance,
        subject: Subject,
        later: &[SchemaPremise],
        is_last: bool,
    ) -> Option<usize> {
        // A group's line is about its name, as a use of the name is. Only the group has a definition above it.
        let has_definition = |line: usize| {
            let above = std::iter::successors(Some(line), |at| self.premises[*at].first().copied());
            above.take(self.lines.len()).any(|at| !self.is_about(at, subject))
        };
        let fits = |line: &usize| {
            self.is_about(*line, subject)
                && (matches!(subject, Subject::Term(_)) || has_definition(*line))
        };
        let places: Vec<usize> =
            (0..from.unused.len()).filter(|at| fits(&from.unused[*at])).collect();
        let first = from.unused[*places.first()?];
        let needs_it = |need: &&SchemaPremise| {
            !self.key.patterns.contains(&need.subject) && self.is_about(first, need.subject)
        };
        let spare = places.len().saturating_sub(later.iter().filter(needs_it).count());
        // A pattern needs no line, so it must not take that of a body with the same text.
        if spare == 0 && self.key.patterns.contains(&subject) {
            return None;
        }
        let at = places[if is_last { spare.saturating_sub(1) } else { 0 }];
        Some(from.unused.remove(at))
    }

    /// The type of a premise: its line's, or else what its own rule gives.
    pub(super) fn premise(
        &mut self,
        into: &mut RuleInstance,
        need: &SchemaPremise,
        line: Option<usize>,
        place: PremisePosition<'_>,
    ) -> Type {
        let subject = need.subject;
        if let Some(line) = line.or_else(|| self.take(into, subject, &[], false)) {
            into.premise_lines.push(Premise {
                line,
                subject,
                binds: place.binds.to_vec(),
                is_copy: place.is_copy,
            });
            let scheme = self.scheme(&self.judgement(line).ty);
            return scheme.instantiate(self.types, Types::anonymous).0;
        }
        let place = PremisePosition {
            in_pattern: place.in_pattern || self.key.patterns.contains(&subject),
            ..place
        };
        let Some(rule) = self.applicable(subject, place, &into.unused).next() else {
            into.is_approximate = true;
            return self.types.anonymous();
        };
        let (premise_lines, missing) = (into.premise_lines.len(), into.missing);
        let ty = self.expand(into, rule, place);
        let is_copy = rule.schema.rule == Rule::Copy;
        if !(place.in_pattern || is_copy || self.key.implied.contains(&subject)) {
            into.lacking += 1;
            if into.premise_lines.len() > premise_lines {
                into.skips = true;
            } else {
                into.missing = missing.or(Some(subject));
            }
        }
        ty
    }

    /// The type that CT-Var gives a name here.
    fn look_up(
        &mut self,
        into: &mut RuleInstance,
        name: Symbol,
        place: PremisePosition<'_>,
    ) -> Type {
        match (place.binds.iter().rfind(|own| own.name == name), place.context.get(name)) {
            (Some(NewBinding { ty, general: None, .. }), _) => *ty,
            (None, Some(entry)) => {
                let (ty, classes) = entry.scheme.instantiate(self.types, |types| {
                    let var = types.anonymous();
                    into.fresh.push(var);
                    var
                });
                into.adds.extend(classes.into_iter().map(Constraint::Class));
                let said: Substitution =
                    entry.open.iter().map(|var| (*var, self.unknown(into, *var))).collect();
                let ty = said.apply(self.types, ty);
                place.context.solved.apply(self.types, ty)
            }
            (pending, _) => {
                into.is_approximate = true;
                if pending.is_none() && !place.context.is_partial {
                    into.unbound = into.unbound.or(Some(name));
                }
                self.types.anonymous()
            }
        }
    }
}
