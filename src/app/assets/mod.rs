//! What a project loads from files: its material and its head.

pub mod head_loader;
pub mod material_loader;

use super::interface::View;
use super::job::Job;
use super::notices::Notices;
use super::project::{Place, Project};
use crate::engine::{Feed, Layout, Loop, Order};
use crate::files::playlist::Playlist;
use crate::files::stem_names::order_by_name;
use crate::plugin::capture::Recorder;
use crate::plugin::{Arrangement, Selection};
use head_loader::HeadLoader;
use material_loader::{MaterialLoader, Wanted};
use std::path::PathBuf;
use std::sync::Arc;

/// Material that is not the project's until it has loaded.
struct Request {
    selection: Selection,
    /// None starts afresh.
    arrangement: Option<Arrangement>,
    generation: u32,
}

impl Request {
    /// A song that is newly chosen starts split.
    fn wanted(&self, rate: f32) -> Wanted {
        let split = self.arrangement.as_ref().is_none_or(Arrangement::splits);
        let fixes_polarity = self.arrangement.as_ref().is_some_and(|own| own.fixes_polarity);
        Wanted { selection: self.selection.clone(), rate, split, fixes_polarity }
    }
}

/// Loads on threads of its own. [`Self::update`] takes up what has finished.
#[derive(Default)]
pub struct Assets {
    pub material: MaterialLoader,
    pub head: HeadLoader,
    request: Option<Request>,
    /// Gives the file, and the generation of the project that asked for it.
    capture: Option<Job<(PathBuf, u32)>>,
}

impl Assets {
    pub fn is_busy(&self) -> bool {
        self.will_change_project() || self.material.progress().is_some()
    }

    pub(super) fn will_change_project(&self) -> bool {
        self.request.is_some() || self.capture.is_some() || self.head.is_loading()
    }

    /// What the loaded material sounds like in training. None for the track's input.
    pub fn looped(&self, project: &Project) -> Option<Loop> {
        self.material.loaded.as_ref()?.looped(&project.stored().arrangement.without_solos())
    }

    /// The loop's two channels, also when it has been split. None unless the material is stereo.
    pub fn stereo_loop(&self, project: &Project) -> Option<Loop> {
        Some(project.stored().arrangement.looping(self.material.loaded.as_ref()?.stereo()?))
    }

    /// What Play plays. Mix gets a song or stems in stereo, and a surround mix whole, as it would from tracks.
    pub fn preview(&self, view: View, project: &Project) -> Option<Loop> {
        let loaded = self.material.loaded.as_ref()?;
        let with_solos = loaded.looped(&project.stored().arrangement);
        match view {
            View::Mix if loaded.is_one_file() && loaded.stereo().is_none() => {
                with_solos.map(|looped| looped.as_bed(&project.settings_on_bus()))
            }
            View::Mix => self.stereo_loop(project).or(with_solos.map(Loop::with_sides)),
            _ => with_solos,
        }
    }

    /// What Mix plays: the track, or in the standalone the material.
    pub fn mix_feed(&self, project: &Project) -> Feed {
        let material =
            if project.place == Place::Standalone { self.preview(View::Mix, project) } else { None };
        match (material, project.inputs()) {
            (Some(looped), _) => looped.feed.taken_by(&project.settings_on_bus()),
            (None, Layout::NONE) => Feed::Bus(Layout::ROW),
            (None, inputs) => Feed::Bus(inputs).taken_by(&project.settings_on_bus()),
        }
    }

    /// Choosing the project's own material again only calls off another choice.
    pub(super) fn select(&mut self, selection: Selection, project: &Project) {
        let is_new = selection != project.stored().material || self.material.problem().is_some();
        self.request =
            is_new.then_some(Request { selection, arrangement: None, generation: project.generation() });
    }

