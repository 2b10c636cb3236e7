use super::{ExpVasicek, Fit, HullWhite, Unfit};
use crate::market::{Market, Series};
use crate::refusal::{Reason, Refusal};

pub const MOST_VOLATILITY_PCT: f64 = 3.0;

/// The model and the parameters that the request sets. The others are calibrated.
#[derive(Clone, Copy)]
pub enum ModelChoice {
    ExpVasicek(VasicekChoice),
    HullWhite { mean_reversion: f64, volatility: Option<f64> },
}

#[derive(Clone, Copy, Default)]
pub struct VasicekChoice {
    pub alpha: Option<f64>,
    pub beta: Option<f64>,
    pub sigma: Option<f64>,
    pub long_run: Option<f64>,
}

pub enum Model {
    ExpVasicek(ExpVasicek),
    HullWhite(HullWhite),
}

impl Default for ModelChoice {
    fn default() -> Self {
        Self::ExpVasicek(VasicekChoice::default())
    }
}

impl ModelChoice {
    pub const MEAN_REVERSION: f64 = 0.03;
    pub const HULL_WHITE: Self = Self::HullWhite { mean_reversion: Self::MEAN_REVERSION, volatility: None };

    pub fn resolve(self, market: &Market) -> Result<Model, Refusal> {
        match self {
            Self::ExpVasicek(choice) => choice.resolve(&market.history).map(Model::ExpVasicek),
            Self::HullWhite { mean_reversion, volatility } => {
                let estimate = || {
                    HullWhite::estimate_volatility(&market.history, mean_reversion)
                        .map(|volatility| volatility.min(MOST_VOLATILITY_PCT / 100.0))
                };
                let volatility =
                    volatility.or_else(estimate).ok_or_else(|| explain(Unfit::TooShort, &market.history))?;
                Ok(Model::HullWhite(HullWhite { curve: market.mortgage_curve(), mean_reversion, volatility }))
            }
        }
    }
}

impl VasicekChoice {
    fn resolve(self, history: &Series) -> Result<ExpVasicek, Refusal> {
        let fitted = || calibrate(history).map(|fit| fit.model);
        let beta = self.beta.map_or_else(|| fitted().map(|model| model.beta), Ok)?;
        let sigma = self.sigma.map_or_else(|| fitted().map(|model| model.sigma), Ok)?;
        let alpha = match (self.alpha, self.long_run) {
            (Some(alpha), _) => alpha,
            (_, Some(rate)) => ExpVasicek { alpha: 0.0, beta, sigma }.with_long_run(rate).alpha,
            _ => fitted().map(|model| beta / model.beta * model.alpha)?,
        };
        Ok(ExpVasicek { alpha, beta, sigma })
    }
}

pub fn calibrate(history: &Series) -> Result<Fit, Refusal> {
    ExpVasicek::fit(history).map_err(|unfit| explain(unfit, history))
}

fn explain(unfit: Unfit, history: &Series) -> Refusal {
    let reason = match unfit {
            Unfit::TooShort => Reason::new("history_short", "has {} months, and the calibration needs at least {}")
                .with(&history.rates_pct.len())
                .with(&ExpVasicek::FEWEST_MONTHS),
            Unfit::NotPositive(month) => Reason::new(
                "history_not_positive",
                "is zero or less in {}, and the model works on logarithms; use only the months after it, or give the model's parameters",
            )
            .with(&month),
            Unfit::NoMeanReversion => Reason::new(
                "history_no_reversion",
                "is level or one steady trend, so it shows no return to a long-run level; use another window, or give the model's parameters",
            ),
            Unfit::Erratic => Reason::new(
                "history_erratic",
                "jumps too much from month to month to be one series of mortgage rates; check it, or give the model's parameters",
            ),
        };
    reason.at("market.history")
}
