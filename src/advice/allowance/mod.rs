//! What a yearly allowance is worth to the market and to one borrower, and when it is best used.

mod answer;

use serde::{Deserialize, Serialize};

use crate::calendar::Day;
use crate::engine::allowance::{Terms, Valued};
use crate::math::{euros, percent, round};
use crate::model::Lattice;
use crate::refusal::Refusal;
use crate::valuation::Request;
use crate::valuation::allowance::{lay_out, savings_gap};
use crate::valuation::lattice::{BdtUsed, VolatilitySource, fit_lattice};
pub use answer::*;

/// The paper's N: the yearly steps in which the whole loan can be repaid.
const STEPS: [u32; 8] = [1, 2, 3, 4, 5, 7, 10, 20];

/// What the valuation needs beside the loan and its market.
#[derive(Clone, Copy)]
pub struct Inputs {
    /// The most that the borrower can repay each year.
    pub budget: f64,
    /// The monthly return on savings, unless that is the short rate.
    pub savings_return: Option<f64>,
    /// The lender's commission, as a share of the balance.
    pub commission: f64,
    pub surcharge_bp: Option<f64>,
    pub balance_cells: usize,
}

/// The valuation of one loan's allowance, in [`TASKS`](Self::TASKS) separate calculations.
pub struct AllowanceValuation {
    inputs: Inputs,
    lattice: Lattice,
    model: BdtUsed,
    days: Vec<Day>,
    market: Terms,
    borrower: Terms,
    share: f64,
    amount: f64,
    balance: f64,
    /// The monthly return on savings today.
    savings_return: f64,
}

/// The result of one calculation. An excess is what the loan's payments are worth above its balance.
#[derive(Serialize, Deserialize)]
pub enum Finding {
    FairRate {
        rate: f64,
        excess: f64,
    },
    Borrower(BorrowersView),
    /// The excess without any right of notice, without the allowance and with it.
    WithoutNotice(Option<[f64; 2]>),
    /// The fair rates of the loans that this one is set against, and its excess without the allowance.
    Benchmarks {
        non_callable: f64,
        with_notice: f64,
        fully_callable: f64,
        bare_excess: f64,
    },
    Price(Price),
}

#[derive(Serialize, Deserialize)]
pub struct BorrowersView {
    excess: f64,
    /// The excess without the allowance.
    bare_excess: f64,
    /// The cut in the rate that is as good as the allowance.
    rate_cut: f64,
    chance_this_year: f64,
    /// The yearly return on savings up to which repaying is better, for each month.
    limits: Vec<Option<f64>>,
}

impl AllowanceValuation {
    pub const TASKS: usize = 4 + STEPS.len();

    pub fn new(request: &Request, volatility: &VolatilitySource, inputs: Inputs) -> Result<Self, Refusal> {
        let (volatility, model) = volatility.calibrate(&request.setting.market)?;
        let allowance = request.setting.rights.allowance.unwrap_or_default();
        let (days, market) = lay_out(request, allowance)?;
        let lattice = fit_lattice(&request.setting.market, 0.0, &volatility, days.len())?;
        let short_rate = lattice.rates[0][lattice.root()];
        let savings_return = inputs.savings_return.unwrap_or(short_rate);
        let (usable, spent) = (market.allowance.min(inputs.budget), market.allowance - market.left_this_year);
        let borrower = Terms {
            allowance: usable,
            left_this_year: (usable - spent).max(0.0),
            tax_relief: request.setting.tax_relief,
            savings_gap: savings_gap(request, short_rate, savings_return),
            ..market.clone()
        };
        let balance = market.months.iter().map(|month| month.balance).fold(0.0, f64::max);
        let (share, amount) = (allowance.share, request.loan.amount.euros());
        Ok(Self { inputs, lattice, model, days, market, borrower, share, amount, balance, savings_return })
    }

    /// Runs one of the calculations. The longest have the lowest numbers, so that they start first.
    pub fn run(&self, task: usize) -> Finding {
        let Self { market, borrower, .. } = self;
        let non_callable = || self.fair_rate(&market.with_allowance(0.0).without_notice(), 0.03);
        match task {
            0 => Finding::FairRate { rate: self.fair_rate(market, non_callable()), excess: self.value(market).excess },
            1 => Finding::Borrower(self.borrowers_view()),
            2 => Finding::WithoutNotice(self.has_notice().then(|| {
                [borrower.with_allowance(0.0), borrower.clone()].map(|terms| self.value(&terms.without_notice()).excess)
            })),
            3 => {
                let (non_callable, bare) = (non_callable(), market.with_allowance(0.0));
                Finding::Benchmarks {
                    non_callable,
                    with_notice: self.fair_rate(&bare, non_callable),
                    fully_callable: self.fair_rate(&market.fully_callable(), non_callable),
                    bare_excess: self.value(&bare).excess,
                }
            }
            _ => {
                let steps = STEPS[task - 4];
                let terms = market.with_allowance(self.amount / f64::from(steps)).without_notice();
                Finding::Price(Price { steps, price_pct: self.price_pct(self.value(&terms).excess) })
            }
        }
    }

