//! Values a file of loans in slices, on as many workers as there are cores.

use std::cell::{Cell, RefCell};

use futures_util::future::try_join_all;

use crate::calendar::Day;
use crate::question::book::columns::CUSTOMER;
use crate::question::book::{Answer, BookRequest, Entry, Layout, Taken};
use crate::question::values::Integer;
use crate::refusal::Refusal;
use crate::ui::host;
use crate::ui::lone_worker::LoneWorker;

/// The first slice is small, so that the number of loans is known soon.
const FIRST_ROWS: usize = 50;
/// Each slice reads the whole file again, so the slices must not be too many.
const ROWS: usize = 400;

/// A file whose rows have all been valued or refused.
pub struct Book {
    pub file_name: String,
    pub as_of: Day,
    /// All rows, in the file's order.
    pub entries: Vec<Entry>,
    pub layout: Layout,
    /// The index of the customer among the user's own columns.
    pub customer: Option<usize>,
}

impl Book {
    /// The rows that have figures.
    pub fn loans(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.error.is_none())
    }
}

/// The reason why a file was not valued.
#[derive(Clone)]
pub enum Failure {
    Refused(Refusal),
    Workbook,
    WorkerDied,
}

impl Failure {
    /// Whether choosing what the columns hold can mend it.
    pub fn is_about_columns(&self) -> bool {
        let codes = ["book_column_twice", "book_meanings", "book_no_column", "book_no_header", "book_two_columns"];
        matches!(self, Self::Refused(refusal) if codes.contains(&refusal.details.code.as_str()))
    }
}

/// Values every row. `show` is told how the columns are taken, even of a file that is then refused for them. `report`
/// is told how many rows are done and how many there are. Dropping the future stops the work.
pub async fn value(
    file_name: String,
    request: BookRequest,
    show: impl FnOnce(Vec<Taken>),
    report: impl Fn(usize, usize),
) -> Result<Book, Failure> {
    let as_of = Day::today();
    let ask = async |worker: &LoneWorker, request| {
        worker.ask::<BookRequest>(&request).await.ok_or(Failure::WorkerDied)?.map_err(Failure::Refused)
    };
    let done = Cell::new(0);
    let rows = |count: usize| Some(Integer(count as u64));
    let value_slice = async |worker: &LoneWorker, skip, take| {
        let request = BookRequest { as_of: Some(as_of), skip: rows(skip), take: rows(take), ..request.clone() };
        let slice = ask(worker, request).await?;
        done.set(done.get() + slice.entries.len());
        report(done.get(), slice.loans);
        Ok(slice)
    };

    let workers: Vec<_> = (0..host::worker_count()).map(|_| LoneWorker::new()).collect();
    show(ask(&workers[0], BookRequest { columns_only: Some(true), ..request.clone() }).await?.columns);
    let first = value_slice(&workers[0], 0, FIRST_ROWS).await?;
    let starts = RefCell::new((FIRST_ROWS..first.loans).step_by(ROWS));
    let next_start = || starts.borrow_mut().next();
    let work = async |worker| {
        let mut slices = Vec::new();
        while let Some(skip) = next_start() {
            slices.push((skip, value_slice(worker, skip, ROWS).await?));
        }
        Ok(slices)
    };
    let mut later: Vec<_> = try_join_all(workers.iter().map(work)).await?.into_iter().flatten().collect();
    later.sort_by_key(|&(skip, _)| skip);

    let Answer { mut entries, layout, columns, .. } = first;
    entries.extend(later.into_iter().flat_map(|(_, slice)| slice.entries));
    let customer = columns.iter().find(|column| column.field.as_deref() == Some(CUSTOMER));
    let customer = customer.and_then(|column| layout.own_columns.iter().position(|heading| *heading == column.heading));
    Ok(Book { file_name, as_of, entries, layout, customer })
}
