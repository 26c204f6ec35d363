//! The types of the elements in a set. Each part and each instance has its own numbers and names.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};

use super::{Deck, ElementType, Keyword};

#[derive(Default)]
struct Scope<'a> {
    /// An instance's part.
    parent: Option<usize>,
    /// `*ELEMENT` and `*ELGEN`.
    elements: Vec<&'a Keyword>,
    /// The keywords that add to each set.
    sets: HashMap<String, Vec<&'a Keyword>>,
    /// By element number.
    types: OnceCell<HashMap<u64, &'a Keyword>>,
}

pub struct Mesh<'a> {
    deck: &'a Deck,
    /// The first is the assembly, or the whole of a flat deck.
    scopes: Vec<Scope<'a>>,
    instances: HashMap<String, usize>,
    /// For each keyword.
    scope_of: Vec<usize>,
}

type Types = BTreeSet<ElementType>;

/// Of sets within sets.
const DEEPEST: usize = 8;
/// Of the elements that one line may generate.
const MOST_GENERATED: u64 = 10_000_000;

impl<'a> Mesh<'a> {
    pub fn new(deck: &'a Deck) -> Self {
        let mut mesh =
            Self { deck, scopes: vec![Scope::default()], instances: HashMap::new(), scope_of: vec![] };
        let (mut parts, mut scope) = (HashMap::new(), 0);
        for keyword in &deck.keywords {
            match &*keyword.name {
                "PART" | "INSTANCE" => {
                    let parent = keyword.label("PART").and_then(|part| parts.get(&part).copied());
                    scope = mesh.scopes.len();
                    mesh.scopes.push(Scope { parent, ..Scope::default() });
                    let names = if keyword.name == "PART" { &mut parts } else { &mut mesh.instances };
                    names.extend(keyword.label("NAME").map(|name| (name, scope)));
                }
                "ENDPART" | "ENDINSTANCE" => scope = 0,
                "ELEMENT" | "ELGEN" | "ELSET" => {
                    let own = &mut mesh.scopes[scope];
                    own.elements.extend((keyword.name != "ELSET").then_some(keyword));
                    keyword
                        .label("ELSET")
                        .into_iter()
                        .for_each(|set| own.sets.entry(set).or_default().push(keyword));
                }
                _ => {}
            }
            mesh.scope_of.push(scope);
        }
        mesh
    }

    /// For the keyword with this index. None unless the deck shows the type of each element.
    pub fn types_of_section(&self, index: usize) -> Option<Vec<ElementType>> {
        let (mut types, set) = (Types::new(), self.deck.keywords[index].label("ELSET")?);
        self.add_member(self.scope_of[index], &set, 0, &mut types)?;
        (!types.is_empty()).then(|| types.into_iter().collect())
    }

    fn with_parent(&self, scope: usize) -> impl Iterator<Item = usize> {
        [scope].into_iter().chain(self.scopes[scope].parent)
    }

    /// An element's number or a set's name, either of which may follow an instance's name and a point.
    fn add_member(&self, scope: usize, member: &str, depth: usize, types: &mut Types) -> Option<()> {
        if let Ok(number) = member.parse() {
            return self.add_number(scope, number, types);
        }
        let defined = |scope: usize| Some((scope, self.scopes[scope].sets.get(member)?));
        let Some((scope, keywords)) = self.with_parent(scope).find_map(defined) else {
            let (instance, member) = member.split_once('.')?;
            return self.add_member(*self.instances.get(instance.trim_matches('"'))?, member, depth, types);
        };
        keywords.iter().try_for_each(|keyword| self.add_set(scope, keyword, depth + 1, types))
    }

    fn add_set(&self, scope: usize, keyword: &Keyword, depth: usize, types: &mut Types) -> Option<()> {
        if keyword.name == "ELEMENT" {
            types.insert(ElementType(keyword.word("TYPE")?));
            return Some(());
        }
        let scope =
            keyword.label("INSTANCE").map_or(Some(scope), |name| self.instances.get(&name).copied())?;
        for line in self.deck.data(keyword) {
            let number = |at: usize| line.fields.get(at).and_then(|field| field.text.parse::<u64>().ok());
            if keyword.name == "ELGEN" {
                self.add_number(scope, number(0)?, types)?;
            } else if keyword.has("GENERATE") {
                let (first, last) = (number(0)?, number(1)?);
                let numbers = (first..=last.min(first.saturating_add(MOST_GENERATED)))
                    .step_by(number(2).unwrap_or(1).max(1) as usize);
                // A range may have gaps.
                numbers.for_each(|number| _ = self.add_number(scope, number, types));
            } else {
                for field in line.fields.iter().filter(|field| !field.text.is_empty()) {
                    (depth < DEEPEST).then(|| self.add_member(scope, &field.label(), depth, types))??;
                }
            }
        }
        Some(())
    }

    fn add_number(&self, scope: usize, number: u64, types: &mut Types) -> Option<()> {
        let keyword = self.with_parent(scope).find_map(|scope| self.numbers(scope).get(&number))?;
        types.insert(ElementType(keyword.word("TYPE")?));
        Some(())
    }

    /// The `*ELEMENT` that gives each element its type.
    fn numbers(&self, scope: usize) -> &HashMap<u64, &'a Keyword> {
        self.scopes[scope].types.get_or_init(|| {
            let mut types = HashMap::new();
            for &keyword in &self.scopes[scope].elements {
                let nodes = ElementType(keyword.word("TYPE").unwrap_or_default()).least_nodes();
                let mut missing = 0usize;
                for line in self.deck.data(keyword) {
                    let number =
                        |at: usize| line.fields.get(at).and_then(|field| field.text.parse::<u64>().ok());
                    if keyword.name == "ELGEN" {
                        generate(number, &mut types);
                    } else if missing == 0 {
                        types.extend(number(0).map(|number| (number, keyword)));
                        missing = nodes + 1;
                    }
                    missing = missing.saturating_sub(line.fields.len());
                }
            }
            types
        })
    }
}

/// A line of `*ELGEN` has the master element, then for each direction a count, a step in nodes and one in elements.
fn generate(field: impl Fn(usize) -> Option<u64>, types: &mut HashMap<u64, &Keyword>) -> Option<()> {
    let (mut numbers, master) = (vec![field(0)?], *types.get(&field(0)?)?);
    for at in [1, 4, 7] {
        let (count, step) = (field(at).unwrap_or(1).max(1), field(at + 2).unwrap_or(1));
        if count.saturating_mul(numbers.len() as u64) > MOST_GENERATED {
            return None;
        }
        let row = |first: &u64| {
            let first = *first;
            (0..count).map(move |index| first.saturating_add(index.saturating_mul(step)))
        };
        numbers = numbers.iter().flat_map(row).collect();
    }
    types.extend(numbers.into_iter().map(|number| (number, master)));
    Some(())
}
