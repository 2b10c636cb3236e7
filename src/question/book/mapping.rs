//! Which field each column holds: by the user's word, by its heading, or by what its cells show.

use std::hash::{DefaultHasher, Hash, Hasher};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::cells::sum_in;
use super::columns::*;
use super::evidence::{Beside, grouping_mark, speaks_for};
use super::headings::{Language, Meanings};
use super::table::{Header, NEEDED};
use super::words::is_blank;
use crate::calendar::Day;
use crate::refusal::Reason;
use crate::spelling::Row;

/// How a column of the file was taken.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "BookColumn")]
pub struct Taken {
    pub heading: String,
    /// The field that it holds, or `keep` for one that is only carried through. It is `null` while that is in doubt.
    pub field: Option<String>,
    /// The fields that it is not taken for, although its heading suggests them.
    pub could_be: Vec<String>,
}

/// A column of the file.
#[derive(Clone, Default)]
struct Slot {
    heading: String,
    suggested: Meanings,
    /// The meanings that are still open. None is left for a column that is carried through.
    open: Vec<&'static Column>,
    is_chosen: bool,
    /// Whether it has a cell that is neither blank nor nil.
    is_filled: bool,
    /// A digest of its cells, by which a copy of another column is known.
    digest: DefaultHasher,
    /// The open meanings that a cell speaks for.
    shown: Vec<&'static Column>,
}

impl Slot {
    fn field(&self) -> Option<&'static Column> {
        if let [column] = self.open[..] { Some(column) } else { None }
    }

    fn holds(&self, field: &str) -> bool {
        self.field().is_some_and(|column| column.field == field)
    }

    fn needs_evidence(&self) -> bool {
        self.open.len() > 1 || self.suggested.is_loose && !self.is_chosen
    }
}

#[derive(Clone)]
pub struct Mapping {
    slots: Vec<Slot>,
    is_in_own_names: bool,
    is_recognised: bool,
}

impl Mapping {
    /// Settles what can be settled. `choices` pairs a heading, or a column's number, with a field.
    pub fn new(header: &Header, choices: &[(String, String)], rows: impl Iterator<Item = Row>) -> Result<Self, Reason> {
        let slot = |heading: &String| {
            let mut suggested = Meanings::of(heading);
            let mut open = suggested.columns.clone();
            if header.is_in_own_names {
                let customer = open.iter().copied().find(|column| column.field == CUSTOMER);
                open = Vec::from_iter(Column::headed(heading).filter(|column| column.is_of_request()).or(customer));
                suggested.is_loose = false;
            }
            Slot { heading: heading.clone(), suggested, open, ..Slot::default() }
        };
        let mut mapping = Self {
            slots: header.headings.iter().map(slot).collect(),
            is_in_own_names: header.is_in_own_names,
            is_recognised: header.is_recognised() || !choices.is_empty(),
        };
        choices.iter().try_for_each(|(key, field)| mapping.choose(key, field))?;
        rows.for_each(|row| mapping.weigh(&row));
        mapping.narrow();
        mapping.drop_rivals();
        Ok(mapping)
    }

    fn choose(&mut self, key: &str, field: &str) -> Result<(), Reason> {
        let column = Column::named(field);
        if column.is_none() && field != KEEP {
            let fields = format!("{KEEP}, {}", Column::names().join(", "));
            return Err(Reason::new("book_no_field", "cannot have a column for {}; the fields are {}")
                .with(&field)
                .with(&fields));
        }
        let number = key.parse().ok().filter(|number| (1..=self.slots.len()).contains(number));
        let is_meant = |index: usize, slot: &Slot| match number {
            Some(number) => number == index + 1,
            None => slot.heading.to_lowercase() == key.trim().to_lowercase(),
        };
        let mut meant = self.slots.iter_mut().enumerate().filter(|(index, slot)| is_meant(*index, slot)).peekable();
        meant.peek().ok_or_else(|| Reason::new("book_no_heading", "has no column headed {}").with(&key))?;
        meant.for_each(|(_, slot)| (slot.open, slot.is_chosen) = (Vec::from_iter(column), true));
        Ok(())
    }

