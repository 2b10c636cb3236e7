//! Downloads a table over HTTP, with time-outs, retries and progress.

use std::thread::sleep;
use std::time::Duration;

use ureq::{Agent, Error};

use super::data::MOST_FILE_BYTES;
use crate::market::reader::{self, Column};
use crate::refusal::Reason;

const ATTEMPTS: u32 = 3;

pub struct Client {
    agent: Agent,
    /// The pause before the second attempt. It doubles for the third.
    pause: Duration,
}

/// Why an attempt failed.
struct Setback {
    message: String,
    /// Whether another attempt may fare better.
    may_pass: bool,
}

impl Client {
    /// A client that gives each attempt this long, from connecting to the last byte.
    pub fn new(timeout: Duration) -> Self {
        let config = Agent::config_builder()
            .timeout_global(Some(timeout))
            .user_agent(concat!("prepay/", env!("CARGO_PKG_VERSION")));
        Self { agent: config.build().into(), pause: timeout / 30 }
    }

    /// The columns of the table at this address.
    pub fn table(&self, address: &str) -> Result<Vec<Column>, String> {
        let mut attempt = 1;
        loop {
            eprintln!("prepay: fetching {address}");
            match self.attempt(address) {
                Ok(columns) => return Ok(columns),
                Err(Setback { message, may_pass }) if !may_pass || attempt == ATTEMPTS => return Err(message),
                Err(Setback { message, .. }) => {
                    eprintln!("prepay: {message}; trying again ({attempt} of {ATTEMPTS} failed)")
                }
            }
            sleep(self.pause * attempt);
            attempt += 1;
        }
    }

    fn attempt(&self, address: &str) -> Result<Vec<Column>, Setback> {
        let mut response = self.agent.get(address).call()?;
        let has_length =
            ["content-length", "transfer-encoding"].iter().any(|&name| response.headers().contains_key(name));
        let bytes = response.body_mut().with_config().limit(MOST_FILE_BYTES).read_to_vec()?;
        let passing = |message: &str| Setback { message: message.into(), may_pass: true };
        let unreadable =
            |fault| passing(&format!("the reply cannot be read: {}", Reason::from(fault).at("").details.message));
        let text = reader::decode(&bytes).map_err(unreadable)?;
        if text.trim().is_empty() {
            return Err(passing("the reply is empty"));
        }
        if is_cut_off(&text, has_length) {
            return Err(passing("the reply ends within a row"));
        }
        let columns = reader::read(&text).map_err(unreadable)?;
        eprintln!("prepay: got {} KB", bytes.len().div_ceil(1000));
        Ok(columns)
    }
}

/// Whether a table may have lost its end. A last row without a line break counts as whole only if the server has stated
/// the length, and the row has as many cells as the one before.
fn is_cut_off(text: &str, has_length: bool) -> bool {
    let mut separators = text.lines().rev().map(|line| line.matches([',', ';']).count());
    !text.ends_with(['\n', '\r']) && (!has_length || separators.next() < separators.next())
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        let may_pass = match error {
            Error::StatusCode(status) => status >= 500 || [408, 429].contains(&status),
            Error::BadUri(_) | Error::Http(_) | Error::BodyExceedsLimit(_) | Error::TooManyRedirects => false,
            _ => true,
        };
        Self { message: error.to_string(), may_pass }
    }
}
