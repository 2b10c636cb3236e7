//! What does leaving early cost, and does it pay?

use serde::{Deserialize, Serialize};

use super::json::Fields;
use super::request::loan::day_within;
use super::request::{SWITCH_KEYS, Topic, read_offer};
use super::{Prepared, Refusal, decide, ready};
use crate::advice::leave::{BillVerdict, Repaying};
use crate::advice::switch::{self, Cash, Decision};
use crate::calendar::Day;
use crate::law::{self, Bill};
use crate::market::Snapshot;
use crate::math::euros;
use crate::valuation::Request;

/// The answer holds these beside the fields of the [`Bill`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Context {
    pub on: Day,
    pub repaid: f64,
    pub currency: Option<String>,
    pub source: Option<Source>,
    /// The lender's bill less our amount.
    pub bill_difference: Option<f64>,
    pub bill_verdict: Option<BillVerdict>,
    pub refinancing: Option<Refinancing>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub citation: String,
    /// `statute` if the law's text was read, `secondary` if accounts of it were.
    pub basis: String,
    pub text_of: Option<String>,
    pub checked: String,
}

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    bill: Bill,
    #[serde(flatten)]
    context: Context,
}

/// The decision on replacing the whole loan, in the words of this question.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refinancing {
    pub action: Action,
    pub offer_rate_pct: f64,
    pub interest_saved: f64,
    pub penalty: f64,
    pub saving_now: f64,
    pub value_of_waiting: f64,
    pub decision: Decision,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Refinance,
    Wait,
    Keep,
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let request = Request::about(Topic::Penalty, fields, &format!("{SWITCH_KEYS} repay on"), snapshot)?;
    let Request { loan, setting, .. } = &request;
    if setting.country.rule.is_none() && !fields.at("right").is_given() {
        fields.at("penalty").object()?.at("type").required()?;
    }
    let may_cancel = Repaying::penalty(&request, setting.as_of).rule.applies_before_payout;
    // Nothing is known of the balance before a typed one.
    let first = loan
        .known_balance
        .map_or(if may_cancel { loan.paid_out.min(setting.as_of) } else { loan.paid_out }, |(day, _)| day);
    let days = first..=loan.fix_ends().max(setting.as_of).plus_months(120);
    let usual = setting.as_of.max(if setting.version >= 2 { first } else { loan.paid_out });
    let on = fields.at("on").optional(|field| day_within(field, field.day()?, days))?.unwrap_or(usual);
    let balance = request.whole_term.balance(loan.age(on)).euros();
    let repaying =
        Repaying { request: &request, on, repaid: euros(fields.at("repay").number_or(balance, 0.0..=balance)?) };

    let (bill, offer) = (repaying.bill(), read_offer(fields)?);
    let is_switch = on == setting.as_of && repaying.repaid == balance && setting.leaving.cause.is_refinancing();
    fields.ignore(decide::UNUSED);
    if !is_switch {
        fields.ignore("offer model assumptions.default_pct assumptions.floor_pct assumptions.switching_cost market.mortgage_zero_curve_pct");
    }
    if !is_switch && on <= setting.as_of {
        fields.ignore("loan.yearly_extra");
    }
    let context = Context {
        on,
        repaid: repaying.repaid,
        currency: setting.country.currency.map(String::from),
        source: Repaying::penalty(&request, on).rule.source.map(Source::new),
        bill_difference: setting.leaving.bill.map(|billed| euros(billed - bill.amount)),
        bill_verdict: setting.leaving.bill.map(|billed| BillVerdict::new(billed, &bill)),
        refinancing: if is_switch { refinancing(&request, offer)? } else { None },
    };
    ready(&Answer { bill, context })
}

impl Source {
    fn new(source: law::Source) -> Self {
        Self {
            citation: source.citation.into(),
            basis: if source.is_statute { "statute" } else { "secondary" }.into(),
            text_of: source.text_of.map(String::from),
            checked: source.checked.into(),
        }
    }
}

fn refinancing(request: &Request, offer: switch::Offer) -> Result<Option<Refinancing>, Refusal> {
    let mut decision = switch::decide(request, offer)?;
    // In version 1 it is this question alone that speaks of leaving years before the right allows.
    if !switch::is_near(request) {
        decision.speak_of_agreement();
    }
    let in_own_words = |Cash { offer_rate_pct, interest_saved, penalty, saving_now, .. }| Refinancing {
        action: match decision.action {
            switch::Action::GiveNotice | switch::Action::SecureOffer => Action::Refinance,
            switch::Action::Wait => Action::Wait,
            switch::Action::Keep => Action::Keep,
        },
        offer_rate_pct,
        interest_saved,
        penalty,
        saving_now,
        value_of_waiting: decision.value_of_waiting,
        decision: decision.clone(),
    };
    Ok(decision.cash().map(in_own_words))
}
