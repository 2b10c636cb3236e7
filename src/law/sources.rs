//! Where each rule comes from.

use serde::{Deserialize, Serialize};

use super::Formula;

/// When the rules were last set against the sources below.
const CHECKED: &str = "2026-12-20";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub citation: String,
    /// `statute` if the law's text was read, `secondary` if accounts of it were.
    pub basis: String,
    pub checked: String,
}

/// A formula from the contract is no claim about the law, and has no source.
pub fn source(formula: &Formula) -> Option<Source> {
    let (citation, basis) = match formula {
        Formula::Germany(_) => (
            "BGB §§ 489, 490, 500, 502 (03/2022); BGH XI ZR 27/00, XI ZR 388/14; Gabler Wirtschaftslexikon",
            "secondary",
        ),
        Formula::Netherlands(_) => ("BGfo art. 81c(2); AFM, 20-03-2017; Obvion, Florius, Rabobank", "secondary"),
        Formula::France => ("Code de la consommation, L313-47, L313-48, R313-25 (04/2026)", "statute"),
        Formula::Belgium => ("WER art. VII.147/11-12; Wikifin", "secondary"),
        Formula::Spain => ("Ley 5/2019, art. 23 (2022)", "statute"),
        Formula::Portugal => ("dnoticias.pt, 28-11-2025", "secondary"),
        Formula::Austria => ("HIKrG § 20; konsumentenfragen.at", "secondary"),
        Formula::Italy => ("TUB art. 120-ter; giuricivile.it", "secondary"),
        Formula::Denmark { .. } => ("Realkredit Danmark; raadtilpenge.dk", "secondary"),
        _ => return None,
    };
    Some(Source { citation: citation.into(), basis: basis.into(), checked: CHECKED.into() })
}
