//! What does selling or leaving early cost, and does refinancing pay after that?

mod bill;
mod yields;

use leptos::prelude::*;

use super::decision::reasons;
use super::loan_form::{LoanForm, MarketRate, SwitchingCost};
use super::verdict::{footing, sentence};
use crate::law::Bill;
use crate::question::dates::Dates;
use crate::question::penalty::Context;
use crate::ui::components::input::{Fields, Input};
use crate::ui::entry::fields::{
    ALLOWANCE_USED, BILL, BILLED_ON, LEAVE_ON, LEAVING, NEW_RATE, OFFER_YEARS, OUTLOOK, REASON, REPAY, WAIVED,
};
use crate::ui::entry::requests::{self, has_allowance, is_switch, lenders_figures};
use crate::ui::positional::card::{Card, Disclosure};
use crate::ui::positional::flow::{When, live, nothing};
use crate::ui::positional::output::Output;
use crate::ui::positional::sheet::{Sheet, always};
use crate::ui::positional::text::headline;
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use yields::Yields;

pub fn leave() -> AnyView {
    let query = Query::new(Rank::Headline, requests::penalty);
    let switches = || state().form.with(is_switch);
    let dates = Query::sometimes(Rank::Instant, |form| is_switch(form).then(|| requests::dates(form)));
    let should_switch = move || {
        let Some((Context { refinancing: Some(now), .. }, dates)) = query.get().zip(dates.get::<Dates>()) else {
            return nothing();
        };
        view! { <p class="rule" data-testid="switch-verdict">{sentence(now.verdict, &dates, Some(&now.decision))}</p>{footing(now.verdict)} }.into_any()
    };
    let lead = view! {
        <When holds=switches><div class="answer" inert=move || query.status().is_stale()>{live(should_switch)}</div></When>
        <Output of=query show=bill::under_notice />
        <Output of=query show=bill::against_lenders />
        <Output of=query show=bill::warnings />
        <Output of=query show=bill::occasion />
        <When holds=switches><Input field=OUTLOOK /></When>
    };
    let inputs = view! {
        <Card title="leaving">
            <Fields of=&[REASON, LEAVE_ON, BILL]>
                <When holds=|| state().has(BILL)><Input field=BILLED_ON /></When>
                <When holds=switches><Fields of=&[NEW_RATE, OFFER_YEARS]><SwitchingCost for_switch=true /></Fields></When>
            </Fields>
            <div class="folds">
                <Disclosure title="leaving.more">
                    <Fields of=&[WAIVED]>
                        <Input field=REPAY prefill=query.figure("repaid") />
                        <MarketRate />
                        <When holds=|| state().form.with(has_allowance)><Input field=ALLOWANCE_USED /></When>
                        {lenders_fields()}
                    </Fields>
                </Disclosure>
                <When holds=|| state().is_german()><Disclosure title="yields"><Yields /></Disclosure></When>
            </div>
        </Card>
        <LoanForm needs_allowance=true />
    };
    let verdict = view! { <Output of=query show=|penalty: Bill| headline(bill::sentence(&penalty)) /> };
    view! {
        <Sheet id="penalty" query=always(query) verdict=verdict.into_any() lead=lead.into_any() inputs=inputs.into_any()>
            <When holds=move || query.number("refinancing.saving_now").is_some()>
                <Card title="refinance"><Output of=query show=|context: Context| context.refinancing.map_or_else(nothing, |now| reasons(&now.decision)) /></Card>
            </When>
            <Card title="law"><Output of=query show=bill::law /><Output of=query show=bill::remedies /><Output of=query show=bill::source /></Card>
            <When holds=move || query.number("steps.0.value").or(query.number("act_first")).is_some()>
                <Card title="steps"><Output of=query show=bill::steps /><Output of=query show=bill::by_part /></Card>
            </When>
        </Sheet>
    }
    .into_any()
}

/// The figures that this loan's kind of penalty takes.
fn lenders_fields() -> AnyView {
    let field = |&field: &&'static crate::ui::entry::Field| {
        view! { <When holds=move || state().form.with(lenders_figures).iter().any(|&(_, taken)| taken == field)><Input field /></When> }.into_any()
    };
    LEAVING.iter().map(field).collect::<Vec<_>>().into_any()
}
