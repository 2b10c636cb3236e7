//! The state that the whole page shares.

use std::cell::OnceCell;

use leptos::prelude::*;

use super::entry::link::{self, Flaw};
use super::entry::{Field, Form};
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
}

thread_local!(static STATE: OnceCell<State> = const { OnceCell::new() });

/// The first call must come from the page's root, which then owns the signals.
pub fn state() -> State {
    STATE.with(|state| {
        *state.get_or_init(|| {
            let (form, flaw) = untrack(open_link);
            State {
                form: RwSignal::new(form),
                link_flaw: RwSignal::new(flaw),
                queries: RwSignal::default(),
                opened: RwSignal::default(),
            }
        })
    })
}

fn open_link() -> (Form, Option<Flaw>) {
    let mut form = Form::example(Day::today(), words::language());
    let flaw = link::read(&host::fragment(), &mut form).err();
    (form, flaw)
}

impl State {
    pub fn follow_link(self) {
        let (form, flaw) = untrack(open_link);
        self.form.set(form);
        self.link_flaw.set(flaw);
    }

    /// Changes the form on the user's behalf, and the link with it.
    pub fn edit(self, change: impl FnOnce(&mut Form)) {
        self.form.update(change);
        host::set_fragment(&self.form.with_untracked(link::write));
    }

    pub fn enter(self, field: &'static Field, text: String) {
        self.edit(|form| form.enter(field, text));
    }

    pub fn is(self, field: &Field, choice: &str) -> bool {
        self.form.with(|form| form.is(field, choice))
    }
}
