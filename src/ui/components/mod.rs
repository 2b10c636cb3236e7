//! What the views are built from. Whatever has state or children is a component, and whatever only turns an answer's
//! figures into markup is a plain function.

pub mod bars;
pub mod button;
pub mod card;
pub mod chart;
pub mod input;
pub mod obstacle;
pub mod output;
pub mod scale;
pub mod table;
pub mod text;
pub mod timeline;
