//! What a question is, and what it has at hand while its request is read.

use std::cell::{Cell, RefCell};

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::job::Prepared;
use super::values;
use super::version::{Defaults, defaults};
use crate::calendar::Day;
use crate::json::{Json, is_within};
use crate::market::{Market, Snapshot};
use crate::refusal::{At, Refusal};

pub const QUESTION: &str = "question";
pub const VERSION: &str = "version";

/// A request's type. Its fields are all that the request holds beside `question`, `version` and `id`.
pub trait Question: Named + Serialize + DeserializeOwned + JsonSchema + 'static {
    type Answer: Serialize + DeserializeOwned + JsonSchema + Send + Sync + 'static;

    /// Whether its answers depend on market data.
    const USES_MARKET: bool = true;

    /// Checks what the fields say together, and sets up the work.
    fn prepare(&self, context: &Context) -> Prepared<Self::Answer>;
}

/// A question's name. Only the table of questions implements this, so a question that is missing there does not
/// compile.
#[diagnostic::on_unimplemented(message = "`{Self}` needs its line in a table of src/question/table.rs")]
pub trait Named {
    /// The `question` of its requests.
    const NAME: &str;
}

pub struct Context<'a> {
    pub snapshot: &'a Snapshot,
    pub defaults: Defaults,
    request: &'a Json,
    /// The keys that the question takes.
    keys: Vec<String>,
    /// The paths of the fields that are given and have no bearing on the answer.
    ignored: RefCell<Vec<String>>,
    /// Whether the market rate is stale, once a market has been looked up.
    is_stale: Cell<Option<bool>>,
}

impl<'a> Context<'a> {
    pub fn new(request: &'a Json, keys: Vec<String>, snapshot: &'a Snapshot) -> Result<Self, Refusal> {
        let defaults = defaults(request.at(VERSION).read_strictly(&[]).at(VERSION)?);
        Ok(Self { snapshot, defaults, request, keys, ignored: RefCell::default(), is_stale: Cell::default() })
    }

    /// A context without a request, for a setting that the program itself describes.
    pub fn of_version(version: u64, snapshot: &'a Snapshot) -> Self {
        let defaults = defaults(Some(values::Integer(version)));
        Self {
            snapshot,
            defaults,
            request: &Json::Null,
            keys: Vec::new(),
            ignored: RefCell::default(),
            is_stale: Cell::default(),
        }
    }

    /// Lets a context without a request take this key, so that a part of the loan may have it too.
    pub fn taking(mut self, key: &str) -> Self {
        self.keys.push(key.into());
        self
    }

    /// Notes the market that the answer rests on.
    pub fn rests_on(&self, market: &Market) {
        self.is_stale.set(Some(market.is_stale()));
    }

    pub fn is_stale(&self) -> Option<bool> {
        self.is_stale.get()
    }

    pub fn takes(&self, key: &str) -> bool {
        self.keys.iter().any(|known| known == key)
    }

    /// Notes which of these fields are given although the question has no use for them.
    pub fn ignore(&self, paths: &[&str]) {
        let parts = self.request.at("parts").items().len();
        for &path in paths {
            // What holds for the loan and its right holds for each part's.
            let own = path.strip_prefix("loan.").or((path.starts_with("right") || path == "averaging").then_some(path));
            let in_parts = own.into_iter().flat_map(|own| (0..parts).map(move |index| format!("parts.{index}.{own}")));
            in_parts.chain([path.into()]).for_each(|path| self.note(path));
        }
    }

    /// Notes which of these fields of the object at `key` are given although the question has no use for them.
    pub fn ignore_under(&self, key: &str, paths: &[&str]) {
        paths.iter().for_each(|path| self.ignore(&[&format!("{key}.{path}")]));
    }

    pub fn ignore_in_loan(&self, paths: &[&str]) {
        self.ignore_under("loan", paths);
    }

    /// Notes those entries of a loan's list whose date lies after this day.
    pub fn ignore_in_loan_after(&self, list: &str, last: Day) {
        let parts = (0..self.request.at("parts").items().len()).map(|index| format!("parts.{index}"));
        for path in parts.chain(["loan".into()]).map(|loan| format!("{loan}.{list}")) {
            for (index, entry) in self.request.at(&path).items().iter().enumerate() {
                if entry.at("date").text().and_then(Day::parse).is_some_and(|day| day > last) {
                    self.note(format!("{path}.{index}"));
                }
            }
        }
    }

    /// Notes a path as ignored. An object that is ignored whole stands for all its fields.
    fn note(&self, path: String) {
        let mut ignored = self.ignored.borrow_mut();
        if self.request.at(&path).is_given() && !ignored.iter().any(|known| is_within(&path, known)) {
            ignored.retain(|known| !is_within(known, &path));
            ignored.push(path);
        }
    }

    /// Takes back [`ignore`](Self::ignore) for fields that turn out to be used after all.
    pub fn uses(&self, paths: &[&str]) {
        self.ignored.borrow_mut().retain(|known| !paths.contains(&known.as_str()));
    }

    pub fn into_ignored(self) -> Vec<String> {
        self.ignored.into_inner()
    }
}
