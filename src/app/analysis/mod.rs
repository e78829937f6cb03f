//! Width as it is measured in the mix, predicted for the material, and matched to a reference.

pub mod flaw;
mod forecast;
pub mod reference;
mod signal;

use super::assets::Assets;
use super::interface::{Interface, Page, View};
use super::notices::Notices;
use super::playback::Playback;
use super::project::{Place, Project};
use super::quiz::Quiz;
use super::results::Results;
use crate::engine::analysis::prediction::TOO_ALIKE;
use crate::engine::analysis::width_match::output_spectrum;
use crate::engine::analysis::width_spectrum::WidthSpectrum;
use crate::engine::{Output, Source};
use crate::plugin::Selection;
use crate::plugin::tap::Tap;
use crate::training::audibility::{Audibility, Teachable};
use crate::training::{Placing, Side};
use forecast::{Forecast, Playing};
use reference::ReferenceMatch;
use signal::SignalAnalysis;
use std::sync::Arc;

/// The other parts of the session, as the analysis reads them.
#[derive(Clone, Copy)]
pub struct SessionRef<'a> {
    pub project: &'a Project,
    pub interface: &'a Interface,
    pub quiz: &'a Quiz,
    pub assets: &'a Assets,
    pub results: &'a Results,
    pub playback: &'a Playback,
}

impl SessionRef<'_> {
    pub fn is_natural(self) -> bool {
        self.project.settings().is_natural(self.assets.mix_feed(self.project))
    }

    /// Only here does the pot scale the side and nothing else, as a reference song needs.
    pub fn is_natural_on_stereo(self) -> bool {
        self.is_natural() && self.project.output() == Output::Stereo && !self.project.layout().is_set()
    }
}

/// Works only for what the window shows, and never for a quiz's hidden reference.
#[derive(Default)]
pub struct WidthAnalysis {
    pub signal: SignalAnalysis,
    pub forecast: Forecast,
    /// For an exercise whose answer plays other music, or in another room.
    answer_forecast: Option<Forecast>,
    pub reference: ReferenceMatch,
    /// In the standalone, what `signal` has been hearing.
    material: Option<Selection>,
}

impl WidthAnalysis {
    /// 1 − IACC of the mix.
    pub fn live_width(&self) -> Option<f32> {
        self.forecast.live.map(|[present, _]| present)
    }

    pub fn is_predicting(&self) -> bool {
        self.forecasts().any(Forecast::is_working)
    }

    fn forecasts(&self) -> impl Iterator<Item = &Forecast> {
        [&self.forecast].into_iter().chain(&self.answer_forecast)
    }

    /// Whether [`Self::teachable`] has all that it is going to get.
    pub(super) fn has_judged_exercise(&self) -> bool {
        self.forecasts().all(Forecast::is_settled)
    }

    pub(super) fn teachable(&self) -> Option<Option<Teachable>> {
        Some(Teachable::on(&self.audibilities()?))
    }

    /// For the reference, and for the answer if that sounds otherwise.
    pub(super) fn audibilities(&self) -> Option<Vec<&Audibility>> {
        self.forecasts().map(|forecast| forecast.audibility.as_ref()).collect()
    }

    fn predict_exercise(&mut self, session: SessionRef) {
        let SessionRef { project, quiz, assets, playback, .. } = session;
        let [reference, answer] = Side::BOTH.map(|side| Playing {
            material: quiz.material_of_side(side).unwrap_or_else(|| project.stored().material.clone()),
            looped: quiz.loop_of_side(side, Placing::Usual, project, assets),
            room: quiz.room_of_side(side),
            is_training: true,
        });
        let differs = (&reference.material, reference.room) != (&answer.material, answer.room);
        self.answer_forecast.take_if(|forecast| !differs && !forecast.is_working());
        let second = differs.then(|| (self.answer_forecast.get_or_insert_default(), answer));
        for (forecast, playing) in [(&mut self.forecast, reference)].into_iter().chain(second) {
            if !forecast.is_working() {
                forecast.predict_whole(playing, playback, project);
            }
        }
    }

    /// What the present settings make of all the input that has been heard.
    pub fn long_term_output(&self, project: &Project) -> WidthSpectrum {
        output_spectrum(self.signal.heard(), &project.mix_settings(), project.rate())
    }

    /// Whether Spread would give width to what this view plays.
    pub(super) fn is_too_alike(&self, session: SessionRef) -> bool {
        let (widest, looped) = match session.interface.view {
            View::Mix => (self.forecast.live.map(|[_, widest]| widest), session.playback.looped().cloned()),
            _ => (
                self.forecast.whole.as_ref().and_then(|points| Some(points.last()?.asw)),
                session.assets.looped(session.project),
            ),
        };
        let source = looped.map_or(session.project.source(), |looped| looped.feed.source(Source::Five));
        let is_bed = session.interface.view == View::Mix && session.assets.mix_feed(session.project).is_bed();
        source == Source::Five
            && !is_bed
            && widest.is_some_and(|widest| widest < TOO_ALIKE)
            && (session.interface.view != View::Train || session.quiz.material_of_side(Side::First).is_none())
    }

    pub(super) fn collect_reference(&mut self, project: &mut Project, notices: &mut Notices) {
        if let Some(result) = self.reference.update(&mut self.signal, project)
            && let Some(warnings) = notices.attempt("load the reference", result)
        {
            notices.tell("load the reference", &warnings);
        }
    }

    /// What the audio thread is to write the mix to, if anything.
    pub(super) fn tap(&mut self, interface: &Interface, quiz: &Quiz, project: &Project) -> Option<Arc<Tap>> {
        let is_wanted = interface.shows(View::Mix) && !quiz.hides_reference(project);
        self.signal.lend(is_wanted.then(|| project.rate()))
    }

    pub(super) fn update(&mut self, seconds: f64, session: SessionRef) {
        let SessionRef { project, interface, playback, .. } = session;
        let material = &project.stored().material;
        if project.place == Place::Standalone
            && self.material.replace(material.clone()).as_ref() != Some(material)
        {
            self.signal.measure_again();
        }
        self.signal.update(seconds as f32, &project.heard());
        self.forecast.collect(seconds);
        self.answer_forecast.iter_mut().for_each(|forecast| forecast.collect(seconds));
        let is_hidden = session.quiz.hides_reference(project);
        match interface.view {
            _ if !interface.is_visible => {}
            View::Train => self.predict_exercise(session),
            _ if self.forecast.is_working() => {}
            View::Mix => {
                self.forecast.predict_live(!is_hidden && !session.is_natural_on_stereo(), playback, project)
            }
            _ => {
                let (material, looped) = (material.clone(), session.assets.looped(project));
                self.forecast.predict_whole(
                    Playing { material, looped, room: None, is_training: false },
                    playback,
                    project,
                )
            }
        }
        if is_hidden {
            self.forecast.live = None;
        }
        if interface.shows_page(Page::Scale) {
            self.forecast.fit_personal_scale(session.results, project);
        }
    }
}
