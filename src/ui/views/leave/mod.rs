//! What does selling or leaving early cost, and does refinancing pay after that?

mod bill;
mod lead;
mod yields;

use leptos::prelude::*;

use super::letter::Letters;
use super::loan_form::{LoanForm, SwitchingCost};
use super::market::MarketRate;
use crate::advice::verdict::Kind;
use crate::question::document;
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::output::{Dimmed, Output};
use crate::ui::entry::Field;
use crate::ui::entry::Form;
use crate::ui::entry::fields::{
    ALLOWANCE_USED, BILL, BILLED_ON, BUYS_AGAIN, LEAVE_ON, LEAVING, NEW_RATE, OFFER_YEARS, OUTLOOK, POINTS, REASON,
    REPAY, WAIVED,
};
use crate::ui::entry::requests::{self, has_allowance, is_move, is_switch, lenders_figures};
use crate::ui::message::key;
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::views::sheet::{Inputs, Lead, OtherOutlook, Sheet, Verdict};
use yields::Yields;

pub fn leave() -> impl IntoView {
    let query = Query::new(Rank::Headline, requests::penalty);
    let switches = || state().form.with(is_switch);
    let dates = Query::sometimes(Rank::Instant, |form| is_switch(form).then(|| requests::dates(form)));
    let answer = move || {
        let whole = query.get()?;
        let dates = dates.get().filter(|_| whole.total.refinancing.is_some());
        Some(lead::verdict(&whole, dates.as_ref().map(|dates| &dates.total)))
    };
    view! {
        <Sheet id="penalty" query=*query>
            <Verdict slot><Dimmed by=*query>{answer}</Dimmed></Verdict>
            <Lead slot>
                <Output of=query show=bill::under_notice />
                <Output of=query show=lead::next_step />
                <Output of=query show=lead::keeping_rate />
                <Output of=query show=lead::penalty />
                <Output of=query show=lead::by_notice />
                <Output of=query show=bill::basis />
                <Output of=query show=bill::warnings />
                <Output of=query show=bill::occasion />
                <Show when=switches><OtherOutlook /></Show>
            </Lead>
            <Inputs slot>
                <Card title=key!("leaving")>
                    <Fields of=&[REASON, LEAVE_ON, BILL]>
                        <Show when=|| state().has(BILL)><Input field=BILLED_ON /></Show>
                        <Show when=|| state().form.with(Form::is_sale)><Fields of=&[BUYS_AGAIN] /></Show>
                        <Show when=|| state().form.with(is_move)><Input field=NEW_RATE /></Show>
                        <Show when=switches><Fields of=&[NEW_RATE, OFFER_YEARS, POINTS]><SwitchingCost for_switch=true /></Fields></Show>
                    </Fields>
                    <div class="folds">
                        <Disclosure title=key!("leaving.more")>
                            <Fields of=&[WAIVED]>
                                <Input field=REPAY prefill=query.figure(|whole| Some(whole.total.repaid)) />
                                <MarketRate />
                                <Show when=|| state().form.with(has_allowance)><Input field=ALLOWANCE_USED /></Show>
                                {lenders_fields()}
                                <Show when=switches><Input field=OUTLOOK /></Show>
                            </Fields>
                        </Disclosure>
                        <Show when=|| state().form.with(Form::country).rule.is_some_and(|rule| rule.reads_yields)><Disclosure title=key!("yields")><Yields /></Disclosure></Show>
                    </div>
                </Card>
                <LoanForm needs_allowance=true />
            </Inputs>
            <Letters suits=|letter| letter == document::Kind::CalculationLetter />
            <Show when=move || query.holds(|whole| whole.total.refinancing.as_ref().is_some_and(|now| now.verdict.kind != Kind::CheckRate))>
                <Card title=key!("refinance")><Output of=query show=lead::reasons /></Card>
            </Show>
            <Card title=key!("law")><Output of=query show=bill::law /><Output of=query show=bill::remedies /><Output of=query show=bill::source /></Card>
            <Show when=move || query.holds(|whole| !whole.total.bill.steps.is_empty() || !whole.parts.is_empty())>
                <Card title=key!("steps")><Output of=query show=bill::whole_steps /><Output of=query show=bill::by_part /></Card>
            </Show>
        </Sheet>
    }
}

/// The fields for those of the lender's figures that this loan's kind of penalty takes.
fn lenders_fields() -> impl IntoView {
    let field = |&field: &&'static Field| {
        view! { <Show when=move || state().form.with(lenders_figures).contains(&field)><Input field /></Show> }
    };
    LEAVING.iter().map(field).collect_view()
}
