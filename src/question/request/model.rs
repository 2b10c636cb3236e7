//! The outlook on rates that a request asks for.

use super::terms::read_terms;
use crate::model::{KINDS, Kind, Outlook};
use crate::question::Refusal;
use crate::question::json::Field;

/// Without a `type`, it is the usual model, or else the first that has all the parameters given.
pub fn read_outlook(field: &Field, usual: &Outlook, may_infer: bool) -> Result<Outlook, Refusal> {
    let fields = field.object()?;
    let kinds: Vec<_> = KINDS.iter().map(|&kind| (kind.name, kind)).collect();
    let fits = |kind: &&Kind| fields.given_keys().all(|key| kind.terms.iter().any(|term| term.key == key));
    let inferred = [usual.kind].into_iter().chain(KINDS.iter().copied()).find(fits).filter(|_| may_infer);
    let kind = fields.at("type").optional(|field| field.choice(&kinds))?.or(inferred).unwrap_or(usual.kind);
    Ok(Outlook { kind, terms: read_terms(&fields, kind.terms, "type")? })
}
