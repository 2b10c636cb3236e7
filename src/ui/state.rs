//! The state that the whole page shares.

use std::cell::OnceCell;

use leptos::prelude::*;

use super::entry::link::{self, Flaw};
use super::entry::settings::names_in;
use super::entry::{Field, Form, Language, all_fields, field_by_key, fields};
use super::host::SavedLoan;
use super::{dom, host, words};
use crate::calendar::Day;
use crate::law::{self, COUNTRIES, Country};

/// An entry that is not finished. Nothing new is complained of until its field is left.
#[derive(Clone)]
pub struct Typing {
    pub field: &'static Field,
    /// The other fields that had a complaint when it began, which they keep.
    pub faulted: Vec<&'static Field>,
}

#[derive(Clone, Copy)]
pub struct State {
    pub form: RwSignal<Form>,
    /// Whether the form holds the worked example, with no figure of the user's.
    pub is_example: Memo<bool>,
    /// Whether the form has come from a saved loan, whose offers and market rate may be old.
    pub is_reopened: RwSignal<bool>,
    /// The name under which the loan on the form was opened or last saved.
    pub saved_as: RwSignal<Option<String>>,
    pub link_flaw: RwSignal<Option<Flaw>>,
    pub typing: RwSignal<Option<Typing>>,
    /// Whether the user has stopped the workers.
    pub is_stopped: RwSignal<bool>,
    /// The open disclosures. Kept here so that a new answer does not close them.
    opened: RwSignal<Vec<&'static str>>,
    settings: Trigger,
}

thread_local!(static STATE: OnceCell<State> = const { OnceCell::new() });

/// The page's state. The first call must come from the page's root, which then owns the signals.
pub fn state() -> State {
    STATE.with(|state| {
        *state.get_or_init(|| {
            let form = RwSignal::new(Form::example(Day::today(), untrack(words::language)));
            let state = State {
                form,
                is_example: Memo::new(move |_| form.with(Form::is_worked_example)),
                is_reopened: RwSignal::default(),
                saved_as: RwSignal::default(),
                link_flaw: RwSignal::default(),
                typing: RwSignal::default(),
                is_stopped: RwSignal::default(),
                opened: RwSignal::default(),
                settings: Trigger::new(),
            };
            state.open(&host::fragment());
            state
        })
    })
}

/// Runs `work` at once, and again whenever what it reads changes, for as long as the present view lasts.
/// A plain effect would first wait for that view to be built.
pub fn follow(mut work: impl FnMut() + 'static) {
    StoredValue::new_local(RenderEffect::new(move |_| work()));
}

/// The country of the browser's region, or else that of the page's language.
fn visitors_country(language: Language) -> Option<&'static Country> {
    let of_language = || COUNTRIES.iter().copied().find(|country| country.language == Some(language.code()));
    law::country(&host::setting("region")).or_else(of_language)
}

impl State {
    fn open(self, fragment: &str) {
        let mut form = Form::example(Day::today(), untrack(words::language));
        self.link_flaw.set(link::read(fragment, &mut form).err());
        self.is_reopened.set(false);
        self.saved_as.set(None);
        // A link to a loan says its own country, or means Germany.
        let is_open = form.is_worked_example() && form.typed(fields::COUNTRY).is_none() && !self.is_embedded();
        if let Some(country) = visitors_country(form.language()).filter(|_| is_open) {
            form.set(fields::COUNTRY, country.code.into());
        }
        // A link that uses these fields must not hide them.
        for field in all_fields().filter(|field| field.is_among(&[fields::FIX_ENDS])) {
            self.set_open(field.key, form.has(field));
        }
        let is_in_sight = |field: &Field| field.is_among(&[fields::FIX_ENDS, fields::RATE_KIND]);
        let contract: Vec<_> = fields::CONTRACT.iter().copied().filter(|field| !is_in_sight(field)).collect();
        let folded = [
            ("loan.more", &[fields::LENDER, fields::FORMULA][..]),
            ("loan.more", &contract),
            ("loan.more", fields::RATE_CHANGES),
            ("loan.more", &[fields::BAUSPAR_INSTALMENT, fields::BAUSPAR_MINIMUM, fields::BAUSPAR_FEE]),
            ("loan.more", &[fields::BAUSPAR_SAVINGS_RATE, fields::BAUSPAR_SAVED]),
            ("loan.extras", fields::EXTRAS),
            ("leaving.more", &[fields::REPAY, fields::WAIVED, fields::ALLOWANCE_USED, fields::NOTICE_KEPT]),
            ("spare.more", &[fields::ALLOWANCE_USED]),
            ("circumstances", &[fields::TAX_RELIEF, fields::SELL_IN, fields::LATER_OFFERS, fields::COSTS_PAID]),
            ("follow_on.repayment", &[fields::PAID_OFF_IN, fields::NEW_INITIAL]),
            ("compare.more", &[fields::SHARED_BUDGET]),
            ("yields", &[fields::YIELDS]),
        ];
        let used: Vec<_> = all_fields().filter(|field| field.part == 0 && !form.is(field, field.example)).collect();
        for (id, _) in folded.iter().filter(|(_, group)| used.iter().any(|field| field.is_among(group))) {
            self.set_open(id, true);
        }
        self.form.set(form);
    }

