//! Loans saved on the device. `www/js/saved.js` keeps them.

use leptos::prelude::*;

use super::watch::Watched;
use crate::spelling::encoding;
use crate::ui::components::button::{Button, FileButton, named_button, with_action};
use crate::ui::components::input::Fields;
use crate::ui::components::text::{SmallPrint, group, notice, styled};
use crate::ui::dom::{self, ChosenFile};
use crate::ui::entry::fields::{AMOUNT, LOAN_NAME, RATE};
use crate::ui::entry::{Entry, link};
use crate::ui::host::{self, SavedAction, SavedFault, SavedLoan};
use crate::ui::message::{Key, key, msg};
use crate::ui::navigation::{go, here};
use crate::ui::state::{follow, state};
use crate::ui::words::{day, euros, exact_percent, t};

/// The result of the last save, deletion, import or export.
#[derive(Clone)]
struct Outcome {
    says: Key,
    /// The loan that was deleted, which can be brought back.
    deleted: Option<SavedLoan>,
}

fn explain(fault: SavedFault) -> Key {
    match fault {
        SavedFault::Blocked => key!("saved.blocked"),
        SavedFault::StoreDamaged => key!("saved.store_damaged"),
        SavedFault::StoreNewer => key!("saved.store_newer"),
        SavedFault::FileDamaged => key!("saved.file_damaged"),
        SavedFault::FileNewer => key!("saved.file_newer"),
    }
}

thread_local!(static STORE: ArcTrigger = ArcTrigger::new());

/// The saved loans. Whatever calls this in a reactive scope follows their changes.
pub fn saved_loans() -> Result<Vec<SavedLoan>, SavedFault> {
    STORE.with(ArcTrigger::track);
    host::saved_loans()
}

/// Changes the saved loans, and gives `done` or the reason why that failed.
fn change(action: &SavedAction, done: Key) -> Key {
    let says = host::change_saved_loans(action).map_or_else(explain, |()| done);
    STORE.with(ArcTrigger::notify);
    dom::announce();
    says
}

/// The form's loan under the name that was typed for it, or else under its figures or today's date.
fn present_loan() -> SavedLoan {
    let form = state().form.get_untracked();
    let name = untrack(|| match (form.text(LOAN_NAME).trim(), form.read(AMOUNT), form.read(RATE)) {
        ("", Ok(Some(Entry::Number(amount))), Ok(Some(Entry::Number(rate)))) if form.part_count() == 1 => {
            t(msg!("saved.name", amount = euros(amount), rate = exact_percent(rate)))
        }
        ("", ..) => t(msg!("saved.unnamed", date = day(form.today))),
        (name, ..) => name.to_owned(),
    });
    SavedLoan { name, link: link::write(&form) }
}

/// A button's name, with the loan that it is for where only screen readers hear it.
fn for_loan(says: Key, name: &str) -> impl IntoView + use<> {
    view! { {t(says)}<span class="unseen">{format!(" {name}")}</span> }
}

pub fn open_button(loan: &SavedLoan) -> impl IntoView + use<> {
    let opened = loan.clone();
    named_button(for_loan(key!("saved.open"), &loan.name), move || {
        state().open_saved(&opened);
        dom::reveal("views");
    })
}

/// Offers to answer the question on screen for a saved loan, in place of the example.
#[component]
pub fn SavedShortcuts() -> impl IntoView {
    let button = |loan: SavedLoan| {
        named_button(loan.name.clone(), move || {
            let place = untrack(here);
            state().open_saved(&loan);
            go(place);
            dom::reveal("views");
        })
    };
    move || {
        let loans = saved_loans().ok().filter(|loans| !loans.is_empty())?;
        Some(group(
            "actions shortcuts",
            (styled("", t(key!("saved.use"))), loans.into_iter().map(button).collect_view()),
        ))
    }
}

/// Offers to save the user's loan, so that the next visit says how it stands.
#[component]
pub fn SaveOffer() -> impl IntoView {
    let outcome = RwSignal::new(None);
    let saved_as = || {
        state()
            .saved_as
            .get()
            .filter(|name| saved_loans().is_ok_and(|loans| loans.iter().any(|loan| loan.name == *name)))
    };
    let save = move || {
        let loan = present_loan();
        let link = loan.link.clone();
        let action = match untrack(saved_as) {
            Some(name) => SavedAction::Replace { loan: SavedLoan { name, ..loan } },
            None => SavedAction::Save { loan },
        };
        outcome.set(Some((change(&action, key!("saved.watched")), link.clone())));
        // A name that was taken has got a number.
        let stored = host::saved_loans().unwrap_or_default().into_iter().rfind(|loan| loan.link == link);
        state().saved_as.set(stored.map(|loan| loan.name));
    };
    // What was said of a save no longer holds once the loan is edited.
    follow(move || {
        state().form.track();
        outcome.maybe_update(|outcome| outcome.take().is_some());
    });
    move || match outcome.get() {
        Some((says, link)) => {
            (says == key!("saved.watched")).then(|| Watched::start(link));
            Some(styled("aside outcome", t(says)))
        }
        None if state().is_example.get() || state().is_embedded() || is_saved() => None,
        None => Some(group(
            "save-offer",
            match saved_as() {
                Some(name) => with_action(msg!("saved.changed", name), key!("saved.changed.accept"), save),
                None => with_action(msg!("saved.offer"), key!("saved.offer.accept"), save),
            },
        )),
    }
}

fn is_saved() -> bool {
    let loans = saved_loans().unwrap_or_default();
    !loans.is_empty() && {
        let link = state().form.with(link::write);
        loans.iter().any(|loan| link::has_same_entries(&loan.link, &link))
    }
}

#[component]
pub fn SavedLoans() -> impl IntoView {
    let outcome = RwSignal::new(None);
    let act = move |action, done: Key, deleted| {
        outcome.try_set(Some(Outcome { says: change(&action, done), deleted }));
    };
    let save = move |loan| act(SavedAction::Save { loan }, key!("saved.saved"), None);
    let export = move || act(SavedAction::Export, key!("saved.exported"), None);
    let import = move |files: Vec<ChosenFile>| {
        let text = encoding::decode(&files[0].bytes, encoding::windows_1252).unwrap_or_default();
        act(SavedAction::Import { text }, key!("saved.imported"), None)
    };
    let row = move |loan: SavedLoan| {
        let (name, open) = (loan.name.clone(), open_button(&loan));
        let delete = named_button(for_loan(key!("saved.delete"), &name), move || {
            act(SavedAction::Delete { name: loan.name.clone() }, key!("saved.deleted"), Some(loan.clone()))
        });
        view! { <div class="saved"><p>{name}</p>{open}{delete}</div> }
    };
    let stored = move || match saved_loans() {
        Ok(loans) => {
            let export = (!loans.is_empty()).then(|| view! { <Button says=key!("saved.export") action=export /> });
            (loans.into_iter().map(row).collect_view(), group("actions", export))
        }
        Err(fault) => (Vec::new(), notice(explain(fault).into())),
    };
    let said = move || {
        let Outcome { says, deleted } = outcome.get()?;
        let undo = deleted.map(|loan| view! { <Button says=key!("saved.undo") action=move || save(loan.clone()) /> });
        Some(view! { <p class="aside inline-action outcome">{t(says)}{undo}</p> })
    };
    view! {
        <Fields of=&[LOAN_NAME] />
        <div class="actions">
            <Button says=key!("saved.save") action=move || save(present_loan()) />
            <FileButton says=key!("saved.import") take=import />
        </div>
        {said}
        {stored}
        <SmallPrint says=key!("saved.advice") />
    }
}