    fn weigh(&mut self, row: &Row) {
        let sums = [AMOUNT, BALANCE].map(|field| self.position(field).map_or("", |index| row.cell(index)));
        let [amount, balance] = sums.map(|cell| sum_in(cell).map(f64::abs));
        let thousands = sums.into_iter().find_map(grouping_mark);
        for (slot, cell) in self.slots.iter_mut().zip(row.cells()) {
            cell.hash(&mut slot.digest);
            if is_blank(cell) || slot.is_filled && !slot.needs_evidence() || sum_in(cell) == Some(0.0) {
                continue;
            }
            slot.is_filled = true;
            let beside = Beside { meanings: &slot.open, amount, balance, thousands };
            for &column in &slot.open {
                if !slot.shown.contains(&column) && speaks_for(column, cell, &beside) {
                    slot.shown.push(column);
                }
            }
        }
    }

    /// Keeps the meanings that the cells speak for, and of several those that no other column has.
    fn narrow(&mut self) {
        for slot in self.slots.iter_mut().filter(|slot| slot.needs_evidence()) {
            if !slot.shown.is_empty() || slot.suggested.is_loose || !slot.is_filled {
                slot.open.retain(|column| slot.shown.contains(column));
            }
        }
        // A loan may have several numbers.
        let taken = self.slots.iter().filter(|slot| slot.is_filled && !slot.holds(ID));
        let taken: Vec<_> = taken.filter_map(Slot::field).collect();
        for slot in self.slots.iter_mut().filter(|slot| slot.open.len() > 1) {
            if slot.open.iter().any(|column| !taken.contains(column)) {
                slot.open.retain(|column| !taken.contains(column));
            }
        }
    }

    /// Of two columns for one field, carries through the one that cannot matter.
    fn drop_rivals(&mut self) {
        let gives_way = |(index, slot): (usize, &Slot), (place, rival): (usize, &Slot)| {
            let is_label = slot.holds(ID) || slot.holds(CUSTOMER);
            let is_own_name = self.is_in_own_names && !slot.holds(CUSTOMER);
            match (slot.is_chosen, rival.is_chosen) {
                (true, _) => false,
                (false, true) => true,
                _ if is_own_name => false,
                _ if slot.is_filled != rival.is_filled => rival.is_filled,
                _ if is_label => (rival.suggested.rank, place) < (slot.suggested.rank, index),
                _ => place < index && (!slot.is_filled || slot.digest.finish() == rival.digest.finish()),
            }
        };
        let settled: Vec<_> = self.slots.iter().enumerate().filter(|(_, slot)| slot.field().is_some()).collect();
        let loses = |&one: &(usize, &Slot)| {
            settled.iter().any(|&other| other.0 != one.0 && other.1.field() == one.1.field() && gives_way(one, other))
        };
        let losers: Vec<usize> = settled.iter().copied().filter(loses).map(|(index, _)| index).collect();
        losers.into_iter().for_each(|index| self.slots[index].open.clear());
    }

    /// The indices of all columns that hold the same field as this one.
    fn rivals(&self, slot: &Slot) -> Vec<usize> {
        let same = |index: &usize| slot.field().is_some() && self.slots[*index].field() == slot.field();
        (0..self.slots.len()).filter(same).collect()
    }

