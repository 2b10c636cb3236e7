//! The values that a request's fields hold. Each type checks its range as it is read, and states it in the schema.

use std::fmt;
use std::ops::RangeInclusive;

use schemars::{JsonSchema, json_schema};
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::calendar::{Day, DayOrMonth, Month};
use crate::contract::Cents;
use crate::json::{Json, refusing};
use crate::market::Curve;
use crate::refusal::Reason;

/// Gives a type the schema of an expression, which is written out wherever the type is used.
macro_rules! schema {
    ([$($generics:tt)*] $type:ty, |$generator:pat_param| $schema:expr) => {
        impl<$($generics)*> schemars::JsonSchema for $type {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                std::any::type_name::<Self>().into()
            }

            fn inline_schema() -> bool {
                true
            }

            fn json_schema($generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
                $schema
            }
        }
    };
}
pub(crate) use schema;

pub const MOST_EUROS: i64 = 1_000_000_000;
pub type Euros = Number<0, MOST_EUROS>;
/// A sum that cannot be nil.
pub type SomeEuros = Number<1, MOST_EUROS>;
/// The yearly return on savings, in percent.
pub type ReturnPct = Number<-2, 25>;
/// An interest rate, in percent a year.
pub type RatePct = Number<0, 25>;
/// A share of a whole, in percent.
pub type SharePct = Number<0, 100>;
/// A tax or a relief from one, in percent.
pub type TaxPct = Number<0, 70>;
/// The length of a fixed-rate period.
pub type FixedYears = Years<40>;
/// A seed, up to the largest whole number that JavaScript passes on unchanged.
pub type Seed = Integer<0, { (1 << 53) - 1 }>;

pub fn in_range(number: f64, range: RangeInclusive<f64>) -> Result<f64, Reason> {
    if !range.contains(&number) {
        return Err(Reason::new("range", "must lie between {} and {}").with(range.start()).with(range.end()));
    }
    // Adding zero turns -0 into 0.
    Ok(number + 0.0)
}

pub fn whole(number: f64) -> Result<u64, Reason> {
    if number.fract() == 0.0 { Ok(number as u64) } else { Err(Reason::new("whole", "must be a whole number")) }
}

pub fn day_within(day: Day, days: RangeInclusive<Day>) -> Result<Day, Reason> {
    if !days.contains(&day) {
        return Err(Reason::new("day_range", "must lie between {} and {}").with(days.start()).with(days.end()));
    }
    Ok(day)
}

/// The refusal of an object that gives none or several of some keys.
pub fn needs_one_of(keys: &[&str]) -> Reason {
    Reason::new("one_of", "needs exactly one of {}").with(&keys.join(", "))
}

fn number_in<'de, D: Deserializer<'de>>(input: D, range: RangeInclusive<f64>) -> Result<f64, D::Error> {
    in_range(f64::deserialize(input)?, range).map_err(refusing)
}

pub fn number_schema(range: RangeInclusive<f64>) -> schemars::Schema {
    json_schema!({"type": "number", "minimum": range.start(), "maximum": range.end()})
}

/// A number from `LOW / PER` to `HIGH / PER`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Number<const LOW: i64, const HIGH: i64, const PER: i64 = 1>(pub f64);

impl<const LOW: i64, const HIGH: i64, const PER: i64> Number<LOW, HIGH, PER> {
    pub const RANGE: RangeInclusive<f64> = LOW as f64 / PER as f64..=HIGH as f64 / PER as f64;

    /// The number within the range that is nearest to this one.
    pub fn nearest(number: f64) -> Self {
        Self(number.clamp(*Self::RANGE.start(), *Self::RANGE.end()))
    }

    pub fn get(self) -> f64 {
        self.0
    }

    /// A percentage as a fraction.
    pub fn fraction(self) -> f64 {
        self.0 / 100.0
    }

    /// Basis points as a fraction.
    pub fn of_basis_points(self) -> f64 {
        self.0 / 1e4
    }

    pub fn cents(self) -> Cents {
        Cents::from_euros(self.0)
    }
}

impl<'de, const LOW: i64, const HIGH: i64, const PER: i64> Deserialize<'de> for Number<LOW, HIGH, PER> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        number_in(input, Self::RANGE).map(Self)
    }
}
schema!([const LOW: i64, const HIGH: i64, const PER: i64] Number<LOW, HIGH, PER>, |_| number_schema(Self::RANGE));

/// A whole number from `LOW` to `HIGH`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Integer<const LOW: u64, const HIGH: u64>(pub u64);

impl<'de, const LOW: u64, const HIGH: u64> Deserialize<'de> for Integer<LOW, HIGH> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        whole(number_in(input, LOW as f64..=HIGH as f64)?).map(Self).map_err(refusing)
    }
}
schema!([const LOW: u64, const HIGH: u64] Integer<LOW, HIGH>, |_| {
    json_schema!({"type": "integer", "minimum": LOW, "maximum": HIGH})
});

