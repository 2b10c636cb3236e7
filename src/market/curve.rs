use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A curve as `[years, percent]` pairs by rising term. It is linear in between, and flat beyond the ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "Vec<[f64; 2]>")]
pub struct Curve(Vec<[f64; 2]>);

impl Curve {
    pub const SHAPE: &str =
        "1 to 600 [years, percent] pairs, with years rising from 0 to 100 and percent from -10 to 30";

    pub fn flat(rate: f64) -> Self {
        Self(vec![[1.0, 100.0 * rate]])
    }

    /// A curve through points that are known to be sound.
    pub(super) fn through(points: impl Iterator<Item = [f64; 2]>) -> Self {
        Self(points.collect())
    }

    /// The rate for a term, as a fraction.
    pub fn rate(&self, years: f64) -> f64 {
        let after = self.0.partition_point(|point| point[0] < years);
        let [left, right] = [after.saturating_sub(1), after.min(self.0.len() - 1)].map(|at| self.0[at]);
        let share = if right[0] > left[0] { (years - left[0]) / (right[0] - left[0]) } else { 0.0 };
        (left[1] + share * (right[1] - left[1])) / 100.0
    }

    /// The discount factor, reading the curve as annually compounded zero rates.
    pub fn discount(&self, months: i32) -> f64 {
        self.discount_years(f64::from(months) / 12.0)
    }

    pub fn discount_years(&self, years: f64) -> f64 {
        libm::pow(1.0 + self.rate(years), -years)
    }

    /// The logarithm of the discount factor, which is quicker to work out.
    pub fn log_discount(&self, years: f64) -> f64 {
        -years * libm::log1p(self.rate(years))
    }

    pub fn points(&self) -> &[[f64; 2]] {
        &self.0
    }

    /// A curve through these points, if their terms rise and their rates lie within `percents`.
    pub fn within(points: Vec<[f64; 2]>, percents: std::ops::RangeInclusive<f64>) -> Option<Self> {
        let sound = (1..=600).contains(&points.len())
            && points.windows(2).all(|pair| pair[0][0] < pair[1][0])
            && points.iter().all(|[years, pct]| (0.0..=100.0).contains(years) && percents.contains(pct));
        sound.then_some(Self(points))
    }

    /// This curve plus `weight` times the other, at the terms of both.
    pub(super) fn plus(&self, weight: f64, other: &Self) -> Self {
        let mut terms: Vec<f64> = self.0.iter().chain(&other.0).map(|[years, _]| *years).collect();
        terms.sort_by(f64::total_cmp);
        terms.dedup();
        Self::through(terms.into_iter().map(|years| [years, 100.0 * (self.rate(years) + weight * other.rate(years))]))
    }

    pub fn at_least(&self, rate: f64) -> Self {
        Self(self.0.iter().map(|&[years, pct]| [years, pct.max(100.0 * rate)]).collect())
    }

    /// This curve less its rate at one term.
    pub fn relative_to(&self, years: f64) -> Self {
        self.shifted(-self.rate(years))
    }

    pub fn shifted(&self, by: f64) -> Self {
        Self(self.0.iter().map(|&[years, pct]| [years, crate::math::round(pct + 100.0 * by, 8)]).collect())
    }
}

impl TryFrom<Vec<[f64; 2]>> for Curve {
    type Error = &'static str;

    fn try_from(points: Vec<[f64; 2]>) -> Result<Self, Self::Error> {
        Self::within(points, -10.0..=30.0).ok_or(Self::SHAPE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn linear_inside_and_flat_outside() {
        let curve = Curve::try_from(vec![[1.0, 2.0], [5.0, 4.0]]).unwrap();
        assert_eq!([0.0, 1.0, 2.0, 5.0, 40.0].map(|years| curve.rate(years)), [0.02, 0.02, 0.025, 0.04, 0.04]);
        assert!((curve.discount(24) - 1.0 / (1.025 * 1.025)).abs() < 1e-15);
    }
}
