//! The message for each refusal. A refusal lists its values in a fixed order, and they get their names here.

use crate::calendar::{Day, Month};
use crate::refusal::Refusal;
use crate::spelling::read_number;
use crate::ui::entry::Misread;
use crate::ui::message::{Key, Message, key, msg};
use crate::ui::words::{cents, month, number, short_day, t};

/// A refusal in the user's language.
pub fn explain(refusal: &Refusal) -> String {
    let is_money =
        ["below_bauspar", "below_interest", "parts_sum", "saves_too_much"].contains(&refusal.details.code.as_str());
    let local = |value: &String| {
        let figure = || read_number(value, '.').map(|value| if is_money { cents(value) } else { number(value, 4) });
        Day::parse(value)
            .map(short_day)
            .or_else(|| Month::parse(value).map(month))
            .or_else(figure)
            .unwrap_or(value.clone())
    };
    let values: Vec<String> = refusal.details.values.iter().map(local).collect();
    t(message(&refusal.details.code, &values))
}

/// Why an entry cannot be read, in the user's language.
pub fn explain_misread(misread: &Misread) -> String {
    match misread {
        Misread::Invalid(key) => t(*key),
        Misread::Ambiguous(_) => t(key!("misread.ambiguous")),
    }
}

/// The message for a refusal's code. `values` are the refusal's own, already written in the user's language.
fn message(code: &str, values: &[String]) -> Message {
    match (code, values) {
        ("below_bauspar", [payment, ..]) => msg!("refusal.below_bauspar", payment),
        ("below_interest", [interest, ..]) => msg!("refusal.below_interest", interest),
        ("book_cells", [cells, headings, ..]) => msg!("refusal.book_cells", cells, headings),
        ("book_column_twice", [column, ..]) => msg!("refusal.book_column_twice", column),
        ("book_date", [cell, ..]) => msg!("refusal.book_date", cell),
        ("book_flag", [cell, ..]) => msg!("refusal.book_flag", cell),
        ("book_fraction", [cell, ..]) => msg!("refusal.book_fraction", cell),
        ("book_meanings", [heading, fields, ..]) => msg!("refusal.book_meanings", heading, fields),
        ("book_no_column", [column, ..]) => msg!("refusal.book_no_column", column),
        ("book_no_header", [headings, ..]) => msg!("refusal.book_no_header", headings),
        ("book_number", [cell, ..]) => msg!("refusal.book_number", cell),
        ("book_order", [cell, ..]) => msg!("refusal.book_order", cell),
        ("book_in_thousands", _) => msg!("refusal.book_in_thousands"),
        ("book_not_monthly", _) => msg!("refusal.book_not_monthly"),
        ("book_thousands", [cell, ..]) => msg!("refusal.book_thousands", cell),
        ("book_two_columns", [one, other, field, ..]) => msg!("refusal.book_two_columns", one, other, field),
        ("change_twice", [date, ..]) => msg!("refusal.change_twice", date),
        ("day_range", [first, last, ..]) => msg!("refusal.day_range", first, last),
        ("effective_too_low", [rate, ..]) => msg!("refusal.effective_too_low", rate),
        ("file_ambiguous", [line, cell, ..]) => msg!("refusal.file_ambiguous", line, cell),
        ("file_date", [line, cell, ..]) => msg!("refusal.file_date", line, cell),
        ("file_fractions", [line, cell, ..]) => msg!("refusal.file_fractions", line, cell),
        ("file_gap", [line, month, ..]) => msg!("refusal.file_gap", line, month),
        ("file_no_day", [date, ..]) => msg!("refusal.file_no_day", date),
        ("file_number", [line, cell, ..]) => msg!("refusal.file_number", line, cell),
        ("file_repeated", [line, earlier, ..]) => msg!("refusal.file_repeated", line, earlier),
        ("file_short", [line, months, fewest, ..]) => msg!("refusal.file_short", line, months, fewest),
        ("fix_twice", [date, ..]) => msg!("refusal.fix_twice", date),
        ("history_not_positive", [month, ..]) => msg!("refusal.history_not_positive", month),
        ("history_short", [months, fewest, ..]) => msg!("refusal.history_short", months, fewest),
        ("parts_sum", [amount, ..]) => msg!("refusal.parts_sum", amount),
        ("range", [low, high, ..]) => msg!("refusal.range", low, high),
        ("rate_twice", [rate, ..]) => msg!("refusal.rate_twice", rate),
        ("saves_too_much", [saved, ..]) => msg!("refusal.saves_too_much", saved),
        ("too_far_ahead", [date, ..]) => msg!("refusal.too_far_ahead", date),
        ("whole_periods", [months, ..]) => msg!("refusal.whole_periods", months),
        _ => Key::find(&["refusal.", code]).unwrap_or(key!("refusal.other")).into(),
    }
}

#[cfg(test)]
mod tests {
    use super::message;
    use crate::ui::message::keys_under;

    #[test]
    fn every_refusal_with_a_sentence_gets_it() {
        let values = ["1", "2", "3"].map(String::from);
        for key in keys_under("refusal.") {
            assert_eq!(message(key.trim_start_matches("refusal."), &values).key, key);
        }
        assert_eq!(message("unheard_of", &values).key, "refusal.other");
    }
}
