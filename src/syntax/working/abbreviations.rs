//! Reads the contexts, types and sets in a derivation, and expands the abbreviations that its
//! writer defines for them: `Γ1 = …`, `T1 = …`, `C1 = …` and numbered equations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{DerivationText, Passage, defined};
use crate::constraint::Constraint;
use crate::document::math;
use crate::error::{Error, ErrorKind};
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::syntax::formula::{Qualified, Vocabulary, read_constraints, read_type};
use crate::syntax::normalise;
use crate::syntax::text::{first_name, outside_brackets, pieces, trimmed, unbracketed};
use crate::types::{Substitution, Type, Types};

/// Abbreviations inside each other. More are taken to be a cycle.
const DEEPEST: usize = 64;
/// Bytes in a line whose contexts are written out.
const LONGEST: usize = 1 << 16;

pub(super) fn unreadable(source: &Source, span: Span, message: impl Into<String>) -> SourceError {
    source.attach(Error::new(ErrorKind::Syntax, message).at(span, ""))
}

/// Reads the lines of one derivation.
pub(super) struct DerivationReader<'a> {
    source: &'a Source,
    pub vocabulary: &'a mut Vocabulary,
    pub types: &'a mut Types,
    /// Taken from the vocabulary, since each line is respelled as a whole.
    spellings: Vec<(String, String)>,
    definitions: FxHashMap<String, Source>,
    equations: FxHashMap<usize, &'a Passage>,
    /// The names and the numbers that a judgement has used.
    used: FxHashSet<String>,
    /// Whether `T = …` abbreviates a type. Beside constraints it is more likely one of them.
    defines_types: bool,
    // A derivation repeats most of its types and equations, so each is parsed once.
    known_types: FxHashMap<String, Qualified>,
    known_items: FxHashMap<String, Vec<Constraint>>,
}

impl<'a> DerivationReader<'a> {
    pub fn new(
        source: &'a Source,
        layout: &'a DerivationText,
        vocabulary: &'a mut Vocabulary,
        types: &'a mut Types,
    ) -> Self {
        let numbered = |passage: &'a Passage| Some((passage.line.label?.0, passage));
        let mut reader = Self {
            source,
            spellings: std::mem::take(&mut vocabulary.spellings),
            vocabulary,
            types,
            definitions: FxHashMap::default(),
            equations: layout.equations.iter().rev().filter_map(numbered).collect(),
            used: FxHashSet::default(),
            defines_types: source.text().contains("where")
                || !["| {", "⊣", "|{"].iter().any(|sign| source.text().contains(sign)),
            known_types: FxHashMap::default(),
            known_items: FxHashMap::default(),
        };
        for passage in &layout.definitions {
            let text = reader.plain(passage).unwrap_or_else(|_| passage.text(source));
            let Some((name, start)) = defined(text.text()) else { continue };
            let meaning = text.only(trimmed(text.text(), Span::new(start, text.text().len())));
            if reader.definitions.insert(name.to_owned(), meaning).is_some() {
                reader.vocabulary.notes.push(format!("{name} is defined twice; the last counts."));
            }
        }
        reader
    }

    /// The error for a set of equations that stands apart from every judgement, if there is one.
    pub fn loose_set(&self, layout: &DerivationText) -> Option<SourceError> {
        let is_loose = |passage: &&Passage| {
            let text = passage.text(self.source);
            defined(text.text()).is_some_and(|(name, start)| {
                let meaning = text.text()[start..].trim_start();
                !self.used.contains(name)
                    && meaning.starts_with('{')
                    && meaning.contains(['=', '≐'])
            })
        };
        let line = layout.definitions.iter().find(is_loose)?.line;
        let mut fault =
            unreadable(self.source, line.span, "these constraints belong to no judgement");
        fault.error = fault.error.help(
            "give each judgement its set, as in `x : A ⊢ x : B | {B = A}`, or mark this set alone as `constraints`",
        );
        Some(fault)
    }

