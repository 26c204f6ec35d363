//! The one material of this copy.

use std::hint::black_box;
use std::sync::LazyLock;

use fearless_simd::Level;
use logplast::adapter::{BEHAVIOUR_MARK, Needs, invalid};
use logplast::props::MAX_PROPS;
use logplast::{Error, Material};

/// The command finds it in the file by its mark.
#[repr(C)]
struct Constants {
    mark: [u8; 32],
    count: u64,
    props: [f64; MAX_PROPS],
}

static CONSTANTS: Constants = Constants { mark: BEHAVIOUR_MARK, count: 0, props: [0.0; MAX_PROPS] };

pub struct Behaviour {
    pub material: Material,
    pub needs: Needs,
    pub level: Level,
}

pub static BEHAVIOUR: LazyLock<Result<Behaviour, Error>> = LazyLock::new(|| {
    // The compiler must not trust the zeros that it sees.
    let constants = black_box(&CONSTANTS);
    let props = constants.props.get(..constants.count as usize).filter(|props| !props.is_empty());
    let material =
        Material::new(props.ok_or_else(|| {
            invalid("this library has no material: `logplast behaviour` writes one that has")
        })?)?;
    Ok(Behaviour { level: Level::new(), needs: Needs::of(&material), material })
});

impl Behaviour {
    /// Those after the temperature. code_aster fills in the one with its name.
    pub fn external_variables(&self) -> impl Iterator<Item = &'static str> {
        let read = [(self.needs.total_time, "Time"), (self.needs.length, "ElementSize")];
        read.into_iter().filter(|it| it.0).map(|it| it.1)
    }
}
