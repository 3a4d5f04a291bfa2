//! Sorts a derivation's lines into judgements, numbered equations and abbreviations.

use super::labels::Justification;
use super::{Line, lines};
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::syntax::judgement::{has_turnstile, names_a_context};
use crate::syntax::text::{first_name, is_name_char, trimmed};

/// How much further than its judgement tyrecon indents an equation that a rule adds.
const CONDITION: usize = 4;

/// A judgement, an equation or a definition, which may be wrapped over several lines.
#[derive(Clone, Debug)]
pub struct Passage {
    pub line: Line,
    parts: Vec<Span>,
}

impl Passage {
    fn new(line: Line) -> Self {
        Self { line, parts: vec![line.span] }
    }

    /// Its text, on one line.
    pub fn text(&self, source: &Source) -> Source {
        let start = self.parts[0].start();
        let whole = source.only(self.parts[0].to(self.parts[self.parts.len() - 1]));
        let gap = |pair: &[Span]| (Span::new(pair[0].end() - start, pair[1].start() - start), " ");
        whole.rewritten(self.parts.windows(2).map(gap))
    }

    /// Whether it is a judgement that stops in its context or in its term, and goes on at this line.
    fn breaks_before(&self, source: &Source, next: Line) -> bool {
        let (own, after) = (self.text(source), source.slice(next.span));
        match own.text().split_once('⊢').or(own.text().split_once("|-")) {
            None => {
                let is_context = own.text().starts_with('Γ') && own.text().contains(", ");
                !has_turnstile(own.text())
                    && !own.text().contains("\\vdash")
                    && (is_context || own.text().ends_with(',') || after.starts_with(['⊢', '|']))
            }
            Some((_, term)) => {
                let is_keyword = ["then", "else", "in", "and"].contains(&first_name(after));
                let lacks_type = !term.contains(':') && next.indent > self.line.indent;
                !has_turnstile(after) && (is_keyword || lacks_type)
            }
        }
    }

    /// Whether it ends inside a set, after a `,` or a `∪`.
    fn is_unfinished(&self, source: &Source) -> bool {
        let last = source.slice(self.parts[self.parts.len() - 1]);
        let count = |sign: char| -> usize {
            self.parts.iter().map(|part| source.slice(*part).matches(sign).count()).sum()
        };
        last.ends_with([',', '∪']) && count('{') > count('}')
    }
}

/// The text of one judgement.
#[derive(Clone, Debug)]
pub struct JudgementText {
    pub passage: Passage,
    pub justification: Justification,
    /// What is written under it with no number: equations, classes, and a constant's scheme.
    pub conditions: Vec<Passage>,
}

/// A derivation's lines, by what each is.
#[derive(Debug, Default)]
pub struct DerivationText {
    pub entries: Vec<JudgementText>,
    /// `Γ1 = …`, `C1 = …` or `T1 = …`.
    pub definitions: Vec<Passage>,
    /// `(1) S = T`.
    pub equations: Vec<Passage>,
    /// Side conditions, such as `x : T ∈ Γ`, which the rules are held to anyway.
    pub remarks: Vec<Passage>,
}

/// What the last line was part of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Judgement,
    Condition,
    Definition,
    Equation,
}

/// The name in `name = …`, and where its meaning starts.
pub fn defined(text: &str) -> Option<(&str, usize)> {
    let rest = text.trim_start_matches(|c| is_name_char(c) || "\\{}".contains(c));
    let name = &text[..text.len() - rest.len()];
    let meaning =
        [":=", "=", "≔", "≡"].iter().find_map(|sign| rest.trim_start().strip_prefix(sign))?;
    (name.starts_with(|c: char| c.is_alphabetic() || c == '\\') && !meaning.starts_with('>'))
        .then_some((name, text.len() - meaning.len()))
}

fn is_heading(text: &str) -> bool {
    text.chars().all(|c| "─- ".contains(c))
        || text.split_whitespace().eq(["Line", "Judgement", "By"])
        || ["where", "where:", "Derivation:"].contains(&text)
        || text.starts_with("Equations") && text.ends_with(':')
}