    /// Adds a note on the lines that no judgement used, and gives the spellings back.
    pub fn finish(self, layout: &DerivationText) {
        let is_unused = |passage: &&Passage| {
            let text = self.plain(passage).unwrap_or_else(|_| passage.text(self.source));
            let name = defined(text.text()).map(|(name, _)| name.to_owned());
            let number = passage.line.label.map(|(number, _)| number.to_string());
            !number.into_iter().chain(name).any(|own| self.used.contains(&own))
        };
        let unused = layout
            .definitions
            .iter()
            .chain(&layout.equations)
            .filter(is_unused)
            .chain(&layout.remarks);
        let numbers: Vec<String> = unused.take(12).map(|own| own.line.number.to_string()).collect();
        if !numbers.is_empty() {
            self.vocabulary.notes.push(format!(
                "These lines are not marked, since no judgement uses them: {}.",
                numbers.join(", ")
            ));
        }
        self.vocabulary.spellings = self.spellings;
    }

    /// The passage on one line, without LaTeX, and in tyrecon's own spellings.
    pub fn plain(&self, passage: &Passage) -> Result<Source, SourceError> {
        normalise::terms(&passage.text(self.source), self.types.notation(), &self.spellings)
    }

    /// The line with each context's name replaced by what it stands for.
    pub fn with_contexts(&mut self, mut text: Source) -> Result<Source, SourceError> {
        for _ in 0..DEEPEST {
            let line = text.text();
            let end = line.find('⊢').or(line.find("|-")).filter(|_| !self.definitions.is_empty());
            let named = |piece: Span| {
                let name = first_name(text.slice(piece));
                let is_entry = text.slice(piece)[name.len()..].trim_start().starts_with(':');
                let meaning = self.definitions.get(name).filter(|_| !is_entry)?;
                self.used.insert(name.to_owned());
                Some((Span::new(piece.start(), piece.start() + name.len()), meaning.text()))
            };
            let before = Span::new(0, end.unwrap_or(0));
            let mut edits: Vec<_> =
                pieces(line, before, &[',', ';', '∪']).into_iter().filter_map(named).collect();
            // Once its name is gone, `Γ + {x : T}` must still be read as extending Γ.
            if edits
                .first()
                .is_some_and(|(name, _)| line[name.end()..].trim_start().starts_with('+'))
            {
                let sums = outside_brackets(line, before).filter(|(_, c)| *c == '+');
                edits.extend(sums.map(|(at, _)| (Span::new(at, at + 1), ",")));
                edits.sort_unstable();
            }
            if edits.is_empty() {
                return Ok(text);
            } else if line.len() > LONGEST {
                break;
            }
            text = text.rewritten(edits);
        }
        Err(unreadable(&text, Span::new(0, 1), "this context is defined in terms of itself"))
    }

    /// Reads a type, and expands its abbreviations.
    pub fn ty(&mut self, text: &Source, span: Span) -> Result<Qualified, SourceError> {
        if let Some(known) = self.known_types.get(text.slice(span)) {
            return Ok(known.clone());
        }
        // A failed reading must leave no note.
        let notes = self.vocabulary.notes.len();
        let read = read_type(&text.only(span), self.vocabulary, self.types);
        let mut read = read.inspect_err(|_| self.vocabulary.notes.truncate(notes))?;
        read.ty = self.unabbreviated(read.ty)?;
        self.known_types.insert(text.slice(span).to_owned(), read.clone());
        Ok(read)
    }

