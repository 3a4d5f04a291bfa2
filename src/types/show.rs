//! One type, scheme or class constraint as text, for when it is read on its own.

use super::{Predicate, Printer, Scheme, Type, Types};

impl Types {
    /// One type, complete in itself.
    pub fn show(&self, ty: Type) -> String {
        self.show_qualified(&[], ty)
    }

    /// One type with its class context and no quantifier, complete in itself.
    pub fn show_qualified(&self, context: &[Predicate], ty: Type) -> String {
        let mut printer = Printer::new(self, &[ty]);
        let text = printer.qualified(context, ty);
        printer.with_definitions(text)
    }

    /// One scheme with its quantifier, complete in itself.
    pub fn show_scheme(&self, scheme: &Scheme) -> String {
        let mut printer = Printer::new(self, &[scheme.body()]);
        let text = printer.scheme(scheme);
        printer.with_definitions(text)
    }

    /// One class constraint, complete in itself.
    pub fn show_predicate(&self, predicate: Predicate) -> String {
        let printer = Printer::new(self, &[predicate.ty]);
        printer.with_definitions(printer.predicate(predicate))
    }

    /// One type for a message: cut short if it is long.
    pub fn show_briefly(&self, ty: Type) -> String {
        self.show_qualified_briefly(&[], ty)
    }

    /// As [`Self::show_briefly`], with a class context.
    pub fn show_qualified_briefly(&self, context: &[Predicate], ty: Type) -> String {
        const MOST: usize = 160;
        shortened(self.show_qualified(context, ty), MOST)
    }
}

/// The text, cut off with `…` after `most` characters.
pub fn shortened(text: String, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{} …", text[..cut].trim_end()),
        None => text,
    }
}
