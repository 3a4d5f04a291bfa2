//! Documents as plain text, 80 columns wide.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use crate::report::Style;
use crate::report::document::{Block, Column, Document, Row, Table, Tree, plain};
use crate::types::ascii;

pub const WIDTH: usize = 80;
const INDENT: &str = "  ";
const GAP: &str = "  ";

pub fn document(document: &Document, style: Style) -> String {
    let mut page = Page { out: String::new(), style };
    let mut previous: Option<&Block> = None;
    for block in &document.blocks {
        let is_introduced = match previous {
            Some(Block::Heading(level, _)) => *level > 2,
            Some(Block::Paragraph(prose)) => prose.ends_with(':'),
            Some(_) => false,
            None => true,
        };
        if !is_introduced {
            page.out.push('\n');
        }
        page.block(block);
        previous = Some(block);
    }
    page.out
}

/// The text with its signs as the style wants them.
pub fn signs(text: &str, style: Style) -> Cow<'_, str> {
    if style.ascii { ascii(text) } else { text.into() }
}

struct Page {
    out: String,
    style: Style,
}

impl Page {
    fn line(&mut self, text: &str) {
        self.out.push_str(text.trim_end());
        self.out.push('\n');
    }

    fn wrapped(&mut self, text: &str, first: &str, later: &str) {
        for line in wrap(&signs(text, self.style), WIDTH, first, later) {
            self.line(&line);
        }
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Heading(level, prose) => {
                let text = plain(prose);
                self.wrapped(&text, "", "");
                let rule = match level {
                    1 => "=",
                    2 => "-",
                    _ => return,
                };
                self.line(&rule.repeat(signs(&text, self.style).width().min(WIDTH)));
            }
            Block::Paragraph(prose) => self.wrapped(&plain(prose), "", ""),
            Block::Display(formulas) => {
                formulas.iter().for_each(|formula| self.wrapped(formula, INDENT, "      "))
            }
            Block::Lines(lines) => {
                lines.iter().for_each(|line| self.line(&signs(line, self.style)))
            }
            Block::Source(text) => signs(text, self.style)
                .lines()
                .for_each(|line| self.line(&format!("{INDENT}{line}"))),
            Block::List(items) => {
                items.iter().for_each(|item| self.wrapped(&plain(item), "  - ", "    "))
            }
            Block::Table(table) => self.table(table),
            Block::Tree(tree) => self.tree(tree),
            Block::Error(fault) => self
                .out
                .push_str(&super::diagnostic::fault(fault, Style { colour: false, ..self.style })),
        }
    }

    fn table(&mut self, table: &Table) {
        let has_headings = table.columns.iter().any(|(heading, _)| !heading.is_empty());
        let headings = has_headings.then(|| {
            table
                .columns
                .iter()
                .map(|(heading, _)| signs(heading, self.style).into_owned())
                .collect()
        });
        let cells = |row: &Row| {
            row.cells.iter().map(|cell| signs(&plain(cell), self.style).into_owned()).collect()
        };
        let rows: Vec<Vec<String>> =
            headings.into_iter().chain(table.rows.iter().map(cells)).collect();
        let widths = widths(table, &rows);
        for row in &rows {
            let wrapped: Vec<Vec<String>> = row
                .iter()
                .zip(&widths)
                .map(|(cell, width)| {
                    cell.lines().flat_map(|line| wrap(line, *width, "", "  ")).collect()
                })
                .collect();
            for index in 0..wrapped.iter().map(Vec::len).max().unwrap_or(0) {
                let mut line = String::from(INDENT);
                for ((cell, width), (_, kind)) in wrapped.iter().zip(&widths).zip(&table.columns) {
                    let text = cell.get(index).map_or("", String::as_str);
                    let padding = " ".repeat(width.saturating_sub(text.width()));
                    line.extend(if *kind == Column::Number {
                        [&padding, text, GAP]
                    } else {
                        [text, &padding, GAP]
                    });
                }
                self.line(&line);
            }
        }
    }

    /// One numbered line for each judgement, after those of its premises.
    fn tree(&mut self, tree: &Tree) {
        let rows = tree.nodes.iter().zip(1_usize..).map(|(node, number)| {
            let premises: Vec<String> =
                node.premises.iter().map(|premise| (premise + 1).to_string()).collect();
            let mut judgement =
                format!("{} ⊢ {}", node.context, node.subject).trim_start().to_owned();
            node.conditions.iter().for_each(|condition| judgement.extend(["\n    ", condition]));
            Row::from([
                number.to_string(),
                judgement,
                format!("{} {}", node.rule, premises.join(", ")),
            ])
        });
        self.table(&Table {
            columns: vec![("", Column::Number), ("", Column::Formula), ("", Column::Prose)],
            rows: rows.collect(),
        });
        for (index, (name, meaning)) in tree.contexts.iter().enumerate() {
            self.wrapped(
                &format!("{name} = {meaning}"),
                if index == 0 { "  where " } else { "        " },
                "            ",
            );
        }
    }
}

/// Each column's width: its own if all fit, and otherwise the widest give way first.
fn widths(table: &Table, rows: &[Vec<String>]) -> Vec<usize> {
    let natural = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .flat_map(|cell| cell.lines())
            .map(UnicodeWidthStr::width)
            .max()
    };
    let widths: Vec<usize> =
        (0..table.columns.len()).map(|column| natural(column).unwrap_or(0)).collect();
    let room = WIDTH + GAP.len() - INDENT.len() - GAP.len() * widths.len();
    let capped = |cap: usize| {
        widths.iter().zip(&table.columns).map(move |(width, (_, kind))| {
            if matches!(kind, Column::Formula | Column::Prose) { cap.min(*width) } else { *width }
        })
    };
    capped((12..=WIDTH).rev().find(|cap| capped(*cap).sum::<usize>() <= room).unwrap_or(12))
        .collect()
}

fn wrap(text: &str, width: usize, first: &str, later: &str) -> Vec<String> {
    if first.len() + text.width() <= width && !text.contains('\n') {
        return vec![format!("{first}{text}")];
    }
    let options = textwrap::Options::new(width)
        .initial_indent(first)
        .subsequent_indent(later)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(text, options).into_iter().map(Cow::into_owned).collect()
}
