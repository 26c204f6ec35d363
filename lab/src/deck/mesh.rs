//! The elements and the nodes of a set. Each part and each instance has its own numbers and names.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};

use super::{Deck, ElementType, Keyword};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Elements,
    Nodes,
}

/// Its `*ELEMENT`, and its nodes unless it was generated.
type Element<'a> = (&'a Keyword, Vec<u64>);

#[derive(Default)]
struct Scope<'a> {
    /// An instance's part.
    parent: Option<usize>,
    /// `*ELEMENT` and `*ELGEN`.
    elements: Vec<&'a Keyword>,
    /// The keywords that add to each set.
    sets: HashMap<(Kind, String), Vec<&'a Keyword>>,
    by_number: OnceCell<HashMap<u64, Element<'a>>>,
}

pub struct Mesh<'a> {
    deck: &'a Deck,
    /// The first is the assembly, or the whole of a flat deck.
    scopes: Vec<Scope<'a>>,
    instances: HashMap<String, usize>,
    /// For each keyword.
    scope_of: Vec<usize>,
}

/// What a set consists of, each with its scope.
enum Member<'a> {
    /// It need not exist if a range has generated it.
    Number { number: u64, is_generated: bool },
    /// All that an `*ELEMENT` or a `*NODE` defines.
    Defined(&'a Keyword),
}

/// None stops the visit.
type Visitor<'a, 'b> = &'b mut dyn FnMut(usize, Member<'a>) -> Option<()>;

/// Of sets within sets.
const DEEPEST: usize = 8;
/// Of the members that one line may generate.
const MOST_GENERATED: u64 = 10_000_000;

impl<'a> Mesh<'a> {
    pub fn new(deck: &'a Deck) -> Self {
        let mut mesh =
            Self { deck, scopes: vec![Scope::default()], instances: HashMap::new(), scope_of: vec![] };
        let (mut parts, mut scope) = (HashMap::new(), 0);
        for keyword in &deck.keywords {
            let mut add_to_set = |kind, parameter| {
                let sets = &mut mesh.scopes[scope].sets;
                keyword
                    .label(parameter)
                    .into_iter()
                    .for_each(|set| sets.entry((kind, set)).or_default().push(keyword));
            };
            match &*keyword.name {
                "ELEMENT" | "ELGEN" | "ELSET" => {
                    add_to_set(Kind::Elements, "ELSET");
                    mesh.scopes[scope].elements.extend((keyword.name != "ELSET").then_some(keyword));
                }
                "NODE" | "NSET" | "NGEN" | "NFILL" => add_to_set(Kind::Nodes, "NSET"),
                "PART" | "INSTANCE" => {
                    let parent = keyword.label("PART").and_then(|part| parts.get(&part).copied());
                    scope = mesh.scopes.len();
                    mesh.scopes.push(Scope { parent, ..Scope::default() });
                    let names = if keyword.name == "PART" { &mut parts } else { &mut mesh.instances };
                    names.extend(keyword.label("NAME").map(|name| (name, scope)));
                }
                "ENDPART" | "ENDINSTANCE" => scope = 0,
                _ => {}
            }
            mesh.scope_of.push(scope);
        }
        mesh
    }

    fn scope(&self, keyword: &Keyword) -> usize {
        self.scope_of[self.deck.index(keyword)]
    }

    /// None unless the deck shows the type of each element.
    pub fn types_of_section(&self, section: &Keyword) -> Option<Vec<ElementType>> {
        let mut types = BTreeSet::new();
        self.visit(
            Kind::Elements,
            self.scope(section),
            &section.label("ELSET")?,
            0,
            &mut |scope, member| {
                let keyword = match member {
                    Member::Defined(keyword) => keyword,
                    Member::Number { number, is_generated } => match self.element(scope, number) {
                        Some(element) => element.0,
                        None => return is_generated.then_some(()),
                    },
                };
                types.insert(ElementType(keyword.word("TYPE")?));
                Some(())
            },
        )?;
        (!types.is_empty()).then(|| types.into_iter().collect())
    }

    /// A part's section holds in each of its instances.
    pub fn nodes_of_section(&self, section: &Keyword) -> Option<Vec<(usize, u64)>> {
        let (own, set) = (self.scope(section), section.label("ELSET")?);
        let mut scopes: Vec<_> =
            (0..self.scopes.len()).filter(|&it| self.scopes[it].parent == Some(own)).collect();
        scopes.extend(scopes.is_empty().then_some(own));
        Some(
            scopes
                .into_iter()
                .map(|scope| self.nodes_of_elements(scope, &set))
                .collect::<Option<Vec<_>>>()?
                .concat(),
        )
    }

    /// Of a node set or a node of the assembly.
    pub fn nodes(&self, member: &str) -> Option<Vec<(usize, u64)>> {
        self.numbers(Kind::Nodes, 0, member)
    }

    fn nodes_of_elements(&self, scope: usize, set: &str) -> Option<Vec<(usize, u64)>> {
        let mut nodes = vec![];
        for (scope, number) in self.numbers(Kind::Elements, scope, set)? {
            let Some((_, own)) = self.element(scope, number) else { continue };
            own.first()?;
            nodes.extend(own.iter().map(|&node| (scope, node)));
        }
        Some(nodes)
    }

