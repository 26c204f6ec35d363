//! Blocks to build test materials from.

pub const STEEL_ELASTIC: &[f64] = &[101.0, 206_900.0, 0.29];
pub const ALUMINIUM_ELASTIC: &[f64] = &[101.0, 70_000.0, 0.33];
pub const ORTHOTROPIC: &[f64] = &[102.0, 210e3, 190e3, 200e3, 0.28, 0.3, 0.32, 76e3, 80e3, 72e3];
/// The paper's energy, with elastic strains near 1 at yield.
pub const SOFT_ELASTIC: &[f64] = &[104.0, 5.0, 3.0, 2.0, 4.0, 2.5, 3.5, 200.0];
pub const VOCE: &[f64] = &[302.0, 450.0, 265.0, 16.93, 129.24];
pub const SWIFT: &[f64] = &[303.0, 646.0, 0.025, 0.227];
pub const LUDWIK: &[f64] = &[304.0, 300.0, 500.0, 0.2];
pub const TABLE: &[f64] = &[305.0, 4.0, 300.0, 0.0, 300.0, 0.002, 420.0, 0.01, 500.0, 0.5];
pub const HILL: &[f64] = &[202.0, 1.0, 0.9, 1.1, 0.8, 1.2, 0.95];
pub const SOFT_HILL: &[f64] = &[202.0, 1.0, 0.866_025_403_784_438_6, 0.774_596_669_241_483_4, 0.9, 0.8, 1.1];
pub const CHABOCHE: &[f64] = &[401.0, 60_000.0, 600.0, 401.0, 4000.0, 30.0];
/// Changes no result, but keeps a material off the short routes.
pub const NO_EXPANSION: &[f64] = &[120.0, 0.0, 0.0, 0.0, 0.0];
pub const TURNED: &[f64] = &[701.0, 2.0, 1.0, 0.5, -1.0, 2.0, 0.3];
/// AA2090-T3, from Barlat and others (2005).
#[rustfmt::skip]
pub const YLD2004: &[f64] = &[
    205.0, 8.0,
    -0.069888, 0.936408, 0.079143, 1.00306, 0.524741, 1.36318, 0.954322, 1.06906, 1.02377,
    0.981171, 0.476741, 0.575316, 0.866827, 1.14501, -0.079294, 1.40462, 1.1471, 1.05166,
];
/// AA2090-T3, from Barlat and others (2003).
pub const YLD2000: &[f64] = &[206.0, 8.0, 0.4865, 1.3783, 0.7536, 1.0246, 1.0363, 0.9036, 1.2321, 1.4858];

/// Mg-Th, from Cazacu, Plunkett and Barlat (2006), with shear factors of our own.
pub const CPB06: &[f64] = &[207.0, 2.0, 0.3539, 1.0, 0.4802, 0.2592, 0.9517, 0.2071, 0.4654, 0.6, 0.5, 0.55];
pub const HOCKETT_SHERBY: &[f64] = &[306.0, 174.31, 429.92, 4.6764, 0.7396];
pub const FALLING: &[f64] = &[111.0, 152.0 / 206.0, 30.8];
/// 42CrMo4: hardening, rate, softening and adiabatic heating.
#[rustfmt::skip]
pub const JOHNSON_COOK: &[f64] = &[304.0, 806.0, 614.0, 0.168, 502.0, 0.0089, 1.0, 511.0, 1.1, 1540.0, 20.0, 521.0, 0.9, 3.6018];

/// It changes no result, and only the general return knows it.
pub const IDLE_BACKSTRESS: &[f64] = &[403.0, 0.0, 0.0, 0.0, 1.0];

/// Tvergaard and Needleman's voids, with nucleation and coalescence.
pub const GURSON: &[f64] = &[221.0, 1.5, 1.0, 2.25, 0.0, 222.0, 0.3, 0.1, 0.04, 223.0, 0.25, 0.15];
/// Yoshida and Uemori's mild steel, with its yield stress.
pub const YOSHIDA_UEMORI: &[f64] = &[301.0, 124.0, 0.0, 411.0, 168.0, 500.0, 500.0, 190.0, 9.0, 12.0, 0.5];
pub const HILL_POTENTIAL: &[f64] = &[252.0, 1.0, 1.5338, 0.96315, 0.8179, 1.0, 1.0];
#[rustfmt::skip]
pub const RATE_TABLES: &[f64] = &[
    307.0, 0.0, 2.0, 300.0, 0.0, 500.0, 0.2, 307.0, 1.0, 2.0, 350.0, 0.0, 530.0, 0.2,
    307.0, 100.0, 3.0, 450.0, 0.0, 560.0, 0.05, 600.0, 0.2,
];

/// The necking bar's steel.
pub fn steel() -> Vec<f64> {
    [STEEL_ELASTIC, VOCE].concat()
}

pub fn hill_steel() -> Vec<f64> {
    [STEEL_ELASTIC, VOCE, HILL].concat()
}

pub fn soft() -> Vec<f64> {
    [SOFT_ELASTIC, SOFT_HILL, &[301.0, 3.0, 1.0]].concat()
}

