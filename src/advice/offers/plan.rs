//! An offer as a plan: its fix, then renewals until the debt is paid, each with the rule for leaving it early.

use std::sync::Arc;

use crate::advice::bauspar::earned_share;
use crate::advice::parts::share_costs_by_rate;
use crate::advice::portions::fill;
use crate::advice::stopping::Solved;
use crate::calendar::Day;
use crate::contract::{Bauspar, Cents, Loan, Repayment, annuity_share, future_value, months_to_pay_off};
use crate::engine::RepeatedOption;
use crate::law::Country;
use crate::refusal::Refusal;
use crate::valuation::{Offer, Quotes, Request, Setting, Tenor, Valuation};

/// No debt is followed for more months than this.
pub const MOST_MONTHS: i32 = 480;
/// A renewal is fixed for ten years, so that in Germany it holds no right of its own.
const RENEWAL_MONTHS: i32 = 120;

/// An offer, or one part of a package.
#[derive(Clone, Copy)]
pub struct Terms {
    pub amount: Cents,
    pub rate: f64,
    pub fixed_months: i32,
    /// The fees that are added to the debt.
    pub fees: Cents,
    /// The costs that are deducted from the payout.
    pub costs: Cents,
    /// The euros that may be repaid free of charge each year.
    pub allowance: f64,
    /// Whether it prolongs the old loan, so that a lock-out runs from today.
    pub is_prolongation: bool,
    /// The Bauspar contract that goes with it, which makes it an advance.
    pub bauspar: Option<Bauspar>,
}

impl Terms {
    /// The first month's interest.
    pub fn interest(&self) -> Cents {
        (self.amount + self.fees).monthly(self.rate)
    }

    /// The first month's interest, and what is saved for a Bauspar contract.
    pub fn payment(&self) -> Cents {
        self.interest() + self.bauspar.map_or(Cents(0), |bauspar| bauspar.saving)
    }

    /// The months for which the rate cannot rise: the fix, and any Bauspar loan after it.
    pub fn safe_months(&self) -> i32 {
        let of_loan = |bauspar: Bauspar| {
            let debt = (self.amount + self.fees - bauspar.saved_at_allotment()).euros();
            months_to_pay_off(debt, bauspar.instalment.euros(), bauspar.loan_rate).min(MOST_MONTHS.into()).ceil() as i32
        };
        (self.fixed_months + self.bauspar.map_or(0, of_loan)).min(MOST_MONTHS)
    }

    /// The least instalment. Where lenders offer standard terms, a fix of such a length must also pay the loan off.
    pub fn least_instalment(&self, country: &Country) -> Cents {
        if !country.is_also_term(self.fixed_months) {
            return self.payment();
        }
        // It is rounded up, so that nothing is left at the end.
        let exact = (self.amount + self.fees).euros() * annuity_share(self.rate, self.fixed_months);
        Cents::from_euros((100.0 * exact).ceil() / 100.0).max(self.payment())
    }
}

/// What is to be financed, and with what.
#[derive(Clone, Copy)]
pub struct Need {
    pub starts: Day,
    /// The months of the longest fix on offer, with any Bauspar loan, up to whose end interest and fees are added up.
    pub months: i32,
    pub amount: f64,
    pub instalment: f64,
    /// The month after which a Bauspar loan needs a higher instalment, and by how much all offers then pay more.
    pub rise: Option<(i32, f64)>,
    /// The borrower's spare money each year. What cannot be repaid is saved until it can.
    pub yearly_budget: f64,
    pub savings_return: f64,
}

/// One part of an offer, with its share of the need.
pub struct Plan {
    pub terms: Terms,
    pub need: Need,
    /// The fixed-rate periods: the offer's own, and then the renewals.
    pub fixes: Vec<Arc<FixedPeriod>>,
    pub option_value: f64,
    /// The yearly rate that is worth as much as `option_value`.
    pub option_as_rate: f64,
    /// What a Bauspar loan does to the renewals.
    pub cap: Option<Cap>,
}

/// A Bauspar loan as a cap on the rate that is expected for the renewals.
#[derive(Clone, Copy)]
pub struct Cap {
    pub rate: f64,
    /// The share of the debt that the cap covers. The rest, for which too little is saved, is renewed in the market.
    pub share: f64,
    /// By how much the quote on allotment is expected to exceed the Bauspar loan's rate, counting nil where it does not.
    pub excess: f64,
    pub chance_taken: f64,
}

/// A fixed-rate period. A loan that replaces another within it runs to the same end.
pub struct FixedPeriod {
    pub starts: i32,
    /// The loan that the rule and the penalty are worked out for. Its months count from `starts`.
    pub request: Request,
    /// What the right to leave this period early is worth on its first day.
    pub right_value: f64,
    /// From this month on, any sum can be repaid free of charge.
    pub free_from: i32,
    /// The month of the rule's first step.
    pub first_notice: i32,
    /// Under the optimal rule and at the first saving, by step: the state at or below which the offer itself is left.
    /// Waiting for the best moment is a bet, which whoever fears the bad case does not make.
    pub limits: [Vec<f64>; 2],
    /// The rule for a loan at any other rate, where such a loan has a right too.
    pub repeated_option: Option<Arc<RepeatedOption>>,
}

