//! The sheet format, version 1. A sheet that opens today must always open, and mean the same.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use toml::de::{DeTable, DeValue};

use super::{Grade, Kind};
use crate::choice::not_one_of;
use crate::course::Files;
use crate::error::{Error, ErrorKind, nearest};
use crate::infer::configure;
use crate::limits;
use crate::options::Options;
use crate::report::Format;
use crate::source::table::{Quoted, Text, Value};
use crate::source::{Source, SourceError};
use crate::span::Span;

const MOST_POINTS: f64 = 1_000_000.0;
const SHEET_KEYS: &[&str] = &["version", "title", "instructions", "points", "credit", "exercise"];
const EXERCISE_KEYS: &[&str] =
    &["id", "kind", "problem", "instructions", "points", "credit", "answer"];

/// A sheet of exercises, as read from its file.
pub struct Sheet {
    pub source: Source,
    pub title: Option<String>,
    pub instructions: Option<String>,
    /// Whether the sheet asks to be printed in ASCII.
    pub ascii: bool,
    pub exercises: Vec<Exercise>,
    /// What its writer should know, though it can be used.
    pub remarks: Vec<String>,
}

/// One exercise of a sheet.
pub struct Exercise {
    pub id: String,
    pub kind: Kind,
    pub problem: Quoted,
    pub instructions: Option<String>,
    /// The lecturer's own answer. It is checked, but students are marked against the problem.
    pub answer: Option<Quoted>,
    pub setting: Settings,
}

/// The options and the points of an exercise, which are its sheet's unless it has its own.
#[derive(Clone)]
pub struct Settings {
    pub options: Rc<Options>,
    pub points: f64,
    /// The share of the points for each [`Grade`].
    credit: [Credit; Grade::NAMES.len()],
}

/// The share of the points that a verdict earns.
#[derive(Clone, Copy)]
enum Credit {
    Share(f64),
    /// The share of the lines that are there and follow.
    PerLine,
}

impl Settings {
    /// What an answer earns, given its verdict and the share of its lines that hold.
    pub fn points_for(&self, verdict: Grade, lines: f64) -> f64 {
        let share = match self.credit[verdict as usize] {
            Credit::Share(share) => share,
            Credit::PerLine => lines,
        };
        rounded(self.points * share)
    }
}

/// To four places, so that a tenth of three points prints as 0.3.
fn rounded(points: f64) -> f64 {
    (points * 10_000.0).round() / 10_000.0
}

impl Sheet {
    /// Reads a sheet. `defaults` hold wherever it is silent, and `files` reads its preludes and its
    /// courses.
    pub fn read(
        source: &Source,
        defaults: &Options,
        files: Files<'_>,
    ) -> Result<Self, SourceError> {
        if source.written().len() > limits::SHEET_BYTES {
            return Err(limits::sheet_bytes().into());
        }
        let (text, table) = Text::parse(source, "sheet").map_err(|error| source.attach(error))?;
        let mut reader =
            SheetReader { text, files, ascii: false, remarks: Vec::new(), elsewhere: None };
        reader
            .sheet(&table, defaults)
            .map_err(|error| reader.elsewhere.take().unwrap_or_else(|| source.attach(error)))
    }
}

/// The state of reading one sheet.
struct SheetReader<'a> {
    text: Text<'a>,
    files: Files<'a>,
    ascii: bool,
    remarks: Vec<String>,
    /// The error that stopped the reading, if it is in another file.
    elsewhere: Option<SourceError>,
}

fn invalid(message: impl Into<String>, span: Span) -> Error {
    Error::new(ErrorKind::Input, message).at(span, "")
}

impl<'a> SheetReader<'a> {
    fn sheet(&mut self, table: &DeTable<'a>, defaults: &Options) -> Result<Sheet, Error> {
        // First, since a later version may have keys that this one does not know.
        table.get("version").map(|value| self.text.version(value, "sheet")).transpose()?;
        let mut credit = [Credit::Share(0.0); Grade::NAMES.len()];
        credit[Grade::Correct as usize] = Credit::Share(1.0);
        let outer = Settings { options: Rc::new(defaults.clone()), points: 1.0, credit };
        let setting = self.setting(table, outer, SHEET_KEYS)?;
        let tables = match table.get("exercise").map(|value| (value, value.get_ref())) {
            Some((_, DeValue::Array(tables))) if !tables.is_empty() => tables,
            Some((value, DeValue::Table(_))) => {
                let span = self.text.span(value.span());
                return Err(invalid(
                    "an exercise starts with `[[exercise]]`, in double brackets",
                    span,
                ));
            }
            _ => {
                let message = format!("{} has no exercises", self.text.source.name());
                return Err(
                    Error::new(ErrorKind::Input, message).help("start each with `[[exercise]]`")
                );
            }
        };
        let (mut exercises, mut places) = (Vec::new(), FxHashMap::default());
        for value in tables {
            let (exercise, span) = self.exercise(value, &setting)?;
            if let Some(first) = places.insert(exercise.id.to_lowercase(), span) {
                let message = format!("two exercises have the id `{}`", exercise.id);
                return Err(invalid(message, span).at(first, "the first is here"));
            }
            exercises.push(exercise);
        }
        Ok(Sheet {
            source: self.text.source.clone(),
            title: self.prose(table, "title")?,
            instructions: self.prose(table, "instructions")?,
            ascii: self.ascii || setting.options.course.is_on("ascii"),
            exercises,
            remarks: std::mem::take(&mut self.remarks),
        })
    }

