//! The places on the page, and the way between them.

use leptos::prelude::{With, document, untrack};

use crate::ui::entry::Field;
use crate::ui::entry::fields::{
    ADVISER_TOPIC, ALLOWANCE_USED, CALIBRATION, LEAVING, NEW_RATE, OFFER, REPAY_TOPIC, SPARE_MONEY, VIEW,
};
use crate::ui::host;
use crate::ui::state::state;

/// One question. A link names it by its `view` and, within that, by its own name as the topic.
#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    pub name: &'static str,
    /// Its name in links and in the embed's `views`.
    pub view: &'static str,
    /// The button of the main navigation that it stands under.
    pub tab: &'static str,
}

const fn place(name: &'static str, view: &'static str, tab: &'static str) -> Place {
    Place { name, view, tab }
}

const PLACES: [Place; 11] = [
    place("my_loan", "my_loan", "my_loan"),
    place("compare", "compare", "compare"),
    place("leave", "repay", "leave"),
    place("spare", "repay", "spare"),
    place("premium", "advisers", "advisers"),
    place("free", "repay", "advisers"),
    place("types", "repay", "advisers"),
    place("allowance", "repay", "advisers"),
    place("duration", "advisers", "advisers"),
    place("history", "advisers", "advisers"),
    place("book", "advisers", "advisers"),
];

impl Place {
    fn topic_field(self) -> Option<&'static Field> {
        match self.view {
            "repay" => Some(REPAY_TOPIC),
            "advisers" => Some(ADVISER_TOPIC),
            _ => None,
        }
    }
}

/// The places that the host wants, in its order.
pub fn places() -> Vec<Place> {
    let views = state().setting("views").replace('-', "_");
    let wanted: Vec<Place> =
        views.split([' ', ',']).flat_map(|view| PLACES.into_iter().filter(move |place| place.view == view)).collect();
    if wanted.is_empty() { PLACES.into() } else { wanted }
}

pub fn here() -> Place {
    let places = places();
    state().form.with(|form| {
        let view = places.iter().find(|place| form.typed(VIEW) == Some(place.view)).unwrap_or(&places[0]);
        let is_chosen = |place: &&Place| {
            place.view == view.view && place.topic_field().is_some_and(|topic| form.is(topic, place.name))
        };
        *places.iter().find(is_chosen).unwrap_or(view)
    })
}

pub fn is_offered(name: &str) -> bool {
    places().iter().any(|place| place.name == name)
}

/// Goes to a place, as a step that the browser's back button takes back.
pub fn go(name: &str) {
    let Some(place) = PLACES.into_iter().find(|place| place.name == name && *place != untrack(here)) else {
        return;
    };
    state().step(|form| {
        form.set(VIEW, place.view.into());
        if let Some(topic) = place.topic_field() {
            form.set(topic, place.name.into());
        }
    });
}

/// Moves the focus to a field, going to a place that has it.
pub fn reveal(field: &'static Field) {
    let shown = [field, if field == OFFER { NEW_RATE } else { field.home() }]
        .into_iter()
        .find(|field| document().get_element_by_id(field.key).is_some());
    if shown.is_none() {
        let homes =
            [(CALIBRATION, "history"), (LEAVING, "leave"), (&[ALLOWANCE_USED], "leave"), (SPARE_MONEY, "allowance")];
        go(homes.into_iter().find(|(group, _)| group.contains(&field)).map_or("my_loan", |(_, name)| name));
    }
    host::reveal(shown.unwrap_or(field).key);
}