    /// The figures, once the findings of all tasks are there.
    pub fn figures(&self, findings: &[Finding]) -> Option<Figures> {
        let [
            Finding::FairRate { rate: fair, excess },
            Finding::Borrower(own),
            Finding::WithoutNotice(alone),
            Finding::Benchmarks { non_callable, with_notice, fully_callable, bare_excess },
            prices @ ..,
        ] = findings
        else {
            return None;
        };
        let Self { market, borrower, days, .. } = self;
        let limit = |(&date, rate): (&Day, &Option<f64>)| Limit { date, rate_pct: rate.map(percent) };
        let boundary: Vec<Limit> = days.iter().zip(&own.limits).map(limit).collect();
        let this_year = market.months.iter().position(|month| month.ends_year).map_or(days.len(), |last| last + 1);
        let may_repay = borrower.left_this_year > 0.0 && market.months[..this_year].iter().any(|month| month.may_repay);
        let (value_bp, savings_return_pct) = (round(1e4 * own.rate_cut, 2), percent(12.0 * self.savings_return));
        let price = |finding: &Finding| if let Finding::Price(price) = finding { Some(*price) } else { None };
        Some(Figures {
            allowance_pct: percent(self.share),
            yearly_amount: market.allowance,
            left_this_year: market.left_this_year,
            value: euros(own.bare_excess - own.excess),
            value_bp,
            usable_amount: borrower.allowance,
            surcharge_is_fair: self.inputs.surcharge_bp.map(|surcharge| surcharge <= value_bp),
            advice: match boundary[0].rate_pct {
                _ if !may_repay => Advice::NothingLeft,
                Some(limit) if limit >= savings_return_pct => Advice::Now,
                _ if own.chance_this_year >= 0.5 => Advice::AtYearEnd,
                _ => Advice::NotThisYear,
            },
            year_ends: days[this_year - 1],
            chance_this_year_pct: percent(own.chance_this_year),
            savings_return_pct,
            boundary,
            with_de_489: alone.map(|[neither, allowance_only]| Together {
                allowance_alone: euros(neither - allowance_only),
                notice_alone: euros(neither - own.bare_excess),
                both: euros(neither - own.excess),
            }),
            market_value: euros(bare_excess - excess),
            price_pct: self.price_pct(*excess),
            fair_rate_pct: percent(*fair),
            non_callable_rate_pct: percent(*non_callable),
            fully_callable_rate_pct: percent(*fully_callable),
            spread_bp: round(1e4 * (fair - non_callable), 2),
            allowance_spread_bp: round(1e4 * (fair - with_notice), 2),
            share_of_full_option_pct: round(
                100.0 * (fair - non_callable) / (fully_callable - non_callable).max(1e-7),
                1,
            ),
            price_by_steps: prices.iter().map(price).collect::<Option<_>>()?,
            is_exact: market.is_exact() || market.allowance == 0.0,
            model: self.model,
        })
    }

    fn price_pct(&self, excess: f64) -> f64 {
        percent(1.0 + excess / self.balance)
    }

    fn value(&self, terms: &Terms) -> Valued {
        terms.value(&self.lattice, self.inputs.balance_cells)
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
        self.rate_for(terms, -self.inputs.commission * self.balance, start)
    }

    fn borrowers_view(&self) -> BorrowersView {
        let (terms, lattice) = (&self.borrower, &self.lattice);
        let (Valued { excess, boundary }, bare) = (self.value(terms), terms.with_allowance(0.0));
        let (mut unused, mut chance) = (vec![0.0; lattice.width], 0.0);
        unused[lattice.root()] = 1.0;
        for (step, month) in terms.months.iter().enumerate().take_while(|_| terms.left_this_year > 0.0) {
            let goes = |node: usize| boundary[step] >= Some(node as f64);
            chance += (0..lattice.width).filter(|&node| goes(node)).map(|node| unused[node]).sum::<f64>();
            unused = lattice.spread(step, |node| if goes(node) { 0.0 } else { unused[node] });
            if month.ends_year {
                break;
            }
        }
        let savings_lead = self.savings_return - lattice.rates[0][lattice.root()];
        let limit = |(rates, node): (&Vec<f64>, &Option<f64>)| {
            node.map(|node| {
                let (low, high) = (rates[node as usize], rates[(node as usize + 1).min(lattice.width - 1)]);
                (12.0 * (low + node.fract() * (high - low) + savings_lead)).min(0.5)
            })
        };
        let rate = 12.0 * terms.coupon;
        BorrowersView {
            excess,
            bare_excess: self.value(&bare).excess,
            rate_cut: rate - self.rate_for(&bare, excess, rate),
            chance_this_year: chance,
            limits: lattice.rates.iter().zip(&boundary).map(limit).collect(),
        }
    }
}
