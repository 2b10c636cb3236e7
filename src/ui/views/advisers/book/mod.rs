//! Which customers should an adviser call? A file of loans becomes a list that can be sorted.

mod columns;
mod valuation;

use std::cell::Cell;
use std::sync::Arc;

use futures_util::future::{AbortHandle, abortable};
use leptos::either::EitherOf4;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::calendar::Day;
use crate::question::book::Entry;
use crate::refusal::Refusal;
use crate::spelling::read_number;
use crate::ui::components::button::{Button, FileButton};
use crate::ui::components::card::Card;
use crate::ui::components::table::{SortHeading, Sorting, Table, row};
use crate::ui::components::text::{aside, label};
use crate::ui::dom::ChosenFile;
use crate::ui::field_words::explain;
use crate::ui::host::{self, Download};
use crate::ui::message::{Key, key, msg};
use crate::ui::words::{day, number, t};
use columns::{Column, sorted};
use valuation::{Book, Failure};

const FIRST_ROWS_SHOWN: usize = 100;
const EXAMPLE: &str = "id;amount;rate_pct;paid_out;fixed_years;initial_pct\r\n\
    A-1;300000;4,05;01.12.2016;15;2\r\n\
    A-2;180000;1,4;15.03.2019;10;3\r\n";

/// The stage that the work on the chosen file has reached.
#[derive(Clone)]
enum Stage {
    Reading,
    Valuing { done: usize, all: usize },
    Valued(Arc<Book>),
    Failed(Failure),
}

// These outlast the view, so that the work goes on and the list is still there after a look at another view.
thread_local! {
    static STAGE: ArcRwSignal<Option<Stage>> = ArcRwSignal::default();
    static SORTING: ArcRwSignal<Sorting<Column>> = ArcRwSignal::new(Column::Advice.usual_sorting());
    static ROWS_SHOWN: ArcRwSignal<usize> = ArcRwSignal::new(FIRST_ROWS_SHOWN);
    static VALUATION: Cell<Option<AbortHandle>> = const { Cell::new(None) };
}

pub fn book() -> impl IntoView {
    let stage = || {
        STAGE.with(ArcRwSignal::get).map(|stage| match stage {
            Stage::Reading => EitherOf4::A(aside(msg!("book.reading"))),
            Stage::Valuing { done, all } => EitherOf4::B(progress(done, all)),
            Stage::Valued(book) => EitherOf4::C(view! { <Results book /> }),
            Stage::Failed(failure) => EitherOf4::D(complaint(&failure)),
        })
    };
    view! {
        <Card title=key!("book.title")>
            <p>{label(key!("book.intro"))}</p>
            <div class="actions">
                <FileButton says=key!("book.open") accept=".csv,.tsv,.txt,text/*" take=|mut files| open(files.remove(0)) />
                <Button says=key!("book.example") action=|| save(key!("book.example_file"), EXAMPLE) />
            </div>
            {stage}
        </Card>
    }
}

/// Starts to value a file, in place of any earlier one.
fn open(file: ChosenFile) {
    let enter = |stage| STAGE.with(|signal| signal.set(Some(stage)));
    let (work, handle) = abortable(async move {
        let outcome = valuation::value(file, Day::today(), |done, all| enter(Stage::Valuing { done, all })).await;
        enter(outcome.map(Arc::new).map_or_else(Stage::Failed, Stage::Valued));
    });
    if let Some(earlier) = VALUATION.replace(Some(handle)) {
        earlier.abort();
    }
    enter(Stage::Reading);
    ROWS_SHOWN.with(|rows| rows.set(FIRST_ROWS_SHOWN));
    spawn_local(async { _ = work.await });
}

/// Saves a table with a byte order mark, by which a spreadsheet knows it for UTF-8.
fn save(file_name: Key, csv: &str) {
    host::download(&Download { file_name: &t(file_name), media_type: "text/csv", text: &format!("\u{feff}{csv}") });
}

fn count(count: usize) -> String {
    number(count as f64, 0)
}

fn progress(done: usize, all: usize) -> impl IntoView {
    view! {
        <div class="query">
            <progress value=done max=all aria-label=t(key!("computing"))></progress>
            {aside(msg!("book.progress", done = count(done), all = count(all)))}
        </div>
    }
}