    /// Files that replace missing ones keep their arrangement.
    pub(super) fn load_files(&mut self, paths: Vec<PathBuf>, project: &Project) {
        let arrangement = self.material.problem().map(|_| project.stored().arrangement.clone());
        let selection = Selection::Files(order_by_name(paths));
        self.request = Some(Request { selection, arrangement, generation: project.generation() });
    }

    pub(super) fn is_changing_material(&self) -> bool {
        self.request.is_some()
    }

    /// Loads the song that it stands on.
    pub(super) fn play_list(&mut self, playlist: Playlist, project: &mut Project) {
        let Some(song) = playlist.song().cloned() else { return };
        let selection = Selection::Files(vec![song]);
        self.request = Some(Request { selection, arrangement: None, generation: project.generation() });
        project.edit(|stored| stored.playlist = playlist);
    }

    /// The last seconds of the track's input become a file, and that becomes the material.
    pub(super) fn capture(&mut self, recorder: Arc<Recorder>, project: &Project) {
        let name = chrono::Local::now().format("Capture %Y-%m-%d %H-%M-%S%.3f.wav").to_string();
        let (path, generation) = (project.home.captures().join(name), project.generation());
        self.capture = Some(Job::start(move |_| recorder.save(&path).map(|()| (path, generation))));
    }

    /// An instance that only mixes does not need its material, and so never loads any.
    pub(super) fn update(&mut self, needs_material: bool, project: &mut Project, notices: &mut Notices) {
        self.head.update(project, notices);
        if let Some(result) = Job::finished(&mut self.capture)
            && let Some((path, generation)) = notices.attempt("capture", result)
        {
            self.request =
                Some(Request { selection: Selection::Files(vec![path]), arrangement: None, generation });
        }
        self.request.take_if(|request| request.generation != project.generation());
        if let Some(request) = &self.request
            && let Some(result) = self.material.load(request.wanted(project.rate()))
            && let Some(request) = self.request.take()
            && notices.attempt("load the material", result).is_some()
        {
            self.adopt(request, project);
            let remarks = self.material.loaded.iter().flat_map(|own| own.remarks(project));
            notices.tell("load the material", &Vec::from_iter(remarks));
        }
        if self.request.is_none() && (needs_material || self.material.progress().is_some()) {
            let (selection, arrangement) = (project.stored().material.clone(), &project.stored().arrangement);
            let (split, fixes_polarity) = (arrangement.splits(), arrangement.fixes_polarity);
            self.material.keep(Wanted { selection, rate: project.rate(), split, fixes_polarity });
        }
    }

    fn adopt(&self, Request { selection, arrangement, generation }: Request, project: &mut Project) {
        let mut order = Order::LeftToRight;
        let listed = project.stored().playlist.song().map(|song| Selection::Files(vec![song.clone()]));
        let is_listed = listed.as_ref() == Some(&selection);
        if let Selection::Files(paths) = &selection {
            if !is_listed {
                // The list of recent files is not worth a message.
                drop(project.change_preferences(|preferences| preferences.remember(paths)));
            }
            order = if paths.len() == 1 { project.settings().order } else { order };
        }
        if self
            .material
            .loaded
            .as_ref()
            .is_some_and(|loaded| loaded.layout().is_some_and(|layout| !layout.is_ambisonic()))
        {
            order = Order::Surround;
        }
        let channels = self.material.loaded.as_ref().map_or(0, |loaded| loaded.overview.len());
        let own = self.material.loaded.as_ref().filter(|_| matches!(selection, Selection::Files(_)));
        let region =
            own.and_then(|loaded| loaded.levels.fullest(crate::engine::analysis::levels::FIRST_LOOP_SECONDS));
        let arrangement = arrangement.unwrap_or_else(|| match channels {
            2 => Arrangement { split: true, region, ..Arrangement::default() },
            _ => Arrangement { region, ..Arrangement::in_order(order, channels) },
        });
        project.edit_unless_recalled(generation, |stored| {
            (stored.material, stored.arrangement) = (selection, arrangement);
            if !is_listed {
                stored.playlist = Playlist::default();
            }
        });
    }
}
