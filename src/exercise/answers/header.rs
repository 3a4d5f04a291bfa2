//! Finds the row of headings in a file, and the rows under it.

use super::cells::label;
use super::ids::Ids;
use super::layout::{HeaderError, Layout};
use super::split::{RowJoiner, Split};
use super::table::{Row, Rows};
use super::{Choices, HELP, encoding, workbook};
use crate::error::{Error, ErrorKind};
use crate::exercise::{listed, quoted};
use crate::limits;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// First cells of the rows that a system or a marker adds under the students'.
const FOOTERS: [&str; 4] = ["total", "average", "overall average", "group average"];
/// The most rows that may come before the header.
const TITLE_ROWS: usize = 100;

/// The rows of answers, and what their columns hold.
pub struct AnswerTable {
    pub layout: Layout,
    pub rows: Vec<Row>,
    pub remarks: Vec<String>,
}

/// Finds the table of answers in a file.
pub struct TableFinder<'a> {
    /// The file's name.
    pub name: &'a str,
    pub ids: &'a Ids,
    pub choices: &'a Choices,
}

impl TableFinder<'_> {
    /// The table in a workbook or in CSV text.
    pub fn table(&self, bytes: &[u8]) -> Result<AnswerTable, Error> {
        if workbook::is_workbook(bytes) { self.in_workbook(bytes) } else { self.in_text(bytes) }
    }

    /// The first worksheet that has the headings.
    fn in_workbook(&self, bytes: &[u8]) -> Result<AnswerTable, Error> {
        let mut sheets = workbook::read(self.name, bytes)?;
        let mut found = sheets.iter().enumerate().filter_map(|(index, (_, rows))| {
            Some((index, self.header(&rows[..rows.len().min(TITLE_ROWS)])?.1))
        });
        let Some((index, layout)) = found.next() else {
            let first = sheets.iter().map(|(_, rows)| rows).find(|rows| !rows.is_empty());
            return Err(self.no_header(first.into_iter().flatten().take(TITLE_ROWS)));
        };
        let others = listed(found.map(|(index, _)| sheets[index].0.as_str()));
        let (layout, (title, rows)) = (layout?, sheets.swap_remove(index));
        let remark = others.map(|others| {
            format!("only the worksheet {} is marked, and not {others}", quoted(&title))
        });
        let rows = rows.into_iter().filter(|row| is_data(&layout, row)).collect();
        Ok(AnswerTable { layout, rows, remarks: remark.into_iter().collect() })
    }

    /// Takes the delimiter that makes a header of the earliest row. A first line `sep=;` names it.
    fn in_text(&self, bytes: &[u8]) -> Result<AnswerTable, Error> {
        let (text, encoding) = encoding::decode(self.name, bytes)?;
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let first = text.lines().next().unwrap_or_default().trim_start_matches('"').as_bytes();
        let named =
            first.get(..4).filter(|start| start.eq_ignore_ascii_case(b"sep=")).and(first.get(4));
        let delimiters = named.copied().filter(u8::is_ascii).into_iter().chain(DELIMITERS);
        let rows = |delimiter: u8, most: usize| {
            within_limit(Rows::new(&text, delimiter).take(most))
                .ok_or_else(|| limits::answers(self.name))
        };
        let starts: Vec<(u8, Vec<Row>)> = delimiters
            .map(|delimiter| Ok((delimiter, rows(delimiter, TITLE_ROWS)?)))
            .collect::<Result<_, Error>>()?;
        let headers = starts.iter().filter_map(|(sign, rows)| Some((*sign, self.header(rows)?)));
        let best = headers.min_by_key(|(_, (row, _))| (row.line, usize::MAX - filled(row)));
        let Some((delimiter, (_, layout))) = best else {
            return Err(self.no_header(starts.iter().flat_map(|(_, rows)| rows.iter().take(3))));
        };
        let layout = layout?;
        let mut rows = rows(delimiter, usize::MAX)?;
        rows.retain(|row| is_data(&layout, row));
        let (joiner, mut remarks) =
            (RowJoiner::new(&layout, delimiter, &rows), Vec::from_iter(encoding));
        for row in rows.iter_mut().filter(|row| !row.is_unclosed) {
            let split = joiner.mend(row);
            row.is_misaligned = split == Split::Ambiguous;
            if split == Split::Joined {
                let (line, sign) = (row.line, char::from(delimiter).escape_default());
                remarks.push(format!("line {line}: an answer was split at `{sign}` for want of quotation marks, and is marked whole"));
            }
        }
        Ok(AnswerTable { layout, rows, remarks })
    }

    /// The first of the rows that is a header, and its layout or its fault.
    fn header<'r>(&self, rows: &'r [Row]) -> Option<(&'r Row, Result<Layout, Error>)> {
        // `--student 2` fits any row, so a title is told from the header by how few cells it has.
        let least = match self.choices.student {
            Some(_) => rows.iter().map(filled).max().unwrap_or(0).div_ceil(2).max(2),
            None => 0,
        };
        rows.iter().filter(|row| filled(row) >= least).find_map(|row| {
            match Layout::of(row, self.ids, self.choices) {
                Ok(layout) => Some((row, Ok(layout))),
                Err(HeaderError::Ambiguous(fault)) => Some((row, Err(self.at(row, &fault)))),
                Err(HeaderError::NotHeader | HeaderError::MissingColumn(_)) => None,
            }
        })
    }

    fn at(&self, header: &Row, fault: &str) -> Error {
        unsure(format!("{}, line {}: {fault}", self.name, header.line), header)
    }

    fn no_header<'r>(&self, rows: impl Iterator<Item = &'r Row>) -> Error {
        let message = format!("{} has no row of headings that fits this sheet", self.name);
        let Some(likeliest) = rows.min_by_key(|row| usize::MAX - filled(row)) else {
            return Error::new(ErrorKind::Input, message).note("it is empty");
        };
        match Layout::of(likeliest, self.ids, self.choices) {
            Err(HeaderError::MissingColumn(fault)) => self.at(likeliest, &fault),
            _ => unsure(message, likeliest).help(format!(
                "or head the columns `student`, `exercise` and `answer`, or `student` and the exercises' ids: {}",
                self.ids.listed()
            )),
        }
    }
}

