//! The questions of Find your head. It has no audio and no clock.

use crate::engine::hrir::BuiltInHead;
use crate::engine::{Loop, TrialLoops};
use crate::random;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    Front,
    Outside,
    /// Between the winners of the other two, if they differ.
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Nothing plays until the user has had time to put on headphones.
    Introduction,
    Asking(Question),
    /// None if the user heard no difference.
    Finished(Option<BuiltInHead>),
}

impl Question {
    pub fn name(self) -> &'static str {
        match self {
            Self::Front => "Question 1 of 2",
            Self::Outside => "Question 2 of 2",
            Self::Both => "Tie-break",
        }
    }
}

impl Stage {
    /// A headline, and a sentence or two under it.
    pub fn words(self) -> [String; 2] {
        let fixed = match self {
            Self::Introduction => [
                "Put on your headphones.",
                "You will hear the same sound through five heads, and pick the one that suits your ears. \
             It takes about a minute.",
            ],
            Self::Asking(Question::Front) => [
                "Which is most in front of you?",
                "The noise should come from straight ahead at eye level, and not from above or behind.",
            ],
            Self::Asking(Question::Outside) => [
                "Which is most outside your head?",
                "The players should be out in the room, and not between your ears. Closing your eyes helps.",
            ],
            Self::Asking(Question::Both) => [
                "Which is more like players in front of you?",
                "You picked two different heads. Here they are again, in no particular order.",
            ],
            Self::Finished(None) => {
                ["No head stood out.", "You heard no difference, so there is no reason to change your head."]
            }
            Self::Finished(Some(head)) => {
                return [format!("You picked {}.", head.name()), "You would train through it.".into()];
            }
        };
        fixed.map(String::from)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum SearchStep {
    Start,
    /// To the candidate at this place in the list.
    Listen(usize),
    /// The candidate that plays.
    Pick,
    NoDifference,
}

/// Views know the candidates only by their places, which are shuffled for each question.
pub struct Search {
    stage: Stage,
    /// Each with whether it has been heard in this question.
    candidates: Vec<(BuiltInHead, bool)>,
    playing: usize,
    winners: Vec<BuiltInHead>,
    rng: fastrand::Rng,
}

impl Search {
    pub fn new(rng: fastrand::Rng) -> Self {
        Self { stage: Stage::Introduction, candidates: Vec::new(), playing: 0, winners: Vec::new(), rng }
    }

    pub fn stage(&self) -> Stage {
        self.stage
    }

    pub fn playing(&self) -> usize {
        self.playing
    }

    /// For each place, whether it has been heard.
    pub fn heard(&self) -> impl Iterator<Item = bool> {
        self.candidates.iter().map(|&(_, is_heard)| is_heard)
    }

    pub fn can_answer(&self) -> bool {
        matches!(self.stage, Stage::Asking(_)) && self.heard().all(|is_heard| is_heard)
    }

    pub fn audible(&self) -> Option<(BuiltInHead, Question)> {
        let Stage::Asking(question) = self.stage else { return None };
        Some((self.candidates[self.playing].0, question))
    }

    /// What plays now, straight to the two ears.
    pub fn sound(&self, loops: &TrialLoops) -> Option<Loop> {
        let (head, question) = self.audible()?;
        Some(if question == Question::Front { loops.bursts(head) } else { loops.music(head) })
    }

    /// A step that does not apply is ignored.
    pub fn take(&mut self, step: SearchStep) {
        match (step, self.stage) {
            (SearchStep::Start, Stage::Introduction | Stage::Finished(_)) => {
                self.winners.clear();
                self.ask(Question::Front, BuiltInHead::ALL.into());
            }
            (SearchStep::Listen(place), Stage::Asking(_)) => self.listen(place),
            (SearchStep::Pick, Stage::Asking(question)) if self.can_answer() => {
                self.answer(question, Some(self.candidates[self.playing].0));
            }
            (SearchStep::NoDifference, Stage::Asking(question)) if self.can_answer() => {
                self.answer(question, None)
            }
            _ => {}
        }
    }

    fn ask(&mut self, question: Question, mut heads: Vec<BuiltInHead>) {
        random::shuffle(&mut heads, &mut self.rng);
        self.stage = Stage::Asking(question);
        self.candidates = heads.into_iter().map(|head| (head, false)).collect();
        self.listen(0);
    }

    fn listen(&mut self, place: usize) {
        if let Some((_, is_heard)) = self.candidates.get_mut(place) {
            (self.playing, *is_heard) = (place, true);
        }
    }

    fn answer(&mut self, question: Question, picked: Option<BuiltInHead>) {
        self.winners.extend(picked.filter(|head| !self.winners.contains(head)));
        match question {
            Question::Front => self.ask(Question::Outside, BuiltInHead::ALL.into()),
            Question::Outside if self.winners.len() > 1 => self.ask(Question::Both, self.winners.clone()),
            // A tie goes to the one in front, as a room can bring any head further outside.
            _ => self.stage = Stage::Finished(picked.or(self.winners.first().copied())),
        }
    }
}
