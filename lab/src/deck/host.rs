//! The programs that read decks.

use clap::ValueEnum;

/// What CalculiX needs in front of a name to find logplast.
pub const CALCULIX_PREFIX: &str = "@LOGPLAST_CCX@";
/// Hosts read no more characters of a number.
pub const NUMBER_WIDTH: usize = 20;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Host {
    Calculix,
    /// Abaqus/Standard
    Abaqus,
    /// Abaqus/Explicit
    Explicit,
}

impl Host {
    pub fn program(self) -> &'static str {
        ["CalculiX", "Abaqus/Standard", "Abaqus/Explicit"][self as usize]
    }
}
