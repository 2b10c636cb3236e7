//! `prepay run`: one request, or one a line.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;
use rayon::prelude::*;

use super::common::{Failure, about, print};
use crate::json::Json;
use crate::market::Snapshot;
use crate::question;
use crate::refusal::{MOST_REQUEST_BYTES, Reason, Refusal};

pub const EXAMPLE: &str = r#"Example request:
  {"version": 4, "question": "value", "loan": {"amount": 300000, "rate_pct": 4.05, "paid_out": "2026-12-01",
   "fixed_years": 15, "repayment": {"type": "annuity", "initial_pct": 2}}}"#;

/// This many lines are held in memory and shared among the cores at a time.
const BATCH: usize = 256;
/// Reading this many bytes is enough to tell that a request is too large.
const READ_LIMIT: u64 = MOST_REQUEST_BYTES as u64 + 1;

fn open(file: &Path) -> io::Result<impl BufRead> {
    let source: Box<dyn Read> =
        if file == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(file).map_err(about(file))?) };
    Ok(BufReader::new(DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(source)))
}

pub fn run(file: &Path, is_pretty: bool, snapshot: &Snapshot) -> Result<(), Failure> {
    let mut request = Vec::new();
    open(file)?.take(READ_LIMIT).read_to_end(&mut request).map_err(about(file))?;
    let answer = answer(&request, snapshot)?;
    Ok(print(&if is_pretty { indented(&answer)? } else { answer })?)
}

/// The same JSON on indented lines, with its keys in their order.
fn indented(json: &str) -> Result<String, Failure> {
    Ok(serde_json::to_string_pretty(&Json::parse(json)?).map_err(io::Error::from)?)
}

fn answer(request: &[u8], snapshot: &Snapshot) -> Result<String, Refusal> {
    if request.len() > MOST_REQUEST_BYTES {
        return Err(Refusal::too_large());
    }
    let text = str::from_utf8(request)
        .map_err(|_| Reason::new("not_json", "is not valid JSON: {}").with(&"save it as UTF-8").at("request"))?;
    question::answer(text, snapshot)
}

pub fn run_lines(file: &Path, snapshot: &Snapshot) -> Result<(), Failure> {
    let (mut input, mut all_answered) = (open(file)?, true);
    let mut requests = (1_u64..)
        .map_while(|number| read_line(&mut input).map(|line| line.map(|line| (number, line))).transpose())
        .filter(|line| {
            !line.as_ref().is_ok_and(|(_, line)| line.len() <= MOST_REQUEST_BYTES && line.trim_ascii().is_empty())
        });
    loop {
        let batch: Vec<_> = requests.by_ref().take(BATCH).collect::<io::Result<_>>().map_err(about(file))?;
        let answers: Vec<_> = batch.par_iter().map(|(_, request)| answer(request, snapshot)).collect();
        for ((number, _), answer) in batch.iter().zip(answers) {
            all_answered &= answer.is_ok();
            print(&answer.unwrap_or_else(|refusal| refusal.to_json_on(Some(*number))))?;
        }
        if batch.len() < BATCH {
            return if all_answered { Ok(()) } else { Err(Failure::SomeRefused) };
        }
    }
}

/// The next line, cut short where it is too long to be a request.
fn read_line(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    let length = input.take(READ_LIMIT).read_until(b'\n', &mut line)?;
    if line.pop_if(|last| *last == b'\n').is_none() && length as u64 == READ_LIMIT {
        input.skip_until(b'\n')?;
    }
    Ok((length > 0).then_some(line))
}
