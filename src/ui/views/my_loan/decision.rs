//! Give notice now or wait, and the letter that gives it.

use std::sync::Arc;

use leptos::prelude::*;

use crate::advice::switch::{Action, Decision as Answer};
use crate::question::document;
use crate::ui::entry::fields::*;
use crate::ui::entry::requests;
use crate::ui::host;
use crate::ui::input::{input, prefilled};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::widgets::*;
use crate::ui::words::*;

/// An offer this many points from the flip rate is within what the model can tell apart.
const CLOSE_PCT: f64 = 0.1;

pub fn decision(value: Query) -> AnyView {
    let query = Query::new(Rank::Detail, requests::decide);
    let fields = group(
        "fields",
        vec![prefilled(OFFER, query, "offer_rate_pct"), prefilled(SWITCHING_COST, value, "assumptions.switching_cost")],
    );
    card(
        "decide",
        vec![
            fields,
            query.show("decide", verdict),
            when(|| state().is_german(), || lazy_disclosure("letter", "letter", Arc::new(letter))),
        ],
    )
}

pub fn action_name(action: Action) -> String {
    t(match action {
        Action::GiveNotice => "action.give_notice",
        Action::SecureOffer => "action.secure_offer",
        Action::Wait => "action.wait",
        Action::Keep => "action.keep",
    })
}

fn verdict(answer: Answer) -> AnyView {
    let Some(notice) = answer.notice else { return nothing() };
    let (saving, waiting) = (about_euros(answer.saving_now.abs()), about_euros(answer.value_of_waiting));
    let reason = match answer.action {
        Action::GiveNotice => "decide.give_notice",
        Action::SecureOffer => "decide.secure_offer",
        Action::Wait if answer.saving_now > 0.0 => "decide.wait",
        Action::Wait => "decide.wait.loss",
        Action::Keep => "decide.keep",
    };
    let is_close = answer
        .offer_rate_pct
        .zip(answer.flip_rate_pct)
        .is_some_and(|(offer, flip)| (offer - flip).abs() < CLOSE_PCT && answer.saving_now > 0.0);
    let figures = vec![
        ("decide.saving", about_euros(answer.saving_now)),
        ("decide.waiting", waiting.clone()),
        ("decide.flip", answer.flip_rate_pct.map_or_else(|| t("rule.no_rate"), rate_limit)),
    ];
    let terms = [&euros(answer.amount), &day(notice.end), &duration(answer.term_months)];
    vec![
        headline("verdict", &[&action_name(answer.action)]),
        paragraph(reason, &[&saving, &waiting, &day(notice.received)]),
        if is_close { paragraph("decide.close", &[]) } else { nothing() },
        facts(figures),
        aside(if answer.can_give_notice { "decide.terms" } else { "decide.terms.forward" }, &terms.map(String::as_str)),
        if answer.action == Action::Keep || notice.end == notice.received { nothing() } else { notice_lapses(notice) },
    ]
    .into_any()
}

fn notice_lapses(dates: crate::contract::Notice) -> AnyView {
    notice("decide.lapse", &[&day(dates.received), &day(dates.end), &day(dates.last_day_to_pay)])
}

fn letter() -> AnyView {
    let query = Query::new(Rank::Detail, |form| requests::document(form, "letter"));
    let page = |letter: document::Answer| {
        view! { <div class="letter" id="letter-text" lang="de">{letter.text}</div> }.into_any()
    };
    let print = button("letter.print", move || {
        if untrack(|| query.is_done()) {
            host::print(Some("letter-text"));
        }
    });
    let calendar = button("calendar", || super::download("calendar"));
    let fields =
        group("fields", PARTIES.iter().filter(|&&field| field != LOAN_NAME).map(|field| input(field)).collect());
    group(
        "view",
        vec![
            live(|| aside("letter.how", &[])),
            fields,
            query.show("letter", page),
            group("actions", vec![print, calendar]),
        ],
    )
}
