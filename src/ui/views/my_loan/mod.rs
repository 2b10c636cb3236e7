//! What should I do about my loan, and when? A loan has one verdict, so a fix that is ending is the same view.

mod after_fix;
mod assumptions;
mod averaging;
mod bauspar;
mod certainty;
mod charts;
mod dates;
mod financing;
mod follow_on;
mod futures;
mod lead;
mod offers;
mod schedule;

use leptos::prelude::*;

use super::letter::Letters;
use super::loan_form::LoanForm;
use super::reminders::{CalendarButton, for_loan};
use super::saved::SaveOffer;
use crate::question::document::Kind;
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::obstacle::Obstacle;
use crate::ui::components::output::{Dimmed, Output, Question};
use crate::ui::components::text::SmallPrint;
use crate::ui::entry::Form;
use crate::ui::entry::fields::{FORWARD_RATE, FORWARD_YEARS, NEW_INITIAL, OUTLOOK, PAID_OFF_IN};
use crate::ui::entry::requests;
use crate::ui::message::key;
use crate::ui::query::{Query, Rank, Status};
use crate::ui::state::state;
use crate::ui::views::sheet::{Downloads, Inputs, Lead, OtherOutlook, Sheet, Verdict};
use after_fix::{AfterFix, CompareOffers};
use assumptions::Assumptions;
use averaging::RateAveraging;
use bauspar::Bauspar;
use certainty::Certainty;
use dates::Dates;
use financing::Wishes;
use futures::TargetChart;
use lead::Situation;
use offers::{Offers, asks_about_averaging as averages};
use schedule::Repayments;

