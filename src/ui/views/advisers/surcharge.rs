//! Is the surcharge for a penalty-free loan worth it?

use leptos::prelude::*;

use crate::advice::premium::Figures;
use crate::question::Whole;
use crate::ui::components::card::Card;
use crate::ui::components::input::Fields;
use crate::ui::components::output::Output;
use crate::ui::components::table::facts;
use crate::ui::components::text::{SmallPrint, aside, headline};
use crate::ui::entry::fields::{FREE_SURCHARGE, RATE_FLOOR, SCENARIO};
use crate::ui::entry::requests;
use crate::ui::message::{key, msg};
use crate::ui::query::{Query, Rank};
use crate::ui::views::loan_form::{LoanForm, SwitchingCost};
use crate::ui::views::sheet::{Inputs, Lead, Sheet, Verdict};
use crate::ui::words::{about_euros, exact_percent, points};

pub fn surcharge() -> impl IntoView {
    let query = Query::new(Rank::Headline, requests::surcharge);
    view! {
        <Sheet id="surcharge" query=*query>
            <Verdict slot><Output of=query show=sentence /></Verdict>
            <Lead slot><Output of=query show=figures /></Lead>
            <Inputs slot>
                <Card title=key!("surcharge.offer")><Fields of=&[FREE_SURCHARGE, RATE_FLOOR, SCENARIO]><SwitchingCost /></Fields></Card>
                <LoanForm />
            </Inputs>
            <Card title=key!("three_prices")><SmallPrint says=key!("three_prices.why") /></Card>
        </Sheet>
    }
}

fn sentence(whole: &Whole<Figures>) -> AnyView {
    let Figures { borrower, .. } = &whole.total;
    let points = points(borrower.break_even_bp / 100.0);
    headline(match borrower.is_worth_it {
        Some(true) => msg!("surcharge.yes", points),
        Some(false) => msg!("surcharge.no", points),
        None => msg!("surcharge.up_to", points),
    })
}

fn figures(whole: &Whole<Figures>) -> impl IntoView + use<> {
    let Figures { borrower, model, .. } = &whole.total;
    let mut figures = vec![
        (key!("surcharge.value"), about_euros(borrower.value)),
        (key!("surcharge.usual"), about_euros(borrower.usual_right_value)),
    ];
    figures.extend(borrower.surcharge_cost.map(|cost| (key!("surcharge.cost"), about_euros(cost))));
    (facts(figures), aside(msg!("surcharge.assumes", level = exact_percent(model.theta_pct))))
}
