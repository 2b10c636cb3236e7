//! The `bdt` model of a request.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::market::{Curve, Market};
use crate::math::{percent, round};
use crate::model::Outlook;
use crate::model::{Lattice, NotPositive, Swaption, Volatility};
use crate::question::json::{Field, Fields};
use crate::question::{Reason, Refusal};

const DECAY: f64 = 0.03;

#[derive(Clone, Debug, Default)]
pub struct BdtChoice {
    level: Option<f64>,
    decay: Option<f64>,
    given: Option<Curve>,
    swaptions: Vec<Swaption>,
}

/// The volatility in use; nothing where the request gave it term by term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct BdtUsed {
    pub volatility_pct: Option<f64>,
    pub decay: Option<f64>,
    pub swaption_error_pct: Option<f64>,
}

impl BdtChoice {
    pub fn read(field: &Field) -> Result<Self, Refusal> {
        let fields = field.object_of("type volatility_pct decay volatilities_pct swaptions")?;
        fields.at("type").choice_or_first(&[("bdt", ())])?;
        let sources = ["volatility_pct", "volatilities_pct", "swaptions"];
        if sources.iter().any(|key| fields.at(key).is_given()) && fields.one_of(&sources)? == "volatilities_pct" {
            fields.only(&["type volatilities_pct"])?;
        }
        let by_term = |field: &Field| {
            let curve = field.pairs().and_then(|points| Curve::within(points, 0.0..=100.0));
            curve.ok_or_else(|| {
                field.refuse(
                    Reason::new("shape", "must be {}")
                        .with(&"[years, percent] pairs by rising term, with percent from 0 to 100"),
                )
            })
        };
        Ok(Self {
            level: fields.at("volatility_pct").optional(|field| Ok(field.number(0.0..=100.0)? / 100.0))?,
            decay: fields.at("decay").optional(|field| field.number(0.0..=1.0))?,
            given: fields.at("volatilities_pct").optional(by_term)?,
            swaptions: fields
                .at("swaptions")
                .optional(|field| {
                    field
                        .list(1..=30)?
                        .iter()
                        .map(|quote| read_swaption(&quote.object_of("expiry_years tenor_years volatility_pct")?))
                        .collect()
                })?
                .unwrap_or_default(),
        })
    }

    pub fn resolve(&self, market: &Market) -> Result<(Volatility, BdtUsed), Refusal> {
        if let Some(curve) = &self.given {
            return Ok((Volatility::Given(curve.clone()), BdtUsed::default()));
        }
        let decay = self.decay.unwrap_or(DECAY);
        let ([level, decay], error) = match self.level {
            Some(level) => ([level, decay], None),
            // As many basis points a year as history shows, at today's level of rates.
            None if self.swaptions.is_empty() => {
                ([(Outlook::FORWARD.fit(market)?.volatility() / market.positive_rate()?).min(0.5), decay], None)
            }
            None => Volatility::fit(&market.mortgage_curve(), &self.swaptions, decay)
                .map(|(point, error)| (point, Some(error)))
                .map_err(|fault| explain(fault, market))?,
        };
        Ok((
            Volatility::Decaying { level, decay },
            BdtUsed {
                volatility_pct: Some(percent(level)),
                decay: Some(round(decay, 6)),
                swaption_error_pct: error.map(percent),
            },
        ))
    }
}

fn read_swaption(fields: &Fields) -> Result<Swaption, Refusal> {
    Ok(Swaption {
        expiry: fields.at("expiry_years").years_as_months(20.0)? as usize,
        tenor: fields.at("tenor_years").years_as_months(30.0)? as usize,
        volatility: fields.at("volatility_pct").number(0.1..=100.0)? / 100.0,
    })
}

/// The lattice on the market's mortgage curve, moved by `shift`.
pub fn fit_lattice(market: &Market, shift: f64, volatility: &Volatility, steps: usize) -> Result<Lattice, Refusal> {
    Lattice::fit(&market.mortgage_curve().shifted(shift), volatility, steps).map_err(|fault| explain(fault, market))
}

fn explain(NotPositive(month): NotPositive, market: &Market) -> Refusal {
    let field =
        if market.has_own_mortgage_curve() { "market.mortgage_zero_curve_pct" } else { "market.mortgage_rate_pct" };
    Reason::new(
        "forward_not_positive",
        "implies a rate of zero or less in month {}, and the lattice has positive rates only",
    )
    .with(&month)
    .at(field)
}
