//! Which customers should an adviser call? A file of loans becomes a list that can be sorted.

mod columns;
mod complaints;
mod list;
mod settings;
mod valuation;
mod work;

use leptos::either::EitherOf4;
use leptos::prelude::*;

use crate::ui::components::button::{Button, FileButton};
use crate::ui::components::card::Card;
use crate::ui::components::obstacle::stopped;
use crate::ui::components::text::{aside, label};
use crate::ui::message::{key, msg};
use crate::ui::words::t;
use list::{Results, count, save};
use settings::Settings;
use work::{STAGE, Stage};

const EXAMPLE: &str = "id;customer;amount;rate_pct;paid_out;fixed_years;initial_pct\r\n\
    A-1;K-1;300000;4,05;01.12.2016;15;2\r\n\
    A-2;K-2;180000;1,4;15.03.2019;10;3\r\n";

pub fn book() -> impl IntoView {
    let stage = || STAGE.with(ArcRwSignal::get);
    let complaint = move || match stage()? {
        Stage::Failed(failure) => Some(complaints::about_file(&failure)),
        _ => None,
    };
    let outcome = move || match stage()? {
        Stage::Reading => Some(EitherOf4::A(aside(msg!("book.reading")))),
        Stage::Valuing { done, all } => Some(EitherOf4::B(progress(done, all))),
        Stage::Valued(book) => Some(EitherOf4::C(view! { <Results book /> })),
        Stage::Stopped => Some(EitherOf4::D(stopped(|| work::change(|_| {})))),
        Stage::Failed(_) => None,
    };
    view! {
        <Card title=key!("book.title")>
            <p>{label(key!("book.intro"))}</p>
            <div class="actions">
                <FileButton says=key!("book.open") accept=".csv,.tsv,.txt,.xlsx,text/*" take=|mut files| work::open(files.remove(0)) />
                <Button says=key!("book.example") action=|| save(key!("book.example_file"), EXAMPLE) />
            </div>
            {complaint}
            <Settings />
            {outcome}
        </Card>
    }
}

fn progress(done: usize, all: usize) -> impl IntoView {
    view! {
        <div class="query">
            <progress value=done max=all aria-label=t(key!("computing"))></progress>
            <div class="actions">
                {aside(msg!("book.progress", done = count(done), all = count(all)))}
                <Button says=key!("computing.stop") action=work::give_up />
            </div>
        </div>
    }
}
