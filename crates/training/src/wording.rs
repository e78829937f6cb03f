//! What a question says and shows, for whoever draws it.

use crate::drills::Answer;
use crate::engine::panning::balance::{ROW_METRES, elevation, height_at};
use crate::progress::figures::with_sign;
use crate::round::{ANCHORS, Round, Wait};

/// How the answers on a pot are written.
pub struct Scale {
    pub name: &'static str,
    /// It follows the number.
    pub unit: &'static str,
    decimals: usize,
    pub ticks: [f32; 5],
    /// For a height: to its place between the lower row at −1 and the upper at 1, and back.
    pub heights: Option<[Conversion; 2]>,
}

type Conversion = fn(f32) -> f32;

impl Scale {
    /// Without the unit.
    pub fn write(&self, value: f32) -> String {
        if self.ticks[0] < 0.0 { with_sign(value.into(), self.decimals) } else { value.to_string() }
    }
}

impl Answer {
    /// None if it is not given on a pot.
    pub fn scale(self) -> Option<Scale> {
        let even = |most: f32| [-1.0, -0.5, 0.0, 0.5, 1.0].map(|share| share * most);
        let metres: [fn(f32) -> f32; 2] = [|metres| metres / ROW_METRES, |height| height * ROW_METRES];
        Some(match self {
            Self::Choice(_) | Self::Fault => return None,
            Self::Free | Self::Width => {
                Scale { name: "Width", unit: "°", decimals: 0, ticks: ANCHORS, heights: None }
            }
            Self::Elevation => Scale {
                name: "Height",
                unit: "°",
                decimals: 0,
                ticks: even(12.0),
                heights: Some([height_at, elevation]),
            },
            Self::Height => Scale {
                name: "Height",
                unit: " metres",
                decimals: 2,
                ticks: even(1.32),
                heights: Some(metres),
            },
            Self::Balance => {
                Scale { name: "Right over left", unit: " dB", decimals: 1, ticks: even(20.0), heights: None }
            }
        })
    }
}

impl Round {
    /// The answer as it is set now, such as "Width 30°".
    pub fn answer_in_words(&self) -> Option<String> {
        self.drill()
            .about()
            .answer
            .scale()
            .map(|scale| format!("{} {}{}", scale.name, scale.write(self.answer()), scale.unit))
    }

    /// A headline and a line under it, while the question is open.
    pub fn hint(&self) -> [String; 2] {
        match self.wait() {
            Some(Wait::Hearing(left)) => {
                ["Listen".into(), format!("It plays only once, for {} s more", left.ceil())]
            }
            Some(Wait::Silence(left)) => {
                ["Hold it in mind".into(), format!("Your turn in {} s", left.ceil())]
            }
            Some(Wait::Rest) => ["Halfway", "Rest your ears, and go on when you are ready"].map(String::from),
            None => (self.drill().about().hint)(self),
        }
    }

    /// The figures so far: with a pass mark, how near that is.
    pub fn running_figures(&self) -> crate::summary::Figures {
        match self.exercise().pass_mark {
            Some(mark) => vec![("Right so far", self.hits().to_string()), ("To pass", mark.to_string())],
            None => self.figures(),
        }
    }
}

impl crate::exercise::Exercise {
    /// Such as "10 of 12 right".
    pub fn pass_mark_in_words(&self) -> Option<String> {
        self.pass_mark
            .map(|mark| format!("{mark} of {} {}", self.count, self.clone().bounded().tolerance().words()))
    }
}
