//! How sums that a request states for the whole loan are shared among its parts.

use super::parts::{allowance_of, share_allowance, share_bill, share_costs, share_costs_by_rate};
use super::portions::spread;
use crate::refusal::Refusal;
use crate::valuation::{Offer, Request};

/// Gives a part its share, by original amount, of the whole loan's fees and of what was repaid this year.
pub fn take_share_of_terms(part: &mut Request, whole_amount: f64) {
    let share = part.loan.amount.euros() / whole_amount;
    let rights = &mut part.setting.rights;
    (rights.penalty.part_of_loan, rights.buy_out.part_of_loan) = (share, share);
    let allowance = allowance_of(part);
    allowance.used = allowance.used.map(|used| share * used);
}

/// Shares the allowance, the lender's bill and the switching costs. With `offers`, the costs fall on the parts that
/// are to be switched, and those parts are returned.
pub fn share_among_parts(
    parts: &mut [Request],
    pools_allowance: bool,
    offers: Option<&[Offer]>,
) -> Result<Vec<usize>, Refusal> {
    if pools_allowance {
        share_allowance(parts);
    }
    if let Some(billed) = parts[0].setting.leaving.bill {
        share_bill(parts, billed);
    }
    if let Some(offers) = offers {
        return share_costs(parts, offers);
    }
    share_costs_by_rate(parts, (0..parts.len()).collect());
    Ok(Vec::new())
}

/// Spreads a yearly budget over the parts' allowances, the dearest part first.
pub fn share_budget(parts: &[Request], budget: f64) -> Vec<f64> {
    let mut budgets = vec![0.0; parts.len()];
    let yearly = |part: &Request| part.setting.rights.allowance.unwrap_or_default().yearly(&part.loan);
    spread(&mut budgets, parts, budget, |index| yearly(&parts[index]));
    budgets
}
