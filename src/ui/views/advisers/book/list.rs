//! The valued file: whom to call, what was assumed, and the table to save.

use std::sync::Arc;

use leptos::either::Either;
use leptos::prelude::*;

use super::columns::{Column, next_step, sorted};
use super::complaints::about_row;
use super::valuation::Book;
use super::work::ROWS_SHOWN;
use crate::question::book::{Assumed, Call, Entry};
use crate::ui::components::button::Button;
use crate::ui::components::table::{SortHeading, Sorting, Table};
use crate::ui::components::text::{aside, notice, rich};
use crate::ui::entry::{fields, loan_link};
use crate::ui::field_words::option_name;
use crate::ui::host::{self, Download};
use crate::ui::message::{Key, key, msg};
use crate::ui::state::state;
use crate::ui::words::{day, number, short_day, t};

thread_local!(static SORTING: ArcRwSignal<Sorting<Column>> = ArcRwSignal::new(Column::Advice.usual_sorting()));

/// Saves a table with a byte order mark, by which a spreadsheet knows it for UTF-8.
pub fn save(file_name: Key, csv: &str) {
    host::download(&Download { file_name: &t(file_name), media_type: "text/csv", text: &format!("\u{feff}{csv}") });
}

pub fn count(count: usize) -> String {
    number(count as f64, 0)
}

#[component]
pub fn Results(book: Arc<Book>) -> impl IntoView {
    let (loans, all) = (book.loans().count(), book.entries.len());
    let book = StoredValue::new(book);
    let sorting = RwSignal::from(SORTING.with(Clone::clone));
    let shown = RwSignal::from(ROWS_SHOWN.with(Clone::clone));

    let head = move || {
        let ours =
            |column: Column| view! { <SortHeading says=column.heading() first=column.usual_sorting() sorting /> };
        let book = book.get_value();
        let own = |heading| view! { <th scope="col" class="own">{heading}</th> };
        (Column::ALL.map(ours), beside_customer(&book, &book.layout.own_columns).map(own).collect_view())
    };
    let rows = move || {
        let book = book.get_value();
        sorted(book.loans(), sorting.get()).into_iter().take(shown.get()).map(|loan| row(&book, loan)).collect_view()
    };
    let errors = move || book.get_value().entries.iter().filter_map(about_row).take(shown.get()).collect_view();
    view! {
        <p class="rule" role="status">{move || totals(&book.get_value())}</p>
        {move || assumed_country(&book.get_value())}
        <Show when=move || loans != all>
            <details class="notice book-errors">
                <summary>{move || t(msg!("book.errors", count = count(all - loans)))}</summary>
                <ul>{errors}</ul>
            </details>
        </Show>
        <Show when=move || loans != 0>
            <div class="book"><Table name=Signal::derive(|| t(key!("topic.book"))) head=head()>{rows}</Table></div>
        </Show>
        <div class="actions">
            <Show when=move || shown.get() < loans.max(all - loans)>
                <Button says=key!("book.more") action=move || shown.update(|rows| *rows *= 4) />
            </Show>
            <Button says=key!("book.save") action=move || save(key!("book.file"), &csv(&book.get_value())) />
        </div>
        {move || basis(&book.get_value())}
    }
}

/// The user's own cells, but for the customer, who stands with the loan's number.
fn beside_customer(book: &Book, cells: &[String]) -> impl Iterator<Item = String> {
    cells.iter().enumerate().filter(|(index, _)| Some(*index) != book.customer).map(|(_, cell)| cell.clone())
}

/// The address that opens a row's loan. A portal's frame has none.
fn link(book: &Book, loan: &Entry) -> Option<String> {
    let request = loan.request.as_ref().filter(|_| !state().is_embedded())?;
    Some(loan_link::to_loan(&host::address(), request, book.as_of))
}

fn row(book: &Book, loan: &Entry) -> impl IntoView + use<> {
    let small = |text: String| view! { <small>{text}</small> };
    let id = if loan.id.is_empty() { loan.line.to_string() } else { loan.id.clone() };
    let name = match link(book, loan) {
        Some(address) => Either::Left(view! { <a href=address>{id}</a> }),
        None => Either::Right(id),
    };
    let customer = book.customer.and_then(|index| loan.own.get(index).cloned());
    let part = loan.part.zip(loan.parts).map(|(part, parts)| t(msg!("book.part", part, parts)));
    let (class, call) = match loan.call {
        Some(Call::Now) => ("now", Some(t(key!("book.call.now")))),
        Some(Call::Soon) => ("soon", Some(t(key!("book.call.soon")))),
        Some(Call::Later) | None => ("", None),
    };
    let [_, advice, step, figures @ ..] = Column::ALL.map(|column| column.cell(loan));
    view! {
        <tr>
            <th scope="row">{name}{customer.map(small)}{part.map(small)}</th>
            <td class="words">{advice}{call.map(|call| view! { <small class=format!("call {class}")>{call}</small> })}</td>
            <td class="words">{step}{next_step(loan).map(|step| small(short_day(step.date)))}</td>
            {figures.map(|figure| view! { <td>{figure}</td> })}
            {beside_customer(book, &loan.own).map(|cell| view! { <td class="own">{cell}</td> }).collect_view()}
        </tr>
    }
}

/// The table as `prepay book --page` writes it.
fn csv(book: &Book) -> String {
    let lines = book.entries.iter().map(|entry| book.layout.line(entry, link(book, entry), None));
    [book.layout.headings(None)].into_iter().chain(lines).map(|line| line + "\r\n").collect()
}

fn totals(book: &Book) -> impl IntoView + use<> {
    let [due, soon] =
        [Call::Now, Call::Soon].map(|call| count(book.loans().filter(|loan| loan.call == Some(call)).count()));
    let value = number(book.loans().filter_map(|loan| loan.value).fold(0.0, |sum, value| sum + value), 0);
    let stale = book.loans().filter(|loan| loan.is_stale == Some(true)).count();
    let stale = (stale > 0).then(|| format!(" {}", t(msg!("book.stale", count = count(stale)))));
    (rich(msg!("book.totals", count = count(book.loans().count()), due, soon, value)), stale)
}

fn assuming(book: &Book, what: Assumed) -> impl Iterator<Item = &Entry> {
    book.loans().filter(move |loan| loan.assumed.contains(&what))
}

fn assumed_country(book: &Book) -> Option<AnyView> {
    let country = option_name(fields::COUNTRY, assuming(book, Assumed::Country).next()?.country.as_ref()?);
    Some(notice(msg!("book.assumed.country", count = count(assuming(book, Assumed::Country).count()), country)))
}

/// Says what the figures rest on.
fn basis(book: &Book) -> Vec<AnyView> {
    let [amounts, days, renewals] =
        [Assumed::Amount, Assumed::BalanceOn, Assumed::Agreed].map(|what| assuming(book, what).count());
    let notes = [
        (amounts > 0).then(|| msg!("book.assumed.amount", count = count(amounts))),
        (renewals > 0).then(|| msg!("book.assumed.agreed", count = count(renewals))),
        (days > 0).then(|| msg!("book.assumed.balance_on", count = count(days))),
        Some(msg!("book.basis", file = book.file_name, date = day(book.as_of))),
    ];
    notes.into_iter().flatten().map(aside).collect()
}