impl FixedPeriod {
    fn new(starts: i32, request: &Request, solved: Option<&Solved>) -> Self {
        let window = solved.map(|solved| solved.valuation.window);
        let switches =
            window.into_iter().flat_map(|window| window.months().map(move |month| month + window.notice_months));
        let free_from = switches.rev().take_while(|&month| request.charge(month, None).cap <= 0.0).last();
        let limits = solved.map(|Solved { problem, solution, .. }| {
            let states = |limit: &Option<f64>| limit.map_or(f64::NEG_INFINITY, |position| problem.axis.state(position));
            [&solution.rule, &problem.threshold_rule(0.0)].map(|rule| rule.boundaries.iter().map(states).collect())
        });
        Self {
            starts,
            request: request.clone(),
            right_value: solved.map_or(0.0, |solved| solved.solution.value),
            free_from: free_from.map_or(i32::MAX, |month| starts + month),
            first_notice: starts + window.map_or(request.loan.fixed_months, |window| window.first),
            limits: limits.unwrap_or_default(),
            repeated_option: solved.and_then(|solved| solved.problem.repeated_option.clone()),
        }
    }

    pub fn ends(&self) -> i32 {
        self.starts + self.request.loan.fixed_months
    }
}

impl Need {
    /// The need that these packages finance, for a borrower without spare money.
    pub fn new(starts: Day, packages: &[Vec<Terms>], instalment: f64) -> Self {
        let after_allotment = |terms: &Terms| terms.bauspar.map_or(terms.interest(), |bauspar| bauspar.instalment);
        let later = packages.iter().map(|package| package.iter().map(after_allotment).sum::<Cents>()).max();
        let allotted_in = packages.iter().flatten().filter_map(|terms| Some(terms.bauspar?.allotted_in)).min();
        Self {
            starts,
            months: packages.iter().flatten().map(Terms::safe_months).max().unwrap_or(1),
            amount: packages[0].iter().map(|terms| terms.amount).sum::<Cents>().euros(),
            instalment,
            rise: allotted_in.zip(later.map(|later| later.euros() - instalment).filter(|&rise| rise > 0.0)),
            yearly_budget: 0.0,
            savings_return: 0.0,
        }
    }

    /// The instalment that follows a month.
    pub fn instalment_after(&self, month: i32) -> f64 {
        self.instalment + self.rise.filter(|&(from, _)| from <= month).map_or(0.0, |(_, rise)| rise)
    }

    /// Splits the need among a package's parts. Each pays its own interest, and repays in proportion to its amount.
    /// An advance only saves, so it gets a share only where there is no other part. Spare money goes to the dearest first.
    pub fn split(self, package: &[Terms], setting: &Setting) -> Vec<(Self, Loan)> {
        let principal = self.instalment - package.iter().map(Terms::payment).sum::<Cents>().euros();
        let share_among = |advances: bool, terms: &Terms| {
            let takes = |terms: &Terms| terms.bauspar.is_some() == advances;
            let takers: Cents = package.iter().filter(|terms| takes(terms)).map(|terms| terms.amount).sum();
            match takers {
                Cents(0) => terms.amount.euros() / self.amount,
                _ if takes(terms) => terms.amount.euros() / takers.euros(),
                _ => 0.0,
            }
        };
        let mut dearest_first: Vec<usize> = (0..package.len()).collect();
        dearest_first.sort_by(|&one, &other| package[other].rate.total_cmp(&package[one].rate));
        let is_free = |terms: &Terms| {
            let request = Request::new(
                annuity(terms.amount, terms.rate, self.starts, terms.fixed_months, self.instalment),
                setting.clone(),
            );
            request.right().lockout_months == 0 && request.charge(1, None).cap <= 0.0
        };
        let usable = |index: usize| match &package[index] {
            terms if self.yearly_budget == 0.0 || !self.repays_at(terms.rate, setting) => 0.0,
            terms if is_free(terms) => terms.amount.euros(),
            terms => terms.allowance,
        };
        let mut extras = vec![0.0; package.len()];
        let unplaced = fill(&mut extras, dearest_first.chunks(1), self.yearly_budget, usable);
        let part = |(terms, extra): (&Terms, f64)| {
            let share = terms.amount.euros() / self.amount;
            let instalment = terms.payment().euros() + share_among(false, terms) * principal;
            let mut loan = annuity(terms.amount + terms.fees, terms.rate, self.starts, terms.fixed_months, instalment);
            if let Some(bauspar) = terms.bauspar {
                loan.repayment = Repayment::Linear { principal: Cents(0) };
                loan.bauspar = Some(Bauspar { saving: Cents::from_euros(instalment) - terms.interest(), ..bauspar });
            }
            let years = (1..=terms.fixed_months / 12).filter(|_| extra > 0.0);
            loan.extras = years.map(|year| loan.extra_in(12 * year, Cents::from_euros(extra))).collect();
            loan.costs = terms.fees + terms.costs;
            loan.agreed_with_same_lender = terms.is_prolongation.then_some(setting.as_of);
            let rise = self.rise.map(|(month, rise)| (month, share_among(true, terms) * rise));
            (
                Self {
                    amount: terms.amount.euros(),
                    instalment,
                    rise,
                    yearly_budget: extra + share * unplaced,
                    ..self
                },
                loan,
            )
        };
        package.iter().zip(extras).map(part).collect()
    }

