//! Turns the ways in which exercises are set into statements: lists, judgements and `t = …`.

use rustc_hash::FxHashMap;

use super::items::{ItemKind, items, unquoted};
use crate::error::{Error, ErrorKind};
use crate::notation::Notation;
use crate::options::{Options, Prelude};
use crate::span::Span;
use crate::syntax::judgement::{self, JudgementSpans};
use crate::syntax::text::{Edit, first_name, is_name_char, outside_brackets, trimmed};

/// Exercises are short, so a longer text is a program as it stands.
pub const LONGEST: usize = 1 << 16;

/// The stretch of the rewritten text in which a judgement's context holds.
#[derive(Debug)]
pub struct ContextScope {
    pub span: Span,
    pub names: Vec<String>,
}

/// The replacements that make statements of `code`. LaTeX and lists may end in a sentence's stop.
pub fn edits(
    code: &str,
    notation: Notation,
    options: &Options,
    is_latex: bool,
) -> Result<(Vec<Edit>, Vec<ContextScope>), Error> {
    let has_free_names = options.open
        || !options.assume.is_empty()
        || matches!(options.prelude, Prelude::Text { .. });
    let listed =
        items(code, if has_free_names { ItemKind::OpenTerms } else { ItemKind::ClosedTerms });
    let is_prose = is_latex || listed.is_some();
    let mut maker = StatementMaker {
        code,
        notation,
        has_free_names,
        edits: Vec::new(),
        kept: 0,
        assumed: Vec::new(),
        assumed_from: 0,
        scopes: Vec::new(),
    };
    let all = listed.unwrap_or_else(|| {
        let whole = trimmed(code, Span::new(0, code.len()));
        if notation == Notation::Tapl { lambdas(code, whole) } else { vec![whole] }
    });
    if notation == Notation::Haskell {
        refuse_redefinition(code, &all)?;
    }
    for item in all {
        let text = maker.text(item);
        let stop = text.strip_suffix(['.', ',']).filter(|rest| {
            is_prose
                && (text.ends_with(',')
                    || notation == Notation::Tapl
                    || !rest.ends_with(char::is_numeric))
        });
        let item = stop
            .map_or(item, |rest| trimmed(code, Span::new(item.start(), item.start() + rest.len())));
        maker.item(unquoted(code, item, notation))?;
    }
    maker.keep(Span::new(code.len(), code.len()));
    Ok((maker.edits, maker.scopes))
}

/// Splits lambdas that a blank line sets apart. Otherwise each would be an argument in the body of
/// the one before.
fn lambdas(code: &str, whole: Span) -> Vec<Span> {
    let is_lambda = |text: &str| text.trim_start_matches(' ').starts_with(['λ', '\\']);
    let (mut all, mut start) = (Vec::new(), whole.start());
    let breaks = outside_brackets(code, whole).filter(|(_, c)| *c == '\n');
    for (at, _) in breaks.filter(|(at, _)| is_lambda(&code[at + 1..])) {
        let before = &code[start..at];
        let is_apart = before.trim_end_matches(' ').ends_with('\n');
        let last = before.trim_end().rsplit(|c| !is_name_char(c)).next().unwrap_or_default();
        let is_complete = before.trim_end().ends_with(|c| is_name_char(c) || c == ')' || c == ',')
            && !["in", "if", "then", "else", "fix"].contains(&last);
        if is_apart && is_complete && is_lambda(before.trim_start()) && !before.contains(';') {
            all.push(trimmed(code, Span::new(std::mem::replace(&mut start, at), at)));
        }
    }
    all.push(trimmed(code, Span::new(start, whole.end())));
    all
}

/// Refuses two items that each define one name in full, which would be read as two clauses.
fn refuse_redefinition(code: &str, items: &[Span]) -> Result<(), Error> {
    let text = |item: &Span| &code[item.start()..item.end()];
    for pair in items.windows(2) {
        let (head, name) = (text(&pair[0]).split_once(" = "), first_name(text(&pair[0])));
        let is_variable =
            |word: &str| word == first_name(word) && word.starts_with(char::is_lowercase);
        let is_whole = head.is_some_and(|(head, _)| head.split_whitespace().all(is_variable));
        let next = text(&pair[1]);
        if is_whole && first_name(next) == name && next.contains(" = ") && name != "let" {
            let message =
                format!("two items define `{name}`, and in Haskell they would be one function");
            let place = Span::new(pair[1].start(), pair[1].start() + name.len());
            let error = Error::new(ErrorKind::Syntax, message).at(place, "");
            return Err(error.help("give each a name of its own, or ask about one at a time"));
        }
    }
    Ok(())
}

