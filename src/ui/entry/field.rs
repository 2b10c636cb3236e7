//! What can be said of an input in the table of `fields.rs`.

use crate::law::Country;

/// What a field holds, which decides how its text is read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Money,
    /// A percentage that is hardly ever under 0.1, so that `0.0385` is asked about.
    Rate,
    Percent,
    Years,
    /// A length in years, or the day or month in which it ends.
    YearsOrEnd,
    Number,
    Day,
    /// A day, or only its month.
    Month,
    Choice(&'static [&'static str]),
    Text,
    /// A first month and its rates, as in `2003-01_5.38_5.19`. It is loaded, never typed.
    Series,
    /// Rows of this many numbers, as in `6: 3.4; 7: 3.5`.
    Rows(usize),
}

impl Kind {
    pub fn takes_date(self) -> bool {
        matches!(self, Self::Day | Self::Month | Self::YearsOrEnd)
    }
}

/// Fields that repeat in numbered rows. Each field of the list is one of its columns.
#[derive(Debug, PartialEq)]
pub struct List {
    /// What the names of its columns begin with, and the key of the message that names a row.
    pub name: &'static str,
    /// The list's key in a request.
    pub place: &'static str,
    /// The most rows that the page has room for.
    pub most: usize,
}

/// The object of a request that a field goes into, and its key there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Loan(&'static str),
    Repayment(&'static str),
    /// A Bauspar contract: the repayment of a loan, or the `bauspar` of an offer.
    Bauspar(&'static str),
    /// An entry of the field's list.
    Row(&'static str),
    /// The second part of an offer.
    SecondPart(&'static str),
    /// A term of the penalty that holds on any day. It is asked for where the loan's rule has that term.
    Term(&'static str),
    /// A term of a country's rule that holds only on the day of repayment.
    LendersFigure(&'static str),
}

impl Place {
    pub fn key(self) -> &'static str {
        let (Self::Loan(key)
        | Self::Repayment(key)
        | Self::Bauspar(key)
        | Self::Row(key)
        | Self::SecondPart(key)
        | Self::Term(key)
        | Self::LendersFigure(key)) = self;
        key
    }
}

/// When the form asks for a field. The other field is that of the same part, and must itself be asked for.
#[derive(Clone, Copy, Debug)]
pub enum When {
    Given(&'static Field),
    Is(&'static Field, &'static str),
    IsNot(&'static Field, &'static str),
    In(fn(&Country) -> bool),
}

/// Whether a field that the form asks for may be left empty.
#[derive(Clone, Copy, Debug)]
pub enum Need {
    Optional,
    Required,
    /// It is required unless this other field states the same in another way.
    Unless(&'static Field),
    /// It is required of a user who types their own figures, but not of a link or a portal.
    OfUser,
}

/// The day that a month stands for, in a field where the exact day matters little.
#[derive(Clone, Copy, Debug)]
pub enum DayInMonth {
    First,
    Last,
    /// The last day, or today within the current month. It suits the date of a statement.
    Latest,
}

/// One input: a line of the table, in one part of the loan and one row of its list.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// The field's name in the table, which all its parts and rows share, and under which its words are found.
    pub name: &'static str,
    /// The field's key in links and its id on the page, such as `part2_extra7_amount`.
    pub key: &'static str,
    /// The index of the loan's part that it belongs to.
    pub part: usize,
    pub list: Option<&'static List>,
    /// The index of its row, if it is in a list.
    pub row: usize,
    pub kind: Kind,
    /// What the page opens with, as a link spells it. Empty leaves the value to the engine.
    pub example: &'static str,
    /// Gives the example instead, where that depends on the country. It is also told the row of its list.
    pub(super) usual: Option<fn(&Country, usize) -> String>,
    pub place: Option<Place>,
    pub when: Option<When>,
    pub need: Need,
    /// The day that it takes a bare month for. Without one, a field for a day refuses a month.
    pub(super) day_in_month: Option<DayInMonth>,
    /// For a choice that a request holds as a flag, the option that means `true`.
    pub true_option: Option<&'static str>,
    /// Whether a request leaves this choice out while it is at its example.
    pub is_tacit: bool,
    /// Whether the loan has it only once, although it stands among the fields of each part.
    pub is_shared: bool,
    /// Whether it needs a keyboard with a minus, which a phone's number pad lacks.
    pub may_be_negative: bool,
    /// Whether the options of this choice fit half a phone's width.
    pub is_short: bool,
    /// What the browser may fill in, as HTML's `autocomplete` names it.
    pub autocomplete: &'static str,
    /// Whether it has an input on the page, rather than being set by buttons or files.
    pub is_shown: bool,
    /// Whether a sentence under it says more than its label does.
    pub(super) has_hint: bool,
    /// The field whose text it shows under a label of its own.
    mirrors: Option<&'static Field>,
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

/// A line of the table, to which the methods of [`Field`] add its traits.
pub(super) const fn field(name: &'static str, kind: Kind) -> Field {
    Field {
        name,
        key: name,
        part: 0,
        list: None,
        row: 0,
        kind,
        example: "",
        usual: None,
        place: None,
        when: None,
        need: Need::Optional,
        day_in_month: None,
        true_option: None,
        is_tacit: false,
        is_shared: false,
        may_be_negative: false,
        is_short: false,
        autocomplete: "off",
        is_shown: true,
        has_hint: true,
        mirrors: None,
    }
}

/// A choice, which opens on its first option.
pub(super) const fn choice(name: &'static str, options: &'static [&'static str]) -> Field {
    field(name, Kind::Choice(options)).example(options[0])
}

/// A flag that a request holds only when it is set.
pub(super) const fn no_or_yes(name: &'static str) -> Field {
    choice(name, &["no", "yes"]).true_if("yes").tacit()
}

impl Field {
    pub(super) const fn example(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    pub(super) const fn usual(self, usual: fn(&Country, usize) -> String) -> Self {
        Self { usual: Some(usual), ..self }
    }

    pub(super) const fn column_of(self, list: &'static List, place: Place) -> Self {
        Self { list: Some(list), ..self.at(place) }
    }

    pub(super) const fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub(super) const fn when(self, when: When) -> Self {
        Self { when: Some(when), ..self }
    }

    pub(super) const fn required(self) -> Self {
        Self { need: Need::Required, ..self }
    }

    pub(super) const fn required_unless(self, other: &'static Self) -> Self {
        Self { need: Need::Unless(other), ..self }
    }

    pub(super) const fn required_of_user(self) -> Self {
        Self { need: Need::OfUser, ..self }
    }

    pub(super) const fn or_month(self, day: DayInMonth) -> Self {
        Self { day_in_month: Some(day), ..self }
    }

    pub(super) const fn true_if(self, option: &'static str) -> Self {
        Self { true_option: Some(option), ..self }
    }

    pub(super) const fn tacit(self) -> Self {
        Self { is_tacit: true, ..self }
    }

    pub(super) const fn shared(self) -> Self {
        Self { is_shared: true, ..self }
    }

    pub(super) const fn signed(self) -> Self {
        Self { may_be_negative: true, ..self }
    }

    pub(super) const fn short(self) -> Self {
        Self { is_short: true, ..self }
    }

    pub(super) const fn autocomplete(self, autocomplete: &'static str) -> Self {
        Self { autocomplete, ..self }
    }

    pub(super) const fn no_hint(self) -> Self {
        Self { has_hint: false, ..self }
    }

    pub(super) const fn hidden(self) -> Self {
        Self { is_shown: false, ..self }
    }

    pub(super) const fn mirroring(self, home: &'static Self) -> Self {
        Self { mirrors: Some(home), ..self }
    }

    /// The field that holds this one's text: the one that it mirrors, or else itself.
    pub fn home(&'static self) -> &'static Self {
        self.mirrors.unwrap_or(self)
    }

    /// Whether it is a choice that a request holds as a number.
    pub(super) fn has_numbers_as_options(&self) -> bool {
        matches!(self.kind, Kind::Choice(options) if options.iter().all(|option| option.parse::<u32>().is_ok()))
    }

    /// What the page opens with in a country, as a link spells it.
    pub(super) fn example_in(&self, country: impl FnOnce() -> &'static Country) -> String {
        self.usual.map_or_else(|| self.example.into(), |usual| usual(country(), self.row))
    }
}
