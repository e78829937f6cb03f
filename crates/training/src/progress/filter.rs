//! Which answers a report is about.

use super::LeftOut;
use crate::{Drill, Record};
use std::collections::{BTreeMap, BTreeSet};

/// None admits all. Names match in any letter case.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filter {
    pub trainee: Option<String>,
    pub drill: Option<Drill>,
    /// Its title.
    pub exercise: Option<String>,
    pub material: Option<String>,
    pub output: Option<String>,
    pub left_out: LeftOut,
}

impl Filter {
    /// Admits all, but for the rounds that are left out.
    pub fn cleared(&self) -> Self {
        Self { left_out: self.left_out.clone(), ..Self::default() }
    }

    /// Whether it fits, even if its round is left out.
    pub fn admits(&self, record: &Record) -> bool {
        self.drill.is_none_or(|drill| drill == record.drill)
            && fits(&self.trainee, &record.trainee)
            && fits(&self.exercise, &record.exercise)
            && fits(&self.material, &record.material)
            && fits(&self.output, &record.output)
    }
}

fn fits(wanted: &Option<String>, name: &str) -> bool {
    let small = |text| str::chars(text).flat_map(char::to_lowercase);
    wanted.as_deref().is_none_or(|wanted| wanted == name || small(wanted).eq(small(name)))
}

/// What there is to filter by.
#[derive(Debug, Default)]
pub struct Choices {
    pub trainees: Vec<String>,
    pub drills: Vec<Drill>,
    pub exercises: Vec<String>,
    pub materials: Vec<String>,
    pub outputs: Vec<String>,
}

impl Choices {
    pub fn new(rounds: &[Vec<Record>]) -> Self {
        let scored = || rounds.iter().flatten().filter(|record| record.drill.asks_questions());
        let names = |field: fn(&Record) -> &String| {
            let spellings: BTreeSet<_> = scored().map(field).collect();
            let names: BTreeMap<_, _> =
                spellings.into_iter().map(|name| (name.to_lowercase(), name)).collect();
            names.into_values().cloned().collect()
        };
        Self {
            trainees: names(|record| &record.trainee),
            drills: BTreeSet::from_iter(scored().map(|record| record.drill)).into_iter().collect(),
            exercises: names(|record| &record.exercise),
            materials: names(|record| &record.material),
            outputs: names(|record| &record.output),
        }
    }
}
