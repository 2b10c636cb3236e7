//! An offer that is fixed for longer or shorter than the rest of the fix. Staying and switching are
//! run to the later of the two ends, and whichever loan ends first is renewed at the rate that the
//! outlook expects.

use crate::contract::{Cents, Loan, Repayment};
use crate::engine::Solution;
use crate::model::Dynamics;
use crate::refusal::Refusal;
use crate::valuation::{Leaving, Request, Setting, Valuation};

pub struct OtherLength<'a> {
    valuation: &'a Valuation<'a>,
    /// Of the offer, and of the rest of the fix.
    months: i32,
    term: i32,
    /// By how much the market's rate for the offer's length lies above that for the rest of the fix.
    pub spread: f64,
    renewal_rate: f64,
    /// For each month up to the later end.
    months_ahead: Vec<MonthAhead>,
}

struct MonthAhead {
    /// The old loan's, as if it ran on.
    payment: f64,
    discount: f64,
}

impl<'a> OtherLength<'a> {
    pub fn new(valuation: &'a Valuation<'a>, months: i32) -> Result<Self, Refusal> {
        let Valuation { request, window, offers, .. } = valuation;
        let (term, switch) = (valuation.term(window.first), window.first + window.notice_months);
        let today = offers.states(0..=0)?.means[0];
        let whole = &request.whole_term;
        let ahead = |month: i32| MonthAhead {
            // The last row is a remainder, so past it the instalment before goes on.
            payment: match whole.row(switch + month) {
                Some(row) if row.month < whole.end() => row.flow(),
                _ => whole.monthly_after(whole.end()).euros(),
            },
            discount: request.setting.market.zero_curve.discount(window.notice_months + month),
        };
        Ok(Self {
            valuation,
            months,
            term,
            spread: offers.rate(valuation.wait(), months, today) - offers.rate(valuation.wait(), term, today),
            renewal_rate: offers.expect(switch - window.now + months.min(term), (months - term).abs(), |rate| rate)?,
            months_ahead: (1..=months.max(term)).map(ahead).collect(),
        })
    }

    /// What all payments up to `horizon` and the balance then are worth, at `rate` for `fixed` months.
    fn outlay(&self, rate: f64, fixed: i32, horizon: i32) -> f64 {
        let mut debt = self.valuation.refinancing.balance(0);
        let months = (1..=horizon).zip(&self.months_ahead).map(|(month, ahead)| {
            debt *= 1.0 + if month <= fixed { rate } else { self.renewal_rate } / 12.0;
            let paid = if month == horizon { debt } else { ahead.payment.min(debt) };
            debt -= paid;
            paid * ahead.discount
        });
        months.sum()
    }

    /// What the offer saves beyond one at the same rate for the rest of the fix, on the day of notice.
    pub fn saving(&self, rate: f64) -> f64 {
        let saving = |months: i32| {
            let horizon = months.max(self.term);
            self.outlay(self.valuation.request.loan.rate, self.term, horizon) - self.outlay(rate, months, horizon)
        };
        saving(self.months) - saving(self.term)
    }

    /// The same for the rights that come with the loans. The renewal's goes to whoever has to renew.
    pub fn rights(&self) -> Result<f64, Refusal> {
        let Valuation { request, window, offers, .. } = self.valuation;
        if matches!(offers.model.dynamics, Dynamics::Implied(_)) {
            return Ok(0.0);
        }
        let (switch, shorter) = (window.first + window.notice_months, self.months.min(self.term));
        let renewal = self.right_of(switch + shorter, (self.months - self.term).abs())?
            * request.setting.market.zero_curve.discount(shorter);
        let own = self.right_of(switch, self.months)? - self.right_of(switch, self.term)?;
        Ok(own + if self.months < self.term { renewal } else { -renewal })
    }

    /// The right of a loan for the balance of `month`, were it agreed today at the market's rate.
    fn right_of(&self, month: i32, months: i32) -> Result<f64, Refusal> {
        let Request { whole_term, setting, .. } = self.valuation.request;
        let (amount, rate) = (whole_term.balance(month), setting.market.rate + setting.market.spread(months.into()));
        if amount == Cents(0) || rate <= 0.0 {
            return Ok(0.0);
        }
        let instalment = whole_term.monthly_after(month).max(amount.monthly(rate));
        let loan = Loan::new(amount, rate, setting.as_of, months, Repayment::Annuity { instalment });
        let request = Request::new(loan, Setting { leaving: Leaving::default(), ..setting.clone() });
        let Ok(window) = request.window() else { return Ok(0.0) };
        let problem = Valuation::new(&request, window)?.problem()?;
        Ok(match &problem.sequel {
            Some(sequel) if window.first == window.now => {
                sequel.worth(0, problem.axis.position(problem.process.means[0]))
            }
            _ => Solution::new(&problem).value,
        })
    }
}
