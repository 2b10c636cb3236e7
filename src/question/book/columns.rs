//! The columns that a book may have. They follow from the type of a request's loan, so a new field has one at once.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use schemars::generate::SchemaSettings;
use serde_json::Value;

use crate::question::request::later::TAG;
use crate::question::request::loan::LoanSpec;
use crate::question::request::path;
use crate::question::request::repayment::RepaymentSpec;
use crate::question::request::setting::SettingSpec;
use crate::question::request::terms::PenaltyAllowance;

pub const ID: &str = "id";
pub const CUSTOMER: &str = "customer";
pub const COUNTRY: &str = path!(SettingSpec: country);
/// The column that holds the type of repayment.
pub const REPAYMENT: &str = path!(LoanSpec: repayment);
pub const AMOUNT: &str = path!(LoanSpec: amount);
pub const BALANCE: &str = path!(LoanSpec: current_balance);
pub const BALANCE_ON: &str = path!(LoanSpec: balance_on);
pub const RATE: &str = path!(LoanSpec: rate_pct);
pub const EFFECTIVE_RATE: &str = path!(LoanSpec: effective_rate_pct);
pub const PAID_OUT: &str = path!(LoanSpec: paid_out);
pub const FIX_ENDS: &str = path!(LoanSpec: fix_ends);
pub const FIXED_YEARS: &str = path!(LoanSpec: fixed_years);
pub const VARIABLE: &str = path!(LoanSpec: variable);
pub const FREQUENCY: &str = path!(LoanSpec: instalments_a_year);
pub const INITIAL: &str = RepaymentSpec::INITIAL;
pub const INSTALMENT: &str = RepaymentSpec::INSTALMENT;
pub const TERM_YEARS: &str = RepaymentSpec::TERM;
pub const ALLOWANCE_PCT: &str = path!(PenaltyAllowance: allowance_pct);
pub const AGREED: &str = path!(LoanSpec: agreed_with_same_lender);
pub const FIX_STARTS: &str = "fix_starts";
pub const FIXED_MONTHS: &str = "fixed_months";
pub const TERM_MONTHS: &str = "term_months";
pub const TERM_ENDS: &str = "term_ends";
pub const YEARLY_INSTALMENT: &str = "yearly_instalment";
pub const ALLOWANCE: &str = "allowance";
/// What stands in place of a field for a column that is only carried through to the result.
pub const KEEP: &str = "keep";

/// The columns that are no field of a loan, each with the field that it fills.
const FURTHER: [(&str, Kind, &str); 8] = [
    (CUSTOMER, Kind::Word, CUSTOMER),
    (ALLOWANCE_PCT, Kind::Small, ALLOWANCE_PCT),
    (ALLOWANCE, Kind::Money, ALLOWANCE_PCT),
    (FIXED_MONTHS, Kind::Small, FIXED_YEARS),
    (FIX_STARTS, Kind::Date, FIX_STARTS),
    (TERM_MONTHS, Kind::Small, TERM_YEARS),
    (TERM_ENDS, Kind::Date, TERM_YEARS),
    (YEARLY_INSTALMENT, Kind::Money, INSTALMENT),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Money,
    /// A number under a thousand, or a whole one, so that a mark in it is the decimal one.
    Small,
    Date,
    Word,
    Flag,
}

#[derive(PartialEq)]
pub struct Column {
    pub field: String,
    pub kind: Kind,
    /// Whether the field belongs to the loan's repayment, rather than to the loan itself.
    pub is_of_repayment: bool,
}

static COLUMNS: LazyLock<Vec<Column>> = LazyLock::new(|| {
    let settings = SchemaSettings::draft07().with(|settings| settings.inline_subschemas = true);
    let loan = settings.into_generator().into_root_schema_for::<LoanSpec>().to_value();
    let words =
        [ID, COUNTRY, REPAYMENT].map(|key| Column { field: key.into(), kind: Kind::Word, is_of_repayment: false });
    let variants = loan["properties"][REPAYMENT]["oneOf"].as_array().into_iter().flatten();
    let of_repayment = variants.flat_map(|variant| columns(variant, true));
    let further = FURTHER.map(|(key, kind, _)| Column { field: key.into(), kind, is_of_repayment: false });
    words.into_iter().chain(columns(&loan, false)).chain(of_repayment).chain(further).collect()
});

/// The columns for those of an object's fields that fit into a cell.
fn columns(object: &Value, is_of_repayment: bool) -> impl Iterator<Item = Column> {
    let fields = object["properties"].as_object().into_iter().flatten().filter(|(key, _)| *key != TAG);
    fields.filter_map(move |(key, schema)| Some(Column { field: key.clone(), kind: kind(schema)?, is_of_repayment }))
}

fn kind(schema: &Value) -> Option<Kind> {
    // An optional field's schema names `null` second.
    match schema["type"].as_str().or(schema["type"][0].as_str()) {
        Some("number") if schema["maximum"].as_f64() >= Some(1000.0) => Some(Kind::Money),
        Some("number" | "integer") => Some(Kind::Small),
        Some("string") if schema.get("pattern").is_some() => Some(Kind::Date),
        Some("string") => Some(Kind::Word),
        Some("boolean") => Some(Kind::Flag),
        _ => None,
    }
}

impl Column {
    pub fn named(field: &str) -> Option<&'static Self> {
        COLUMNS.iter().find(|column| column.field == field)
    }

    /// The names of all columns, in alphabetical order.
    pub fn names() -> Vec<&'static str> {
        Vec::from_iter(BTreeSet::from_iter(COLUMNS.iter().map(|column| column.field.as_str())))
    }

    /// Whether it is the `id`, the country or a field of the loan, under the name that requests have for it.
    pub fn is_of_request(&self) -> bool {
        FURTHER.iter().all(|(key, ..)| *key != self.field)
    }

    /// The field that it fills, perhaps after a change of unit.
    pub fn fills(&self) -> &str {
        FURTHER.iter().find(|(key, ..)| *key == self.field).map_or(&self.field, |(.., field)| field)
    }

    /// The column whose own name a heading spells.
    pub fn headed(heading: &str) -> Option<&'static Self> {
        let name = heading.to_lowercase().replace([' ', '-', '\u{a0}'], "_");
        let name = name.trim_start_matches("loan.").trim_start_matches("repayment.");
        Self::named(if name == TAG { REPAYMENT } else { name })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_field_of_a_loan_but_its_lists_has_a_column_of_its_kind() {
        let without: Vec<_> =
            crate::json::keys_of::<LoanSpec>().into_iter().filter(|key| Column::headed(key).is_none()).collect();
        assert_eq!(without, ["instalment_changes", "extra_repayments", "rate_changes"]);
        for (headings, kind) in [
            ("amount instalment costs current_balance yearly_extra", Kind::Money),
            ("rate_pct initial_pct term_years fixed_years interest_only_months instalments_a_year", Kind::Small),
            ("paid_out fix_ends signed notice_for", Kind::Date),
            ("id country Type after_extra extras_count_from", Kind::Word),
            ("subsidised notice_confirmed", Kind::Flag),
        ] {
            assert!(headings.split(' ').all(|heading| Column::headed(heading).unwrap().kind == kind), "{headings}");
        }
    }
}
