//! Simulated listeners who each attend to one cue, and are played the quiz's own audio on headphones.

use super::*;
use crate::engine::Setting;
use crate::engine::dsp::spectrum::{Complex32, Fourier};
use crate::training::statistics::gaussian;
use crate::training::{Exercise, Side};
use std::ops::Range;
use widthpot_testkit::{asw, centres, loudness, third_octaves};

/// The loop. Every listen is once round it, which is the best case for a shortcut.
const FRAMES: usize = 1 << 17;
const FROM_SECONDS: f32 = 4.0;
/// Each question is answered this often, with new noise in the listener.
const REPEATS: usize = 40;

/// Places in [`Cues`]. The spectra are third octaves from 200 Hz to 10 kHz, in dB.
const LEFT: Range<usize> = 0..18;
const RIGHT: Range<usize> = 18..36;
const BOTH: Range<usize> = 36..54;
const LEVEL: Range<usize> = 54..55;
const WIDTH: Range<usize> = 55..56;
/// The ITD of the instrument at LL, in microseconds to either side.
const ITD: Range<usize> = 56..57;

type Cues = Vec<f64>;

struct Question {
    width: f32,
    reference: Cues,
    /// At each whole degree of the pot.
    answers: Vec<Cues>,
}

struct Ears {
    rig: Rig,
    fourier: Fourier,
    /// The bins under 1.5 kHz that the instrument at LL has nearly to itself.
    partials: Vec<bool>,
}

impl Ears {
    fn new(piece: &str) -> Self {
        let mut rig = Rig::with_channels("output=headphones match=on", 2);
        rig.session.send(Command::ShowPage(Page::Material));
        rig.session.send(Command::Select(Selection::named(piece)));
        rig.settle();
        rig.session
            .send(Command::Edit(Edit::Region(Some([FROM_SECONDS, FROM_SECONDS + FRAMES as f32 / RATE]))));
        let (looped, fourier) =
            (rig.session.assets.looped(&rig.session.project).unwrap(), Fourier::covering(FRAMES));
        let parts = Vec::from_iter(
            looped.material.channels.iter().map(|part| fourier.forward(&part[looped.region.clone()])),
        );
        let is_partial = |(bin, hz): (usize, f32)| {
            hz < 1500.0
                && parts[0][bin].norm_sqr() > 0.9 * parts.iter().map(|part| part[bin].norm_sqr()).sum::<f32>()
        };
        Self { rig, partials: fourier.frequencies(RATE).enumerate().map(is_partial).collect(), fourier }
    }

    /// Long enough for Loudness Match and Tone Match to know the loop.
    fn get_used_to_it(&mut self) {
        self.rig.settle();
        self.rig.play(&silence(2, 2 * FRAMES));
    }

    fn listen(&mut self) -> Cues {
        self.rig.session.update(0.0);
        self.rig.play(&silence(2, 3000));
        let ears = self.rig.play(&silence(2, FRAMES));
        let [left, right] =
            [0, 1].map(|ear| third_octaves(&ears[ear..=ear], RATE, &centres(200.0, 10_000.0)));
        let both = left
            .iter()
            .zip(&right)
            .map(|(left, right)| 10.0 * (10f64.powf(left / 10.0) + 10f64.powf(right / 10.0)).log10());
        let rest = vec![loudness(&ears, RATE), asw(&ears, RATE).into(), self.itd(&ears)];
        [left.clone(), right.clone(), both.collect(), rest].concat()
    }

    fn itd(&self, ears: &Audio) -> f64 {
        let [left, right] = [0, 1].map(|ear| self.fourier.forward(&ears[ear]));
        let cross = left.iter().zip(right).zip(&self.partials);
        let correlation = self.fourier.inverse(
            cross.map(|((left, right), &own)| if own { left * right.conj() } else { Complex32::ZERO }),
        );
        let at = |lag: isize| f64::from(correlation[lag.rem_euclid(FRAMES as isize) as usize]);
        let lag = (-36..=36).max_by(|&a, &b| at(a).total_cmp(&at(b))).unwrap();
        let between = 0.5 * (at(lag - 1) - at(lag + 1)) / (at(lag - 1) - 2.0 * at(lag) + at(lag + 1));
        1e6 * (lag as f64 + between).abs() / f64::from(RATE)
    }

    /// Listens at every third degree, and draws straight lines between.
    fn sweep(&mut self, set: impl Fn(&mut Session, f32)) -> Vec<Cues> {
        let places = Vec::from_iter((0..=20).map(|step| (3 * step).max(1)));
        let heard = Vec::from_iter(places.iter().map(|&width| {
            set(&mut self.rig.session, width as f32);
            self.listen()
        }));
        let at = |width: usize| {
            let upper = places.partition_point(|&place| place < width).max(1);
            let share = (width - places[upper - 1]) as f64 / (places[upper] - places[upper - 1]) as f64;
            heard[upper - 1].iter().zip(&heard[upper]).map(|(a, b)| a + share * (b - a)).collect()
        };
        (1..=60).map(at).collect()
    }

