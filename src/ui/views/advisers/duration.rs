//! The lender's interest-rate risk.

use leptos::prelude::*;

use crate::question::duration::{Answer, Lender};
use crate::ui::components::input::Fields;
use crate::ui::entry::fields::LENDER_RISK;
use crate::ui::entry::requests;
use crate::ui::positional::card::Card;
use crate::ui::positional::output::Output;
use crate::ui::positional::sheet::{Sheet, always};
use crate::ui::positional::table::{facts, table};
use crate::ui::positional::text::{SmallPrint, aside, headline, rich};
use crate::ui::positional::words::{euros, number, percent, t};
use crate::ui::query::{Query, Rank};
use crate::ui::views::loan_form::{LoanForm, MarketRate};

pub fn duration_gap() -> AnyView {
    let query = Query::new(Rank::Headline, requests::duration);
    let verdict = view! { <Output of=query show=sentence /> };
    let lead = view! { <SmallPrint says="duration.model" /> };
    let inputs = view! {
        <Card title="duration.lender"><Fields of=LENDER_RISK><MarketRate /></Fields></Card>
        <LoanForm needs_allowance=true />
    };
    view! {
        <Sheet id="duration" query=always(query) verdict=verdict.into_any() lead=lead.into_any() inputs=inputs.into_any()>
            <Card title="duration.gaps"><Output of=query show=gaps /></Card>
        </Sheet>
    }
    .into_any()
}

fn sentence(answer: Answer) -> AnyView {
    headline(rich(
        "duration.headline",
        &[&number(answer.duration_years, 1), &number(answer.duration_without_right_years, 1)],
    ))
}

fn gaps(answer: Answer) -> AnyView {
    let row = |key, lender: Lender| {
        vec![
            t(key),
            number(lender.funding_duration_years, 2),
            number(lender.gap_years, 2),
            percent(lender.equity_change_pct, 0),
        ]
    };
    let figures = vec![
        ("duration.price", euros(answer.price)),
        ("duration.plain_price", euros(answer.price_without_right)),
        ("duration.convexity", number(answer.convexity, 0)),
    ];
    vec![
        table(
            "duration.gaps",
            vec![row("duration.matched", answer.matched), row("duration.short", answer.short_funded)],
        ),
        facts(figures),
        aside("duration.note", &[]),
    ]
    .into_any()
}
