//! `prepay data fetch`.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use clap::value_parser;
use serde_json::{Value, json};

use super::common::Failure;
use super::download::Client;
use super::draft::{Draft, Force};
use crate::market::publishers::{Code, Publication, ecb_key};
use crate::market::reader::Column;
use crate::refusal::Reason;

const ECB: &str = "https://data-api.ecb.europa.eu";
const BUNDESBANK: &str = "https://api.statistiken.bundesbank.de";
const FREDDIE_MAC: &str = "https://www.freddiemac.com";
const SVENSSON_PARAMETERS: [&str; 6] = ["B0", "B1", "B2", "B3", "T1", "T2"];

#[derive(clap::Args)]
pub struct Arguments {
    /// Ask this server instead of the publishers', under the same paths
    #[arg(long, value_name = "URL")]
    mirror: Option<String>,
    /// How long each attempt at a download may take
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = value_parser!(u64).range(1..=3600))]
    timeout: u64,
    #[command(flatten)]
    force: Force,
}

struct Fetch<'a> {
    draft: Draft<'a>,
    client: Client,
    mirror: Option<&'a str>,
    failed: Vec<Value>,
    has_taken: bool,
}

/// Updates a snapshot from its publishers. What cannot be had or fails a check keeps its old figures.
pub fn fetch(Arguments { mirror, timeout, force }: &Arguments, target: &Path) -> Result<(), Failure> {
    let (draft, client) = (Draft::open(target, *force)?, Client::new(Duration::from_secs(*timeout)));
    let publications = Publication::all(&draft.snapshot);
    let mut fetch = Fetch { draft, client, mirror: mirror.as_deref(), failed: Vec::new(), has_taken: false };
    let those = |holds: fn(&Code) -> bool| publications.iter().filter(|found| holds(&found.code)).collect::<Vec<_>>();
    for wanted in [
        those(|code| matches!(code, Code::Ecb { fixation, .. } if *fixation != 'A')),
        those(|code| matches!(code, Code::Ecb { fixation: 'A', .. })),
    ] {
        fetch.series(ECB, &ecb_path(&wanted), &wanted);
    }
    let outcome = fetch.pfandbrief_curve();
    fetch.note("curve", outcome);
    fetch.series(FREDDIE_MAC, "/pmms/docs/PMMS_history.csv", &those(|code| matches!(code, Code::FreddieMac)));

    let Fetch { mut draft, failed, has_taken, .. } = fetch;
    if has_taken {
        draft.save()?;
    }
    draft.report["failed"] = json!(failed);
    draft.print_report()?;
    if failed.is_empty() { Ok(()) } else { Err(Failure::SomeNotFetched) }
}

/// The path at which the ECB gives all these series in one table.
fn ecb_path(wanted: &[&Publication]) -> String {
    let (mut areas, mut fixations) = (BTreeSet::new(), BTreeSet::new());
    for publication in wanted {
        if let Code::Ecb { area, fixation, .. } = &publication.code {
            areas.insert(area.clone());
            fixations.insert(fixation.to_string());
        }
    }
    let [areas, fixations] = [areas, fixations].map(|values| Vec::from_iter(values).join("+"));
    format!("/service/data/MIR/{}?format=csvdata", ecb_key(&areas, &fixations))
}

impl Fetch<'_> {
    fn table(&self, server: &str, path: &str) -> Result<Vec<Column>, String> {
        self.client.table(&format!("{}{path}", self.mirror.unwrap_or(server).trim_end_matches('/')))
    }

    fn note(&mut self, name: &str, outcome: Result<(), String>) {
        self.has_taken |= outcome.is_ok();
        if let Err(message) = outcome {
            eprintln!("prepay: kept the old {name}: {message}");
            self.failed.push(json!({"name": name, "message": message}));
        }
    }

    /// Takes each of these series from the table at a path.
    fn series(&mut self, server: &str, path: &str, wanted: &[&Publication]) {
        if wanted.is_empty() {
            return;
        }
        let columns = self.table(server, path);
        for publication in wanted {
            let outcome = columns.as_ref().map_err(Clone::clone).and_then(|columns| self.take(publication, columns));
            self.note(&publication.name, outcome);
        }
    }

    fn take(&mut self, publication: &Publication, columns: &[Column]) -> Result<(), String> {
        let column = columns.iter().find(|column| publication.is_in(column)).ok_or("the reply does not hold it")?;
        let newer = column.since_last_gap().and_then(|column| publication.read(&column));
        let newer = newer.map_err(|fault| Reason::from(fault).at("").details.message)?;
        // A table that is cut off after a whole row looks sound, but for this.
        let last = self.draft.snapshot.series_mut(&publication.name).map(|series| series.last());
        if let Some(last) = last.filter(|&last| last > newer.last()) {
            return Err(format!("the reply ends in {}, before the snapshot's {last}", newer.last()));
        }
        self.draft.take_series(publication, &newer, column, columns)
    }

    fn pfandbrief_curve(&mut self) -> Result<(), String> {
        let mut columns = Vec::new();
        for parameter in SVENSSON_PARAMETERS {
            let key = format!("D.I.ZST.{parameter}.EUR.S122.B.A100._Z.R.A.A._Z._Z.A");
            let mut found = self.table(BUNDESBANK, &format!("/rest/download/BBSIS/{key}?format=csv&lang=en"))?;
            found.retain(|column| column.key().is_some_and(|own| own.ends_with(&key)));
            columns.push(found.pop().ok_or_else(|| format!("the reply does not hold {key}"))?);
        }
        self.draft.take_curve(&columns.iter().collect::<Vec<_>>(), false)
    }
}
