//! Staying and switching, as two plans for the ledger.
//!
//! Both make the old loan's payments up to the later of the two loans' ends, and whichever loan ends first is renewed.
//! A switch runs to the day on which the offer would end or, once that has passed, to the end of the fix.

use super::Request;
use super::ledger::{Event, Ledger, Payments, Yardstick, rate_changes};
use crate::math::at_most;

/// Payments that differ by no more than this are an annuity's, rounded to cents.
const ROUNDING: f64 = 0.011;

/// A time in a loan's life.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    /// The last month that has ended.
    pub month: i32,
    /// The share of the next month that has passed.
    pub fraction: f64,
}

impl Moment {
    pub fn at(time: f64) -> Self {
        Self { month: time.floor() as i32, fraction: time - time.floor() }
    }

    pub fn time(self) -> f64 {
        f64::from(self.month) + self.fraction
    }

    pub fn plus(self, months: i32) -> Self {
        Self { month: self.month + months, ..self }
    }
}

/// The old loan from the first possible switch on.
pub struct Plans {
    /// The rates of the months that follow each of the balances.
    rates: Vec<f64>,
    /// The changes of those rates, for a ledger that opens in the month `first`.
    changes: Vec<(f64, Event)>,
    /// The rate of a Bauspar loan, above which the old loan is never renewed.
    renewal_cap: f64,
    first: i32,
    /// The monthly balances from the month `first` to the end of the fix.
    balances: Vec<f64>,
    /// The monthly payments from the month `first` to the end of the fix or of the offer, whichever is later.
    payments: Vec<f64>,
    /// The amount of the payments, where they are all the same.
    level: Option<f64>,
    offer_ends: Option<Moment>,
}

impl Plans {
    /// The plans for switches from `first` on. `offer_months` is the length of a new loan that starts then, unless it
    /// runs for the rest of the fix.
    pub fn new(
        Request { loan, schedule, whole_term, setting }: &Request,
        first: Moment,
        offer_months: Option<i32>,
    ) -> Self {
        let offer_ends = offer_months.map(|months| first.plus(months));
        let balances: Vec<f64> = (first.month..=schedule.end()).map(|month| schedule.balance(month).euros()).collect();
        let beyond = schedule.end() + 1..=offer_ends.map_or(0, |end| end.month + 1);
        let mut payments = schedule.payments(first.month..=schedule.end());
        payments.extend(beyond.map(|month| whole_term.payment_in(month)));
        if schedule.is_paid_off() {
            let remainder = &mut payments[balances.len() - 2];
            *remainder = remainder.max(whole_term.payment_in(whole_term.end()));
        }
        let is_level = payments.iter().all(|payment| (payment - payments[0]).abs() <= ROUNDING);
        let level = is_level.then(|| crate::math::mean(&payments));
        Self {
            rates: (first.month..=schedule.end()).map(|month| schedule.rate_after(month)).collect(),
            changes: rate_changes(schedule, first.month).collect(),
            renewal_cap: loan.bauspar_ahead(setting.as_of).map_or(f64::INFINITY, |bauspar| bauspar.loan_rate),
            first: first.month,
            balances,
            payments,
            level,
            offer_ends,
        }
    }

    /// How many months a ledger runs at most.
    pub fn months(&self) -> i32 {
        self.payments.len() as i32
    }

    pub fn fix_ends(&self) -> i32 {
        self.first + self.balances.len() as i32 - 1
    }

    /// When a new loan ends that starts at this moment.
    pub fn new_loan_ends(&self, starts: Moment) -> Moment {
        let fix_ends = Moment { month: self.fix_ends(), fraction: 0.0 };
        self.offer_ends.filter(|end| end.time() > starts.time() + 1e-9).unwrap_or(fix_ends)
    }

    /// The choice at the moment `starts`, for a yardstick whose ledgers open on the due date before it.
    pub fn choice<'a>(&'a self, starts: Moment, yardstick: &'a Yardstick) -> Choice<'a> {
        self.choice_until(starts, self.new_loan_ends(starts), yardstick)
    }

    /// The choice with a new loan that runs to the end of the fix, whatever is offered.
    pub fn choice_within_fix<'a>(&'a self, starts: Moment, yardstick: &'a Yardstick) -> Choice<'a> {
        self.choice_until(starts, Moment { month: self.fix_ends(), fraction: 0.0 }, yardstick)
    }

    fn choice_until<'a>(&'a self, starts: Moment, ends: Moment, yardstick: &'a Yardstick) -> Choice<'a> {
        let skipped = (starts.month - self.first) as usize;
        let payments = self.level.map_or(Payments::Listed(&self.payments[skipped..]), Payments::Level);
        let opening = yardstick.open(self.balances[skipped], self.rates[skipped], payments);
        let old_ends = f64::from(self.fix_ends() - starts.month);
        let changes = self.changes.iter().map(|&(time, change)| (time - skipped as f64, change));
        let changes: Vec<_> = changes.filter(|&(time, _)| time > 0.0).collect();
        Choice {
            balances: &self.balances[skipped..],
            rates: &self.rates[skipped..],
            renewal_cap: self.renewal_cap,
            starts: starts.fraction,
            old_ends,
            new_ends: ends.plus(-starts.month).time(),
            kept: opening.follow(&changes, old_ends),
            opening,
            changes,
        }
    }

