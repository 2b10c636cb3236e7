//! Loans saved on the device. `www/js/saved.js` keeps them.

use leptos::prelude::*;

use crate::spelling::encoding;
use crate::ui::components::button::{Button, FileButton, named_button};
use crate::ui::components::input::Fields;
use crate::ui::components::text::{SmallPrint, group, notice};
use crate::ui::dom::{self, ChosenFile};
use crate::ui::entry::fields::LOAN_NAME;
use crate::ui::entry::link;
use crate::ui::host::{self, SavedAction, SavedFault, SavedLoan};
use crate::ui::message::{Key, key, msg};
use crate::ui::state::state;
use crate::ui::words::{day, t};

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

/// The form's loan under the name that was typed for it, or under today's date.
fn present_loan() -> SavedLoan {
    let form = state().form.get_untracked();
    let name = match form.text(LOAN_NAME).trim() {
        "" => untrack(|| t(msg!("saved.unnamed", date = day(form.today)))),
        name => name.to_owned(),
    };
    SavedLoan { name, link: link::write(&form) }
}

#[component]
pub fn SavedLoans() -> impl IntoView {
    let outcome = RwSignal::new(None);
    let act = move |action, done: Key, deleted| {
        let says = host::change_saved_loans(&action).map_or_else(explain, |()| done);
        outcome.try_set(Some(Outcome { says, deleted }));
        dom::announce();
    };
    let save = move |loan| act(SavedAction::Save { loan }, key!("saved.saved"), None);
    let export = move || act(SavedAction::Export, key!("saved.exported"), None);
    let import = move |files: Vec<ChosenFile>| {
        let text = encoding::decode(&files[0].bytes, encoding::windows_1252).unwrap_or_default();
        act(SavedAction::Import { text }, key!("saved.imported"), None)
    };
    let row = move |loan: SavedLoan| {
        let SavedLoan { name, link } = loan.clone();
        // Screen readers hear which loan a button is for.
        let named = |key: Key| view! { {t(key)}<span class="unseen">{format!(" {name}")}</span> };
        let open = named_button(named(key!("saved.open")), move || {
            state().open_saved(&link);
            dom::reveal("views");
        });
        let delete = named_button(named(key!("saved.delete")), move || {
            act(SavedAction::Delete { name: loan.name.clone() }, key!("saved.deleted"), Some(loan.clone()))
        });
        view! { <div class="saved"><p>{name}</p>{open}{delete}</div> }
    };
    let stored = move || {
        outcome.track();
        match host::saved_loans() {
            Ok(loans) => {
                let export = (!loans.is_empty()).then(|| view! { <Button says=key!("saved.export") action=export /> });
                (loans.into_iter().map(row).collect_view(), group("actions", export))
            }
            Err(fault) => (Vec::new(), notice(explain(fault).into())),
        }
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