fn complaint(failure: &Failure) -> impl IntoView + use<> {
    let reason = match failure {
        Failure::Refused(refusal) => reason(refusal),
        Failure::WorkerDied => t(key!("book.stopped")),
    };
    view! { <p class="complaint" role="alert">{t(msg!("book.refused", reason))}</p> }
}

/// A refusal in words that fit a file's cell, where the usual ones speak of the form or in its currency.
fn reason(refusal: &Refusal) -> String {
    let value = refusal.details.values.first().map_or("", String::as_str);
    t(match (refusal.details.code.as_str(), read_number(value, '.')) {
        ("missing", _) => msg!("book.refusal.missing"),
        ("one_of", _) => msg!("book.refusal.one_of", columns = value),
        ("shape", _) => msg!("book.refusal.shape"),
        ("unknown", _) => msg!("book.refusal.unknown"),
        ("below_interest", Some(interest)) => msg!("refusal.below_interest", interest = number(interest, 2)),
        _ => return explain(refusal),
    })
}

#[component]
fn Results(book: Arc<Book>) -> impl IntoView {
    let book = StoredValue::new(book);
    let sorting = RwSignal::from(SORTING.with(Clone::clone));
    let shown = RwSignal::from(ROWS_SHOWN.with(Clone::clone));
    let (loans, refused) = book.with_value(|book| (book.loans.len(), book.refused.len()));

    let heading =
        move |column: Column| view! { <SortHeading says=column.heading() first=column.usual_sorting() sorting /> };
    let rows = move || {
        let cells = |loan| row(Column::ALL.map(|column| column.cell(loan)).into());
        sorted(&book.get_value().loans, sorting.get()).into_iter().take(shown.get()).map(cells).collect_view()
    };
    let errors = move || book.get_value().refused.iter().take(shown.get()).filter_map(error).collect_view();
    view! {
        <p class="rule" role="status">{move || totals(&book.get_value().loans)}</p>
        <Show when=move || refused != 0>
            <details class="notice book-errors">
                <summary>{move || t(msg!("book.errors", count = count(refused)))}</summary>
                <ul>{errors}</ul>
            </details>
        </Show>
        <Show when=move || loans != 0>
            <div class="book"><Table name=Signal::derive(|| t(key!("topic.book"))) head=Column::ALL.map(heading)>{rows}</Table></div>
        </Show>
        <div class="actions">
            <Show when=move || shown.get() < loans.max(refused)>
                <Button says=key!("book.more") action=move || shown.update(|rows| *rows *= 4) />
            </Show>
            <Button says=key!("book.save") action=move || save(key!("book.file"), &book.get_value().csv) />
        </div>
        <p class="aside">{move || basis(&book.get_value())}</p>
    }
}

fn totals(loans: &[Entry]) -> String {
    let due = loans.iter().filter(|loan| loan.verdict.is_some_and(|verdict| verdict.is_due())).count();
    let value = number(loans.iter().filter_map(|loan| loan.value).sum(), 0);
    let totals = t(msg!("book.totals", count = count(loans.len()), due = count(due), value));
    match loans.iter().filter(|loan| loan.is_stale == Some(true)).count() {
        0 => totals,
        stale => format!("{totals} {}", t(msg!("book.stale", count = count(stale)))),
    }
}

/// Says which line was refused, in which column and why.
fn error(Entry { line, id, error, .. }: &Entry) -> Option<impl IntoView + use<>> {
    let refusal = error.as_ref()?;
    let column = if refusal.field() == "row" { String::new() } else { format!(", {}", refusal.field()) };
    let id = if id.is_empty() { String::new() } else { format!(" ({id})") };
    Some(view! { <li>{t(msg!("book.row", line, id, column, reason = reason(refusal)))}</li> })
}

/// Says what the figures rest on, and which columns had no part in them.
fn basis(book: &Book) -> String {
    let basis = t(msg!("book.basis", file = book.file_name, date = day(book.as_of)));
    match &book.unused_columns[..] {
        [] => basis,
        unused => format!("{basis} {}", t(msg!("book.unused", columns = unused.join(", ")))),
    }
}
