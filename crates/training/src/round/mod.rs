//! A round of any drill: what is heard, and what has been answered.

mod again;

pub use again::{Bookmark, BookmarkChange};

use crate::audibility::Audibility;
use crate::drills::diagnose::StereoFault;
use crate::drills::threshold::Staircase;
use crate::drills::{DrillOption, Hearing, height, placement};
use crate::questions::{self, Question, Task};
use crate::stimulus::{Placing, SettingsOverride, Stimulus};
use crate::{Drill, Record, exercise::Exercise};

/// The widths that Learn offers to click on.
pub const ANCHORS: [f32; 5] = [1.0, 15.0, 30.0, 45.0, 60.0];
/// Seconds for which Memory plays its reference.
const ONE_HEARING: f32 = 5.0;
/// Seconds for which Scale plays each width of a pair.
const TURN: f32 = 1.2;
/// Seconds for each side, when the two of a miss play in turn.
const COMPARED_TURN: f32 = 2.0;

/// Which of a question's two sounds is meant: the reference and the answer, A and B, or two pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The reference, or A.
    First,
    /// The answer, or B.
    Second,
}

impl Side {
    /// The first, and then the second.
    pub const BOTH: [Self; 2] = [Self::First, Self::Second];
}

/// Why a question cannot be answered yet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wait {
    /// Memory, with the seconds that are left.
    Hearing(f32),
    Silence(f32),
    /// Halfway through the height test, until the trainee goes on.
    Rest,
}

/// What the papers' tests ask besides the answer.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Remarks {
    /// The image's width and the trainee's confidence.
    pub ratings: [Option<u8>; 2],
    pub several_images: bool,
}

/// The questions and answers of one round. It never reaches the audio thread.
pub struct Round {
    exercise: Exercise,
    seed: u64,
    /// It asks the misses of another round again, so its answers count nowhere.
    is_replay: bool,
    detents: Vec<f32>,
    questions: Vec<Question>,
    staircase: Staircase,
    current: usize,
    answer: f32,
    pub remarks: Remarks,
    /// How audible the pot is on what is being played, if that is known. Set it before an answer.
    pub audibility: Option<Audibility>,
    /// Each is a place on the pot, and the smallest difference that the trainee was measured to hear there.
    pub thresholds: Vec<[f32; 2]>,
    /// The target's share of the way to a loudspeaker, from the trainee's seat.
    seen: f32,
    is_resting: bool,
    side: Side,
    is_alternating: bool,
    switches: u32,
    /// Spent listening to this question, and to this side of it.
    seconds: f32,
    side_seconds: f32,
    records: Vec<Record>,
}

impl Round {
    /// `seed` serves if the exercise has none of its own.
    pub fn new(exercise: Exercise, seed: u64) -> Self {
        let exercise = exercise.bounded();
        // Forked, since fastrand's streams from neighbouring seeds are correlated.
        let mut questions =
            questions::draw(&exercise, &mut fastrand::Rng::with_seed(exercise.seed.unwrap_or(seed)).fork());
        // The papers' tests have an order of their own.
        if exercise.shuffle && !exercise.drill.is_listening_test() {
            crate::random::shuffle(&mut questions, &mut fastrand::Rng::with_seed(seed).fork());
        }
        let mut round = Self {
            questions,
            detents: exercise.detents(),
            staircase: Staircase::around(exercise.width),
            exercise,
            seed,
            is_replay: false,
            thresholds: Vec::new(),
            is_alternating: false,
            current: 0,
            answer: 0.0,
            remarks: Remarks::default(),
            audibility: None,
            seen: 0.0,
            is_resting: false,
            side: Side::First,
            switches: 0,
            seconds: 0.0,
            side_seconds: 0.0,
            records: Vec::new(),
        };
        round.begin_question();
        round
    }

    fn begin_question(&mut self) {
        self.answer =
            if let Task::Set { start, .. } | Task::Place { start, .. } = self.task() { start } else { 0.0 };
        self.is_resting = matches!(self.task(), Task::Height { after_rest: true, .. });
        (self.remarks, self.is_alternating) = (Remarks::default(), false);
        self.look_at_target(|place| place);
        let is_answer_first = matches!(self.hearing(), Hearing::AnswerFirst | Hearing::AnswerOnly);
        self.side = if is_answer_first { Side::Second } else { Side::First };
        (self.switches, self.seconds, self.side_seconds) = (0, 0.0, 0.0);
    }

