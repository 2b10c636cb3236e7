//! What a plan costs on one path after another, under each rule for leaving early. Whatever is the same on all paths,
//! or under two rules, is worked out once.

use super::account::{Account, Cost, RatePath};
use super::plan::{Cap, MOST_MONTHS, Plan};
use crate::valuation::Tenor;
use crate::valuation::ledger::Yardstick;

#[derive(Clone, Copy, Default)]
pub struct PathCosts {
    /// The yardstick's cost under the optimal rule until the debt is paid, less the amount. Only the offer's own fix
    /// meets the path.
    pub until_paid: f64,
    /// The costs up to the end of the longest fix: under the optimal rule, if left at the first saving, and if never left.
    pub by_rule: [Cost; 3],
}

impl std::iter::Sum for PathCosts {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |sum, part| Self {
            until_paid: sum.until_paid + part.until_paid,
            by_rule: std::array::from_fn(|rule| sum.by_rule[rule] + part.by_rule[rule]),
        })
    }
}

pub struct PlanPricer<'a> {
    plan: &'a Plan,
    opened: Account<'a>,
    /// The account at the end of the offer's own fix, if that is never left.
    kept: Account<'a>,
    /// The quote that is expected today for each renewal.
    expected: Vec<f64>,
    /// The cost until the debt is paid, if the offer's own fix is never left.
    pub cost_if_kept: f64,
}

impl<'a> PlanPricer<'a> {
    /// `expected` gives the quote that is expected today for a fix that starts in a month.
    pub fn new(plan: &'a Plan, yardstick: &'a Yardstick, expected: impl Fn(i32, Tenor) -> f64) -> Self {
        // Whoever takes a Bauspar loan is spared both the excess over its rate and any later trend.
        let capped = |month: i32, tenor: Tenor| match (expected(month, tenor), plan.cap) {
            (rate, None) => rate,
            (rate, Some(Cap { share, excess, chance_taken, .. })) => {
                rate - share * (excess + chance_taken * (rate - expected(plan.terms.fixed_months, tenor)))
            }
        };
        let renewals = plan.fixes[1..].iter();
        let expected: Vec<f64> =
            renewals.map(|fix| capped(fix.starts, Tenor::spot(fix.ends().min(MOST_MONTHS) - fix.starts))).collect();
        let opened = plan.open(yardstick);
        let kept = opened.through_first_fix(&RatePath::without_rights(&|_, _| 0.0), None);
        Self { plan, opened, kept, cost_if_kept: kept.cost_until_paid(&expected), expected }
    }

    /// The cost up to the end of the longest fix, if no right is used.
    pub fn cost_without_rights(&self, quote: &dyn Fn(i32, Tenor) -> f64) -> Cost {
        self.kept.cost(&RatePath::without_rights(quote))
    }

    pub fn on(&self, rates: &RatePath) -> PathCosts {
        let fix = &self.plan.fixes[0];
        // Nobody signs a loan and replaces it on the same day.
        let first = fix.first_notice.max(1);
        let [best, first_saving] = fix.limits.each_ref().map(|limits| {
            let limits = limits.get((first - fix.first_notice) as usize..)?;
            Some(first + limits.iter().zip(rates.states_from(first)).position(|(limit, state)| state <= limit)? as i32)
        });
        let after = |notice: Option<i32>| notice.map_or(self.kept, |_| self.opened.through_first_fix(rates, notice));
        let account = after(best);
        let optimal = account.cost(rates);
        let hasty = if first_saving == best { optimal } else { after(first_saving).cost(rates) };
        PathCosts {
            until_paid: best.map_or(self.cost_if_kept, |_| account.cost_until_paid(&self.expected)),
            by_rule: [optimal, hasty, self.cost_without_rights(rates.quote)],
        }
    }
}
