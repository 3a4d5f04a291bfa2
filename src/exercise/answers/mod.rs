//! Reads a class's answers from CSV, as spreadsheets and forms save it.

pub mod cells;
mod encoding;
mod ids;
mod layout;
mod split;
mod table;

use self::cells::{label, unquoted};
use self::ids::Ids;
pub use self::layout::Target;
use self::layout::{Answers, Layout};
use self::split::{Shape, Split};
use self::table::{Row, Rows};
use super::listed;
use crate::error::{Error, ErrorKind};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// Rows that may come before the header.
const TITLE_ROWS: usize = 100;

/// One cell that should hold an answer.
#[derive(Clone, Debug)]
pub struct Entry {
    /// Empty if the row names nobody.
    pub student: String,
    /// None for a row that has only a student.
    pub target: Option<Target>,
    pub line: usize,
    pub text: String,
    /// Why the text may not be what the student wrote.
    pub damage: Option<&'static str>,
}

pub struct Submissions {
    pub entries: Vec<Entry>,
    /// What the marker should know about how the file was read.
    pub remarks: Vec<String>,
}

/// Reads the answers to the exercises with these ids. `name` is the file's.
pub fn read(name: &str, bytes: &[u8], ids: &[&str]) -> Result<Submissions, Error> {
    let (text, encoding) = encoding::decode(name, bytes)?;
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let known = Ids::new(ids);
    let (delimiter, layout) = find_header(name, &text, &known, ids)?;
    let is_data =
        |row: &Row| row.line > layout.header.line && !repeats(&layout, row) && row.cells != ["```"];
    let mut rows: Vec<Row> = Rows::new(&text, delimiter).filter(is_data).collect();
    let shape = Shape::new(&layout, delimiter, &rows);
    let mut found = Submissions { entries: Vec::new(), remarks: column_remarks(&layout, ids) };
    found.remarks.extend(encoding);
    let confusable = listed(ids.iter().copied().filter(|id| known.is_confusable(id)));
    found.remarks.extend(confusable.map(|ids| {
        format!("a spreadsheet cannot tell the ids {ids} apart, since it takes them for numbers")
    }));
    for row in &mut rows {
        let split = if row.is_unclosed { Split::No } else { shape.mend(row) };
        if split == Split::Joined {
            let (line, sign) = (row.line, char::from(delimiter).escape_default());
            found.remarks.push(format!("line {line}: an answer was split at `{sign}` for want of quotation marks, and is marked whole"));
        }
        found.add(&layout, &known, row, split);
    }
    Ok(found)
}

impl Submissions {
    fn add(&mut self, layout: &Layout, ids: &Ids, row: &Row, split: Split) {
        let student = label(row.cell(layout.student));
        let mut add = |target: Option<Target>, column: usize| {
            let text = unquoted(row.cell(column)).trim();
            let damage = if row.is_unclosed && column + 1 >= row.cells.len() {
                Some("the row opens a quotation mark and never closes it")
            } else if split == Split::Doubtful {
                Some(
                    "the row's cells do not line up with the header; put quotation marks around each answer that has a comma",
                )
            } else {
                cells::damage(text)
            };
            let (student, text) = (student.clone(), text.to_owned());
            self.entries.push(Entry { student, target, line: row.line, text, damage });
        };
        match &layout.answers {
            Answers::Long { exercise, answer } => {
                let id = row.cell(*exercise);
                let target =
                    ids.find(id).map_or_else(|| Target::Unknown(label(id)), Target::Exercise);
                let is_bare = !row.is_unclosed
                    && [id, row.cell(*answer)].iter().all(|cell| cell.trim().is_empty());
                add((!is_bare).then_some(target), *answer);
            }
            Answers::Wide(columns) => {
                // A short row has no more cells, however many columns there are.
                let present = columns
                    .iter()
                    .take_while(|(column, _)| *column < row.cells.len() || row.is_unclosed);
                present.for_each(|(column, target)| add(Some(target.clone()), *column));
                add(None, layout.student);
            }
        }
    }
}

/// The delimiter that makes a header of the earliest row. A first line `sep=;` names it.
fn find_header(name: &str, text: &str, known: &Ids, ids: &[&str]) -> Result<(u8, Layout), Error> {
    let first = text.lines().next().unwrap_or_default().trim_start_matches('"').as_bytes();
    let named =
        first.get(..4).filter(|start| start.eq_ignore_ascii_case(b"sep=")).and(first.get(4));
    let header = |delimiter: u8| {
        let mut rows = Rows::new(text, delimiter).take(TITLE_ROWS);
        rows.find_map(|row| Some((row.line, delimiter, Layout::of(&row, known)?)))
    };
    let delimiters = named.copied().filter(u8::is_ascii).into_iter().chain(DELIMITERS);
    match delimiters.filter_map(header).min_by_key(|(line, ..)| *line) {
        Some((_, delimiter, Ok(layout))) => Ok((delimiter, layout)),
        Some((line, _, Err(reason))) => {
            Err(Error::new(ErrorKind::Input, format!("{name}, line {line}: {reason}"))
                .help("give that heading to one column only"))
        }
        None => {
            let ids = listed(ids.iter().copied()).unwrap_or_default();
            let error = Error::new(ErrorKind::Input, format!("{name} has no row of headings that fits this sheet"))
                .help(format!("head the columns `student`, `exercise` and `answer`, or `student` and the exercises' ids: {ids}"));
            let first = listed(text.lines().find(|line| !line.trim().is_empty()));
            Err(error.note(
                first.map_or("it is empty".to_owned(), |first| format!("it starts with {first}")),
            ))
        }
    }
}

/// Files that were put end to end repeat their header.
fn repeats(layout: &Layout, row: &Row) -> bool {
    (0..layout.width()).all(|column| {
        label(row.cell(column)).eq_ignore_ascii_case(&label(layout.header.cell(column)))
    })
}

fn column_remarks(layout: &Layout, ids: &[&str]) -> Vec<String> {
    let Answers::Wide(columns) = &layout.answers else { return Vec::new() };
    let headings = layout.header.cells.iter().enumerate();
    let ignored =
        headings.filter(|(column, cell)| layout.is_ignored(*column) && !cell.trim().is_empty());
    let mut has_column = vec![false; ids.len()];
    for (_, target) in columns {
        if let Target::Exercise(index) = target {
            has_column[*index] = true;
        }
    }
    let missing = ids.iter().zip(has_column).filter(|(_, has_column)| !has_column);
    [
        listed(ignored.map(|(_, cell)| cell.as_str()))
            .map(|all| format!("these columns name no exercise, and are not marked: {all}")),
        listed(missing.map(|(id, _)| *id)).map(|all| {
            format!("these exercises have no column, so every answer to them is blank: {all}")
        }),
    ]
    .into_iter()
    .flatten()
    .collect()
}
