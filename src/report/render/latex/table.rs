//! Tables that break across pages.

use super::{Page, columns, escape};
use crate::document::{Column, Table};
use crate::report::render::grid::{GAP, Grid};
use crate::report::render::wrap::Medium;

/// A page can end only between rows, so a taller row is cut into rows of this many lines.
const TALLEST: usize = 8;

impl Page {
    pub(super) fn table(&mut self, table: &Table) {
        // Columns stand twice as far apart as the grid expects.
        let width = self.medium.width - GAP * table.columns.len().saturating_sub(1);
        let grid = Grid::new(table, Medium { width, ..self.medium });
        let format = |width: &usize| format!(">{{\\raggedright}}p{{{}}}", columns(*width));
        let formats: Vec<String> = grid.widths.iter().map(format).collect();
        self.line(r"\begingroup\tyFont\hfuzz=0.2pt \LTleft=1em \LTpre=\medskipamount \LTpost=\smallskipamount");
        self.line(&format!("\\begin{{longtable}}{{@{{}}{}@{{}}}}", formats.join("@{\\qquad}")));
        if table.has_headings() {
            let heading = |(heading, kind): &(&str, Column)| {
                words(*kind, &format!("\\itshape {}", self.prose(heading)))
            };
            let headings: Vec<String> = table.columns.iter().map(heading).collect();
            self.line(&format!("\\toprule {}\\tabularnewline", headings.join(" & ")));
            self.line(r"\midrule\endhead\bottomrule\endfoot");
        }
        let rows = (0..table.rows.len()).map(|row| self.cells(table, &grid, row));
        let rows: Vec<Vec<Vec<String>>> = rows.collect();
        let height = |cells: &Vec<Vec<String>>| cells.iter().map(Vec::len).max().unwrap_or(0);
        let is_spaced = table.has_headings() && rows.iter().any(|cells| height(cells) > 1);
        for (index, cells) in rows.iter().enumerate() {
            if is_spaced && index > 0 {
                self.line(r"\addlinespace[0.4em]");
            }
            for start in (0..height(cells)).step_by(TALLEST) {
                let part = |lines: &Vec<String>| {
                    lines
                        .iter()
                        .skip(start)
                        .take(TALLEST)
                        .cloned()
                        .collect::<Vec<_>>()
                        .join("\\newline ")
                };
                let parts: Vec<String> = cells.iter().map(part).collect();
                self.line(&format!("{}\\tabularnewline", parts.join(" & ")));
            }
        }
        self.line(r"\end{longtable}\endgroup");
    }

    /// The lines of each cell of a row.
    fn cells(&self, table: &Table, grid: &Grid<'_>, row: usize) -> Vec<Vec<String>> {
        let cell = |(column, text): (usize, &String)| {
            let lines = grid.cell(row, column);
            match (table.columns[column].1, lines.len()) {
                (Column::Prose, 2..=TALLEST) if grid.widths[column] > escape::LONGEST_WORD => {
                    vec![format!("{{\\normalfont {}}}", self.prose(text))]
                }
                (kind @ (Column::Name | Column::Number | Column::Prose), 1) => {
                    vec![words(kind, &self.prose(text))]
                }
                _ => lines.iter().map(|line| format!("\\mbox{{{}}}", escape::code(line))).collect(),
            }
        };
        table.rows[row].cells.iter().take(table.columns.len()).enumerate().map(cell).collect()
    }
}

/// Text in the roman face, which may reach a little into the gap beside its column.
fn words(kind: Column, text: &str) -> String {
    format!("\\tyWords{}{{{text}}}", if kind == Column::Number { "[r]" } else { "" })
}
