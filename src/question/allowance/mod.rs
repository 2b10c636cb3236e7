//! What is a yearly allowance worth, and when is it best used?

mod answer;

use std::sync::Arc;

use super::json::{Field, Fields, Json};
use super::parts::Parts;
use super::request::loan::MOST_EUROS;
use super::request::{BdtChoice, Topic, fit_lattice, read_tax};
use super::tasks::{in_tasks, present};
use super::{Prepared, to_json};
use crate::advice::portions::spread;
use crate::engine::allowance::{BALANCE_CELLS, Terms, Valued};
use crate::market::Snapshot;
use crate::math::{euros, percent, round};
use crate::model::Lattice;
use crate::valuation::Request;
use crate::valuation::allowance::{lay_out, savings_gap};
pub use answer::*;

/// The paper's N: the yearly steps in which the whole loan can be repaid.
const STEPS: [u32; 8] = [1, 2, 3, 4, 5, 7, 10, 20];

/// The parts of the work, longest first. The prices by `STEPS` follow them.
const FAIR_RATE: usize = 0;
const BORROWER: usize = 1;
const ALONE: usize = 2;
const MARKET: usize = 3;
const PRICES: usize = 4;

struct Work {
    lattice: Lattice,
    cells: usize,
    market: Terms,
    borrower: Terms,
    amount: f64,
    balance: f64,
    commission: f64,
    /// By how much savings earn more than the short rate today, monthly.
    savings_lead: f64,
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let parts = Parts::read(Topic::Allowance, fields, "borrower commission_pct surcharge_bp balance_cells", snapshot)?;
    let own = fields.at("borrower").object_of("yearly_budget savings_return_pct tax_relief_pct")?;
    let (budget, mut budgets) =
        (own.at("yearly_budget").number_or(MOST_EUROS, 0.0..=MOST_EUROS)?, vec![0.0; parts.requests.len()]);
    let yearly = |part: &Request| part.setting.rights.allowance.unwrap_or_default().yearly(&part.loan);
    spread(&mut budgets, &parts.requests, budget, |index| yearly(&parts.requests[index]));
    let surcharge = fields.at("surcharge_bp").optional(|field: &Field| field.number(0.0..=500.0))?;
    let one = |index: usize, part: &Request| allowance(fields, part, budgets[index], surcharge);
    parts.answer(parts.repay_first, &one, move |totals| {
        totals.sum("yearly_amount left_this_year value usable_amount market_value");
        totals.sum("with_de_489.allowance_alone with_de_489.notice_alone with_de_489.both");
        totals.mean("value_bp price_pct fair_rate_pct non_callable_rate_pct fully_callable_rate_pct spread_bp allowance_spread_bp");
        totals.whole.put("surcharge_is_fair", Json::of(&surcharge.map(|surcharge| surcharge <= totals.number("value_bp"))));
    })
}

fn allowance(fields: &Fields, request: &Request, budget: f64, surcharge: Option<f64>) -> Prepared {
    let (volatility, model) = BdtChoice::read(&fields.at("model"))?.resolve(&request.setting.market)?;
    let allowance = request.setting.rights.allowance.unwrap_or_default();
    fields.ignore(
        "simulation loan.yearly_extra market.refinancing_spread_pct market.term_discount_bp assumptions.refinancing \
         assumptions.default_pct assumptions.floor_pct assumptions.floor_trigger assumptions.discount_to",
    );
    fields.ignore(super::request::PERSONAL);
    let (days, market) = lay_out(request, allowance)?;
    let lattice = fit_lattice(&request.setting.market, 0.0, &volatility, days.len())?;

    let own = fields.at("borrower").object()?;
    let short_rate = lattice.rates[0][lattice.root()];
    let savings_return =
        own.at("savings_return_pct").optional(|field| Ok(field.number(-2.0..=25.0)? / 1200.0))?.unwrap_or(short_rate);
    let spent = market.allowance - market.left_this_year;
    let borrower = Terms {
        allowance: market.allowance.min(budget),
        left_this_year: (market.allowance.min(budget) - spent).max(0.0),
        tax_relief: read_tax(&own.at("tax_relief_pct"))?,
        savings_gap: savings_gap(request, short_rate, savings_return),
        ..market.clone()
    };
    let work = Arc::new(Work {
        lattice,
        savings_lead: savings_return - short_rate,
        cells: fields.at("balance_cells").whole_or(BALANCE_CELLS as u64, 10..=1000)? as usize,
        amount: request.loan.amount.euros(),
        balance: market.months.iter().map(|month| month.balance).fold(0.0, f64::max),
        commission: fields.at("commission_pct").number_or(0.0, 0.0..=5.0)? / 100.0,
        market,
        borrower,
    });

    let runner = work.clone();
    in_tasks(
        PRICES + STEPS.len(),
        4 + days.len(),
        move |part| runner.run(part),
        move |parts| {
            let Work { market, borrower, balance, .. } = &*work;
            let [fair, own, alone, plain] = [FAIR_RATE, BORROWER, ALONE, MARKET].map(|part| parts[part]);
            let [non_callable, with_notice, fully_callable] = [plain[0], plain[1], plain[2]];
            let (value_bp, chance) = (round(1e4 * own[2], 2), own[3]);
            let boundary: Vec<Limit> = days
                .iter()
                .zip(&own[4..])
                .map(|(&date, &rate)| Limit { date, rate_pct: present(rate).map(percent) })
                .collect();
            let first_year = &market.months
                [..market.months.iter().position(|month| month.ends_year).map_or(days.len(), |last| last + 1)];
            let advice = match boundary[0].rate_pct {
                _ if borrower.left_this_year <= 0.0 || !first_year.iter().any(|month| month.may_repay) => {
                    Advice::NothingLeft
                }
                Some(limit) if limit >= percent(12.0 * savings_return) => Advice::Now,
                _ if chance >= 0.5 => Advice::AtYearEnd,
                _ => Advice::NotThisYear,
            };
            let price = |excess: f64| percent(1.0 + excess / balance);
            to_json(&Answer {
                allowance_pct: percent(allowance.share),
                yearly_amount: market.allowance,
                left_this_year: market.left_this_year,
                value: euros(own[1] - own[0]),
                value_bp,
                usable_amount: borrower.allowance,
                surcharge_is_fair: surcharge.map(|surcharge| surcharge <= value_bp),
                advice,
                year_ends: days[first_year.len() - 1],
                chance_this_year_pct: percent(chance),
                savings_return_pct: percent(12.0 * savings_return),
                boundary,
                with_de_489: work.has_notice().then(|| Together {
                    allowance_alone: euros(alone[0] - alone[1]),
                    notice_alone: euros(alone[0] - own[1]),
                    both: euros(alone[0] - own[0]),
                }),
                market_value: euros(plain[3] - fair[1]),
                price_pct: price(fair[1]),
                fair_rate_pct: percent(fair[0]),
                non_callable_rate_pct: percent(non_callable),
                fully_callable_rate_pct: percent(fully_callable),
                spread_bp: round(1e4 * (fair[0] - non_callable), 2),
                allowance_spread_bp: round(1e4 * (fair[0] - with_notice), 2),
                share_of_full_option_pct: round(
                    100.0 * (fair[0] - non_callable) / (fully_callable - non_callable).max(1e-7),
                    1,
                ),
                price_by_steps: STEPS
                    .iter()
                    .zip(&parts[PRICES..])
                    .map(|(&steps, part)| Price { steps, price_pct: price(part[0]) })
                    .collect(),
                is_exact: market.is_exact() || market.allowance == 0.0,
                model,
            })
        },
    )
}