    pub fn open_saved(self, SavedLoan { name, link: fragment }: &SavedLoan) {
        self.open(fragment);
        self.is_reopened.set(true);
        self.saved_as.set(Some(name.clone()));
        host::push_loan(fragment);
    }

    /// Takes up a new link or new settings.
    pub fn follow_host(self) {
        let (before, fragment) = (self.form.get_untracked(), host::fragment());
        // An embedding page that changes one attribute must not wipe what no link holds.
        if fragment != link::write(&before) {
            self.open(&fragment);
            if self.is_embedded() {
                self.form.update(|form| fields::PARTIES.iter().for_each(|field| form.set(field, before.text(field))));
            }
        }
        self.settings.notify();
        if let Some(language) =
            Language::from_code(&host::setting("lang")).filter(|&language| language != untrack(words::language))
        {
            self.switch(language);
        }
    }

    /// Takes up the browser's step back or forward. It changes the view, and keeps what was entered since.
    pub fn follow_step(self) {
        let mut there = Form::example(Day::today(), untrack(words::language));
        _ = link::read(&host::fragment(), &mut there);
        self.stop_typing();
        self.edit(|form| fields::NAVIGATION.iter().for_each(|field| form.restore(field, &there)));
    }

    /// Changes the view, as a step in the browser's history.
    pub fn step(self, change: impl FnOnce(&mut Form)) {
        self.stop_typing();
        self.form.update(|form| {
            // Each view has its own worked example.
            if form.is_worked_example() {
                form.forget_examples();
            }
            change(form);
        });
        host::push_fragment(&self.form.with_untracked(link::write));
    }

    pub fn stop_typing(self) {
        if self.typing.with_untracked(Option::is_some) {
            self.typing.set(None);
            dom::announce();
        }
    }

    pub fn is_open(self, id: &str) -> bool {
        self.opened.with(|opened| opened.contains(&id))
    }

    pub fn set_open(self, id: &'static str, is_open: bool) {
        self.opened.update(|opened| {
            opened.retain(|other| *other != id);
            opened.extend(is_open.then_some(id));
        });
    }

    /// Folds a disclosure, whether or not it is on the page.
    pub fn close(self, id: &'static str) {
        if untrack(|| self.is_open(id)) {
            self.set_open(id, false);
        }
        if let Ok(Some(details)) = document().query_selector(&format!("details[open][data-id='{id}']")) {
            _ = details.remove_attribute("open");
        }
    }

    pub fn switch(self, language: Language) {
        let translate = move || {
            let language = words::reload();
            self.form.update(|form| form.translate(language));
            dom::announce();
        };
        host::switch_language(language.code(), host::callback(translate));
    }

    /// One of the host's settings. Whatever reads it follows its changes.
    pub fn setting(self, name: &str) -> String {
        self.settings.track();
        host::setting(name)
    }

    pub fn is_embedded(self) -> bool {
        host::setting("mode") == "embed"
    }

    pub fn is_locked(self, field: &'static Field) -> bool {
        names_in(&self.setting("locked")).any(|key| key == field.home().key)
    }

    /// Changes the form on the user's behalf, and the link with it. Locked fields stay as they are.
    pub fn edit(self, change: impl FnOnce(&mut Form)) {
        let before = self.form.get_untracked();
        self.form.update(|form| {
            change(form);
            for field in names_in(&host::setting("locked")).filter_map(|key| field_by_key(&key)) {
                form.restore(field, &before);
            }
        });
        host::set_fragment(&self.form.with_untracked(link::write));
    }

    pub fn enter(self, field: &'static Field, text: String) {
        self.edit(|form| form.enter(field, text));
    }

    pub fn type_in(self, field: &'static Field, text: String) {
        if field.home().is_among(&fields::RATES_OF_THE_DAY) {
            self.is_reopened.set(false);
        }
        self.edit(|form| form.type_in(field, text));
    }

    pub fn today(self) -> Day {
        self.form.with_untracked(|form| form.today)
    }

    /// The address that opens what is on the form. A portal's frame has none.
    pub fn address(self) -> Option<String> {
        (!self.is_embedded()).then(|| format!("{}#{}", host::address(), self.form.with_untracked(link::write)))
    }

    pub fn has(self, field: &'static Field) -> bool {
        self.form.with(|form| form.has(field))
    }

    pub fn is(self, field: &'static Field, choice: &str) -> bool {
        self.form.with(|form| form.is(field, choice))
    }
}
