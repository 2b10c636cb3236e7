//! Every field in each part of the loan and each row of its list, under the key that links know it by.

use std::sync::LazyLock;

use super::field::{Field, Kind, List};
use super::fields::{GROUPS, GROUPS_OF_A_PART};
use crate::question::request::parts::MOST_PARTS;

/// The key of a field, as in `amount`, `offer3_rate` or `part2_extra7_amount`.
fn key(field: &Field) -> String {
    let name = match field.list {
        Some(list) => field.name.replacen(list.name, &format!("{}{}", list.name, field.row + 1), 1),
        None => field.name.into(),
    };
    if field.part == 0 { name } else { format!("part{}_{name}", field.part + 1) }
}

/// Lines of the table as the fields of one part, with each list spread out row by row. They lack their keys.
fn spread(lines: &[&Field], part: usize) -> Vec<Field> {
    let mut fields = Vec::new();
    for columns in lines.chunk_by(|one, next| one.list == next.list) {
        for row in 0..columns[0].list.map_or(1, |list| list.most) {
            for &line in columns {
                // A further part has no figures of ours.
                let has_example = part == 0 || matches!(line.kind, Kind::Choice(_));
                let mut field = *line;
                (field.part, field.row) = (part, row);
                field.example = if has_example { line.example } else { "" };
                field.usual = line.usual.filter(|_| part == 0);
                fields.push(field);
            }
        }
    }
    fields
}

/// The lines of the table that each part has for itself.
fn lines_of_a_part() -> Vec<&'static Field> {
    GROUPS_OF_A_PART.concat().into_iter().filter(|line| !line.is_shared).collect()
}

fn keyless_groups() -> impl Iterator<Item = Vec<Field>> {
    let further_parts = (1..MOST_PARTS).map(|part| spread(&lines_of_a_part(), part));
    GROUPS.iter().map(|group| spread(group, 0)).chain(further_parts)
}

/// The fields in their groups, with each further part of the loan as one more group.
pub fn groups() -> &'static [Vec<Field>] {
    static KEYS: LazyLock<Vec<String>> =
        LazyLock::new(|| keyless_groups().flatten().map(|field| key(&field)).collect());
    static FIELDS: LazyLock<Vec<Vec<Field>>> = LazyLock::new(|| {
        let mut groups: Vec<_> = keyless_groups().collect();
        groups.iter_mut().flatten().zip(&*KEYS).for_each(|(field, key)| field.key = key);
        groups
    });
    &FIELDS
}

pub fn all_fields() -> impl Iterator<Item = &'static Field> {
    groups().iter().flatten()
}

pub fn field_by_key(key: &str) -> Option<&'static Field> {
    all_fields().find(|field| field.key == key)
}

/// The fields that the part with this index has for itself.
pub(super) fn fields_of_part(part: usize) -> impl Iterator<Item = &'static Field> {
    let lines = lines_of_a_part();
    all_fields().filter(move |field| field.part == part && field.is_among(&lines))
}

impl Field {
    /// The same field in the part with this index, or itself if that part has none.
    pub fn of(&'static self, part: usize) -> &'static Self {
        if part == self.part { self } else { self.placed(part, self.row) }
    }

    /// The field of this column in the row with this index.
    pub fn in_row(&'static self, row: usize) -> &'static Self {
        self.placed(self.part, row)
    }

    fn placed(&'static self, part: usize, row: usize) -> &'static Self {
        all_fields().find(|field| (field.part, field.row, field.name) == (part, row, self.name)).unwrap_or(self)
    }

    /// Whether it stems from one of these lines of the table, in whichever part or row.
    pub fn is_among(&self, lines: &[&Self]) -> bool {
        lines.iter().any(|line| line.name == self.name)
    }
}

impl List {
    /// The fields of one row, in one part of the loan.
    pub fn row(&'static self, part: usize, row: usize) -> impl Iterator<Item = &'static Field> {
        all_fields().filter(move |field| (field.part, field.row, field.list) == (part, row, Some(self)))
    }
}
