//! Decides which student each row belongs to.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::cells::label;
use super::layout::Layout;
use super::systems::System;
use super::table::Row;
use crate::exercise::{listed, quoted};

/// What a column says of a student.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// Canvas's own number for the account.
    CanvasId,
    /// The institution's number for the student.
    Number,
    Login,
    Address,
    /// Headed `student`, and so any of the others.
    Student,
    Name,
    FirstName,
    LastName,
    Section,
}

/// Headings, with only their letters and digits.
const HEADINGS: [(Role, &[&str]); 8] = [
    (Role::Student, &["student", "students"]),
    (Role::Number, &["studentid", "studentnumber", "studentno", "idnumber", "sisid", "sisuserid"]),
    (Role::Login, &["username", "login", "sisloginid"]),
    (Role::Address, &["email", "emailaddress", "studentemail", "youremail", "email2"]),
    (Role::Name, &["name", "studentname", "fullname", "yourname", "name2"]),
    (Role::FirstName, &["firstname"]),
    (Role::LastName, &["lastname", "surname"]),
    (Role::Section, &["section", "sections"]),
];
/// The roles in which no two students have the same value.
const UNIQUE: [Role; 4] = [Role::CanvasId, Role::Address, Role::Login, Role::Number];

/// The columns that are about the student, among these headings in lower case.
pub fn roles(headings: &[String], system: &System) -> Vec<(usize, Role)> {
    let role = |heading: &String| {
        let bare: String = heading.chars().filter(|c| c.is_alphanumeric()).collect();
        let own = system.identities.iter().find(|(own, _)| own == heading).map(|(_, role)| *role);
        own.or_else(|| Some(HEADINGS.iter().find(|(_, all)| all.contains(&bare.as_str()))?.0))
    };
    headings.iter().enumerate().filter_map(|(at, heading)| Some((at, role(heading)?))).collect()
}

/// What the file says of one student.
#[derive(Clone, Debug, Default)]
pub struct Person {
    facts: FxHashMap<Role, String>,
    /// The role of the column that `--student` names, if it was given.
    pub chosen: Option<Role>,
}

impl Person {
    /// The student's value in a role, if the file has one.
    pub fn get(&self, role: Role) -> Option<&str> {
        self.facts.get(&role).map(String::as_str)
    }

    /// The student's whole name, or its parts joined.
    pub fn name(&self) -> Option<String> {
        let parts = [Role::FirstName, Role::LastName].map(|role| self.get(role));
        let parts: Vec<&str> = parts.into_iter().flatten().collect();
        let whole = self.get(Role::Name).map(str::to_owned);
        whole.or_else(|| (!parts.is_empty()).then(|| parts.join(" ")))
    }
}

/// The role of a cell, judged from its text where the heading leaves that open.
fn role_of(cell: &str, headed: Role) -> Role {
    match headed {
        Role::Student | Role::Login if cell.contains('@') => Role::Address,
        Role::Student if cell.contains(' ') => Role::Name,
        Role::Student if cell.bytes().all(|byte| byte.is_ascii_digit()) => Role::Number,
        Role::Student => Role::Login,
        other => other,
    }
}

/// The students of a file.
pub struct Class {
    /// The student of each row. Empty if it names nobody.
    pub of_row: Vec<String>,
    pub people: FxHashMap<String, Person>,
    /// The columns that tell students apart: one, or the two parts of a name.
    pub columns: Vec<usize>,
    pub remarks: Vec<String>,
}

/// A way of telling students apart, with its value in each row.
#[derive(Clone)]
struct IdColumn {
    columns: Vec<usize>,
    role: Role,
    cells: Vec<String>,
}