/// Up to `MOST` years that come to whole months, allowing for their rounding to two decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Years<const MOST: i32>(pub f64);

impl<const MOST: i32> Years<MOST> {
    const RANGE: RangeInclusive<f64> = 0.08..=MOST as f64;
    pub const MOST_MONTHS: i32 = 12 * MOST;

    pub fn months(self) -> i32 {
        (12.0 * self.0).round() as i32
    }
}

impl<'de, const MOST: i32> Deserialize<'de> for Years<MOST> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let years = Self(number_in(input, Self::RANGE)?);
        if (12.0 * years.0 - f64::from(years.months())).abs() > 0.061 {
            return Err(refusing(Reason::new("whole_months", "must come to a whole number of months")));
        }
        Ok(years)
    }
}
schema!([const MOST: i32] Years<MOST>, |_| number_schema(Self::RANGE));

impl<'de> Deserialize<'de> for DayOrMonth {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let json = Json::deserialize(input)?;
        let text = json.text().unwrap_or_default();
        match Month::parse(text) {
            Some(month) => Ok(Self::Month(month)),
            None => Day::deserialize(de::value::StrDeserializer::new(text)).map(Self::Day),
        }
    }
}
schema!([] DayOrMonth, |_| json_schema!({"type": "string", "pattern": r"^\d{4}-\d\d(-\d\d)?$"}));

/// A list of `FEWEST` to `MOST` entries.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct List<T, const FEWEST: usize, const MOST: usize>(pub Vec<T>);

impl<T, const MOST: usize> Default for List<T, 0, MOST> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>, const FEWEST: usize, const MOST: usize> Deserialize<'de> for List<T, FEWEST, MOST> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_seq(Self(Vec::new()))
    }
}

impl<'de, T: Deserialize<'de>, const FEWEST: usize, const MOST: usize> Visitor<'de> for List<T, FEWEST, MOST> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "a list of {FEWEST} to {MOST} entries")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        if let Some(length) = items.size_hint().filter(|length| !(FEWEST..=MOST).contains(length)) {
            return Err(de::Error::invalid_length(length, &self));
        }
        while let Some(item) = items.next_element()? {
            self.0.push(item);
        }
        Ok(self)
    }
}
schema!([T: JsonSchema, const FEWEST: usize, const MOST: usize] List<T, FEWEST, MOST>, |generator| {
    json_schema!({"type": "array", "items": generator.subschema_for::<T>(), "minItems": FEWEST, "maxItems": MOST})
});

/// `[years, figure]` pairs. What makes them sound depends on the figure, so their user checks them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ByTerm(Json);

impl ByTerm {
    /// What `check` makes of the pairs, or else the refusal that they must have this `shape`.
    pub fn read<T>(&self, shape: &str, check: impl FnOnce(Vec<[f64; 2]>) -> Option<T>) -> Result<T, Reason> {
        self.0.read().ok().and_then(check).ok_or_else(|| Reason::shape(&shape))
    }

    pub fn curve(&self) -> Result<Curve, Reason> {
        self.read(Curve::SHAPE, |points| Curve::try_from(points).ok())
    }
}

impl From<Vec<[f64; 2]>> for ByTerm {
    fn from(pairs: Vec<[f64; 2]>) -> Self {
        Self(Json::of(&pairs))
    }
}
schema!([] ByTerm, |_| {
    let pair = json_schema!({"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2});
    json_schema!({"type": "array", "items": pair, "minItems": 1})
});

/// A type whose values stand in a table, under the names that requests choose them by.
pub trait Listed: Copy {
    fn all() -> Vec<(&'static str, Self)>;
}

/// One entry of such a table.
#[derive(Clone, Copy)]
pub struct OneOf<T> {
    pub name: &'static str,
    pub value: T,
}

impl<T: Listed> OneOf<T> {
    pub fn named(name: &str) -> Option<Self> {
        T::all().into_iter().find(|(known, _)| *known == name).map(|(name, value)| Self { name, value })
    }

    fn names() -> Vec<&'static str> {
        T::all().into_iter().map(|(name, _)| name).collect()
    }
}

/// The first entry of a table is its default.
impl<T: Listed> Default for OneOf<T> {
    fn default() -> Self {
        let (name, value) = T::all()[0];
        Self { name, value }
    }
}

impl<T> Serialize for OneOf<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.name)
    }
}

impl<'de, T: Listed> Deserialize<'de> for OneOf<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Json::deserialize(input)?.text().and_then(Self::named).ok_or_else(|| refusing(Reason::one_of(&Self::names())))
    }
}
schema!([T: Listed] OneOf<T>, |_| json_schema!({"type": "string", "enum": Self::names()}));

/// Refuses a sum so small that it must be the percentage in which contracts often state it.
pub fn not_a_share(sum: Cents, most_pct: f64) -> Result<(), Reason> {
    match sum > Cents(0) && sum.euros() <= most_pct {
        true => Err(Reason::new("share_for_sum", "looks like a percentage, but must be a sum of money")),
        false => Ok(()),
    }
}
