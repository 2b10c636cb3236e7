//! Loans saved on the device. `www/js/saved.js` keeps them.

use std::rc::Rc;

use leptos::prelude::*;
use serde::Deserialize;

use crate::json::Json;
use crate::ui::components::input::Fields;
use crate::ui::entry::fields::LOAN_NAME;
use crate::ui::entry::link;
use crate::ui::host;
use crate::ui::positional::button::{Button, FileButton, named_button};
use crate::ui::positional::flow::{live, nothing};
use crate::ui::positional::text::{SmallPrint, group, label, notice, styled};
use crate::ui::positional::words::{day, t, tf};
use crate::ui::state::state;

#[derive(Clone, Deserialize)]
struct Saved {
    name: String,
    link: String,
}

#[component]
pub fn SavedLoans() -> impl IntoView {
    // The key of a sentence about the last action, and the loan that it deleted.
    let outcome = RwSignal::new((String::new(), None::<Saved>));
    let report = move |key: String, deleted| {
        outcome.try_set((key, deleted));
        host::announce();
    };
    let save = move || {
        let form = state().form.get_untracked();
        let name = Some(form.text(LOAN_NAME).trim().to_owned()).filter(|name| !name.is_empty());
        report(
            host::save_loan(
                &name.unwrap_or_else(|| untrack(|| tf("saved.unnamed", &[&day(form.today)]))),
                &link::write(&form),
            ),
            None,
        );
    };
    let row = move |loan: Saved| {
        let (name, opened) = (loan.name.clone(), loan.link.clone());
        let action = |key, action| {
            named_button(
                vec![t(key).into_any(), view! { <span class="unseen">{format!(" {name}")}</span> }.into_any()]
                    .into_any(),
                action,
            )
        };
        let open = action(
            "saved.open",
            Box::new(move || {
                state().open_saved(&opened);
                host::reveal("views");
            }),
        );
        let delete =
            action("saved.delete", Box::new(move || report(host::delete_loan(&loan.name), Some(loan.clone()))));
        group("saved", vec![styled("", name.clone().into_any()), open, delete])
    };
    let list = move || {
        outcome.track();
        let stored = host::list_loans();
        let Ok(loans) = Json::parse(&stored) else { return notice(&stored, &[]) };
        let loans: Vec<Saved> = loans.read().unwrap_or_default();
        let export = (!loans.is_empty())
            .then(|| named_button(label("saved.export"), Box::new(move || report(host::export_loans(), None))));
        loans.into_iter().map(row).chain([group("actions", Vec::from_iter(export))]).collect::<Vec<_>>().into_any()
    };
    let said = move || {
        let (key, deleted) = outcome.get();
        let undo = deleted.map(|loan| {
            named_button(label("saved.undo"), Box::new(move || report(host::save_loan(&loan.name, &loan.link), None)))
        });
        if key.is_empty() {
            nothing()
        } else {
            styled("aside inline-action outcome", vec![t(&key).into_any(), undo.into_any()].into_any())
        }
    };
    let import = Rc::new(move |files: Vec<Vec<u8>>| report(host::import_loans(&files.concat()), None));
    view! {
        <Fields of=&[LOAN_NAME] />
        <div class="actions"><Button says="saved.save" action=save /><FileButton says="saved.import" take=import /></div>
        {live(said)}
        {live(list)}
        <SmallPrint says="saved.advice" />
    }
}
