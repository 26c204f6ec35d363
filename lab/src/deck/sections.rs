//! The sections, and whatever else names a material.

use std::collections::HashMap;

use super::mesh::Mesh;
use super::{Deck, ElementType, Field, Keyword, Span};

/// A place that names a material.
#[derive(Clone)]
pub struct Use<'a> {
    pub keyword: &'a Keyword,
    pub name_span: Span,
    pub oriented: bool,
    /// The types of its elements, if the deck shows them all.
    pub elements: Option<Vec<ElementType>>,
    /// The keywords after it that belong to it.
    options: &'a [Keyword],
}

impl Use<'_> {
    pub fn has_option(&self, name: &str) -> bool {
        self.options.iter().any(|keyword| keyword.name == name)
    }

    pub fn has_element(&self, wanted: impl Fn(&ElementType) -> bool) -> bool {
        self.elements.iter().flatten().any(wanted)
    }

    pub fn is_shell(&self) -> bool {
        self.keyword.name.starts_with("SHELL")
    }

    pub fn is_solid(&self) -> bool {
        self.keyword.name == "SOLIDSECTION"
    }

    /// In Abaqus.
    pub fn is_plane_stress(&self) -> bool {
        self.is_shell()
            || self.keyword.name == "MEMBRANESECTION"
            || self.has_element(ElementType::is_plane_stress)
    }

    /// Abaqus then passes fewer components than logplast takes.
    pub fn is_slender(&self) -> bool {
        self.has_element(ElementType::is_truss)
            || ["BEAM", "REBAR", "COHESIVE"].iter().any(|start| self.keyword.name.starts_with(start))
    }
}

const OPTIONS: [&str; 3] = ["TRANSVERSESHEARSTIFFNESS", "HOURGLASSSTIFFNESS", "REBARLAYER"];

impl Deck {
    /// By the material's label.
    pub(super) fn uses(&self) -> HashMap<String, Vec<Use<'_>>> {
        let (mesh, mut uses) = (Mesh::new(self), HashMap::<_, Vec<_>>::new());
        for (index, keyword) in self.keywords.iter().enumerate() {
            let rest = &self.keywords[index + 1..];
            let mut add = |field: &Field, oriented: bool| {
                uses.entry(field.label()).or_default().push(Use {
                    keyword,
                    name_span: field.span.clone(),
                    oriented: oriented || keyword.has("ORIENTATION"),
                    elements: mesh.types_of_section(keyword),
                    options: &rest[..rest.iter().take_while(|next| OPTIONS.contains(&&*next.name)).count()],
                });
            };
            keyword
                .field(if keyword.name == "CHANGEMATERIAL" { "NAME" } else { "MATERIAL" })
                .inspect(|field| add(field, false));
            // Layers name their materials in their data.
            let column = if keyword.name == "REBARLAYER" { 4 } else { 2 };
            if (keyword.has("COMPOSITE") && keyword.name.ends_with("SECTION")) || keyword.name == "REBARLAYER"
            {
                self.data(keyword)
                    .filter(|line| line.fields.len() > column)
                    .for_each(|line| add(&line.fields[column], line.fields.len() > 3));
            }
        }
        uses
    }
}
