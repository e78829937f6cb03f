//! Keeps the predictions of width up to date: over the whole pot, and for the mix as it plays.

use crate::app::job::Job;
use crate::app::playback::Playback;
use crate::app::project::Project;
use crate::app::results::Results;
use crate::engine::analysis::prediction::{LISTENED_SECONDS, Point, Predictor, whole_pot};
use crate::engine::hrir::HrirSet;
use crate::engine::panning::taper::Curve;
use crate::engine::{Feed, FilterBank, Layout, Loop, Room, Settings};
use crate::files::built_in::BuiltIn;
use crate::plugin::Selection;
use crate::plugin::capture::Recorder;
use crate::training::audibility::Audibility;
use crate::training::scaling::{self, Fit, Unfit};
use std::sync::{Arc, Weak};

/// Seconds of sound that each prediction listens to, and between predictions of the track's input.
const WHOLE: Pace = Pace { listened: LISTENED_SECONDS, between: 4.0 };
const LIVE: Pace = Pace { listened: 0.5, between: 0.2 };

struct Pace {
    listened: f32,
    between: f64,
}

#[derive(Clone)]
enum Sound {
    /// From this frame on.
    Looped(Box<Loop>, usize),
    Track(Arc<Recorder>, Layout),
}

/// What a prediction over the whole pot is of.
pub(super) struct Playing {
    pub material: Selection,
    /// None for the track's input, and while the material loads.
    pub looped: Option<Loop>,
    /// In place of the project's.
    pub room: Option<Room>,
    /// It is heard in the trainee's way, and not in the mix's.
    pub is_training: bool,
}

/// All that a prediction over the whole pot depends on.
type Inputs = (Option<Loop>, Settings, Weak<HrirSet>);

/// Makes one prediction at a time, on a thread of its own.
#[derive(Default)]
pub struct Forecast {
    /// For each whole degree of the pot.
    pub whole: Option<Vec<Point>>,
    /// The same in audible steps. None as soon as the sound is another.
    pub(in crate::app) audibility: Option<Audibility>,
    /// Whether that sound is noise, what it comes as, and how it is heard.
    heard: Option<(bool, Feed, Settings)>,
    is_loading: bool,
    /// The mix at its present width, and at 60.
    pub(super) live: Option<[f32; 2]>,
    /// The trainee's own scale, and the number of answers that it rests on.
    pub personal: Option<(Result<Fit, Unfit>, usize)>,
    /// What it was fitted to. Their number alone can stay the same when rounds are left out.
    judgements: Vec<scaling::Judgement>,
    inputs: Option<Inputs>,
    job: Option<Job<Option<Vec<Point>>>>,
    job_is_live: bool,
    waited: f64,
}

/// With the output and the rows that are really `heard`.
fn on_bus(settings: Settings, heard: Settings) -> Settings {
    Settings { output: heard.output, rows: heard.rows, ..settings }
}

impl Sound {
    fn listen(self, rate: f32, seconds: f32, settings: Settings) -> Predictor {
        match self {
            Self::Track(recorder, inputs) => {
                let mut predictor = Predictor::new(rate, settings, Feed::Bus(inputs));
                predictor.listen(&recorder.last(seconds));
                predictor
            }
            Self::Looped(looped, position) => Predictor::of_loop(&looped, position, seconds, settings),
        }
    }
}

impl Forecast {
    pub fn is_working(&self) -> bool {
        self.job.is_some()
    }

    /// Whether nothing more is to come for what [`Self::predict_whole`] was last given.
    pub(super) fn is_settled(&self) -> bool {
        !self.is_working() && !self.is_loading
    }

    pub fn personal_curve(&self) -> Option<Curve> {
        let fit = self.personal.as_ref()?.0.as_ref().ok()?;
        Curve::through(&fit.levels, &fit.values.iter().map(|size| size.value as f32).collect::<Vec<_>>())
    }