/// `came_for_fix_end` says that the user has chosen "My fix is ending", which asks for offers and savings from the start.
pub fn my_loan(came_for_fix_end: bool) -> impl IntoView {
    let seed = RwSignal::new(1);
    let value = Query::new(Rank::Headline, move |form| requests::value(form, Some(seed.get())));
    let early = value.early();
    let known = Memo::new(move |_| early.get().map(|whole| Situation::of(&whole.total)));
    let situation = move || known.get().unwrap_or_default();
    let has_free_notice = || state().form.with(Form::country).has_statutory_notice();
    // Whoever asks about the end of the fix gets the verdict on that part, even if another comes first in "My loan".
    let has_ending_part = Memo::new(move |_| came_for_fix_end && lead::any_part(early, |part| part.follow_on_leads));
    let is_other_part = move || has_ending_part.get() && !situation().follow_on_leads;
    let is_ending = move || situation().follow_on_leads || has_ending_part.get();
    let is_under_notice = move || situation().is_under_notice && !is_ending();
    let is_variable = move || situation().is_variable && !is_ending();
    let is_holding = move || !is_ending() && !is_under_notice() && !is_variable();
    let may_switch = move || situation().has_option && !is_ending();
    let has_rate = move || !situation().needs_rate;
    let is_valued = move || is_holding() && situation().right_matters && has_rate() && !averages();
    let right_leads = move || is_valued() && !situation().names_saving;
    let outlasts_fix = Memo::new(move |_| lead::any_part(early, |part| part.outlasts_fix));
    let has_variable_part = move || lead::any_part(early, |part| part.is_variable);
    let schedule = Query::new(Rank::Detail, requests::schedule);
    let has_bauspar = Memo::new(move |_| schedule.holds(|whole| whole.total.bauspar.is_some()));
    let margin_pct = move || early.get()?.total.margin_for_follow_on(is_ending());
    let follow_on = Query::sometimes(Rank::Detail, move |form| {
        let is_shown = is_ending() || has_bauspar.get() || (outlasts_fix.get() && state().is_open("follow_on"));
        is_shown.then(|| requests::follow_on(form, is_ending(), margin_pct()))
    });
    let robustness = Query::sometimes(Rank::Background, move |form| {
        situation().has_option.then(|| requests::robustness(form, state().is_open("sure")))
    });
    let suits = move |letter| match letter {
        Kind::Letter => {
            !is_ending()
                && has_free_notice()
                && lead::any_part(early, |part| part.has_option && part.is_near && part.needs_notice)
        }
        Kind::FixEndLetter => {
            let has_rules = state().form.with(Form::country).fix_end.is_some();
            has_rules
                && outlasts_fix.get()
                && !follow_on.holds(follow_on::awaits_allotment)
                && (is_ending() || state().is_open("follow_on"))
        }
        Kind::AllotmentLetter => has_bauspar.get(),
        _ => false,
    };
    let reminders = move || {
        let planned = follow_on.get().filter(|_| follow_on.status() == Status::Done);
        value.get().map(|whole| for_loan(&whole, planned.as_deref())).unwrap_or_default()
    };

    // Until the verdict is complete, that tells of the work and of any fault in the entries.
    let range_obstacle = move || {
        let is_own =
            |obstacle: &Obstacle| matches!(obstacle, Obstacle::Running(_) | Obstacle::Stopped | Obstacle::Failed);
        Obstacle::of(*robustness).filter(|obstacle| is_own(obstacle) && value.status() == Status::Done)
    };
    let query = Memo::new(move |_| if is_ending() && value.status() == Status::Done { *follow_on } else { *value });
    let step = move || view! { <Output of=value show=lead::footing /> };
    view! {
        <Sheet id="value" query is_about_notice=true>
            <Verdict slot>
                <Show when=move || !is_ending()><Output of=early show=lead::sentence /></Show>
                <Show when=is_ending><Output of=follow_on show=follow_on::sentence /></Show>
            </Verdict>
            <Lead slot>
                <Output of=early show=lead::notices_in_doubt />
                <Show when=move || !is_ending() && situation().is_due>{step}</Show>
                <Show when=is_under_notice><Output of=early show=lead::repayment /><CompareOffers says=key!("notice.compare") /></Show>
                <Show when=move || is_variable() && has_rate()><Output of=early show=lead::rule_for_fixing /></Show>
                <Show when=averages><Output of=early show=averaging::lead /></Show>
                <Show when=right_leads><Output of=early show=lead::worth /></Show>
                // Where switching costs a penalty, the rate at which to switch comes after the verdict.
                <Show when=move || is_holding() && has_free_notice()><Output of=early show=lead::rule /></Show>
                <Show when=move || is_holding() && !has_free_notice()><Output of=value show=lead::rule /></Show>
                <Show when=move || !is_ending() && !situation().is_due>{step}</Show>
                <Show when=is_ending>
                    <Output of=follow_on show=follow_on::footing />
                    <Output of=follow_on show=follow_on::instalment />
                    <Output of=follow_on show=financing::gains />
                    <Output of=follow_on show=follow_on::rule />
                </Show>
                <Show when=move || !state().is_example.get() && !is_other_part()><Output of=early show=lead::also_urgent /><Output of=early show=lead::split_loan /></Show>
                <Show when=is_other_part><Output of=early show=lead::beside_fix_end /></Show>
                <Show when=move || is_valued() && !situation().turns_down_offer && may_switch() && !state().is_example.get()>
                    <div class="range">
                        <Output of=robustness show=certainty::range />
                        {move || range_obstacle().map(|obstacle| obstacle.view(*robustness))}
                    </div>
                </Show>
                <Show when=move || !is_holding() || !situation().has_option><Output of=early show=lead::idle_rights /></Show>
                <Show when=move || came_for_fix_end && may_switch() && outlasts_fix.get()><SmallPrint says=key!("fix_end.switch_first") /></Show>
                <Output of=early show=lead::estimated_amount />
                <OtherOutlook />
                <Show when=move || known.with(Option::is_some)><Dimmed by=*value><SaveOffer /></Dimmed></Show>
            </Lead>
            <Inputs slot>
                <LoanForm />
                <Show when=move || !is_under_notice() || state().form.with(|form| form.part_count() > 1)>
                    <Offers
                        value
                        is_ending=move || is_ending() || came_for_fix_end && known.with(Option::is_none)
                        invites_rival=came_for_fix_end
                        has_variable_part
                    />
                </Show>
            </Inputs>
            <Downloads slot><CalendarButton says=key!("calendar") reminders /></Downloads>
            <Show when=move || may_switch() && situation().is_weighing && !state().is_example.get()>
                <Card title=key!("decide.why")><Output of=value show=lead::reasons /></Card>
            </Show>
            <Show when=move || has_variable_part() && has_rate()><Card title=key!("variable")><Output of=early show=lead::stay_or_fix /></Card></Show>
            <Show when=move || averages() && has_rate()><RateAveraging value=early /></Show>
            <Show when=move || has_bauspar.get()><Bauspar follow_on schedule leads=Signal::derive(is_ending) /></Show>
            <Show when=move || is_ending() && !follow_on.holds(follow_on::is_all_bauspar)><Card title=key!("follow_on")><AfterFix follow_on /></Card></Show>
            <Show when=move || value.holds(|whole| !whole.parts.is_empty())><Card title=key!("parts.table")><Output of=value show=lead::by_part /></Card></Show>
            <Show when=move || may_switch() && has_rate() && situation().right_matters && !situation().names_saving><section class="card"><TargetChart value /></section></Show>
            <Show when=move || !value.status().lacks_rate() && !is_other_part()><Dates value schedule follow_on /></Show>
            <Letters suits />
            <div class="card folds">
                <Show when=move || outlasts_fix.get() && !is_ending() && !has_variable_part()>
                    <Disclosure title=key!("follow_on") lazy=true>
                        <Fields of=&[FORWARD_RATE, FORWARD_YEARS]><Wishes /><Fields of=&[PAID_OFF_IN, NEW_INITIAL] /></Fields>
                        <Question id="follow_on" of=*follow_on><Output of=follow_on show=financing::advise /><Output of=follow_on show=follow_on::rule /><Output of=follow_on show=follow_on::other_readings /></Question>
                        <AfterFix follow_on />
                    </Disclosure>
                </Show>
                <Disclosure title=key!("repayment")><Repayments value schedule /></Disclosure>
                <Disclosure title=key!("how")>
                    <Fields><Input field=OUTLOOK /></Fields>
                    <Show when=move || !right_leads() && has_rate() && !is_under_notice() && !is_variable()><Output of=early show=lead::worth /></Show>
                    <Show when=move || is_ending() && situation().has_option><Output of=value show=lead::rule /></Show>
                    <Assumptions value />
                    <Show when=move || situation().has_option><Certainty value robustness seed /></Show>
                </Disclosure>
            </div>
            <div class="card print-only"><Output of=value show=schedule::today /><Output of=value show=assumptions::in_words /></div>
        </Sheet>
    }
}