/// Makes the edits from left to right. Whatever is not kept, such as an item's number, is blanked.
struct StatementMaker<'a> {
    code: &'a str,
    notation: Notation,
    has_free_names: bool,
    edits: Vec<Edit>,
    /// The end of what was last kept.
    kept: usize,
    /// The names that the contexts so far assume.
    assumed: Vec<&'a str>,
    /// Where the first of them is assumed, in the rewritten text.
    assumed_from: usize,
    scopes: Vec<ContextScope>,
}

impl<'a> StatementMaker<'a> {
    fn text(&self, span: Span) -> &'a str {
        &self.code[span.start()..span.end()]
    }

    /// Keeps a stretch. The gap since the last one is blanked, and ends with `prefix`.
    fn keep_after(&mut self, prefix: &str, span: Span) {
        let gap = Span::new(self.kept, span.start());
        if !self.text(gap).trim().is_empty() || !prefix.is_empty() {
            let blank = crate::syntax::parser::blank(self.text(gap));
            // A closing bracket goes straight after its term.
            let new = if prefix.starts_with(')') { prefix.to_owned() } else { blank + prefix };
            self.edits.push((gap, new));
        }
        self.kept = span.end();
    }

    fn keep(&mut self, span: Span) {
        self.keep_after("", span);
    }

    fn insert(&mut self, text: &str) {
        self.edits.push((Span::new(self.kept, self.kept), text.to_owned()));
    }

    fn end_statement(&mut self) {
        if self.kept > 0 && !self.code[..self.kept].ends_with(';') {
            self.insert(if self.notation == Notation::Ocaml { ";;" } else { ";" });
        }
    }

    fn item(&mut self, item: Span) -> Result<(), Error> {
        refuse_other_languages(self.code, item)?;
        self.end_statement();
        let text = self.text(item);
        let parts = judgement::has_turnstile(text)
            .then(|| judgement::split(self.code, item, self.notation));
        match parts.filter(|parts| parts.context.is_some()) {
            Some(parts) => return self.judgement(&parts),
            None if self.names_a_function(text) => {
                self.keep_after(if self.notation == Notation::Sml { "val " } else { "let " }, item)
            }
            None => match self.defining_sign(item) {
                Some(sign) => {
                    self.keep(Span::new(item.start(), sign.start()));
                    self.keep_after("=", Span::new(sign.end(), item.end()));
                }
                None => self.keep(item),
            },
        }
        Ok(())
    }

    /// The sign in `t := λ…`, where nothing can have made `t` a reference.
    fn defining_sign(&self, item: Span) -> Option<Span> {
        let text = self.text(item);
        let term = text[first_name(text).len()..].trim_start().strip_prefix(":=")?;
        let is_named = self.notation == Notation::Tapl && self.kept == 0 && !self.has_free_names;
        is_named.then(|| Span::new(item.end() - term.len() - 2, item.end() - term.len()))
    }

    /// Whether an ML text is `e = fun …`, which would otherwise compare two functions.
    fn names_a_function(&self, text: &str) -> bool {
        let keywords: &[&str] = match self.notation {
            Notation::Ocaml => &["fun", "function", "rec"],
            Notation::Sml => &["fn", "val", "fun"],
            Notation::Tapl | Notation::Haskell => return false,
        };
        let name = first_name(text);
        let Some(term) = text[name.len()..].trim_start().strip_prefix('=') else { return false };
        let term = term.trim_start_matches([' ', '\n', '(']);
        let opening = term.strip_prefix("let ").unwrap_or(term);
        name.starts_with(char::is_lowercase) && keywords.contains(&first_name(opening))
    }

    /// The length of the rewritten text so far.
    fn offset(&self) -> usize {
        let added: usize = self.edits.iter().map(|(_, new)| new.len()).sum();
        let removed: usize = self.edits.iter().map(|(old, _)| old.end() - old.start()).sum();
        self.kept + added - removed
    }

    /// Takes back what the earlier judgements assume.
    fn end_contexts(&mut self) {
        if !self.assumed.is_empty() {
            let names = self.assumed.drain(..).map(str::to_owned).collect();
            self.scopes
                .push(ContextScope { span: Span::new(self.assumed_from, self.offset()), names });
        }
    }

    /// The context becomes assumptions. The type becomes an annotation, unless it only names the
    /// answer.
    fn judgement(&mut self, parts: &JudgementSpans) -> Result<(), Error> {
        let all = parts.context.as_ref().map_or(&[][..], |context| &context.entries);
        // A sum lists its entries in another order than it writes them, so the hidden ones go.
        let visible: FxHashMap<&str, _> =
            all.iter().map(|entry| (self.text(entry.0), *entry)).collect();
        let mut entries: Vec<(Span, Span)> = visible.into_values().collect();
        entries.sort_unstable();
        if parts.context.as_ref().is_some_and(|context| !context.is_abbreviated) {
            self.end_contexts();
        }
        if self.assumed.is_empty() {
            self.assumed_from = self.offset();
        }
        for &(name, ty) in &entries {
            self.assumed.push(self.text(name).trim_matches(['(', ')', ' ']));
            self.check_assumption(ty)?;
            let is_ml = matches!(self.notation, Notation::Ocaml | Notation::Sml);
            self.keep_after(if is_ml { "val " } else { "" }, name);
            self.keep_after(if self.notation == Notation::Haskell { ":: " } else { ": " }, ty);
            self.end_statement();
        }
        if let Some(constraints) = parts.constraints {
            let text = self.text(constraints);
            if text.contains(['=', '≐', '~']) {
                let error =
                    Error::new(ErrorKind::Syntax, "this judgement has its constraints already");
                return Err(error
                    .at(constraints, "")
                    .help("give the term alone, and these to `check --constraints`"));
            }
        }
        let before = &self.code
            [entries.first().map_or(parts.term, |entry| entry.0).start()..parts.term.end()];
        let Some(ty) = parts.ty.filter(|ty| !is_placeholder(self.text(*ty), before)) else {
            self.keep(parts.term);
            return Ok(());
        };
        let (open, between, close) = match self.notation {
            Notation::Tapl => ("(", ") as\u{b}", ""),
            Notation::Ocaml | Notation::Sml => ("((", ") : ", ")"),
            Notation::Haskell => ("(", ") :: ", ""),
        };
        self.keep_after(open, parts.term);
        self.keep_after(between, ty);
        self.insert(close);
        Ok(())
    }

    /// A context's type variables are unknowns, and only `tapl` has assumptions with those.
    fn check_assumption(&self, ty: Span) -> Result<(), Error> {
        let text = self.text(ty);
        let mut names = text.split(|c| !is_name_char(c));
        let has_variable = match self.notation {
            Notation::Tapl => false,
            Notation::Ocaml | Notation::Sml => names.any(|name| name.starts_with('\'')),
            Notation::Haskell => names.any(|name| name.starts_with(char::is_lowercase)),
        };
        if !has_variable || text.contains('.') {
            return Ok(());
        }
        let message =
            "only the tapl notation has contexts with type variables that are not quantified";
        Err(Error::new(ErrorKind::Syntax, message).at(ty, "").help(
            "annotate a lambda's parameter with this type, or give it to `--assume` if it is polymorphic",
        ))
    }
}

