//! What the printed pages show in place of the form.

use leptos::prelude::*;

use crate::ui::entry::fields::*;
use crate::ui::entry::requests::repayment_field;
use crate::ui::input::{self, in_words};
use crate::ui::query::Query;
use crate::ui::state::state;
use crate::ui::widgets::{facts_named, group, live, paragraph};
use crate::ui::words::{day, percent};

pub fn inputs(value: Query) -> AnyView {
    let summary = move || {
        let form = state().form.get();
        let mut fields = vec![AMOUNT, RATE, FIX, PAID_OUT, REPAYMENT];
        fields.extend(repayment_field(&form, 0).map(|(field, _)| field));
        fields.extend([BALANCE, BALANCE_ON].into_iter().filter(|_| !form.is(BALANCE, "")));
        fields.extend(form.is(LENDER, "same").then_some(AGREED));
        fields.extend(
            [OFFER, OFFER_YEARS, OUTLOOK, SWITCHING_COST, YEARLY_EXTRA]
                .into_iter()
                .chain(EXTRA_FIELDS.concat())
                .chain((!form.is(COUNTRY, "de")).then_some(COUNTRY)),
        );
        let mut shown: Vec<_> = fields
            .into_iter()
            .filter_map(|field| Some((input::full_label(field), in_words(field, &form.read(field).ok()??))))
            .collect();
        shown
            .extend(value.number("market.mortgage_rate_pct").map(|rate| (input::label(MARKET_RATE), percent(rate, 2))));
        vec![paragraph("handout.date", &[&day(form.today)]), facts_named(shown)].into_any()
    };
    group("card print-only", vec![live(summary)])
}
