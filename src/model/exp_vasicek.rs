use std::sync::Arc;

use super::kind::{Dynamics, Forecast, Kind, too_short};
use super::process::{Process, geometric_sum};
use crate::calendar::Month;
use crate::market::{Market, Series, nominal};
use crate::math::mean;
use crate::refusal::{Reason, Refusal};
use crate::terms::{Term, Terms};

pub const ALPHA: Term = Term::number("alpha", -120.0, 1.0);
pub const BETA: Term = Term::number("beta", 0.0, 12.0);
pub const SIGMA: Term = Term::number("sigma", 0.0, ExpVasicek::MOST_SIGMA);
pub const LONG_RUN: Term = Term::percent("long_run_pct", 0.1, 25.0);

pub const KIND: Kind = Kind { name: "exp_vasicek", terms: &[ALPHA, BETA, SIGMA, LONG_RUN], volatility: SIGMA, fit };

fn fit(given: &Terms, market: &Market) -> Result<(Terms, Dynamics), Refusal> {
    let fitted = || calibrate(&market.history).map(|fit| fit.model);
    if given.number(&ALPHA).is_some() && given.number(&BETA).is_none() {
        return Err(Reason::new("missing", "is required").at("model.beta"));
    }
    let beta = given.number(&BETA).map_or_else(|| fitted().map(|model| model.beta), Ok)?;
    let sigma = given.number(&SIGMA).map_or_else(|| fitted().map(|model| model.sigma), Ok)?;
    let alpha = match (given.number(&ALPHA), given.number(&LONG_RUN)) {
        (Some(_), Some(_)) => {
            return Err(Reason::new("one_of", "needs exactly one of {}").with(&"alpha, long_run_pct").at("model"));
        }
        (Some(alpha), _) => alpha,
        (_, Some(rate)) => beta * libm::log(rate),
        _ => fitted().map(|model| beta / model.beta * model.alpha)?,
    };
    let model = ExpVasicek { alpha, beta, sigma };
    let known =
        [(ALPHA, alpha), (BETA, beta), (SIGMA, sigma)].into_iter().chain(model.long_run().map(|rate| (LONG_RUN, rate)));
    let parameters = known.fold(Terms::NONE, |terms, (term, number)| terms.with_number(&term, number));
    Ok((parameters, Dynamics::Forecast(Arc::new(model))))
}

/// Fits the model to a history, and words a failure as a refusal.
pub fn calibrate(history: &Series) -> Result<Fit, Refusal> {
    let explain = |unfit| {
        match unfit {
        Unfit::TooShort => too_short(history),
        Unfit::NotPositive(month) => Reason::new(
            "history_not_positive",
            "is zero or less in {}, and the model works on logarithms; use only the months after it, or give the model's parameters",
        )
        .with(&month)
        .at("market.history"),
        Unfit::NoMeanReversion => Reason::new(
            "history_no_reversion",
            "is level or one steady trend, so it shows no return to a long-run level; use another window, or give the model's parameters",
        )
        .at("market.history"),
        Unfit::Erratic => Reason::new(
            "history_erratic",
            "jumps too much from month to month to be one series of mortgage rates; check it, or give the model's parameters",
        )
        .at("market.history"),
    }
    };
    ExpVasicek::fit(history).map_err(explain)
}

/// `ln r' = (1 - beta/12) ln r + alpha/12 + sigma e` for the ten-year mortgage rate `r`
/// (Wosnitza 2018, equation 12). Alpha and beta are yearly, sigma is monthly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExpVasicek {
    pub alpha: f64,
    pub beta: f64,
    pub sigma: f64,
}

/// A model with the regression that gave it.
#[derive(Clone, Debug)]
pub struct Fit {
    pub model: ExpVasicek,
    pub r_squared: f64,
    /// The residuals of the forward regression, month by month.
    pub residuals: Vec<f64>,
}

/// Why a history gives no model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unfit {
    TooShort,
    NotPositive(Month),
    NoMeanReversion,
    Erratic,
}

impl ExpVasicek {
    /// The length of the paper's calibration window.
    pub const CALIBRATION_MONTHS: usize = crate::market::CALIBRATION_MONTHS;
    pub const MOST_SIGMA: f64 = 0.25;
    /// The weakest mean reversion that counts, which is a half-life of a hundred years. The two-way regression never
    /// gives a negative beta: a steady trend shows as one just above zero.
    const LEAST_BETA: f64 = std::f64::consts::LN_2 / 100.0;

    /// Regresses each month's log rate on its neighbour's, forwards and backwards together, which
    /// takes out the window's trend. The history holds effective rates.
    pub fn fit(history: &Series) -> Result<Fit, Unfit> {
        if history.rates_pct.len() < Series::FEWEST_MONTHS {
            return Err(Unfit::TooShort);
        }
        if let Some((month, _)) = history.months().find(|&(_, rate)| rate <= 0.0) {
            return Err(Unfit::NotPositive(month));
        }
        let logs: Vec<f64> = history.rates_pct.iter().map(|&rate| libm::log(nominal(rate))).collect();
        let forward = || logs.windows(2).map(|pair| (pair[0], pair[1]));
        let merged = || forward().chain(forward().map(|(x, y)| (y, x)));
        // Both columns hold the same values, so they share their mean and variance.
        let centre = mean(&merged().map(|(x, _)| x).collect::<Vec<_>>());
        let squares: f64 = merged().map(|(x, _)| (x - centre) * (x - centre)).sum();
        let slope = merged().map(|(x, y)| (x - centre) * (y - centre)).sum::<f64>() / squares;
        let beta = 12.0 * (1.0 - slope);
        if squares < 1e-16 || beta < Self::LEAST_BETA {
            return Err(Unfit::NoMeanReversion);
        }
        let residual = |(x, y): (f64, f64)| y - centre - slope * (x - centre);
        let unexplained: f64 = merged().map(residual).map(|error| error * error).sum();
        let sigma = (unexplained / (2 * logs.len() - 4) as f64).sqrt();
        if slope <= 0.0 || sigma > Self::MOST_SIGMA {
            return Err(Unfit::Erratic);
        }
        Ok(Fit {
            model: Self { alpha: beta * centre, beta, sigma },
            r_squared: 1.0 - unexplained / squares,
            residuals: forward().map(residual).collect(),
        })
    }

