//! What does leaving early cost, and does it pay?

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::dates::NoticeStatus;
use super::json::{Fields, Json};
use super::parts::Parts;
use super::request::loan::day_within;
use super::request::{PERSONAL, SWITCH_KEYS, Topic};
use super::totals::Totals;
use super::{Prepared, Reason, Refusal, decide, ready};
use crate::advice::leave::{BillBasis, BillVerdict, Repaying, spread_repayment};
use crate::advice::switch::{self, Cash, Decision};
use crate::advice::verdict::Verdict;
use crate::calendar::Day;
use crate::law::{self, Bill};
use crate::market::Snapshot;
use crate::math::euros;
use crate::valuation::{MOST_MONTHS_AHEAD, Offer, Request};

/// The answer holds these beside the fields of the [`Bill`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Context {
    pub on: Day,
    pub repaid: f64,
    pub currency: Option<String>,
    pub source: Option<Source>,
    pub notice_given: Option<NoticeStatus>,
    pub bill_basis: Option<BillBasis>,
    /// The lender's bill less the basis's amount.
    pub bill_difference: Option<f64>,
    pub bill_verdict: Option<BillVerdict>,
    pub refinancing: Option<Refinancing>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Source {
    pub citation: String,
    /// `statute` if the law's text was read, `secondary` if accounts of it were.
    pub basis: String,
    pub text_of: Option<String>,
    pub checked: String,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct Answer {
    #[serde(flatten)]
    bill: Bill,
    #[serde(flatten)]
    context: Context,
}

/// The decision on replacing the whole loan, in the words of this question.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Refinancing {
    pub action: Action,
    pub offer_rate_pct: f64,
    pub interest_saved: f64,
    pub penalty: f64,
    pub saving_now: f64,
    pub value_of_waiting: f64,
    pub decision: Decision,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Refinance,
    Wait,
    Keep,
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let mut parts = Parts::read(Topic::Penalty, fields, &format!("{SWITCH_KEYS} repay on billed_on"), snapshot)?;
    let has_terms = |fields: &Fields| fields.at("right").is_given() || fields.at("penalty").is_given();
    let sections =
        fields.at("parts").optional(|list| list.list(1..=usize::MAX)?.iter().map(|part| part.object()).collect())?;
    let sections: Vec<Fields> = sections.unwrap_or_default();
    if parts.setting().country.rule.is_none()
        && !has_terms(fields)
        && !(parts.is_list && sections.iter().all(has_terms))
    {
        fields.at("penalty").object()?.at("type").required()?;
    }
    let on = read_day(fields, &parts.requests)?;
    let is_off_plan: Vec<bool> = parts.requests.iter_mut().map(|part| go_back_to(on, part)).collect();
    let setting = parts.setting();
    let balances: Vec<f64> =
        parts.requests.iter().map(|part| part.whole_term.balance(part.loan.age(on)).euros()).collect();
    let repaid = read_repaid(fields, &sections, &parts.requests, on, &balances)?;

    let written = read_bill_day(fields, &parts.requests)?;

    let is_switch = on == setting.as_of && repaid == balances && setting.leaving.cause.is_refinancing();
    fields.ignore(decide::UNUSED);
    if !is_switch {
        fields.ignore(PERSONAL);
        fields.ignore("offer borrower model assumptions.default_pct assumptions.floor_pct assumptions.switching_cost market.mortgage_zero_curve_pct");
        fields.ignore(if on <= setting.as_of { "loan.yearly_extra" } else { "" });
    }
    let one = |index: usize, request: &Request| {
        let repaying = Repaying { request, on, repaid: repaid[index] };
        let (mut bill, billed) = (repaying.bill(), request.setting.leaving.bill);
        if is_off_plan[index] {
            bill.note("balance_is_later");
        }
        let billed = billed.map(|billed| (billed, BillBasis::new(&repaying, written)));
        let context = Context {
            on,
            repaid: repaid[index],
            currency: setting.country.currency.map(String::from),
            source: Repaying::penalty(request, on).rule.source.map(Source::new),
            notice_given: NoticeStatus::given(request),
            bill_basis: billed.map(|(_, basis)| basis),
            bill_difference: billed.map(|(billed, basis)| euros(billed - basis.amount)),
            bill_verdict: billed.and_then(|(billed, basis)| basis.judge(billed, bill.is_open_ended)),
            refinancing: if is_switch { refinancing(request, parts.offers[index])? } else { None },
        };
        ready(&Answer { bill, context })
    };
    let billed = fields.at("lenders_bill").optional(|field| field.number(0.0..=f64::MAX))?;
    parts
        .answer(if is_switch { parts.act_first } else { parts.repay_first }, &one, move |totals| add_up(totals, billed))
}

fn read_day(fields: &Fields, parts: &[Request]) -> Result<Day, Refusal> {
    let (as_of, conventions) = (parts[0].setting.as_of, parts[0].setting.conventions);
    let first_day = |part: &Request| {
        let applies_before_payout = Repaying::penalty(part, as_of).rule.applies_before_payout;
        if applies_before_payout { part.loan.paid_out.min(as_of) } else { part.loan.paid_out }
    };
    let latest = |day: &dyn Fn(&Request) -> Day| parts.iter().map(day).max().unwrap_or(as_of);
    let days = latest(&first_day)..=latest(&|part| part.loan.fix_ends()).max(as_of).plus_months(120);
    let usual =
        as_of.max(if conventions.bills_before_payout { *days.start() } else { latest(&|part| part.loan.paid_out) });
    Ok(fields.at("on").optional(|field| day_within(field, field.day()?, days))?.unwrap_or(usual))
}

