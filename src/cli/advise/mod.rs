//! `prepay advise`: a loan as flags, and what the page would say of it as a few lines.

mod flags;
mod report;

pub use flags::Flags;

use super::common::{Failure, print};
use crate::market::Snapshot;
use crate::question::{self, Question};
use crate::ui::entry::{Ask, Form, requests};
use crate::ui::words::in_country;
use report::Advice;

pub const EXAMPLE: &str =
    "The loan's figures and dates are read as on the page, so 300.000, 4,05 and \"Dec 2026\" work too:
  prepay advise --amount 300000 --rate 4.05 --paid-out 2026-12-01 --fix 15 --initial 2";

pub fn advise(flags: &Flags, snapshot: &Snapshot) -> Result<(), Failure> {
    let form = flags.form();
    let advice = in_country(form.country(), || -> Result<_, Failure> {
        let request = requests::value(&form, None);
        flags.check(&request)?;
        let value = ask(request, &form, snapshot)?.total;
        // As on the page, an offer for a loan whose fix is ending is one for the follow-on loan.
        let is_ending = value.verdict.kind.is_about_fix_end();
        let margin_pct = value.margin_for_follow_on(true);
        let follow_on =
            is_ending.then(|| ask(requests::follow_on(&form, true, margin_pct), &form, snapshot)).transpose()?;
        Ok(Advice { form: &form, value, follow_on: follow_on.map(|whole| whole.total.figures) }.text())
    })?;
    Ok(print(&advice)?)
}

fn ask<Q: Question>(ask: Ask<Q>, form: &Form, snapshot: &Snapshot) -> Result<Q::Answer, Failure> {
    let ask = ask.written();
    let Some(request) = &ask.request else { return Err(flags::complain(&ask, ask.refusal.as_ref(), form)) };
    let answer = question::answer(request, snapshot).map_err(|refusal| flags::complain(&ask, Some(&refusal), form))?;
    Ok(serde_json::from_str(&answer).map_err(std::io::Error::from)?)
}
