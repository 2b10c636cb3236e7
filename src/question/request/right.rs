//! The country, and the rights and penalties that are usual there.

use super::loan::MOST_EUROS;
use crate::contract::{Allowance, Right};
use crate::law::{Country, Formula, German, Penalty};
use crate::question::Refusal;
use crate::question::json::{Field, Fields};

impl Country {
    const ALL: [(&str, Self); 10] = [
        ("de", Self::De),
        ("nl", Self::Nl),
        ("fr", Self::Fr),
        ("be", Self::Be),
        ("es", Self::Es),
        ("pt", Self::Pt),
        ("at", Self::At),
        ("it", Self::It),
        ("dk", Self::Dk),
        ("other", Self::Other),
    ];

    pub fn read(field: &Field) -> Result<Self, Refusal> {
        field.choice_or_first(&Self::ALL)
    }

    /// The name of its penalty rule, where it has one.
    fn rule(self) -> Option<&'static str> {
        Self::ALL.iter().find(|&&(_, country)| country == self && country != Self::Other).map(|&(code, _)| code)
    }

    fn usual_allowance_pct(self) -> f64 {
        if self == Self::Nl { 10.0 } else { 5.0 }
    }
}

/// What the borrower may do.
#[derive(Clone, Debug)]
pub struct Rights {
    /// To repay the whole loan. A loan with an allowance alone has none.
    pub call: Option<Right>,
    pub penalty: Penalty,
    pub allowance: Option<Allowance>,
}

impl Rights {
    /// `default_type` is for a question that is about one kind of right in any country.
    pub fn read(field: &Field, country: Country, default_type: Option<&str>) -> Result<Self, Refusal> {
        let fields = field.object()?;
        let usual = default_type.unwrap_or(if country == Country::De { "de_489" } else { "callable" });
        let kinds = ["de_489", "callable", "yearly_allowance"].map(|kind| (kind, kind));
        let mut rights = Self { call: Some(Right::DE_489), penalty: Penalty::NONE, allowance: None };
        match fields.at("type").optional(|field| field.choice(&kinds))?.unwrap_or(usual) {
            "de_489" => fields.only(&["type"])?,
            "callable" => {
                fields.only(&["type lockout_months notice_months penalty"])?;
                let months = |key, most| fields.at(key).whole_or(0, 0..=most).map(|months| months as i32);
                rights.call = Some(Right {
                    lockout_months: months("lockout_months", 480)?,
                    notice_months: months("notice_months", 24)?,
                });
                // A right that is asked for by name is free unless it says otherwise.
                let is_free = fields.at("type").is_given() || country.rule().is_none();
                if fields.at("penalty").is_given() || !is_free {
                    rights.penalty = read_penalty(&fields.at("penalty"), country)?;
                }
            }
            _ => {
                fields.only(&["type pct used year with_de_489"])?;
                rights.allowance = Some(read_allowance(&fields, ["pct", "used"], country.usual_allowance_pct())?);
                rights.call = fields.at("with_de_489").flag_or(false)?.then_some(Right::DE_489);
            }
        }
        Ok(rights)
    }
}

fn read_allowance(fields: &Fields, [pct, used]: [&str; 2], usual_pct: f64) -> Result<Allowance, Refusal> {
    Ok(Allowance {
        share: fields.at(pct).number_or(usual_pct, 0.0..=100.0)? / 100.0,
        by_contract_year: fields.at("year").choice_or_first(&[("calendar", false), ("contract", true)])?,
        used: fields.at(used).optional(|field| field.number(0.0..=MOST_EUROS))?,
    })
}

/// Each kind of penalty and its own keys. Those with `allowance` take one.
const PENALTIES: [(&str, &str); 15] = [
    ("de", "allowance risk_cost_pct admin_cost_yearly margin_pct fee method"),
    ("nl", "allowance lender_rates_pct"),
    ("fr", ""),
    ("be", ""),
    ("es", ""),
    ("pt", ""),
    ("at", ""),
    ("it", ""),
    ("dk", "callable bond_price_pct"),
    ("none", ""),
    ("months_of_interest", "allowance months"),
    ("stepped", "allowance pct_by_year"),
    ("fixed", "allowance pct"),
    ("funding_gap", "allowance rate_then_pct rate_now_pct"),
    ("yield_maintenance", "allowance margin_pct"),
];

pub fn read_penalty(field: &Field, country: Country) -> Result<Penalty, Refusal> {
    let fields = field.object()?;
    let (given, kinds) = (fields.at("type"), PENALTIES.map(|(kind, keys)| (kind, (kind, keys))));
    let usual = PENALTIES.into_iter().find(|&(kind, _)| Some(kind) == country.rule()).filter(|_| !given.is_given());
    let (kind, keys) = usual.map_or_else(|| given.choice(&kinds), Ok)?;
    fields.only(&["type", &keys.replace("allowance", "allowance_pct allowance_used year")])?;

    let share = |key, low: f64, high: f64| fields.at(key).number(low..=high).map(|pct| pct / 100.0);
    let optional_share = |key, low, high| fields.at(key).optional(|_| share(key, low, high));
    let formula = match kind {
        "de" => Formula::Germany(German {
            risk_cost: optional_share("risk_cost_pct", 0.0, 5.0)?,
            admin_cost: fields.at("admin_cost_yearly").optional(|field| field.number(0.0..=10_000.0))?,
            margin: optional_share("margin_pct", 0.0, 5.0)?.unwrap_or(0.005),
            fee: fields.at("fee").number_or(0.0, 0.0..=10_000.0)?,
            asset_asset: fields.at("method").choice_or_first(&[("asset_liability", false), ("asset_asset", true)])?,
        }),
        "nl" => Formula::Netherlands(
            fields.at("lender_rates_pct").optional(|field| field.curve().map(|curve| curve.points().to_vec()))?,
        ),
        "fr" => Formula::France,
        "be" => Formula::Belgium,
        "es" => Formula::Spain,
        "pt" => Formula::Portugal,
        "at" => Formula::Austria,
        "it" => Formula::Italy,
        "dk" => Formula::Denmark {
            callable: fields.at("callable").flag_or(true)?,
            bond_price: optional_share("bond_price_pct", 20.0, 200.0)?,
        },
        "months_of_interest" => Formula::MonthsOfInterest(fields.at("months").number(0.0..=60.0)?),
        "stepped" => Formula::Stepped(
            fields
                .at("pct_by_year")
                .list(1..=40)?
                .iter()
                .map(|year| Ok(year.number(0.0..=25.0)? / 100.0))
                .collect::<Result<_, Refusal>>()?,
        ),
        "fixed" => Formula::Fixed(share("pct", 0.0, 25.0)?),
        "funding_gap" => Formula::FundingGap(share("rate_then_pct", -5.0, 25.0)? - share("rate_now_pct", -5.0, 25.0)?),
        "yield_maintenance" => Formula::YieldMaintenance(optional_share("margin_pct", 0.0, 5.0)?.unwrap_or(0.0)),
        _ => Formula::None,
    };
    let usual_pct = if kind == "nl" { Country::Nl.usual_allowance_pct() } else { 0.0 };
    Ok(Penalty { formula, allowance: read_allowance(&fields, ["allowance_pct", "allowance_used"], usual_pct)? })
}
