//! Reads the terms that a penalty rule or a rate model declares.

use crate::question::Refusal;
use crate::question::json::{Field, Fields};
use crate::terms::{Kind, Term, Terms, Value};

/// `others` lists the object's keys that are no terms.
pub fn read_terms(fields: &Fields, declared: &[Term], others: &str) -> Result<Terms, Refusal> {
    let keys: Vec<&str> = [others].into_iter().chain(declared.iter().map(|term| term.key)).collect();
    fields.only(&keys)?;
    declared.iter().try_fold(Terms::NONE, |terms, term| {
        let field = fields.at(term.key);
        Ok(if field.is_given() || term.is_required { terms.with(term, read_value(&field, term.kind)?) } else { terms })
    })
}

fn read_value(field: &Field, kind: Kind) -> Result<Value, Refusal> {
    Ok(match kind {
        Kind::Number { low, high } => Value::Number(field.number(low..=high)?),
        Kind::Percent { low, high } => Value::Number(field.number(low..=high)? / 100.0),
        Kind::PercentByYear => {
            let share = |year: &Field| Ok(year.number(0.0..=25.0)? / 100.0);
            Value::Numbers(field.list(1..=40)?.iter().map(share).collect::<Result<_, Refusal>>()?)
        }
        Kind::RatesByTerm => Value::Pairs(field.curve()?.points().to_vec()),
        Kind::Flag => Value::Flag(field.flag_or(false)?),
        Kind::Choice(names) => {
            Value::Choice(field.choice(&names.iter().map(|&name| (name, name)).collect::<Vec<_>>())?)
        }
        Kind::Day => Value::Day(field.day()?),
    })
}