    fn prose(&self, table: &DeTable<'_>, key: &str) -> Result<Option<String>, Error> {
        let quoted = table.get(key).map(|value| self.text.string(value)).transpose()?;
        let is_printable = |c: &char| !c.is_control() || c.is_whitespace();
        let text = quoted.map(|quoted| quoted.text.trim().chars().filter(is_printable).collect());
        Ok(text.filter(|text: &String| !text.is_empty()))
    }

    /// An exercise, and the place of its id.
    fn exercise(&mut self, value: &Value<'a>, outer: &Settings) -> Result<(Exercise, Span), Error> {
        let table =
            value.get_ref().as_table().ok_or_else(|| self.text.expected("an exercise", value))?;
        let setting = self.setting(table, outer.clone(), EXERCISE_KEYS)?;
        let required = |key: &str| {
            let missing =
                || invalid(format!("this exercise has no `{key}`"), self.text.span(value.span()));
            let quoted = self.text.word(table.get(key).ok_or_else(missing)?)?;
            if quoted.text.trim().is_empty() {
                return Err(invalid(format!("the `{key}` is empty"), quoted.span));
            }
            Ok(quoted)
        };
        let (id, kind) = (required("id")?, required("kind")?);
        let exercise = Exercise {
            id: super::one_line(&id.text),
            kind: Kind::named(&kind.text).map_err(|error| error.at(kind.span, ""))?,
            problem: required("problem")?,
            instructions: self.prose(table, "instructions")?,
            answer: table.get("answer").map(|value| self.text.string(value)).transpose()?,
            setting,
        };
        Ok((exercise, id.span))
    }

    /// Applies a table's points and options, and refuses a key that is none of them or of `own`.
    fn setting(
        &mut self,
        table: &DeTable<'a>,
        mut setting: Settings,
        own: &[&str],
    ) -> Result<Settings, Error> {
        let mut entries = self.text.entries(table);
        // A course is checked under the other options.
        entries.sort_by_key(|(key, ..)| *key == "course");
        for (key, span, value) in entries {
            match key {
                "points" => {
                    setting.points = self.text.number(value, MOST_POINTS, "a number of points").map_err(|error| {
                        let help = "give a verdict its share of them with `credit = { too-specific = 0.5 }`";
                        if value.get_ref().is_table() { error.help(help) } else { error }
                    })?
                }
                "credit" => self.credit(value, &mut setting)?,
                "ascii" | "standalone" | "format" => self.output_option(key, value, own == SHEET_KEYS)?,
                _ if own.contains(&key) => {}
                _ if Options::KNOWN.iter().any(|(name, _)| *name == key) => {
                    self.option(key, value, Rc::make_mut(&mut setting.options))?
                }
                _ => return Err(unknown_key(key, span, own)),
            }
        }
        Ok(setting)
    }

    fn credit(&self, value: &Value<'a>, setting: &mut Settings) -> Result<(), Error> {
        let expected = || self.text.expected("a table such as `{ too-specific = 0.5 }`", value);
        for (verdict, span, share) in
            self.text.entries(value.get_ref().as_table().ok_or_else(expected)?)
        {
            let verdict =
                Grade::named(verdict).map_err(|error| error.at(span, "expected a verdict"))?;
            setting.credit[verdict as usize] = match share.get_ref().as_str() {
                Some("per-line") if matches!(verdict, Grade::Wrong | Grade::Incomplete) => {
                    Credit::PerLine
                }
                Some("per-line") => {
                    return Err(invalid(
                        "only `wrong` and `incomplete` can have credit by the line",
                        span,
                    ));
                }
                _ => Credit::Share(self.text.number(
                    share,
                    1.0,
                    "a share of the exercise's points",
                )?),
            };
        }
        Ok(())
    }

    fn option(&mut self, key: &str, value: &Value<'_>, options: &mut Options) -> Result<(), Error> {
        for Quoted { text, span } in self.text.option(key, value)? {
            if let Err(fault) = configure(options, key, &text, self.files) {
                self.elsewhere =
                    Some(fault.clone()).filter(|fault| !fault.error.labels().is_empty());
                return Err(fault.error.or_at(span));
            }
        }
        Ok(())
    }

    /// Checks an option about output. A run has one output, so only `ascii` for the whole sheet can
    /// be obeyed.
    fn output_option(
        &mut self,
        key: &str,
        value: &Value<'_>,
        is_for_sheet: bool,
    ) -> Result<(), Error> {
        let Quoted { text, span } = self.text.word(value)?;
        let allowed = if key == "format" { Format::NAMES } else { &["true", "on", "false", "off"] };
        if !allowed.contains(&text.as_str()) {
            return Err(not_one_of(&text, allowed).at(span, ""));
        }
        if key == "ascii" && is_for_sheet {
            self.ascii = matches!(text.as_str(), "true" | "on");
        } else {
            let (name, line) = (self.text.source.name(), self.text.source.locate(span).line);
            self.remarks.push(format!("{name}, line {line}: `{key}` has no effect here; give `--{key}` on the command line"));
        }
        Ok(())
    }
}

fn unknown_key(key: &str, span: Span, own: &[&str]) -> Error {
    let whose = if own == SHEET_KEYS { "a sheet" } else { "an exercise" };
    let error = invalid(format!("{whose} has no key `{key}`"), span);
    let known = own.iter().copied().chain(Options::KNOWN.iter().map(|(name, _)| *name));
    error.help(match nearest(key, known) {
        _ if SHEET_KEYS.contains(&key) => "move it above the first `[[exercise]]`".to_owned(),
        _ if EXERCISE_KEYS.contains(&key) => "put `[[exercise]]` above it".to_owned(),
        Some(name) => format!("did you mean `{name}`?"),
        None => {
            format!("it has {}, and the shared options, such as syntax and let", own.join(", "))
        }
    })
}
