//! The section 489 right that comes with a new German loan of over ten and a half years.
//!
//! It is valued as if that loan were agreed today at the market's rate. A switch gains the new loan's right, and the
//! right of the renewal goes to the plan that has to renew.

use super::{DiscountTo, Leaving, Offer, Precision, Request, Tenor, Valuation};
use crate::contract::{Loan, Repayment, Right};
use crate::engine::Solution;
use crate::law::Penalty;
use crate::model::Dynamics;

/// A fix of no more months than this holds no right.
const LOCKED_MONTHS: i32 = Right::DE_489.lockout_months + Right::DE_489.notice_months;

impl Valuation<'_> {
    /// What section 489 adds to a switch at a step, on the day of notice.
    pub fn new_right(&self, step: usize) -> f64 {
        self.shared.new_rights.get_or_init(|| by_step(self)).get(step).copied().unwrap_or(0.0)
    }
}

/// What the new loans' rights add to a switch at each step, on its day of notice. It is empty where they do not count.
fn by_step(valuation: &Valuation) -> Vec<f64> {
    let (Valuation { timeline, shared, .. }, setting) = (valuation, &valuation.request.setting);
    let is_forecast = matches!(valuation.quotes.model.dynamics, Dynamics::Forecast(_));
    if !(setting.conventions.counts_new_right && setting.country.right.is_section_489() && is_forecast) {
        return Vec::new();
    }
    let (fix_ends, offer_ends) = (shared.plans.fix_ends(), shared.plans.new_loan_ends(timeline.first.starts).time());
    let to_fix_end = rights_until(valuation, fix_ends.into());
    let to_offer_end = valuation.offer.months.map(|_| rights_until(valuation, offer_ends));
    let at_step = |step: usize| {
        let starts = timeline.opening(step).starts;
        let weight = |time: f64| valuation.yardstick(step).weight((time - f64::from(starts.month)) as usize);
        let present_value = |rights: &dyn Fn(f64) -> f64, time: f64| rights(time) * weight(time);
        match to_offer_end.as_ref().filter(|_| offer_ends > starts.time() + 1e-9) {
            Some(rights) => {
                present_value(rights, starts.time()) - present_value(rights, fix_ends.into())
                    + present_value(&to_fix_end, offer_ends)
            }
            None => present_value(&to_fix_end, starts.time()),
        }
    };
    (0..timeline.steps).map(at_step).collect()
}

/// The value of the right of a loan that ends at this time, by the time at which it starts. Three lengths are valued,
/// and a parabola joins them.
fn rights_until(valuation: &Valuation, ends: f64) -> impl Fn(f64) -> f64 + use<> {
    let first = valuation.timeline.first.starts;
    let span = (ends - first.time() - f64::from(LOCKED_MONTHS)).max(0.0);
    let [whole, half] = [span.ceil(), (span / 2.0).ceil()];
    let right = |months: f64| right_of(valuation, first.month + (whole - months) as i32, LOCKED_MONTHS + months as i32);
    let [at_whole, at_half] = [whole, half].map(|months| if months > 0.0 { right(months) / months } else { 0.0 });
    let slope = if whole > half { (at_whole - at_half) / (whole - half) } else { 0.0 };
    move |starts| {
        let months = (ends - starts - f64::from(LOCKED_MONTHS)).max(0.0);
        months * (at_half + slope * (months - half)).max(0.0)
    }
}

/// The value of the right of a loan that takes over the balance of `month` and is fixed for `months`.
fn right_of(valuation: &Valuation, month: i32, months: i32) -> f64 {
    let Request { whole_term, setting, .. } = valuation.request;
    let quotes = valuation.quotes.with_margin(0.0);
    let (amount, rate) = (whole_term.balance(month), quotes.today(Tenor::spot(months)).max(0.0));
    let instalment = whole_term.regular_instalment(month).max(amount.monthly(rate));
    let mut setting = setting.with_right(Right::DE_489, Penalty::none());
    (setting.leaving, setting.precision, setting.assumptions.margin_pct) =
        (Leaving::default(), Precision::Sketch, None);
    setting.assumptions.discount_to = DiscountTo::Today;
    let request =
        Request::new(Loan::new(amount, rate, setting.as_of, months, Repayment::Annuity { instalment }), setting);
    let problem = |window| Valuation::with_quotes(&request, window, Offer::default(), &quotes).single_use().ok();
    request.window().ok().and_then(problem).map_or(0.0, |problem| Solution::new(&problem).value)
}
