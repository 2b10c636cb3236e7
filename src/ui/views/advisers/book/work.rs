//! The chosen file, what the user has said of it, and the work on it. All of it outlasts the view, so that the work
//! goes on and the list is still there after a look at a loan.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use futures_util::future::{AbortHandle, abortable};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::valuation::{self, Book, Failure};
use crate::market::reader::Unreadable;
use crate::question::book::{BookRequest, Taken};
use crate::refusal::Reason;
use crate::spelling::encoding::{decode, is_archive, windows_1252};
use crate::ui::dom::ChosenFile;
use crate::ui::state::state;

const FIRST_ROWS_SHOWN: usize = 100;
/// The name of the disclosure that holds the columns.
pub const COLUMNS_ID: &str = "book.columns";

/// The stage that the work on the chosen file has reached.
#[derive(Clone)]
pub enum Stage {
    Reading,
    Valuing { done: usize, all: usize },
    Valued(Arc<Book>),
    Stopped,
    Failed(Failure),
}

thread_local! {
    pub static STAGE: ArcRwSignal<Option<Stage>> = ArcRwSignal::default();
    /// The file's text, with the user's choices.
    pub static REQUEST: ArcRwSignal<BookRequest> = ArcRwSignal::default();
    pub static COLUMNS: ArcRwSignal<Vec<Taken>> = ArcRwSignal::default();
    pub static ROWS_SHOWN: ArcRwSignal<usize> = ArcRwSignal::new(FIRST_ROWS_SHOWN);
    static FILE_NAME: RefCell<String> = RefCell::default();
    static VALUATION: Cell<Option<AbortHandle>> = const { Cell::new(None) };
}

fn enter(stage: Stage) {
    STAGE.with(|signal| signal.set(Some(stage)));
}

fn stop() {
    if let Some(earlier) = VALUATION.take() {
        earlier.abort();
    }
}

/// Stops the work at the user's wish.
pub fn give_up() {
    stop();
    enter(Stage::Stopped);
}

/// Starts to value a file, in place of any earlier one.
pub fn open(ChosenFile { name, bytes }: ChosenFile) {
    stop();
    COLUMNS.with(|columns| columns.set(Vec::new()));
    FILE_NAME.set(name);
    match decode(&bytes, windows_1252) {
        _ if is_archive(&bytes) => enter(Stage::Failed(Failure::Workbook)),
        None => enter(Stage::Failed(Failure::Refused(Reason::from(Unreadable::NotText).at("text")))),
        Some(text) => change(|request| *request = BookRequest { text, ..BookRequest::default() }),
    }
}

/// Values the file afresh, after a change to what is asked.
pub fn change(edit: impl FnOnce(&mut BookRequest)) {
    stop();
    REQUEST.with(|request| request.update(edit));
    let (name, request) = (FILE_NAME.with_borrow(Clone::clone), REQUEST.with(ArcRwSignal::get_untracked));
    let (work, handle) = abortable(async move {
        let show = |taken| COLUMNS.with(|columns| columns.set(taken));
        let outcome = valuation::value(name, request, show, |done, all| enter(Stage::Valuing { done, all })).await;
        if outcome.as_ref().is_err_and(Failure::is_about_columns) {
            state().set_open(COLUMNS_ID, true);
        }
        enter(outcome.map(Arc::new).map_or_else(Stage::Failed, Stage::Valued));
    });
    VALUATION.set(Some(handle));
    enter(Stage::Reading);
    ROWS_SHOWN.with(|rows| rows.set(FIRST_ROWS_SHOWN));
    spawn_local(async { _ = work.await });
}
