//! The choices that each option of a drill offers, for whoever draws them.

use crate::audibility::Teachable;
use crate::drills::DrillOption;
use crate::drills::restore::Band;
use crate::engine::{Choice, Room};
use crate::exercise::{Exercise, HEIGHT_LEVELS, LEVELS};

pub const STRICT: &str =
    "left and right may swap, and the tone varies a little, so only width gives the answer";

/// One control of an exercise.
pub struct Field {
    pub name: &'static str,
    pub tip: String,
    pub kind: FieldKind,
}

pub enum FieldKind {
    /// Whether it is on, and the exercise with it the other way.
    Switch(bool, Box<Exercise>),
    /// What it is set to, and each choice's label and the exercise with it.
    List(String, Vec<(String, Exercise)>),
}

/// What the choices depend on.
pub struct Offer {
    /// The ids of the built-in music, and of the single sources.
    pub music: Vec<&'static str>,
    pub singles: Vec<&'static str>,
    /// Of material, by its id.
    pub name_of: fn(&str) -> String,
    pub teachable: Option<Teachable>,
    pub is_at_ears: bool,
}

impl Exercise {
    /// In the order in which they are shown.
    pub fn fields(&self, offer: &Offer) -> Vec<Field> {
        self.drill.about().options.iter().flat_map(|&option| self.fields_of(option, offer)).collect()
    }

    fn list<T: Clone>(
        &self,
        [name, tip]: [&'static str; 2],
        part: fn(&mut Self) -> &mut T,
        values: impl IntoIterator<Item = T>,
        label: impl Fn(&T) -> String,
    ) -> Field {
        let choice = |value: T| {
            let mut with = self.clone();
            *part(&mut with) = value.clone();
            (label(&value), with)
        };
        let kind = FieldKind::List(label(part(&mut self.clone())), values.into_iter().map(choice).collect());
        Field { name, tip: tip.into(), kind }
    }

    fn switch(&self, name: &'static str, tip: impl Into<String>, part: fn(&mut Self) -> &mut bool) -> Field {
        let mut other = self.clone();
        *part(&mut other) ^= true;
        Field { name, tip: tip.into(), kind: FieldKind::Switch(!*part(&mut other), other.into()) }
    }

    fn fields_of(&self, option: DrillOption, offer: &Offer) -> Vec<Field> {
        let ids = |ids: &[&str]| Vec::from_iter(ids.iter().map(|&id| Some(id.to_owned())));
        let material = |id: &Option<String>| id.as_deref().map_or("Your material".into(), offer.name_of);
        let room = |id: &Option<String>| {
            id.as_deref().and_then(|id| Room::find(id).ok()).map_or("The same", Room::label).into()
        };
        vec![match option {
            DrillOption::Count(lengths) => self.list(
                ["Questions", "The length of a round"],
                |own| &mut own.count,
                lengths.to_vec(),
                usize::to_string,
            ),
            DrillOption::Form(lengths) => {
                let tip = "The full form is the published experiment: 12 practice trials and 88 more. Loudspeakers leave out its real sources.";
                let label = |count: &usize| if *count < lengths[1] { "Short".into() } else { "Full".into() };
                self.list(["Form", tip], |own| &mut own.count, lengths, label)
            }
            DrillOption::Widths => {
                let fitted = |steps| {
                    offer.teachable.map_or(steps, |teachable| {
                        Self { steps, ..self.clone() }.fitted_to(teachable, false).steps
                    })
                };
                let label = |&steps: &u32| {
                    format!("{}{} widths", if steps == 60 { "All " } else { "" }, fitted(steps))
                };
                let mut levels = Vec::from(LEVELS);
                levels.dedup_by_key(|steps| fitted(*steps));
                self.list(
                    ["Difficulty", "How many widths there are to choose from"],
                    |own| &mut own.steps,
                    levels,
                    label,
                )
            }
            DrillOption::Heights => {
                let words = ["Difficulty", "How many heights there are to choose from"];
                self.list(words, |own| &mut own.steps, HEIGHT_LEVELS, |steps| format!("{steps} heights"))
            }
            DrillOption::Sound => {
                let words = ["Sound", "Your material is what is chosen at the top, as one source"];
                self.list(
                    words,
                    |own| &mut own.surroundings.material,
                    [ids(&offer.singles), vec![None]].concat(),
                    material,
                )
            }
            DrillOption::Room if !offer.is_at_ears => return Vec::new(),
            DrillOption::Room => {
                let (words, rooms) =
                    (["Room", "The two rooms of the published experiment"], [Room::Dry, Room::Live]);
                self.list(words, |own| &mut own.surroundings.room, ids(&rooms.map(Room::id)), room)
            }
            DrillOption::Song => {
                let words = ["Song", "Your material is what is chosen at the top. It has to be stereo."];
                let songs = [Self::of(self.drill).surroundings.material, None];
                self.list(words, |own| &mut own.surroundings.material, songs, material)
            }
            DrillOption::Band => {
                let words =
                    ["Band", "The part of the song that is wrong. The bands meet at 250 Hz and 4 kHz"];
                self.list(words, |own| &mut own.band, Band::ALL, |band| band.name().into())
            }
            DrillOption::Original => {
                let tip = "Without it, you judge by your own sense of a good mix until you have answered";
                self.switch("Hear the original", tip, |own| &mut own.original)
            }
            DrillOption::Pause => {
                let words = ["Pause", "The silence between the reference and your answer"];
                self.list(
                    words,
                    |own| &mut own.pause,
                    [2.0, 5.0, 10.0, 20.0, 60.0],
                    |pause| format!("{pause} seconds"),
                )
            }
            DrillOption::Around => {
                let words = ["Around", "The width at which your threshold is measured"];
                self.list(
                    words,
                    |own| &mut own.width,
                    [10.0, 15.0, 20.0, 30.0, 40.0, 45.0],
                    |width| format!("{width}°"),
                )
            }
            DrillOption::AnswerSound => {
                let label = |id: &Option<String>| id.as_deref().map_or("The same".into(), offer.name_of);
                let [music, rooms] = [&offer.music[..], Room::IDS].map(|own| [vec![None], ids(own)].concat());
                let of_music = ["Answer on", "The material that your answer plays"];
                let of_room = ["Answer's room", "The room that your answer plays in, on headphones"];
                return vec![
                    self.list(of_music, |own| &mut own.answer.material, music, label),
                    self.list(of_room, |own| &mut own.answer.room, rooms, room),
                ];
            }
            DrillOption::Strict => {
                self.switch("Strict", format!("Between the two sounds, {STRICT}"), |own| &mut own.strict)
            }
        }]
    }
}