/// `x : T ∈ Γ`, `Γ(x) = T` or `X fresh`.
fn is_side_condition(text: &str) -> bool {
    let (name, rest) = text.split_at(first_name(text).len());
    let lookup = rest.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let is_lookup = names_a_context(name)
        && lookup.is_some_and(|(key, rest)| key == first_name(key) && rest.trim().starts_with('='));
    is_lookup || text.contains(['∈', '∉']) || text.ends_with(" fresh")
}

impl DerivationText {
    pub fn new(source: &Source) -> Result<Self, SourceError> {
        let is_judgement = |text: &str| has_turnstile(text) || text.contains("\\vdash");
        let has_turnstiles = is_judgement(source.text());
        let (mut layout, mut last) = (Self::default(), None);
        for mut line in lines(source)? {
            let text = source.slice(line.span);
            if is_heading(text) {
                last = None;
                continue;
            }
            if !is_judgement(text) && is_side_condition(text) {
                layout.remarks.push(Passage::new(line));
                continue;
            }
            let own = text.strip_prefix("where ").map(str::trim_start);
            let is_other = !is_judgement(text);
            let above = layout.entries.last().map(|entry| entry.passage.line);
            let under = above
                .filter(|above| above.label.is_some() && line.label.is_none() && is_other)
                .filter(|_| last.is_some_and(|last| last != Last::Definition) && own.is_none())
                .and_then(|above| line.indent.checked_sub(above.indent + 1));
            let is_wrapped = has_turnstiles
                && last == Some(Last::Judgement)
                && layout.open(last).is_some_and(|open| open.breaks_before(source, line));
            let continues = line.label.is_none()
                && (is_wrapped
                    || text.starts_with([':', '→', '⊣', '∪', '=', '≐', '×'])
                    || ["->", "-|", "| ", "* "].iter().any(|sign| text.starts_with(sign))
                    || under.is_some_and(|by| by + 1 != CONDITION)
                    || is_other
                        && layout.open(last).is_some_and(|open| open.is_unfinished(source)));
            if continues && last.is_some() {
                if last == Some(Last::Judgement) {
                    layout.take_justification(source, &mut line);
                }
                layout.open(last).into_iter().for_each(|open| open.parts.push(line.span));
            } else if is_other && has_turnstiles && line.label.is_some_and(|(_, round)| round) {
                layout.equations.push(Passage::new(line));
                last = Some(Last::Equation);
            } else if let (Some(_), Some(entry)) = (under, layout.entries.last_mut()) {
                entry.conditions.push(Passage::new(line));
                last = Some(Last::Condition);
            } else if is_other && defined(own.unwrap_or(text)).is_some() {
                line.span = Span::new(line.span.end() - own.unwrap_or(text).len(), line.span.end());
                layout.definitions.push(Passage::new(line));
                last = Some(Last::Definition);
            } else if let (true, Some(Last::Definition), Some(open)) =
                (is_other && has_turnstiles, last, layout.definitions.last_mut())
            {
                open.parts.push(line.span);
            } else {
                let (passage, justification) = (Passage::new(line), Justification::default());
                layout.entries.push(JudgementText {
                    passage,
                    justification,
                    conditions: Vec::new(),
                });
                layout.take_justification(source, &mut line);
                layout
                    .open(Some(Last::Judgement))
                    .into_iter()
                    .for_each(|new| *new = Passage::new(line));
                last = Some(Last::Judgement);
            }
        }
        Ok(layout)
    }

    /// The passage that a wrapped line would continue.
    fn open(&mut self, last: Option<Last>) -> Option<&mut Passage> {
        match last? {
            Last::Judgement => self.entries.last_mut().map(|entry| &mut entry.passage),
            Last::Condition => self.entries.last_mut()?.conditions.last_mut(),
            Last::Definition => self.definitions.last_mut(),
            Last::Equation => self.equations.last_mut(),
        }
    }

    /// Cuts a rule's name and premises off the end of a line, and gives them to the last judgement.
    fn take_justification(&mut self, source: &Source, line: &mut Line) {
        let found = Justification::find(source.slice(line.span)).zip(self.entries.last_mut());
        let Some(((at, label), entry)) = found else { return };
        entry.justification.rule += &label.rule;
        entry.justification.premises.extend(label.premises);
        line.span = trimmed(source.text(), Span::new(line.span.start(), line.span.start() + at));
    }
}