    /// The rate that the median path approaches.
    pub fn long_run(self) -> Option<f64> {
        Some(libm::exp(self.alpha / self.beta)).filter(|rate| *rate < 1.0)
    }

    /// The years in which a log rate's distance from its long-run level is expected to halve, under this `beta`.
    #[cfg(feature = "web")]
    pub fn half_life(beta: f64) -> f64 {
        std::f64::consts::LN_2 / beta.max(1e-3)
    }

    fn ar_coefficient(self) -> f64 {
        1.0 - self.beta / 12.0
    }

    /// The mean of the log rate, this many months after a day with the log rate `start`.
    fn log_mean(self, start: f64, months: f64) -> f64 {
        start + (self.alpha - self.beta * start) / 12.0 * geometric_sum(self.ar_coefficient(), months)
    }

    fn log_rates(self, rate: f64, lead: f64, steps: usize) -> Process {
        let means = (0..steps).map(|step| self.log_mean(libm::log(rate), lead + step as f64)).collect();
        Process { lead, means, ar_coefficient: self.ar_coefficient(), innovation_sd: self.sigma }
    }
}

impl Forecast for ExpVasicek {
    fn process(&self, today: f64, lead: f64, steps: usize) -> Result<Process, Refusal> {
        let process = self.log_rates(today, lead, steps);
        if process.means.iter().any(|mean| !(-12.0..=0.0).contains(mean)) {
            let message = "sends rates above 100 % or all but to zero; the long-run rate is exp(alpha / beta)";
            return Err(Reason::new("runaway", message).at("model.alpha"));
        }
        Ok(process)
    }

    fn rate(&self, state: f64) -> f64 {
        libm::exp(state.min(0.0))
    }

    fn state(&self, rate: f64) -> f64 {
        libm::log(rate)
    }

    fn expected(&self, rate: f64, months: f64) -> f64 {
        let variance = self.sigma * self.sigma * geometric_sum(self.ar_coefficient() * self.ar_coefficient(), months);
        self.rate(self.log_mean(libm::log(rate), months) + 0.5 * variance)
    }

    fn span(&self, rate: f64) -> [f64; 2] {
        [libm::log(rate) - 3.0, libm::log(rate) + 0.7]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::market::Snapshot;

    fn fit(rate: impl Fn(f64) -> f64) -> Result<ExpVasicek, Unfit> {
        let rates_pct = (0..120).map(|month| rate(month.into())).collect();
        ExpVasicek::fit(&Series { first: Month::new(2000, 1).unwrap(), rates_pct }).map(|fit| fit.model)
    }

    /// The figures are those of `scipy.stats.linregress` on the same 238 pairs.
    #[test]
    fn agrees_with_an_independent_regression() {
        let snapshot = Snapshot::parse(include_str!("../../tests/fixtures/market-v1.json")).unwrap();
        let fit = ExpVasicek::fit(&snapshot.de_5_to_10y.window(Month::new(2026, 9).unwrap(), 120)).unwrap();
        let ours = [fit.model.alpha, fit.model.beta, fit.model.sigma, fit.r_squared];
        for (ours, theirs) in ours.into_iter().zip([-0.176246703, 0.045284838, 0.042707442, 0.992466768]) {
            assert!((ours - theirs).abs() < 1e-8, "{ours} against {theirs}");
        }
    }

    #[test]
    fn explains_histories_that_give_no_model() {
        assert_eq!(fit(|_| 3.0), Err(Unfit::NoMeanReversion));
        assert_eq!(fit(|month| 2.0 + month / 100.0), Err(Unfit::NoMeanReversion));
        assert_eq!(fit(|month| 2.0 + month % 2.0), Err(Unfit::Erratic));
        assert_eq!(fit(|month| 12.0 - month), Err(Unfit::NotPositive(Month::new(2001, 1).unwrap())));
    }

    #[test]
    fn the_jump_equals_monthly_steps() {
        for beta in [0.0, 1e-9, 0.165, 12.0] {
            let model = ExpVasicek { alpha: -3.3 * beta, beta, sigma: 0.04 };
            let (mut mean, mut variance, keep) = (0.039_f64.ln(), 0.0, 1.0 - beta / 12.0);
            for _ in 0..120 {
                mean = keep * mean + model.alpha / 12.0;
                variance = keep * keep * variance + 0.04 * 0.04;
            }
            let process = model.log_rates(0.039, 120.0, 1);
            assert!((process.means[0] - mean).abs() < 1e-10 && (process.std_dev(0) - variance.sqrt()).abs() < 1e-7);
        }
    }
}
