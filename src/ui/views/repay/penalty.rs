//! The penalty, step by step, and whether refinancing pays after it.

use leptos::prelude::*;

use super::{bill, yields};
use crate::question::penalty::Context;
use crate::question::value;
use crate::ui::entry::fields::*;
use crate::ui::entry::requests::{self, has_allowance, is_switch, lenders_figures};
use crate::ui::input::{input, inputs, prefilled};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::views::my_loan::{decision, verdict};
use crate::ui::widgets::*;

pub fn penalty() -> AnyView {
    let query = Query::new(Rank::Headline, requests::penalty);
    let figures = Memo::new(|_| state().form.with(lenders_figures));
    let main = vec![input(REASON), input(LEAVE_ON), prefilled(REPAY, query, "repaid"), input(BILL)];
    let more = vec![
        inputs(&[WAIVED]),
        when(|| state().form.with(has_allowance), || inputs(&[ALLOWANCE_USED])),
        live(move || group("fields", figures.get().iter().map(|(_, field)| input(field)).collect())),
    ];
    let refinance = move || {
        let value = Query::new(Rank::Detail, requests::value);
        let fields =
            vec![input(NEW_RATE), input(OFFER_YEARS), prefilled(SWITCHING_COST, value, "assumptions.switching_cost")];
        let advice = value.show("refinance", |answer: value::Answer| {
            answer.decision.map_or_else(nothing, |decision| {
                styled("headline long", verdict::advice(&decision, &answer.dates, answer.as_of))
            })
        });
        let reasons = query
            .part(|context: Context| context.refinancing.map_or_else(nothing, |now| decision::reasons(&now.decision)));
        card("refinance", vec![group("fields", fields), advice, reasons])
    };
    let lead = vec![
        query.part(|bill| styled("headline", bill::sentence(&bill))),
        query.part(bill::against_lenders),
        query.part(bill::warnings),
        query.part(bill::law),
        query.part(bill::remedies),
    ];
    let yields = when(|| state().is_german(), || disclosure("yields", "yields", vec![yields::yields()]));
    group(
        "view",
        vec![
            query.frame("penalty", group("card lead", lead)),
            card("leaving", vec![group("fields", main), disclosure("leaving.more", "leaving.more", more), yields]),
            card(
                "steps",
                vec![
                    query.part(bill::steps),
                    query.dimmed(Box::new(move || bill::by_part(query))),
                    query.part(bill::source),
                ],
            ),
            when(|| state().form.with(is_switch), refinance),
        ],
    )
}
