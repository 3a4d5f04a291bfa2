//! Documents as latex.

use crate::report::Style;
use crate::report::document::Document;

pub fn document(document: &Document, style: Style) -> String {
    super::text::document(document, style)
}
