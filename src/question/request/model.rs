use crate::model::{ExpVasicek, MOST_VOLATILITY_PCT, ModelChoice, VasicekChoice};
use crate::question::Refusal;
use crate::question::json::{Field, Fields};

impl ModelChoice {
    pub fn read(field: &Field) -> Result<Self, Refusal> {
        let fields = field.object()?;
        if fields.at("type").choice_or_first(&[("exp_vasicek", true), ("hull_white", false)])? {
            return VasicekChoice::read(&fields).map(Self::ExpVasicek);
        }
        fields.only(&["type mean_reversion volatility_pct"])?;
        Ok(Self::HullWhite {
            mean_reversion: fields.at("mean_reversion").number_or(Self::MEAN_REVERSION, 0.0..=1.0)?,
            volatility: fields
                .at("volatility_pct")
                .optional(|field| Ok(field.number(0.0..=MOST_VOLATILITY_PCT)? / 100.0))?,
        })
    }
}

impl VasicekChoice {
    fn read(fields: &Fields) -> Result<Self, Refusal> {
        fields.only(&["type alpha beta sigma long_run_pct"])?;
        let number = |key, range| fields.at(key).optional(|field| field.number(range));
        let choice = Self {
            alpha: number("alpha", -120.0..=1.0)?,
            beta: number("beta", 0.0..=12.0)?,
            sigma: number("sigma", 0.0..=ExpVasicek::MOST_SIGMA)?,
            long_run: number("long_run_pct", 0.1..=25.0)?.map(|pct| pct / 100.0),
        };
        if choice.alpha.is_some() {
            fields.at("beta").required()?;
            fields.one_of(&["alpha", "long_run_pct"])?;
        }
        Ok(choice)
    }
}