/// Drops a balance that was stated for a later day. Returns whether it differs from the schedule's, which then counts.
fn go_back_to(on: Day, part: &mut Request) -> bool {
    if part.loan.known_balance.is_none_or(|known| known.on <= on) {
        return false;
    }
    let stated = part.balance_today();
    *part = part.without_balance();
    stated != part.balance_today()
}

/// The day on which the lender's bill was written.
fn read_bill_day(fields: &Fields, parts: &[Request]) -> Result<Day, Refusal> {
    if !fields.at("lenders_bill").is_given() {
        fields.ignore("billed_on");
    }
    let as_of = parts[0].setting.as_of;
    let first = parts.iter().map(|part| part.loan.paid_out.plus_months(-MOST_MONTHS_AHEAD)).fold(as_of, Day::min);
    Ok(fields.at("billed_on").optional(|field| day_within(field, field.day()?, first..=as_of))?.unwrap_or(as_of))
}

/// For each part: what it says itself, or its share of the request's sum, or all of it.
fn read_repaid(
    fields: &Fields,
    sections: &[Fields],
    parts: &[Request],
    on: Day,
    balances: &[f64],
) -> Result<Vec<f64>, Refusal> {
    let sum = fields.at("repay");
    if sections.iter().any(|part| part.at("repay").is_given()) {
        if sum.is_given() {
            return Err(sum.refuse(Reason::new("repay_twice", "cannot be given beside what a part says of itself")));
        }
        return sections
            .iter()
            .zip(balances)
            .map(|(part, &balance)| part.at("repay").number_or(0.0, 0.0..=balance).map(euros))
            .collect();
    }
    let sum = sum.optional(|field| field.number(0.0..=euros(balances.iter().sum())))?;
    Ok(sum.map_or_else(|| balances.into(), |sum| spread_repayment(parts, on, sum)))
}

fn add_up(totals: &mut Totals, billed: Option<f64>) {
    let parts = totals.parts;
    totals.sum("amount low high base repaid bill_basis.amount bill_basis.low bill_basis.high");
    let amount = totals.number("amount");
    let figure = |part: &Json, path: &str| part.at(path).number().unwrap_or(0.0);
    if parts.iter().any(|part| *part.at("other_method") != Json::Null) {
        totals.set("other_method", parts.iter().map(|part| figure(part, "other_method")).sum());
    }
    if let Some(cut) = parts.iter().map(|part| part.at("with_notice")).find(|cut| **cut != Json::Null) {
        totals.whole.put("with_notice", cut.clone());
        totals.sum("with_notice.saves");
        totals.set("with_notice.amount", amount - totals.number("with_notice.saves"));
    }
    totals.whole.put("has_right", Json::Flag(parts.iter().all(|part| *part.at("has_right") == Json::Flag(true))));
    let mut notes: Vec<Json> = Vec::new();
    for note in parts.iter().flat_map(|part| part.at("notes").items()) {
        notes.extend((!notes.contains(note)).then(|| note.clone()));
    }
    totals.whole.put("notes", Json::List(notes));
    // The steps are each part's own.
    totals.whole.put("steps", Json::List(Vec::new()));
    for key in ["notice_given", "reclaim_by"] {
        let of_any = parts.iter().map(|part| part.at(key)).find(|value| **value != Json::Null);
        totals.whole.put(key, of_any.cloned().unwrap_or(Json::Null));
    }
    let is_open_ended = parts.iter().any(|part| *part.at("is_open_ended") == Json::Flag(true));
    totals.whole.put("is_open_ended", Json::Flag(is_open_ended));
    if let Some((billed, basis)) = billed.zip(totals.whole.at("bill_basis").read::<BillBasis>().ok()) {
        totals.set("bill_difference", billed - basis.amount);
        totals.whole.put("bill_verdict", Json::of(&basis.judge(billed, is_open_ended)));
    }
    let moving = totals.moving("refinancing.decision.");
    totals.sum_under("refinancing.", "interest_saved penalty saving_now value_of_waiting", &moving);
    totals.decision("refinancing.decision.");
    totals.verdict("refinancing.");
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

fn refinancing(request: &Request, offer: Offer) -> Result<Option<Refinancing>, Refusal> {
    let mut decision = switch::decide(request, offer)?;
    let verdict = Verdict::on_loan(request, offer, &decision)?;
    // In version 1 it is this question alone that speaks of leaving years before the right allows.
    if !switch::is_near(request) {
        decision.speak_of_agreement();
    }
    let in_own_words = |Cash { offer_rate_pct, interest_saved, penalty, saving_now, .. }| Refinancing {
        action: match decision.action {
            switch::Action::GiveNotice | switch::Action::SecureOffer => Action::Refinance,
            switch::Action::Wait => Action::Wait,
            switch::Action::Keep | switch::Action::NoticeGiven => Action::Keep,
        },
        offer_rate_pct,
        interest_saved,
        penalty,
        saving_now,
        value_of_waiting: decision.value_of_waiting,
        decision: decision.clone(),
        verdict,
    };
    Ok(decision.cash().map(in_own_words))
}
