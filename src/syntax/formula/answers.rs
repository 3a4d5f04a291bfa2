//! Reads types and type schemes, alone or with a substitution.

use rustc_hash::FxHashSet;

use super::FormulaText;
use super::build::TypeBuilder;
use super::postfix::{Definitions, FormulaReader, Postfix, WrittenName, WrittenType};
use super::substitutions::{Composition, read_substitution};
use super::vocabulary::Vocabulary;
use crate::document::math;
use crate::error::Error;
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::syntax::builder::incomplete;
use crate::syntax::parser::{Pair, Rule};
use crate::syntax::text::{first_name, outside_brackets};
use crate::types::{Predicate, Type, Types};

/// `∀a. Eq a => T`, where all but the type may be left out.
#[derive(Clone, Debug, Default)]
pub struct Qualified {
    pub quantified: Vec<Type>,
    pub context: Vec<Predicate>,
    pub ty: Type,
}

/// A [`Qualified`] after the first pass.
struct WrittenScheme {
    quantified: Vec<WrittenName>,
    context: Vec<(WrittenName, WrittenType)>,
    body: WrittenType,
    definitions: Definitions,
}

/// Reads a type and nothing else.
pub fn read_type(
    source: &Source,
    vocabulary: &mut Vocabulary,
    types: &mut Types,
) -> Result<Qualified, SourceError> {
    let text = FormulaText::on_one_line(source, vocabulary)?;
    text.descend(|| {
        let mut reader = FormulaReader::new(&text.source, vocabulary, types);
        let scheme = reader.scheme(reader.parse(Rule::f_whole_type)?)?;
        let postfix = reader.postfix;
        TypeBuilder::new(&postfix, vocabulary, types).scheme(&scheme)
    })
}

/// Reads two types, such that a name that is a constant in either is one in both.
pub fn read_types(
    sources: [&Source; 2],
    vocabulary: &mut Vocabulary,
    types: &mut Types,
) -> Result<[Qualified; 2], SourceError> {
    let mut first_pass = |source: &Source| -> Result<_, SourceError> {
        let text = FormulaText::on_one_line(source, vocabulary)?;
        let (scheme, postfix) =
            text.descend(|| printed_type(FormulaReader::new(&text.source, vocabulary, types)))?;
        vocabulary.conventions = vocabulary.conventions.with(postfix.conventions);
        Ok((text, scheme, postfix))
    };
    let both = [first_pass(sources[0])?, first_pass(sources[1])?];
    // Quotes make more names constants, so a text that has them goes first.
    let order =
        if both[1].2.conventions.quoted && !both[0].2.conventions.quoted { [1, 0] } else { [0, 1] };
    let mut read = [Qualified::default(), Qualified::default()];
    for index in order {
        let (text, scheme, postfix) = &both[index];
        read[index] =
            text.descend(|| TypeBuilder::new(postfix, vocabulary, types).scheme(scheme))?;
    }
    Ok(read)
}

/// Reads `(σ, T)`.
pub fn read_solution(
    source: &Source,
    vocabulary: &mut Vocabulary,
    types: &mut Types,
) -> Result<(Composition, Qualified), SourceError> {
    let text = FormulaText::new(source, vocabulary)?;
    text.descend(|| {
        let mut reader = FormulaReader::new(&text.source, vocabulary, types);
        let mut parts = reader.parse(Rule::f_whole_solution)?;
        if let Some(label) = parts.peek().filter(|part| part.as_rule() == Rule::f_label) {
            reader.label(&label);
            parts.next();
        }
        let factors = reader.composition(parts.next().ok_or_else(incomplete)?)?;
        let scheme = reader.scheme(parts)?;
        let postfix = reader.postfix;
        let mut builder = TypeBuilder::new(&postfix, vocabulary, types);
        builder.define(&scheme.definitions)?;
        Ok((builder.composition(&factors)?, builder.qualified(&scheme)?))
    })
}

/// Reads a substitution and a type as one text, so that they agree on which names are variables.
pub fn read_substitution_and_type(
    substitution: &Source,
    ty: &Source,
    vocabulary: &mut Vocabulary,
    types: &mut Types,
) -> Result<(Composition, Qualified), SourceError> {
    let text = FormulaText::on_one_line(ty, vocabulary)?;
    let (scheme, postfix) =
        text.descend(|| printed_type(FormulaReader::new(&text.source, vocabulary, types)))?;
    vocabulary.conventions = vocabulary.conventions.with(postfix.conventions);
    let composition = read_substitution(substitution, vocabulary, types)?;
    Ok((
        composition,
        text.descend(|| TypeBuilder::new(&postfix, vocabulary, types).scheme(&scheme))?,
    ))
}

/// The first pass over a type that is not being marked, and so may be as a compiler prints it,
/// with a name before it and a value after.
fn printed_type(mut reader: FormulaReader<'_>) -> Result<(WrittenScheme, Postfix), Error> {
    let scheme = reader.scheme(reader.parse(Rule::f_printed_type)?)?;
    Ok((scheme, reader.postfix))
}

/// Whether what stands before a type is `x : S, y :`.
fn is_context(heading: &str) -> bool {
    let is_named = heading[first_name(heading).len()..].trim_start().starts_with(':');
    is_named && outside_brackets(heading, Span::new(0, heading.len())).any(|(_, c)| c == ',')
}

impl FormulaReader<'_> {
    fn scheme<'i>(
        &mut self,
        parts: impl Iterator<Item = Pair<'i>>,
    ) -> Result<WrittenScheme, Error> {
        let (mut quantified, mut context, mut definitions) = (Vec::new(), Vec::new(), Vec::new());
        let (mut body, mut has_heading) = (None, false);
        for part in parts {
            match part.as_rule() {
                Rule::f_heading if is_context(part.as_str()) => {
                    let message = "expected one type, but this is a context with several";
                    return Err(super::unreadable(message, self.span(&part), ""));
                }
                Rule::f_heading => has_heading = true,
                Rule::f_value if !has_heading => {
                    return Err(super::unreadable(
                        "expected a type, but found an equation",
                        self.span(&part),
                        "",
                    ));
                }
                Rule::f_forall => {
                    quantified.extend(part.into_inner().map(|name| self.bound_name(&name)))
                }
                Rule::f_type => body = Some(part),
                Rule::f_implies => {
                    context.extend(self.context(body.take().ok_or_else(incomplete)?)?)
                }
                Rule::f_where => definitions = self.definitions(part)?,
                _ => {}
            }
        }
        let body = self.formula(body.ok_or_else(incomplete)?)?;
        Ok(WrittenScheme { quantified, context, body, definitions })
    }
}

impl TypeBuilder<'_> {
    fn scheme(&mut self, scheme: &WrittenScheme) -> Result<Qualified, Error> {
        self.define(&scheme.definitions)?;
        self.qualified(scheme)
    }

    fn qualified(&mut self, scheme: &WrittenScheme) -> Result<Qualified, Error> {
        let quantified: Vec<Type> =
            scheme.quantified.iter().map(|name| self.name(*name)).collect::<Result<_, _>>()?;
        let mut context = self.predicates(&scheme.context)?;
        let ty = self.ty(&scheme.body)?;
        context.extend(self.equalities(&[ty]));
        if !quantified.is_empty() {
            let used: FxHashSet<Type> = self.types.variables(&[ty]).into_iter().collect();
            if let Some(unused) = quantified.iter().find(|var| !used.contains(var)) {
                let name = math(self.types.show(*unused));
                self.vocabulary
                    .notes
                    .push(format!("The type does not use the quantified variable {name}."));
            }
        }
        Ok(Qualified { quantified, context, ty })
    }
}