    /// The material in Setup's preview, with the quiz's rove of level put on afterwards.
    fn without_strict(&mut self, has_tone_match: bool) -> Vec<Question> {
        self.rig.session.project.params.change(Setting::Tone, has_tone_match.into());
        self.rig.session.interface.previewing = true;
        self.get_used_to_it();
        let answers = self.sweep(|session, width| session.project.params.change(Setting::Width, width));
        let mut rng = fastrand::Rng::with_seed(1);
        let question = |(width, cues): (u8, &Cues)| {
            let (mut reference, rove) = (cues.clone(), 2.0 * (rng.f64() - rng.f64()));
            reference[..LEVEL.end].iter_mut().for_each(|level| *level += rove);
            Question { width: width.into(), reference, answers: answers.clone() }
        };
        (1..).zip(&answers).map(question).collect()
    }

    /// The questions of the Strict pre-test. The pot is swept once for each way round, and other
    /// questions take that sweep, shifted to what their own answer sounds like at 30.
    fn strict(&mut self) -> Vec<Question> {
        let [.., test, _] = Exercise::tests();
        let exercise = Exercise { surroundings: Default::default(), ..test };
        self.rig.session.send(Command::ChooseProgramme(Programme::Fixed(exercise.into())));
        self.rig.session.send(Command::Show(View::Train));
        self.rig.session.send(Command::StartRound);
        self.get_used_to_it();
        let (mut sweeps, mut questions) = ([None, None], Vec::new());
        let stimulus = |ears: &Self| ears.rig.session.quiz.running().map(|round| round.stimulus().unwrap());
        while let Some(hidden) = stimulus(self) {
            let reference = self.listen();
            self.rig.session.send(Command::Listen(Side::Second));
            let sweep = sweeps[usize::from(stimulus(self).unwrap().disguise.is_mirrored)]
                .get_or_insert_with(|| self.sweep(|session, width| session.send(Command::SetAnswer(width))));
            self.rig.session.send(Command::SetAnswer(30.0));
            let own = self.listen();
            let shifted =
                |cues: &Cues| (0..own.len()).map(|cue| cues[cue] + own[cue] - sweep[29][cue]).collect();
            questions.push(Question {
                width: hidden.width,
                reference,
                answers: sweep.iter().map(shifted).collect(),
            });
            self.rig.session.send(Command::Submit(None));
        }
        questions
    }
}

/// The mean error of a listener who hears these `cues` with so much `noise`, and picks the nearest answer.
fn mean_error(questions: &[Question], cues: Range<usize>, noise: f64, ignores_level: bool) -> f64 {
    let mut rng = fastrand::Rng::with_seed(2);
    let error = |question: &Question| {
        let heard = Vec::from_iter(
            question.reference[cues.clone()].iter().map(|cue| cue + noise * gaussian(&mut rng)),
        );
        let distance = |answer: &Cues| {
            let gaps = answer[cues.clone()].iter().zip(&heard).map(|(a, b)| a - b);
            let level = if ignores_level { gaps.clone().sum::<f64>() / heard.len() as f64 } else { 0.0 };
            gaps.map(|gap| (gap - level).powi(2)).sum::<f64>()
        };
        let nearest = (1..).zip(question.answers.iter().map(distance)).min_by(|a, b| a.1.total_cmp(&b.1));
        (f64::from(nearest.unwrap().0) - f64::from(question.width)).abs()
    };
    questions.iter().cycle().take(REPEATS * questions.len()).map(error).sum::<f64>()
        / (REPEATS * questions.len()) as f64
}

/// By level, two-ear timbre, one ear, one instrument's direction, and 1 − IACC. Those who match a
/// spectrum use the better ear, and ignore its level if that helps them.
fn errors(questions: &[Question]) -> [f64; 5] {
    let spectrum = |cues: Range<usize>| {
        mean_error(questions, cues.clone(), 1.0, false).min(mean_error(questions, cues, 1.0, true))
    };
    [
        mean_error(questions, LEVEL, 0.5, false),
        spectrum(BOTH),
        spectrum(LEFT).min(spectrum(RIGHT)),
        mean_error(questions, ITD, 20.0, false),
        mean_error(questions, WIDTH, 0.02, false),
    ]
}

fn strict_leaves_only_width(piece: &str) {
    let mut ears = Ears::new(piece);
    let [plain, toned] = [false, true].map(|tone| errors(&ears.without_strict(tone)));
    let strict = errors(&ears.strict());
    println!("{piece}: Loudness Match {plain:.1?}, Tone Match {toned:.1?}, Strict {strict:.1?}");
    assert!(plain[2] < 4.0, "the one-eared listener has to be a real threat");
    assert!(strict[..3].iter().all(|&error| error >= 12.0) && strict[4] < plain[4] + 1.0);
}

#[test]
fn on_the_quintet() {
    strict_leaves_only_width("quintet");
}

#[test]
fn on_the_winds() {
    strict_leaves_only_width("winds");
}

#[test]
fn on_the_percussion() {
    strict_leaves_only_width("percussion");
}
