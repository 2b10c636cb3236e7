use wide::f32x4;

use super::Process;
use super::process::geometric_sum;
use crate::market::{Series, nominal};
use crate::math::mean;

/// `r' = r + kappa (theta - r) + sigma sqrt(max(r, zeta)) e`, a month at a time (Caspari 2018,
/// equation 3.7): a CIR process that turns into Vasicek's below `zeta`, and so can go negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CirVasicek {
    pub kappa: f64,
    pub theta: f64,
    pub sigma: f64,
    pub zeta: f64,
}

impl CirVasicek {
    /// The long-run levels of the scenarios in the thesis's table 5.2, which differ in nothing else.
    pub const SCENARIOS: [(&str, f64); 4] =
        [("expected", 0.04), ("historic", 0.059), ("negative", 0.02), ("worst", 0.0)];

    /// Whether rates revert to a plausible level, at a plausible speed and with a plausible volatility.
    pub fn is_plausible(&self) -> bool {
        self.kappa > 0.0
            && self.kappa <= 0.5
            && (-0.02..=0.25).contains(&self.theta)
            && (0.0..=0.03).contains(&self.sigma)
    }

    pub fn scenario(theta: f64) -> Self {
        Self { kappa: 0.01, theta, sigma: 0.00645, zeta: 0.03 }
    }

    /// Estimates the model by the autoregression of the thesis's appendix A. Kappa comes out negative where the history
    /// trends.
    pub fn estimate(history: &Series) -> Option<Self> {
        let rates: Vec<f64> = history.rates_pct.iter().map(|&rate| nominal(rate)).collect();
        let (earlier, later) = (&rates[..rates.len().checked_sub(1).filter(|&pairs| pairs > 2)?], &rates[1..]);
        let (x, y) = (mean(earlier), mean(later));
        let pairs = || earlier.iter().zip(later).map(|(from, to)| (from - x, to - y));
        let slope =
            pairs().map(|(from, to)| from * to).sum::<f64>() / pairs().map(|(from, _)| from * from).sum::<f64>();
        let variance = pairs().map(|(from, to)| to - slope * from).map(|error| error * error).sum::<f64>()
            / (later.len() - 2) as f64;
        let (kappa, zeta) = (-libm::log(slope), Self::scenario(0.0).zeta);
        let sigma = (variance * 2.0 * kappa / (1.0 - slope * slope) / mean(&rates).max(zeta)).sqrt();
        let model = Self { kappa, theta: (y - slope * x) / (1.0 - slope), sigma, zeta };
        [model.kappa, model.theta, model.sigma].iter().all(|parameter| parameter.is_finite()).then_some(model)
    }

    pub fn mean_after(self, rate: f64) -> f64 {
        rate + self.kappa * (self.theta - rate)
    }

    /// The standard deviation of a month's change from this rate.
    pub fn innovation_sd(self, rate: f64) -> f64 {
        self.sigma * rate.max(self.zeta).sqrt()
    }

    /// A function that takes four paths a month on, from their rates and normal variates.
    pub fn stepper(self) -> impl Fn(f32x4, f32x4) -> f32x4 {
        let [keep, pull, sigma, zeta] =
            [1.0 - self.kappa, self.kappa * self.theta, self.sigma, self.zeta].map(|value| f32x4::splat(value as f32));
        move |rate, normal| keep * rate + pull + sigma * rate.fast_max(zeta).sqrt() * normal
    }

    /// The Gaussian process with the same mean and a constant innovation, over `months` from today.
    pub fn linearised(self, rate: f64, innovation_sd: f64, months: usize) -> Process {
        let mean = |month| rate + self.kappa * (self.theta - rate) * geometric_sum(1.0 - self.kappa, month);
        Process {
            lead: 0.0,
            means: (0..months as i32).map(mean).collect(),
            ar_coefficient: 1.0 - self.kappa,
            innovation_sd,
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    use super::*;
    use crate::market::effective_pct;

    fn estimate(rates: impl Iterator<Item = f64>) -> CirVasicek {
        CirVasicek::estimate(&Series {
            first: crate::calendar::Month::new(1900, 1).unwrap(),
            rates_pct: rates.map(effective_pct).collect(),
        })
        .unwrap()
    }

    #[test]
    fn the_estimate_recovers_the_model() {
        let (model, mut rng) =
            (CirVasicek { kappa: 0.05, ..CirVasicek::scenario(0.05) }, Xoshiro256PlusPlus::seed_from_u64(2));
        let next = |&rate: &f64| {
            Some(
                model.mean_after(rate)
                    + model.innovation_sd(rate) * crate::math::normal_quantile(rng.random_range(1e-9..1.0)),
            )
        };
        let found = estimate(std::iter::successors(Some(0.05), next).take(100_000));
        assert!(
            (found.kappa - 0.05).abs() < 0.005
                && (found.theta - 0.05).abs() < 5e-4
                && (found.sigma / model.sigma - 1.0).abs() < 0.04,
            "{found:?}"
        );
    }

    #[test]
    fn the_thesis_regression_gives_its_negative_reversion() {
        let found = estimate(std::iter::successors(Some(0.07), |rate| Some(1.00365 * rate - 0.00033)).take(200));
        assert!((found.kappa + 0.00365).abs() < 1e-5 && (found.theta - 0.0904).abs() < 1e-4, "{found:?}");
    }
}
