//! A loan, as its contract states it.

use std::ops::RangeInclusive;

use schemars::{JsonSchema, json_schema};
use serde::{Deserialize, Deserializer, Serialize};

use super::bauspar::BausparSpec;
use super::later::{Later, Tagged};
use super::path::{path, paths};
use super::rate_changes::RateChanges;
use super::repayment::{ChangeSpec, RepaymentSpec, apply_changes, covering, in_periods};
use crate::calendar::{Day, DayOrMonth};
use crate::contract::{Amortisation, Cents, Due, KnownBalance, Loan, OwnNotice, Repayment, Schedule, StatedBy};
use crate::json::refusing;
use crate::question::values::{
    Euros, FixedYears, Integer, List, MOST_EUROS, Number, RatePct, day_within, schema, whole,
};
use crate::refusal::{At, Reason, Refusal};
use crate::valuation::MOST_MONTHS_AHEAD;

/// The most that costs, and a disagio, may each be of the amount.
const MOST_COSTS_PCT: i64 = 20;
type Amount = Number<100, MOST_EUROS>;
pub type DisagioPct = Number<0, MOST_COSTS_PCT>;
pub type Changes = List<ChangeSpec, 0, 100>;
pub type Extras = List<ExtraSpec, 0, 500>;

/// A loan, as its contract states it. It needs one of the two rates, `amount` or `current_balance`, and `fixed_years`
/// or `fix_ends` unless it is `variable`.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Loan")]
pub struct LoanSpec {
    pub amount: Option<Amount>,
    pub rate_pct: Option<RatePct>,
    pub effective_rate_pct: Option<RatePct>,
    pub paid_out: DayOrMonth,
    pub fixed_years: Option<FixedYears>,
    pub fix_ends: Option<DayOrMonth>,
    pub repayment: Tagged<RepaymentSpec>,
    pub interest_only_months: Later<Option<Integer<0, 1200>>>,
    pub instalment_changes: Option<Changes>,
    pub due_day: Option<Integer<1, 31>>,
    pub due_month: Option<Integer<1, 12>>,
    pub instalments_a_year: Option<InstalmentsAYear>,
    pub costs: Later<Option<Euros>>,
    pub disagio_pct: Option<DisagioPct>,
    pub rate_after_fix_pct: Option<RatePct>,
    pub agreed_with_same_lender: Option<DayOrMonth>,
    pub signed: Option<Day>,
    pub subsidised: Option<bool>,
    pub notice_received: Option<Day>,
    pub notice_for: Later<Option<Day>>,
    pub notice_confirmed: Option<bool>,
    pub current_balance: Later<Option<Euros>>,
    pub balance_on: Later<Option<Day>>,
    pub extra_repayments: Option<Extras>,
    pub yearly_extra: Later<Option<Euros>>,
    pub extras_count_from: Option<ExtrasCountFrom>,
    pub after_extra: Option<AfterExtra>,
    pub variable: Option<bool>,
    pub rate_changes: Option<RateChanges>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct ExtraSpec {
    pub date: Day,
    pub amount: Later<Euros>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ExtrasCountFrom {
    DueDate,
    Day,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum AfterExtra {
    KeepInstalment,
    KeepTerm,
}

#[derive(Clone, Copy, Serialize)]
pub struct InstalmentsAYear(pub u64);

impl InstalmentsAYear {
    const ALL: [u64; 4] = [12, 4, 2, 1];
}

impl<'de> Deserialize<'de> for InstalmentsAYear {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        match Integer::<1, 12>::deserialize(input)? {
            Integer(count) if Self::ALL.contains(&count) => Ok(Self(count)),
            _ => Err(refusing(Reason::new("instalments_a_year", "must be 12, 4, 2 or 1"))),
        }
    }
}
schema!([] InstalmentsAYear, |_| json_schema!({"type": "integer", "enum": Self::ALL}));

/// A fee, which must not be out of proportion to the amount.
pub fn fee(given: &Later<Option<Euros>>, amount: Cents) -> Result<f64, Refusal> {
    Ok(given.within(0.0..=(MOST_COSTS_PCT as f64 / 100.0 * amount.euros()).floor())?.unwrap_or(0.0))
}

/// The sum of the costs and the disagio.
pub fn with_disagio(costs: f64, disagio_pct: Option<DisagioPct>, amount: Cents) -> Cents {
    Cents::from_euros(costs + disagio_pct.map_or(0.0, Number::fraction) * amount.euros())
}

impl LoanSpec {
    /// The fields that tell of a notice.
    pub const NOTICE: &[&str] = paths!(Self: notice_received, notice_for, notice_confirmed);

    /// The loan as it stands on a day. A refusal's path starts within the loan.
    #[deny(unused_variables)]
    pub fn resolve(&self, as_of: Day, usually_keeps_term: bool) -> Result<Loan, Refusal> {
        // A new field does not compile until it is named here and used. Give `_` only to one that a step below reads.
        let &Self {
            amount,
            rate_pct,
            effective_rate_pct,
            paid_out,
            ref costs,
            disagio_pct,
            rate_after_fix_pct,
            ref current_balance,
            after_extra,
            ref instalment_changes,
            ref rate_changes,
            variable: _,
            due_day: _,
            due_month: _,
            instalments_a_year: _,
            fixed_years: _,
            fix_ends: _,
            repayment: _,
            interest_only_months: _,
            agreed_with_same_lender: _,
            signed: _,
            subsidised: _,
            notice_received: _,
            notice_for: _,
            notice_confirmed: _,
            balance_on: _,
            extra_repayments: _,
            yearly_extra: _,
            extras_count_from: _,
        } = self;
        let (is_amount_estimated, paid_out) = (amount.is_none(), paid_out.last_day());
        // Until it has been worked back, the balance stands in for an amount that is not given.
        let balance = || current_balance.within(Amount::RANGE).at(path!(Self: current_balance));
        let amount = amount.map_or_else(balance, |amount| Ok(Some(amount.get())))?;
        let amount = Cents::from_euros(amount.ok_or_else(Reason::missing).at(path!(Self: amount))?);
        if rate_pct.or(effective_rate_pct).is_none() {
            return Err(Reason::missing().at(path!(Self: rate_pct)));
        }
        let rate = rate_pct.map_or(0.0, Number::fraction);
        let mut loan = Loan::new(amount, rate, paid_out, 0, Repayment::Linear { principal: Cents(0) });
        (loan.due, loan.is_amount_estimated) = (self.due(), is_amount_estimated);
        self.set_fix(&mut loan)?;
        loan.costs = with_disagio(fee(costs, amount).at(path!(Self: costs))?, disagio_pct, amount);
        loan.rate_after_fix = rate_after_fix_pct.map(Number::fraction);
        let owed = current_balance.within(self.sums()).at(path!(Self: current_balance))?;
        let owed = owed.map(Cents::from_euros);

        let amortisation = self.amortisation(&mut loan, as_of)?;
        self.check_kind(&loan, amortisation)?;
        for (index, change) in rate_changes.iter().flat_map(|list| &list.0).enumerate() {
            change.apply(&mut loan).at(&index.to_string()).at(path!(Self: rate_changes))?;
        }
        let rate = self.nominal_rate(&loan, amortisation).at(path!(Self: effective_rate_pct))?;
        let mut loan = amortisation.at_rate(&loan, rate);
        if let StatedBy::Instalment(instalment) = amortisation.stated_by {
            let interest = owed.unwrap_or(amount).times(loan.due.period).monthly(rate);
            covering(instalment, interest).at(RepaymentSpec::INSTALMENT).at(path!(Self: repayment))?;
        }
        self.set_agreements(&mut loan)?;
        loan.notice = self.notice(&loan, as_of)?;
        let known = self.known_balance(owed, as_of)?;
        loan.keeps_term = after_extra.map_or(usually_keeps_term, |after| after == AfterExtra::KeepTerm);
        let is_allotted = loan.bauspar.is_some() && as_of > loan.fix_ends();
        if is_allotted {
            (loan.fixed_months, loan.stated_fix_end) = (loan.fixed_months + FixedYears::MOST_MONTHS, None);
        }
        self.set_extras(&mut loan, as_of)?;
        if let Some(known) = known {
            loan.state_balance(known);
        }
        if let Some(List(changes)) = instalment_changes {
            apply_changes(changes, &mut loan).at(path!(Self: instalment_changes))?;
        }
        if let Some(known) = known.filter(|_| is_amount_estimated) {
            loan = amortisation.fit_amount(&loan, known).ok_or_else(Self::needs_amount)?;
        }
        if let Some(bauspar) = loan.bauspar {
            BausparSpec::check(bauspar, loan.amount).at(path!(Self: repayment))?;
            if is_allotted {
                loan.fixed_months = Schedule::new(&loan).end().max(bauspar.allotted_in + 1);
            }
        }
        Ok(loan)
    }

    pub fn needs_amount() -> Refusal {
        let message = "is required, unless current_balance is given and nothing else is a share of it";
        Reason::new("needs_amount", message).at(path!(Self: amount))
    }

    /// The range of a sum that is owed or repaid.
    fn sums(&self) -> RangeInclusive<f64> {
        0.0..=self.amount.map_or(MOST_EUROS as f64, |amount| amount.cents().euros())
    }

    /// Refuses the terms that this kind of loan cannot have.
    fn check_kind(&self, loan: &Loan, amortisation: Amortisation) -> Result<(), Refusal> {
        let is_share = matches!(amortisation.stated_by, StatedBy::InitialShare(share) if share > 0.0);
        if loan.is_amount_estimated && (is_share || loan.costs > Cents(0)) {
            return Err(Self::needs_amount());
        }
        let first = |terms: &[(&'static str, bool)]| terms.iter().find(|(_, is_given)| *is_given).map(|&(key, _)| key);
        let after_fix = (path!(Self: rate_after_fix_pct), loan.rate_after_fix.is_some());
        let of_a_fix = [
            (path!(Self: fixed_years), self.fixed_years.is_some()),
            (path!(Self: fix_ends), self.fix_ends.is_some()),
            (path!(Self: rate_changes), self.rate_changes.as_ref().is_some_and(|list| !list.0.is_empty())),
            (path!(Self: agreed_with_same_lender), self.agreed_with_same_lender.is_some()),
            ("repayment.type", loan.bauspar.is_some()),
            after_fix,
        ];
        if let Some(key) = first(&of_a_fix).filter(|_| loan.is_variable) {
            return Err(Reason::new("needs_fix", "needs a fixed rate, and this loan is variable").at(key));
        }
        let of_an_annuity = [
            (path!(Self: instalments_a_year), loan.due.period > 1),
            (path!(Self: interest_only_months), loan.interest_only_months > 0),
            (path!(Self: instalment_changes), self.instalment_changes.as_ref().is_some_and(|list| !list.0.is_empty())),
            after_fix,
        ];
        match first(&of_an_annuity) {
            _ if loan.bauspar.is_none() => Ok(()),
            Some(key) => Err(Reason::new("not_for_bauspar", "cannot be given for a Bauspar combination").at(key)),
            // An effective rate alone may be the advance's or the combination's.
            None => self.rate_pct.map(|_| ()).ok_or_else(Reason::missing).at(path!(Self: rate_pct)),
        }
    }

    fn due(&self) -> Due {
        let (paid_out, period) =
            (self.paid_out.last_day(), self.instalments_a_year.map_or(1, |count| 12 / count.0 as i32));
        let Due { mut first, day, .. } = Due::from(paid_out);
        let day = self.due_day.map_or(day, |day| day.0 as i32);
        let is_off_phase = |number: i32| self.due_month.is_some_and(|month| (number - month.0 as i32) % period != 0);
        while first.day(day) < paid_out || is_off_phase(first.number()) {
            first = first.plus(1);
        }
        Due { first, day, period }
    }

    fn set_fix(&self, loan: &mut Loan) -> Result<(), Refusal> {
        if self.variable == Some(true) {
            (loan.is_variable, loan.stated_fix_end) = (true, Some(loan.paid_out));
            return Ok(());
        }
        let months = self.fixed_years.map(FixedYears::months);
        let Some(ends) = self.fix_ends else {
            loan.fixed_months = months.ok_or_else(Reason::missing).at(path!(Self: fixed_years))?;
            loan.ends_roughly = self.paid_out.is_month();
            return Ok(());
        };
        let days = loan.due_date(1)..=loan.due_date(FixedYears::MOST_MONTHS);
        let day = day_within(ends.last_day(), days).at(path!(Self: fix_ends))?;
        (loan.fixed_months, loan.stated_fix_end, loan.ends_roughly) = (loan.age(day), Some(day), ends.is_month());
        if let Some(months) = months.filter(|&months| months != loan.fixed_months) {
            let message = "contradicts fixed_years, by which the fix ends on {}; give only one of them";
            return Err(Reason::new("fix_twice", message).with(&loan.due_date(months)).at(path!(Self: fix_ends)));
        }
        Ok(())
    }

    /// How the loan is repaid. What of that does not depend on the rate is set in `loan`.
    fn amortisation(&self, loan: &mut Loan, as_of: Day) -> Result<Amortisation, Refusal> {
        let (stated, period) = (self.repayment.read(None).at(path!(Self: repayment))?, loan.due.period);
        let amortisation = stated.resolve(period).at(path!(Self: repayment))?;
        loan.term_months = if let StatedBy::Term(months) = amortisation.stated_by { Some(months) } else { None };
        loan.has_stated_instalment = matches!(amortisation.stated_by, StatedBy::Instalment(_));
        loan.is_savings_mortgage = matches!(stated, RepaymentSpec::Savings { .. });
        if let RepaymentSpec::Bauspar(contract) = &stated {
            loan.bauspar = Some(contract.resolve(loan, as_of).at(path!(Self: repayment))?);
        }

        let (key, most) = (path!(Self: interest_only_months), loan.term_months.map_or(480, |months| months - period));
        let months = self.interest_only_months.within(0.0..=most.into()).at(key)?.unwrap_or(0.0);
        loan.interest_only_months = whole(months).and_then(|months| in_periods(months as i32, period)).at(key)?;
        if matches!(stated, RepaymentSpec::InterestOnly {}) && loan.interest_only_months > 0 {
            return Err(
                Reason::new("never_repaid", "cannot be given for a loan that is interest-only throughout").at(key)
            );
        }
        Ok(amortisation)
    }

    /// The stated rate, held against the effective one, or else the rate that the effective one implies.
    fn nominal_rate(&self, loan: &Loan, amortisation: Amortisation) -> Result<f64, Reason> {
        match (self.rate_pct, self.effective_rate_pct) {
            (_, None) => Ok(loan.rate),
            (None, Some(effective)) => amortisation.nominal_rate(loan, effective.fraction()).map_err(|least| {
                Reason::new("effective_too_low", "is less than the {} that the costs alone come to").with(&least)
            }),
            (Some(_), Some(effective)) => match amortisation.contradiction(loan, effective.get()) {
                None => Ok(loan.rate),
                Some(found) => Err(Reason::new(
                    "rate_twice",
                    "contradicts rate_pct and costs, which come to {}; give the costs too, or only one of the two rates",
                )
                .with(&found)),
            },
        }
    }

    fn set_agreements(&self, loan: &mut Loan) -> Result<(), Refusal> {
        let days = loan.paid_out.plus_months(-MOST_MONTHS_AHEAD)..=loan.fix_ends();
        let agreed = self.agreed_with_same_lender.map(|agreed| day_within(agreed.last_day(), days));
        loan.agreed_with_same_lender = agreed.transpose().at(path!(Self: agreed_with_same_lender))?;
        loan.starts_roughly = self.agreed_with_same_lender.unwrap_or(self.paid_out).is_month();
        let days = loan.paid_out.plus_months(-600)..=loan.contract_day();
        loan.signed = self.signed.map(|day| day_within(day, days)).transpose().at(path!(Self: signed))?;
        loan.is_subsidised = self.subsidised == Some(true);
        Ok(())
    }

    fn notice(&self, loan: &Loan, as_of: Day) -> Result<Option<OwnNotice>, Refusal> {
        let is_confirmed = self.notice_confirmed == Some(true);
        if self.notice_received.is_none() && !self.notice_for.is_given() && !is_confirmed {
            return Ok(None);
        }
        let latest = loan.fix_ends().max(as_of).plus_months(12);
        let received = self.notice_received.ok_or_else(Reason::missing);
        let received =
            received.and_then(|day| day_within(day, loan.paid_out..=latest)).at(path!(Self: notice_received))?;
        let end = self.notice_for.day_within(received..=latest).at(path!(Self: notice_for))?;
        Ok(Some(OwnNotice::new(loan, received, end, is_confirmed)))
    }

    fn known_balance(&self, owed: Option<Cents>, as_of: Day) -> Result<Option<KnownBalance>, Refusal> {
        if owed.is_none() && !self.balance_on.is_given() {
            return Ok(None);
        }
        let (key, paid_out) = (path!(Self: current_balance), self.paid_out.last_day());
        let amount = owed.ok_or_else(Reason::missing).at(key)?;
        if as_of < paid_out {
            return Err(Reason::new("not_paid_out", "cannot be given for a loan that is not paid out yet").at(key));
        }
        let on = self.balance_on.day_within(paid_out..=as_of).at(path!(Self: balance_on))?.unwrap_or(as_of);
        Ok(Some(KnownBalance { on, amount }))
    }

    fn set_extras(&self, loan: &mut Loan, as_of: Day) -> Result<(), Refusal> {
        loan.extras_count_from_day = self.extras_count_from == Some(ExtrasCountFrom::Day);
        for (index, extra) in self.extra_repayments.iter().flat_map(|list| &list.0).enumerate() {
            let path = format!("{}.{index}", path!(Self: extra_repayments));
            let day = day_within(extra.date, loan.days()).at(path!(ExtraSpec: date)).at(&path)?;
            let amount = extra.amount.number_in(self.sums()).at(path!(ExtraSpec: amount)).at(&path)?;
            loan.extras.push(loan.extra_on(day, Cents::from_euros(amount), as_of));
        }
        if let Some(yearly) = self.yearly_extra.within(self.sums()).at(path!(Self: yearly_extra))? {
            loan.plan_yearly(Cents::from_euros(yearly), as_of);
        }
        Ok(())
    }
}
