//! What the borrower may do, and what it costs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::later::{TAG, Tagged, with_optional_tag};
use super::path::path;
use super::terms::{AllowanceYear, PenaltyAllowance, PenaltySpec};
use crate::contract::Right;
use crate::law::{Country, Penalty};
use crate::question::values::{Euros, Integer, SharePct};
use crate::refusal::{At, Reason, Refusal};
use crate::valuation::Rights;

/// The keys of a right and of a penalty, in a request and in a part of its loan alike.
pub const RIGHT: &str = "right";
pub const PENALTY: &str = "penalty";

/// A right to repay early. Without a `type`, it is the one that the country and the question imply.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(rename = "Right", tag = "type", transform = with_optional_tag)]
pub enum RightSpec {
    #[serde(rename = "de_489")]
    Statutory {},
    Callable(CallableSpec),
    YearlyAllowance(AllowanceSpec),
}

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct CallableSpec {
    pub lockout_months: Option<Integer<0, 480>>,
    pub notice_months: Option<Integer<0, 24>>,
    pub penalty: Option<PenaltySpec>,
}

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct AllowanceSpec {
    pub pct: Option<SharePct>,
    pub used: Option<Euros>,
    pub year: Option<AllowanceYear>,
    pub with_de_489: Option<bool>,
}

/// Which rights and models a question takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    /// A right to repay in full, under an outlook on rates. A question about the contract alone takes these too.
    Call,
    /// A yearly allowance, on a lattice.
    Allowance,
    /// A right to repay in full, under the model of the penalty-free loan.
    Premium,
    /// Any right, under the model that suits it.
    AnyRight,
}

/// Reads `right` and `penalty` together, of a request or of one part of its loan.
pub fn resolve_rights(
    right: &Tagged<RightSpec>,
    penalty: Option<&PenaltySpec>,
    country: &'static Country,
    topic: Topic,
) -> Result<Rights, Refusal> {
    let resolve = |penalty: Option<&PenaltySpec>| penalty.map(|penalty| penalty.resolve(country)).transpose();
    let stated = resolve(penalty).at(PENALTY)?;
    let usual = match topic {
        Topic::Allowance => RightSpec::YearlyAllowance(AllowanceSpec::default()),
        _ if country.usual_right(stated.as_ref()).is_section_489() => RightSpec::Statutory {},
        _ => RightSpec::Callable(CallableSpec::default()),
    };
    let rights = match right.read(Some(usual)).at(RIGHT)? {
        RightSpec::Statutory {} => Rights::statutory(stated),
        RightSpec::Callable(CallableSpec { lockout_months, notice_months, penalty }) => {
            let own = resolve(penalty.as_ref()).at(path!(CallableSpec: penalty)).at(RIGHT)?;
            // A right that is asked for by name is free unless it says otherwise.
            let usual = country.rule.filter(|_| !right.has_tag()).map(Penalty::usual);
            let call = Right::callable(
                lockout_months.unwrap_or_default().0 as i32,
                notice_months.unwrap_or_default().0 as i32,
            );
            Rights::by_contract(call, stated.or(own).or(usual), country)
        }
        RightSpec::YearlyAllowance(AllowanceSpec { pct, used, year, with_de_489 }) => {
            let allowance = PenaltyAllowance { allowance_pct: pct, allowance_used: used, year };
            Rights::yearly(allowance.resolve(country.usual_allowance), with_de_489 == Some(true))
        }
    };
    let wanted = match (topic, rights.allowance) {
        (Topic::Allowance, None) => "yearly_allowance for this question",
        (Topic::Call | Topic::Premium, Some(_)) => "de_489 or callable for this question",
        _ => return Ok(rights),
    };
    Err(Reason::shape(&wanted).at(TAG).under(RIGHT))
}
