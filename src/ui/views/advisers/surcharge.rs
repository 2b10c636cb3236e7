//! Is the surcharge for a penalty-free loan worth it?

use leptos::prelude::*;

use crate::question::premium::{Borrower, Parameters};
use crate::ui::components::input::Fields;
use crate::ui::entry::fields::{FREE_SURCHARGE, RATE_FLOOR, SCENARIO};
use crate::ui::entry::requests;
use crate::ui::positional::card::Card;
use crate::ui::positional::output::Output;
use crate::ui::positional::sheet::{Sheet, always};
use crate::ui::positional::table::facts;
use crate::ui::positional::text::{SmallPrint, aside, headline, rich};
use crate::ui::positional::words::{about_euros, exact_percent, number};
use crate::ui::query::{Query, Rank};
use crate::ui::views::loan_form::{LoanForm, SwitchingCost};

#[derive(Clone, serde::Deserialize)]
struct Answer {
    borrower: Borrower,
    model: Parameters,
}

pub fn surcharge() -> AnyView {
    let query = Query::new(Rank::Headline, requests::surcharge);
    let verdict = view! { <Output of=query show=sentence /> };
    let lead = view! { <Output of=query show=figures /> };
    let inputs = view! {
        <Card title="surcharge.offer"><Fields of=&[FREE_SURCHARGE, RATE_FLOOR, SCENARIO]><SwitchingCost /></Fields></Card>
        <LoanForm />
    };
    view! {
        <Sheet id="surcharge" query=always(query) verdict=verdict.into_any() lead=lead.into_any() inputs=inputs.into_any()>
            <Card title="three_prices"><SmallPrint says="three_prices.why" /></Card>
        </Sheet>
    }
    .into_any()
}

fn sentence(Answer { borrower, .. }: Answer) -> AnyView {
    let key = match borrower.is_worth_it {
        Some(true) => "surcharge.yes",
        Some(false) => "surcharge.no",
        None => "surcharge.up_to",
    };
    headline(rich(key, &[&number(borrower.break_even_bp / 100.0, 2)]))
}

fn figures(Answer { borrower, model }: Answer) -> AnyView {
    let mut figures = vec![
        ("surcharge.value", about_euros(borrower.value)),
        ("surcharge.usual", about_euros(borrower.usual_right_value)),
    ];
    figures.extend(borrower.surcharge_cost.map(|cost| ("surcharge.cost", about_euros(cost))));
    vec![facts(figures), aside("surcharge.assumes", &[&exact_percent(model.theta_pct)])].into_any()
}
