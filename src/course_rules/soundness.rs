//! A rule is accepted only if solving its equations gives exactly its construct's type.
//!
//! The rule's solutions are then the instances of that type, so it changes no principal type.

use crate::course::WrittenRule;
use crate::error::{Error, ErrorKind};
use crate::generate::{Signature, Template};
use crate::solve::unify;
use crate::types::{Predicate, Substitution, Type, Types, match_types};

/// Accepts a rule, and returns its construct's class constraints on the rule's own variables.
pub fn check(
    types: &mut Types,
    template: &Template,
    signature: &Signature,
    rule: &WrittenRule,
) -> Result<Vec<Predicate>, Error> {
    let wanted = types.arrows(&signature.parameters, signature.result);
    let claimed = types.arrows(&template.operands, template.ty);
    let Some(unifier) = unify(types, &template.adds, false)? else {
        return Err(refusal(
            types,
            rule,
            template,
            "has equations with no solution",
            None,
            (wanted, &signature.context),
        ));
    };
    let found = unifier.apply(types, claimed);
    let fault =
        match (match_types(types, &[(wanted, found)]), match_types(types, &[(found, wanted)])) {
            (Ok(renaming), Ok(_)) => {
                let moved = |predicate: &Predicate| Predicate {
                    ty: renaming.apply(types, predicate.ty),
                    ..*predicate
                };
                return Ok(signature.context.iter().map(moved).collect());
            }
            (Err(_), Ok(_)) => "allows too much",
            (Ok(_), Err(_)) => "allows too little",
            (Err(_), Err(_)) => "gives the wrong type",
        };
    Err(refusal(types, rule, template, fault, Some(found), (wanted, &signature.context)))
}

/// The error for a wrong rule. It shows the rule's term as a function of its operands, under both
/// types.
fn refusal(
    types: &mut Types,
    rule: &WrittenRule,
    template: &Template,
    fault: &str,
    found: Option<Type>,
    (wanted, context): (Type, &[Predicate]),
) -> Error {
    let parameters: Vec<String> =
        (1..=template.operands.len()).map(|number| format!("t{number}")).collect();
    let notation = types.notation();
    let term = notation.lambda(&parameters, rule.term.text().trim());
    let mut show = |ty: Type, context: &[Predicate]| {
        let variables = types.variables(&[ty]).into_iter().enumerate();
        let letters: Substitution =
            variables.map(|(index, var)| (var, types.lettered(index))).collect();
        let rename = |own: &Predicate| Predicate { ty: letters.apply(types, own.ty), ..*own };
        let context: Vec<Predicate> = context.iter().map(rename).collect();
        let ty = letters.apply(types, ty);
        types.show_qualified_briefly(&context, ty)
    };
    let by_rule = found.map_or_else(
        || "has no type".to_owned(),
        |found| format!("has the type `{}`", show(found, &[])),
    );
    Error::new(ErrorKind::Input, format!("the rule {} {fault}", rule.name.text()))
        .note(format!("by this rule, `{term}` {by_rule}"))
        .note(format!("its type in {} is `{}`", notation.name(), show(wanted, context)))
        .help("a rule changes only the working; to change the type of a name, use `assume`")
}