    /// Whether repaying a debt at this rate earns more than savings do.
    pub fn repays_at(&self, rate: f64, setting: &Setting) -> bool {
        rate * (1.0 - setting.tax_relief) > self.savings_return
    }
}

fn annuity(debt: Cents, rate: f64, starts: Day, months: i32, instalment: f64) -> Loan {
    let instalment = Cents::from_euros(instalment).max(debt.monthly(rate));
    Loan::new(debt, rate, starts, months, Repayment::Annuity { instalment })
}

/// Makes the offers' plans, which share their renewals.
pub struct Planner<'a> {
    pub need: Need,
    pub setting: &'a Setting,
    pub quotes: &'a Quotes,
    pub renewals: Vec<Arc<FixedPeriod>>,
}

impl Planner<'_> {
    pub fn plan(&mut self, package: &[Terms]) -> Result<Vec<Plan>, Refusal> {
        let (needs, loans): (Vec<Need>, Vec<Loan>) = self.need.split(package, self.setting).into_iter().unzip();
        let mut requests: Vec<Request> =
            loans.into_iter().map(|loan| Request::new(loan, self.setting.clone())).collect();
        share_costs_by_rate(&mut requests, (0..package.len()).collect());
        let part = |((&terms, need), request): ((&Terms, Need), &Request)| {
            let solved = Solved::new(request, Offer::default())?;
            let mut fixes = vec![Arc::new(FixedPeriod::new(0, request, solved.as_ref()))];
            for starts in (terms.fixed_months..MOST_MONTHS).step_by(RENEWAL_MONTHS as usize) {
                fixes.push(self.renewal(starts)?);
            }
            let option_value = solved.as_ref().map_or(0.0, |solved| solved.solution.value);
            let option_as_rate = solved.map_or(0.0, |solved| solved.valuation.as_rate(option_value));
            let cap = request.loan.bauspar.map(|bauspar| self.cap(request, bauspar)).transpose()?;
            Ok(Plan { terms, need, fixes, option_value, option_as_rate, cap })
        };
        package.iter().zip(needs).zip(&requests).map(part).collect()
    }

    fn cap(&self, request: &Request, bauspar: Bauspar) -> Result<Cap, Refusal> {
        let (month, loan_rate) = (bauspar.allotted_in - request.loan.age(self.setting.as_of), bauspar.loan_rate);
        Ok(Cap {
            rate: loan_rate,
            share: earned_share(request, bauspar),
            excess: self.quotes.mean_of(month, RENEWAL_MONTHS, |rate| (rate - loan_rate).max(0.0))?,
            chance_taken: self.quotes.chance_above(month, RENEWAL_MONTHS, loan_rate)?,
        })
    }

    /// The renewal that starts in this month. Its rule is that of a loan agreed today, for what is left then at today's rate.
    fn renewal(&mut self, starts: i32) -> Result<Arc<FixedPeriod>, Refusal> {
        if let Some(known) = self.renewals.iter().find(|fix| fix.starts == starts) {
            return Ok(known.clone());
        }
        let (Need { amount, instalment, .. }, setting) = (self.need, self.setting);
        let rate = self.quotes.today(Tenor::spot(RENEWAL_MONTHS)).max(0.0);
        let left = future_value(amount, -instalment, rate / 12.0, starts.into());
        let debt = Cents::from_euros(left.clamp(0.0, amount).max(instalment).max(1.0));
        let request = Request::new(annuity(debt, rate, setting.as_of, RENEWAL_MONTHS, instalment), setting.clone());
        let mut solved = None;
        if let (true, Ok(window)) =
            (setting.right_repeats() && (left > 0.0 || starts < self.need.months), request.window())
        {
            let mut valuation = Valuation::with_quotes(&request, window, Offer::default(), self.quotes);
            // Paths meet only the renewals before the end of the longest fix.
            if starts < self.need.months {
                valuation.highest_new_rate = self.quotes.quantiles(starts, RENEWAL_MONTHS)?(0.99).min(0.25);
            }
            solved = Some(Solved::of(valuation)?);
        }
        self.renewals.push(Arc::new(FixedPeriod::new(starts, &request, solved.as_ref())));
        Ok(self.renewals[self.renewals.len() - 1].clone())
    }
}
