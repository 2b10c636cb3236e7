//! The lender's interest-rate risk.

use leptos::prelude::*;

use crate::question::duration::{Answer, Lender};
use crate::ui::entry::fields::LENDER_RISK;
use crate::ui::entry::requests;
use crate::ui::input::inputs;
use crate::ui::query::{Query, Rank};
use crate::ui::widgets::*;
use crate::ui::words::*;

pub fn duration_gap() -> AnyView {
    let query = Query::new(Rank::Headline, requests::duration);
    group(
        "view",
        vec![
            query.frame("duration", group("card lead", vec![query.part(gaps)])),
            card("duration.lender", vec![inputs(LENDER_RISK)]),
        ],
    )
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
        styled(
            "headline long",
            rich(
                "duration.headline",
                &[&number(answer.duration_years, 1), &number(answer.duration_without_right_years, 1)],
            ),
        ),
        table(
            "duration.gaps",
            vec![row("duration.matched", answer.matched), row("duration.short", answer.short_funded)],
        ),
        facts(figures),
        aside("duration.note", &[]),
    ]
    .into_any()
}
