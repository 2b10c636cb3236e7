use super::{Curve, Series};
use crate::calendar::Day;
use crate::math::solve;
use crate::refusal::{Reason, Refusal};

/// The market as the request gives it, filled up from the snapshot.
#[derive(Clone)]
pub struct Market {
    /// Today's nominal ten-year mortgage rate, as a fraction.
    pub rate: f64,
    pub zero_curve: Curve,
    /// The curve's date, where it is the snapshot's.
    pub curve_date: Option<Day>,
    pub spreads: Curve,
    pub given_mortgage_curve: Option<Curve>,
    /// The calibration window of effective ten-year rates.
    pub history: Series,
    /// The bundled series that the history is, if any.
    pub series: Option<&'static str>,
}

impl Market {
    pub fn positive_rate(&self) -> Result<f64, Refusal> {
        let refusal = || {
            Reason::new("needs_rate", "is required, because the history ends at zero or less")
                .at("market.mortgage_rate_pct")
        };
        if self.rate > 0.0 { Ok(self.rate) } else { Err(refusal()) }
    }

    pub fn shift_mortgage_curve(&mut self, by: f64) {
        self.given_mortgage_curve = Some(self.mortgage_curve().shifted(by));
    }

    pub fn has_own_mortgage_curve(&self) -> bool {
        self.given_mortgage_curve.is_some()
    }

    /// The curve on which mortgages are priced. Unless given, it is the zero curve plus the margin
    /// that makes a ten-year interest-only loan at today's rate worth its amount.
    pub fn mortgage_curve(&self) -> Curve {
        self.given_mortgage_curve.clone().unwrap_or_else(|| {
            let excess = |margin| {
                let curve = self.zero_curve.shifted(margin);
                (1..=120).map(|month| self.rate / 12.0 * curve.discount(month)).sum::<f64>() + curve.discount(120) - 1.0
            };
            self.zero_curve.shifted(solve(-0.4, 0.4, excess))
        })
    }
}
