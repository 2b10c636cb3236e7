//! The figures that a penalty rule or a rate model takes. Each declares its own beside its code,
//! and one reader serves them all.

use crate::calendar::Day;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    /// The term's name in requests and answers.
    pub key: &'static str,
    pub kind: Kind,
    pub is_required: bool,
    /// The key of another term that must be given whenever this one is.
    pub needs: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number {
        low: f64,
        high: f64,
    },
    /// A number that is given in percent, and held as a fraction.
    Percent {
        low: f64,
        high: f64,
    },
    /// A percentage for each year, held as fractions.
    PercentByYear,
    /// A list of `[years, percent]` pairs.
    RatesByTerm,
    Flag,
    Choice(&'static [&'static str]),
    Day,
}

impl Term {
    pub const fn new(key: &'static str, kind: Kind) -> Self {
        Self { key, kind, is_required: false, needs: None }
    }

    pub const fn number(key: &'static str, low: f64, high: f64) -> Self {
        Self::new(key, Kind::Number { low, high })
    }

    pub const fn percent(key: &'static str, low: f64, high: f64) -> Self {
        Self::new(key, Kind::Percent { low, high })
    }

    /// The factor from the number that is held to the one that a request gives.
    pub fn scale(&self) -> f64 {
        if matches!(self.kind, Kind::Percent { .. }) { 100.0 } else { 1.0 }
    }

    pub const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub const fn needing(self, key: &'static str) -> Self {
        Self { needs: Some(key), ..self }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Numbers(Vec<f64>),
    Pairs(Vec<[f64; 2]>),
    Flag(bool),
    Choice(&'static str),
    Day(Day),
}

/// The terms that are given.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Terms(Vec<(&'static str, Value)>);

impl Terms {
    pub const NONE: Self = Self(Vec::new());

    pub fn with(self, term: &Term, value: Value) -> Self {
        let mut terms = self.without(term);
        terms.0.push((term.key, value));
        terms
    }

    pub fn with_number(self, term: &Term, number: f64) -> Self {
        self.with(term, Value::Number(number))
    }

    pub fn without(mut self, term: &Term) -> Self {
        self.0.retain(|(key, _)| *key != term.key);
        self
    }

    fn get(&self, term: &Term) -> Option<&Value> {
        self.0.iter().find(|(key, _)| *key == term.key).map(|(_, value)| value)
    }

    pub fn number(&self, term: &Term) -> Option<f64> {
        if let Some(&Value::Number(number)) = self.get(term) { Some(number) } else { None }
    }

    pub fn numbers(&self, term: &Term) -> &[f64] {
        if let Some(Value::Numbers(numbers)) = self.get(term) { numbers } else { &[] }
    }

    pub fn pairs(&self, term: &Term) -> Option<&[[f64; 2]]> {
        if let Some(Value::Pairs(pairs)) = self.get(term) { Some(pairs) } else { None }
    }

    pub fn flag(&self, term: &Term) -> Option<bool> {
        if let Some(&Value::Flag(flag)) = self.get(term) { Some(flag) } else { None }
    }

    pub fn is(&self, term: &Term, choice: &'static str) -> bool {
        self.get(term) == Some(&Value::Choice(choice))
    }

    pub fn day(&self, term: &Term) -> Option<Day> {
        if let Some(&Value::Day(day)) = self.get(term) { Some(day) } else { None }
    }
}