    /// Refuses a book whose columns are in doubt, or do not state a loan.
    pub fn check(&self) -> Result<(), Reason> {
        if !self.is_recognised {
            return Err(Header::missing());
        }
        for slot in &self.slots {
            if slot.open.len() > 1 {
                let message = "has a column \"{}\" that could be any of {}; say which it is, or that it is to keep";
                return Err(Reason::new("book_meanings", message)
                    .with(&slot.heading)
                    .with(&names(&slot.open).join(", ")));
            }
            if let (Some(column), [one, other, ..]) = (slot.field(), &self.rivals(slot)[..]) {
                let [one, other] = [one, other].map(|&index| &self.slots[index].heading);
                if one.eq_ignore_ascii_case(other) || self.is_in_own_names && !slot.is_chosen {
                    return Err(Reason::new("book_column_twice", "has the column {} twice").with(&column.field));
                }
                let message = "has the columns \"{}\" and \"{}\", which could both be {}; say which it is";
                return Err(Reason::new("book_two_columns", message).with(one).with(other).with(&column.field));
            }
        }
        let missing = NEEDED.iter().find(|any| !self.fields().any(|(_, column)| any.contains(&column.fills())));
        match missing {
            None => Ok(()),
            Some([field, others @ ..]) if !others.is_empty() => {
                Err(Reason::new("book_no_column", "has no column for {}, nor for {}")
                    .with(field)
                    .with(&others.join(", ")))
            }
            Some(fields) => Err(Reason::new("book_no_column", "has no column for {}").with(&fields[0])),
        }
    }

    /// Whether its columns could state a loan, once any doubts are settled.
    #[cfg(feature = "cli")]
    pub fn has_all_needed(&self) -> bool {
        let open = || self.slots.iter().flat_map(|slot| &slot.open);
        NEEDED.iter().all(|any| open().any(|column| any.contains(&column.fills())))
    }

    /// The columns that hold a field, with their indices.
    pub fn fields(&self) -> impl Iterator<Item = (usize, &'static Column)> {
        self.slots.iter().enumerate().filter_map(|(index, slot)| Some((index, slot.field()?)))
    }

    pub fn position(&self, field: &str) -> Option<usize> {
        self.slots.iter().position(|slot| slot.holds(field))
    }

    /// The user's own columns, which are carried through. The customer's is one of them.
    pub fn own(&self) -> impl Iterator<Item = (usize, &str)> {
        let is_own =
            |slot: &Slot| slot.holds(CUSTOMER) || slot.open.is_empty() && (slot.is_filled || !slot.heading.is_empty());
        self.slots.iter().enumerate().filter(move |(_, slot)| is_own(slot)).map(|(index, slot)| (index, &*slot.heading))
    }

    /// The heading under which the user knows a field, where that is not the field's own name.
    pub fn heading_of(&self, field: &str) -> Option<&str> {
        let slot = self.slots.iter().find(|slot| slot.field().is_some_and(|column| column.fills() == field))?;
        Some(&*slot.heading)
            .filter(|heading| Column::headed(heading).is_none_or(|own| own.field != field) && !heading.is_empty())
    }

    /// The day that the heading of the balance names.
    pub fn balance_day(&self) -> Option<Day> {
        self.slots[self.position(BALANCE)?].suggested.day
    }

    /// The language that more headings belong to than to any other. A request's own names are English.
    pub fn language(&self) -> Language {
        let count = |language| {
            let counts = |slot: &&Slot| match &slot.suggested.languages[..] {
                [] => language == Language::English,
                languages => languages.contains(&language),
            };
            self.slots.iter().filter(|slot| !slot.suggested.columns.is_empty()).filter(counts).count()
        };
        let leads = |&one: &Language| Language::ALL.into_iter().all(|other| other == one || count(other) < count(one));
        Language::ALL.into_iter().find(leads).filter(|_| !self.is_in_own_names).unwrap_or(Language::English)
    }

    /// How each column was taken, in the file's order.
    pub fn taken(&self) -> Vec<Taken> {
        let taken = |slot: &Slot| {
            let (field, could_be) = match slot.field() {
                Some(column) if self.rivals(slot).len() == 1 => (Some(&*column.field), &[][..]),
                _ if !slot.open.is_empty() => (None, &slot.open[..]),
                _ if slot.is_chosen || slot.needs_evidence() || !slot.is_filled => (Some(KEEP), &[][..]),
                _ => (Some(KEEP), &slot.suggested.columns[..]),
            };
            Taken { heading: slot.heading.clone(), field: field.map(String::from), could_be: names(could_be) }
        };
        self.slots.iter().map(taken).collect()
    }
}

fn names(columns: &[&Column]) -> Vec<String> {
    columns.iter().map(|column| column.field.clone()).collect()
}
