//! Keeps the predictions of width up to date: over the whole pot, and for the mix as it plays.

use super::{Page, Session, View};
use crate::dsp::taper::Curve;
use crate::engine::prediction::{Point, Predictor, TOO_ALIKE};
use crate::engine::{
    BLOCK, Block, Feed, FilterBank, Loop, Player, Setting, Settings, Source, Taper, Widening,
};
use crate::hrir::HrirSet;
use crate::plugin::capture::Recorder;
use crate::plugin::job::Job;
use crate::plugin::{Automation, Selection};
use crate::training::scaling::{self, Fit, Unfit};
use crate::training::{Round, Side};
use std::sync::{Arc, Weak};

/// Seconds of sound that each prediction listens to, and between predictions of the track's input.
const WHOLE: Pace = Pace { listened: 20.0, between: 4.0 };
const LIVE: Pace = Pace { listened: 0.5, between: 0.2 };

struct Pace {
    listened: f32,
    between: f64,
}

#[derive(Clone)]
enum Sound {
    /// From this frame on.
    Looped(Loop, usize),
    Track(Arc<Recorder>),
}

/// All that a prediction over the whole pot depends on.
type Subject = (Option<Loop>, Settings, Weak<HrirSet>);

#[derive(Default)]
pub struct Forecast {
    /// For each whole degree of the pot.
    pub whole: Option<Vec<Point>>,
    /// The mix at its present width, and at 60.
    live: Option<[f32; 2]>,
    /// The trainee's own scale, and the number of answers that it rests on.
    pub personal: Option<(Result<Fit, Unfit>, usize)>,
    subject: Option<Subject>,
    job: Option<Job<Option<Vec<Point>>>>,
    job_is_live: bool,
    waited: f64,
}

impl Forecast {
    pub fn is_working(&self) -> bool {
        self.job.is_some()
    }
}

impl Sound {
    fn listen(self, rate: f32, seconds: f32, settings: Settings) -> Predictor {
        match self {
            Self::Track(recorder) => {
                let mut predictor = Predictor::new(rate, settings, Feed::Bus(recorder.channels.len()));
                predictor.listen(&recorder.last(seconds));
                predictor
            }
            Self::Looped(looped, position) => {
                let mut predictor = Predictor::new(rate, settings, looped.feed);
                let (mut player, mut block) =
                    (Player::default(), Block { frames: BLOCK, ..Block::default() });
                player.position = position;
                for _ in 0..looped.region.len().min((seconds * rate) as usize).div_ceil(BLOCK) {
                    player.play(&looped, &mut block);
                    predictor.listen(&block.channels);
                }
                predictor
            }
        }
    }
}

impl Session {
    /// 1 − IACC of the mix. The meter is off while a reference is hidden.
    pub fn live_width(&self) -> Option<f32> {
        self.forecast.live.filter(|_| !self.hides_reference()).map(|[present, _]| present)
    }

    pub fn hides_reference(&self) -> bool {
        self.trainer.running().is_some_and(Round::hides_something) || self.is_guest_of_quiz()
    }

    /// Whether Spread would give width to what this view plays.
    pub fn is_too_alike(&self) -> bool {
        let (widest, looped) = match self.view {
            View::Mix => (self.forecast.live.map(|[_, widest]| widest), self.take.1.looped.clone()),
            _ => (self.forecast.whole.as_ref().and_then(|points| Some(points.last()?.asw)), self.looped()),
        };
        let source = looped.map_or(self.source(), |looped| looped.feed.source(Source::Five));
        source == Source::Five
            && widest.is_some_and(|widest| widest < TOO_ALIKE)
            && self.material_of_side(Side::First).is_none()
    }

    /// For material, this is part of its arrangement. For the track, it is the Source parameter.
    pub fn spread(&mut self, host: &dyn Automation) {
        if (self.view == View::Mix && !self.previewing) || self.selection() == Selection::Input {
            host.change(Setting::Source, Source::Spread as usize as f32);
        } else {
            self.params.stored.lock().arrangement.spread = true;
        }
    }

