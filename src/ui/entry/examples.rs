//! The loan that each country starts from. These are our guesses at what is usual there.

use super::Field;
use super::fields::{ALLOWANCE, AMOUNT, FIX, RATE, REPAYMENT, TERM};

struct Usual {
    country: &'static str,
    amount: &'static str,
    rate: &'static str,
    fix: &'static str,
    repayment: &'static str,
    term: &'static str,
    allowance: &'static str,
}

/// Elsewhere each field has its own example.
const USUAL_LOANS: &[Usual] = &[
    Usual { country: "de", amount: "300000", rate: "4.05", fix: "15", repayment: "initial", term: "", allowance: "5" },
    Usual { country: "nl", amount: "350000", rate: "4.2", fix: "20", repayment: "term", term: "30", allowance: "10" },
    Usual { country: "fr", amount: "200000", rate: "3.4", fix: "20", repayment: "term", term: "20", allowance: "0" },
    Usual { country: "be", amount: "220000", rate: "3.4", fix: "20", repayment: "term", term: "20", allowance: "0" },
    Usual { country: "es", amount: "160000", rate: "3", fix: "25", repayment: "term", term: "25", allowance: "0" },
    Usual { country: "pt", amount: "160000", rate: "3.3", fix: "5", repayment: "term", term: "35", allowance: "0" },
    Usual { country: "at", amount: "250000", rate: "3.7", fix: "20", repayment: "term", term: "30", allowance: "0" },
    Usual { country: "it", amount: "140000", rate: "3.3", fix: "25", repayment: "term", term: "25", allowance: "0" },
    Usual { country: "dk", amount: "2000000", rate: "4", fix: "30", repayment: "term", term: "30", allowance: "0" },
    Usual { country: "lu", amount: "600000", rate: "3.7", fix: "20", repayment: "term", term: "30", allowance: "0" },
    Usual { country: "se", amount: "2500000", rate: "3.3", fix: "3", repayment: "linear", term: "50", allowance: "0" },
];

/// A field's example as a link spells it. `country` is asked only for a field that depends on it.
pub fn example(field: &'static Field, country: impl Fn() -> String) -> &'static str {
    let of = |loan: &Usual| {
        let texts = [
            (AMOUNT, loan.amount),
            (RATE, loan.rate),
            (FIX, loan.fix),
            (REPAYMENT, loan.repayment),
            (TERM, loan.term),
            (ALLOWANCE, loan.allowance),
        ];
        texts.into_iter().find(|(other, _)| *other == field).map(|(_, text)| text)
    };
    let country = of(&USUAL_LOANS[0]).map(|_| country());
    USUAL_LOANS.iter().find(|loan| Some(loan.country) == country.as_deref()).and_then(of).unwrap_or(field.example)
}
