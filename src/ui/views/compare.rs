//! Which fix is cheaper once the right is counted?

use leptos::prelude::*;

use crate::question::compare::{Answer, Offer};
use crate::ui::bars::{Bar, bars};
use crate::ui::entry::fields::*;
use crate::ui::entry::requests;
use crate::ui::input::{input, prefilled};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::widgets::*;
use crate::ui::words::*;

pub fn compare() -> AnyView {
    let query = Query::new(Rank::Headline, requests::compare);
    let offer = |(index, fields): (usize, &'static [&'static Field; OFFER_WIDTH])| {
        let name = move || live(move || tf("offer", &[&(index + 1).to_string()]).into_any());
        let is_shown = move || state().form.with(requests::offer_count) > index;
        when(is_shown, move || {
            fieldset(name(), fields.iter().chain(&OFFER_DETAIL_FIELDS[index]).map(|field| input(field)).collect())
        })
    };
    let shared = vec![
        input(COMPARE_FOR),
        input(OFFER_COUNT),
        prefilled(SHARED_INSTALMENT, query, "instalment"),
        input(OUTLOOK),
        prefilled(SWITCHING_COST, query, "switching_cost"),
        input(SHARED_BUDGET),
        when(|| !state().is(SHARED_BUDGET, ""), || input(SAVINGS_RETURN)),
    ];
    let mut form: Vec<AnyView> = OFFER_FIELDS.iter().enumerate().map(offer).collect();
    form.push(group("fields", shared));
    let lead = query.frame("compare", group("card lead", vec![query.part(advice)]));
    group("view", vec![lead, card("offers", form), card("compare.details", vec![query.part(details)])])
}

fn name(answer: &Answer, index: usize) -> String {
    tf("offer.name", &[&(index + 1).to_string(), &duration(answer.offers[index].fixed_months)])
}

fn advice(answer: Answer) -> AnyView {
    let (cheapest, safest) = (&answer.offers[answer.cheapest], &answer.offers[answer.safest]);
    let names = [name(&answer, answer.cheapest), name(&answer, answer.safest)];
    let trade = [
        about_euros(safest.expected_cost - cheapest.expected_cost),
        about_euros(cheapest.bad_case_cost - safest.bad_case_cost),
    ];
    let key = if answer
        .offers
        .iter()
        .all(|offer| (offer.expected_cost, offer.bad_case_cost) == (cheapest.expected_cost, cheapest.bad_case_cost))
    {
        "compare.tie"
    } else if answer.cheapest == answer.safest {
        "compare.clear"
    } else {
        "compare.trade"
    };
    let bar = |(index, offer): (usize, &Offer)| Bar {
        name: name(&answer, index),
        span: [offer.expected_cost, offer.bad_case_cost],
        mark: offer.expected_cost,
        text: tf("compare.bar", &[&about_euros(offer.expected_cost), &about_euros(offer.bad_case_cost)]),
    };
    let terms = [euros(answer.amount), cents(answer.instalment), duration(answer.horizon_months)];
    vec![
        styled("headline long", rich(key, &[&names[0], &names[1], &trade[0], &trade[1]])),
        bars(
            "chart.costs",
            tf("chart.costs.caption", &terms.each_ref().map(String::as_str)),
            answer.offers.iter().enumerate().map(bar).collect(),
        ),
        under_other_outlooks(&answer),
    ]
    .into_any()
}

/// Whether the verdict holds whatever one expects of rates.
fn under_other_outlooks(answer: &Answer) -> AnyView {
    if answer.outlooks.len() < 2 {
        return nothing();
    }
    if answer.same_cheapest {
        return paragraph("compare.holds", &[]);
    }
    let others = answer.outlooks.iter().filter(|verdict| verdict.cheapest != answer.cheapest);
    let differs = others.map(|verdict| {
        paragraph("compare.differs", &[&t(&format!("scenario.{}", verdict.name)), &name(answer, verdict.cheapest)])
    });
    differs.collect::<Vec<_>>().into_any()
}

fn details(answer: Answer) -> AnyView {
    let row =
        |key: &str, cell: fn(&Offer) -> String| [t(key)].into_iter().chain(answer.offers.iter().map(cell)).collect();
    let rows = vec![
        row("field.fix", |offer| duration(offer.fixed_months)),
        row("compare.expected", |offer| euros(100.0 * (offer.expected_cost / 100.0).round())),
        row("compare.bad_case", |offer| euros(100.0 * (offer.bad_case_cost / 100.0).round())),
        row("loan.balance_at_end", |offer| euros(offer.balance_at_end)),
        row("compare.chance", |offer| chance(offer.chance_cheapest_pct)),
        row("compare.effective", |offer| percent(offer.effective_rate_pct, 2)),
        row("loan.aprc", |offer| percent(offer.aprc_pct, 2)),
        row("compare.option", |offer| about_euros(offer.option_value)),
        row("compare.net", |offer| percent(offer.rate_net_of_option_pct, 2)),
        row("compare.break_even", |offer| offer.break_even_rate_pct.map_or("–".into(), |rate| percent(rate, 2))),
    ];
    let columns = [t("compare.figure")]
        .into_iter()
        .chain((1..=answer.offers.len()).map(|number| tf("offer", &[&number.to_string()])));
    let notes = ["compare.note.break_even", "compare.note.method", "compare.note.allowance", "compare.note.market"]
        .map(|key| rich(key, &[&percent(answer.mortgage_rate_pct, 2)]));
    vec![table_with(t("compare.details"), columns.collect(), rows), group("aside", vec![list(notes.into())])].into_any()
}