    fn task(&self) -> Task {
        self.questions[self.current].task
    }

    fn hearing(&self) -> Hearing {
        self.drill().about().hearing
    }

    pub fn exercise(&self) -> &Exercise {
        &self.exercise
    }

    pub fn drill(&self) -> Drill {
        self.exercise.drill
    }

    pub fn detents(&self) -> &[f32] {
        &self.detents
    }

    pub fn count(&self) -> usize {
        self.questions.len()
    }

    /// Counts from 1.
    pub fn question(&self) -> usize {
        self.current + 1
    }

    pub fn side(&self) -> Side {
        self.side
    }

    pub fn side_name(&self) -> &'static str {
        self.sides()[self.side as usize][0]
    }

    /// The name and tooltip of each side. Once a fault has been named wrongly, that one takes the original's place.
    pub fn sides(&self) -> [[&'static str; 2]; 2] {
        let [first, second] = self.drill().about().sides;
        let plays_answer = self.drill().plays_straight() && self.has_missed();
        [first, if plays_answer { ["Your answer", "Hear the fault that you named"] } else { second }]
    }

    /// Whether a wrong answer shows.
    pub fn has_missed(&self) -> bool {
        self.revealed().is_some_and(|record| !record.is_right())
    }

    /// What is wrong?, once it is revealed: the fault, the one that was named, and whether both play mirrored.
    pub fn faults(&self) -> Option<([StereoFault; 2], bool)> {
        let Task::Diagnose { fault, is_mirrored } = self.task() else { return None };
        Some(([fault, StereoFault::numbered(self.revealed()?.answer?)?], is_mirrored))
    }

    pub fn is_alternating(&self) -> bool {
        self.is_alternating
    }

    /// After a miss, starts or stops playing the two sides in turn.
    pub fn alternate(&mut self) {
        self.is_alternating = !self.is_alternating && self.has_missed();
        if self.is_alternating {
            (self.side, self.side_seconds) = (Side::First, 0.0);
        }
    }

    pub fn is_complete(&self) -> bool {
        self.records.len() >= self.count()
    }

    pub fn answer(&self) -> f32 {
        self.answer
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    fn is_answered(&self) -> bool {
        self.drill().asks_questions() && self.records.len() > self.current
    }

    /// The present question, once it is answered. This is the only way to its reference.
    pub fn revealed(&self) -> Option<&Record> {
        self.records.last().filter(|_| self.is_answered() && self.exercise.feedback)
    }

    /// Whether the answer is given and there is nothing to reveal, so that the next question follows at once.
    pub fn goes_straight_on(&self) -> bool {
        self.is_answered() && !self.exercise.feedback
    }

    pub fn hides_something(&self) -> bool {
        self.drill().asks_questions() && !self.is_answered()
    }

    pub fn target(&self) -> Option<u8> {
        if let Task::Place { target, .. } = self.task() { Some(target) } else { None }
    }

    /// `seen` gives the share of the way to a loudspeaker, for a place from −1 to 1 along the pair.
    pub fn look_at_target(&mut self, seen: impl Fn(f32) -> f32) {
        self.seen = self
            .target()
            .map_or(0.0, |target| (1000.0 * seen(placement::place_of(target))).round() / 1000.0 + 0.0);
    }

    pub fn is_practice(&self) -> bool {
        matches!(self.task(), Task::Height { is_practice: true, .. })
    }

    pub fn end_rest(&mut self) {
        (self.is_resting, self.seconds) = (false, 0.0);
    }

    pub fn wait(&self) -> Option<Wait> {
        let left = ONE_HEARING + self.exercise.pause - self.seconds;
        let wait = if self.seconds < ONE_HEARING {
            Wait::Hearing(ONE_HEARING - self.seconds)
        } else {
            Wait::Silence(left)
        };
        (self.hearing() == Hearing::ReferenceOnce && left > 0.0)
            .then_some(wait)
            .or(self.is_resting.then_some(Wait::Rest))
    }

    /// Whether the trainee may switch to it now.
    pub fn can_hear(&self, side: Side) -> bool {
        self.is_answered()
            || match (self.hearing(), side) {
                (Hearing::ReferenceOnce | Hearing::AnswerOnly, Side::First)
                | (Hearing::ReferenceOnly, Side::Second) => false,
                (Hearing::AnswerFirst, Side::First) => self.exercise.original,
                (Hearing::Both | Hearing::Pairs | Hearing::ReferenceOnly, _) | (_, Side::Second) => {
                    self.wait().is_none()
                }
            }
    }

    /// Whether the sound changes as time passes, with nothing being done.
    pub fn follows_clock(&self) -> bool {
        self.is_alternating
            || self.hearing() == Hearing::Pairs
            || self.wait().is_some_and(|wait| wait != Wait::Rest)
    }

    pub fn can_answer(&self) -> bool {
        !self.is_answered() && self.wait().is_none()
    }

    pub fn can_submit(&self) -> bool {
        self.can_answer()
            && (self.target().is_none() || !self.remarks.ratings.contains(&None))
            && (!self.drill().plays_straight() || StereoFault::numbered(self.answer).is_some())
    }

    /// Which of the question's sounds plays, of up to four. None is silence.
    pub fn sound(&self) -> Option<usize> {
        let turn = if self.hearing() == Hearing::Pairs { (self.side_seconds / TURN) as usize % 2 } else { 0 };
        (!matches!(self.wait(), Some(Wait::Silence(_) | Wait::Rest))).then_some(2 * self.side as usize + turn)
    }

    /// One value for each sound. They are widths, unless the drill is about something else.
    fn values(&self) -> [f32; 4] {
        let [first, second] = match self.task() {
            Task::Set { reference, .. } => [reference, self.answer],
            Task::Wider { second_is_wider } => {
                let half = self.staircase.difference * if second_is_wider { 0.5 } else { -0.5 };
                [-half, half].map(|offset| (100.0 * (self.exercise.width + offset)).round() / 100.0)
            }
            Task::Pairs(widths) => return widths,
            Task::Diagnose { fault, .. } => [fault.number(), self.answer],
            Task::Place { .. } => [self.seen, self.answer],
            Task::Height { placing, .. } => [height::expected_height(placing), self.answer],
        };
        [first, first, second, second]
    }

    /// What to play. For the audio thread only, as it may be the hidden reference.
    pub fn stimulus(&self) -> Option<Stimulus> {
        let (sound, values, question) = (self.sound()?, self.values(), &self.questions[self.current]);
        let (width, placing) = match self.task() {
            Task::Place { .. } => (0.0, Placing::Balance(self.answer)),
            Task::Height { placing, .. } => (0.0, placing),
            Task::Diagnose { fault, is_mirrored } => {
                let named = StereoFault::numbered(self.answer).filter(|_| self.has_missed());
                let second = named.unwrap_or(StereoFault::Untouched);
                (0.0, Placing::Straight([fault, second][self.side as usize], is_mirrored))
            }
            _ => (values[sound], Placing::Usual),
        };
        let (rove_db, disguise) = (question.roves[sound], question.disguises[self.side as usize]);
        let mut stimulus = Stimulus { width, placing, rove_db, disguise, fault: None };
        (self.drill().about().stimulus)(&mut stimulus, values[0], &self.exercise);
        Some(stimulus)
    }

    /// What is laid over the trainee's settings to play [`Self::stimulus`]. `roves` is their wish for the level to vary.
    pub fn settings_override(&self, roves: bool) -> SettingsOverride {
        let silence = SettingsOverride { width: 1.0, silent: true, ..SettingsOverride::default() };
        let sound = self.stimulus().map_or(silence, SettingsOverride::of);
        // An exercise is the same for everyone.
        let roves =
            roves || self.exercise.strict || !self.exercise.title.is_empty() || self.drill().plays_straight();
        let gain_db = if roves { sound.gain_db } else { 0.0 };
        SettingsOverride { gain_db, room: self.exercise.room_of(self.side), ..sound }
    }

    /// The trainee has listened for this much longer.
    pub fn tick(&mut self, seconds: f32) {
        let waited = self.wait().is_some();
        self.seconds += seconds;
        self.side_seconds += seconds;
        if waited && self.wait().is_none() {
            self.side = Side::Second;
        }
        if self.is_alternating && self.side_seconds >= COMPARED_TURN {
            (self.side, self.side_seconds) = (Side::BOTH[1 - self.side as usize], 0.0);
        }
    }

    pub fn listen(&mut self, side: Side) {
        self.is_alternating = false;
        if side != self.side && self.can_hear(side) {
            (self.side, self.side_seconds) = (side, 0.0);
            self.switches += 1;
        }
    }

    /// Moving the answer also switches to it, since nobody sets a width that they cannot hear.
    pub fn set_answer(&mut self, value: f32) {
        let nearest = self.detents.iter().min_by(|a, b| (*a - value).abs().total_cmp(&(*b - value).abs()));
        if self.can_answer()
            && value.is_finite()
            && let Some(&nearest) = nearest
        {
            (self.answer, self.remarks.several_images) = (nearest, false);
            if !self.drill().plays_straight() {
                self.listen(Side::Second);
            }
        }
    }

    /// Gives the answer: the pot's place, or else the side that is `picked`.
    pub fn submit(&mut self, picked: Option<Side>) -> Option<&Record> {
        if !self.can_submit() || picked.is_some() != self.drill().is_choice() {
            return None;
        }
        let [a, b, c, d] = self.values();
        let pick = |first: f32, second: f32| {
            (first.max(second), if picked == Some(Side::First) { first } else { second })
        };
        let ((reference, answer), widths) = match self.task() {
            Task::Set { .. } if !self.drill().asks_questions() => ((c, c), vec![]),
            Task::Set { .. } | Task::Place { .. } | Task::Height { .. } | Task::Diagnose { .. } => {
                ((a, c), vec![])
            }
            Task::Wider { .. } => (pick(a, c), vec![a, c]),
            Task::Pairs(_) => (pick(b - a, d - c), vec![a, b, c, d]),
        };
        let (exercise, [first, second]) = (&self.exercise, self.questions[self.current].disguises);
        let (offers, audibility) = (|option| exercise.drill.offers(option), self.audibility.as_ref());
        let steps =
            audibility.filter(|_| exercise.drill.matches_width()).map(|known| known.steps(reference, answer));
        self.records.push(Record {
            question: self.records.len() + 1,
            reference,
            answer: (!self.remarks.several_images).then_some(answer),
            drill: exercise.drill,
            seconds: Some((10.0 * self.seconds).round() / 10.0),
            switches: Some(self.switches),
            exercise: exercise.title.clone(),
            feedback: exercise.feedback,
            steps: exercise.steps,
            range: exercise.range,
            pause: offers(DrillOption::Pause).then_some(exercise.pause),
            widths,
            choice: picked.map(|side| side as u8 + 1),
            target: self.target(),
            ratings: self.remarks.ratings,
            level_difference: if let Task::Height { placing: Placing::Rows(db), .. } = self.task() {
                Some(db)
            } else {
                None
            },
            is_practice: self.is_practice(),
            several_images: self.remarks.several_images,
            has_tone_match: matches!(self.task(), Task::Set { .. } | Task::Wider { .. } | Task::Pairs(_))
                && !exercise.drill.has_height(),
            is_strict: exercise.strict,
            is_mirrored: first.is_mirrored != second.is_mirrored,
            audible_steps: steps.map(|steps| (100.0 * steps).round() / 100.0),
            band: if offers(DrillOption::Band) { exercise.band.id().into() } else { String::new() },
            has_original: offers(DrillOption::Original).then_some(exercise.original),
            questions: exercise.drill.asks_questions().then_some(self.questions.len() as u32),
            lesson: exercise.lesson.clone(),
            pass_mark: exercise.pass_mark.map(|mark| mark as u32),
            ..Record::default()
        });
        self.records.last()
    }

    /// Moves on from an answered question. False if there is none to move to.
    pub fn advance(&mut self) -> bool {
        let can = self.is_answered() && self.question() < self.count();
        if can {
            self.staircase.answer(self.records[self.current].is_right());
            self.current += 1;
            self.begin_question();
        }
        can
    }
}
