//! A request that is made from the form, and the way back from its refusal to a field.

use super::field::Field;
use super::read::Misread;
use crate::json::is_within;
use crate::question::{Question, write};
use crate::refusal::Refusal;

/// A request, or what stands in its way. `Request` is a question's type, or its JSON once that is written.
#[derive(Clone, Debug, PartialEq)]
pub struct Ask<Request = String> {
    pub request: Option<Request>,
    pub misreads: Vec<(&'static Field, Misread)>,
    /// Why the request's type does not take an entry, where all entries can be read.
    pub refusal: Option<Refusal>,
    /// Each field that went into the request, after its path there. A choice that only steers has an empty path.
    pub(super) sources: Vec<(String, &'static Field)>,
}

impl<Request> Default for Ask<Request> {
    fn default() -> Self {
        Self { request: None, misreads: Vec::new(), refusal: None, sources: Vec::new() }
    }
}

impl<Request> Ask<Request> {
    pub fn map<Other>(self, change: impl FnOnce(Request) -> Other) -> Ask<Other> {
        let Self { request, misreads, refusal, sources } = self;
        Ask { request: request.map(change), misreads, refusal, sources }
    }

    /// The fields that went into the request.
    pub fn fields(&self) -> impl Iterator<Item = &'static Field> {
        self.sources.iter().map(|&(_, field)| field)
    }

    /// The fields that the request needs and that are empty.
    pub fn missing(&self) -> impl Iterator<Item = &'static Field> {
        self.misreads.iter().filter(|(_, misread)| misread.is_gap()).map(|&(field, _)| field)
    }

    /// The field that a refusal's path points to.
    pub fn source(&self, path: &str) -> Option<&'static Field> {
        self.sources
            .iter()
            .filter(|(known, _)| is_within(path, known))
            .max_by_key(|(known, _)| known.len())
            .map(|&(_, field)| field)
    }
}

impl<Q: Question> Ask<Q> {
    /// Writes the request as JSON, which is how it travels to a worker.
    pub fn written(self) -> Ask {
        self.map(|request| write(&request))
    }
}
