//! The places on the page, and the way between them.

use leptos::prelude::{GetUntracked, With, document, untrack};

use crate::ui::dom;
use crate::ui::entry::fields::{
    ADVISER_TOPIC, ALLOWANCE_USED, CALIBRATION, LEAVING, NEW_RATE, OFFER, REPAY_TOPIC, SPARE_MONEY, VIEW,
};
use crate::ui::entry::settings::names_in;
use crate::ui::entry::{Field, Form, link};
use crate::ui::message::{Key, key};
use crate::ui::state::state;

/// A view that the user can go to. A link names it by its `view` and, where several share that, by a topic.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    MyLoan,
    FixEnd,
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

const PLACES: [Place; 12] =
    [MyLoan, FixEnd, Compare, Leave, Spare, Premium, Surcharge, ContractTypes, Allowance, Duration, History, Book];

impl Place {
    /// The place's view and topic as links spell them, and its title. The embed's `views` takes the same view names.
    fn names(self) -> (&'static str, &'static str, Key) {
        match self {
            MyLoan => ("my_loan", "", key!("view.my_loan")),
            FixEnd => ("fix_end", "", key!("view.fix_end")),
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

    /// Whether it is one of the advisers' topics, rather than a borrower's situation.
    pub fn is_for_advisers(self) -> bool {
        !matches!(self, MyLoan | FixEnd | Compare | Leave | Spare)
    }

    fn enter_in(self, form: &mut Form) {
        form.set(VIEW, self.view().into());
        if let Some(topic) = self.topic_field() {
            form.set(topic, self.topic().into());
        }
    }

    /// The address of this place with what is on the form.
    pub fn href(self) -> String {
        let mut form = state().form.get_untracked();
        self.enter_in(&mut form);
        format!("#{}", link::write(&form))
    }

    fn topic_field(self) -> Option<&'static Field> {
        match self.view() {
            "repay" => Some(REPAY_TOPIC),
            "advisers" => Some(ADVISER_TOPIC),
            _ => None,
        }
    }
}

/// The places that can be reached: those that a portal lists in `views`, in its order, or else all.
pub fn places() -> Vec<Place> {
    let of_view = |view: String| PLACES.into_iter().filter(move |place| place.view() == view);
    let wanted: Vec<Place> = names_in(&state().setting("views")).flat_map(of_view).collect();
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
    state().step(|form| place.enter_in(form));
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