/// A material, and a strain increment that takes it well past yield.
pub struct Specimen {
    pub name: &'static str,
    pub props: Vec<f64>,
    pub step: f64,
}

impl Specimen {
    pub fn has(&self, tag: u16) -> bool {
        logplast::props::read(&self.props).expect("valid constants").iter().any(|entry| entry.0.tag == tag)
    }

    /// The same with more blocks.
    pub fn with(mut self, blocks: &[f64]) -> Self {
        self.props.extend(blocks);
        self
    }
}

/// Every law and every path of the return, symmetric about the 1-2 plane. None needs plane stress.
pub fn every_law() -> Vec<Specimen> {
    #[rustfmt::skip]
    let monoclinic = [
        103.0, 270e3, 110e3, 250e3, 105e3, 115e3, 260e3, 9e3, -6e3, 4e3, 76e3,
        0.0, 0.0, 0.0, 0.0, 80e3, 0.0, 0.0, 0.0, 0.0, 5e3, 72e3,
    ];
    #[rustfmt::skip]
    let porous = [
        203.0, 1.1, -0.4, 1.2, -0.45, -0.5, 1.0, 0.05, -0.1, 0.02, 0.8,
        0.0, 0.0, 0.0, 0.0, 0.7, 0.0, 0.0, 0.0, 0.0, 0.1, 0.9,
    ];
    let (soft, soft_mises) = (soft(), [101.0, 10.0, 0.3, 301.0, 2.0, 1.0]);
    let linear = |beta: f64| [210.0, 0.6, 0.3, 0.4, 0.1, 0.0, 0.0, beta];
    let (rate, expansion) = ([501.0, 40.0, 5.0], [120.0, 1e-5, 2e-5, 3e-5, 20.0]);
    let metal = |name, blocks: &[&[f64]]| Specimen { name, props: blocks.concat(), step: 0.01 };
    let rubber = |name, blocks: &[&[f64]]| Specimen { name, props: blocks.concat(), step: 0.3 };
    vec![
        rubber("hyperelastic", &[SOFT_ELASTIC]),
        metal("von Mises, Voce", &[STEEL_ELASTIC, &[201.0], VOCE]),
        metal("Hill, Swift", &[ORTHOTROPIC, HILL, SWIFT]),
        metal("Hill, table", &[ORTHOTROPIC, HILL, TABLE]),
        metal("general tensors, Ludwik", &[&monoclinic, &porous, LUDWIK]),
        metal("Chaboche", &[STEEL_ELASTIC, HILL, VOCE, CHABOCHE]),
        metal("Prager, orthotropic", &[ORTHOTROPIC, HILL, VOCE, &[401.0, 5000.0, 0.0]]),
        metal("viscous, thermal", &[ORTHOTROPIC, HILL, VOCE, &rate, &expansion]),
        metal("spin", &[ORTHOTROPIC, HILL, VOCE, &[601.0, -3.0]]),
        metal("Hosford", &[ALUMINIUM_ELASTIC, &[204.0, 8.0], SWIFT]),
        metal("Hosford 6.5, Ludwik", &[ORTHOTROPIC, &[204.0, 6.5], LUDWIK]),
        metal("Yld2004", &[ALUMINIUM_ELASTIC, YLD2004, SWIFT]),
        metal(
            "Yld2004 with all",
            &[ORTHOTROPIC, YLD2004, TABLE, VOCE, CHABOCHE, &rate, &expansion, &[601.0, 2.0]],
        ),
        metal("CPB06, Hockett-Sherby", &[ALUMINIUM_ELASTIC, CPB06, HOCKETT_SHERBY]),
        metal("Johnson-Cook rate", &[ORTHOTROPIC, HILL, LUDWIK, &[502.0, 0.02, 1e-4]]),
        metal("falling modulus", &[ORTHOTROPIC, HILL, VOCE, FALLING]),
        metal("small strain", &[ORTHOTROPIC, HILL, VOCE, CHABOCHE, &[802.0]]),
        rubber("soft von Mises", &[&soft_mises]),
        rubber("soft Hill", &[&soft]),
        rubber("soft spin", &[&soft, &[601.0, 0.1]]),
        rubber("normal linear term", &[&soft, &linear(0.5)]),
        rubber("linear term, backstress", &[&soft_mises, &linear(1.0), &[401.0, 3.0, 2.0]]),
        rubber("linear term, backstress, orthotropic", &[&soft, &linear(0.8), &[401.0, 3.0, 2.0]]),
        rubber("stiffening", &[&soft, &[110.0, 4.0]]),
        rubber("stiffening Hosford, backstress", &[&soft_mises, &[110.0, 4.0, 204.0, 6.0, 401.0, 3.0, 2.0]]),
        Specimen { step: 0.12, ..rubber("Green", &[SOFT_ELASTIC, SOFT_HILL, &[301.0, 1.0, 1.0, 801.0]]) },
    ]
}

