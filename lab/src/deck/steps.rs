//! A deck's steps.

use super::{Deck, Keyword};

pub struct Step<'a> {
    /// `*STEP` and all that follows, up to the next.
    pub keywords: &'a [Keyword],
}

impl<'a> Step<'a> {
    pub fn head(&self) -> &'a Keyword {
        &self.keywords[0]
    }

    pub fn find(&self, names: &[&str]) -> Option<&'a Keyword> {
        self.keywords.iter().find(|keyword| names.contains(&&*keyword.name))
    }

    /// What its own card says.
    pub fn nlgeom(&self) -> Option<bool> {
        self.head().word("NLGEOM").map(|value| value != "NO")
    }
}

impl Deck {
    pub fn steps(&self) -> Vec<Step<'_>> {
        let starts: Vec<_> =
            self.all("STEP").map(|step| self.index(step)).chain([self.keywords.len()]).collect();
        starts.windows(2).map(|pair| Step { keywords: &self.keywords[pair[0]..pair[1]] }).collect()
    }

    pub fn initial_conditions<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a Keyword> {
        self.all("INITIALCONDITIONS").filter(move |keyword| keyword.word("TYPE").as_deref() == Some(kind))
    }
}
