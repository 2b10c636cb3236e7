//! Is the surcharge for a penalty-free loan worth it?

use leptos::prelude::*;

use crate::question::premium::{Borrower, Parameters};
use crate::ui::entry::fields::*;
use crate::ui::entry::requests;
use crate::ui::input::inputs;
use crate::ui::query::{Query, Rank};
use crate::ui::widgets::*;
use crate::ui::words::*;

#[derive(serde::Deserialize)]
struct Answer {
    borrower: Borrower,
    model: Parameters,
}

pub fn surcharge() -> AnyView {
    let query = Query::new(Rank::Headline, requests::surcharge);
    let form =
        card("surcharge.offer", vec![inputs(&[FREE_SURCHARGE, RATE_FLOOR, SWITCHING_COST, TAX_RELIEF, SCENARIO])]);
    group("view", vec![query.frame("surcharge", group("card lead", vec![query.part(verdict)])), form])
}

fn verdict(Answer { borrower, model }: Answer) -> AnyView {
    let key = match borrower.is_worth_it {
        Some(true) => "surcharge.yes",
        Some(false) => "surcharge.no",
        None => "surcharge.up_to",
    };
    let mut figures = vec![
        ("surcharge.value", about_euros(borrower.value)),
        ("surcharge.usual", about_euros(borrower.usual_right_value)),
    ];
    figures.extend(borrower.surcharge_cost.map(|cost| ("surcharge.cost", about_euros(cost))));
    vec![
        styled("headline long", rich(key, &[&number(borrower.break_even_bp / 100.0, 2)])),
        facts(figures),
        aside("surcharge.assumes", &[&exact_percent(model.theta_pct)]),
    ]
    .into_any()
}
