//! What differs between the site, the single file and a portal's frame. `www/js/host.js` provides it.

use js_sys::Object;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::{Serializer, from_value};
use wasm_bindgen::prelude::*;

use crate::advice::verdict::Kind;
use crate::calendar::Day;
use crate::ui::entry::Field;

#[wasm_bindgen(js_namespace = prepayHost)]
extern "C" {
    /// The language whose words are loaded.
    pub fn language() -> String;
    pub fn words() -> Object;
    /// Loads another language, then calls `done`.
    #[wasm_bindgen(js_name = switchLanguage)]
    pub fn switch_language(code: &str, done: JsValue);

    /// The link's fragment, without its `#`.
    pub fn fragment() -> String;
    #[wasm_bindgen(js_name = setFragment)]
    pub fn set_fragment(fragment: &str);
    /// Sets the link's fragment as a new entry in the browser's history.
    #[wasm_bindgen(js_name = pushFragment)]
    pub fn push_fragment(fragment: &str);
    /// Sets the fragment of another loan as a new entry, from which the way back leads to the earlier loan.
    #[wasm_bindgen(js_name = pushLoan)]
    pub fn push_loan(fragment: &str);
    /// Calls `listener` when the browser has gone back or forward between such entries.
    #[wasm_bindgen(js_name = onStep)]
    pub fn on_step(listener: JsValue);
    /// The page's address, without a fragment.
    pub fn address() -> String;
    /// Calls `listener` when there is another link, or the embedding page has changed a setting.
    #[wasm_bindgen(js_name = onChange)]
    pub fn on_change(listener: JsValue);
    /// The value of `mode` (`site`, `file` or `embed`), the browser's `region`, or an attribute of the embedding element. It may be empty.
    pub fn setting(name: &str) -> String;

    #[wasm_bindgen(js_name = result)]
    fn post_result(request: JsValue, answer: JsValue, examples: JsValue);
    #[wasm_bindgen(js_name = problem)]
    fn post_problem(problem: JsValue);
    #[wasm_bindgen(js_name = download)]
    fn post_download(file: JsValue);

    #[wasm_bindgen(js_name = listLoans)]
    fn list_loans() -> JsValue;
    #[wasm_bindgen(js_name = changeLoans)]
    fn post_change(change: JsValue) -> JsValue;
    #[wasm_bindgen(js_name = noteLook)]
    fn post_look(link: &str, look: JsValue) -> JsValue;

    #[wasm_bindgen(js_name = workerCount)]
    pub fn worker_count() -> usize;
    /// Starts a worker. `listener` gets each reply, and nothing if the worker dies.
    pub fn spawn(listener: &Closure<dyn Fn(JsValue)>) -> HostWorker;
    /// Loads the workers' complete program, and tells `done` whether that worked.
    #[wasm_bindgen(js_name = completeWorkers)]
    pub fn complete_workers(done: JsValue);
    /// Calls `listener` if the site's market data cannot be used.
    #[wasm_bindgen(js_name = onDataFallback)]
    pub fn on_data_fallback(listener: JsValue);
}

#[wasm_bindgen]
extern "C" {
    pub type HostWorker;
    #[wasm_bindgen(method)]
    pub fn send(this: &HostWorker, order: JsValue);
    #[wasm_bindgen(method)]
    pub fn stop(this: &HostWorker);
}

/// A value as plain JavaScript objects, with `null` for what is absent.
pub fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&Serializer::json_compatible()).unwrap_or(JsValue::NULL)
}

/// Passes on a view's finished main result, with the fields in its request that still hold examples.
pub fn report_result(request: &impl Serialize, answer: &impl Serialize, examples: &[&Field]) {
    post_result(to_js(request), to_js(answer), to_js(&Vec::from_iter(examples.iter().map(|field| field.key))));
}

/// Why a view has no result. It is the detail of the embed's `failure` event.
#[derive(Serialize)]
pub struct Problem<'a> {
    pub kind: ProblemKind,
    /// The key of the form's field that is invalid, or the path of the request's field that was refused.
    pub field: &'a str,
    pub message: String,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub enum ProblemKind {
    Invalid,
    Refused,
    Failed,
}

pub fn report_problem(problem: &Problem) {
    post_problem(to_js(problem));
}

/// A text that is saved as a file on the device.
#[derive(Serialize)]
pub struct Download<'a> {
    pub file_name: &'a str,
    pub media_type: &'a str,
    pub text: &'a str,
}

pub fn download(file: &Download) {
    post_download(to_js(file));
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SavedLoan {
    pub name: String,
    /// The fragment of the loan's link.
    pub link: String,
}

/// What the user can do with the loans that `www/js/saved.js` keeps on the device.
#[derive(Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum SavedAction {
    Save {
        loan: SavedLoan,
    },
    /// Puts a loan in the place of the one with its name.
    Replace {
        loan: SavedLoan,
    },
    Delete {
        name: String,
    },
    Import {
        text: String,
    },
    Export,
}

/// Why the saved loans, or a file of them, cannot be used.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SavedFault {
    Blocked,
    StoreDamaged,
    StoreNewer,
    FileDamaged,
    FileNewer,
}

pub fn saved_loans() -> Result<Vec<SavedLoan>, SavedFault> {
    from_value(list_loans()).unwrap_or(Err(SavedFault::Blocked))
}

pub fn change_saved_loans(action: &SavedAction) -> Result<(), SavedFault> {
    from_value(post_change(to_js(action))).unwrap_or(Err(SavedFault::Blocked))
}

/// How a saved loan stood on a day on which the user looked at it.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Look {
    pub on: Day,
    pub rate_pct: Option<f64>,
    pub target_pct: Option<f64>,
    pub advice: Kind,
}

/// Stores today's look at a saved loan, and gives the last one from an earlier day.
pub fn note_look(link: &str, look: Look) -> Option<Look> {
    from_value(post_look(link, to_js(&look))).ok()
}

/// A function that JavaScript keeps for as long as it likes.
pub fn callback(function: impl Fn() + 'static) -> JsValue {
    Closure::<dyn Fn()>::new(function).into_js_value()
}
