//! Values the rows of one loan, as the request that they amount to.

use super::columns::{ALLOWANCE_PCT, COUNTRY};
use super::dialect::Dialect;
use super::entry::{Basis, Entry};
use super::stated::Stated;
use crate::json::Json;
use crate::question::context::Context;
use crate::question::request::parts::{LoansSpec, Parts, part_path};
use crate::question::request::path;
use crate::question::request::right::PENALTY;
use crate::question::request::switch::SwitchSpec;
use crate::refusal::{Reason, Refusal};
use crate::spelling::Row;
use crate::valuation::{Precision, Request};

/// An entry for each row. A row that is refused leaves the loan, and the others are valued without it.
pub fn value(rows: &[Row], dialect: &Dialect, basis: Basis) -> Vec<Entry> {
    let (mut entries, mut parts) = (Vec::new(), Vec::new());
    for row in rows {
        match Stated::read(row, dialect, basis.as_of) {
            Ok(stated) => parts.push((row, stated)),
            Err(refusal) => entries.push(Entry::refused(row, dialect, refusal)),
        }
    }
    while let Some((first, _)) = parts.first() {
        let country = dialect.country(first);
        let request = request(&country, &parts.iter().map(|(_, stated)| stated).collect::<Vec<_>>());
        match figures(&request, basis) {
            Ok(figures) => {
                let count = Some(parts.len()).filter(|&count| count > 1);
                entries.extend(parts.into_iter().zip(figures).zip(1..).map(|(((row, stated), figures), number)| {
                    Entry {
                        country: Some(country.clone()),
                        assumed: stated.assumed,
                        part: count.and(Some(number)),
                        parts: count,
                        request: Some(request.clone()),
                        ..figures.of_row(row, dialect)
                    }
                }));
                break;
            }
            Err((index, refusal)) => entries.push(Entry::refused(parts.remove(index).0, dialect, refusal)),
        }
    }
    entries
}

/// The fields of a request that state this loan. The first part's allowance holds for each that has no other.
fn request(country: &str, parts: &[&Stated]) -> Json {
    let penalty = |part: &Stated| {
        part.allowance_pct.map(|pct| (PENALTY.to_owned(), Json::Object(vec![(ALLOWANCE_PCT.into(), pct.into())])))
    };
    let part = |part: &&Stated| {
        let own = penalty(part).filter(|_| part.allowance_pct != parts[0].allowance_pct);
        Json::Object(part.loan.entries().iter().cloned().chain(own).collect())
    };
    let loan = match parts {
        [only] => (path!(LoansSpec: loan).into(), only.loan.clone()),
        _ => (path!(LoansSpec: parts).into(), Json::List(parts.iter().map(part).collect())),
    };
    Json::Object([(COUNTRY.into(), country.into()), loan].into_iter().chain(penalty(parts[0])).collect())
}

/// The figures of each part, or the index of one that is refused.
fn figures(request: &Json, basis: Basis) -> Result<Vec<Entry>, (usize, Refusal)> {
    let Parts { requests, offers, .. } = resolve(request, basis).map_err(locate)?;
    let one = |(index, (mut part, offer)): (usize, (Request, _))| {
        part.setting.precision = Precision::Rough;
        Entry::figures(&part, offer).map_err(|refusal| (index, refusal))
    };
    requests.into_iter().zip(offers).enumerate().map(one).collect()
}

fn resolve(request: &Json, Basis { as_of, version, snapshot }: Basis) -> Result<Parts, Refusal> {
    let mut spec: SwitchSpec = request.read_strictly(&[])?;
    spec.loans.setting.as_of = Some(as_of);
    let parts = spec.resolve(&Context::of_version(version, snapshot).taking(PENALTY))?;
    if parts.setting().market.lacks_rate() {
        let message = "has no market rate; put a rate sheet for it into the snapshot";
        return Err(Reason::new("book_no_rate", message).at(COUNTRY));
    }
    Ok(parts)
}

/// The part that a refusal is about, or else the first, with the refusal as that of a loan by itself.
fn locate(mut refusal: Refusal) -> (usize, Refusal) {
    let index = refusal.field().split('.').nth(1).and_then(|index| index.parse().ok()).unwrap_or(0);
    refusal.details.field = refusal.field().replacen(&part_path(index), path!(LoansSpec: loan), 1);
    (index, refusal)
}