/// Whether a judgement's type is `?`, or a variable that the rest of it does not use.
fn is_placeholder(ty: &str, rest: &str) -> bool {
    let name = ty.trim_start_matches(['?', '\'']);
    let is_variable =
        name.chars().all(is_name_char) && name.chars().filter(|c| c.is_alphabetic()).count() <= 1;
    let is_used = rest.split(|c| !is_name_char(c) && c != '?').any(|used| used == ty);
    ty.chars().all(|c| "?_.".contains(c)) || is_variable && !is_used
}

/// Refuses Scheme and Python, which would otherwise be read as terms with unbound names, and so
/// be called untypable.
fn refuse_other_languages(code: &str, item: Span) -> Result<(), Error> {
    let text = &code[item.start()..item.end()];
    let (inner, is_bracketed) = (text.trim_start_matches(['(', ' ']), text.starts_with('('));
    let word = inner.split(|c: char| !is_name_char(c) && c != 'λ').next().unwrap_or_default();
    let rest = inner[word.len()..].trim_start();
    let has_dot = || {
        let after_parameters = rest.split_once(')').map_or("", |(_, after)| after);
        text.contains('.') || after_parameters.contains(['→']) || after_parameters.contains("->")
    };
    let is_s_expression = is_bracketed
        && match word {
            "lambda" | "λ" => rest.starts_with('(') && !has_dot(),
            "define" => !rest.starts_with([')', ',']) && !text.contains('='),
            "let" | "letrec" => {
                rest.starts_with('(') && rest[1..].starts_with(['(', '[']) && !text.contains('=')
            }
            _ => false,
        };
    let is_def = !is_bracketed && word == "def" && {
        let name = first_name(rest);
        !name.is_empty() && rest[name.len()..].starts_with(['(', '['])
    };
    let (construct, help) = match (is_s_expression, is_def) {
        (true, _) => ("S-expressions", "write `(lambda (f x) (f x))` as `λf. λx. f x`"),
        (_, true) => {
            ("definitions with `def`", "write `def f(x, y) = …` as `let rec f (x, y) = …`")
        }
        _ => return Ok(()),
    };
    let start = item.end() - inner.len();
    Err(crate::syntax::outside_subset(construct, Span::new(start, start + word.len())).help(help))
}