    /// These plans with every payment listed, so that the ledger takes no closed form.
    #[cfg(test)]
    pub fn plain(self) -> Self {
        Self { level: None, ..self }
    }
}

/// The terms of a switch.
#[derive(Clone, Copy, Debug)]
pub struct Switch {
    pub rate: f64,
    /// The rate at which the loan that ends first is renewed.
    pub renewal_rate: f64,
    /// The penalty and costs that are added to the new loan.
    pub lent: f64,
}

impl Switch {
    /// A switch without charges, to a rate that also serves for any renewal.
    pub fn to(rate: f64) -> Self {
        Self { rate, renewal_rate: rate, lent: 0.0 }
    }
}

/// The choice between staying and switching at one moment. Its times count from the due date before that.
pub struct Choice<'a> {
    balances: &'a [f64],
    rates: &'a [f64],
    /// The old loan's changes of rate within its fix.
    changes: Vec<(f64, Event)>,
    renewal_cap: f64,
    opening: Ledger<'a>,
    /// The old loan's ledger at the end of its fix.
    kept: Ledger<'a>,
    starts: f64,
    pub old_ends: f64,
    pub new_ends: f64,
}

/// The fix that follows whichever loan ends first.
#[derive(Clone, Copy)]
pub struct Renewal {
    /// The months from the switch to the renewal's start.
    pub after: f64,
    pub length: f64,
}

impl Choice<'_> {
    pub fn balance(&self) -> f64 {
        self.balances[0]
    }

    pub fn renewal(&self) -> Renewal {
        Renewal { after: self.old_ends.min(self.new_ends) - self.starts, length: (self.new_ends - self.old_ends).abs() }
    }

    fn horizon(&self) -> f64 {
        self.old_ends.max(self.new_ends)
    }

    /// What staying leads to when the fix ends.
    fn renewing(&self, switch: Switch) -> (f64, Event) {
        (self.old_ends, Event::Fix(at_most(switch.renewal_rate, self.renewal_cap)))
    }

    /// What a switch leads to.
    fn switching(&self, Switch { rate, renewal_rate, lent }: Switch) -> [(f64, Event); 3] {
        [
            (self.starts, Event::Finance(lent)),
            (self.starts, Event::Fix(rate)),
            (self.new_ends, Event::Fix(renewal_rate)),
        ]
    }

    /// By how much switching costs less than staying, before what is paid from the pocket.
    pub fn saving(&self, switch: Switch) -> f64 {
        self.savings(&[switch])[0]
    }

    /// The saving of each of several switches, which is quicker than asking for them one by one.
    pub fn savings(&self, switches: &[Switch]) -> Vec<f64> {
        let horizon = self.horizon();
        let staying = if horizon > self.old_ends {
            self.kept.costs_of(switches.iter().map(|&switch| [self.renewing(switch)]), horizon)
        } else {
            vec![self.kept.cost(); switches.len()]
        };
        let switching = self.opening.costs_of(switches.iter().map(|&switch| self.switching(switch)), horizon);
        staying.iter().zip(switching).map(|(staying, switching)| staying - switching).collect()
    }

    /// The months after which the switch has earned back what was lent for it, and this outlay.
    pub fn payback_months(&self, switch: Switch, outlay: f64) -> Option<i32> {
        let staying = [&self.changes[..], &[self.renewing(switch)]].concat();
        (1..=(self.horizon() - self.starts).ceil() as i32).find(|&months| {
            let horizon = (self.starts + f64::from(months)).min(self.horizon());
            let cost = |plan: &[(f64, Event)]| self.opening.follow(plan, horizon).cost();
            cost(&staying) - cost(&self.switching(switch)) >= outlay
        })
    }

    /// The interest that the lender loses on the day of the switch, if it lends the balances again at `rate`.
    pub fn lenders_loss(&self, rate: f64) -> f64 {
        self.lenders_losses(&[rate])[0]
    }

    /// The lender's loss at each of several rates, which is quicker than asking for them one by one.
    pub fn lenders_losses(&self, rates: &[f64]) -> Vec<f64> {
        let discounts: Vec<f64> = rates.iter().map(|rate| 1.0 / (1.0 + rate / 12.0)).collect();
        let mut losses = vec![0.0; rates.len()];
        for (balance, own) in self.balances[1..self.balances.len() - 1].iter().zip(&self.rates[1..]).rev() {
            let monthly = balance / 12.0;
            for ((loss, rate), discount) in losses.iter_mut().zip(rates).zip(&discounts) {
                *loss = (*loss + monthly * (own - rate)) * discount;
            }
        }
        let left = (1.0 - self.starts) / 12.0;
        let on_the_day =
            |(later, rate): (f64, &f64)| (later + left * self.balance() * (self.rates[0] - rate)) / (1.0 + left * rate);
        losses.into_iter().zip(rates).map(on_the_day).collect()
    }
}
