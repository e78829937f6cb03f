//! The set that ships with Widthpot.

use super::set::HrirSet;
use std::sync::{Arc, LazyLock};

impl HrirSet {
    /// The KEMAR set of Bill Gardner and Keith Martin (MIT Media Lab, 1994).
    pub fn built_in() -> Arc<Self> {
        static KEMAR: LazyLock<Arc<HrirSet>> = LazyLock::new(|| {
            let set = super::sofa::from_bytes(include_bytes!("../../assets/kemar.sofa").to_vec(), "");
            Arc::new(HrirSet { name: "MIT KEMAR".into(), ..set.expect("the tests read this same file") })
        });
        KEMAR.clone()
    }
}