    /// The type with each name that the answer defines replaced by what it stands for.
    fn unabbreviated(&mut self, mut ty: Type) -> Result<Type, SourceError> {
        let mut last = None;
        for _ in 0..DEEPEST {
            let mut meanings = Substitution::default();
            for var in self
                .types
                .variables(&[ty])
                .into_iter()
                .filter(|_| self.defines_types && !self.definitions.is_empty())
            {
                if let Some(meaning) = self.definitions.get(&self.types.show(var)) {
                    meanings.bind(var, read_type(meaning, self.vocabulary, self.types)?.ty);
                    last = Some(meaning.clone());
                    if self.used.insert(self.types.show(var)) {
                        let [name, meaning] = [&self.types.show(var), meaning.text()].map(math);
                        self.vocabulary
                            .notes
                            .push(format!("{name} was read as short for {meaning}."));
                    }
                }
            }
            if meanings.is_empty() {
                return Ok(ty);
            }
            ty = meanings.apply(self.types, ty);
        }
        let text = last.unwrap_or_else(|| self.source.clone());
        Err(unreadable(
            &text,
            Span::new(0, text.text().len()),
            "this type is defined in terms of itself",
        ))
    }

    /// Reads a union of sets, without repeats. `depth` counts the abbreviations being expanded.
    pub fn set(
        &mut self,
        text: &Source,
        span: Span,
        depth: usize,
    ) -> Result<Vec<Constraint>, SourceError> {
        let span = trimmed(text.text(), span);
        if span.start() == span.end() || depth > DEEPEST {
            let message = "expected a set of equations, or `{}` for the empty one";
            return Err(unreadable(text, span, message));
        }
        let mut all = Vec::new();
        for part in pieces(text.text(), span, &['∪']) {
            let is_braced = text.slice(part).starts_with('{');
            let inside = unbracketed(text.text(), part).filter(|_| is_braced).unwrap_or(part);
            let items = pieces(text.text(), inside, &[',']);
            let read: Result<Vec<_>, _> =
                items.into_iter().map(|item| self.item(text, item, depth)).collect();
            match read {
                Ok(read) => all.extend(read.into_iter().flatten()),
                // A comma may be inside angle brackets.
                Err(failed) => all.extend(self.equations(text, part).map_err(|_| failed)?),
            }
        }
        let mut seen = FxHashSet::default();
        all.retain(|constraint| seen.insert(*constraint));
        Ok(all)
    }

    /// One member of a set: an equation, a range of numbered equations, or the name of a set.
    pub fn item(
        &mut self,
        text: &Source,
        span: Span,
        depth: usize,
    ) -> Result<Vec<Constraint>, SourceError> {
        let item = text.slice(span);
        if let Some(known) = self.known_items.get(item) {
            return Ok(known.clone());
        }
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        let number = |text: &str| text.trim_matches([' ', '(', ')']).parse::<usize>().ok();
        let read = if item.is_empty() {
            Vec::new()
        } else if let Some(meaning) = self.definitions.get(item).cloned() {
            self.used.insert(item.to_owned());
            self.set(&meaning, Span::new(0, meaning.text().len()), depth + 1)?
        } else if let Some((first, last)) = number(first).zip(number(last)) {
            let mut all = Vec::new();
            for number in first..=last.max(first) {
                let missing =
                    || unreadable(text, span, format!("no equation has the number ({number})"));
                let own = self.plain(self.equations.get(&number).ok_or_else(missing)?)?;
                self.used.insert(number.to_string());
                // In tyrecon's table, the rule and the subterm follow.
                let sign = own.text().find(['=', ':', '≐']).unwrap_or(0);
                let end = own.text()[sign..].find("  ").map_or(own.text().len(), |gap| sign + gap);
                all.extend(self.equations(&own, Span::new(0, end))?);
            }
            all
        } else {
            self.equations(text, span)?
        };
        self.known_items.insert(item.to_owned(), read.clone());
        Ok(read)
    }

    fn equations(&mut self, text: &Source, span: Span) -> Result<Vec<Constraint>, SourceError> {
        let set = read_constraints(&text.only(span), self.vocabulary, self.types)?;
        if set.ty.is_some() {
            return Err(unreadable(text, span, "expected equations, but this has a type too"));
        }
        let mut all = Vec::new();
        for (left, right) in set.equations {
            all.push(Constraint::Equal((self.unabbreviated(left)?, self.unabbreviated(right)?)));
        }
        all.extend(set.predicates.into_iter().map(Constraint::Class));
        Ok(all)
    }
}
