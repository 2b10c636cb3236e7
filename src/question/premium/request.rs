//! What the questions about a penalty-free loan share.

use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::contract::{Cents, Repayment};
use crate::engine::premium::{Behaviour, Product, Scenario, Shape};
use crate::market::Snapshot;
use crate::math::{percent, round};
use crate::model::CirVasicek;
use crate::question::json::{Field, Fields};
use crate::question::parts::Parts;
use crate::question::request::loan::NOTICE_PATHS;
use crate::question::request::{Topic, read_tax};
use crate::question::{Reason, Refusal};
use crate::valuation::Request;

const KAPPAS: RangeInclusive<f64> = 0.0..=0.5;
const THETAS_PCT: RangeInclusive<f64> = -2.0..=25.0;
const SIGMAS: RangeInclusive<f64> = 0.0..=0.03;

pub struct PremiumRequest {
    /// With the loan as agreed, paid out today: a premium is set before a loan starts.
    pub request: Request,
    pub scenario: Scenario,
    pub differential: Option<f64>,
    pub charged: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Parameters {
    pub kappa_monthly: f64,
    pub theta_pct: f64,
    pub sigma_monthly: f64,
    pub zeta_pct: f64,
}

impl Parameters {
    pub fn new(model: CirVasicek) -> Self {
        Self {
            kappa_monthly: round(model.kappa, 6),
            theta_pct: percent(model.theta),
            sigma_monthly: round(model.sigma, 6),
            zeta_pct: percent(model.zeta),
        }
    }
}

impl PremiumRequest {
    pub fn parts(fields: &Fields, snapshot: &Snapshot) -> Result<Parts, Refusal> {
        Parts::read(Topic::Premium, fields, "premium_bp behaviour borrower rate_floor_pct", snapshot)
    }

