//! The places on the page, and the way between them.

use leptos::prelude::{With, document, untrack};

use crate::ui::dom;
use crate::ui::entry::Field;
use crate::ui::entry::fields::{
    ADVISER_TOPIC, ALLOWANCE_USED, CALIBRATION, LEAVING, NEW_RATE, OFFER, REPAY_TOPIC, SPARE_MONEY, VIEW,
};
use crate::ui::message::{Key, key};
use crate::ui::state::state;

/// A view that the user can go to. A link names it by its `view` and, where several share that, by a topic.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    MyLoan,
    Compare,
    Leave,
    Spare,
    Premium,
    Surcharge,
    ContractTypes,
    Allowance,
    Duration,
    History,
    Book,
}

use Place::*;

const PLACES: [Place; 11] =
    [MyLoan, Compare, Leave, Spare, Premium, Surcharge, ContractTypes, Allowance, Duration, History, Book];

impl Place {
    /// The place's view and topic as links spell them, and its title. The embed's `views` takes the same view names.
    fn names(self) -> (&'static str, &'static str, Key) {
        match self {
            MyLoan => ("my_loan", "", key!("view.my_loan")),
            Compare => ("compare", "", key!("view.compare")),
            Leave => ("repay", "leave", key!("view.leave")),
            Spare => ("repay", "spare", key!("view.spare")),
            Premium => ("advisers", "premium", key!("topic.premium")),
            Surcharge => ("repay", "free", key!("topic.free")),
            ContractTypes => ("repay", "types", key!("topic.types")),
            Allowance => ("repay", "allowance", key!("topic.allowance")),
            Duration => ("advisers", "duration", key!("topic.duration")),
            History => ("advisers", "history", key!("topic.history")),
            Book => ("advisers", "book", key!("topic.book")),
        }
    }

    pub fn view(self) -> &'static str {
        self.names().0
    }

    fn topic(self) -> &'static str {
        self.names().1
    }

    pub fn title(self) -> Key {
        self.names().2
    }

    /// Whether it stands under the advisers' tab. Every other place has a tab of its own.
    pub fn is_for_advisers(self) -> bool {
        !matches!(self, MyLoan | Compare | Leave | Spare)
    }

    fn topic_field(self) -> Option<&'static Field> {
        match self.view() {
            "repay" => Some(REPAY_TOPIC),
            "advisers" => Some(ADVISER_TOPIC),
            _ => None,
        }
    }
}

/// The places that have a tab: those that a portal lists in `views`, in its order, or else all.
pub fn places() -> Vec<Place> {
    let views = state().setting("views").replace('-', "_");
    let wanted: Vec<Place> =
        views.split([' ', ',']).flat_map(|view| PLACES.into_iter().filter(move |place| place.view() == view)).collect();
    if wanted.is_empty() { PLACES.into() } else { wanted }
}

/// The place that is being shown.
pub fn here() -> Place {
    let places = places();
    state().form.with(|form| {
        let view = places.iter().find(|place| form.typed(VIEW) == Some(place.view())).unwrap_or(&places[0]);
        let is_chosen = |place: &&Place| {
            place.view() == view.view() && place.topic_field().is_some_and(|topic| form.is(topic, place.topic()))
        };
        *places.iter().find(is_chosen).unwrap_or(view)
    })
}

/// Goes to a place, as a step that the browser's back button takes back.
pub fn go(place: Place) {
    if place == untrack(here) {
        return;
    }
    state().step(|form| {
        form.set(VIEW, place.view().into());
        if let Some(topic) = place.topic_field() {
            form.set(topic, place.topic().into());
        }
    });
}

/// Moves the focus to a field, going to a place that has it.
pub fn reveal(field: &'static Field) {
    let shown = [field, if field == OFFER { NEW_RATE } else { field.home() }]
        .into_iter()
        .find(|field| document().get_element_by_id(field.key).is_some());
    if shown.is_none() {
        let homes = [(CALIBRATION, History), (LEAVING, Leave), (&[ALLOWANCE_USED], Leave), (SPARE_MONEY, Allowance)];
        go(homes.into_iter().find(|(group, _)| group.contains(&field)).map_or(MyLoan, |(_, place)| place));
    }
    dom::reveal(shown.unwrap_or(field).key);
}
