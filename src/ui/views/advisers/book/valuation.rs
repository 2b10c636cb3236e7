//! Values a file of loans in slices, on as many workers as there are cores.

use std::cell::{Cell, RefCell};

use futures_util::future::try_join_all;

use crate::calendar::Day;
use crate::market::reader::decode;
use crate::question::book::{Answer, BookRequest, Entry};
use crate::question::values::Integer;
use crate::refusal::{Reason, Refusal};
use crate::ui::dom::ChosenFile;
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
    /// The rows that have figures, in the file's order.
    pub loans: Vec<Entry>,
    /// The rows that have an error in their place.
    pub refused: Vec<Entry>,
    pub unused_columns: Vec<String>,
    /// The table as `prepay book` writes it.
    pub csv: String,
}

/// The reason why a file was not valued.
#[derive(Clone)]
pub enum Failure {
    Refused(Refusal),
    WorkerDied,
}

/// Values every row. `report` is told how many rows are done and how many there are. Dropping the future stops the work.
pub async fn value(file: ChosenFile, as_of: Day, report: impl Fn(usize, usize)) -> Result<Book, Failure> {
    let text = decode(&file.bytes).map_err(|fault| Failure::Refused(Reason::from(fault).at("text")))?;
    let done = Cell::new(0);
    let rows = |count: usize| Some(Integer(count as u64));
    let value_slice = async |worker: &LoneWorker, skip, take| {
        let request = BookRequest { as_of: Some(as_of), text: text.clone(), skip: rows(skip), take: rows(take) };
        let slice = worker.ask(&request).await.ok_or(Failure::WorkerDied)?.map_err(Failure::Refused)?;
        done.set(done.get() + slice.entries.len());
        report(done.get(), slice.loans);
        Ok(slice)
    };

    let workers: Vec<_> = (0..host::worker_count()).map(|_| LoneWorker::new()).collect();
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

    let Answer { mut entries, mut csv, unused_columns, .. } = first;
    for (_, slice) in later {
        entries.extend(slice.entries);
        csv += &slice.csv;
    }
    let (loans, refused) = entries.into_iter().partition(|entry| entry.error.is_none());
    Ok(Book { file_name: file.name, as_of, loans, refused, unused_columns, csv })
}