    pub fn read(fields: &Fields, Request { loan, setting, .. }: &Request) -> Result<Self, Refusal> {
        let request = Request::new(loan.plain_from(setting.as_of), setting.clone());
        let Request { loan, schedule, setting, .. } = &request;
        fields.ignore(
            "loan.agreed_with_same_lender loan.current_balance loan.balance_on loan.extra_repayments loan.yearly_extra \
             loan.after_extra loan.interest_only_months loan.instalment_changes loan.due_day loan.signed loan.subsidised \
             market.zero_curve_pct market.mortgage_zero_curve_pct assumptions.refinancing assumptions.default_pct \
             assumptions.floor_pct assumptions.floor_trigger assumptions.discount_to",
        );
        fields.ignore(NOTICE_PATHS);
        fields.ignore(crate::question::request::PERSONAL);
        let months = schedule.end();
        if months < 12 {
            return Err(
                Reason::new("too_short", "must leave at least a year in which to refinance").at("loan.fixed_years")
            );
        }
        let (behaviour, market) =
            (fields.at("behaviour").object_of("differential_bp mean_bp sd_bp")?, fields.at("market").object()?);
        let basis_points = |field: &Field, low: f64| field.optional(|field| Ok(field.number(low..=1000.0)? / 1e4));
        let table = market.at("term_discount_bp").optional(read_discounts)?;
        let discount = |month: i32| {
            let (years, spreads) = (f64::from(months - month) / 12.0, &setting.market.spreads);
            let listed =
                |table: &Vec<[f64; 2]>| table.iter().find(|[up_to, _]| years <= *up_to).map_or(0.0, |[_, bp]| bp / 1e4);
            table.as_ref().map_or_else(|| spreads.rate(f64::from(months) / 12.0) - spreads.rate(years), listed)
        };
        let scenario = Scenario {
            product: Product {
                rate: loan.rate,
                shape: shape(&request),
                discounts: (0..months).map(discount).collect(),
                floor: fields.at("rate_floor_pct").number_or(-100.0, -5.0..=25.0)? / 100.0,
                cost: setting.assumptions.switching_cost / loan.amount.euros(),
                tax_relief: read_tax(&fields.at("borrower").object_of("tax_relief_pct")?.at("tax_relief_pct"))?,
            },
            model: read_model(&fields.at("model"), &request)?,
            start: if market.at("mortgage_rate_pct").is_given() { setting.market.rate } else { loan.rate },
            behaviour: Behaviour {
                mean: basis_points(&behaviour.at("mean_bp"), -1000.0)?.unwrap_or(0.0),
                deviation: basis_points(&behaviour.at("sd_bp"), 0.0)?.unwrap_or(0.0),
            },
        };
        Ok(Self {
            scenario,
            differential: basis_points(&behaviour.at("differential_bp"), 0.0)?,
            charged: basis_points(&fields.at("premium_bp"), 0.0)?,
            request,
        })
    }
}

/// The term is kept whatever the rate, so the instalment falls with refinancing.
fn shape(Request { loan, .. }: &Request) -> Shape {
    let (amount, agreed) = (loan.amount.euros(), loan.term_months.map(f64::from));
    match loan.repayment {
        Repayment::Annuity { instalment } if instalment > loan.amount.monthly(loan.rate) => {
            let (plain, monthly) = (amount / instalment.euros(), loan.rate / 12.0);
            Shape::Annuity {
                term: agreed
                    .unwrap_or(if monthly > 0.0 {
                        -libm::log1p(-plain * monthly) / libm::log1p(monthly)
                    } else {
                        plain
                    })
                    .min(1200.0),
            }
        }
        Repayment::Linear { principal } if principal > Cents(0) => {
            Shape::Linear { term: agreed.unwrap_or(amount / principal.euros()) }
        }
        _ => Shape::Linear { term: f64::INFINITY },
    }
}

fn read_discounts(field: &Field) -> Result<Vec<[f64; 2]>, Refusal> {
    let is_sound = |pairs: &Vec<[f64; 2]>| {
        pairs.len() <= 600
            && pairs.windows(2).all(|pair| pair[0][0] < pair[1][0])
            && pairs.iter().all(|[_, bp]| bp.abs() <= 500.0)
    };
    let shape = "[years left up to, basis points] pairs by rising years, within 500 basis points";
    field.pairs().filter(is_sound).ok_or_else(|| field.refuse(Reason::new("shape", "must be {}").with(&shape)))
}

fn read_model(field: &Field, request: &Request) -> Result<CirVasicek, Refusal> {
    let fields = field.object_of("type scenario kappa_monthly theta_pct sigma_monthly zeta_pct")?;
    fields.at("type").choice_or_first(&[("cir_vasicek", ())])?;
    let scenarios: Vec<_> =
        CirVasicek::SCENARIOS.iter().map(|&(name, theta)| (name, Some(theta))).chain([("estimated", None)]).collect();
    let base = match fields.at("scenario").choice_or_first(&scenarios)? {
        Some(theta) => CirVasicek::scenario(theta),
        None => CirVasicek::estimate(&request.setting.market.history).filter(is_usable).ok_or_else(|| {
            let message = "cannot be estimated: in this history rates move away from their mean, not back to a plausible one; choose a scenario";
            fields.at("scenario").refuse(Reason::new("no_estimate", message))
        })?,
    };
    Ok(CirVasicek {
        kappa: fields.at("kappa_monthly").number_or(base.kappa, KAPPAS)?,
        theta: fields.at("theta_pct").number_or(100.0 * base.theta, THETAS_PCT)? / 100.0,
        sigma: fields.at("sigma_monthly").number_or(base.sigma, SIGMAS)?,
        zeta: fields.at("zeta_pct").number_or(100.0 * base.zeta, 0.0..=25.0)? / 100.0,
    })
}

pub fn is_usable(model: &CirVasicek) -> bool {
    model.kappa > 0.0
        && KAPPAS.contains(&model.kappa)
        && THETAS_PCT.contains(&(100.0 * model.theta))
        && SIGMAS.contains(&model.sigma)
}
