//! SML's record types, which need no declaration, and the constraint that a type has a field.

use super::{Con, Form, Predicate, Symbol, Type, Types};

/// `record` is a record or a tuple, and its field of this label has the type `field`.
#[derive(Clone, Copy, Debug)]
pub struct HasField<'a> {
    pub record: Type,
    pub label: &'a str,
    pub field: Type,
}

impl Types {
    /// Puts the fields in the order of their type's parts, and returns its constructor. A tuple is
    /// the record whose labels are 1 to n, and the unit is the record with none.
    pub fn record_con<T>(&mut self, fields: &mut [(Symbol, T)]) -> Con {
        let number = |label: Symbol| self.symbols.name(label).parse::<usize>().ok();
        fields.sort_by_key(|(label, _)| number(*label));
        if fields.len() != 1 && fields.iter().zip(1..).all(|(own, n)| number(own.0) == Some(n)) {
            return if fields.is_empty() { Con::UNIT } else { Con::TUPLE };
        }
        fields.sort_by_key(|(label, _)| self.symbols.name(*label));
        let labels: Vec<Symbol> = fields.iter().map(|(label, _)| *label).collect();
        if let Some(con) = self.records.get(&labels) {
            return *con;
        }
        let names: Vec<&str> = labels.iter().map(|label| self.symbols.name(*label)).collect();
        let con = self.declare(&format!("{{{}}}", names.join(",")), false);
        self.constructor_mut(con).form = Form::Record;
        self.constructor_mut(con).labels.clone_from(&labels);
        self.records.insert(labels, con);
        con
    }

    /// `{l1: T1, …, ln: Tn}`.
    pub fn record(&mut self, mut fields: Vec<(Symbol, Type)>) -> Type {
        let con = self.record_con(&mut fields);
        let parts: Vec<Type> = fields.into_iter().map(|(_, ty)| ty).collect();
        self.con(con, &parts)
    }

    /// The labels of a constructor whose form is [`Form::Record`].
    pub(super) fn labels(&self, con: Con) -> impl Iterator<Item = &str> {
        self.constructor(con).labels.iter().map(|label| self.symbols.name(*label))
    }

    /// Each label of each record type so far, in no particular order.
    pub fn record_labels(&self) -> impl Iterator<Item = &str> {
        self.records.values().flat_map(|con| self.labels(*con))
    }

    /// Whether the constructor makes tuples or records.
    pub fn has_fields(&self, con: Con) -> bool {
        con == Con::TUPLE || self.constructor(con).form == Form::Record
    }

    /// The type of a field of a record or a tuple.
    pub fn field(&self, record: Type, label: &str) -> Option<Type> {
        let (con, parts) = self.as_con(record).filter(|(con, _)| self.has_fields(*con))?;
        let index = match con {
            Con::TUPLE => label.parse::<usize>().ok()?.checked_sub(1)?,
            _ => self.labels(con).position(|own| own == label)?,
        };
        parts.get(index).copied()
    }

    /// The constraint that `record` has this field. It travels as a class constraint on the
    /// selector's type, with a class for each label.
    pub fn field_constraint(&mut self, record: Type, label: Symbol, field: Type) -> Predicate {
        let class = self.symbols.intern(&format!("#{}", self.symbols.name(label)));
        self.field_labels.insert(class, label);
        Predicate { class, ty: self.arrow(record, field) }
    }

    /// What a constraint says, if [`Self::field_constraint`] made it.
    pub fn as_field_constraint(&self, predicate: Predicate) -> Option<HasField<'_>> {
        let label = self.symbols.name(*self.field_labels.get(&predicate.class)?);
        let &[record, field] = self.arguments(predicate.ty) else { return None };
        Some(HasField { record, label, field })
    }
}