    fn numbers(&self, kind: Kind, scope: usize, member: &str) -> Option<Vec<(usize, u64)>> {
        let mut all = vec![];
        self.visit(kind, scope, member, 0, &mut |scope, member| {
            match member {
                Member::Number { number, .. } => all.push((scope, number)),
                Member::Defined(keyword) if keyword.has("INPUT") => return None,
                Member::Defined(keyword) => {
                    all.extend(self.records(keyword).iter().map(|record| (scope, record[0])))
                }
            }
            Some(())
        })?;
        Some(all)
    }

    fn with_parent(&self, scope: usize) -> impl Iterator<Item = &Scope<'a>> {
        [scope].into_iter().chain(self.scopes[scope].parent).map(|scope| &self.scopes[scope])
    }

    /// `member` is a number or a set's name, either of which may follow an instance's name and a point.
    fn visit(
        &self,
        kind: Kind,
        scope: usize,
        member: &str,
        depth: usize,
        visitor: Visitor<'a, '_>,
    ) -> Option<()> {
        if let Ok(number) = member.parse() {
            return visitor(scope, Member::Number { number, is_generated: false });
        }
        let key = (kind, member.to_owned());
        let Some(keywords) = self.with_parent(scope).find_map(|scope| scope.sets.get(&key)) else {
            let (instance, member) = member.split_once('.')?;
            return self.visit(
                kind,
                *self.instances.get(instance.trim_matches('"'))?,
                member,
                depth,
                visitor,
            );
        };
        keywords.iter().try_for_each(|keyword| self.visit_set(kind, scope, keyword, depth + 1, visitor))
    }

    fn visit_set(
        &self,
        kind: Kind,
        scope: usize,
        keyword: &'a Keyword,
        depth: usize,
        visitor: Visitor<'a, '_>,
    ) -> Option<()> {
        let scope =
            keyword.label("INSTANCE").map_or(Some(scope), |name| self.instances.get(&name).copied())?;
        let mut numbered =
            |scope, number, is_generated| visitor(scope, Member::Number { number, is_generated });
        match (&*keyword.name, keyword.label("ELSET")) {
            ("ELEMENT" | "NODE", _) => return visitor(scope, Member::Defined(keyword)),
            ("NGEN" | "NFILL", _) => return None,
            ("NSET", Some(elements)) => {
                return self
                    .nodes_of_elements(scope, &elements)?
                    .into_iter()
                    .try_for_each(|it| numbered(it.0, it.1, false));
            }
            _ => {}
        }
        for line in self.deck.data(keyword) {
            let number = |at: usize| line.fields.get(at).and_then(|field| field.text.parse::<u64>().ok());
            if keyword.name == "ELGEN" {
                generated(number)?
                    .into_iter()
                    .try_for_each(|number| visitor(scope, Member::Number { number, is_generated: false }))?;
            } else if keyword.has("GENERATE") {
                let (first, last) = (number(0)?, number(1)?);
                (first..=last.min(first.saturating_add(MOST_GENERATED)))
                    .step_by(number(2).unwrap_or(1).max(1) as usize)
                    .try_for_each(|number| visitor(scope, Member::Number { number, is_generated: true }))?;
            } else {
                for field in line.fields.iter().filter(|field| !field.text.is_empty()) {
                    (depth < DEEPEST).then(|| self.visit(kind, scope, &field.label(), depth, visitor))??;
                }
            }
        }
        Some(())
    }

    /// The whole numbers that start each node, or make up each element, which may take several lines.
    fn records(&self, keyword: &Keyword) -> Vec<Vec<u64>> {
        let nodes = ElementType(keyword.word("TYPE").unwrap_or_default()).least_nodes();
        let mut records = Vec::<Vec<u64>>::new();
        for line in self.deck.data(keyword) {
            let numbers = line.fields.iter().map_while(|field| field.text.parse::<u64>().ok());
            match records.last_mut().filter(|last| last.len() <= nodes) {
                Some(last) => last.extend(numbers),
                None => records.extend(Some(numbers.collect::<Vec<_>>()).filter(|it| !it.is_empty())),
            }
        }
        records
    }

    fn element(&self, scope: usize, number: u64) -> Option<&Element<'a>> {
        self.with_parent(scope)
            .find_map(|scope| scope.by_number.get_or_init(|| self.index(scope)).get(&number))
    }

    fn index(&self, scope: &Scope<'a>) -> HashMap<u64, Element<'a>> {
        let mut elements = HashMap::<u64, Element<'a>>::new();
        for &keyword in &scope.elements {
            if keyword.name == "ELEMENT" {
                elements.extend(
                    self.records(keyword).into_iter().map(|mut record| (record.remove(0), (keyword, record))),
                );
                continue;
            }
            for line in self.deck.data(keyword) {
                let numbers = generated(|at| line.fields.get(at)?.text.parse().ok()).unwrap_or_default();
                let Some(&(master, _)) = numbers.first().and_then(|first| elements.get(first)) else {
                    continue;
                };
                elements.extend(numbers[1..].iter().map(|&number| (number, (master, vec![]))));
            }
        }
        elements
    }
}

/// A line of `*ELGEN` has the master element, then for each direction a count, a step in nodes and one in elements.
fn generated(field: impl Fn(usize) -> Option<u64>) -> Option<Vec<u64>> {
    let mut numbers = vec![field(0)?];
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
    Some(numbers)
}
