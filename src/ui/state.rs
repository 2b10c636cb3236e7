//! The state that the whole page shares.

use std::cell::OnceCell;

use leptos::prelude::*;

use super::entry::link::{self, Flaw};
use super::entry::{Field, Form, Language, field_by_key, fields};
use super::query::Query;
use super::{host, words};
use crate::calendar::Day;

#[derive(Clone, Copy)]
pub struct State {
    pub form: RwSignal<Form>,
    pub link_flaw: RwSignal<Option<Flaw>>,
    /// The questions on screen, whose complaints the fields show.
    pub queries: RwSignal<Vec<Query>>,
    /// The open disclosures. Kept here so that a new answer does not close them.
    pub opened: RwSignal<Vec<&'static str>>,
    settings: Trigger,
}

thread_local!(static STATE: OnceCell<State> = const { OnceCell::new() });

/// The first call must come from the page's root, which then owns the signals.
pub fn state() -> State {
    STATE.with(|state| {
        *state.get_or_init(|| {
            let state = State {
                form: RwSignal::new(Form::example(Day::today(), untrack(words::language))),
                link_flaw: RwSignal::default(),
                queries: RwSignal::default(),
                opened: RwSignal::default(),
                settings: Trigger::new(),
            };
            state.open(&host::fragment());
            state
        })
    })
}

impl State {
    fn open(self, fragment: &str) {
        let mut form = Form::example(Day::today(), untrack(words::language));
        // The Dutch page opens on a Dutch example; a link says its own country.
        if fragment.is_empty() && form.language() == Language::Nl && !self.is_embedded() {
            form.set(fields::COUNTRY, "nl".into());
        }
        self.link_flaw.set(link::read(fragment, &mut form).err());
        self.form.set(form);
    }

    pub fn open_saved(self, fragment: &str) {
        self.open(fragment);
        host::set_fragment(fragment);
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

    pub fn switch(self, language: Language) {
        let translate = move || {
            let language = words::reload();
            self.form.update(|form| form.translate(language));
        };
        host::switch_language(language.code(), host::callback(translate));
    }

    /// One of the host's settings. Whatever reads it follows its changes.
    pub fn setting(self, name: &str) -> String {
        self.settings.track();
        host::setting(name)
    }

    pub fn is_german(self) -> bool {
        self.is(fields::COUNTRY, "de")
    }

    pub fn is_embedded(self) -> bool {
        host::setting("mode") == "embed"
    }

    pub fn is_locked(self, field: &'static Field) -> bool {
        self.setting("locked").replace('-', "_").split([' ', ',']).any(|key| key == field.home().key)
    }

    /// Changes the form on the user's behalf, and the link with it. Locked fields stay as they are.
    pub fn edit(self, change: impl FnOnce(&mut Form)) {
        let before = self.form.get_untracked();
        self.form.update(|form| {
            change(form);
            for field in host::setting("locked").replace('-', "_").split([' ', ',']).filter_map(field_by_key) {
                form.restore(field, &before);
            }
        });
        host::set_fragment(&self.form.with_untracked(link::write));
    }

    pub fn enter(self, field: &'static Field, text: String) {
        self.edit(|form| form.enter(field, text));
    }

    pub fn has(self, field: &'static Field) -> bool {
        self.form.with(|form| form.has(field))
    }

    pub fn is(self, field: &'static Field, choice: &str) -> bool {
        self.form.with(|form| form.is(field, choice))
    }
}
