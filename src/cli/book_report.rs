//! What `prepay book` says on standard error: how it took the file, and what the rows add up to.

use crate::advice::switch::Action;
use crate::calendar::Day;
use crate::json::name_of;
use crate::question::book::columns::{CUSTOMER, KEEP};
use crate::question::book::{Assumed, Call, Dialect, Entry, Taken};

/// Says how each column was taken.
pub fn columns(dialect: &Dialect) {
    let taken = dialect.mapping.taken();
    let width = taken.iter().map(|column| column.heading.chars().count()).max().unwrap_or(0).min(40);
    eprintln!("Columns:");
    for (number, Taken { heading, field, could_be }) in (1..).zip(&taken) {
        let meaning = match (field.as_deref(), could_be.join(" or ")) {
            (Some(KEEP), _) if dialect.mapping.own().all(|(index, _)| index + 1 != number) => continue,
            (Some(KEEP), others) if others.is_empty() => "carried through".into(),
            (Some(KEEP), others) => format!("carried through; could be {others}"),
            (Some(field), _) => field.into(),
            (None, others) => format!("in doubt: could be {others}"),
        };
        eprintln!("{number:4}  {:width$}  {meaning}", heading.replace(char::is_control, " "));
    }
    let doubtful = (1..).zip(&taken).find(|(_, column)| column.field.is_none());
    let example = doubtful.map(|(number, column)| format!(", as in --column {number}={}", column.could_be[0]));
    eprintln!(
        "Take one otherwise with --column HEADING=FIELD or NUMBER=FIELD{}. The field {KEEP} carries it through.",
        example.unwrap_or_default()
    );
}

#[derive(Default)]
pub struct Totals {
    pub loans: usize,
    pub refused: usize,
    stale: usize,
    value: f64,
    balance: f64,
    by_action: [usize; Action::ALL.len()],
    to_call_now: usize,
    to_call_soon: usize,
    without_country: usize,
    without_amount: usize,
    without_balance_day: usize,
    without_agreement: usize,
    parts: usize,
    loans_in_parts: usize,
}

impl Totals {
    pub fn add(&mut self, entry: &Entry) {
        for (count, counts) in [
            (&mut self.loans, true),
            (&mut self.refused, entry.error.is_some()),
            (&mut self.stale, entry.is_stale == Some(true)),
            (&mut self.to_call_now, entry.call == Some(Call::Now)),
            (&mut self.to_call_soon, entry.call == Some(Call::Soon)),
            (&mut self.without_country, entry.assumed.contains(&Assumed::Country)),
            (&mut self.without_amount, entry.assumed.contains(&Assumed::Amount)),
            (&mut self.without_balance_day, entry.assumed.contains(&Assumed::BalanceOn)),
            (&mut self.without_agreement, entry.assumed.contains(&Assumed::Agreed)),
            (&mut self.parts, entry.part.is_some()),
            (&mut self.loans_in_parts, entry.part == Some(1)),
        ] {
            *count += usize::from(counts);
        }
        self.value += entry.value.unwrap_or(0.0);
        self.balance += entry.balance.unwrap_or(0.0);
        for (count, action) in self.by_action.iter_mut().zip(Action::ALL) {
            *count += usize::from(entry.action == Some(action));
        }
    }

    pub fn report(&self, as_of: Day, dialect: &Dialect) {
        let Self { loans, refused, stale, value, balance, by_action, to_call_now, to_call_soon, .. } = self;
        let actions = Action::ALL.iter().zip(by_action).map(|(action, count)| format!("{count} {}", name_of(action)));
        eprintln!("{loans} loans on {as_of}: {}, {refused} refused", actions.collect::<Vec<_>>().join(", "));
        eprintln!("Total balance {balance:.2}, total value of the rights {value:.2}");
        eprintln!("To call: {to_call_now} now, {to_call_soon} more within a month");
        if *stale > 0 {
            eprintln!("{stale} loans were valued at market rates over four months old; run `prepay data fetch`");
        }
        let country = dialect.usual_country().code;
        for (count, what) in [
            (self.without_country, format!("without a country: {country} was assumed; give it with --country")),
            (self.without_amount, "without an original amount: it was worked back from the balance".into()),
            (self.without_agreement, "renewed without a day of agreement: the fix's start was assumed".into()),
            (self.without_balance_day, format!("without a day for the balance: {as_of} was assumed")),
        ] {
            if count > 0 {
                eprintln!("{} {what}", loans_in_words(count));
            }
        }
        if dialect.choices.joins_parts {
            eprintln!("{} rows were valued as the parts of {}", self.parts, loans_in_words(self.loans_in_parts));
        } else if dialect.mapping.position(CUSTOMER).is_some() {
            eprintln!("Each row was valued by itself; --join-parts takes a customer's rows as one loan");
        }
    }
}

fn loans_in_words(count: usize) -> String {
    format!("{count} {}", if count == 1 { "loan" } else { "loans" })
}
