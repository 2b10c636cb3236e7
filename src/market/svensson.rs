//! Zero curves from the six Svensson parameters that the Bundesbank and the ECB publish.

use super::Curve;
use super::reader::Column;
use crate::calendar::DayOrMonth;

/// Each parameter's part of the series key, and its usual heading.
const NAMES: [[&str; 2]; 6] = [
    [".ZST.B0.", "beta0"],
    [".ZST.B1.", "beta1"],
    [".ZST.B2.", "beta2"],
    [".ZST.B3.", "beta3"],
    [".ZST.T1.", "tau1"],
    [".ZST.T2.", "tau2"],
];

pub struct Svensson<'a>(Vec<&'a Column>);

impl<'a> Svensson<'a> {
    pub fn is_parameter(column: &Column) -> bool {
        NAMES.as_flattened().iter().any(|name| column.is_headed(name))
    }

    /// Whether a file's text names a parameter anywhere.
    pub fn is_mentioned(text: &str) -> bool {
        let text = text.to_lowercase();
        NAMES.as_flattened().iter().any(|name| text.contains(&name.to_lowercase()))
    }

    /// Picks the six parameters of one curve from `columns`.
    pub fn find(columns: &[&'a Column]) -> Result<Self, String> {
        let pick = |names: &[&str; 2]| match columns
            .iter()
            .filter(|column| names.iter().any(|name| column.is_headed(name)))
            .collect::<Vec<_>>()[..]
        {
            [column] => Ok(*column),
            ref found => Err(format!(
                "a curve needs each of its six Svensson parameters once, and {} is there {} times",
                names[1],
                found.len()
            )),
        };
        let six: Vec<&Column> = NAMES.iter().map(pick).collect::<Result<_, _>>()?;
        let issuer = |column: &Column| column.key().map(|key| key.split('.').skip(5).take(2).collect::<String>());
        if six.iter().any(|column| issuer(column) != issuer(six[0])) {
            return Err("the six Svensson parameters belong to different curves".into());
        }
        Ok(Self(six))
    }

    /// The newest curve for which all six parameters are known, among the periods that `accepts` lets pass.
    pub fn latest(&self, accepts: impl Fn(DayOrMonth) -> bool) -> Option<(DayOrMonth, Curve)> {
        let mut periods =
            self.0[0].observations.iter().rev().map(|observation| observation.period).filter(|&period| accepts(period));
        periods.find_map(|period| {
            let value = |column: &&Column| column.at(period);
            let parameters = self.0.iter().map(value).collect::<Option<Vec<_>>>()?.try_into().ok()?;
            Some((period, curve(parameters, |pct| self.0[0].annually_compounded(pct))?))
        })
    }
}

/// The annually compounded zero rates of six parameters: quarterly to ten years, then yearly to thirty.
fn curve(
    [level, slope, hump, second_hump, decay, second_decay]: [f64; 6],
    yearly: impl Fn(f64) -> f64,
) -> Option<Curve> {
    let loadings = |scaled: f64| {
        let slope = -libm::expm1(-scaled) / scaled;
        (slope, slope - libm::exp(-scaled))
    };
    let rate = |years: f64| {
        let (first, second) = (loadings(years / decay), loadings(years / second_decay));
        crate::math::round(yearly(level + slope * first.0 + hump * first.1 + second_hump * second.1), 4)
    };
    let terms = (1..=40).map(|quarters| f64::from(quarters) / 4.0).chain((11..=30).map(f64::from));
    Curve::try_from(terms.map(|years| [years, rate(years)]).collect::<Vec<_>>()).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_formula_at_a_worked_point() {
        // At two years: 4 - 2 * 0.632121 + 3 * 0.264241 - 1 * 0.087616.
        assert!(
            (super::curve([4.0, -2.0, 3.0, -1.0, 2.0, 10.0], |pct| pct).unwrap().rate(2.0) - 0.034409).abs() < 1e-9
        );
        assert_eq!(super::curve([4.0, -2.0, 3.0, -1.0, -0.01, 10.0], |pct| pct), None);
    }
}