/// Finds each row's student. None if no column says who the students are.
pub fn identify(layout: &Layout, rows: &[Row]) -> Option<Class> {
    let mut keys: Vec<IdColumn> = layout
        .roles
        .iter()
        .map(|&(column, role)| IdColumn::new(layout, rows, column, role))
        .collect();
    let ranked = match layout.student {
        Some(column) => {
            let known = keys.iter().find(|key| key.columns == [column]).cloned();
            vec![known.unwrap_or_else(|| IdColumn::new(layout, rows, column, Role::Student))]
        }
        None => ranked(layout, &keys),
    };
    let best = ranked.first()?;
    let mut class = Class {
        of_row: best.cells.clone(),
        people: FxHashMap::default(),
        columns: best.columns.clone(),
        remarks: Vec::new(),
    };
    class.fill_gaps(layout, rows, &ranked[1..]);
    let others =
        keys.iter().filter(|key| UNIQUE.contains(&key.role) && key.columns != best.columns);
    for other in others.clone() {
        class.part_namesakes(layout, best.role, other);
    }
    if best.role == Role::Name && !others.clone().any(IdColumn::is_used) {
        let remark =
            "students are told apart by name alone, so two who share one are marked as one";
        class.remarks.push(remark.to_owned());
    }
    keys.insert(0, best.clone());
    // What a heading states comes before what is guessed from a cell.
    keys.sort_by_key(|key| key.role == Role::Student && layout.student.is_none());
    for (index, student) in class.of_row.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        let person = class.people.entry(student.clone()).or_default();
        person.chosen = layout.student.map(|_| role_of(&best.cells[index], best.role));
        for key in keys.iter().filter(|key| !key.cells[index].is_empty()) {
            let cell = &key.cells[index];
            person.facts.entry(role_of(cell, key.role)).or_insert_with(|| cell.clone());
            if key.role == Role::Login {
                person.facts.entry(Role::Login).or_insert_with(|| cell.clone());
            }
        }
    }
    class.withhold_shared_ids();
    Some(class)
}

/// The keys from best to worst. A name comes last, and a column with gaps after one without.
fn ranked(layout: &Layout, keys: &[IdColumn]) -> Vec<IdColumn> {
    let with = |role: Role| keys.iter().filter(move |key| key.role == role);
    let roles =
        layout.system.keys.iter().chain(&[Role::Student]).chain(&UNIQUE).chain(&[Role::Name]);
    let roles: IndexSet<Role> = roles.copied().collect();
    let mut ranked: Vec<IdColumn> = roles.into_iter().flat_map(with).cloned().collect();
    ranked.extend(with(Role::FirstName).zip(with(Role::LastName)).map(|(first, last)| IdColumn {
        columns: [first.columns[0], last.columns[0]].into(),
        role: Role::Name,
        cells:
            first.cells.iter().zip(&last.cells).map(|(a, b)| label(&format!("{a} {b}"))).collect(),
    }));
    let rows = keys.first().map_or(0, |key| key.cells.len());
    let is_named: Vec<bool> =
        (0..rows).map(|row| ranked.iter().any(|key| !key.cells[row].is_empty())).collect();
    let has_gaps = |key: &IdColumn| {
        key.cells.iter().zip(&is_named).any(|(cell, named)| *named && cell.is_empty())
    };
    let is_plain =
        |key: &IdColumn| key.role != Role::Name && Some(key.columns[0]) == layout.plain_student;
    let is_chosen = |key: &IdColumn| layout.system.is_plain() && is_plain(key);
    ranked.sort_by_cached_key(|key| {
        (!key.is_used(), !is_chosen(key), key.role == Role::Name, has_gaps(key))
    });
    // A form's `Student ID` is what its maker wants on the marks, if the accounts bear it out.
    let asked = ranked.iter().position(is_plain).filter(|_| layout.system.has_free_headings());
    if let Some(at) = asked.filter(|at| ranked[*at].agrees_with(&ranked[0])) {
        ranked[..=at].rotate_right(1);
    }
    ranked
}

impl IdColumn {
    fn new(layout: &Layout, rows: &[Row], column: usize, role: Role) -> Self {
        let mut spellings: FxHashMap<String, String> = FxHashMap::default();
        let mut cells: Vec<String> = Vec::with_capacity(rows.len());
        let mut goes_on = false;
        for row in rows {
            let cell = label(row.cell(column));
            cells.push(match cells.last() {
                Some(above) if goes_on && cell.is_empty() => above.clone(),
                _ if layout.system.is_nothing(&cell) => String::new(),
                _ if matches!(role, Role::Address | Role::Login) || cell.contains('@') => {
                    spellings.entry(cell.to_lowercase()).or_insert(cell).clone()
                }
                _ => cell,
            });
            goes_on = layout.last_row.is_some_and(|state| row.cell(state).trim().is_empty());
        }
        Self { columns: vec![column], role, cells }
    }