    pub(super) fn collect(&mut self, seconds: f64) {
        self.waited += seconds;
        if let Some(points) = Job::finished(&mut self.job).map(|result| result.ok().flatten()) {
            match self.job_is_live {
                true => self.live = points.map(|points| [points[0].asw, points[1].asw]),
                false => {
                    let known = points.as_ref().zip(self.heard);
                    self.audibility = known.and_then(|(points, (is_noise, feed, heard))| {
                        Audibility::predicted(points, is_noise, feed, &heard)
                    });
                    self.whole = points;
                }
            }
        }
    }

    pub(super) fn predict_live(&mut self, is_wanted: bool, playback: &Playback, project: &Project) {
        let position = project.status.position.load(std::sync::atomic::Ordering::Relaxed);
        let track =
            playback.recorder.clone().filter(|recorder| recorder.is_sounding() && !project.is_stalled());
        let sound = playback.looped().map(|looped| Sound::Looped(looped.clone().into(), position));
        match sound.or(track.map(|track| Sound::Track(track, project.inputs()))) {
            Some(_) if is_wanted && self.waited < LIVE.between => {}
            Some(sound) if is_wanted => self.predict(
                sound,
                on_bus(project.mix_settings(), project.heard()),
                project.head(),
                true,
                project.rate(),
            ),
            _ => self.live = None,
        }
    }

    pub(super) fn predict_whole(&mut self, playing: Playing, playback: &Playback, project: &Project) {
        let Playing { material, looped, room, is_training } = playing;
        let (own, heard, head) = match is_training {
            true => (
                project.monitoring.over(project.mix_settings()),
                project.heard_in_train(),
                project.head_in_train(),
            ),
            false => (project.mix_settings(), project.heard(), project.head()),
        };
        self.is_loading = looped.is_none() && material != Selection::Input;
        let settings =
            Settings { room: room.unwrap_or(project.settings().room), ..on_bus(own, heard) }.for_whole_pot();
        let feed = looped.as_ref().map_or(Feed::Bus(project.inputs()), |looped| looped.feed);
        let inputs = (looped.clone(), settings, Arc::downgrade(&head));
        let changed = self.inputs.as_ref().is_none_or(|(looped, settings, head)| {
            (looped, settings) != (&inputs.0, &inputs.1) || !head.ptr_eq(&inputs.2)
        });
        self.audibility.take_if(|_| changed);
        let track = playback.recorder.clone().filter(|recorder| {
            material == Selection::Input
                && (changed || (recorder.is_sounding() && self.waited > WHOLE.between))
        });
        // Forgotten, so that going back to it predicts it again.
        self.inputs.take_if(|_| changed);
        if let Some(sound) = looped
            .filter(|_| changed)
            .map(|looped| Sound::Looped(looped.into(), 0))
            .or(track.map(|track| Sound::Track(track, project.inputs())))
        {
            self.inputs = Some(inputs);
            let is_noise = matches!(&material, Selection::BuiltIn(id) if BuiltIn::find(id).is_some_and(BuiltIn::is_noise));
            self.heard = Some((is_noise, feed, settings));
            self.predict(sound, settings, head, false, project.rate());
        }
    }

    fn predict(&mut self, sound: Sound, settings: Settings, head: Arc<HrirSet>, live: bool, rate: f32) {
        let method = settings.calibration.interpolation;
        let (pace, places) =
            if live { (LIVE, vec![settings.width, 60.0]) } else { (WHOLE, whole_pot().collect()) };
        let work = move |_: &_| {
            Ok(sound
                .listen(rate, pace.listened, settings)
                .predict(FilterBank::shared_on(&head, method, rate, settings.layout), places))
        };
        (self.job, self.job_is_live, self.waited) = (Some(Job::start(work)), live, 0.0);
    }

    pub(super) fn fit_personal_scale(&mut self, results: &Results, project: &Project) {
        let Some(judgements) = results.own_records(project).map(scaling::judgements) else { return };
        if self.personal.is_none() || self.judgements != judgements {
            self.personal = Some((scaling::fit(&judgements), judgements.len()));
            self.judgements = judgements;
        }
    }
}
