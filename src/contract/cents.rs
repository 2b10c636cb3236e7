use std::ops::{Add, Sub};

/// An exact amount of money.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cents(pub i64);

impl Cents {
    pub fn from_euros(euros: f64) -> Self {
        Self((euros * 100.0).round() as i64)
    }

    pub fn euros(self) -> f64 {
        self.0 as f64 / 100.0
    }

    /// A month's interest on this amount, rounded to the cent.
    pub fn monthly(self, yearly_rate: f64) -> Self {
        self.for_days(yearly_rate, 30)
    }

    /// The interest for days of a 360-day year. Half a cent rounds up, which needs integer arithmetic.
    pub fn for_days(self, yearly_rate: f64, days: i32) -> Self {
        const PARTS: i128 = 10_000_000_000;
        let product = i128::from(self.0) * i128::from((yearly_rate * PARTS as f64).round() as i64) * i128::from(days);
        Self((product + 180 * PARTS).div_euclid(360 * PARTS) as i64)
    }

    pub fn times(self, count: i32) -> Self {
        Self(self.0 * i64::from(count))
    }
}

impl Add for Cents {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Cents {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl std::iter::Sum for Cents {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self(0), Add::add)
    }
}