/// The rows, unless they have too many cells. A cell takes far more memory than its text.
fn within_limit(rows: impl Iterator<Item = Row>) -> Option<Vec<Row>> {
    let mut cells = 0;
    rows.map(|row| {
        cells += row.cells.len();
        (cells <= limits::CELLS).then_some(row)
    })
    .collect()
}

/// An error that lists the columns, and says how to name them.
pub fn unsure(message: String, header: &Row) -> Error {
    const MOST: usize = 60;
    let headed = header.cells.iter().zip(1..).filter(|(cell, _)| !cell.trim().is_empty());
    let mut lines: Vec<String> =
        headed.take(MOST).map(|(cell, number)| format!("{number:>2} {}", quoted(cell))).collect();
    lines.extend((filled(header) > MOST).then(|| "and more".to_owned()));
    let columns = format!("line {} has these columns:\n{}", header.line, lines.join("\n"));
    Error::new(ErrorKind::Input, message).note(columns).help(HELP)
}

/// The number of cells that are not blank.
fn filled(row: &Row) -> usize {
    row.cells.iter().filter(|cell| !cell.trim().is_empty()).count()
}

/// Whether a row is a student's, and not a title, a repeated header or a footer.
fn is_data(layout: &Layout, row: &Row) -> bool {
    // Files that were put end to end repeat their header.
    let repeats = (0..layout.width()).all(|column| {
        label(row.cell(column)).eq_ignore_ascii_case(&label(layout.header.cell(column)))
    });
    let has_no_answer = || {
        let answers = (0..row.cells.len()).filter(|column| layout.holds_answer(*column));
        !answers.map(|column| row.cell(column)).any(|cell| cell.contains(char::is_alphabetic))
    };
    let is_footer = !layout.system.is_plain()
        && FOOTERS.iter().any(|word| row.cell(0).trim().eq_ignore_ascii_case(word))
        && has_no_answer();
    row.line > layout.header.line && !repeats && !is_footer && row.cells != ["```"]
}
