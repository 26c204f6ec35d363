//! `*POTENTIAL`.

use anyhow::{Context, Result};
use logplast_lab::deck::{Deck, Keyword};
use logplast_lab::tag;

use super::curves::{self, Law};
use super::obstacles::leave;

pub fn potential(deck: &Deck, keyword: &Keyword, notes: &mut Vec<String>) -> Result<Law> {
    let power = || {
        deck.number(
            keyword
                .field("POWER")
                .with_context(|| format!("{}: this surface needs POWER=", deck.place(&keyword.span)))?,
        )
    };
    let law = match keyword.word("TYPE").as_deref() {
        None | Some("HILL") => (tag::HILL, curves::constants(deck, keyword, 6)?),
        Some("HOSFORD") => curves::constant(tag::HOSFORD, &[power()?]),
        Some("BARLAT") => {
            let (power, given) = (power()?, curves::constants(deck, keyword, 18)?);
            let is_shear = |at: usize| at % 9 >= 6;
            if given
                .0
                .iter()
                .any(|it| (0..18).filter(|&at| is_shear(at)).map(|at| it.1[at]).sum::<f64>() > 6.0 * 0.75)
            {
                leave!(
                    "Barlat's shear coefficients are taken to be 0.5 in isotropy, and these are near 1; write the card with `logplast card`"
                );
            }
            notes.push("the last three coefficients of each of Barlat's maps are assumed to scale the shears 12, 13 and 23, and to be 0.5 in isotropy; compare the yield stress at 45° that `logplast check` prints".to_owned());
            let values = |c: &Vec<f64>| {
                [power]
                    .into_iter()
                    .chain((0..18).map(|at| if is_shear(at) { 2.0 * c[at] } else { c[at] }))
                    .collect()
            };
            (tag::YLD2004, given.mapped(values))
        }
        Some("BARLAT91") => {
            let power = power()?;
            notes.push("the coefficients are assumed to be a, b, c, f, g and h as in Barlat's paper of 1991, where f, g and h scale the shears 23, 13 and 12".to_owned());
            (
                tag::YLD2004,
                curves::constants(deck, keyword, 6)?
                    .mapped(|c| [&[power][..], &yld91(c), &yld91(c)].concat()),
            )
        }
        Some("TRESCA") => leave!(
            "Tresca's surface has corners, which logplast's have not; Hosford's with POWER=100 is within 0.7 % of it"
        ),
        Some(other) => leave!("*POTENTIAL, TYPE={other} has no equivalent"),
    };
    Ok(law)
}

/// Yld91's map, which takes a deviator to s′₁₁ = (c (s₁₁ − s₂₂) − b (s₃₃ − s₁₁))/3 and so on, as one of Yld2004-18p.
fn yld91(values: &[f64]) -> [f64; 9] {
    let [a, b, c, f, g, h] = std::array::from_fn(|at| values[at]);
    let pair = |first: f64, second: f64| [(2.0 * first + second) / 3.0, (first + 2.0 * second) / 3.0];
    let [[c12, c13], [c21, c23], [c31, c32]] = [pair(c, b), pair(c, a), pair(b, a)];
    [c12, c13, c21, c23, c31, c32, h, g, f]
}