    /// Whether any row has a value.
    fn is_used(&self) -> bool {
        self.cells.iter().any(|cell| !cell.is_empty())
    }

    /// Whether both sort the rows into the same students.
    fn agrees_with(&self, other: &Self) -> bool {
        let pairs: IndexSet<(&String, &String)> = self.cells.iter().zip(&other.cells).collect();
        let count = |key: &Self| key.cells.iter().collect::<IndexSet<_>>().len();
        pairs.len() == count(self)
            && pairs.len() == count(other)
            && pairs.iter().all(|(mine, theirs)| mine.is_empty() == theirs.is_empty())
    }
}

impl Class {
    /// Finds the student of each row that lacks the best key, by the next best.
    fn fill_gaps(&mut self, layout: &Layout, rows: &[Row], others: &[IdColumn]) {
        for key in others {
            let mut known: FxHashMap<&str, IndexSet<String>> = FxHashMap::default();
            for (cell, student) in key.cells.iter().zip(&self.of_row) {
                known
                    .entry(cell)
                    .or_default()
                    .extend((!student.is_empty()).then(|| student.clone()));
            }
            for ((student, cell), row) in self.of_row.iter_mut().zip(&key.cells).zip(rows) {
                if !student.is_empty() || cell.is_empty() {
                    continue;
                }
                let same = known.get(cell.as_str()).filter(|all| all.len() == 1);
                let same = same.filter(|_| UNIQUE.contains(&key.role)).and_then(IndexSet::first);
                student.clone_from(same.unwrap_or(cell));
                self.remarks.push(format!(
                    "line {}: the row has no {}, and is marked as {}",
                    row.line,
                    quoted(layout.header.cell(self.columns[0])),
                    quoted(student)
                ));
            }
        }
    }

    /// Forgets each id that two students claim. A gradebook would give both their marks to one.
    fn withhold_shared_ids(&mut self) {
        let students: IndexSet<&String> = self.of_row.iter().collect();
        for role in UNIQUE {
            let mut owners: IndexMap<String, Vec<&str>> = IndexMap::new();
            for student in &students {
                if let Some(id) = self.people.get(*student).and_then(|person| person.get(role)) {
                    owners.entry(id.to_lowercase()).or_default().push(student);
                }
            }
            // Names that differ only in case have a remark of their own.
            owners
                .retain(|_, all| all.iter().any(|own| own.to_lowercase() != all[0].to_lowercase()));
            for (id, all) in owners {
                for student in &all {
                    self.people.get_mut(*student).map(|person| person.facts.remove(&role));
                }
                let (all, id) = (listed(all).unwrap_or_default(), quoted(&id));
                self.remarks.push(format!("{all} have the same id, {id}, so no export uses it"));
            }
        }
    }

    /// Looks for rows of one student that differ in a unique column. If they share only a name they
    /// become different students, and either way there is a remark.
    fn part_namesakes(&mut self, layout: &Layout, role: Role, other: &IdColumn) {
        let mut values: IndexMap<String, IndexSet<&str>> = IndexMap::new();
        for (student, cell) in self.of_row.iter().zip(&other.cells) {
            if !student.is_empty() && !cell.is_empty() {
                values.entry(student.clone()).or_default().insert(cell);
            }
        }
        values.retain(|_, all| all.len() > 1);
        let is_name = |student: &str| {
            !UNIQUE.contains(&role) && !student.contains(|c: char| c == '@' || c.is_ascii_digit())
        };
        for (student, cell) in self.of_row.iter_mut().zip(&other.cells) {
            if values.contains_key(student) && is_name(student) && !cell.is_empty() {
                *student = format!("{student} ({cell})");
            }
        }
        let heading = quoted(layout.header.cell(other.columns[0]));
        self.remarks.extend(values.iter().map(|(student, all)| {
            let taken = if is_name(student) { "different students" } else { "one student" };
            let all = listed(all.iter().copied()).unwrap_or_default();
            format!(
                "the rows of {} have {all} under {heading}, and are marked as {taken}",
                quoted(student)
            )
        }));
    }
}
