//! A loan without a penalty, as the thesis's model takes it.

use crate::contract::Repayment;
use crate::engine::premium::{Behaviour, Product, Scenario, Shape};
use crate::model::CirVasicek;
use crate::valuation::Request;

/// What the model needs beside the loan. Rates are fractions.
pub struct Inputs {
    pub model: CirVasicek,
    pub behaviour: Behaviour,
    /// The market's rate at the start, unless that is the loan's own.
    pub start: Option<f64>,
    pub floor: f64,
    /// `[years left up to, basis points]` pairs, which take the place of the market's spreads.
    pub term_discounts: Option<Vec<[f64; 2]>>,
    /// The fall in rates at which borrowers refinance, unless it is to be found.
    pub differential: Option<f64>,
    /// The premium that the lender asks.
    pub charged: Option<f64>,
}

pub struct Case {
    pub request: Request,
    pub scenario: Scenario,
    pub differential: Option<f64>,
    pub charged: Option<f64>,
}

/// The loan as it was agreed, but paid out today, since a premium is set before a loan starts.
pub fn as_new(Request { loan, setting, .. }: &Request) -> Request {
    Request::new(loan.plain_from(setting.as_of), setting.clone())
}

impl Case {
    pub fn new(request: Request, inputs: Inputs) -> Self {
        let Inputs { model, behaviour, start, floor, term_discounts, differential, charged } = inputs;
        let Request { loan, schedule, setting, .. } = &request;
        let (months, spreads) = (schedule.end(), &setting.market.spreads);
        let discount = |month: i32| {
            let years = f64::from(months - month) / 12.0;
            match &term_discounts {
                Some(table) => table.iter().find(|[up_to, _]| years <= *up_to).map_or(0.0, |[_, bp]| bp / 1e4),
                None => spreads.rate(f64::from(months) / 12.0) - spreads.rate(years),
            }
        };
        // The term is kept whatever the rate, so the instalment falls with refinancing.
        let shape = match (loan.repayment, loan.amortisation_months()) {
            (Repayment::Annuity { .. }, Some(term)) => Shape::Annuity { term: term.min(1200.0) },
            (_, term) => Shape::Linear { term: term.unwrap_or(f64::INFINITY) },
        };
        let product = Product {
            rate: loan.rate,
            shape,
            discounts: (0..months).map(discount).collect(),
            floor,
            cost: setting.assumptions.switching_cost / loan.amount.euros(),
            tax_relief: setting.tax_relief,
        };
        let scenario = Scenario { product, model, start: start.unwrap_or(loan.rate), behaviour };
        Self { request, scenario, differential, charged }
    }
}
