//! Adding and removing a loan's further parts.

use super::Form;
use super::fields::{LETTER_PART, PAID_OUT, PART_COUNT, REPAYMENT};
use super::keys::fields_of_part;
use crate::question::request::parts::MOST_PARTS;

impl Form {
    pub fn part_count(&self) -> usize {
        self.text(PART_COUNT).parse().unwrap_or(1).clamp(1, MOST_PARTS)
    }

    /// The index of the last option that can be chosen, where not all can. A letter cannot be about a part that the
    /// loan does not have.
    #[cfg(feature = "web")]
    pub fn last_option(&self, field: &super::Field) -> Option<usize> {
        (field == LETTER_PART).then(|| self.part_count())
    }

    /// Adds a part that begins with the first and is repaid in the same way, as is usual.
    pub fn add_part(&mut self) {
        let index = self.part_count().min(MOST_PARTS - 1);
        self.set(PART_COUNT, (index + 1).to_string());
        self.set(REPAYMENT.of(index), self.text(REPAYMENT));
        if !self.is_example(PAID_OUT) {
            self.suggest(PAID_OUT.of(index), self.text(PAID_OUT));
        }
    }

    /// Takes out one of the further parts. Those after it move up.
    pub fn remove_part(&mut self, index: usize) {
        let count = self.part_count();
        for field in (index..count).flat_map(fields_of_part) {
            match self.typed(field.of(field.part + 1)).filter(|_| field.part + 1 < count).map(String::from) {
                Some(text) => self.set(field, text),
                None => self.reset(field),
            }
        }
        self.set(PART_COUNT, (count - 1).to_string());
        self.reset(LETTER_PART);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::day;
    use crate::ui::entry::fields::AMOUNT;
    use crate::ui::entry::{Language, link};

    #[test]
    fn parts_move_up_and_survive_a_link() {
        let mut form = Form::example(day("2027-05-20"), Language::En);
        for part in 1..MOST_PARTS {
            form.add_part();
            form.enter(AMOUNT.of(part), format!("{part}00"));
        }
        form.remove_part(2);
        let mut opened = Form::example(form.today, Language::En);
        assert_eq!(link::read(&link::write(&form), &mut opened), Ok(()));
        let amounts: Vec<String> = (1..MOST_PARTS).map(|part| opened.text(AMOUNT.of(part))).collect();
        assert_eq!((opened.part_count(), amounts.join(" ").as_str()), (5, "100 300 400 500 "));
    }
}
