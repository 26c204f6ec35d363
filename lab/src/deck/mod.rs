//! Input decks of CalculiX and Abaqus, read so that they can be written again byte for byte.

mod element_type;
mod host;
mod keyword;
mod materials;
mod mesh;
mod parameters;
mod scan;
mod sections;
mod span;
mod steps;
mod temperatures;
mod text;

pub use element_type::ElementType;
pub use host::{CALCULIX_PREFIX, Host, NUMBER_WIDTH};
pub use keyword::{Field, Keyword, abbreviates};
pub use materials::{DeckMaterial, UserMaterial};
pub use sections::Use;
pub use span::Span;
pub use steps::Step;
pub use temperatures::InitialTemperatures;
pub use text::{Deck, Unresolved};
