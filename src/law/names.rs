//! The names of a bill's notes and steps. Answers carry them as text, and none compiles without its sentence.

/// A remark on a bill, whose sentence is `law.<name>` in `www/i18n`. [`note!`] makes one.
#[derive(Clone, Copy)]
pub struct Note(pub &'static str);

/// The name of a line of a bill, whose label is `step.<name>` in `www/i18n`. [`step!`] makes one.
#[derive(Clone, Copy)]
pub struct StepName(pub &'static str);

macro_rules! note {
    ($name:literal) => {{
        const _: () = assert!($crate::messages::has_message(&["law.", $name]), concat!("www/i18n has no law.", $name));
        $crate::law::Note($name)
    }};
}

macro_rules! step {
    ($name:literal) => {{
        const _: () =
            assert!($crate::messages::has_message(&["step.", $name]), concat!("www/i18n has no step.", $name));
        $crate::law::StepName($name)
    }};
}

pub(crate) use {note, step};
