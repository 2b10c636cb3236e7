//! Paths of a request's fields that the compiler checks.

/// The dotted path of a struct's field, as in `path!(SettingSpec: market.history)`.
macro_rules! field_path {
    ($type:ty: $first:ident $(.$inner:ident)*) => {{
        let _ = |spec: &$type| _ = &spec.$first$(.$inner)*;
        concat!(stringify!($first) $(, ".", stringify!($inner))*)
    }};
}

/// A slice of such paths, as in `paths!(LoanSpec: amount, rate_pct)`.
macro_rules! paths {
    ($type:ty: $($first:ident $(.$inner:ident)*),+ $(,)?) => {
        &[$($crate::question::request::path!($type: $first $(.$inner)*)),+]
    };
}

// Under its own name, `path!` would clash with the attribute of that name.
pub(crate) use {field_path as path, paths};
