//! A route for one problem of a user's: the methods side by side, a lower bound, and the answer.

mod afloat;
mod answer;
mod as_given;
mod board;
mod bound;
mod budget;
mod geojson;
mod jobs;
mod json;
mod no_route;
mod outcome;
mod search;
mod text;

pub use afloat::Afloat;
pub use answer::Answer;
pub use no_route::reason_for_no_route;
pub use search::{MethodName, Request, search};
