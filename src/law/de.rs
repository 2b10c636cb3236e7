//! The Vorfälligkeitsentschädigung.

use super::{Bill, Case, Cause, German};
use crate::calendar::Day;
use crate::contract::{Cents, Loan, Right, Schedule};
use crate::math::percent;

/// Saved risk costs, a year on the balance: the usual figure, and the ends of a range disputed in court.
const RISK_COSTS: [f64; 3] = [0.001, 0.0015, 0.0006];
/// Saved administration, in euros a year: the middle of that range, and its ends.
const ADMIN_COSTS: [f64; 3] = [40.0, 60.0, 20.0];

/// What the lender could count on up to the horizon, in present values.
#[derive(Clone, Copy, Default)]
struct Expected {
    /// The payments and the final balance, less today's balance.
    excess: f64,
    /// A yearly rate of 100 % on the balances.
    annuity: f64,
    /// A euro a year.
    years: f64,
}

/// The share of a month between a due date and a later `day`, at 30 days a month.
fn fraction(loan: &Loan, day: Day) -> f64 {
    let due = loan.due_date(loan.age(day));
    (0..30).take_while(|&days| due.plus_days(days) < day).count() as f64 / 30.0
}

/// `free` is repaid at once; with `uses_allowance`, each later year's allowance is repaid at its first due date.
fn expected(case: &Case, horizon: Day, free: f64, uses_allowance: bool) -> Expected {
    let (original, allowance, now) = (case.loan, case.penalty.allowance, case.month());
    let opens_year = |&month: &i32| {
        allowance.year(original, original.due_date(month))
            != allowance.year(original, original.due_date(month - 1).max(case.on))
    };
    let yearly = (now + 1..original.fixed_months)
        .filter(opens_year)
        .map(|month| (original.due_date(month), Cents::from_euros(allowance.yearly(original))));
    let opening = case.balance() - free;
    let known_balance = Some((case.on, Cents::from_euros(opening)));
    let schedule =
        Schedule::new(&Loan { extras: yearly.filter(|_| uses_allowance).collect(), known_balance, ..original.clone() });

    let curve = &case.market.zero_curve;
    let (from, to) =
        (f64::from(now) + fraction(original, case.on), f64::from(original.age(horizon)) + fraction(original, horizon));
    let mut sums = Expected { excess: -opening, ..Expected::default() };
    for month in now..schedule.end().min(to.ceil() as i32) {
        let (start, end) = (from.max(month.into()), to.min((month + 1).into()));
        let [owed, left] = [month, month + 1].map(|month| schedule.balance(month).euros());
        let (years, discount) = ((end - start) / 12.0, curve.discount_years((end - from) / 12.0));
        let is_last = end == to || month + 1 == schedule.end();
        sums.excess += discount * (owed * original.rate * years + if is_last { owed } else { owed - left });
        sums.annuity += discount * owed * years;
        sums.years += discount * years;
    }
    sums
}

/// The amount and the ends of its range.
pub fn charge(case: &Case, terms: German, bill: &mut Bill) -> [f64; 3] {
    let loan = case.loan;
    let notice = Right::DE_489.next_notice(loan, case.as_of.min(case.on));
    if case.on >= notice.end {
        bill.note("de_free_with_notice");
        return [0.0; 3];
    }
    let has_interest = matches!(case.cause, Cause::Sale | Cause::SaleAfterJobMove);
    bill.has_right = bill.base == 0.0 || (has_interest && case.on >= loan.paid_out.plus_months(6));
    if bill.base == 0.0 {
        return [0.0; 3];
    }
    bill.note(match (bill.has_right, has_interest) {
        (true, _) => "de_sale",
        (false, true) => "de_too_early",
        (false, false) => "de_no_right",
    });
    bill.note("de_information");

    // The lender can count on interest only until a notice under section 489 could end the loan.
    let horizon = notice.end.min(loan.fix_ends());
    bill.horizon = Some(horizon);
    let months = bill.months(
        "months_protected",
        f64::from(loan.age(horizon) - case.month()) + fraction(loan, horizon) - fraction(loan, case.on),
    );
    let free = case.repaid - bill.base;
    let share = bill.base / (case.balance() - free);
    let [plain, with_allowance] = [false, true].map(|uses| expected(case, horizon, free, uses));
    // A loan that goes on still has to be administered.
    let is_whole = f64::from(u8::from(case.repaid >= case.balance()));
    let credits = |flows: Expected, index: usize| {
        [
            share * terms.risk_cost.unwrap_or(RISK_COSTS[index]) * flows.annuity,
            is_whole * terms.admin_cost.unwrap_or(ADMIN_COSTS[index]) * flows.years,
        ]
    };
    let net = |flows: Expected, index| share * flows.excess - credits(flows, index).iter().sum::<f64>();
    // Future allowances count only where they lower the loss.
    let asset_liability = [0, 1, 2].map(|index| net(plain, index).min(net(with_allowance, index)));
    let lending_rate = case.market_rate(months);
    let annuity = share * plain.annuity.min(with_allowance.annuity);
    let (rate_loss, margin_loss) = ((loan.rate - lending_rate).max(0.0) * annuity, terms.margin * annuity);
    let asset_asset = rate_loss + margin_loss;

    let amounts = if terms.asset_asset {
        bill.comparison_rate_pct = Some(percent(bill.rate("comparison_rate", lending_rate)));
        bill.money("rate_loss", rate_loss);
        bill.money("margin_loss", margin_loss);
        bill.note("market_rate_stands_in");
        [asset_asset; 3]
    } else {
        let counted = if net(with_allowance, 0) < net(plain, 0) { with_allowance } else { plain };
        bill.comparison_rate_pct =
            Some(percent(bill.rate("reinvestment_rate", case.market.zero_curve.rate(months / 12.0))));
        bill.money("payments_worth", bill.base + share * plain.excess);
        bill.money("less_base", -bill.base);
        if case.penalty.allowance.share > 0.0 {
            bill.money("future_allowances", share * (counted.excess - plain.excess));
        }
        let [risk, admin] = credits(counted, 0);
        bill.money("risk_saved", -risk);
        bill.money("admin_saved", -admin);
        bill.notes.extend(case.market.curve_date.map(|_| "de_curve".into()));
        asset_liability
    };
    if terms.fee > 0.0 {
        bill.money("fee", terms.fee);
    }
    let with_fee = |loss: f64| loss.max(0.0) + terms.fee;
    bill.other_method =
        Some(crate::math::euros(with_fee(if terms.asset_asset { asset_liability[0] } else { asset_asset })));
    amounts.map(with_fee)
}
