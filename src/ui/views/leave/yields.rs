//! The yields of the day of repayment: typed, or read from the Bundesbank's files.

use leptos::prelude::*;

use crate::calendar::Day;
use crate::market::reader::decode;
use crate::question::curve::{Answer, CurveRequest, Found};
use crate::question::values::{List, Number};
use crate::refusal::{Reason, Refusal};
use crate::ui::components::button::FileButton;
use crate::ui::components::input::Fields;
use crate::ui::components::text::{SmallPrint, rich, styled};
use crate::ui::dom::{self, ChosenFile};
use crate::ui::entry::Entry;
use crate::ui::entry::fields::{BILL, BILLED_ON, LEAVE_ON, YIELDS};
use crate::ui::message::{key, msg};
use crate::ui::pool::Ticket;
use crate::ui::query::ask;
use crate::ui::state::state;
use crate::ui::wording::refusals::explain;
use crate::ui::words::{day, t};

#[derive(Clone)]
enum Outcome {
    Loaded(Day),
    /// This many of the curve's parts are there, and more are needed.
    Incomplete(usize),
    Refused(Refusal),
}

/// Reads files one after another, since a curve may be spread over six.
#[derive(Clone, Copy)]
struct Loader {
    waiting: StoredValue<Vec<ChosenFile>>,
    found: StoredValue<Vec<Found>>,
    ticket: StoredValue<Option<Ticket>>,
    outcome: RwSignal<Option<Outcome>>,
}

impl Loader {
    fn read_next(self) {
        let Some(file) = self.waiting.try_update_value(Vec::pop).flatten() else { return };
        let text = match decode(&file.bytes) {
            Ok(text) => text,
            Err(fault) => return self.report(Outcome::Refused(Reason::from(fault).at("text"))),
        };
        let on = state().form.with_untracked(|form| {
            let day = |field| if let Ok(Some(Entry::Day(day))) = form.read(field) { Some(day) } else { None };
            [day(LEAVE_ON), day(BILLED_ON).filter(|_| form.has(BILL))].into_iter().flatten().fold(form.today, Day::min)
        });
        let earlier = self.found.try_get_value().unwrap_or_default().into_iter();
        let found = earlier.map(|Found { name, date, value }| Found { name, date, value: Number(value) });
        let take = move |outcome| match outcome {
            Ok(answer) => self.keep(answer),
            Err(refusal) => self.report(Outcome::Refused(refusal)),
        };
        self.ticket.try_set_value(Some(ask(&CurveRequest { text, on, found: Some(List(found.collect())) }, take)));
    }

    fn keep(self, Answer { zero_curve_pct, date, found, .. }: Answer) {
        if let Some(curve) = zero_curve_pct {
            let yields = Entry::Numbers(
                curve.points().concat().into_iter().map(|number| crate::math::round(number, 4)).collect(),
            );
            state().edit(|form| form.set(YIELDS, form.spell(YIELDS, &yields)));
        }
        self.report(date.map_or(Outcome::Incomplete(found.len()), Outcome::Loaded));
        self.found.try_set_value(found);
        self.read_next();
    }

    fn report(self, outcome: Outcome) {
        dom::announce();
        self.outcome.try_set(Some(outcome));
    }
}

#[component]
pub fn Yields() -> impl IntoView {
    let loader = Loader {
        waiting: StoredValue::default(),
        found: StoredValue::default(),
        ticket: StoredValue::new(None),
        outcome: RwSignal::new(None),
    };
    let load = move |files| {
        loader.waiting.try_set_value(files);
        loader.read_next();
    };
    let outcome = move || {
        loader.outcome.get().map(|outcome| match outcome {
            Outcome::Loaded(date) => styled("outcome", rich(msg!("yields.loaded", date = day(date)))),
            Outcome::Incomplete(count) => styled("outcome", rich(msg!("yields.incomplete", count))),
            Outcome::Refused(refusal) => styled("complaint", t(msg!("history.refused", reason = explain(&refusal)))),
        })
    };
    view! {
        <SmallPrint says=key!("yields.where") />
        <div class="actions"><FileButton says=key!("yields.load") multiple=true take=load /></div>
        {outcome}
        <Fields of=&[YIELDS] />
    }
}
