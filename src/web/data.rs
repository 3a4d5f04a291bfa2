//! Documents and errors as the data that the page draws.

use serde_json::{Value, json};

use super::EDITOR;
use crate::document::{Block, Column, Document, Piece, Table, Tree, pieces};
use crate::report::{Diagnostic, Report};
use crate::source::Fault;

/// Rows of a table, or statements of a program, that are sent.
pub const LISTED: usize = 2_000;
/// Characters of source that are quoted beside a label.
const QUOTED: usize = 40;

/// Words as strings, and formulas as `{"formula": …}`.
pub fn prose(text: &str) -> Value {
    let piece = |piece| match piece {
        Piece::Words(words) => json!(words),
        Piece::Formula(formula) => json!({ "formula": formula }),
    };
    pieces(text).map(piece).collect()
}

/// A message as prose. Its formulas are between backticks, unless one has backticks of its own,
/// as Haskell's ``x `div` y`` does; then the message is left as it is.
fn message(text: &str) -> Value {
    let parts: Vec<&str> = text.split('`').collect();
    let is_formula = |part: &&str| !part.is_empty() && part.trim() == *part;
    if parts.len().is_multiple_of(2) || !parts.iter().skip(1).step_by(2).all(is_formula) {
        return json!([text]);
    }
    let piece = |(index, part): (usize, &str)| match index % 2 {
        0 => json!(part),
        _ => json!({ "formula": part }),
    };
    parts.into_iter().enumerate().map(piece).collect()
}

pub fn fault(Fault { source, error }: &Fault) -> Value {
    let mut labels: Vec<_> = error.labels().iter().collect();
    // A core's last equation is marked first, but is listed in its turn.
    labels.rotate_left(usize::from(error.core().len() > 1 && !error.labels().is_empty()));
    let labels = labels.into_iter().map(|label| {
        json!({
            "place": (source.name() == EDITOR).then(|| source.locate(label.span)),
            "quote": source.quote(label.span, QUOTED),
            "text": message(&label.text),
        })
    });
    let messages = |texts: &[String]| texts.iter().map(|text| message(text)).collect::<Value>();
    json!({
        "kind": error.kind().name(),
        "message": message(error.message()),
        "labels": labels.collect::<Value>(),
        "notes": messages(error.notes()),
        "helps": messages(error.helps()),
        "core": error.core(),
    })
}

pub fn errors(report: &Report) -> Value {
    let error = |diagnostic: &Diagnostic| match diagnostic {
        Diagnostic::Error(found) => Some(fault(found)),
        Diagnostic::Note(_) => None,
    };
    report.diagnostics.iter().filter_map(error).collect()
}

pub fn blocks(document: &Document) -> Vec<Value> {
    document.blocks.iter().map(block).collect()
}

fn block(block: &Block) -> Value {
    match block {
        Block::Heading(_, text) => json!({ "block": "heading", "prose": prose(text) }),
        Block::Paragraph(text) => json!({ "block": "paragraph", "prose": prose(text) }),
        Block::Display(lines) | Block::Lines(lines) => {
            json!({ "block": "display", "lines": lines })
        }
        Block::Source(text) => json!({ "block": "display", "lines": [text] }),
        Block::List(items) => {
            json!({ "block": "list", "items": items.iter().map(|item| prose(item)).collect::<Value>() })
        }
        Block::Table(found) => table(found),
        Block::Tree(found) => tree(found),
        Block::Error(found) => json!({ "block": "error", "error": fault(found) }),
    }
}

fn table(Table { columns, rows }: &Table) -> Value {
    let kind = |column: Column| match column {
        Column::Number => "number",
        Column::Name => "name",
        Column::Formula => "formula",
        Column::Equation => "equation",
        Column::Prose => "prose",
    };
    let listed = rows.iter().take(LISTED).map(|row| {
        let cells: Value = row.cells.iter().map(|cell| prose(cell)).collect();
        json!({ "cells": cells, "place": row.place })
    });
    let columns =
        columns.iter().map(|(title, column)| json!({ "title": title, "kind": kind(*column) }));
    json!({
        "block": "table",
        "columns": columns.collect::<Value>(),
        "rows": listed.collect::<Value>(),
        "omitted": rows.len().saturating_sub(LISTED),
    })
}

fn tree(tree: &Tree) -> Value {
    let nodes = tree.nodes.iter().map(|node| {
        json!({
            "rule": node.rule,
            "judgement": node.text(),
            "conditions": node.conditions,
            "premises": node.premises,
            "place": node.place,
        })
    });
    json!({ "block": "tree", "nodes": nodes.collect::<Value>(), "roots": tree.roots, "contexts": tree.definitions() })
}