/// `every_law`, and the one for plane stress only.
pub fn every_sheet() -> Vec<Specimen> {
    let mut specimens = every_law();
    specimens.push(Specimen {
        name: "Yld2000",
        props: [ALUMINIUM_ELASTIC, YLD2000, SWIFT, CHABOCHE].concat(),
        step: 0.01,
    });
    specimens
}

/// Heat, creep and failure in their combinations. These need a temperature, a total time or a length.
pub fn every_effect() -> Vec<Specimen> {
    let (hot, to_host) =
        ([511.0, 0.9, 900.0, 0.0, 521.0, 0.9, 0.2], [511.0, 1.2, 900.0, 0.0, 521.0, 0.8, 0.0]);
    let (creep, expansion) = ([503.0, 1e-14, 5.0, -0.3], [120.0, 1e-5, 2e-5, 3e-5, 20.0]);
    let failure = [652.0, 0.002, 0.01, 0.1, 0.02, 0.6, 900.0, 0.0, 1e-3, 661.0, 0.3];
    #[rustfmt::skip]
    let tables = [
        &[901.0, 0.0][..], ORTHOTROPIC, HILL, TABLE, &[401.0, 5000.0, 20.0, 120.0, 1e-5, 1e-5, 1e-5, 0.0, 651.0, 1.0, 0.5, 0.0],
        &[901.0, 400.0, 102.0, 150e3, 160e3, 140e3, 0.3, 0.3, 0.33, 56e3, 60e3, 62e3, 202.0, 1.0, 1.1, 1.0, 0.9, 1.0, 1.1],
        &[305.0, 2.0, 150.0, 0.0, 260.0, 0.3, 401.0, 2000.0, 40.0, 120.0, 2e-5, 1e-5, 2e-5, 0.0, 651.0, 2.0, 0.9, -0.2, 0.4, 0.5],
    ].concat();
    let linear = [210.0, 0.6, 0.3, 0.4, 0.1, 0.0, 0.0, 0.8, 401.0, 3.0, 2.0, 110.0, 4.0, 111.0, 0.7, 2.0];
    let metal = |name, blocks: &[&[f64]]| Specimen { name, props: blocks.concat(), step: 0.01 };
    vec![
        metal("Johnson-Cook with failure", &[STEEL_ELASTIC, JOHNSON_COOK, &failure]),
        metal("hot Hill", &[ORTHOTROPIC, HILL, LUDWIK, &hot, &expansion, &[502.0, 0.02, 1e-4, 601.0, 2.0]]),
        metal("hot Yld2004, to the host", &[ALUMINIUM_ELASTIC, YLD2004, SWIFT, &to_host, CHABOCHE, &failure]),
        metal("hot Green strain", &[ORTHOTROPIC, HILL, VOCE, &to_host, &expansion, &[801.0]]),
        metal("hot small strain", &[ORTHOTROPIC, HILL, VOCE, &to_host, FALLING, &failure, &[802.0]]),
        metal("tables", &[&tables]),
        metal("tables, adiabatic", &[&[521.0, 0.9, 0.2], FALLING, &tables]),
        metal("creep", &[ORTHOTROPIC, HILL, &creep]),
        metal(
            "Gurson",
            &[ORTHOTROPIC, YLD2004, SWIFT, &[221.0, 1.5, 1.0, 2.0, 0.02, 222.0, 0.1, 0.1, 0.04], &hot],
        ),
        metal("Drucker-Prager", &[ORTHOTROPIC, HILL, VOCE, &[211.0, 0.3, 0.1], &expansion]),
        metal("Yoshida-Uemori", &[ORTHOTROPIC, HILL, YOSHIDA_UEMORI, FALLING]),
        metal("potential, Ziegler", &[ORTHOTROPIC, YLD2004, HILL_POTENTIAL, VOCE, &[402.0, 30e3, 200.0]]),
        metal(
            "rate tables, recovery",
            &[STEEL_ELASTIC, RATE_TABLES, &[505.0, 403.0, 60e3, 400.0, 1e-5, 3.0]],
        ),
        metal(
            "creep apart",
            &[ORTHOTROPIC, HILL, VOCE, &[506.0, 1e-15, 4.5, -0.4, 508.0, 500.0, -273.15, 509.0]],
        ),
        metal(
            "sinh creep",
            &[STEEL_ELASTIC, &[507.0, 2e4, 0.004, 4.0, 508.0, 6500.0, -273.15], &[521.0, 0.9, 2.0]],
        ),
        metal(
            "creep, backstresses",
            &[ALUMINIUM_ELASTIC, CPB06, SWIFT, CHABOCHE, &creep, &[521.0, 1.0, 0.0]],
        ),
        metal(
            "failure by energy",
            &[
                ORTHOTROPIC,
                &[204.0, 6.0],
                VOCE,
                FALLING,
                &[654.0, 2.0, 653.0, 1.5, 0.01, 0.05, 0.2, 662.0, 60.0, 711.0],
            ],
        ),
        Specimen {
            step: 0.3,
            ..metal(
                "soft, linear term",
                &[&soft(), &linear, &[651.0, 1.0, 0.05, 0.0, 661.0, 9.0, 521.0, 0.9, 0.0]],
            )
        },
    ]
}
