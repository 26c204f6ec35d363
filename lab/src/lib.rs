//! Material files, decks, tests of one point and fits: the work behind the command and the Python package.
//!
//! Arguments are typed, and results are data. An option is declared once, beside the code that reads it, and its
//! comment is its help in the command.

#![allow(missing_docs, reason = "it is no stable interface")]

pub mod cards;
pub mod deck;
pub mod definition;
pub mod fit;
pub mod forming_limit;
pub mod input;
pub mod interrupt;
mod load;
pub mod material_file;
pub mod messages;
pub mod output;
pub mod parallel;
pub mod plot;
pub mod point;
pub mod sheet;
pub mod tag;
