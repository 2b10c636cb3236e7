//! What should I do about my loan, and when?

mod after_fix;
mod assumptions;
mod certainty;
mod charts;
mod dates;
mod follow_on;
mod futures;
mod lead;
mod letter;
mod schedule;

use leptos::prelude::*;

use super::decision::reasons;
use super::loan_form::{LoanForm, MarketRate};
use super::verdict::footing;
use crate::advice::follow_on::Figures;
use crate::question::value::Answer;
use crate::ui::components::input::{Fields, Input};
use crate::ui::entry::fields::{
    FORWARD_RATE, FORWARD_YEARS, MOST_PER_MONTH, OFFER, OFFER_FROM, OFFER_YEARS, OUTLOOK, PAID_OFF_IN, SWITCHING_COST,
};
use crate::ui::entry::requests;
use crate::ui::host;
use crate::ui::positional::button::Button;
use crate::ui::positional::card::{Card, Disclosure};
use crate::ui::positional::flow::{When, live, nothing};
use crate::ui::positional::output::{Output, Question, obstacle};
use crate::ui::positional::sheet::Sheet;
use crate::ui::positional::text::{SmallPrint, rich, styled};
use crate::ui::query::{Query, Rank, Status, ask_once};
use crate::ui::state::state;
use after_fix::{AfterFix, CompareOffers};
use assumptions::Assumptions;
use certainty::Certainty;
use dates::Dates;
use futures::Futures;
use lead::Situation;
use letter::Letter;
use schedule::Repayments;

pub fn my_loan() -> AnyView {
    let seed = RwSignal::new(1);
    let value = Query::new(Rank::Headline, move |form| requests::value_with_futures(form, seed.get()));
    let early = value.early();
    let situation = Memo::new(move |_| early.get().map(|answer| Situation::of(&answer)).unwrap_or_default());
    let is_ending = move || situation.get().follow_on_leads;
    let is_under_notice = move || situation.get().is_under_notice;
    let may_switch = move || situation.get().has_option && !is_ending();
    let outlasts_fix = Memo::new(move |_| lead::any_part(early, |part| part.outlasts_fix));
    let has_notice_to_give = move || lead::any_part(early, |part| part.has_option && part.is_near);
    let follow_on = Query::sometimes(Rank::Detail, move |form| {
        let is_shown = is_ending() || (outlasts_fix.get() && state().is_open("follow_on"));
        is_shown.then(|| requests::follow_on(form, is_ending(), early.number("decision.margin_pct")))
    });
    let robustness = Query::sometimes(Rank::Background, move |form| {
        situation.get().has_option.then(|| requests::robustness(form, state().is_open("sure")))
    });
    let schedule = Query::new(Rank::Detail, requests::schedule);

    let verdict = view! {
        <When holds=move || !is_ending()><Output of=early show=lead::sentence /></When>
        <When holds=is_ending><Output of=follow_on show=follow_on::sentence /></When>
    };
    let lead = view! {
        <Output of=early show=lead::scope />
        <When holds=is_under_notice><Output of=early show=lead::repayment /><CompareOffers says="notice.compare" /></When>
        <When holds=move || !is_ending() && !is_under_notice()>
            <Output of=early show=lead::worth />
            <When holds=may_switch>
                <div class="range">
                    <Output of=robustness show=certainty::range />
                    <When holds=move || robustness.status() == Status::Failed>{live(move || obstacle(robustness))}</When>
                </div>
            </When>
            // Abroad the rate at which to switch comes after the verdict.
            <When holds=|| state().is_german()><Output of=early show=lead::rule /></When>
            <When holds=|| !state().is_german()><Output of=value show=lead::rule /></When>
            <Output of=early show=|answer: Answer| footing(answer.verdict) />
        </When>
        <When holds=is_ending>
            <Output of=follow_on show=follow_on::instalment />
            <Output of=follow_on show=follow_on::rule />
            <Output of=follow_on show=|figures: Figures| footing(figures.verdict) />
            <div class="minor"><Output of=early show=lead::worth /></div>
        </When>
        <Output of=early show=lead::also_urgent />
        <When holds=move || !is_under_notice()><Input field=OUTLOOK /></When>
    };
    let inputs = view! {
        <LoanForm />
        <When holds=move || !is_under_notice() || state().form.with(|form| form.part_count() > 1)>
            <Card title="decide">
                <When holds=is_ending><SmallPrint says="decide.for_fix_end" /></When>
                <Fields of=&[OFFER, OFFER_YEARS]>
                    <When holds=move || state().has(OFFER) && !is_ending()><Input field=OFFER_FROM /></When>
                    <When holds=is_ending><Fields of=&[MOST_PER_MONTH, PAID_OFF_IN] /></When>
                    <MarketRate />
                    <Input field=SWITCHING_COST prefill=value.figure("assumptions.switching_cost") />
                </Fields>
            </Card>
        </When>
    };
    let downloads = view! { <Downloads /> };
    let query = Memo::new(move |_| if is_ending() && value.status() == Status::Done { follow_on } else { value });
    view! {
        <Sheet id="value" query verdict=verdict.into_any() lead=lead.into_any() inputs=inputs.into_any() downloads=downloads.into_any()>
            <When holds=move || may_switch() && situation.get().is_weighing>
                <Card title="decide.why"><Output of=value show=|answer: Answer| answer.decision.as_ref().map_or_else(nothing, reasons) /></Card>
            </When>
            <When holds=is_ending><Card title="follow_on"><AfterFix follow_on /></Card></When>
            <When holds=move || value.number("act_first").is_some()><Card title="parts.table"><Output of=value show=lead::by_part /></Card></When>
            <Dates value schedule />
            <When holds=may_switch><section class="card"><Futures value seed /></section></When>
            <div class="card folds">
                <When holds=move || !is_ending() && has_notice_to_give() && state().is_german()><Disclosure title="letter" lazy=true><Letter kind="letter" /></Disclosure></When>
                <When holds=move || outlasts_fix.get() && !is_ending()>
                    <Disclosure title="follow_on" lazy=true>
                        <Fields of=&[FORWARD_RATE, FORWARD_YEARS, MOST_PER_MONTH, PAID_OFF_IN] />
                        <Question id="follow_on" of=follow_on><Output of=follow_on show=follow_on::rule /><Output of=follow_on show=follow_on::if_bargain /></Question>
                        <AfterFix follow_on />
                    </Disclosure>
                </When>
                <Disclosure title="repayment"><Repayments value schedule /></Disclosure>
                <Disclosure title="how">
                    <When holds=move || is_ending() && situation.get().has_option><Output of=value show=lead::rule /><Futures value seed /></When>
                    <Assumptions value />
                    <When holds=move || situation.get().has_option><Certainty value robustness /></When>
                </Disclosure>
            </div>
            <div class="card print-only"><Output of=value show=schedule::today /><Output of=value show=assumptions::in_words /></div>
        </Sheet>
    }
    .into_any()
}

/// The calendar and the schedule as files.
#[component]
fn Downloads() -> impl IntoView {
    let has_failed = RwSignal::new(false);
    let download = move |kind| {
        let save = move |answer: Option<String>| {
            has_failed.try_set(answer.is_none());
            answer.map_or_else(host::announce, |answer| host::download(&answer));
        };
        ask_once(state().form.with_untracked(|form| requests::document(form, kind).finish()), save);
    };
    view! {
        <Button says="calendar" action=move || download("calendar") />
        <Button says="csv" action=move || download("schedule") />
        {live(move || if has_failed.get() { styled("aside outcome", rich("not_downloaded", &[])) } else { nothing() })}
    }
}
