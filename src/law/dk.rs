//! Denmark: buy the bonds back at their price, or for a callable loan repay at par if that is cheaper.

use super::{Bill, Case, Charge, Costs, Country, Rule, Source, UsualLoan, UsualRepayment, note, step};
use crate::terms::{Kind, Term};

const CALLABLE: Term = Term::new("callable", Kind::Flag);
const BOND_PRICE: Term = Term::percent("bond_price_pct", 20.0, 200.0);

const USUAL_LOAN: UsualLoan = UsualLoan {
    amount: 2_000_000.0,
    rate_pct: 4.0,
    fixed_years: 30.0,
    repayment: UsualRepayment::Annuity { years: 30.0 },
};

/// A new loan means new bonds, whoever issues them. Bolius gives DKK 25,000 to 30,000 on two million, without the bonds'
/// discount to par.
const NEW_BONDS: Costs = Costs::share(27_500.0 / 2_000_000.0);

pub const COUNTRY: Country = Country {
    rule: Some(&RULE),
    currency: Some("DKK"),
    currency_signs: &["kr", "kr.", "dkk"],
    per_euro: 7.5,
    switching_costs: NEW_BONDS,
    same_lender_costs: NEW_BONDS,
    ..Country::new("dk", USUAL_LOAN)
};

const RULE: Rule = Rule {
    terms: &[CALLABLE, BOND_PRICE],
    source: Some(Source {
        citation: "Realkredit Danmark; raadtilpenge.dk",
        is_statute: false,
        text_of: None,
        checked: "2026-12-20",
    }),
    ..Rule::new("dk", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    let is_callable = case.terms().flag(&CALLABLE).unwrap_or(true);
    bill.note(if is_callable { note!("dk_callable") } else { note!("dk_non_callable") });
    let cap = if is_callable { 0.0 } else { f64::INFINITY };
    let price = case.own_terms().number(&BOND_PRICE).filter(|_| !case.is_simulated);
    let buy_back = match price {
        Some(price) => Charge { may_be_negative: true, ..Charge::of(bill.base * (price - 1.0)) },
        None => Charge { may_be_negative: true, ..case.estimated_loss(bill, 0.0) },
    };
    if !bill.is_quiet {
        let above_par = case.amount(buy_back);
        bill.rate(step!("bond_price"), price.unwrap_or(1.0 + above_par / bill.base.max(0.01)));
        bill.money(step!("buy_back"), above_par);
    }
    if price.is_some() { buy_back.capped(cap) } else { case.widen_range(bill, buy_back.capped(cap)) }
}