    pub fn personal_curve(&self) -> Option<Curve> {
        let fit = self.forecast.personal.as_ref()?.0.as_ref().ok()?;
        Curve::through(&fit.levels, &fit.values.iter().map(|size| size.value as f32).collect::<Vec<_>>())
    }

    pub(super) fn update_forecast(&mut self, seconds: f64) {
        self.forecast.waited += seconds;
        if let Some(points) = Job::finished(&mut self.forecast.job).map(|result| result.ok().flatten()) {
            match self.forecast.job_is_live {
                true => self.forecast.live = points.map(|points| [points[0].asw, points[1].asw]),
                false => self.forecast.whole = points,
            }
        }
        match self.view {
            _ if self.forecast.is_working() => {}
            View::Mix => self.predict_live(),
            _ => self.predict_whole(),
        }
        if (self.view, self.page) == (View::Setup, Page::Scale) {
            self.fit_personal_scale();
        }
    }

    fn predict_live(&mut self) {
        let position = self.status().position.load(std::sync::atomic::Ordering::Relaxed);
        let track = self.recorder.clone().filter(|recorder| recorder.is_sounding() && !self.is_stalled());
        let sound = self
            .take
            .1
            .looped
            .clone()
            .map(|looped| Sound::Looped(looped, position))
            .or(track.map(Sound::Track));
        match sound.filter(|_| !self.hides_reference() && !self.is_natural_on_stereo()) {
            None => self.forecast.live = None,
            Some(_) if self.forecast.waited < LIVE.between => {}
            Some(sound) => self.predict(sound, self.mix_settings(), true),
        }
    }

    fn predict_whole(&mut self) {
        let settings = Settings {
            width: 1.0,
            gain: 0.0,
            x: 0.0,
            y: 0.0,
            yaw: 0.0,
            taper: Taper::Degrees,
            widening: Widening::Classic,
            ..self.mix_settings()
        };
        let subject = (self.looped(), settings, Arc::downgrade(&self.head()));
        let changed = self.forecast.subject.as_ref().is_none_or(|(looped, settings, head)| {
            (looped, settings) != (&subject.0, &subject.1) || !head.ptr_eq(&subject.2)
        });
        let track = self.recorder.clone().filter(|recorder| {
            self.selection() == Selection::Input
                && (changed || (recorder.is_sounding() && self.forecast.waited > WHOLE.between))
        });
        if let Some(sound) = self
            .looped()
            .filter(|_| changed)
            .map(|looped| Sound::Looped(looped, 0))
            .or(track.map(Sound::Track))
        {
            self.forecast.subject = Some(subject);
            self.predict(sound, settings, false);
        }
    }

    fn predict(&mut self, sound: Sound, settings: Settings, live: bool) {
        let (head, rate) = (self.head(), self.rate());
        let Settings { output, rows, .. } = self.heard();
        let (settings, method) = (Settings { output, rows, ..settings }, settings.calibration.interpolation);
        let (pace, places) = if live {
            (LIVE, vec![settings.width, 60.0])
        } else {
            (WHOLE, (1..=60).map(|place| place as f32).collect())
        };
        let work = move |_: &_| {
            Ok(sound
                .listen(rate, pace.listened, settings)
                .predict(FilterBank::shared(&head, method, rate), places))
        };
        (self.forecast.job, self.forecast.job_is_live, self.forecast.waited) =
            (Some(Job::start(work)), live, 0.0);
    }

    fn fit_personal_scale(&mut self) {
        let Some(judgements) = self.own_records().map(scaling::judgements) else { return };
        if self.forecast.personal.as_ref().is_none_or(|personal| personal.1 != judgements.len()) {
            self.forecast.personal = Some((scaling::fit(&judgements), judgements.len()));
        }
    }
}
