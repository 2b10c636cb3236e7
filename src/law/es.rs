//! Spain: the lender's loss from a fall in swap rates, up to 2 % for ten years and then 1.5 %.

use super::formulas::{SWAP_NOW, SWAP_THEN, swap_loss};
use super::{Bill, Case, Charge, Country, Rule, Source};

pub const COUNTRY: Country = Country { code: "es", rule: Some(&RULE), ..Country::USUAL };

const RULE: Rule = Rule {
    terms: &[SWAP_THEN, SWAP_NOW],
    source: Some(Source {
        citation: "Ley 5/2019, art. 23(5)-(8); Orden EHA/2899/2011, art. 28",
        is_statute: true,
        text_of: Some("2022"),
        checked: "2026-12-20",
    }),
    ..Rule::new("es", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    bill.note("es_scope");
    let cap = bill.base * if case.age() < 120 { 0.02 } else { 0.015 };
    let loss = swap_loss(case, bill).unwrap_or_else(|| {
        bill.note("es_no_swap_rates");
        bill.admit(0.0);
        bill.admit(cap);
        case.estimated_loss(bill, 0.0)
    });
    loss.capped(bill.money("legal_cap", cap))
}