impl Work {
    fn value(&self, terms: &Terms) -> Valued {
        terms.value(&self.lattice, self.cells)
    }

    fn has_notice(&self) -> bool {
        self.market.months.iter().any(|month| month.may_give_notice)
    }

    /// The yearly rate, on the same balances, at which the terms have this excess. The excess is
    /// concave in the rate, so secants from below close in on it without passing it.
    fn rate_for(&self, terms: &Terms, excess: f64, start: f64) -> f64 {
        let point = |rate: f64| (rate, self.value(&Terms { coupon: rate / 12.0, ..terms.clone() }).excess - excess);
        let (mut older, mut newer) = (point(start - 1e-4), point(start));
        for _ in 0..40 {
            let slope = (newer.1 - older.1) / (newer.0 - older.0);
            let step = if slope > 0.0 { (-newer.1 / slope).clamp(-0.05, 0.05) } else { 0.0 };
            if step.abs() < 2e-6 {
                return newer.0 + step;
            }
            (older, newer) = (newer, point(newer.0 + step));
        }
        newer.0
    }

    /// The lender receives the commission at the start, so the payments need only be worth the rest.
    fn fair_rate(&self, terms: &Terms, start: f64) -> f64 {
        self.rate_for(terms, -self.commission * self.balance, start)
    }

    fn run(&self, part: usize) -> Vec<f64> {
        let non_callable = || self.fair_rate(&self.market.with_allowance(0.0).without_notice(), 0.03);
        match part {
            FAIR_RATE => vec![self.fair_rate(&self.market, non_callable()), self.value(&self.market).excess],
            BORROWER => self.borrowers_view(),
            ALONE if self.has_notice() => [self.borrower.with_allowance(0.0), self.borrower.clone()]
                .map(|terms| self.value(&terms.without_notice()).excess)
                .into(),
            ALONE => Vec::new(),
            MARKET => {
                let (start, bare) = (non_callable(), self.market.with_allowance(0.0));
                vec![
                    start,
                    self.fair_rate(&bare, start),
                    self.fair_rate(&self.market.fully_callable(), start),
                    self.value(&bare).excess,
                ]
            }
            _ => vec![
                self.value(&self.market.with_allowance(self.amount / f64::from(STEPS[part - PRICES])).without_notice())
                    .excess,
            ],
        }
    }

    /// The excess with and without the allowance, the cut in the rate that is as good as it, the
    /// chance of using this year's, and the boundary as yearly returns on savings.
    fn borrowers_view(&self) -> Vec<f64> {
        let (terms, lattice) = (&self.borrower, &self.lattice);
        let (Valued { excess, boundary }, bare) = (self.value(terms), terms.with_allowance(0.0));
        let (mut waiting, mut chance) = (vec![0.0; lattice.width], 0.0);
        waiting[lattice.root()] = 1.0;
        for (step, month) in terms.months.iter().enumerate().take_while(|_| terms.left_this_year > 0.0) {
            let goes = |node: usize| boundary[step] >= Some(node as f64);
            chance += (0..lattice.width).filter(|&node| goes(node)).map(|node| waiting[node]).sum::<f64>();
            waiting = lattice.spread(step, |node| if goes(node) { 0.0 } else { waiting[node] });
            if month.ends_year {
                break;
            }
        }
        let limit = |(rates, node): (&Vec<f64>, &Option<f64>)| {
            node.map_or(f64::NAN, |node| {
                let (low, high) = (rates[node as usize], rates[(node as usize + 1).min(lattice.width - 1)]);
                (12.0 * (low + node.fract() * (high - low) + self.savings_lead)).min(0.5)
            })
        };
        let rate = 12.0 * terms.coupon;
        let figures = [excess, self.value(&bare).excess, rate - self.rate_for(&bare, excess, rate), chance];
        figures.into_iter().chain(lattice.rates.iter().zip(&boundary).map(limit)).collect()
    }
}
